//! All the changes to packets: an appender for each of the first two data streams, and an editor
//! for every stream. The one stream of SD takes the way of stream 2, which has the audio in HD.

use sdi_spec::audio::GROUPS;

use super::appender::{Appender, Offer};
use super::audio_adder::AudioAdder;
pub(crate) use super::audio_replacer::{AudioInput, AudioState};
use super::locator::{Locator, Measures};
pub(crate) use super::stream_editor::Changes;
use super::stream_editor::StreamEditor;
use crate::ancillary::extras::Extras;
use crate::ancillary::ports::PacketPort;
use crate::link::StreamData;
use crate::link::ports::StreamTiming;
use crate::parts::delay::Delay;
use crate::prelude::*;

/// The user's packet on its way to an appender.
#[derive(Block, Default)]
struct UserPacket {
    clock: Signal<In, Domain>,
    packet: Signal<In, PacketPort>,
    line: Signal<In, LineBits>,
    is_active: Signal<In, bool>,
    begins_frame: Signal<In, bool>,
    starts: Signal<In, bool>,
    takes: Signal<In, bool>,
    lacks_room: Signal<In, bool>,
    offer: Signal<Out, Offer>,
    ready: Signal<Out, bool>,
    refused: Signal<Out, bool>,

    /// The frames that have begun while it waited, as a bar.
    waited: Reg<Bits<2>>,
    /// The bytes of a refused packet are taken, and go nowhere.
    is_draining: Reg<bool>,
    left: Reg<Bits<8>>,
    is_refused: Reg<bool>,
}

impl Logic for UserPacket {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, waited, is_draining, left, is_refused);
        self.offer.next.valid = self.packet.val().valid
            && !self.is_draining.q.val()
            && !self.waited.q.val().get_bit(1)
            && self.packet.val().line == self.line.val()
            && self.packet.val().vertical == self.is_active.val();
        self.offer.next.did = self.packet.val().did;
        self.offer.next.sdid = self.packet.val().sdid;
        self.offer.next.count = self.packet.val().count;
        self.offer.next.word = self.packet.val().data;
        self.offer.next.is_raw = self.packet.val().raw;
        self.offer.next.is_check = false;
        if self.starts.val() || self.is_draining.q.val() || !self.packet.val().valid {
            self.waited.d.next = 0.into();
        } else if self.begins_frame.val() {
            self.waited.d.next = (self.waited.q.val() << 1) | 1;
        }
        self.is_refused.d.next =
            !self.is_draining.q.val() && (self.lacks_room.val() || self.waited.q.val().get_bit(1));
        self.left.d.next = self.packet.val().count;
        self.is_draining.d.next = self.lacks_room.val() || self.waited.q.val().get_bit(1);
        if self.is_draining.q.val() {
            self.left.d.next = self.left.q.val() - 1;
            self.is_draining.d.next = self.left.q.val().get_bits::<7>(1).any();
        }
        self.ready.next = self.takes.val() || self.is_draining.q.val();
        self.refused.next = self.is_refused.q.val();
    }
}

#[derive(Block)]
pub(crate) struct PacketEditing {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) measures: Signal<In, Measures>,
    pub(crate) timing: Signal<In, StreamTiming>,
    pub(crate) from: Signal<In, StreamData>,
    pub(crate) changes: Signal<In, Changes>,
    pub(crate) packet: Signal<In, PacketPort>,
    pub(crate) ready: Signal<Out, bool>,
    pub(crate) refused: Signal<Out, bool>,
    pub(crate) audio: Signal<In, AudioInput>,
    pub(crate) audio_state: Signal<Out, AudioState>,
    /// A sample period of the audio begins with this word.
    pub(crate) ticks: Signal<In, bool>,
    /// The first four groups that the signal has.
    pub(crate) groups: Signal<Out, Bits<GROUPS>>,
    /// A packet of an added group had no room.
    pub(crate) lacks_room: Signal<Out, bool>,
    pub(crate) to: Signal<Out, StreamData>,
    /// One of those words is not as it came.
    pub(crate) is_changed: Signal<Out, bool>,

    is_link_b: Vec<Constant<bool>>,
    locator: Locator,

    begins_frame: Reg<bool>,
    user: UserPacket,
    is_for_second: Signal<Local, bool>,
    /// The groups that were heard in this line and in each of the last three.
    heard: Reg<Bits<16>>,
    present: Reg<Bits<GROUPS>>,
    /// A bar of the lines with lock, which show what is present.
    settled: Reg<Bits<4>>,
    added: Reg<Bits<GROUPS>>,
    idle: Reg<Bits<GROUPS>>,
    adder: Optional<AudioAdder>,
    appender: [Appender; 2],
    later_streams: Delay<StreamData>,
    was_added: Delay<bool>,
    editor: Vec<StreamEditor>,
    word: Signal<Local, Word>,
    words: Signal<Local, StreamData>,
    is_full: Reg<bool>,
}

impl PacketEditing {
    pub(crate) const LATENCY: usize = Appender::LATENCY + StreamEditor::LATENCY;

    pub(crate) fn new(streams: usize, extras: Extras) -> Self {
        Self {
            is_link_b: (0..streams).map(|stream| Constant::new(stream / 2 == 1)).collect(),
            locator: Locator::new(),
            adder: optional(extras.audio, AudioAdder::default),
            appender: [false, extras.audio].map(Appender::new),
            later_streams: Delay::new(Appender::LATENCY),
            was_added: Delay::new(StreamEditor::LATENCY),
            editor: (0..streams)
                .map(|stream| StreamEditor::new(extras.audio && stream == 1))
                .collect(),
            ..Self::blank()
        }
    }
}

impl Logic for PacketEditing {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, begins_frame, heard, present, settled, added, idle, is_full);
        clock!(self, clock, locator, user, adder, later_streams, was_added);
        self.locator.measures.next = self.measures.val();
        self.locator.timing.next = self.timing.val();
        self.locator.word.next = self.from.val().get_bits::<10>(0);

        self.begins_frame.d.next = self.timing.val().sav && self.locator.last_line.val() == 1;

        self.heard.d.next = self.heard.q.val() | bit_cast::<16, GROUPS>(self.editor[1].heard.val());
        self.idle.d.next = 0.into();
        if self.timing.val().eav {
            self.heard.d.next = self.heard.q.val() << 4;
            self.settled.d.next = (self.settled.q.val() << 1) | 1;
            self.idle.d.next = !self.changes.val().replaced_groups;
        }
        self.present.d.next = self.heard.q.val().get_bits::<4>(0)
            | self.heard.q.val().get_bits::<4>(4)
            | self.heard.q.val().get_bits::<4>(8)
            | self.heard.q.val().get_bits::<4>(12);
        self.groups.next = self.present.q.val();
        self.added.d.next = self.changes.val().replaced_groups & !self.present.q.val();
        if !self.settled.q.val().get_bit(3) {
            self.added.d.next = 0.into();
        }
        if !self.measures.val().locked {
            self.settled.d.next = 0.into();
        }
        self.adder.clock.next.rst = self.clock.val().rst || !self.settled.q.val().get_bit(0);
        self.adder.measures.next = self.measures.val();
        self.adder.timing.next = self.timing.val();
        self.adder.place.next = self.locator.place.val();
        self.adder.ticks.next = self.ticks.val();
        self.adder.groups.next = self.added.q.val();
        self.adder.control_starts.next = self.appender[0].starts.val().get_bit(0);
        self.adder.control_takes.next = self.appender[0].takes.val().get_bit(0);
        self.adder.data_starts.next = self.appender[1].starts.val().get_bit(0);
        self.adder.data_takes.next = self.appender[1].takes.val().get_bit(0);
        self.is_full.d.next = self.appender[0].lacks_room.val().get_bit(0)
            || self.appender[1].lacks_room.val().get_bit(0);
        self.lacks_room.next = self.is_full.q.val();

        self.user.packet.next = self.packet.val();
        self.user.line.next = self.locator.place.val().line;
        self.user.is_active.next = self.locator.place.val().is_active;
        self.user.begins_frame.next = self.begins_frame.q.val();
        self.user.starts.next =
            self.appender[0].starts.val().get_bit(1) || self.appender[1].starts.val().get_bit(1);
        self.user.takes.next =
            self.appender[0].takes.val().get_bit(1) || self.appender[1].takes.val().get_bit(1);
        self.user.lacks_room.next = self.appender[0].lacks_room.val().get_bit(1)
            || self.appender[1].lacks_room.val().get_bit(1);
        self.ready.next = self.user.ready.val();
        self.refused.next = self.user.refused.val();
        self.is_for_second.next = self.packet.val().chroma != self.measures.val().is_sd;
        for i in 0..2 {
            self.appender[i].clock.next = self.clock.val();
            self.appender[i].place.next = self.locator.place.val();
        }
        self.appender[0].from.next = self.from.val().get_bits::<10>(0);
        self.appender[0].offer[0].next = self.adder.control.val();
        self.appender[0].offer[1].next = self.user.offer.val();
        self.appender[0].offer[1].next.valid =
            self.user.offer.val().valid && !self.packet.val().chroma && !self.measures.val().is_sd;
        self.appender[1].from.next = self.from.val().get_bits::<10>(10);
        if self.measures.val().is_sd {
            self.appender[1].from.next = self.from.val().get_bits::<10>(0);
        }
        self.appender[1].offer[0].next = self.adder.data.val();
        self.appender[1].offer[1].next = self.user.offer.val();
        self.appender[1].offer[1].next.valid =
            self.user.offer.val().valid && self.is_for_second.val();

        self.later_streams.early.next = self.from.val();
        self.was_added.early.next = self.appender[0].is_own.val() || self.appender[1].is_own.val();
        self.is_changed.next = self.was_added.late.val();
        self.words.next = 0.into();
        for i in 0..self.editor.len() {
            self.editor[i].clock.next = self.clock.val();
            self.editor[i].changes.next = self.changes.val();
            self.editor[i].is_sd.next = self.measures.val().is_sd;
            self.editor[i].is_link_b.next =
                self.is_link_b[i].val() && self.measures.val().is_paired;
            self.editor[i].audio.next = self.audio.val();
            self.editor[i].idle_groups.next = self.idle.q.val();
            self.editor[i].from.next = self.later_streams.late.val().get_bits::<10>(10 * i);
            self.editor[i].is_own.next = false;
            self.is_changed.next = self.is_changed.val() || self.editor[i].is_changing.val();
            self.word.next = self.editor[i].to.val();
            for j in 0..10 {
                self.words.next =
                    self.words.val().replace_bit(10 * i + j, self.word.val().get_bit(j));
            }
        }
        for i in 0..2 {
            self.editor[i].from.next = self.appender[i].to.val();
            self.editor[i].is_own.next = self.appender[i].is_own.val();
        }
        self.audio_state.next = self.editor[1].audio_state.val();
        self.to.next = self.words.val();
        if self.measures.val().is_sd {
            self.to.next = bit_cast::<80, 10>(self.words.val().get_bits::<10>(10));
        }
    }
}
