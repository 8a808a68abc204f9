//! The core `link-rx`, on every interface.

use sdi_spec::Link;

use super::{Receiver, UpperBits};
use crate::line::interface::Interface;
use crate::link::Links;
use crate::link::ports::{LinkState, StreamTiming};
use crate::link::receive::LinkDecoder;
use crate::link::receive::link_summary::LinkSummary;
use crate::link::receive::rate_meter::RateMeter;
use crate::link::receive::stream_output::StreamOutput;
use crate::link::receive::sub_image_input::Order;
use crate::prelude::*;

/// A receiver, from SD to 12G, of raw data streams, in any steady raster. `DATA` is ten
/// bits for each stream, and `STREAMS` the most that it has.
#[derive(Block)]
pub struct LinkReceiver<const WIDTH: usize = 20, const DATA: usize = 40, const STREAMS: usize = 4> {
    /// Clock, reset and enable.
    pub clock: Signal<In, Domain>,
    /// The signal, as its [`Interface`] has it. Bit 0 is the first on the wire.
    pub line_data: Signal<In, Bits<WIDTH>>,
    /// The second cable of a dual or quad link, coded as line_data is.
    pub line_data_b: Signal<In, Bits<20>>,
    /// The third cable of a quad link.
    pub line_data_c: Signal<In, Bits<20>>,
    /// The fourth cable of a quad link.
    pub line_data_d: Signal<In, Bits<20>>,
    /// Receive 2160p on four cables of 3G, which may be 400 ns apart. It overrides dual_3g.
    pub quad_link: Signal<In, bool>,
    /// Receive 2160p on two cables of 3G, which may be 400 ns apart. It overrides dual_link.
    pub dual_3g: Signal<In, bool>,
    /// The top bits of `line_data` and `rate_skip`.
    pub upper_in: Signal<In, UpperBits>,
    /// Receive a dual link. clk is then twice the cables' 74.25 MHz, and each of their values
    /// stands for two clocks.
    pub dual_link: Signal<In, bool>,
    /// A free-running reference, to measure the rate by. It is asynchronous, and may be held at 0.
    pub ref_clk: Signal<In, bool>,
    /// The equaliser or transceiver has no signal.
    pub signal_lost: Signal<In, bool>,
    /// The transceiver is changing to a new rate. That rate's time does not run meanwhile.
    pub rate_busy: Signal<In, bool>,
    /// Rates not to try: bit 0 HD, bit 1 3G, bit 2 SD; and in a core that has them, bit 3 6G and
    /// bit 4 12G.
    pub rate_skip: Signal<In, Bits<3>>,
    /// The rate for the transceiver to try: 0 HD, 1 3G, 2 SD, which it samples at the rate of 3G;
    /// 3 6G, 4 12G.
    pub rate: Signal<Out, Bits<2>>,
    /// The line timing is steady, and EAV and SAV arrive where they are expected.
    pub locked: Signal<Out, bool>,
    /// The receiver's state: 0 no signal, 1 no TRS, 2 unstable timing, 4 locking, 5 locked, 6 no
    /// second link in step with the first.
    pub status: Signal<Out, LinkState>,
    /// The rate of each cable, with the codes of `rate`. HD and level A are told apart by ref_clk,
    /// or without that by the rate that is being tried.
    pub current_rate: Signal<Out, Bits<2>>,
    /// There is lock, and the signal is SD or its clock has been measured.
    pub rate_known: Signal<Out, bool>,
    /// The measured rate is divided by 1.001.
    pub rate_fractional: Signal<Out, bool>,
    /// 0 a single link, of one or two data streams; 1 level B and 2 dual link, of four; 4 quad
    /// link and 5 dual-link 3G, of eight. 6G and 12G are single links of eight.
    pub current_link: Signal<Out, Bits<2>>,
    /// A word of each data stream, TRS and blanking too: stream 1 (Y) in bits 9:0, stream 2 (C) in
    /// 19:10, and so on. Of four streams, 1 and 2 are link A, and of eight they are sub-image 1.
    /// Streams that the signal lacks are 0.
    pub stream_data: Signal<Out, Bits<DATA>>,
    /// Where those words stand.
    pub stream: Signal<Out, StreamTiming>,
    /// The line number that stream 1 has after its EAV, from the CRC words on. It is 0 in SD.
    pub line_number: Signal<Out, Bits<11>>,
    /// The words of each data stream in a line, while locked.
    pub line_length: Signal<Out, Bits<15>>,
    /// The words of each data stream between SAV and EAV, while locked.
    pub active_length: Signal<Out, Bits<15>>,
    /// High for one clock, soon after SAV and while locked, if a CRC after that line's EAV was
    /// wrong.
    pub crc_error: Signal<Out, bool>,
    /// With crc_error, a bit for each data stream whose CRC was wrong, with stream 1 in bit 0.
    pub crc_error_streams: Signal<Out, Bits<STREAMS>>,
    /// The bus has eight bits a word, as its TRS shows, so no CRC can be checked.
    pub crc_unchecked: Signal<Out, bool>,
    /// High for one clock for a line whose EAV or SAV was not in its place, while locked.
    pub trs_error: Signal<Out, bool>,
    /// The top bits of `rate`, `current_rate` and `current_link`.
    pub upper_out: Signal<Out, UpperBits>,
    // For a core round this one: the places in which the cables have their sub-images.
    pub(crate) order: Signal<In, Order>,

    no_bits: Constant<UpperBits>,
    sample_clock: Signal<Local, Domain>,
    decoder: LinkDecoder,
    streams: StreamOutput,
    rate_meter: Optional<RateMeter>,
    summary: LinkSummary,
}

impl LinkReceiver {
    /// In HD and level A, clocks from the one that has a word's first bit to the word on
    /// `stream_data`. A core with dual link takes one more.
    pub const LATENCY: usize = 6;
}

impl<const WIDTH: usize, const DATA: usize, const STREAMS: usize>
    LinkReceiver<WIDTH, DATA, STREAMS>
{
    /// A receiver for these links, with this frequency on `ref_clk`.
    ///
    /// # Panics
    /// If there is no link, the interface does not have `WIDTH` bits or does not carry a link,
    /// `STREAMS` is not the most data streams that a link has, or the frequency is outside
    /// [`Receiver::REFERENCE_RANGE`].
    pub fn new(links: &[Link], reference_hertz: u32, interface: Interface) -> Self {
        Self::with_forty_bits(links, reference_hertz, interface, false)
    }

    /// A link receiver that, if `has_forty_bits`, takes 12G as 40 bits a clock at 297 MHz.
    ///
    /// # Panics
    /// As the other does.
    pub fn with_forty_bits(
        links: &[Link],
        reference_hertz: u32,
        interface: Interface,
        has_forty_bits: bool,
    ) -> Self {
        const { assert!(DATA == STREAMS * word::BITS, "stream_data has ten bits a stream") };
        assert!(
            Receiver::REFERENCE_RANGE.contains(&reference_hertz),
            "the reference must be of 10 to 200 MHz"
        );
        let links = Links::checked(links, interface, [WIDTH, DATA]);
        Self {
            line_data_c: optional_input(),
            line_data_d: optional_input(),
            quad_link: optional_input(),
            order: optional_input(),
            dual_3g: optional_input(),
            upper_in: optional_input(),
            decoder: LinkDecoder::new(&links, interface, has_forty_bits),
            streams: StreamOutput::new(interface, links.words()),
            rate_meter: optional(STREAMS > 1, || RateMeter::new(reference_hertz)),
            ..Self::blank()
        }
    }
}

impl<const WIDTH: usize, const DATA: usize, const STREAMS: usize> Logic
    for LinkReceiver<WIDTH, DATA, STREAMS>
{
    #[hdl_gen]
    fn update(&mut self) {
        self.sample_clock.next = self.clock.val();
        self.sample_clock.next.ce = self.decoder.sample_clock.val().ce;
        clock!(self, clock, decoder, streams, summary);
        clock!(self, sample_clock, rate_meter);
        self.decoder.cables.next.first = bit_cast::<20, WIDTH>(self.line_data.val());
        self.decoder.cables.next.upper = self.upper_in.val().line_data;
        self.decoder.cables.next.b = self.line_data_b.val();
        self.decoder.cables.next.c = self.line_data_c.val();
        self.decoder.cables.next.d = self.line_data_d.val();
        self.decoder.quad_link.next = self.quad_link.val();
        self.decoder.dual_3g.next = self.dual_3g.val();
        self.decoder.order.next = self.order.val();
        self.decoder.dual_link.next = self.dual_link.val();
        self.decoder.signal_lost.next = self.signal_lost.val();
        self.decoder.rate_busy.next = self.rate_busy.val();
        self.decoder.rate_skip.next = (bit_cast::<5, 2>(self.upper_in.val().rate_skip) << 3)
            | bit_cast::<5, 3>(self.rate_skip.val());
        self.rate.next = self.decoder.measured.val().rate_code.get_bits::<2>(0);
        self.upper_out.next = self.no_bits.val();
        self.upper_out.next.rate = self.decoder.measured.val().rate_code.get_bit(2);
        self.locked.next = self.decoder.measured.val().locked;
        self.crc_unchecked.next = self.decoder.measured.val().lacks_bits;

        self.streams.step.next = self.decoder.step.val().now;
        self.streams.from.timing.next = self.decoder.to.timing.val();
        for i in 0..self.decoder.to.word.len() {
            self.streams.from.word[i].next = self.decoder.to.word[i].val();
        }
        self.streams.earlier.next = self.decoder.earlier.val();
        self.streams.locked.next = self.locked.val();
        self.stream_data.next = self.streams.data.val().get_bits::<DATA>(0);
        self.stream.next = self.streams.timing.val();

        self.rate_meter.ref_clk.next = self.ref_clk.val();
        self.summary.step.next = self.decoder.step.val().now;
        self.summary.link.next = self.decoder.measured.val();
        self.summary.timing.next = self.decoder.to.timing.val();
        self.summary.report.next = self.decoder.report.val();
        self.summary.wrong_crcs.next = self.decoder.wrong_crcs.val();
        self.summary.clock_rate.next = self.rate_meter.rate.val();
        self.status.next = self.summary.summary.val().status;
        self.current_rate.next = self.summary.summary.val().rate.get_bits::<2>(0);
        self.upper_out.next.current_rate = self.summary.summary.val().rate.get_bit(2);
        self.rate_known.next = self.summary.summary.val().rate_known;
        self.rate_fractional.next = self.summary.summary.val().is_fractional;
        self.current_link.next = self.summary.summary.val().link.get_bits::<2>(0);
        self.upper_out.next.current_link = self.summary.summary.val().link.get_bit(2);
        self.line_number.next = self.summary.summary.val().line_number;
        self.line_length.next = self.summary.summary.val().line_length;
        self.active_length.next = self.summary.summary.val().active_length;
        self.crc_error.next = self.summary.summary.val().crc_error;
        self.crc_error_streams.next = self.summary.summary.val().crc_errors.get_bits::<STREAMS>(0);
        self.trs_error.next = self.summary.summary.val().trs_error;
    }
}
