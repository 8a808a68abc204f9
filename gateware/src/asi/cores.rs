//! The cores `asi-tx` and `asi-rx` for a transceiver, and `sd-asi-tx` and `sd-asi-rx` for ten bits.

use sdi_spec::asi::{COMMA, LEADING_COMMAS, PACKET_BYTES};

use super::code::{Decoder, Encoder, on_wire};
use super::framer::PacketFramer;
use super::line::{RepeatedInput, RepeatedOutput};
use super::queue::{PacketQueue, SpiPort};
use crate::parts::crossing::JointReset;
use crate::parts::word_aligner::WordAligner;
use crate::prelude::*;

/// DVB-SPI to DVB-ASI.
#[derive(Block)]
pub(crate) struct AsiTransmitter<const WIDTH: usize> {
    pub(crate) clock: Signal<In, Domain>,
    /// The clock of the other spi ports: up to 26.7 MHz, or faster if spi_ready is heeded. rst
    /// empties the queue, and spi_ready is low until eight clocks of each after it.
    pub(crate) spi_clk: Signal<In, bool>,
    pub(crate) spi: Signal<In, SpiPort>,
    /// The FIFO has room. A source of up to 26.7 million bytes a second may ignore this.
    pub(crate) spi_ready: Signal<Out, bool>,
    /// The FIFO was full, so the rest of the packet is dropped. High until a packet is taken again.
    pub(crate) spi_overflow: Signal<Out, bool>,
    /// Send each packet in one burst, when all of it has come. At 0 each byte goes when it comes.
    pub(crate) packet_mode: Signal<In, bool>,
    /// In packet mode, 1 selects packets of 204 bytes and 0 packets of 188.
    pub(crate) long_packets: Signal<In, bool>,
    /// The wire, with bit 0 first. Where it is 20 bits wide it has each bit 11 times.
    pub(crate) line_data: Signal<Out, Bits<WIDTH>>,
    #[init(Domain::free_running())]
    free_running: Constant<Domain>,
    #[init(constant(LEADING_COMMAS))]
    commas: Constant<Bits<5>>,
    spi_clock: Signal<Local, Domain>,
    word_clock: Signal<Local, Domain>,
    /// `word_clock` with the joint reset.
    queue_clock: Signal<Local, Domain>,
    #[init(JointReset::new(false))]
    joint_reset: JointReset,
    taken: Reg<SpiPort>,
    queue: PacketQueue,
    #[init(Encoder::new())]
    encoder: Encoder,
    #[init(optional(WIDTH > word::BITS, RepeatedOutput::default))]
    repeated: Optional<RepeatedOutput>,
    sent: Signal<Local, SampleWords>,
}

impl<const WIDTH: usize> Logic for AsiTransmitter<WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        self.spi_clock.next = self.free_running.val();
        self.spi_clock.next.clk = self.spi_clk.val();
        self.spi_clock.next.rst = self.joint_reset.clears_side.val();
        self.joint_reset.core_clock.next = self.clock.val();
        self.joint_reset.side_clock.next = self.spi_clock.val();
        self.word_clock.next = self.clock.val();
        if self.repeated.is_built.val() {
            self.word_clock.next.ce = self.clock.val().ce && self.repeated.step.val();
        }
        dff_setup!(self, spi_clock, taken);
        self.queue_clock.next = self.word_clock.val();
        self.queue_clock.next.rst = self.joint_reset.clears_core.val();
        clock!(self, queue_clock, queue);
        clock!(self, word_clock, encoder);
        self.taken.d.next = self.spi.val();
        self.queue.write_clock.next = self.spi_clock.val();
        self.queue.from.next = self.taken.q.val();
        self.queue.is_whole.next = self.packet_mode.val();
        self.queue.is_long.next = self.long_packets.val();
        self.queue.gap.next = self.commas.val();
        self.spi_ready.next = self.queue.has_room.val();
        self.spi_overflow.next = self.queue.overflows.val();
        self.encoder.from.next = self.queue.to.val();
        self.sent.next = bit_cast::<20, 10>(self.encoder.code.val());
        if self.repeated.is_built.val() {
            self.repeated.clock.next = self.clock.val();
            self.repeated.code.next = self.encoder.code.val();
            self.sent.next = self.repeated.line_data.val();
        }
        self.line_data.next = self.sent.val().get_bits::<WIDTH>(0);
    }
}

/// DVB-ASI to DVB-SPI.
#[derive(Block)]
pub(crate) struct AsiReceiver<const WIDTH: usize> {
    pub(crate) clock: Signal<In, Domain>,
    /// The wire, with bit 0 first, at any offset and in either polarity. Where it is 20 bits wide
    /// it has each bit about 11 times.
    pub(crate) line_data: Signal<In, Bits<WIDTH>>,
    /// Two sync bytes in a row were a packet apart.
    pub(crate) locked: Signal<Out, bool>,
    /// 1 if the packets have 204 bytes, 0 if they have 188.
    pub(crate) long_packets: Signal<Out, bool>,
    /// The line is inverted, which the core undoes.
    pub(crate) inverted: Signal<Out, bool>,
    /// While locked, a character was no valid 8b/10b code, or broke the running disparity.
    pub(crate) code_error: Signal<Out, bool>,
    /// spi_clk is too slow, and the rest of a packet is dropped. High until a packet fits again.
    pub(crate) overflow: Signal<Out, bool>,
    /// The clock of the other spi ports. It must have two more periods than a packet has bytes in
    /// the time of one. rst resets that side too, and ce does not act on it.
    pub(crate) spi_clk: Signal<In, bool>,
    /// Follow each packet with 16 clocks or more of spi_valid low, as dummy bytes.
    pub(crate) spi_padded: Signal<In, bool>,
    pub(crate) spi: Signal<Out, SpiPort>,
    #[init(Domain::free_running())]
    free_running: Constant<Domain>,
    #[init([LEADING_COMMAS, PACKET_BYTES[1] - PACKET_BYTES[0]].map(constant))]
    gaps: [Constant<Bits<5>>; 2],
    spi_clock: Signal<Local, Domain>,
    word_clock: Signal<Local, Domain>,
    /// `word_clock` with the joint reset.
    queue_clock: Signal<Local, Domain>,
    #[init(JointReset::new(false))]
    joint_reset: JointReset,
    #[init(optional(WIDTH > word::BITS, RepeatedInput::default))]
    repeated: Optional<RepeatedInput>,
    received: Signal<Local, SampleWords>,
    #[init(WordAligner::new([COMMA, !COMMA].map(|code| on_wire(code, 10))))]
    aligner: WordAligner<20>,
    decoder: Decoder,
    framer: PacketFramer,
    is_long: Synchronizer<bool>,
    queue: PacketQueue,
    has_error: Reg<bool>,
}

impl<const WIDTH: usize> Logic for AsiReceiver<WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        self.spi_clock.next = self.free_running.val();
        self.spi_clock.next.clk = self.spi_clk.val();
        self.spi_clock.next.rst = self.joint_reset.clears_side.val();
        self.joint_reset.core_clock.next = self.clock.val();
        self.joint_reset.side_clock.next = self.spi_clock.val();
        self.word_clock.next = self.clock.val();
        self.received.next = bit_cast::<20, WIDTH>(self.line_data.val());
        self.aligner.data.next = self.received.val().get_bits::<10>(0);
        if self.repeated.is_built.val() {
            self.repeated.clock.next = self.clock.val();
            self.repeated.line_data.next = self.received.val();
            self.word_clock.next.ce = self.clock.val().ce && self.repeated.step.val();
            self.aligner.data.next = self.repeated.data.val();
        }
        dff_setup!(self, clock, has_error);
        clock!(self, word_clock, aligner, decoder, framer);
        clock!(self, spi_clock, is_long, queue);
        self.decoder.code.next = self.aligner.word.val();
        self.decoder.is_comma.next = self.aligner.is_mark.val();
        self.framer.character.next = self.decoder.character.val();
        self.locked.next = self.framer.framing.val().is_locked;
        self.long_packets.next = self.framer.framing.val().is_long;
        self.inverted.next = self.framer.framing.val().is_inverted;
        self.has_error.d.next = self.framer.framing.val().has_error && self.word_clock.val().ce;
        self.code_error.next = self.has_error.q.val();

        self.is_long.from.next = self.framer.framing.val().is_long;
        self.queue_clock.next = self.word_clock.val();
        self.queue_clock.next.rst = self.joint_reset.clears_core.val();
        self.queue.write_clock.next = self.queue_clock.val();
        self.queue.from.next = self.framer.bytes.val();
        self.queue.is_whole.next = true;
        self.queue.is_long.next = self.is_long.to.val();
        self.queue.gap.next = self.gaps[0].val();
        if self.spi_padded.val() {
            self.queue.gap.next = self.gaps[1].val();
        }
        self.overflow.next = self.queue.overflows.val();
        self.spi.next = self.queue.to.val();
    }
}
