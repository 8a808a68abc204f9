//! Makes the core's own packets for the next line, audio and then timecode, and plays them.

use super::audio_agenda::AudioAgenda;
use super::framer::{Framer, Piece};
use super::planner::Plan;
use super::sharing::pairs_with_audio;
use super::spool::{Spool, Turn};
use super::timecode::TimecodeSource;
use super::{Answers, BothTurns, Offered, Overlays, OwnWords};
use crate::ancillary::extras::Extras;
use crate::ancillary::ports::TimecodePort;
use crate::prelude::*;

/// Where the VANC's words stand among the 512 of a line. Only SD has any, and from HD up audio may
/// take their room.
const VERTICAL_START: usize = 480;

/// Holds one stream's words of two lines: the one that is being sent, and the next.
#[derive(Block)]
struct Shelf {
    clock: Signal<In, Domain>,
    plan: Signal<In, Plan>,
    put: Signal<In, Overlay>,
    is_vertical: Signal<In, bool>,
    turn: Signal<In, Turn>,
    word: Signal<Out, Overlay>,
    horizontal_length: Signal<Out, Bits<9>>,
    vertical_length: Signal<Out, Bits<9>>,
    #[init(constant(VERTICAL_START))]
    vertical_start: Constant<Bits<9>>,
    horizontal: Reg<Bits<9>>,
    vertical: Reg<Bits<5>>,
    place: Signal<Local, Bits<9>>,
    spool: Spool<10>,
}

impl Logic for Shelf {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, horizontal, vertical);
        clock!(self, clock, spool);
        self.horizontal_length.next = self.horizontal.q.val();
        self.vertical_length.next = bit_cast::<9, 5>(self.vertical.q.val());
        self.place.next = self.horizontal.q.val();
        if self.is_vertical.val() {
            self.place.next = self.vertical_start.val() | self.vertical_length.val();
        }
        if self.plan.val().starts {
            self.horizontal.d.next = 0.into();
            self.vertical.d.next = 0.into();
        } else if self.put.val().valid && self.is_vertical.val() {
            self.vertical.d.next = self.vertical.q.val() + 1;
        } else if self.put.val().valid {
            self.horizontal.d.next = self.horizontal.q.val() + 1;
        }
        self.spool.put.next = self.put.val();
        self.spool.put_at.next =
            bit_cast::<10, 9>(self.place.val()).replace_bit(9, self.plan.val().is_odd);
        self.spool.plan.next = self.plan.val();
        self.spool.horizontal.next.start = bits::<11>(0).replace_bit(9, self.plan.val().is_odd);
        self.spool.horizontal.next.length = bit_cast::<12, 9>(self.horizontal.q.val());
        self.spool.vertical.next.start =
            bit_cast::<11, 9>(self.vertical_start.val()).replace_bit(9, self.plan.val().is_odd);
        self.spool.vertical.next.length = bit_cast::<12, 5>(self.vertical.q.val());
        self.spool.turn.next = self.turn.val();
        self.word.next = self.spool.word.val();
    }
}

#[derive(Block)]
pub(crate) struct OwnPackets {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) offered: Signal<In, Offered>,
    pub(crate) answers: Signal<Out, Answers>,
    pub(crate) plan: Signal<In, Plan>,
    /// From then on `lengths` stand.
    pub(crate) is_done: Signal<Out, bool>,
    pub(crate) lengths: Signal<Out, OwnWords>,
    pub(crate) turns: Signal<In, BothTurns>,
    pub(crate) words: Signal<Out, Overlays>,
    /// The audio of link B, or of sub-images 2 to 4.
    pub(crate) more_words: [Signal<Out, Overlays>; 3],
    no_answers: Constant<Answers>,
    no_piece: Constant<Piece>,
    audio: Optional<AudioAgenda>,
    answer: Signal<Local, Answers>,
    audio_is_done: Signal<Local, bool>,
    is_chroma: Signal<Local, bool>,
    settings: Signal<Local, TimecodePort>,
    timecode: Optional<TimecodeSource>,
    now: Signal<Local, Bits<32>>,
    has_timecode: Signal<Local, bool>,
    framer: Framer,
    c: Shelf,
    y: Shelf,
    nothing: Constant<Overlays>,
    more_pairs: Vec<Constant<Bits<2>>>,
    more_c: Vec<Shelf>,
    more_y: Vec<Shelf>,
    for_shelf: Signal<Local, Overlay>,
    both: Signal<Local, Overlays>,
}

impl OwnPackets {
    pub(crate) fn new(formats: &[Format], extras: Extras) -> Self {
        let has_hd = formats.iter().any(|format| !format.raster.is_sd());
        let more = pairs_with_audio(formats, extras.audio_groups()).saturating_sub(1);
        Self {
            audio: optional(extras.audio, || AudioAgenda::new(formats, extras.audio_groups())),
            timecode: optional(extras.timecode, || TimecodeSource::new(&transports(formats))),
            more_pairs: (1..=more).map(constant).collect(),
            more_c: several(more),
            more_y: several(more),
            framer: Framer::new(extras.audio && has_hd),
            ..Self::blank()
        }
    }
}

impl Logic for OwnPackets {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, framer, c, y);
        self.answer.next = self.no_answers.val();
        self.framer.piece.next = self.no_piece.val();
        self.audio_is_done.next = self.plan.val().starts;
        self.is_chroma.next = false;
        if self.audio.is_built.val() {
            self.audio.clock.next = self.clock.val();
            self.audio.offered.next = self.offered.val();
            self.audio.plan.next = self.plan.val();
            self.audio.is_framed.next = self.framer.is_done.val();
            self.answer.next = self.audio.answers.val();
            self.framer.piece.next = self.audio.piece.val();
            self.audio_is_done.next = self.audio.is_done.val();
            self.is_chroma.next = self.audio.is_chroma.val();
        }

        self.settings.next = self.offered.val().timecode;
        self.is_done.next = self.audio_is_done.val();
        self.now.next = 0.into();
        self.has_timecode.next = false;
        if self.timecode.is_built.val() {
            self.timecode.clock.next = self.clock.val();
            self.timecode.settings.next = self.settings.val();
            self.timecode.plan.next = self.plan.val();
            self.timecode.start.next = self.audio_is_done.val();
            self.timecode.header_ends.next = self.framer.header_ends.val();
            self.timecode.is_framed.next = self.framer.is_done.val();
            self.now.next = self.timecode.now.val();
            self.is_done.next = self.timecode.is_done.val();
            self.has_timecode.next = self.timecode.is_busy.val();
            if self.has_timecode.val() {
                self.framer.piece.next = self.timecode.piece.val();
            }
        }
        self.answers.next = self.answer.val();
        self.answers.next.timecode_now = self.now.val();

        self.c.plan.next = self.plan.val();
        self.c.put.next = self.framer.word.val();
        self.c.put.next.valid =
            self.framer.word.val().valid && self.is_chroma.val() && !self.audio.pair.val().any();
        self.c.is_vertical.next = false;
        self.c.turn.next = self.turns.val().c;
        self.y.plan.next = self.plan.val();
        self.y.put.next = self.framer.word.val();
        self.y.put.next.valid =
            self.framer.word.val().valid && !self.is_chroma.val() && !self.audio.pair.val().any();
        // SMPTE ST 12-2 prefers the VANC in SD.
        self.y.is_vertical.next = self.has_timecode.val() && self.plan.val().coming.is_sd;
        self.y.turn.next = self.turns.val().y;
        for i in 0..3 {
            self.more_words[i].next = self.nothing.val();
        }
        self.for_shelf.next = self.framer.word.val();
        self.both.next = self.nothing.val();
        for i in 0..self.more_pairs.len() {
            self.more_c[i].clock.next = self.clock.val();
            self.more_c[i].plan.next = self.plan.val();
            self.for_shelf.next.valid = self.framer.word.val().valid
                && self.is_chroma.val()
                && self.audio.pair.val() == self.more_pairs[i].val();
            self.more_c[i].put.next = self.for_shelf.val();
            self.more_c[i].is_vertical.next = false;
            self.more_c[i].turn.next = self.turns.val().c;
            self.both.next.c = self.more_c[i].word.val();
            self.more_y[i].clock.next = self.clock.val();
            self.more_y[i].plan.next = self.plan.val();
            self.for_shelf.next.valid = self.framer.word.val().valid
                && !self.is_chroma.val()
                && self.audio.pair.val() == self.more_pairs[i].val();
            self.more_y[i].put.next = self.for_shelf.val();
            self.more_y[i].is_vertical.next = false;
            self.more_y[i].turn.next = self.turns.val().y;
            self.both.next.y = self.more_y[i].word.val();
            self.more_words[i].next = self.both.val();
        }

        self.words.next.c = self.c.word.val();
        self.words.next.y = self.y.word.val();
        self.lengths.next.c = self.c.horizontal_length.val();
        self.lengths.next.y = self.y.horizontal_length.val();
        self.lengths.next.vertical_y = self.y.vertical_length.val();
    }
}
