//! What a receiver of raw data streams says of its link. Latency: one clock.

use super::Measured;
use super::flywheel::LineReport;
use super::rate_hunter::RateCode;
use super::rate_meter::Rate;
use crate::link::MOST_STREAMS;
use crate::link::ports::LinkState;
use crate::prelude::*;
use crate::raster::sample_counter::LOOKAHEAD;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Summary {
    pub(crate) status: LinkState,
    pub(crate) rate: Bits<3>,
    pub(crate) rate_known: bool,
    pub(crate) is_fractional: bool,
    pub(crate) link: Bits<3>,
    pub(crate) line_number: LineBits,
    pub(crate) line_length: Bits<15>,
    pub(crate) active_length: Bits<15>,
    pub(crate) crc_error: bool,
    pub(crate) crc_errors: Bits<MOST_STREAMS>,
    pub(crate) trs_error: bool,
}

#[derive(Block)]
pub(crate) struct LinkSummary {
    pub(crate) clock: Signal<In, Domain>,
    /// This clock ends a last turn.
    pub(crate) step: Signal<In, bool>,
    pub(crate) link: Signal<In, Measured>,
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) report: Signal<In, LineReport>,
    pub(crate) wrong_crcs: Signal<In, Bits<MOST_STREAMS>>,
    pub(crate) clock_rate: Signal<In, Rate>,
    pub(crate) summary: Signal<Out, Summary>,
    #[init(constant(LOOKAHEAD))]
    lookahead: Constant<Bits<15>>,
    active: Reg<Bits<15>>,
    blanking: Reg<Bits<15>>,
    counts: Signal<Local, bool>,
    rate: Signal<Local, RateCode>,
    result: Reg<Summary>,
}

impl Logic for LinkSummary {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, active, blanking, result);
        self.result.d.next.status = self.link.val().trouble;
        if self.link.val().locked && self.link.val().trouble != LinkState::NoSignal {
            self.result.d.next.status = LinkState::Locked;
        }
        self.result.d.next.link = bits::<3>(0)
            .replace_bit(
                0,
                self.link.val().is_level_b
                    || (self.link.val().has_cables && self.link.val().is_halved),
            )
            .replace_bit(1, self.link.val().is_dual)
            .replace_bit(2, self.link.val().has_cables);
        self.result.d.next.line_number = self.timing.val().line;

        // Only the clock tells HD from level A, and on 40 bits 6G from 12G.
        self.rate.next = self.link.val().rate;
        self.result.d.next.rate_known =
            self.link.val().locked && (self.timing.val().is_sd || self.clock_rate.val().known);
        self.result.d.next.is_fractional =
            !self.timing.val().is_sd && self.clock_rate.val().is_fractional;
        if self.link.val().is_level_b || self.link.val().has_cables {
            self.rate.next = 1.into();
        } else if self.clock_rate.val().known
            && !self.timing.val().is_sd
            && !self.link.val().is_dual
        {
            self.rate.next = bits::<2>(0).replace_bit(0, self.clock_rate.val().is_3g);
        }
        self.result.d.next.rate = bit_cast::<3, 2>(self.rate.val());
        if self.link.val().has_sub_images && !self.link.val().has_cables {
            self.result.d.next.rate = bit_cast::<3, 2>(self.rate.val()) + 3;
        }

        // A sample of SD has two words.
        self.active.d.next =
            bit_cast::<15, 13>(self.link.val().lengths.active) + self.lookahead.val();
        self.blanking.d.next =
            bit_cast::<15, 13>(self.link.val().lengths.blanking) + self.lookahead.val();
        self.result.d.next.active_length = self.active.q.val();
        self.result.d.next.line_length = self.active.q.val() + self.blanking.q.val();
        if self.timing.val().is_sd {
            self.result.d.next.active_length = self.active.q.val() << 1;
            self.result.d.next.line_length = (self.active.q.val() + self.blanking.q.val()) << 1;
        }

        self.counts.next = self.step.val() && self.report.val().is_new && self.link.val().locked;
        self.result.d.next.trs_error = self.counts.val() && !self.report.val().has_both;
        self.result.d.next.crc_error = false;
        self.result.d.next.crc_errors = 0.into();
        if self.counts.val() && !self.link.val().lacks_bits {
            self.result.d.next.crc_error = self.wrong_crcs.val().any();
            self.result.d.next.crc_errors = self.wrong_crcs.val();
        }
        self.summary.next = self.result.q.val();
    }
}
