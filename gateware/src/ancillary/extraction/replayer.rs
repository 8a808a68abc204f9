//! Lets one reader hear the audio of link B, or of sub-images 2 to 4: it stores the start of their
//! lines, and plays one after another during the active part. No latency for the first link.

use crate::parts::delay::Delay;
use crate::parts::memory::Memory;
use crate::prelude::*;

/// The words that are kept from each EAV on: enough for two samples of eight groups.
const KEPT_BITS: usize = 9;
/// The active samples before the first is played. The first link's own packets are through by then.
const WAIT: usize = 128;

#[derive(Block)]
pub(super) struct Replayer {
    /// Enabled once for each word of a stream.
    pub(super) clock: Signal<In, Domain>,
    pub(super) first: Signal<In, Video>,
    /// The words of the others, and whether the signal has each.
    pub(super) more: [Signal<In, Video>; 3],
    pub(super) present: Signal<In, Bits<3>>,
    /// Its active part begins only when all have been played.
    pub(super) to: Signal<Out, Video>,
    /// From the first word that is played to the end of the line.
    pub(super) is_played: Signal<Out, bool>,

    blank: Constant<SampleWords>,
    start: Constant<Bits<11>>,
    places: Vec<Constant<Bits<2>>>,
    written: Reg<Bits<{ KEPT_BITS + 1 }>>,
    write_clock: Signal<Local, Domain>,
    store: Vec<Memory<KEPT_BITS, { word::BITS_PER_SAMPLE }>>,
    /// The store above the word. It starts below 0, and stops at store 3.
    read: Reg<Bits<11>>,
    has_begun: Reg<bool>,
    is_over: Reg<bool>,
    late_store: Delay<Bits<2>>,
    played: Reg<SampleWords>,
    other: Signal<Local, Video>,
}

impl Replayer {
    pub(super) fn new(more: usize) -> Self {
        Self {
            blank: constant(u32::from(word::BLACK) << word::BITS | u32::from(word::NEUTRAL)),
            start: constant((4 << KEPT_BITS) - WAIT),
            places: (0..more).map(constant).collect(),
            store: several(more),
            late_store: Delay::new(2),
            ..Self::blank()
        }
    }
}

impl Logic for Replayer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, written, read, has_begun, is_over, played);
        clock!(self, clock, late_store);
        if self.first.val().timing.last_sample {
            self.written.d.next = 0.into();
        } else if !self.written.q.val().get_bit(9) {
            self.written.d.next = self.written.q.val() + 1;
        }
        self.write_clock.next = self.clock.val();
        self.write_clock.next.ce = self.clock.val().ce && !self.written.q.val().get_bit(9);

        self.has_begun.d.next = self.has_begun.q.val() || self.read.q.val().all();
        self.is_over.d.next = self.has_begun.q.val() && self.read.q.val().get_bits::<2>(9).all();
        if !self.first.val().timing.active || !self.present.val().any() {
            self.read.d.next = self.start.val();
            self.has_begun.d.next = false;
            self.is_over.d.next = false;
        } else if !self.is_over.q.val() {
            self.read.d.next = self.read.q.val() + 1;
        }
        self.late_store.early.next = self.read.q.val().get_bits::<2>(9);

        self.played.d.next = self.blank.val();
        self.other.next = self.first.val();
        for i in 0..self.store.len() {
            self.other.next = self.more[i].val();
            self.store[i].write_clock.next = self.write_clock.val();
            self.store[i].write_address.next = self.written.q.val().get_bits::<KEPT_BITS>(0);
            self.store[i].d.next = (bit_cast::<20, 10>(self.other.val().y) << 10)
                | bit_cast::<20, 10>(self.other.val().c);
            if self.first.val().timing.active || !self.present.val().get_bit(i) {
                self.store[i].d.next = self.blank.val();
            }
            self.store[i].read_clock.next = self.clock.val();
            self.store[i].read_address.next = self.read.q.val().get_bits::<KEPT_BITS>(0);
            self.store[i].holds.next = false;
            if self.late_store.late.val() == self.places[i].val() {
                self.played.d.next = self.store[i].q.val();
            }
        }

        self.is_played.next = self.has_begun.q.val();
        self.to.next = self.first.val();
        self.to.next.y = self.played.q.val().get_bits::<10>(10);
        if self.first.val().timing.active && self.present.val().any() {
            self.to.next.c = self.played.q.val().get_bits::<10>(0);
            self.to.next.timing.active = self.is_over.q.val();
        }
    }
}
