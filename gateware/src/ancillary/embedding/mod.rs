//! Puts audio, timecode and the user's packets into the ancillary spaces.
//!
//! The packets of a line are made during the active part of the line before, and wait in memory.
//! So all that the line itself asks is to play them back.

mod admission;
mod audio_agenda;
mod audio_packets;
mod audio_program;
pub(crate) mod audio_queue;
mod cadence;
pub(crate) mod framer;
mod own_packets;
mod pace_follower;
mod packet_input;
mod packet_lane;
mod planner;
mod sharing;
mod spool;
mod timecode;
mod turns;

pub(crate) use admission::PACKETS;
use admission::UserPackets;
use own_packets::OwnPackets;
pub(crate) use packet_lane::WORDS;
use planner::Planner;
pub(crate) use sharing::pairs_with_audio;
use spool::Turn;
use turns::Turns;

use super::extras::Extras;
use super::ports::{PacketPort, TimecodePort};
use crate::audio::port::AudioPort;
use crate::prelude::*;
use crate::raster::timing::Coming;

/// A transmitter's inputs for all this.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Offered {
    pub(crate) audio_clk: bool,
    pub(crate) audio_rst: bool,
    pub(crate) audio_channels: Bits<6>,
    pub(crate) audio: AudioPort,
    pub(crate) is_upper_channel: bool,
    pub(crate) ancillary: PacketPort,
    pub(crate) timecode: TimecodePort,
}

/// Its outputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Answers {
    pub(crate) audio_ready: bool,
    pub(crate) audio_overflow: bool,
    pub(crate) audio_underflow: bool,
    pub(crate) audio_asynchronous: bool,
    pub(crate) ancillary_ready: bool,
    pub(crate) ancillary_refused: bool,
    pub(crate) timecode_now: Bits<32>,
}

/// Something for each of the two data streams, or for each word of a sample.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Overlays {
    pub(crate) c: Overlay,
    pub(crate) y: Overlay,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct BothTurns {
    pub(crate) c: Turn,
    pub(crate) y: Turn,
}

/// The words that a line has of the core's own packets.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct OwnWords {
    pub(crate) c: Bits<9>,
    pub(crate) y: Bits<9>,
    pub(crate) vertical_y: Bits<9>,
}

#[derive(Block)]
pub(crate) struct Embedder {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) offered: Signal<In, Offered>,
    pub(crate) answers: Signal<Out, Answers>,
    /// The raster where it is made.
    pub(crate) raster: Signal<In, Timing>,
    pub(crate) coming: Signal<In, Coming>,
    /// Line 1 is being made, so its format must not change any more.
    pub(crate) keeps_format: Signal<Out, bool>,
    /// The raster where the words are put in, its pace, and the payload ID there.
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) pace: Signal<In, Pace>,
    pub(crate) identifier: Signal<In, Overlays>,
    pub(crate) packets: Signal<Out, Overlays>,
    /// The packets of sub-images 2 to 4.
    pub(crate) more_packets: [Signal<Out, Overlays>; 3],
    no_answers: Constant<Answers>,
    no_words: Constant<OwnWords>,
    nothing: Constant<Overlays>,
    planner: Planner,
    own: Optional<OwnPackets>,
    own_is_done: Signal<Local, bool>,
    own_words: Signal<Local, OwnWords>,
    from_own: Signal<Local, Overlays>,
    answer: Signal<Local, Answers>,
    left: Signal<Local, BothTurns>,
    user: Optional<UserPackets>,
    from_user: Signal<Local, Overlays>,
    packet_port: Signal<Local, PacketPort>,
    is_ready: Signal<Local, bool>,
    refuses: Signal<Local, bool>,
    turns: Turns,
}

impl Embedder {
    pub(crate) fn new(formats: &[Format], extras: Extras) -> Self {
        Self {
            planner: Planner::new(&transports(formats)),
            own: optional(extras.audio || extras.timecode, || OwnPackets::new(formats, extras)),
            user: optional(extras.ancillary, UserPackets::default),
            ..Self::blank()
        }
    }
}

impl Logic for Embedder {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, planner, turns);
        self.planner.timing.next = self.raster.val();
        self.planner.coming.next = self.coming.val();
        self.keeps_format.next = self.planner.keeps_format.val();
        self.turns.timing.next = self.timing.val();
        self.turns.pace.next = self.pace.val();
        self.turns.is_odd.next = self.planner.plan.val().is_odd;
        self.turns.identifier.next = self.identifier.val();

        self.answer.next = self.no_answers.val();
        self.own_is_done.next = self.planner.plan.val().starts;
        self.own_words.next = self.no_words.val();
        self.from_own.next = self.nothing.val();
        if self.own.is_built.val() {
            self.own.clock.next = self.clock.val();
            self.own.offered.next = self.offered.val();
            self.own.plan.next = self.planner.plan.val();
            self.own.turns.next = self.turns.turns.val();
            self.answer.next = self.own.answers.val();
            self.own_is_done.next = self.own.is_done.val();
            self.own_words.next = self.own.lengths.val();
            self.from_own.next = self.own.words.val();
        }

        self.left.next = self.turns.turns.val();
        self.left.next.c.is_taken =
            self.turns.turns.val().c.is_taken || self.from_own.val().c.valid;
        self.left.next.y.is_taken =
            self.turns.turns.val().y.is_taken || self.from_own.val().y.valid;
        self.packet_port.next = self.offered.val().ancillary;
        self.from_user.next = self.nothing.val();
        self.is_ready.next = false;
        self.refuses.next = false;
        if self.user.is_built.val() {
            self.user.clock.next = self.clock.val();
            self.user.packet.next = self.packet_port.val();
            self.user.plan.next = self.planner.plan.val();
            self.user.opens.next = self.own_is_done.val();
            self.user.own_words.next = self.own_words.val();
            self.user.turns.next = self.left.val();
            self.from_user.next = self.user.words.val();
            self.is_ready.next = self.user.ready.val();
            self.refuses.next = self.user.refuses.val();
        }
        self.answers.next = self.answer.val();
        self.answers.next.ancillary_ready = self.is_ready.val();
        self.answers.next.ancillary_refused = self.refuses.val();

        self.turns.words.next = self.from_user.val();
        if self.from_own.val().c.valid {
            self.turns.words.next.c = self.from_own.val().c;
        }
        if self.from_own.val().y.valid {
            self.turns.words.next.y = self.from_own.val().y;
        }
        self.turns.words_b.next = self.own.more_words[0].val();
        self.packets.next = self.turns.packets.val();
        for i in 0..3 {
            self.more_packets[i].next = self.own.more_words[i].val();
        }
    }
}
