//! Receives one of the two or four cables of 2160p, and delays it so that all are in step (SMPTE
//! ST 425-5).
//!
//! Each cable marks the place of its EAV in a ring. All are read from their marks at one instant,
//! about 62 clocks after the first cable's EAV. So any cable may be 60 clocks from the first either
//! way, which is 404 ns.

use super::descrambler::Descrambler;
use super::framer::Framer;
use crate::link::trs_finder::TrsFinder;
use crate::parts::memory::Memory;
use crate::prelude::*;

const RING_BITS: usize = 7;
pub(super) type RingPlace = Bits<RING_BITS>;
/// The first cable's age at that instant, and the most that any may have.
pub(super) const USUAL_AGE: usize = 61;
const OLDEST: usize = 124;

#[derive(Block)]
pub(super) struct CableAligner {
    pub(super) clock: Signal<In, Domain>,
    pub(super) line_data: Signal<In, SampleWords>,
    /// The place in the ring that is being written.
    pub(super) written: Signal<In, RingPlace>,
    /// The instant at which all cables are read from their marks.
    pub(super) aligns: Signal<In, bool>,
    /// Clocks since its EAV.
    pub(super) age: Signal<Out, RingPlace>,
    /// The words after EAV come three clocks after `aligns`.
    pub(super) words: Signal<Out, SampleWords>,
    /// It has had no EAV near the first cable's for four lines.
    pub(super) is_missing: Signal<Out, bool>,

    oldest: Constant<RingPlace>,
    descrambler: Descrambler<{ word::BITS_PER_SAMPLE }>,
    framer: Framer,
    trs_finder: TrsFinder,
    ring: Memory<RING_BITS, { word::BITS_PER_SAMPLE }>,
    mark: Reg<RingPlace>,
    since_eav: Reg<RingPlace>,
    is_near: Reg<bool>,
    read: Reg<RingPlace>,
    /// A bar that fills from bit 0.
    misses: Reg<Bits<4>>,
}

impl CableAligner {
    pub(super) fn new(has_level_b: bool) -> Self {
        Self {
            oldest: constant(OLDEST),
            trs_finder: TrsFinder::new(false, has_level_b),
            misses: Reg::new(Bits::mask()),
            ..Self::blank()
        }
    }
}

impl Logic for CableAligner {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, mark, since_eav, is_near, read, misses);
        clock!(self, clock, descrambler, framer, trs_finder);
        self.descrambler.line_data.next = self.line_data.val();
        self.framer.is_sd.next = false;
        self.framer.data.next = self.descrambler.data.val();
        self.trs_finder.is_sd.next = false;
        self.trs_finder.words.next = self.framer.words.val();

        if self.trs_finder.trs.val().valid && self.trs_finder.trs.val().h {
            self.mark.d.next = self.written.val();
            self.since_eav.d.next = 0.into();
            self.is_near.d.next = true;
        } else if self.is_near.q.val() {
            self.since_eav.d.next = self.since_eav.q.val() + 1;
            self.is_near.d.next = self.since_eav.q.val() != self.oldest.val();
        }
        self.age.next = self.since_eav.q.val();
        self.read.d.next = self.read.q.val() + 1;
        if self.aligns.val() && self.is_near.q.val() {
            self.read.d.next = self.mark.q.val();
            self.misses.d.next = 0.into();
        } else if self.aligns.val() {
            self.misses.d.next = (self.misses.q.val() << 1) | 1;
        }
        self.is_missing.next = self.misses.q.val().get_bit(3);

        self.ring.write_clock.next = self.clock.val();
        self.ring.write_address.next = self.written.val();
        self.ring.d.next = self.framer.words.val();
        self.ring.read_clock.next = self.clock.val();
        self.ring.read_address.next = self.read.q.val();
        self.ring.holds.next = false;
        self.words.next = self.ring.q.val();
    }
}
