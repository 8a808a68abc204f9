//! Carries every ancillary packet from a receiver to a transmitter on another of level A, level B
//! and dual link (BT.1120 section 4.5; SMPTE ST 372 and ST 299-2).
//!
//! A sorter for each data stream gives each packet its line, and puts it into a lane. A player
//! takes the lanes one after another in each ancillary space. A *side* is link A or link B, of
//! whichever end has two links. A *slot* is the low bits of a count of the output's lines.

mod audio_lane;
mod input_lines;
mod lane;
mod output_lines;
mod playback;
mod player;
mod retimer;
mod sorter;

use input_lines::InputLines;
use output_lines::OutputLines;
use player::Player;
use sorter::Sorter;

use crate::ancillary::embedding::Overlays;
use crate::prelude::*;

/// What is made of what.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Route {
    pub(crate) from_pair: bool,
    pub(crate) to_pair: bool,
    /// 1080p above 30 Hz goes from level A to two links, and so to half as many lines; or back.
    pub(crate) halves: bool,
    pub(crate) doubles: bool,
    /// The audio frame sequence has five frames.
    pub(crate) has_sequence: bool,
}

/// A word on its way into a lane.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Put {
    valid: bool,
    opens: bool,
    closes: bool,
    word: Word,
    to: Destination,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Destination {
    is_side_b: bool,
    /// It is audio data; or audio control or timecode that keeps its line within the field. These
    /// lead their HANC.
    leads: bool,
    /// Of any other packet, three bits of the slot above a bit for VANC.
    slot: Bits<4>,
}

#[derive(Block)]
pub(crate) struct PacketCarrier {
    /// It is reset with the transmitter.
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) route: Signal<In, Route>,
    /// The receiver's links, and the clocks on which they are taken.
    pub(crate) link_a: Signal<In, Video>,
    pub(crate) link_b: Signal<In, Video>,
    pub(crate) step: Signal<In, bool>,
    /// The transmitter's place, and the words to send there.
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) packets: Signal<Out, Overlays>,
    /// High for one clock for packets that had no room.
    pub(crate) is_lost: Signal<Out, bool>,

    steps: Reg<bool>,
    taken_a: Reg<Video>,
    taken_b: Reg<Video>,
    link_clock: Signal<Local, Domain>,
    input_lines: InputLines,
    /// C and Y of link A, and of link B.
    sorter: [Sorter; 4],
    output_lines: OutputLines,
    chroma: Player,
    luma: Player,
    result: Reg<Overlays>,
    lost: Reg<bool>,
}

impl PacketCarrier {
    pub(crate) fn new(formats: &[Format]) -> Self {
        let transports = transports(formats);
        Self {
            input_lines: InputLines::new(&transports),
            sorter: std::array::from_fn(|stream| Sorter::new(stream % 2 == 0, stream >= 2)),
            output_lines: OutputLines::new(&transports),
            chroma: Player::new(true),
            luma: Player::new(false),
            ..Self::blank()
        }
    }
}

impl Logic for PacketCarrier {
    #[hdl_gen]
    fn update(&mut self) {
        self.link_clock.next = self.clock.val();
        self.link_clock.next.ce = self.clock.val().ce && self.steps.q.val();
        dff_setup!(self, clock, steps, taken_a, taken_b, result, lost);
        clock!(self, clock, output_lines, chroma, luma);
        clock!(self, link_clock, input_lines);
        self.steps.d.next = self.step.val();
        self.taken_a.d.next = self.link_a.val();
        self.taken_b.d.next = self.link_b.val();

        self.input_lines.route.next = self.route.val();
        self.input_lines.timing.next = self.taken_a.q.val().timing;
        self.sorter[0].word.next = self.taken_a.q.val().c;
        self.sorter[1].word.next = self.taken_a.q.val().y;
        self.sorter[2].word.next = self.taken_b.q.val().c;
        self.sorter[3].word.next = self.taken_b.q.val().y;
        for i in 0..4 {
            self.sorter[i].clock.next = self.link_clock.val();
            self.sorter[i].route.next = self.route.val();
            self.sorter[i].timing.next = self.taken_a.q.val().timing;
            self.sorter[i].origin.next = self.input_lines.origin.val();
            self.sorter[i].sizes.next = self.input_lines.sizes.val();
        }

        self.output_lines.timing.next = self.timing.val();
        self.chroma.route.next = self.route.val();
        self.chroma.step.next = self.steps.q.val();
        self.chroma.put[0].next = self.sorter[0].put.val();
        self.chroma.put[1].next = self.sorter[2].put.val();
        self.chroma.space.next = self.output_lines.space.val();
        self.chroma.launches.next = self.output_lines.launches_chroma.val();
        self.luma.route.next = self.route.val();
        self.luma.step.next = self.steps.q.val();
        self.luma.put[0].next = self.sorter[1].put.val();
        self.luma.put[1].next = self.sorter[3].put.val();
        self.luma.space.next = self.output_lines.space.val();
        self.luma.launches.next = self.output_lines.launches_luma.val();

        // A pair of links has link B in the place of C, and the turns of C and Y never meet.
        if self.route.val().to_pair {
            self.result.d.next.c.valid =
                self.chroma.sides.val().c.valid || self.luma.sides.val().c.valid;
            self.result.d.next.c.word =
                self.chroma.sides.val().c.word | self.luma.sides.val().c.word;
            self.result.d.next.y.valid =
                self.chroma.sides.val().y.valid || self.luma.sides.val().y.valid;
            self.result.d.next.y.word =
                self.chroma.sides.val().y.word | self.luma.sides.val().y.word;
        } else {
            self.result.d.next.c.valid =
                self.chroma.sides.val().c.valid || self.chroma.sides.val().y.valid;
            self.result.d.next.c.word =
                self.chroma.sides.val().c.word | self.chroma.sides.val().y.word;
            self.result.d.next.y.valid =
                self.luma.sides.val().c.valid || self.luma.sides.val().y.valid;
            self.result.d.next.y.word = self.luma.sides.val().c.word | self.luma.sides.val().y.word;
        }
        self.packets.next = self.result.q.val();
        self.lost.d.next = self.chroma.is_lost.val() || self.luma.is_lost.val();
        self.is_lost.next = self.lost.q.val();
    }
}
