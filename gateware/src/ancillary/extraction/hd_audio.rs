//! Reads the audio data packets of HD, and corrects them (SMPTE ST 299-1).
//!
//! The ECC covers the header too. So any flag is taken to begin such a packet, and only the
//! corrected header says whether it did. Latency: a packet and a few words.

use sdi_spec::audio::{self, HD_DATA_WORDS, HD_PACKET_WORDS};

use super::audio_kinds::{Among, Arrival, among};
use crate::ancillary::ports::AudioReport;
use crate::audio::EccLanes;
use crate::prelude::*;

/// A word's place in its packet. 31 is outside any.
type Place = Bits<5>;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Seen {
    byte: Bits<8>,
    may_begin: bool,
    is_ones: bool,
    is_sav: bool,
}

/// Gives the first 30 bytes after each flag, with the wrong bits put right that can be.
#[derive(Block)]
struct Corrector {
    clock: Signal<In, Domain>,
    word: Signal<In, Word>,
    timing: Signal<In, Timing>,
    byte: Signal<Out, Bits<8>>,
    place: Signal<Out, Place>,
    /// The byte came as the DID of a deleted packet, which the ECC would undo (SMPTE ST 291-1).
    marks_deletion: Signal<Out, bool>,
    /// They stand with place 30.
    had_error: Signal<Out, bool>,
    has_error: Signal<Out, bool>,
    last_covered: Constant<Place>,
    no_remainder: Constant<Bits<6>>,
    deleted: Constant<Bits<8>>,
    is_mark: Reg<bool>,
    seen: [Reg<Seen>; 4],
    finds_flag: Signal<Local, bool>,
    written: Reg<Place>,
    divider: EccLanes,
    is_whole: Reg<bool>,
    cells: Ram<5, 8>,
    read: Reg<Place>,
    stored_place: Reg<Place>,
    trap: EccLanes,
    result: Reg<Bits<8>>,
    result_place: Reg<Place>,
    was_wrong: Reg<bool>,
    is_wrong: Reg<bool>,
}

impl Default for Corrector {
    fn default() -> Self {
        let outside = || Reg::new(Place::mask());
        Self {
            last_covered: constant(HD_PACKET_WORDS - 2),
            no_remainder: constant(0),
            deleted: constant(sdi_spec::ancillary::DELETED_DID),
            written: outside(),
            read: outside(),
            stored_place: outside(),
            result_place: outside(),
            ..Self::blank()
        }
    }
}

impl Logic for Corrector {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, written, is_whole, read, stored_place, result, result_place);
        dff_setup!(self, clock, was_wrong, is_wrong, is_mark);
        clock!(self, clock, divider, trap);
        for i in 0..4 {
            self.seen[i].clock.next = self.clock.val();
        }
        self.seen[0].d.next.byte = self.word.val().get_bits::<8>(0);
        self.seen[0].d.next.may_begin =
            !self.word.val().get_bits::<8>(2).any() && !self.timing.val().active;
        self.seen[0].d.next.is_ones = self.word.val().get_bits::<8>(2).all();
        self.seen[0].d.next.is_sav = self.timing.val().trs_ones;
        self.seen[1].d.next = self.seen[0].q.val();
        self.seen[2].d.next = self.seen[1].q.val();
        self.seen[3].d.next = self.seen[2].q.val();
        self.finds_flag.next = self.seen[2].q.val().may_begin
            && self.seen[1].q.val().is_ones
            && self.seen[0].q.val().is_ones;

        self.divider.byte.next = self.seen[3].q.val().byte;
        self.divider.clears.next = 0.into();
        if self.finds_flag.val() {
            self.written.d.next = 0.into();
            self.divider.clears.next = !bits::<8>(0);
        } else if self.seen[2].q.val().is_sav {
            self.written.d.next = !bits::<5>(0);
        } else if !self.written.q.val().all() {
            self.written.d.next = self.written.q.val() + 1;
        }
        self.divider.loads.next = false;
        self.is_whole.d.next = self.written.q.val() == self.last_covered.val();
        self.cells.write_clock.next = self.clock.val();
        self.cells.write_address.next = self.written.q.val();
        self.cells.d.next = self.seen[3].q.val().byte;

        if self.written.q.val() == self.last_covered.val() {
            self.read.d.next = 0.into();
        } else if !self.read.q.val().all() {
            self.read.d.next = self.read.q.val() + 1;
        }
        self.cells.read_clock.next = self.clock.val();
        self.cells.read_address.next = self.read.q.val();
        self.stored_place.d.next = self.read.q.val();
        self.trap.byte.next = 0.into();
        self.trap.clears.next = self.trap.wrong.val();
        self.trap.loads.next = self.is_whole.q.val();
        for i in 0..8 {
            self.divider.loaded[i].next = self.no_remainder.val();
            self.trap.loaded[i].next = self.divider.remainders[i].val();
        }
        self.result.d.next = self.cells.q.val() ^ self.trap.wrong.val();
        self.result_place.d.next = self.stored_place.q.val();
        if !self.stored_place.q.val().any() {
            self.was_wrong.d.next = !self.trap.is_zero.val();
        }
        self.is_wrong.d.next = !self.trap.is_zero.val();

        self.is_mark.d.next = self.cells.q.val() == self.deleted.val();
        self.marks_deletion.next = self.is_mark.q.val();
        self.byte.next = self.result.q.val();
        self.place.next = self.result_place.q.val();
        self.had_error.next = self.was_wrong.q.val();
        self.has_error.next = self.is_wrong.q.val();
    }
}

#[derive(Block)]
pub(crate) struct HdAudio {
    pub(crate) clock: Signal<In, Domain>,
    /// The C data stream.
    pub(crate) word: Signal<In, Word>,
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) arrival: Signal<Out, Arrival>,
    pub(crate) report: Signal<Out, AudioReport>,
    #[init(constant(HD_DATA_WORDS))]
    count: Constant<Bits<8>>,

    group_of: Rom<8, Among>,
    corrector: Corrector,
    place: Signal<Local, Place>,
    /// The last four bytes, with the first lowest.
    bytes: Reg<Bits<32>>,
    kind: Reg<Among>,
    is_audio: Reg<bool>,
    result: Reg<Arrival>,
    told: Reg<AudioReport>,
}

impl HdAudio {
    pub(crate) fn new(groups: usize) -> Self {
        Self { group_of: among(&[&audio::HD_DATA[..groups]]), ..Self::blank() }
    }
}

impl Logic for HdAudio {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, bytes, kind, is_audio, result, told);
        clock!(self, clock, corrector);
        self.corrector.word.next = self.word.val();
        self.corrector.timing.next = self.timing.val();
        self.place.next = self.corrector.place.val();
        self.bytes.d.next =
            (self.bytes.q.val() >> 8) | (bit_cast::<32, 8>(self.corrector.byte.val()) << 24);
        self.group_of.address.next = self.corrector.byte.val();
        if self.place.val() == 3 {
            self.kind.d.next = self.group_of.data.val();
            self.kind.d.next.is_so =
                self.group_of.data.val().is_so && !self.corrector.marks_deletion.val();
        }
        if self.place.val() == 5 {
            self.is_audio.d.next =
                self.kind.q.val().is_so && self.corrector.byte.val() == self.count.val();
        }

        self.result.d.next.group = self.kind.q.val().group;
        self.result.d.next.opens = self.is_audio.q.val() && self.place.val() == 6;
        self.result.d.next.block = self.bytes.q.val().get_bits::<8>(16);
        // The four subframes end before places 12, 16, 20 and 24.
        self.result.d.next.has_subframe = self.is_audio.q.val()
            && !self.place.val().get_bits::<2>(0).any()
            && self.place.val() > 8
            && self.place.val() < 28;
        self.result.d.next.channel = self.place.val().get_bits::<2>(2) + 1;
        self.result.d.next.subframe = self
            .bytes
            .q
            .val()
            .get_bits::<28>(4)
            .replace_bit(27, self.result.q.val().subframe.get_bit(27));
        if self.place.val().get_bits::<3>(0) == 4 {
            self.result.d.next.subframe =
                self.bytes.q.val().get_bits::<28>(4).replace_bit(27, self.bytes.q.val().get_bit(3));
        }
        self.arrival.next = self.result.q.val();

        if self.place.val() == 8 {
            self.told.d.next.phase = self
                .bytes
                .q
                .val()
                .get_bits::<13>(16)
                .replace_bit(12, self.bytes.q.val().get_bit(29));
            self.told.d.next.late = self.bytes.q.val().get_bit(28);
        }
        self.told.d.next.valid = self.is_audio.q.val() && self.place.val() == 30;
        self.told.d.next.group = self.kind.q.val().group.get_bits::<2>(0);
        self.told.d.next.corrected =
            self.corrector.had_error.val() && !self.corrector.has_error.val();
        self.told.d.next.error = self.corrector.has_error.val();
        self.report.next = self.told.q.val();
    }
}
