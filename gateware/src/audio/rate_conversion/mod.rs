//! The core `audio-src`: an asynchronous sample rate converter for 16 channels.

mod convolver;
mod history;
mod pacer;
mod tracker;
mod weights;

use convolver::Convolver;
use history::History;
pub(crate) use pacer::Pacer;
use sdi_spec::resampling::INSTANT_BITS;
use tracker::Tracker;
use weights::Weights;

use super::Unpacker;
use super::port::AudioPort;
use super::status::StatusSource;
use crate::prelude::*;

/// Counts round the 128 audio frames of the source that are kept.
type SourceCount = Bits<7>;
/// A time, in those frames.
type Instant = Bits<{ 7 + INSTANT_BITS }>;

/// An audio frame to work out, and the pair of taps that the work has reached.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Job {
    valid: bool,
    instant: Instant,
    is_half_band: bool,
    is_muted: bool,
    /// The whole sample periods between the instant and each of the two taps. It counts down.
    distance: Bits<6>,
}

#[derive(Block, Default)]
pub(crate) struct RateConverter {
    clock: Signal<In, Domain>,
    /// The frequency of clk: 0 148.5 MHz, 1 148.5/1.001, 2 74.25, 3 74.25/1.001.
    clock_rate: Signal<In, Bits<2>>,
    /// The clock of the other source ports: 2 MHz or more, or clk itself. It must run while rst is
    /// high, or soon after.
    source_clk: Signal<In, bool>,
    /// The audio to convert. Each audio frame has the channels from 0 up to its last.
    source: Signal<In, AudioPort>,
    /// The audio at 48 kHz, with 16 channels in each audio frame.
    audio: Signal<Out, AudioPort>,
    /// This audio frame is silent: there is no source, its rate is not supported, or it has only
    /// just begun.
    audio_muted: Signal<Out, bool>,
    /// The instant of this audio frame, in audio frames of the source since reset and modulo 128,
    /// with 21 bits below the point.
    audio_instant: Signal<Out, Instant>,
    /// The measurement of the source's rate has settled, and the rate is supported.
    locked: Signal<Out, bool>,
    /// The source's rate over 48 kHz, with 28 bits below the point, while locked.
    rate_ratio: Signal<Out, Bits<30>>,
    /// The source is steady, at a rate that is outside 24 to 54 kHz and 90 to 102 kHz.
    rate_unsupported: Signal<Out, bool>,

    history: History,
    pacer: Pacer,
    tracker: Tracker,
    weights: Weights,
    convolver: Convolver,
    status: StatusSource,
    unpacker: Unpacker,
}

impl Logic for RateConverter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, history, pacer, tracker, weights, convolver, status, unpacker);
        self.history.source_clk.next = self.source_clk.val();
        self.history.source.next = self.source.val();
        self.pacer.clock_rate.next = bit_cast::<3, 2>(self.clock_rate.val());
        self.tracker.steps.next = self.pacer.steps.val();
        self.tracker.ticks.next = self.pacer.ticks.val();
        self.tracker.count.next = self.history.count.val();
        self.tracker.is_changed.next = self.history.is_changed.val();
        self.locked.next = self.tracker.locked.val();
        self.rate_ratio.next = self.tracker.rate_ratio.val();
        self.rate_unsupported.next = self.tracker.is_unsupported.val();
        self.weights.order.next = self.tracker.order.val();
        self.convolver.beat.next = self.weights.beat.val();
        self.convolver.job.next = self.weights.job.val();
        self.convolver.earlier_weight.next = self.weights.earlier.val();
        self.convolver.later_weight.next = self.weights.later.val();
        self.convolver.last_channel.next = self.history.last_channel.val();
        self.history.address.next = self.convolver.address.val();
        self.convolver.stored.next = self.history.stored.val();
        self.audio_muted.next = self.convolver.finished.val().is_muted;
        self.audio_instant.next = self.convolver.finished.val().instant;

        self.unpacker.valid.next = self.convolver.valid.val();
        self.unpacker.channel.next = self.convolver.channel.val();
        self.unpacker.subframe.next = self.convolver.subframe.val() | self.status.marks.val();
        self.audio.next = self.unpacker.audio.val();
        self.status.kilohertz.next = 0.into();
        self.status.step.next = self.audio.val().last;
    }
}
