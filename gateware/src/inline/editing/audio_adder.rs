//! Offers silent audio packets for the groups that are wanted and that the signal lacks, with their
//! control packets (SMPTE ST 299-1 and ST 272). The replacer then fills them as it does any other.

use sdi_spec::audio::{self, GROUP_CHANNELS, GROUPS, SD_SUBFRAME_WORDS};

use super::appender::Offer;
use super::locator::{Measures, Place};
use crate::link::ports::StreamTiming;
use crate::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Dids {
    hd: Bits<8>,
    sd: Bits<8>,
    control: Bits<8>,
}

/// By a bit for each group that is left, the DIDs of the first.
fn dids() -> Rom<GROUPS, Dids> {
    Rom::new((1..1_usize << GROUPS).map(|left| {
        let [hd, sd, control] = [&audio::HD_DATA[..], &audio::SD_DATA, &audio::HD_CONTROL]
            .map(|dids| sized(dids[left.trailing_zeros() as usize]));
        (left, Dids { hd, sd, control })
    }))
}

#[derive(Block)]
pub(super) struct AudioAdder {
    pub(super) clock: Signal<In, Domain>,
    pub(super) measures: Signal<In, Measures>,
    pub(super) timing: Signal<In, StreamTiming>,
    pub(super) place: Signal<In, Place>,
    /// A sample is taken with this word.
    pub(super) ticks: Signal<In, bool>,
    pub(super) groups: Signal<In, Bits<GROUPS>>,
    pub(super) data: Signal<Out, Offer>,
    pub(super) data_starts: Signal<In, bool>,
    pub(super) data_takes: Signal<In, bool>,
    pub(super) control: Signal<Out, Offer>,
    pub(super) control_starts: Signal<In, bool>,
    pub(super) control_takes: Signal<In, bool>,

    #[init([dids(), dids()])]
    dids_of: [Rom<GROUPS, Dids>; 2],
    #[init(Rom::new((0..8).map(|samples| {
        (samples, sized(samples * GROUP_CHANNELS * SD_SUBFRAME_WORDS))
    })))]
    sd_words_of: Rom<3, Bits<8>>,
    #[init([audio::HD_DATA_WORDS, audio::HD_CONTROL_WORDS].map(constant))]
    counts: [Constant<Bits<8>>; 2],
    nothing: Constant<Offer>,
    /// Words since the first of EAV. Level A has two for a sample of 4:4:4.
    phase: Reg<Bits<13>>,
    is_doubled: Reg<bool>,
    is_odd: Reg<bool>,
    /// Each instant has its clock phase, and whether its line was odd.
    write_clock: Signal<Local, Domain>,
    instants: Ram<3, 14>,
    written: Reg<Bits<3>>,
    read: Reg<Bits<3>>,
    in_line: Reg<Bits<3>>,
    /// No line carries more samples of a group than the most that were taken in one.
    most: Reg<Bits<3>>,
    waiting: Reg<Bits<3>>,
    share: Reg<Bits<3>>,
    ends_line: Signal<Local, bool>,
    was_blanking: Reg<bool>,
    /// The samples that this line still gets, and the groups that the first of them still lacks.
    samples: Reg<Bits<3>>,
    groups_left: Reg<Bits<GROUPS>>,
    controls_left: Reg<Bits<GROUPS>>,
    wanted: Reg<Bits<GROUPS>>,
    block: Reg<Bits<8>>,

    /// The first two data words of the packet that is being made, and one-hot over all of them.
    bytes: Reg<Bits<16>>,
    data_place: Reg<Bits<24>>,
    sd_channel: Reg<Bits<2>>,
    sd_part: Reg<Bits<3>>,
    control_place: Reg<Bits<3>>,
    data_offer: Reg<Offer>,
    control_offer: Reg<Offer>,
}

impl Logic for AudioAdder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            phase,
            is_doubled,
            is_odd,
            written,
            read,
            in_line,
            most,
            waiting,
            share,
            was_blanking
        );
        dff_setup!(
            self,
            clock,
            samples,
            groups_left,
            controls_left,
            wanted,
            block,
            bytes,
            data_place
        );
        dff_setup!(self, clock, sd_channel, sd_part, control_place, data_offer, control_offer);
        self.was_blanking.d.next = self.timing.val().h;
        self.ends_line.next = self.timing.val().h && !self.was_blanking.q.val();
        self.is_doubled.d.next = self.measures.val().active_length > 2048;
        self.phase.d.next = self.phase.q.val() + 1;
        self.write_clock.next = self.clock.val();
        self.write_clock.next.ce = self.clock.val().ce && self.ticks.val();
        self.instants.write_clock.next = self.write_clock.val();
        self.instants.write_address.next = self.written.q.val();
        self.instants.d.next =
            bit_cast::<14, 13>(self.phase.q.val()).replace_bit(13, self.is_odd.q.val());
        if self.is_doubled.q.val() {
            self.instants.d.next =
                bit_cast::<14, 13>(self.phase.q.val() >> 1).replace_bit(13, self.is_odd.q.val());
        }
        self.instants.read_clock.next = self.clock.val();
        self.instants.read_address.next = self.read.q.val();
        if self.ticks.val() {
            self.written.d.next = self.written.q.val() + 1;
            self.in_line.d.next = self.in_line.q.val() + 1;
        }
        if self.in_line.q.val() > self.most.q.val() {
            self.most.d.next = self.in_line.q.val();
        }
        self.waiting.d.next = self.written.q.val() - self.read.q.val();
        self.share.d.next = self.waiting.q.val();
        if self.waiting.q.val() > self.most.q.val() {
            self.share.d.next = self.most.q.val();
        }

        // The line's samples are counted while its EAV passes. Each group gets every one.
        if self.data_starts.val() {
            self.groups_left.d.next = self.groups_left.q.val() & (self.groups_left.q.val() - 1);
            self.bytes.d.next = bit_cast::<16, 12>(self.instants.q.val().get_bits::<12>(0))
                .replace_bit(12, self.instants.q.val().get_bit(13) == self.is_odd.q.val())
                .replace_bit(13, self.instants.q.val().get_bit(12));
        } else if self.samples.q.val().any()
            && (!self.groups_left.q.val().any() || self.timing.val().sav)
        {
            self.groups_left.d.next = self.wanted.q.val();
            self.block.d.next =
                (self.block.q.val() + 1) | bits::<8>(0).replace_bit(0, self.block.q.val().all());
            self.samples.d.next = self.samples.q.val() - 1;
            self.read.d.next = self.read.q.val() + 1;
            if self.measures.val().is_sd || self.timing.val().sav {
                self.samples.d.next = 0.into();
                self.read.d.next = self.read.q.val() + self.samples.q.val();
            }
        }
        if self.ends_line.val() {
            self.phase.d.next = 1.into();
            self.is_odd.d.next = !self.is_odd.q.val();
            self.in_line.d.next = 0.into();
            self.wanted.d.next = self.groups.val();
            self.groups_left.d.next = self.groups.val();
            self.samples.d.next = self.share.q.val();
            if self.place.val().role.is_switching {
                self.samples.d.next = 0.into();
            }
            self.controls_left.d.next = 0.into();
            if self.place.val().role.is_closed && !self.measures.val().is_sd {
                self.controls_left.d.next = self.groups.val();
            }
        } else if self.control_starts.val() {
            self.controls_left.d.next =
                self.controls_left.q.val() & (self.controls_left.q.val() - 1);
        }
        if !self.block.q.val().any() {
            self.block.d.next = 1.into();
        }

        self.dids_of[0].address.next = self.groups_left.q.val();
        self.sd_words_of.address.next = self.samples.q.val();
        self.data_offer.d.next = self.nothing.val();
        self.data_offer.d.next.valid = self.samples.q.val().any() && self.groups_left.q.val().any();
        self.data_offer.d.next.sdid = self.block.q.val();
        self.data_offer.d.next.did = self.dids_of[0].data.val().hd;
        self.data_offer.d.next.count = self.counts[0].val();
        if self.measures.val().is_sd {
            self.data_offer.d.next.did = self.dids_of[0].data.val().sd;
            self.data_offer.d.next.count = self.sd_words_of.data.val();
        }
        self.data_place.d.next = 1.into();
        self.sd_part.d.next = 1.into();
        self.sd_channel.d.next = 0.into();
        if self.data_takes.val() {
            self.data_place.d.next = self.data_place.q.val() << 1;
            self.sd_part.d.next =
                (self.sd_part.q.val() << 1).replace_bit(0, self.sd_part.q.val().get_bit(2));
            self.sd_channel.d.next = self.sd_channel.q.val()
                + bits::<2>(0).replace_bit(0, self.sd_part.q.val().get_bit(2));
        }
        self.data.next = self.data_offer.q.val();
        self.data.next.is_raw = self.measures.val().is_sd;
        self.data.next.is_check =
            !self.measures.val().is_sd && self.data_place.q.val().get_bits::<6>(18).any();
        if self.measures.val().is_sd && self.sd_part.q.val().get_bit(0) {
            self.data.next.word = bit_cast::<9, 2>(self.sd_channel.q.val()) << 1;
        } else if self.measures.val().is_sd {
            self.data.next.word = bits::<9>(0)
                .replace_bit(8, self.sd_part.q.val().get_bit(2) && self.sd_channel.q.val().xor());
        } else if self.data_place.q.val().get_bit(0) {
            self.data.next.word = bit_cast::<9, 8>(self.bytes.q.val().get_bits::<8>(0));
        } else if self.data_place.q.val().get_bit(1) {
            self.data.next.word = bit_cast::<9, 8>(self.bytes.q.val().get_bits::<8>(8));
        }

        // A control packet says 48 kHz and four active channels, and has no frame number.
        self.dids_of[1].address.next = self.controls_left.q.val();
        self.control_offer.d.next = self.nothing.val();
        self.control_offer.d.next.valid = self.controls_left.q.val().any() && self.timing.val().h;
        self.control_offer.d.next.did = self.dids_of[1].data.val().control;
        self.control_offer.d.next.count = self.counts[1].val();
        self.control_place.d.next = 1.into();
        if self.control_takes.val() {
            self.control_place.d.next = self.control_place.q.val() << 1;
        }
        self.control.next = self.control_offer.q.val();
        if self.control_place.q.val().get_bit(2) {
            self.control.next.word = 0xF.into();
        }
    }
}
