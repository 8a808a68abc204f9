//! The core `level-converter` for 2160p: the data streams of a quad link go out on 12G, or those of
//! 12G on a quad link. Only the payload ID changes.

use sdi_spec::Link;

use super::{LinkReceiver, LinkTransmitter, UpperBits};
use crate::inline::relabeller::Relabeller;
use crate::line::interface::Interface;
use crate::link::ports::LinkState;
use crate::link::{MOST_STREAMS, StreamData};
use crate::mapping::sub_images::cable_sorter::CableSorter;
use crate::parts::warm_up::WarmUp;
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct QuadLinkConverter {
    clock: Signal<In, Domain>,
    /// The wire from the transceiver, with bit 0 first: 12G, or in its lowest 20 bits the first
    /// cable of a quad link. Any offset and either polarity will do.
    rx_line_data: Signal<In, EightWords>,
    /// The second cable of a quad link. The cables may be swapped, and 400 ns apart.
    rx_line_data_b: Signal<In, SampleWords>,
    /// The third cable of a quad link.
    rx_line_data_c: Signal<In, SampleWords>,
    /// The fourth cable of a quad link.
    rx_line_data_d: Signal<In, SampleWords>,
    /// Make 12G of a quad link. If it is low, make a quad link of 12G.
    quad_link: Signal<In, bool>,
    /// Send 12G without sync bits, as early equipment does.
    no_sync_bits: Signal<In, bool>,
    /// The equaliser or transceiver has no signal.
    signal_lost: Signal<In, bool>,
    /// The wire to the transceiver, as rx_line_data has it.
    tx_line_data: Signal<Out, EightWords>,
    /// The second cable of a quad link.
    tx_line_data_b: Signal<Out, SampleWords>,
    /// The third cable of a quad link.
    tx_line_data_c: Signal<Out, SampleWords>,
    /// The fourth cable of a quad link.
    tx_line_data_d: Signal<Out, SampleWords>,
    /// Lines are steady on every cable. If not, the output is no valid signal.
    locked: Signal<Out, bool>,
    /// 0 no signal, 1 no TRS, 2 unstable timing, 4 locking, 5 locked, 6 a cable is missing.
    status: Signal<Out, LinkState>,
    /// High for one clock for a line of the input with a wrong CRC. The CRC stays wrong in the
    /// output.
    crc_error: Signal<Out, bool>,

    no_bits: Constant<UpperBits>,
    no_timing: Constant<Timing>,
    from_quad_link: Reg<bool>,
    receiver: LinkReceiver<20, 80, 8>,
    warm_up: WarmUp,
    sorter: CableSorter,
    relabeller: [Relabeller; MOST_STREAMS],
    word: Signal<Local, Word>,
    streams: Signal<Local, StreamData>,
    transmitter: LinkTransmitter<20, 80>,
}

impl QuadLinkConverter {
    pub(crate) const LINKS: [Link; 2] = [Link::TwelveG, Link::Quad];

    pub(crate) fn new(reference_hertz: u32) -> Self {
        Self {
            receiver: LinkReceiver::new(&Self::LINKS, reference_hertz, Interface::Transceiver),
            relabeller: std::array::from_fn(|stream| Relabeller::new(stream / word::PER_SAMPLE)),
            transmitter: LinkTransmitter::new(&Self::LINKS, Interface::Transceiver),
            ..Self::blank()
        }
    }
}

impl Logic for QuadLinkConverter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, from_quad_link, receiver, warm_up);
        self.sorter.clock.next = self.warm_up.late.val();
        self.transmitter.clock.next = self.warm_up.late.val();
        self.from_quad_link.d.next = self.quad_link.val();
        self.receiver.line_data.next = self.rx_line_data.val().get_bits::<20>(0);
        self.receiver.line_data_b.next = self.rx_line_data_b.val();
        self.receiver.line_data_c.next = self.rx_line_data_c.val();
        self.receiver.line_data_d.next = self.rx_line_data_d.val();
        self.receiver.upper_in.next = self.no_bits.val();
        self.receiver.upper_in.next.line_data = self.rx_line_data.val().get_bits::<60>(20);
        self.receiver.quad_link.next = self.from_quad_link.q.val();
        self.receiver.dual_link.next = false;
        self.receiver.ref_clk.next = false;
        self.receiver.signal_lost.next = self.signal_lost.val();
        self.receiver.rate_busy.next = false;
        self.receiver.rate_skip.next = 7.into();
        self.receiver.order.next = self.sorter.order.val();
        self.locked.next = self.receiver.locked.val();
        self.status.next = self.receiver.status.val();
        self.crc_error.next = self.receiver.crc_error.val();
        self.sorter.has_cables.next = self.from_quad_link.q.val();
        self.sorter.timing.next = self.no_timing.val();
        self.sorter.timing.next.last_sample = self.receiver.stream.val().eav;
        for i in 0..SUB_IMAGES {
            self.sorter.luma[i].next = self.receiver.stream_data.val().get_bits::<10>(20 * i);
        }

        self.streams.next = 0.into();
        for i in 0..MOST_STREAMS {
            self.relabeller[i].clock.next = self.warm_up.late.val();
            self.relabeller[i].from_quad_link.next = self.from_quad_link.q.val();
            self.relabeller[i].from.next = self.receiver.stream_data.val().get_bits::<10>(10 * i);
            self.word.next = self.relabeller[i].to.val();
            self.streams.next =
                (self.streams.val() >> 10) | (bit_cast::<80, 10>(self.word.val()) << 70);
        }

        // The rate 4 is 12G, and the rate 1 with the link 4 a quad link.
        self.transmitter.stream_data.next = self.streams.val();
        self.transmitter.rate.next = bits::<2>(0).replace_bit(0, !self.from_quad_link.q.val());
        self.transmitter.link.next = 0.into();
        self.transmitter.upper_in.next = self.no_bits.val();
        self.transmitter.upper_in.next.rate = self.from_quad_link.q.val();
        self.transmitter.upper_in.next.link = !self.from_quad_link.q.val();
        self.transmitter.line_number.next = 0.into();
        self.transmitter.insert_line_numbers.next = false;
        self.transmitter.keep_crcs.next = true;
        self.transmitter.no_sync_bits.next = self.no_sync_bits.val();
        self.tx_line_data.next = (bit_cast::<80, 60>(self.transmitter.upper_out.val().line_data)
            << 20)
            | bit_cast::<80, 20>(self.transmitter.line_data.val());
        self.tx_line_data_b.next = self.transmitter.line_data_b.val();
        self.tx_line_data_c.next = self.transmitter.line_data_c.val();
        self.tx_line_data_d.next = self.transmitter.line_data_d.val();
    }
}
