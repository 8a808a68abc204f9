//! Takes a word of each data stream at a time, deals them into turns, and finds their timing from
//! the TRS of stream 1. No latency, since all that the link layer adds comes after a TRS.

use sdi_spec::Link;

use crate::line::interface::Interface;
use crate::link::trs_finder::TrsFinder;
use crate::link::{Links, StreamData, is_sd, rate_code};
use crate::parts::delay::Delay;
use crate::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Choice {
    is_sd: bool,
    mode: Mode,
    is_unsupported: bool,
}

/// By the rate above the link's code. Only the clock tells HD from 3G, and SD, 6G and 12G have one
/// link each.
fn choices(links: &Links) -> Rom<6, Choice> {
    let of = |link: Link| Choice {
        is_sd: is_sd(link),
        mode: Mode { link: bits(0), ..Mode::of_link(link) },
        is_unsupported: false,
    };
    let fits = |link: Link, rate: u8, code: u8| match rate_code(link) {
        own @ 2.. => rate == own,
        _ => rate < 2 && Link::ALL.iter().any(|&own| own.code() == code && of(own) == of(link)),
    };
    Rom::new((0..64).map(|address: u8| {
        let link = links.0.iter().find(|&&link| fits(link, address >> 3, address & 7));
        (
            address.into(),
            link.map_or(Choice { is_unsupported: true, ..of(links.0[0]) }, |&link| of(link)),
        )
    }))
}

/// The words after an EAV, one-hot.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Header {
    ln1: bool,
    cr0: bool,
    cr1: bool,
    /// The CRC covered the last word, and goes on.
    covered: bool,
}

#[derive(Block)]
pub(crate) struct StreamInput {
    pub(crate) clock: Signal<In, Domain>,
    /// The pace of `to`.
    pub(crate) pace: Signal<In, Pace>,
    pub(crate) rate: Signal<In, Bits<3>>,
    pub(crate) link: Signal<In, Bits<3>>,
    pub(crate) data: Signal<In, StreamData>,
    pub(crate) line_number: Signal<In, LineBits>,
    pub(crate) inserts_line_numbers: Signal<In, bool>,
    pub(crate) keeps_crcs: Signal<In, bool>,
    /// `data` is taken on this clock.
    pub(crate) ready: Signal<Out, bool>,
    pub(crate) is_unsupported: Signal<Out, bool>,
    pub(crate) to: Streams<Out>,
    running: Constant<Timing>,
    choice_of: Rom<6, Choice>,
    choice: Reg<Choice>,
    holds_next: Signal<Local, bool>,
    holds: Reg<bool>,
    /// The first word of a sample of SD is taken in the middle of the sample period.
    to_middle: Delay<bool>,
    is_ready: Reg<bool>,
    /// That word, or the two of the second turn.
    saved: Reg<SampleWords>,
    words: Signal<Local, SampleWords>,
    /// `clock`, enabled in the last turn, and in 2160p once a sample period.
    step_clock: Signal<Local, Domain>,
    /// Its word in that turn, in the place of luma. Taking it from `words` would be too slow.
    stream_1: Signal<Local, SampleWords>,
    trs_finder: TrsFinder,
    ln0: Signal<Local, bool>,
    covers: Signal<Local, bool>,
    header: Reg<Header>,
}

impl StreamInput {
    pub(crate) fn new(links: &Links, interface: Interface) -> Self {
        let choice_of = choices(links);
        Self {
            to: Streams::new(links.words()),
            running: Constant::new(Timing { running: true, ..Timing::default() }),
            choice: Reg::new(Choice { is_unsupported: false, ..choice_of.first_row() }),
            choice_of,
            to_middle: Delay::new(interface.clocks_per_sd_word() - 1),
            trs_finder: TrsFinder::new(true, false),
            ..Self::blank()
        }
    }
}

impl Logic for StreamInput {
    #[hdl_gen]
    fn update(&mut self) {
        self.step_clock.next = self.clock.val();
        self.step_clock.next.ce = self.clock.val().ce
            && !self.holds.q.val()
            && (self.pace.val().now || !self.choice.q.val().mode.has_sub_images);
        dff_setup!(self, clock, choice, holds, is_ready, saved);
        clock!(self, clock, to_middle);
        clock!(self, step_clock, trs_finder, header);
        self.choice_of.address.next =
            (bit_cast::<6, 3>(self.rate.val()) << 3) | bit_cast::<6, 3>(self.link.val());
        self.choice.d.next = self.choice_of.data.val();
        self.is_unsupported.next = self.choice.q.val().is_unsupported;

        self.holds_next.next = self.choice.q.val().mode.is_paired && !self.holds.q.val();
        self.holds.d.next = self.holds_next.val();
        self.to_middle.early.next = self.pace.val().now && self.choice.q.val().is_sd;
        self.is_ready.d.next = self.to_middle.late.val()
            || (self.pace.val().soon
                && (self.holds_next.val() || !self.choice.q.val().mode.is_paired));
        self.ready.next = self.is_ready.q.val();

        // The wire has stream 2 before stream 1; or streams 4, 2, 3 and 1.
        if self.is_ready.q.val() {
            self.saved.d.next = (self.data.val().get_bits::<20>(0) << 10)
                | bit_cast::<20, 10>(self.data.val().get_bits::<10>(20));
        }
        self.words.next = (self.data.val().get_bits::<20>(0) << 10)
            | bit_cast::<20, 10>(self.data.val().get_bits::<10>(10));
        if self.choice.q.val().is_sd {
            self.words.next =
                (self.data.val().get_bits::<20>(0) << 10) | (self.saved.q.val() >> 10);
        } else if self.holds.q.val() {
            self.words.next = (self.data.val().get_bits::<20>(10) << 10)
                | bit_cast::<20, 10>(self.data.val().get_bits::<10>(30));
        } else if self.choice.q.val().mode.is_paired {
            self.words.next = self.saved.q.val();
        }
        for i in 2..self.to.word.len() {
            self.to.word[i].next = self.data.val().get_bits::<10>(10 * (i ^ 1));
        }
        self.to.word[0].next = self.words.val().get_bits::<10>(0);
        self.to.word[1].next = self.words.val().get_bits::<10>(10);

        self.trs_finder.is_sd.next = false;
        self.stream_1.next = self.data.val().get_bits::<20>(0) << 10;
        if self.choice.q.val().mode.is_paired {
            self.stream_1.next = (self.saved.q.val() >> 10) << 10;
        }
        self.trs_finder.words.next = self.stream_1.val() | (self.stream_1.val() >> 10);
        self.ln0.next = self.trs_finder.trs.val().valid
            && self.trs_finder.trs.val().h
            && !self.choice.q.val().is_sd;
        self.covers.next = self.header.q.val().covered
            || (self.trs_finder.trs.val().valid && !self.trs_finder.trs.val().h);
        self.header.d.next.ln1 = self.ln0.val();
        self.header.d.next.cr0 = self.header.q.val().ln1 && !self.keeps_crcs.val();
        self.header.d.next.cr1 = self.header.q.val().cr0;
        self.header.d.next.covered = self.covers.val() && !self.header.q.val().ln1;

        self.to.timing.next = self.running.val();
        self.to.timing.next.is_sd = self.choice.q.val().is_sd;
        self.to.timing.next.mode = self.choice.q.val().mode;
        self.to.timing.next.crc_is_paired = self.choice.q.val().mode.is_paired;
        self.to.timing.next.holds = self.holds.q.val();
        self.to.timing.next.line = self.line_number.val();
        self.to.timing.next.ln0 = self.ln0.val() && self.inserts_line_numbers.val();
        self.to.timing.next.ln1 = self.header.q.val().ln1 && self.inserts_line_numbers.val();
        self.to.timing.next.cr0 = self.header.q.val().cr0;
        self.to.timing.next.cr1 = self.header.q.val().cr1;
        self.to.timing.next.crc_covers = self.covers.val();
    }
}
