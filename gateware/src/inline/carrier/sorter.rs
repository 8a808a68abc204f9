//! Gives each packet of one data stream its place on the new link. An audio packet also gets its
//! group, its clock phase and its audio frame number there. The payload ID is left out.

use sdi_spec::audio::{GROUPS, HD_CONTROL, HD_CONTROL_WORDS, HD_DATA, HD_DATA_WORDS};
use sdi_spec::{payload, timecode};

use super::input_lines::{Origin, Sizes};
use super::retimer::Retimer;
use super::{Destination, Put, Route};
use crate::ancillary::rewriting::{PacketWindow, Resealer};
use crate::parts::delay::Delay;
use crate::prelude::*;

/// The words from a packet's header to its place on the new link.
const LEAD: usize = 10;
/// The frames of the audio frame sequence at 29.97 and 59.94 Hz.
const SEQUENCE: usize = 5;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Kind {
    /// Audio data in C, or audio control in Y.
    is_audio: bool,
    group: Bits<3>,
}

/// What is done with a packet.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Fate {
    is_carried: bool,
    is_audio: bool,
    /// Its group changes between 1 to 4 and 5 to 8.
    is_renamed: bool,
    to: Destination,
    /// The bits to invert in its first two data words.
    change: Bits<16>,
}

/// By whether lines are halved, above whether the picture is the second, above the old number.
/// On level A a control packet goes out a frame late, since its own line has gone by.
fn frame_numbers() -> Rom<5, Bits<3>> {
    let number = |address: usize| {
        let (second, old) =
            (address >> 3 & 1, (address % 8).checked_sub(1).filter(|&old| old < SEQUENCE)?);
        match address >> 4 {
            1 => (0..SEQUENCE).find(|new| (2 * new + second) % SEQUENCE == old),
            _ => Some((2 * old + 1 + second) % SEQUENCE),
        }
    };
    Rom::new((0..32).map(|address| (address, sized(number(address).map_or(0, |new| new + 1)))))
}

#[derive(Block)]
pub(super) struct Sorter {
    /// Enabled once for each word.
    pub(super) clock: Signal<In, Domain>,
    pub(super) route: Signal<In, Route>,
    pub(super) timing: Signal<In, Timing>,
    pub(super) word: Signal<In, Word>,
    pub(super) origin: Signal<In, Origin>,
    pub(super) sizes: Signal<In, Sizes>,
    pub(super) put: Signal<Out, Put>,

    is_chroma: Constant<bool>,
    is_link_b: Constant<bool>,
    blank: Constant<Word>,
    identifier: Constant<Bits<16>>,
    identifier_words: Constant<Bits<13>>,
    timecode: Constant<Bits<16>>,
    audio_words: Constant<Bits<8>>,
    renaming: Constant<Bits<9>>,
    overhead: Constant<Bits<9>>,
    kind_of: Rom<8, Kind>,
    number_of: Rom<5, Bits<3>>,

    window: PacketWindow,
    /// One-hot over the words since a header was new.
    step: Reg<Bits<9>>,
    from: Reg<Origin>,
    name: Signal<Local, Bits<16>>,
    kind: Reg<Kind>,
    has_audio_length: Reg<bool>,
    is_identifier: Reg<bool>,
    is_timecode: Reg<bool>,
    length: Reg<Bits<9>>,
    is_audio: Reg<bool>,
    /// The words that link A still has in this space.
    room: Reg<Bits<13>>,
    rest: Reg<Bits<14>>,
    was_vertical: Reg<bool>,
    number: Reg<Bits<3>>,
    is_split: Signal<Local, bool>,
    sorted: Reg<Fate>,
    fate: Reg<Fate>,
    retimer: Optional<Retimer>,
    passing: Reg<Fate>,
    resealer: Resealer,
    marks: Delay<Put>,
    late_fate: Delay<Fate>,
}

impl Sorter {
    pub(super) fn new(is_chroma: bool, is_link_b: bool) -> Self {
        let (dids, words) =
            if is_chroma { (HD_DATA, HD_DATA_WORDS) } else { (HD_CONTROL, HD_CONTROL_WORDS) };
        let kinds = (0..)
            .zip(dids)
            .map(|(group, did)| (did.into(), Kind { is_audio: true, group: bits(group) }));
        Self {
            is_chroma: Constant::new(is_chroma),
            is_link_b: Constant::new(is_link_b),
            blank: constant(word::NEUTRAL),
            identifier: constant(u16::from_be_bytes([payload::DID, payload::SDID])),
            identifier_words: constant(if is_chroma { 0 } else { payload::PACKET_WORDS }),
            timecode: constant(u16::from_be_bytes([timecode::DID, timecode::SDID])),
            audio_words: constant(words),
            renaming: constant(dids[0] ^ dids[GROUPS]),
            overhead: constant(word::ANCILLARY_OVERHEAD),
            kind_of: Rom::new([(0, Kind::default())].into_iter().chain(kinds)),
            number_of: frame_numbers(),
            window: PacketWindow::new(LEAD),
            retimer: optional(is_chroma, Retimer::default),
            resealer: Resealer::new(is_chroma),
            marks: Delay::new(Resealer::LATENCY),
            late_fate: Delay::new(Resealer::LATENCY - 1),
            ..Self::blank()
        }
    }
}

impl Logic for Sorter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            step,
            from,
            kind,
            has_audio_length,
            is_identifier,
            is_timecode,
            length
        );
        dff_setup!(self, clock, is_audio, room, was_vertical, rest, number, sorted, fate, passing);
        clock!(self, clock, window, retimer, resealer, marks, late_fate);
        // A packet that a TRS cuts off must not take that along.
        self.window.word.next = self.word.val();
        if self.timing.val().h
            || self.timing.val().trs_ones
            || self.timing.val().trs_zeros
            || self.timing.val().xyz
            || (self.is_link_b.val() && !self.route.val().from_pair)
        {
            self.window.word.next = self.blank.val();
        }

        // What the packet is.
        self.step.d.next =
            (self.step.q.val() << 1).replace_bit(0, self.window.early.val().place.get_bit(0));
        if self.window.early.val().place.get_bit(0) {
            self.from.d.next = self.origin.val();
        }
        self.name.next = (bit_cast::<16, 8>(self.window.header.val().did) << 8)
            | bit_cast::<16, 8>(self.window.header.val().sdid);
        self.kind_of.address.next = self.window.header.val().did;
        self.kind.d.next = self.kind_of.data.val();
        self.has_audio_length.d.next = self.window.header.val().count == self.audio_words.val();
        self.is_identifier.d.next = self.name.val() == self.identifier.val();
        self.is_timecode.d.next = self.name.val() == self.timecode.val()
            && !self.is_link_b.val()
            && !self.is_chroma.val();
        self.length.d.next = bit_cast::<9, 8>(self.window.header.val().count) + self.overhead.val();
        self.is_audio.d.next = self.kind.q.val().is_audio
            && self.has_audio_length.q.val()
            && !self.from.q.val().is_vertical;
        self.rest.d.next =
            bit_cast::<14, 13>(self.room.q.val()) - bit_cast::<14, 9>(self.length.q.val());
        self.number_of.address.next =
            bit_cast::<5, 3>(self.window.header.val().first_byte.get_bits::<3>(0))
                .replace_bit(3, self.from.q.val().is_second)
                .replace_bit(4, self.route.val().halves);
        self.number.d.next = self.number_of.data.val();
        if self.window.header.val().second_byte.get_bits::<3>(1).any() {
            self.number.d.next = 0.into();
        }

        // Where it goes.
        self.is_split.next = self.route.val().halves || self.route.val().doubles;
        self.sorted.d.next.is_carried = !self.is_identifier.q.val();
        self.sorted.d.next.is_audio = self.is_audio.q.val();
        self.sorted.d.next.is_renamed = self.is_audio.q.val()
            && ((!self.route.val().from_pair && self.kind.q.val().group.get_bit(2))
                || (!self.route.val().to_pair
                    && self.is_link_b.val()
                    && !self.kind.q.val().group.get_bit(2)));
        self.sorted.d.next.to.leads = self.is_audio.q.val();
        self.sorted.d.next.change = 0.into();
        if !self.is_chroma.val() {
            self.sorted.d.next.to.leads = self.is_split.val()
                && self.from.q.val().is_early
                && (self.is_audio.q.val()
                    || (self.is_timecode.q.val()
                        && self.route.val().halves
                        && !self.from.q.val().is_vertical));
            if self.is_audio.q.val() && self.is_split.val() && self.route.val().has_sequence {
                self.sorted.d.next.change = bit_cast::<16, 8>(self.window.header.val().first_byte)
                    ^ bit_cast::<16, 3>(self.number.q.val());
            }
        }
        if self.route.val().from_pair {
            self.sorted.d.next.to.is_side_b = self.is_link_b.val();
        } else if self.is_audio.q.val() {
            self.sorted.d.next.to.is_side_b = self.kind.q.val().group.get_bit(2);
        } else if self.route.val().halves {
            self.sorted.d.next.to.is_side_b = self.from.q.val().count.get_bit(0);
        } else {
            self.sorted.d.next.to.is_side_b = self.rest.q.val().get_bit(13);
        }
        if self.route.val().halves {
            self.sorted.d.next.to.slot = self.from.q.val().count.get_bits::<4>(1);
        } else if self.route.val().doubles {
            self.sorted.d.next.to.slot = (self.from.q.val().count.get_bits::<4>(0) << 1)
                .replace_bit(0, self.is_link_b.val());
        } else {
            self.sorted.d.next.to.slot = self.from.q.val().count.get_bits::<4>(0);
        }
        if self.step.q.val().get_bit(3) {
            self.fate.d.next = self.sorted.q.val();
            if !self.sorted.q.val().to.leads {
                self.fate.d.next.to.slot = (self.sorted.q.val().to.slot << 1)
                    .replace_bit(0, self.from.q.val().is_vertical);
            } else if !self.is_chroma.val() {
                self.fate.d.next.to.slot = self.from.q.val().early_line;
                self.fate.d.next.to.is_side_b =
                    self.sorted.q.val().to.is_side_b && self.sorted.q.val().is_audio;
            }
        }
        // The last header of the space before has had its turn, and the first of this has not come.
        self.was_vertical.d.next = self.origin.val().is_vertical;
        if self.origin.val().is_vertical != self.was_vertical.q.val() {
            self.room.d.next = self.sizes.val().horizontal;
            if self.origin.val().is_vertical {
                self.room.d.next = self.sizes.val().vertical;
            } else if self.origin.val().has_identifier {
                self.room.d.next = self.sizes.val().horizontal - self.identifier_words.val();
            }
        } else if self.step.q.val().get_bit(2)
            && self.sorted.q.val().is_carried
            && !self.sorted.q.val().to.is_side_b
            && !self.rest.q.val().get_bit(13)
        {
            self.room.d.next = self.rest.q.val().get_bits::<13>(0);
        }

        self.retimer.route.next = self.route.val();
        self.retimer.line_length.next = self.sizes.val().line;
        self.retimer.header.next = self.window.header.val();
        self.retimer.origin.next = self.from.q.val();
        self.retimer.group.next = self.kind.q.val().group;
        self.retimer.takes.next = self.step.q.val().get_bit(8) && self.fate.q.val().is_audio;
        if self.window.late.val().place.get_bit(0) {
            self.passing.d.next = self.fate.q.val();
            if self.retimer.is_built.val() && self.fate.q.val().is_audio && self.is_split.val() {
                self.passing.d.next.to.slot = self.retimer.slot.val();
                self.passing.d.next.change = self.retimer.bytes.val()
                    ^ ((bit_cast::<16, 8>(self.window.header.val().second_byte) << 8)
                        | bit_cast::<16, 8>(self.window.header.val().first_byte));
            }
        }

        // Its words.
        self.resealer.edit.next.word = self.window.late.val().word;
        self.resealer.edit.next.change = 0.into();
        if self.window.late.val().place.get_bit(3) && self.passing.q.val().is_renamed {
            self.resealer.edit.next.change = self.renaming.val();
        } else if self.window.late.val().place.get_bit(6) {
            self.resealer.edit.next.change =
                bit_cast::<9, 8>(self.passing.q.val().change.get_bits::<8>(0));
        } else if self.window.late.val().place.get_bit(7) {
            self.resealer.edit.next.change =
                bit_cast::<9, 8>(self.passing.q.val().change.get_bits::<8>(8));
        }
        self.resealer.edit.next.is_raw = !self.is_chroma.val() && self.window.late.val().is_data;
        self.resealer.edit.next.opens = self.window.late.val().place.get_bit(0);
        self.resealer.edit.next.is_check = self.is_chroma.val()
            && self.passing.q.val().is_audio
            && self.window.late.val().place.get_bits::<6>(24).any();
        self.resealer.edit.next.is_checksum = self.window.late.val().is_checksum;
        self.marks.early.next.valid = self.window.late.val().is_inside;
        self.marks.early.next.opens = self.window.late.val().place.get_bit(0);
        self.marks.early.next.closes = self.window.late.val().is_checksum;
        self.marks.early.next.word = 0.into();
        self.marks.early.next.to = self.passing.q.val().to;
        self.late_fate.early.next = self.passing.q.val();
        self.put.next = self.marks.late.val();
        self.put.next.valid = self.marks.late.val().valid && self.late_fate.late.val().is_carried;
        self.put.next.word = self.resealer.word.val();
        self.put.next.to = self.late_fate.late.val().to;
    }
}
