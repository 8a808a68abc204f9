//! The core `frame-sync`: a signal on its own clock goes out on the house clock, in step with a
//! reference.

mod input;
mod line_queue;

use input::{InputPort, SyncInput, Wanted};
use line_queue::LineQueue;

use super::{Transmitter, UpperBits};
use crate::ancillary::extras::Extras;
use crate::ancillary::ports::{EdhPort, PacketPort, PayloadPort, TimecodePort};
use crate::audio::port::AudioPort;
use crate::inline::synchronizer::aligner::BeatAligner;
use crate::inline::synchronizer::cues::Cues;
use crate::inline::synchronizer::director::Director;
use crate::inline::synchronizer::outlet::Outlet;
use crate::inline::synchronizer::ramp::Ramp;
use crate::inline::synchronizer::splicer::Splicer;
use crate::inline::synchronizer::stepper::{Stepper, Tempo};
use crate::inline::synchronizer::store::{AxiAnswers, AxiRequests, FrameStore};
use crate::inline::synchronizer::{Awaited, Pairs, buffer_bytes};
use crate::line::interface::Interface;
use crate::link::StreamData;
use crate::mapping::ports::UnsupportedPort;
use crate::parts::delay::Delay;
use crate::parts::error_count::ErrorCount;
use crate::prelude::*;
use crate::raster::ports::{GenlockPort, GenlockStatus};

/// `BUS` is the width of the memory's data, and `LANES` its bytes.
#[derive(Block)]
pub(crate) struct FrameSync<const BUS: usize, const LANES: usize> {
    clock: Signal<In, Domain>,
    /// The code of the format to send and to accept. It is sampled at the start of a frame.
    format: Signal<In, FormatCode>,
    /// The link to send and to accept: 0 single, 1 level B, 2 dual link, 3 two signals in level B,
    /// 4 quad link, 5 dual-link 3G.
    link: Signal<In, Bits<3>>,
    /// 0 4:2:2, 1 4:4:4, 2 R'G'B'; 4 more with alpha, 8 with data, and 16 at 12 bits.
    sampling: Signal<In, Bits<5>>,
    /// Send 6G and 12G without sync bits, as early equipment does.
    no_sync_bits: Signal<In, bool>,
    genlock: Signal<In, GenlockPort>,
    /// Take no new frame, as if the input were lost.
    freeze: Signal<In, bool>,
    /// While there is no new frame, send black and not the last picture.
    black_on_loss: Signal<In, bool>,
    /// The address of the buffers, in pages of 4096 bytes. Set it before the resets end.
    memory_page: Signal<In, Bits<20>>,
    /// Sets the counts to 0.
    clear_counts: Signal<In, bool>,
    /// Send the other input, from a switching line on.
    select_other: Signal<In, bool>,

    /// The recovered clock of the input, to which the other rx ports belong.
    rx_clk: Signal<In, bool>,
    rx: Signal<In, InputPort>,
    /// The recovered clock of the second input, to which the ports named other belong.
    other_clk: Signal<In, bool>,
    other: Signal<In, InputPort>,

    /// The clock of the memory, to which the other m_axi ports belong.
    m_axi_aclk: Signal<In, bool>,
    m_axi: Signal<In, AxiAnswers>,
    /// As in AXI4.
    m_axi_rdata: Signal<In, Bits<BUS>>,
    m_axi_out: Signal<Out, AxiRequests>,
    /// As in AXI4.
    m_axi_wdata: Signal<Out, Bits<BUS>>,
    /// Always all ones.
    m_axi_wstrb: Signal<Out, Bits<LANES>>,

    /// The wire to the transceiver, with bit 0 first, as tx has it.
    tx_line_data: Signal<Out, SampleWords>,
    /// The bits of 6G and 12G above those.
    tx_upper: Signal<Out, UpperWords>,
    /// The second cable of two or four.
    tx_line_data_b: Signal<Out, SampleWords>,
    /// The third cable of a quad link.
    tx_line_data_c: Signal<Out, SampleWords>,
    /// The fourth cable of a quad link.
    tx_line_data_d: Signal<Out, SampleWords>,
    /// High on the last clock of each sample period, as in tx.
    sample_ce: Signal<Out, bool>,
    /// High for the clock on which tx_line_data begins line 1's EAV.
    frame_start: Signal<Out, bool>,
    /// The code of the format in force.
    current_format: Signal<Out, FormatCode>,
    /// The link in force.
    current_link: Signal<Out, Bits<3>>,
    /// The sampling in force.
    current_sampling: Signal<Out, Bits<5>>,
    genlock_status: Signal<Out, GenlockStatus>,
    unsupported: Signal<Out, UnsupportedPort>,
    /// The input has lock, in the output's format, link and sampling.
    locked: Signal<Out, bool>,
    /// The input is locked, but in another format, link or sampling than the output's.
    wrong_format: Signal<Out, bool>,
    /// The output is the input's signal. If not, it is black with no audio.
    showing: Signal<Out, bool>,
    /// The input is lost, so the last frame is repeated, with silence.
    frozen: Signal<Out, bool>,
    /// High for one clock when the memory was too late, or the raster has jumped. The rest of that
    /// frame is black.
    frame_cut: Signal<Out, bool>,
    /// High for one clock as a frame begins that follows a dropped one.
    frame_dropped: Signal<Out, bool>,
    /// High for one clock as a frame begins that is repeated to keep pace.
    frame_repeated: Signal<Out, bool>,
    /// The frames that were dropped. It stops at 65535.
    drop_count: Signal<Out, Bits<16>>,
    /// The number of frames that were repeated to keep pace. The count stops at 65535.
    repeat_count: Signal<Out, Bits<16>>,
    /// The first input is in step with the output: it is early, by no more than the core can hold.
    rx_in_step: Signal<Out, bool>,
    /// The second input is in step with the output.
    other_in_step: Signal<Out, bool>,
    /// The other input is the one that is sent.
    other_selected: Signal<Out, bool>,

    no_bits: Constant<UpperBits>,
    no_payload: Constant<PayloadPort>,
    no_edh: Constant<EdhPort>,
    no_audio: Constant<AudioPort>,
    no_packet: Constant<PacketPort>,
    no_timecode: Constant<TimecodePort>,
    tempo: Signal<Local, Tempo>,
    stepper: Stepper,
    step: Signal<Local, bool>,
    step_clock: Signal<Local, Domain>,
    turn_clock: Signal<Local, Domain>,
    count_clock: Signal<Local, Domain>,
    ramp_clock: Signal<Local, Domain>,
    wanted: Reg<Wanted>,
    is_new_format: Reg<bool>,
    is_upset: Reg<bool>,
    source: Optional<SyncInput<BUS>>,
    store: Optional<FrameStore<BUS>>,
    line_queues: Vec<LineQueue<BUS>>,
    cues: Cues,
    pairs: Signal<Local, Pairs>,
    awaited: Signal<Local, Awaited>,
    director: Optional<Director>,
    aligner: Vec<BeatAligner<BUS>>,
    state: Signal<Local, input::InputState>,
    will_take_other: Reg<bool>,
    takes_other: Reg<bool>,
    will_switch: Reg<bool>,
    chosen: Reg<StreamData>,
    idles: Signal<Local, bool>,
    is_idle: Reg<bool>,
    ramp: Ramp,
    splicer: Splicer,
    has_arrived: Delay<bool>,
    shows: Signal<Local, bool>,
    is_black: Reg<bool>,
    outlet: Outlet,
    transmitter: Transmitter,
    flags: Reg<Flags>,
    drops: ErrorCount,
    repeats: ErrorCount,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Flags {
    locked: bool,
    wrong_format: bool,
    showing: bool,
    frozen: bool,
    cut: bool,
    dropped: bool,
    repeated: bool,
}

impl<const BUS: usize, const LANES: usize> FrameSync<BUS, LANES> {
    /// Without memory it is a line synchronizer of two inputs.
    pub(crate) fn new(formats: &[Format], has_memory: bool) -> Self {
        let extras = Extras { genlock: true, ..Extras::default() };
        let line_queues = if has_memory { 0 } else { 2 };
        Self {
            source: optional(has_memory, || SyncInput::new(formats)),
            store: optional(has_memory, || FrameStore::new(buffer_bytes(formats))),
            line_queues: (0..line_queues).map(|_| LineQueue::new(formats)).collect(),
            cues: Cues::new(formats),
            director: optional(has_memory, Director::default),
            aligner: several(line_queues.max(1)),
            is_idle: Reg::new(true),
            splicer: Splicer::new(formats),
            has_arrived: Delay::new(Splicer::LATENCY),
            transmitter: Transmitter::with_extras(formats, Interface::Transceiver, extras),
            ..Self::blank()
        }
    }
}

impl<const BUS: usize, const LANES: usize> Logic for FrameSync<BUS, LANES> {
    #[hdl_gen]
    fn update(&mut self) {
        // The transmitter sets the pace.
        self.tempo.next.soon = self.transmitter.tap_pace.val().soon;
        self.tempo.next.is_paired = self.transmitter.tap.val().mode.is_paired;
        self.tempo.next.holds = self.transmitter.tap.val().holds;
        clock!(self, clock, stepper);
        self.stepper.tempo.next = self.tempo.val();
        self.step.next = self.stepper.step.val();
        self.step_clock.next = self.clock.val();
        self.step_clock.next.ce = self.step.val();
        self.turn_clock.next = self.clock.val();
        self.turn_clock.next.ce = self.clock.val().ce && self.transmitter.tap_pace.val().now;
        self.count_clock.next = self.step_clock.val();
        self.count_clock.next.rst = self.store.count_clock.val().rst;
        self.ramp_clock.next = self.step_clock.val();
        self.ramp_clock.next.rst = self.clock.val().rst || self.is_idle.q.val();
        dff_setup!(self, clock, wanted, is_new_format, is_upset, flags);
        dff_setup!(
            self,
            step_clock,
            will_take_other,
            takes_other,
            will_switch,
            chosen,
            is_idle,
            is_black
        );
        clock!(self, clock, source, store, splicer, transmitter, drops, repeats);
        clock!(self, step_clock, cues, director, has_arrived);
        clock!(self, ramp_clock, ramp);
        clock!(self, turn_clock, outlet);

        self.wanted.d.next.format = self.transmitter.current_format.val();
        self.wanted.d.next.mode = self.transmitter.tap.val().mode;
        self.wanted.d.next.is_sd = self.transmitter.tap.val().is_sd;
        self.wanted.d.next.is_frozen = self.freeze.val();
        self.is_new_format.d.next = self.wanted.q.val().format
            != self.transmitter.current_format.val()
            || self.wanted.q.val().mode.link != self.transmitter.tap.val().mode.link
            || self.wanted.q.val().mode.has_cables != self.transmitter.tap.val().mode.has_cables
            || self.wanted.q.val().mode.sampling != self.transmitter.tap.val().mode.sampling
            || (self.is_new_format.q.val() && !self.step.val());
        self.is_upset.d.next =
            self.is_new_format.q.val() || self.transmitter.genlock_status.val().jumped;
        self.cues.timing.next = self.transmitter.tap.val();

        // Frames wait in the user's memory.
        self.source.clk.next = self.rx_clk.val();
        self.source.port.next = self.rx.val();
        self.source.wanted.next = self.wanted.q.val();
        self.source.has_room.next = self.store.has_room.val();
        self.state.next = self.source.state.val();
        self.store.input_clock.next = self.source.own_clock.val();
        self.store.writes.next = self.source.writes.val();
        self.store.from.next = self.source.beat.val();
        self.store.memory_clk.next = self.m_axi_aclk.val();
        self.store.answers.next = self.m_axi.val();
        self.store.rdata.next = self.m_axi_rdata.val();
        self.m_axi_out.next = self.store.requests.val();
        self.m_axi_wdata.next = self.store.wdata.val();
        self.m_axi_wstrb.next = !bits::<LANES>(0);
        self.store.first_page.next = self.memory_page.val();
        self.store.order.next = self.director.order.val();
        self.store.reads.next = self.aligner[0].reads.val();
        self.director.count_clock.next = self.count_clock.val();
        self.director.cue.next = self.cues.cue.val();
        self.director.gain_step.next = self.cues.gain_step.val();
        self.director.written.next = self.store.written.val();
        self.director.follows.next = self.store.follows.val();
        self.director.has_input.next = self.state.val().fits && !self.wanted.q.val().is_frozen;
        self.director.is_new_format.next = self.is_new_format.q.val();
        self.pairs.next.are_two = self.wanted.q.val().mode.is_paired;
        self.pairs.next.are_four = self.wanted.q.val().mode.has_sub_images;
        self.awaited.next = self.director.awaited.val();
        self.awaited.next.valid =
            self.director.awaited.val().valid || !self.director.is_built.val();
        for i in 0..self.aligner.len() {
            self.aligner[i].clock.next = self.clock.val();
            self.aligner[i].has_beat.next = self.store.has_beat.val();
            self.aligner[i].beat.next = self.store.to.val();
            self.aligner[i].tempo.next = self.tempo.val();
            self.aligner[i].pairs.next = self.pairs.val();
            self.aligner[i].awaited.next = self.awaited.val();
            self.aligner[i].ends_frame.next = self.cues.cue.val().ends_frame;
            self.aligner[i].is_upset.next = self.is_upset.q.val();
        }
        self.chosen.d.next = self.aligner[0].data.val();
        self.idles.next = !self.aligner[0].in_step.val() || !self.director.is_due.val();

        // Or lines of two inputs wait in block RAM.
        self.rx_in_step.next = self.aligner[0].is_steady.val();
        self.other_in_step.next = false;
        for i in 0..self.line_queues.len() {
            self.line_queues[i].clock.next = self.clock.val();
            self.line_queues[i].clk.next = self.rx_clk.val();
            self.line_queues[i].port.next = self.rx.val();
            self.line_queues[i].wanted.next = self.wanted.q.val();
            self.line_queues[i].reads.next = self.aligner[i].reads.val();
            self.aligner[i].has_beat.next = self.line_queues[i].has_beat.val();
            self.aligner[i].beat.next = self.line_queues[i].beat.val();
        }
        for i in 1..self.line_queues.len() {
            self.line_queues[i].clk.next = self.other_clk.val();
            self.line_queues[i].port.next = self.other.val();
            self.other_in_step.next = self.aligner[i].is_steady.val();
            self.state.next = self.line_queues[0].state.val();
            self.idles.next = !self.rx_in_step.val();
            if self.takes_other.q.val() {
                self.state.next = self.line_queues[i].state.val();
                self.chosen.d.next = self.aligner[i].data.val();
                self.idles.next = !self.other_in_step.val();
            }
        }
        // Words of no frame must not begin a packet.
        self.is_idle.d.next = self.idles.val();
        if self.idles.val() {
            self.chosen.d.next = 0.into();
        }
        self.will_switch.d.next =
            self.cues.cue.val().decides && self.select_other.val() != self.takes_other.q.val();
        if self.cues.cue.val().decides {
            self.will_take_other.d.next = self.select_other.val();
        }
        if self.cues.cue.val().switches {
            self.takes_other.d.next = self.will_take_other.q.val();
        }
        self.other_selected.next = self.takes_other.q.val();

        self.ramp.cue.next = self.cues.cue.val();
        self.ramp.step.next = self.cues.gain_step.val();
        self.ramp.splices.next = self.director.splices.val() || self.will_switch.q.val();
        self.ramp.is_muted.next = self.director.showing.val().is_muted;
        self.splicer.tempo.next = self.tempo.val();
        self.splicer.is_sd.next = self.wanted.q.val().is_sd;
        self.splicer.is_idle.next = self.is_idle.q.val();
        self.splicer.showing.next = self.director.showing.val();
        self.splicer.gain.next = self.ramp.gain.val();
        self.splicer.from.next = self.chosen.q.val();
        self.has_arrived.early.next = !self.is_idle.q.val();
        if self.transmitter.tap.val().frame_start {
            self.is_black.d.next = self.black_on_loss.val() && self.director.showing.val().is_muted;
        }
        self.outlet.timing.next = self.transmitter.tap.val();
        self.outlet.from.next = self.splicer.to.val();
        self.shows.next = self.has_arrived.late.val() && !self.is_idle.q.val();
        self.outlet.shows.next = self.shows.val();
        self.outlet.is_black.next = self.is_black.q.val();

        self.transmitter.carried.next = self.outlet.carried.val();
        self.transmitter.payload.next = self.no_payload.val();
        self.transmitter.payload.next.off = self.flags.q.val().showing;
        self.transmitter.format.next = self.format.val();
        self.transmitter.link.next = self.link.val().get_bits::<2>(0);
        self.transmitter.upper_in.next = self.no_bits.val();
        self.transmitter.upper_in.next.link = self.link.val().get_bit(2);
        self.transmitter.sampling.next = self.sampling.val();
        self.transmitter.no_sync_bits.next = self.no_sync_bits.val();
        self.transmitter.genlock.next = self.genlock.val();
        self.transmitter.edh.next = self.no_edh.val();
        self.transmitter.audio_clk.next = false;
        self.transmitter.audio_channels.next = 0.into();
        self.transmitter.audio.next = self.no_audio.val();
        self.transmitter.ancillary.next = self.no_packet.val();
        self.transmitter.timecode.next = self.no_timecode.val();
        self.tx_line_data.next = self.transmitter.line_data.val();
        self.tx_upper.next = self.transmitter.upper_out.val().line_data;
        self.tx_line_data_b.next = self.transmitter.line_data_b.val();
        self.tx_line_data_c.next = self.transmitter.line_data_c.val();
        self.tx_line_data_d.next = self.transmitter.line_data_d.val();
        self.sample_ce.next = self.transmitter.sample_ce.val();
        self.frame_start.next = self.transmitter.frame_start.val();
        self.current_format.next = self.transmitter.current_format.val();
        self.current_link.next = bit_cast::<3, 2>(self.transmitter.current_link.val())
            .replace_bit(2, self.transmitter.upper_out.val().current_link);
        self.current_sampling.next = self.transmitter.current_sampling.val();
        self.genlock_status.next = self.transmitter.genlock_status.val();
        self.unsupported.next = self.transmitter.unsupported.val();

        self.flags.d.next.locked = self.state.val().fits;
        self.flags.d.next.wrong_format = self.state.val().locked && !self.state.val().fits;
        self.flags.d.next.showing = self.shows.val();
        self.flags.d.next.frozen = self.shows.val() && self.director.showing.val().is_muted;
        self.flags.d.next.cut =
            self.flags.q.val().showing && !self.shows.val() && self.director.is_due.val();
        self.flags.d.next.dropped = self.director.has_dropped.val() && self.step.val();
        self.flags.d.next.repeated = self.director.has_repeated.val() && self.step.val();
        self.locked.next = self.flags.q.val().locked;
        self.wrong_format.next = self.flags.q.val().wrong_format;
        self.showing.next = self.flags.q.val().showing;
        self.frozen.next = self.flags.q.val().frozen;
        self.frame_cut.next = self.flags.q.val().cut;
        self.frame_dropped.next = self.flags.q.val().dropped;
        self.frame_repeated.next = self.flags.q.val().repeated;
        self.drops.error.next = self.frame_dropped.val();
        self.drops.clear.next = self.clear_counts.val();
        self.drop_count.next = self.drops.count.val();
        self.repeats.error.next = self.frame_repeated.val();
        self.repeats.clear.next = self.clear_counts.val();
        self.repeat_count.next = self.repeats.count.val();
    }
}
