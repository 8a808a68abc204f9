//! From the bits of a cable to a core's `line_data`. It sets the pace of all the blocks before it.
//! Latency: one clock.

pub(crate) mod gearbox;
pub(crate) mod reclocker;
pub(crate) mod repeater;
pub(crate) mod serializer;

use repeater::Repeater;
use serializer::Serializer;

use super::interface::Interface;
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct LineOutput<const WIDTH: usize> {
    pub(crate) clock: Signal<In, Domain>,
    /// These two are read when `pace.now` is high.
    pub(crate) coded: Signal<In, SampleWords>,
    pub(crate) is_sd: Signal<In, bool>,
    pub(crate) pace: Signal<Out, Pace>,
    pub(crate) line_data: Signal<Out, Bits<WIDTH>>,
    unrepeated: Reg<SampleWords>,
    repeater: Optional<Repeater>,
    serializer: Optional<Serializer<WIDTH>>,
}

impl<const WIDTH: usize> LineOutput<WIDTH> {
    pub(crate) fn new(interface: Interface, has_sd: bool) -> Self {
        assert_eq!(WIDTH, interface.bits(), "the width of line_data for {interface:?}");
        Self {
            repeater: optional(interface == Interface::Transceiver && has_sd, Repeater::default),
            serializer: optional(WIDTH < word::BITS_PER_SAMPLE, Serializer::default),
            ..Self::blank()
        }
    }
}

impl<const WIDTH: usize> Logic for LineOutput<WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, unrepeated, repeater, serializer);
        self.unrepeated.d.next = self.coded.val();
        self.repeater.coded.next = self.coded.val();
        self.repeater.repeats.next = self.is_sd.val();
        self.serializer.line_data.next = self.coded.val();
        if self.repeater.is_built.val() {
            self.pace.next = self.repeater.pace.val();
            self.line_data.next = self.repeater.line_data.val().get_bits::<WIDTH>(0);
        } else if self.serializer.is_built.val() {
            self.pace.next.now = self.serializer.line_ce.val();
            self.pace.next.soon = !self.serializer.line_ce.val();
            self.line_data.next = self.serializer.serial_data.val();
        } else {
            self.pace.next.now = true;
            self.pace.next.soon = true;
            self.line_data.next = self.unrepeated.q.val().get_bits::<WIDTH>(0);
        }
    }
}
