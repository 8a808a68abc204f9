//! Shows the header of each packet before the packet itself passes (SMPTE ST 291-1).

use crate::parts::delay::Delay;
use crate::prelude::*;

/// The words from a packet's first to its second data word.
const HEADER_WORDS: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Header {
    pub(crate) did: Bits<8>,
    pub(crate) sdid: Bits<8>,
    pub(crate) count: Bits<8>,
    pub(crate) first_byte: Bits<8>,
    pub(crate) second_byte: Bits<8>,
}

/// A word, and its place in a packet.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Passing {
    pub(crate) word: Word,
    /// One-hot over the first 32 words of a packet.
    pub(crate) place: Bits<32>,
    pub(crate) is_inside: bool,
    pub(crate) is_data: bool,
    pub(crate) is_checksum: bool,
}

/// Says where in its packet each word stands. No latency.
#[derive(Block, Default)]
struct PacketWalker {
    clock: Signal<In, Domain>,
    /// The next word is a packet's first.
    opens_next: Signal<In, bool>,
    word: Signal<In, Word>,
    passing: Signal<Out, Passing>,
    now: Reg<Passing>,
    left: Reg<Bits<8>>,
}

impl Logic for PacketWalker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, now, left);
        self.now.d.next.place = self.now.q.val().place << 1;
        self.left.d.next = self.left.q.val() - 1;
        self.now.d.next.is_data = self.now.q.val().is_data && self.left.q.val() != 1;
        self.now.d.next.is_checksum = self.now.q.val().is_data && self.left.q.val() == 1;
        if self.now.q.val().place.get_bit(5) {
            self.left.d.next = self.word.val().get_bits::<8>(0);
            self.now.d.next.is_data = self.word.val().get_bits::<8>(0).any();
            self.now.d.next.is_checksum = !self.word.val().get_bits::<8>(0).any();
        }
        if self.opens_next.val() || self.now.q.val().is_checksum {
            self.now.d.next.place = bits::<32>(0).replace_bit(0, self.opens_next.val());
            self.now.d.next.is_inside = self.opens_next.val();
            self.now.d.next.is_data = false;
            self.now.d.next.is_checksum = false;
        }
        self.passing.next = self.now.q.val();
        self.passing.next.word = self.word.val();
    }
}

#[derive(Block)]
pub(crate) struct PacketWindow {
    /// Enabled once for each word.
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) word: Signal<In, Word>,
    /// It stands from the packet's first word on `early` to the next packet's: seven words or more.
    pub(crate) header: Signal<Out, Header>,
    pub(crate) early: Signal<Out, Passing>,
    pub(crate) late: Signal<Out, Passing>,

    /// The newest is first.
    words: [Reg<Word>; HEADER_WORDS + 1],
    has_flag: Reg<bool>,
    has_header: Delay<bool>,
    found: Reg<Header>,
    early_walker: PacketWalker,
    late_words: Delay<Word>,
    late_header: Delay<bool>,
    late_walker: PacketWalker,
}

impl PacketWindow {
    /// The words from `word` to `early`.
    pub(crate) const LATENCY: usize = HEADER_WORDS + 1;

    /// `late` is `lead` words behind `early`.
    pub(crate) fn new(lead: usize) -> Self {
        Self {
            has_header: Delay::new(HEADER_WORDS - word::ANCILLARY_FLAG.len() - 1),
            late_words: Delay::new(lead),
            late_header: Delay::new(lead),
            ..Self::blank()
        }
    }
}

impl Logic for PacketWindow {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, has_flag, found);
        clock!(self, clock, has_header, early_walker, late_words, late_header, late_walker);
        self.words[0].clock.next = self.clock.val();
        self.words[0].d.next = self.word.val();
        for i in 1..self.words.len() {
            self.words[i].clock.next = self.clock.val();
            self.words[i].d.next = self.words[i - 1].q.val();
        }
        self.has_flag.d.next = !self.words[2].q.val().get_bits::<8>(2).any()
            && self.words[1].q.val().get_bits::<8>(2).all()
            && self.words[0].q.val().get_bits::<8>(2).all();
        self.has_header.early.next = self.has_flag.q.val();
        if self.has_header.late.val() {
            self.found.d.next.did = self.words[4].q.val().get_bits::<8>(0);
            self.found.d.next.sdid = self.words[3].q.val().get_bits::<8>(0);
            self.found.d.next.count = self.words[2].q.val().get_bits::<8>(0);
            self.found.d.next.first_byte = self.words[1].q.val().get_bits::<8>(0);
            self.found.d.next.second_byte = self.words[0].q.val().get_bits::<8>(0);
        }
        self.header.next = self.found.q.val();
        self.early_walker.opens_next.next = self.has_header.late.val();
        self.early_walker.word.next = self.words[8].q.val();
        self.early.next = self.early_walker.passing.val();
        self.late_words.early.next = self.words[8].q.val();
        self.late_header.early.next = self.has_header.late.val();
        self.late_walker.opens_next.next = self.late_header.late.val();
        self.late_walker.word.next = self.late_words.late.val();
        self.late.next = self.late_walker.passing.val();
    }
}
