//! Finds the ancillary packets of a data stream and checks them (SMPTE ST 291-1). A reserved word
//! cuts a packet off. Latency: two words.

use crate::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Packet {
    /// The DID is new. The rest of the header follows, a word at a time.
    pub(crate) opens: bool,
    /// The header stands from before the first byte until after the end.
    pub(crate) did: Bits<8>,
    pub(crate) sdid: Bits<8>,
    pub(crate) count: Bits<8>,
    pub(crate) has_byte: bool,
    pub(crate) byte: Bits<8>,
    /// The bit above it, which is mostly its parity.
    pub(crate) ninth: bool,
    /// The data words from this one on.
    pub(crate) left: Bits<8>,
    pub(crate) ends: bool,
    /// At its end: it is whole, and has the right checksum and in every word the right parity.
    pub(crate) is_valid: bool,
    /// At its end: it is whole, and has the right checksum.
    pub(crate) sum_fits: bool,
    /// At its end: it is cut off, or has the wrong checksum. 8-bit equipment spoils most packets,
    /// so one with an 8-bit flag is never taken for damaged.
    pub(crate) is_damaged: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Seen {
    word: Word,
    is_zeros: bool,
    is_ones: bool,
    has_parity: bool,
}

/// What the word that is seen would be. At most one of the last five is high.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Expected {
    second_of_flag: bool,
    third_of_flag: bool,
    did: bool,
    sdid: bool,
    count: bool,
    data: bool,
    checksum: bool,
}

#[derive(Block, Default)]
pub(crate) struct PacketReader {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) word: Signal<In, Word>,
    pub(crate) packet: Signal<Out, Packet>,
    seen: Reg<Seen>,
    expected: Reg<Expected>,
    is_reserved: Signal<Local, bool>,
    in_body: Signal<Local, bool>,
    left: Reg<Bits<8>>,
    sum: Reg<Bits<9>>,
    sum_fits: Signal<Local, bool>,
    had_parity: Reg<bool>,
    has_ten_bits: Reg<bool>,
    result: Reg<Packet>,
}

impl Logic for PacketReader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, seen, expected, left, sum, had_parity, has_ten_bits, result);
        self.seen.d.next.word = self.word.val();
        self.seen.d.next.is_zeros = !self.word.val().get_bits::<8>(2).any();
        self.seen.d.next.is_ones = self.word.val().get_bits::<8>(2).all();
        self.seen.d.next.has_parity =
            !self.word.val().get_bits::<9>(0).xor() && self.word.val().get_bits::<2>(8).xor();
        self.is_reserved.next = self.seen.q.val().is_zeros || self.seen.q.val().is_ones;

        self.expected.d.next.second_of_flag = self.seen.q.val().is_zeros;
        self.expected.d.next.third_of_flag =
            self.expected.q.val().second_of_flag && self.seen.q.val().is_ones;
        self.expected.d.next.did = self.expected.q.val().third_of_flag && self.seen.q.val().is_ones;
        self.expected.d.next.sdid = self.expected.q.val().did && !self.is_reserved.val();
        self.expected.d.next.count = self.expected.q.val().sdid && !self.is_reserved.val();
        self.expected.d.next.data = false;
        self.expected.d.next.checksum = false;
        if self.expected.q.val().count && !self.is_reserved.val() {
            self.expected.d.next.data = self.seen.q.val().word.get_bits::<8>(0).any();
            self.expected.d.next.checksum = !self.seen.q.val().word.get_bits::<8>(0).any();
        } else if self.expected.q.val().data && !self.is_reserved.val() {
            self.expected.d.next.data = self.left.q.val() != 1;
            self.expected.d.next.checksum = self.left.q.val() == 1;
        }

        if self.expected.q.val().third_of_flag {
            self.sum.d.next = 0.into();
            self.had_parity.d.next = true;
            self.has_ten_bits.d.next = self.seen.q.val().word.get_bit(0);
        } else {
            self.sum.d.next = self.sum.q.val() + self.seen.q.val().word.get_bits::<9>(0);
            self.had_parity.d.next = self.had_parity.q.val() && self.seen.q.val().has_parity;
        }
        if self.expected.q.val().did {
            self.result.d.next.did = self.seen.q.val().word.get_bits::<8>(0);
        }
        if self.expected.q.val().sdid {
            self.result.d.next.sdid = self.seen.q.val().word.get_bits::<8>(0);
        }
        if self.expected.q.val().count {
            self.result.d.next.count = self.seen.q.val().word.get_bits::<8>(0);
            self.left.d.next = self.seen.q.val().word.get_bits::<8>(0);
        } else {
            self.left.d.next = self.left.q.val() - 1;
        }

        self.result.d.next.has_byte = self.expected.q.val().data;
        self.result.d.next.byte = self.seen.q.val().word.get_bits::<8>(0);
        self.result.d.next.ninth = self.seen.q.val().word.get_bit(8);
        self.result.d.next.opens = self.expected.q.val().did;
        self.result.d.next.left = self.left.q.val();
        self.in_body.next = self.expected.q.val().did
            || self.expected.q.val().sdid
            || self.expected.q.val().count
            || self.expected.q.val().data;
        self.sum_fits.next = self.expected.q.val().checksum
            && self.seen.q.val().word
                == bit_cast::<10, 9>(self.sum.q.val()).replace_bit(9, !self.sum.q.val().get_bit(8));
        self.result.d.next.ends =
            self.expected.q.val().checksum || (self.in_body.val() && self.is_reserved.val());
        self.result.d.next.sum_fits = self.sum_fits.val();
        self.result.d.next.is_valid = self.sum_fits.val() && self.had_parity.q.val();
        self.result.d.next.is_damaged = !self.sum_fits.val() && self.has_ten_bits.q.val();
        self.packet.next = self.result.q.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::Bench;

    const PACKET: [u16; 11] =
        [0x000, 0x3FF, 0x3FF, 0x241, 0x101, 0x104, 0x185, 0x206, 0x200, 0x101, 0x2D2];

    /// The bytes of each packet, and whether it is valid and whether damaged.
    fn read(words: &[u16]) -> Vec<(Vec<u8>, bool, bool)> {
        let mut reader = Bench::clocked(PacketReader::default(), |block| &mut block.clock);
        let (mut packets, mut bytes) = (Vec::new(), Vec::new());
        for &word in words.iter().chain(&[0x040, 0x3FF, 0, 0]) {
            reader.word.next = sized(word);
            reader.tick();
            let packet = reader.packet.val();
            if packet.ends {
                packets.push((std::mem::take(&mut bytes), packet.is_valid, packet.is_damaged));
            } else if packet.has_byte {
                bytes.push(packet.byte.to_u8());
            }
        }
        packets
    }

    #[test]
    fn packets_are_read_end_to_end_and_after_one_that_is_cut_off() {
        let empty = [0x000, 0x3FF, 0x3FF, 0x180, 0x200, 0x200, 0x180];
        let found = read(&[&PACKET[..7], &PACKET, &empty].concat());
        assert_eq!(
            found,
            [(vec![0x85], false, true), (vec![0x85, 6, 0, 1], true, false), (vec![], true, false)]
        );
    }

    #[test]
    fn a_packet_with_any_wrong_bit_after_its_flag_is_not_valid() {
        for bit in 30..110 {
            let mut packet = PACKET;
            packet[bit / 10] ^= 1 << (bit % 10);
            let [(_, is_valid, is_damaged)] = read(&packet)[..] else { panic!("bit {bit}") };
            // The checksum does not cover the top bit of a word.
            assert_eq!(
                (is_valid, is_damaged),
                (false, bit % 10 < 9 || bit == 109 || packet[bit / 10] < 4),
                "bit {bit}"
            );
        }
    }

    #[test]
    fn a_packet_that_eight_bits_have_spoiled_is_neither_valid_nor_damaged() {
        assert_eq!(read(&PACKET.map(|word| word & 0x3FC)), [(vec![0x84, 4, 0, 0], false, false)]);
    }
}
