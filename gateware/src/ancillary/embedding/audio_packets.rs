//! Follows the steps of one audio packet, and gives its pieces to the framer.

use super::audio_program::{Entry, Program, Step};
use super::cadence::Phase;
use super::framer::Piece;
use crate::audio::{FrameCount, Subframe};
use crate::parts::delay::Delay;
use crate::prelude::*;

/// A packet to make. It must stand from `start` until the packet is framed.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Job {
    pub(crate) kind: Bits<3>,
    pub(crate) group: Bits<3>,
    /// The group whose DIDs it has.
    pub(crate) named_group: Bits<3>,
    pub(crate) block: Bits<8>,
    pub(crate) first_instant: Bits<4>,
    pub(crate) samples: Bits<3>,
    /// The group's channels that are in use.
    pub(crate) active: Bits<4>,
}

/// When a sample was taken, and where it waits.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Instant {
    pub(crate) phase: Phase,
    pub(crate) frame: FrameCount,
    /// The queue had run dry.
    pub(crate) is_silent: bool,
    /// It was taken for an earlier line than this.
    pub(crate) is_late: bool,
}

#[derive(Block)]
pub(crate) struct AudioPackets {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) start: Signal<In, bool>,
    pub(crate) job: Signal<In, Job>,
    pub(crate) frame_number: Signal<In, Bits<3>>,
    pub(crate) is_asynchronous: Signal<In, bool>,
    /// Each answer comes two clocks after its question.
    pub(crate) instant_number: Signal<Out, Bits<4>>,
    pub(crate) instant: Signal<In, Instant>,
    pub(crate) address: Signal<Out, Bits<11>>,
    pub(crate) subframe: Signal<In, Subframe>,
    pub(crate) piece: Signal<Out, Piece>,
    entry_of: Rom<6, Entry>,
    count_of: Rom<6, Bits<8>>,
    step_of: Rom<7, Step>,
    entry: Reg<Entry>,
    begins: Reg<bool>,
    is_running: Reg<bool>,
    place: Reg<Bits<7>>,
    number: Reg<Bits<4>>,
    samples_left: Reg<Bits<3>>,
    step: Reg<Step>,
    is_heard: Delay<bool>,
    heard: Reg<Subframe>,
    step_4: Delay<Step>,
    hd_bits: Reg<Bits<32>>,
    sd_bits: Reg<Bits<27>>,
    low_bits: Reg<Bits<8>>,
    step_5: Reg<Step>,
    hd_part: Signal<Local, Bits<8>>,
    sd_part: Signal<Local, Bits<9>>,
    phase_part: Signal<Local, Bits<8>>,
    word: Signal<Local, Bits<9>>,
    result: Reg<Piece>,
}

impl AudioPackets {
    pub(crate) fn new(formats: &[Format], groups: usize) -> Self {
        let Program { steps, entries, counts } = Program::new(formats, groups);
        Self {
            entry_of: entries,
            count_of: counts,
            step_of: steps,
            is_heard: Delay::new(2),
            step_4: Delay::new(3),
            ..Self::blank()
        }
    }
}

impl Logic for AudioPackets {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            entry,
            begins,
            is_running,
            place,
            number,
            samples_left,
            step,
            heard
        );
        dff_setup!(self, clock, hd_bits, sd_bits, low_bits, step_5, result);
        clock!(self, clock, is_heard, step_4);
        self.entry_of.address.next = (bit_cast::<6, 3>(self.job.val().kind) << 3)
            | bit_cast::<6, 3>(self.job.val().named_group);
        self.count_of.address.next =
            (bit_cast::<6, 3>(self.job.val().kind) << 3) | bit_cast::<6, 3>(self.job.val().samples);
        self.entry.d.next = self.entry_of.data.val();
        self.begins.d.next = self.start.val();
        self.result.d.next.opens = self.begins.q.val();
        self.result.d.next.did = self.entry.q.val().did;
        self.result.d.next.sdid = self.job.val().block;
        self.result.d.next.count = self.count_of.data.val();

        // The steps.
        self.step_of.address.next = self.place.q.val();
        self.step.d.next = self.step_of.data.val();
        self.is_running.d.next =
            self.begins.q.val() || (self.is_running.q.val() && !self.step.q.val().closes);
        if self.begins.q.val() {
            self.place.d.next = self.entry.q.val().first_step;
            self.number.d.next = self.job.val().first_instant;
            self.samples_left.d.next = self.job.val().samples;
        } else if self.step.q.val().repeats && self.samples_left.q.val() != 1 {
            self.place.d.next = self.entry.q.val().first_step;
            self.number.d.next = self.number.q.val() + 1;
            self.samples_left.d.next = self.samples_left.q.val() - 1;
        } else if self.is_running.q.val() && !self.step.q.val().closes {
            self.place.d.next = self.place.q.val() + 1;
        } else {
            self.place.d.next = 0.into();
        }
        self.instant_number.next = self.number.q.val();

        // A subframe, as HD and as SD have it.
        self.address.next = ((bit_cast::<11, 6>(self.instant.val().frame) << 4)
            | (bit_cast::<11, 2>(self.job.val().group.get_bits::<2>(0)) << 2)
            | bit_cast::<11, 2>(self.step.q.val().channel))
        .replace_bit(10, self.job.val().group.get_bit(2));
        self.is_heard.early.next = !self.instant.val().is_silent
            && (self.job.val().active >> self.step.q.val().channel).get_bit(0);
        self.heard.d.next = 0.into();
        if self.is_heard.late.val() {
            self.heard.d.next = self.subframe.val();
        }
        self.step_4.early.next = self.step.q.val();
        self.hd_bits.d.next = (bit_cast::<32, 27>(self.heard.q.val().get_bits::<27>(0)) << 4)
            .replace_bit(
                3,
                self.heard.q.val().get_bit(27) && !self.step_4.late.val().channel.get_bit(0),
            )
            .replace_bit(31, self.heard.q.val().get_bits::<27>(0).xor());
        self.sd_bits.d.next = ((bit_cast::<27, 23>(self.heard.q.val().get_bits::<23>(4)) << 3)
            | (bit_cast::<27, 2>(self.step_4.late.val().channel) << 1))
            .replace_bit(0, self.heard.q.val().get_bit(27))
            .replace_bit(
                26,
                self.heard.q.val().get_bits::<24>(4).xor() ^ self.step_4.late.val().channel.xor(),
            );
        self.low_bits.d.next =
            (self.low_bits.q.val() >> 4) | (self.heard.q.val().get_bits::<8>(0) << 4);
        self.step_5.d.next = self.step_4.late.val();

        // The word.
        self.hd_part.next = (self.hd_bits.q.val()
            >> (bit_cast::<5, 2>(self.step_5.q.val().part) << 3))
            .get_bits::<8>(0);
        self.sd_part.next = self.sd_bits.q.val().get_bits::<9>(0);
        self.phase_part.next = self.instant.val().phase.get_bits::<8>(0);
        if self.step_5.q.val().part.get_bit(1) {
            self.sd_part.next = self.sd_bits.q.val().get_bits::<9>(18);
        } else if self.step_5.q.val().part.get_bit(0) {
            self.sd_part.next = self.sd_bits.q.val().get_bits::<9>(9);
            self.phase_part.next = bit_cast::<8, 4>(self.instant.val().phase.get_bits::<4>(8))
                .replace_bit(4, self.instant.val().is_late)
                .replace_bit(5, self.instant.val().phase.get_bit(12));
        }
        self.word.next = 0.into();
        if self.step_5.q.val().from_hd {
            self.word.next = bit_cast::<9, 8>(self.hd_part.val());
        }
        if self.step_5.q.val().from_sd {
            self.word.next = self.word.val() | self.sd_part.val();
        }
        if self.step_5.q.val().from_low_bits {
            self.word.next = self.word.val()
                | bit_cast::<9, 8>(self.low_bits.q.val())
                    .replace_bit(8, self.step_5.q.val().channel.get_bit(1));
        }
        if self.step_5.q.val().from_phase {
            self.word.next = self.word.val() | bit_cast::<9, 8>(self.phase_part.val());
        }
        // Asynchronous audio has no frame numbers. SD has the flag for each pair of channels.
        if self.step_5.q.val().from_rate && self.is_asynchronous.val() {
            self.word.next = (self.word.val() | 1).replace_bit(4, self.job.val().kind.get_bit(2));
        }
        if self.step_5.q.val().from_frame_number && !self.is_asynchronous.val() {
            self.word.next = self.word.val() | bit_cast::<9, 3>(self.frame_number.val());
        }
        if self.step_5.q.val().from_active {
            self.word.next = self.word.val() | bit_cast::<9, 4>(self.job.val().active);
        }
        self.result.d.next.word = self.word.val();
        self.result.d.next.has_word = self.step_5.q.val().has_word;
        self.result.d.next.is_raw = self.step_5.q.val().is_raw;
        self.result.d.next.is_check = self.step_5.q.val().is_check;
        self.result.d.next.closes = self.step_5.q.val().closes;
        self.piece.next = self.result.q.val();
    }
}
