//! Makes changes to words on the wire itself, and leaves every other bit's data as it came.
//!
//! The line CRC, the scrambler and NRZI are all linear. So the XOR of the old words and the new,
//! with its own CRC and through its own channel code, turns the old wire into the new. No change
//! gives zeros, whatever the signal does.

use crate::line::interface::Interface;
use crate::link::crc::CrcInserter;
use crate::link::receive::Offset;
use crate::link::send::scrambler::Scrambler;
use crate::prelude::*;

#[derive(Block)]
pub(super) struct Patcher<const WIDTH: usize> {
    pub(super) clock: Signal<In, Domain>,
    /// This clock ends a sample period.
    pub(super) step: Signal<In, bool>,
    /// The XOR of the old words and the new.
    pub(super) change: Signal<In, Video>,
    /// The bit of the wire's twenty at which a sample begins.
    pub(super) offset: Signal<In, Offset>,
    /// Without it the patch falls to 0, so that a signal that is no SDI passes too.
    pub(super) locked: Signal<In, bool>,
    /// What to XOR with the wire.
    pub(super) patch: Signal<Out, Bits<WIDTH>>,

    has_ten_bits: Constant<bool>,
    sample_clock: Signal<Local, Domain>,
    locked_clock: Signal<Local, Domain>,
    changed: Reg<Video>,
    crc_c: CrcInserter,
    crc_y: CrcInserter,
    words: Signal<Local, SampleWords>,
    moved: Signal<Local, Bits<40>>,
    /// The bits that the last sample has in this sample period.
    rest: Reg<SampleWords>,
    on_wire: Reg<SampleWords>,
    scrambler: Optional<Scrambler<{ word::BITS_PER_SAMPLE }>>,
    coded: Signal<Local, SampleWords>,
}

impl<const WIDTH: usize> Patcher<WIDTH> {
    /// In sample periods, from the last clock of `change` to the first of `patch`, less one clock.
    pub(super) fn latency(line: Interface) -> usize {
        2 + usize::from(line.is_serial())
    }

    pub(super) fn new(line: Interface) -> Self {
        Self {
            has_ten_bits: Constant::new(WIDTH == word::BITS),
            scrambler: optional(line.is_serial(), Scrambler::default),
            ..Self::blank()
        }
    }
}

impl<const WIDTH: usize> Logic for Patcher<WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        self.sample_clock.next = self.clock.val();
        self.sample_clock.next.ce = self.clock.val().ce && self.step.val();
        self.locked_clock.next = self.sample_clock.val();
        self.locked_clock.next.rst = self.clock.val().rst || !self.locked.val();
        dff_setup!(self, sample_clock, changed, rest, on_wire);
        clock!(self, sample_clock, crc_c, crc_y);
        clock!(self, locked_clock, scrambler);

        self.changed.d.next = self.change.val();
        self.crc_c.from.next.timing = self.changed.q.val().timing;
        self.crc_c.from.next.word = self.changed.q.val().c;
        self.crc_y.from.next.timing = self.changed.q.val().timing;
        self.crc_y.from.next.word = self.changed.q.val().y;
        self.words.next = (bit_cast::<20, 10>(self.crc_y.to.val().word) << 10)
            | bit_cast::<20, 10>(self.crc_c.to.val().word);
        // Bit 9 of a CRC word is the inverse of bit 8, so it changes when that does.
        if self.crc_y.to.val().timing.cr0 || self.crc_y.to.val().timing.cr1 {
            self.words.next = self.words.val() ^ 0x80200;
        }

        self.moved.next = bit_cast::<40, 20>(self.words.val()) << self.offset.val();
        self.rest.d.next = self.moved.val().get_bits::<20>(20);
        self.on_wire.d.next = self.moved.val().get_bits::<20>(0) | self.rest.q.val();

        self.scrambler.words.next = self.on_wire.q.val();
        self.coded.next = self.on_wire.q.val();
        if self.scrambler.is_built.val() {
            self.coded.next = self.scrambler.line_data.val();
        }
        self.patch.next = self.coded.val().get_bits::<WIDTH>(0);
        if self.has_ten_bits.val() && self.step.val() {
            self.patch.next = (self.coded.val() >> 10).get_bits::<WIDTH>(0);
        }
    }
}
