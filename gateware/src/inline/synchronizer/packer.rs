//! Packs the words of whole frames into beats, and says of each frame whether it was whole.

use super::{Pairs, slots};
use crate::link::StreamData;
use crate::prelude::*;

/// The words that each data stream has in a frame, or in SD the samples.
type Length = Bits<23>;

#[derive(Block)]
pub(crate) struct BeatPacker<const BUS: usize> {
    pub(crate) clock: Signal<In, Domain>,
    /// `data` and `timing` are new on this clock.
    pub(crate) step: Signal<In, bool>,
    pub(crate) data: Signal<In, StreamData>,
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) pairs: Signal<In, Pairs>,
    pub(crate) is_doubled: Signal<In, bool>,
    /// The signal is the one that is wanted, and its timing is right.
    pub(crate) fits: Signal<In, bool>,
    pub(crate) has_room: Signal<In, bool>,
    pub(crate) writes: Signal<Out, bool>,
    pub(crate) beat: Signal<Out, Bits<BUS>>,

    length_of: FormatRom<Length>,
    plain_length: Reg<Length>,
    length: Reg<Length>,
    step_clock: Signal<Local, Domain>,
    steps: Reg<bool>,
    starts: Reg<bool>,
    is_good: Reg<bool>,
    /// What each of four slots in a row would take.
    spread: [Reg<SampleWords>; SUB_IMAGES],
    /// The words since the frame began, and whether the last was its last.
    count: Reg<Length>,
    is_last: Reg<bool>,
    is_complete: Reg<bool>,
    is_recording: Reg<bool>,
    first_slots: Signal<Local, Bits<12>>,
    last_slots: Reg<Bits<12>>,
    taking: Signal<Local, Bits<12>>,
    top_slot: Constant<Bits<12>>,
    is_full: Signal<Local, bool>,
    slot: Vec<Reg<SampleWords>>,
    flags: Reg<Bits<2>>,
    word: Signal<Local, SampleWords>,
    gathered: Signal<Local, Bits<BUS>>,
    result: Reg<Bits<BUS>>,
    is_new: Reg<bool>,
}

impl<const BUS: usize> BeatPacker<BUS> {
    pub(crate) fn new(formats: &[Format]) -> Self {
        Self {
            length_of: by_format(&transports(formats), |format| {
                sized(format.raster.samples_per_frame() - 1)
            }),
            top_slot: constant(1 << (slots(BUS) - 1)),
            slot: several(slots(BUS)),
            ..Self::blank()
        }
    }
}

impl<const BUS: usize> Logic for BeatPacker<BUS> {
    #[hdl_gen]
    fn update(&mut self) {
        self.step_clock.next = self.clock.val();
        self.step_clock.next.ce = self.clock.val().ce && self.steps.q.val();
        dff_setup!(self, clock, plain_length, length, steps, starts, is_good, result, is_new);
        dff_setup!(self, step_clock, count, is_last, is_complete, is_recording, last_slots, flags);
        self.length_of.address.next = self.timing.val().format;
        self.plain_length.d.next = self.length_of.data.val();
        self.length.d.next = self.plain_length.q.val();
        if self.is_doubled.val() {
            self.length.d.next = (self.plain_length.q.val() << 1) | 1;
        }
        self.steps.d.next = self.step.val();
        self.starts.d.next = self.timing.val().frame_start;
        // A fault of one clock must stand until the next step.
        self.is_good.d.next =
            self.fits.val() && self.has_room.val() && (self.is_good.q.val() || self.steps.q.val());
        for i in 0..SUB_IMAGES {
            self.spread[i].clock.next = self.clock.val();
            self.spread[i].d.next = self.data.val().get_bits::<20>(0);
            if self.pairs.val().are_four {
                self.spread[i].d.next = self.data.val().get_bits::<20>(20 * i);
            } else if self.pairs.val().are_two {
                self.spread[i].d.next = self.data.val().get_bits::<20>(20 * (i & 1));
            }
        }

        // The count is a word ahead, so that its comparison has a step of its own.
        self.count.d.next = self.count.q.val() + 1;
        self.is_last.d.next = self.count.q.val() == self.length.q.val() && !self.starts.q.val();
        self.is_complete.d.next = self.is_last.q.val();
        self.is_recording.d.next = self.is_good.q.val()
            && (self.starts.q.val() || (self.is_recording.q.val() && !self.is_complete.q.val()));
        if self.starts.q.val() {
            self.count.d.next = 2.into();
        }

        self.is_full.next =
            self.starts.q.val() || (self.last_slots.q.val() & self.top_slot.val()).any();
        self.first_slots.next = 1.into();
        self.taking.next = self.last_slots.q.val() << 1;
        if self.pairs.val().are_four {
            self.first_slots.next = 15.into();
            self.taking.next = self.last_slots.q.val() << 4;
        } else if self.pairs.val().are_two {
            self.first_slots.next = 3.into();
            self.taking.next = self.last_slots.q.val() << 2;
        }
        if self.is_full.val() {
            self.taking.next = self.first_slots.val();
            self.flags.d.next = bits::<2>(0)
                .replace_bit(0, self.starts.q.val())
                .replace_bit(1, self.is_recording.q.val() && self.is_complete.q.val());
        }
        self.last_slots.d.next = self.taking.val();
        self.gathered.next = 0.into();
        for i in 0..self.slot.len() {
            self.slot[i].clock.next = self.step_clock.val();
            self.slot[i].d.next = self.slot[i].q.val();
            if self.taking.val().get_bit(i) {
                self.slot[i].d.next = self.spread[i & 3].q.val();
            }
            self.word.next = self.slot[i].q.val();
            for j in 0..20 {
                self.gathered.next =
                    self.gathered.val().replace_bit(8 + 20 * i + j, self.word.val().get_bit(j));
            }
        }
        self.result.d.next = self.gathered.val() | bit_cast::<BUS, 2>(self.flags.q.val());
        self.is_new.d.next = self.steps.q.val() && self.is_full.val() && self.is_recording.q.val();
        self.beat.next = self.result.q.val();
        self.writes.next = self.is_new.q.val();
    }
}
