//! The core `link-tx`, on every interface.

use sdi_spec::Link;

use super::UpperBits;
use crate::line::interface::Interface;
use crate::link::Links;
use crate::link::send::stream_input::StreamInput;
use crate::link::send::{self, LinkEncoder, RawBits};
use crate::mapping::ports::UnsupportedPort;
use crate::prelude::*;

/// A transmitter, from SD to 12G, of raw data streams. `DATA` is ten bits for each stream.
#[derive(Block)]
pub struct LinkTransmitter<const WIDTH: usize = 20, const DATA: usize = 40> {
    /// Clock, reset and enable.
    pub clock: Signal<In, Domain>,
    /// The rate: 0 HD and 1 3G, which differ only in clk; 2 SD, with one data stream. In a core
    /// that has them, 3 is 6G and 4 is 12G.
    pub rate: Signal<In, Bits<2>>,
    /// 0 a single link, of two data streams; 1 or 3 level B and 2 dual link, of four; 4 quad
    /// link and 5 dual-link 3G, of eight. SD, 6G and 12G ignore it.
    pub link: Signal<In, Bits<2>>,
    /// A word of each data stream, TRS and blanking too: stream 1 (Y) in bits 9:0, stream 2 (C) in
    /// 19:10, and so on. Of four streams, 1 and 2 are link A. Of eight, they are sub-image 1.
    pub stream_data: Signal<In, Bits<DATA>>,
    /// The line number to insert. Hold it from the XYZ word of EAV until two words later.
    pub line_number: Signal<In, Bits<11>>,
    /// Send line_number after each EAV, in place of the two words that the streams have there.
    pub insert_line_numbers: Signal<In, bool>,
    /// Send the CRC words of the data streams unchanged, and insert none.
    pub keep_crcs: Signal<In, bool>,
    /// Send 6G and 12G without sync bits, as early equipment does.
    pub no_sync_bits: Signal<In, bool>,
    /// The top bits of `rate` and `link`.
    pub upper_in: Signal<In, UpperBits>,
    /// The core takes stream_data on this clock, if ce is high. The source cannot pause.
    pub stream_ready: Signal<Out, bool>,
    /// The signal, as its [`Interface`] has it. Bit 0 is the first on the wire.
    pub line_data: Signal<Out, Bits<WIDTH>>,
    /// The second cable of a dual or quad link, coded as line_data is.
    pub line_data_b: Signal<Out, Bits<20>>,
    /// The third cable of a quad link.
    pub line_data_c: Signal<Out, Bits<20>>,
    /// The fourth cable of a quad link.
    pub line_data_d: Signal<Out, Bits<20>>,
    /// The top bits of `line_data`.
    pub upper_out: Signal<Out, UpperBits>,
    /// High on the last clock of each sample period: one in 11 in SD, and one in two in 6G, in
    /// dual-link 3G and in 12G on 40 bits. In dual link, high when line_data and line_data_b are
    /// new, which is every other clock. Else always high.
    pub sample_ce: Signal<Out, bool>,
    /// Whether it has that rate and that link. If not, it sends its first.
    pub unsupported: Signal<Out, UnsupportedPort>,
    // For a core round this one.
    pub(crate) raw: Signal<In, RawBits>,
    no_bits: Constant<UpperBits>,
    streams: StreamInput,
    encoder: LinkEncoder<WIDTH>,
}

impl LinkTransmitter {
    /// In HD and level A, clocks from the one on which words are taken to their bits on
    /// `line_data`.
    pub const LATENCY: usize = send::LATENCY;
}

impl<const WIDTH: usize, const DATA: usize> LinkTransmitter<WIDTH, DATA> {
    /// A transmitter for these links.
    ///
    /// # Panics
    /// If there is no link, the interface does not have `WIDTH` bits or does not carry a link, or
    /// `DATA` is not ten bits for each of the most data streams that a link has.
    pub fn new(links: &[Link], interface: Interface) -> Self {
        Self::with_forty_bits(links, interface, false)
    }

    /// A link transmitter that, if `has_forty_bits`, sends 12G as 40 bits a clock at 297 MHz.
    ///
    /// # Panics
    /// As the other does.
    pub fn with_forty_bits(links: &[Link], interface: Interface, has_forty_bits: bool) -> Self {
        let links = Links::checked(links, interface, [WIDTH, DATA]);
        Self {
            streams: StreamInput::new(&links, interface),
            encoder: LinkEncoder::new(&links, interface, has_forty_bits),
            no_sync_bits: optional_input(),
            raw: optional_input(),
            upper_in: optional_input(),
            ..Self::blank()
        }
    }
}

impl<const WIDTH: usize, const DATA: usize> Logic for LinkTransmitter<WIDTH, DATA> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, streams, encoder);
        self.streams.pace.next = self.encoder.pace.val();
        self.streams.rate.next =
            bit_cast::<3, 2>(self.rate.val()).replace_bit(2, self.upper_in.val().rate);
        self.streams.link.next =
            bit_cast::<3, 2>(self.link.val()).replace_bit(2, self.upper_in.val().link);
        self.streams.data.next = bit_cast::<80, DATA>(self.stream_data.val());
        self.streams.line_number.next = self.line_number.val();
        self.streams.inserts_line_numbers.next = self.insert_line_numbers.val();
        self.streams.keeps_crcs.next = self.keep_crcs.val();
        self.stream_ready.next = self.streams.ready.val();
        self.unsupported.next.any = self.streams.is_unsupported.val();
        self.unsupported.next.settings =
            bits::<8>(0).replace_bit(1, self.streams.is_unsupported.val());

        self.encoder.raw.next = self.raw.val();
        self.encoder.no_sync_bits.next = self.no_sync_bits.val();
        self.encoder.from.timing.next = self.streams.to.timing.val();
        for i in 0..self.streams.to.word.len() {
            self.encoder.from.word[i].next = self.streams.to.word[i].val();
        }
        self.line_data.next = self.encoder.line_data.val();
        self.line_data_b.next = self.encoder.line_data_b.val();
        self.line_data_c.next = self.encoder.line_data_c.val();
        self.line_data_d.next = self.encoder.line_data_d.val();
        self.upper_out.next = self.no_bits.val();
        self.upper_out.next.line_data = self.encoder.upper_bits.val();
        self.sample_ce.next = self.encoder.sample_ce.val();
    }
}
