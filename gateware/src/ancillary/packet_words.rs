//! Makes the words of an ancillary packet: flag, header, data and checksum (SMPTE ST 291-1).
//! The packet's first word comes two clocks after `start`.

use crate::prelude::*;

const FLAG_WORDS: usize = word::ANCILLARY_FLAG.len();
const HEADER_WORDS: usize = 3;

/// One-hot over the clocks of a packet, from that of `start`.
type Steps = Bits<16>;

/// Makes those words of a packet that fall to one word of each sample.
#[derive(Block)]
struct Lane {
    clock: Signal<In, Domain>,
    step: Signal<In, Steps>,
    /// The header, then the data.
    octets: Vec<Signal<In, Bits<8>>>,
    checksum: Signal<In, Bits<9>>,
    /// What it adds to the checksum: 0 unless its next word is one of `octets`.
    addend: Signal<Out, Bits<9>>,
    packet: Signal<Out, Overlay>,
    flag: [Constant<Word>; FLAG_WORDS],
    /// For each kind of word, the steps after which this lane has one.
    flag_steps: [Constant<Steps>; FLAG_WORDS],
    checksum_step: Constant<Steps>,
    busy_steps: Constant<Steps>,
    /// A byte is picked two steps early, and gets its parity one step early.
    picking_steps: Vec<Constant<Steps>>,
    picked: Signal<Local, Bits<8>>,
    octet: Reg<Bits<8>>,
    with_parity: Reg<Bits<9>>,
    nine_bits: Signal<Local, Bits<9>>,
    result: Reg<Overlay>,
}

impl Lane {
    /// `steps` has for each word of the packet the step after which this lane sends it, or 0.
    fn new(steps: &[u64]) -> Self {
        let octets = &steps[FLAG_WORDS..steps.len() - 1];
        Self {
            octets: vec![Signal::default(); octets.len()],
            flag: word::ANCILLARY_FLAG.map(constant),
            flag_steps: std::array::from_fn(|word| constant(steps[word])),
            checksum_step: constant(steps[steps.len() - 1]),
            busy_steps: constant(steps.iter().sum::<u64>()),
            picking_steps: octets.iter().map(|step| constant(step >> 2)).collect(),
            ..Self::blank()
        }
    }
}

impl Logic for Lane {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, octet, with_parity, result);
        self.picked.next = 0.into();
        for i in 0..self.octets.len() {
            if (self.step.val() & self.picking_steps[i].val()).any() {
                self.picked.next = self.picked.val() | self.octets[i].val();
            }
        }
        self.octet.d.next = self.picked.val();
        self.with_parity.d.next =
            bit_cast::<9, 8>(self.octet.q.val()).replace_bit(8, self.octet.q.val().xor());
        self.addend.next = self.with_parity.q.val();

        self.nine_bits.next = self.with_parity.q.val();
        if (self.step.val() & self.checksum_step.val()).any() {
            self.nine_bits.next = self.checksum.val();
        }
        self.result.d.next.valid = (self.step.val() & self.busy_steps.val()).any();
        self.result.d.next.word = bit_cast::<10, 9>(self.nine_bits.val())
            .replace_bit(9, !self.nine_bits.val().get_bit(8));
        for i in 0..FLAG_WORDS {
            if (self.step.val() & self.flag_steps[i].val()).any() {
                self.result.d.next.word = self.flag[i].val();
            }
        }
        self.packet.next = self.result.q.val();
    }
}

/// A packet with a fixed header and a few bytes, each of which is read once. It comes `LANES` words
/// a clock: one for a stream of HD, and two for that of SD.
#[derive(Block)]
pub(crate) struct PacketWords<const LANES: usize> {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) start: Signal<In, bool>,
    pub(crate) data: Vec<Signal<In, Bits<8>>>,
    pub(crate) packet: [Signal<Out, Overlay>; LANES],
    header: [Constant<Bits<8>>; HEADER_WORDS],
    last_step: Constant<Steps>,
    later_steps: Reg<Steps>,
    step: Signal<Local, Steps>,
    sum: Reg<Bits<9>>,
    next_sum: Signal<Local, Bits<9>>,
    lane: [Lane; LANES],
}

impl<const LANES: usize> PacketWords<LANES> {
    /// The packet's first word goes in `first_lane`.
    pub(crate) fn new(did: u8, sdid: u8, bytes: usize, first_lane: usize) -> Self {
        let places = first_lane..first_lane + word::ANCILLARY_OVERHEAD + bytes;
        let step = |place: usize| 2_u64 << (place / LANES);
        let lane = |lane: usize| {
            let own = |place: usize| if place % LANES == lane { step(place) } else { 0 };
            Lane::new(&places.clone().map(own).collect::<Vec<_>>())
        };
        Self {
            data: vec![Signal::default(); bytes],
            header: [did.into(), sdid.into(), bytes].map(constant),
            last_step: constant(step(places.end - 1)),
            lane: std::array::from_fn(lane),
            ..Self::blank()
        }
    }
}

impl<const LANES: usize> Logic for PacketWords<LANES> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, later_steps, sum);
        self.step.next = self.later_steps.q.val().replace_bit(0, self.start.val());
        self.later_steps.d.next = self.step.val() << 1;

        // The checksum may share its clock with the last byte, which is then in an earlier lane.
        self.next_sum.next = self.sum.q.val();
        for i in 0..LANES {
            self.lane[i].checksum.next = self.next_sum.val();
            self.next_sum.next = self.next_sum.val() + self.lane[i].addend.val();
        }
        self.sum.d.next = self.next_sum.val();
        if (self.step.val() & self.last_step.val()).any() {
            self.sum.d.next = 0.into();
        }

        for i in 0..LANES {
            self.lane[i].clock.next = self.clock.val();
            self.lane[i].step.next = self.step.val();
            for j in 0..HEADER_WORDS {
                self.lane[i].octets[j].next = self.header[j].val();
            }
            for j in 0..self.data.len() {
                self.lane[i].octets[j + 3].next = self.data[j].val();
            }
            self.packet[i].next = self.lane[i].packet.val();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::Bench;

    fn check<const LANES: usize>(first_lane: usize) {
        let words = PacketWords::<LANES>::new(0x41, 0x01, 4, first_lane);
        let mut words = Bench::clocked(words, |block| &mut block.clock);
        for (bytes, expected) in [
            ([0x85, 0xC6, 0x20, 0x01], [0x185, 0x2C6, 0x120, 0x101, 0x2B2]),
            ([0xFF, 0x00, 0x07, 0xFE], [0x2FF, 0x200, 0x107, 0x1FE, 0x24A]),
        ] {
            words.data.iter_mut().zip(bytes).for_each(|(input, byte)| input.next = bits(byte));
            let mut sent = Vec::new();
            for clock in 0..14 {
                words.start.next = clock == 0;
                words.tick();
                let lanes = words.packet.iter().map(|lane| lane.val());
                sent.extend(lanes.map(|lane| lane.valid.then(|| lane.word.to_u16())));
            }
            let mut all = vec![None; LANES + first_lane];
            all.extend(
                [0x000, 0x3FF, 0x3FF, 0x241, 0x101, 0x104].into_iter().chain(expected).map(Some),
            );
            all.resize(sent.len(), None);
            assert_eq!(sent, all);
        }
    }

    #[test]
    fn packets_have_flag_parity_and_checksum_in_one_lane_or_from_either_of_two() {
        check::<1>(0);
        check::<2>(0);
        check::<2>(1);
    }
}
