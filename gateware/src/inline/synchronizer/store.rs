//! Keeps frames in the user's memory: a queue from the input's clock to the memory's, a writer, a
//! reader, and a queue to the output's clock. A field's comment is its text in the Verilog header.
#![allow(missing_docs, reason = "LogicStruct derives accessors that have none")]

use documented::DocumentedFieldsOpt;

use super::reader::FrameReader;
use super::writer::FrameWriter;
use super::{BUFFERS, BURST, FrameCount, Order};
use crate::parts::crossing::{CountCrossing, Fifo, JointReset};
use crate::prelude::*;

/// What an AXI4 master drives, but for its data.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
pub(crate) struct AxiRequests {
    /// Always 0.
    awid: bool,
    /// The address of a burst to write.
    awaddr: Bits<32>,
    /// Always 15: a burst has 16 beats.
    awlen: Bits<8>,
    /// Always the whole bus.
    awsize: Bits<3>,
    /// Always INCR.
    awburst: Bits<2>,
    /// As in AXI4.
    awvalid: bool,
    /// As in AXI4.
    wlast: bool,
    /// As in AXI4. It stays high through a burst.
    wvalid: bool,
    /// Always 1.
    bready: bool,
    /// Always 0.
    arid: bool,
    /// The address of a burst to read.
    araddr: Bits<32>,
    /// Always 15.
    arlen: Bits<8>,
    /// Always the whole bus.
    arsize: Bits<3>,
    /// Always INCR.
    arburst: Bits<2>,
    /// As in AXI4.
    arvalid: bool,
    /// Always 1.
    rready: bool,
}

/// What it takes, but for its data.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
pub(crate) struct AxiAnswers {
    /// The reset of m_axi_aclk, active low.
    pub(crate) aresetn: bool,
    /// As in AXI4.
    awready: bool,
    /// As in AXI4.
    wready: bool,
    /// It is ignored.
    bid: bool,
    /// A frame with an error is not shown.
    bresp: Bits<2>,
    /// As in AXI4.
    bvalid: bool,
    /// As in AXI4.
    arready: bool,
    /// It is ignored.
    rid: bool,
    /// After an error the rest of the frame is black.
    rresp: Bits<2>,
    /// It is ignored.
    rlast: bool,
    /// As in AXI4.
    rvalid: bool,
}

#[derive(Block)]
pub(crate) struct FrameStore<const BUS: usize> {
    pub(crate) input_clock: Signal<In, Domain>,
    pub(crate) writes: Signal<In, bool>,
    pub(crate) from: Signal<In, Bits<BUS>>,
    pub(crate) has_room: Signal<Out, bool>,

    pub(crate) memory_clk: Signal<In, bool>,
    pub(crate) answers: Signal<In, AxiAnswers>,
    pub(crate) rdata: Signal<In, Bits<BUS>>,
    pub(crate) requests: Signal<Out, AxiRequests>,
    pub(crate) wdata: Signal<Out, Bits<BUS>>,

    pub(crate) clock: Signal<In, Domain>,
    /// `clock` with the reset of the counts that the memory's side sees.
    pub(crate) count_clock: Signal<Out, Domain>,
    pub(crate) first_page: Signal<In, Bits<20>>,
    pub(crate) order: Signal<In, Order>,
    pub(crate) written: Signal<Out, FrameCount>,
    pub(crate) follows: Signal<Out, Bits<BUFFERS>>,
    pub(crate) reads: Signal<In, bool>,
    pub(crate) has_beat: Signal<Out, bool>,
    pub(crate) to: Signal<Out, Bits<BUS>>,

    free_running: Constant<Domain>,
    steady: Constant<AxiRequests>,
    memory_clock: Signal<Local, Domain>,
    memory_counts: Signal<Local, Domain>,
    with_input: JointReset,
    with_output: JointReset,
    incoming: Fifo<BUS, 9, 10>,
    page_seen: Synchronizer<Bits<20>>,
    order_seen: Synchronizer<Order>,
    writer: FrameWriter<BUS>,
    reader: FrameReader<BUS>,
    outgoing: Fifo<BUS, 9, 10>,
    written_seen: CountCrossing<3>,
    follows_seen: Synchronizer<Bits<BUFFERS>>,
}

impl<const BUS: usize> FrameStore<BUS> {
    pub(crate) fn new(buffer_bytes: usize) -> Self {
        let (length, size, increments) = (sized(BURST - 1), sized((BUS / 8).ilog2()), bits(1));
        Self {
            free_running: Domain::free_running(),
            steady: Constant::new(AxiRequests {
                awlen: length,
                awsize: size,
                awburst: increments,
                bready: true,
                arlen: length,
                arsize: size,
                arburst: increments,
                rready: true,
                ..AxiRequests::default()
            }),
            with_input: JointReset::new(true),
            with_output: JointReset::new(true),
            writer: FrameWriter::new(buffer_bytes),
            reader: FrameReader::new(buffer_bytes),
            ..Self::blank()
        }
    }
}

impl<const BUS: usize> Logic for FrameStore<BUS> {
    #[hdl_gen]
    fn update(&mut self) {
        self.memory_clock.next = self.free_running.val();
        self.memory_clock.next.clk = self.memory_clk.val();
        self.memory_counts.next = self.memory_clock.val();
        self.memory_clock.next.rst = !self.answers.val().aresetn;
        self.with_input.core_clock.next = self.input_clock.val();
        self.with_input.side_clock.next = self.memory_clock.val();
        self.with_output.core_clock.next = self.clock.val();
        self.with_output.side_clock.next = self.memory_clock.val();
        self.memory_counts.next.rst = self.with_output.clears_side.val();
        self.count_clock.next = self.free_running.val();
        self.count_clock.next.clk = self.clock.val().clk;
        self.count_clock.next.rst = self.with_output.clears_core.val();
        // No burst may begin on a queue that is being cleared.
        self.memory_clock.next.rst = !self.answers.val().aresetn
            || self.with_input.clears_side.val()
            || self.with_output.clears_side.val();
        clock!(self, memory_clock, writer, reader);
        clock!(self, memory_counts, page_seen, order_seen);
        clock!(self, count_clock, follows_seen);

        self.incoming.write_clk.next = self.input_clock.val().clk;
        self.incoming.write_rst.next = self.with_input.clears_core.val();
        self.incoming.writes.next = self.writes.val();
        self.incoming.from.next = self.from.val();
        self.has_room.next = self.incoming.has_room.val();
        self.incoming.read_clk.next = self.memory_clk.val();
        self.incoming.read_rst.next = self.with_input.clears_side.val();
        self.incoming.reads.next = self.writer.reads.val();

        self.page_seen.from.next = self.first_page.val();
        self.writer.count_clock.next = self.memory_counts.val();
        self.writer.first_page.next = self.page_seen.to.val();
        self.writer.beat.next = self.incoming.to.val();
        self.writer.waiting.next = self.incoming.waiting.val();
        self.writer.needed.next = self.reader.needed.val();
        self.writer.awready.next = self.answers.val().awready;
        self.writer.wready.next = self.answers.val().wready;
        self.writer.bvalid.next = self.answers.val().bvalid;
        self.writer.is_refused.next = self.answers.val().bresp.get_bit(1);
        self.written_seen.from_clock.next = self.memory_counts.val();
        self.written_seen.from.next = self.writer.written.val();
        self.written_seen.to_clock.next = self.count_clock.val();
        self.written.next = self.written_seen.to.val();
        self.follows_seen.from.next = self.writer.follows.val();
        self.follows.next = self.follows_seen.to.val();

        self.order_seen.from.next = self.order.val();
        self.reader.count_clock.next = self.memory_counts.val();
        self.reader.first_page.next = self.page_seen.to.val();
        self.reader.order.next = self.order_seen.to.val();
        self.reader.frame_beats.next = self.writer.frame_beats.val();
        self.reader.filled.next = self.outgoing.filled.val();
        self.reader.arready.next = self.answers.val().arready;
        self.reader.rvalid.next = self.answers.val().rvalid;
        self.reader.rdata.next = self.rdata.val();
        self.reader.is_refused.next = self.answers.val().rresp.get_bit(1);

        self.requests.next = self.steady.val();
        self.requests.next.awaddr = self.writer.awaddr.val();
        self.requests.next.awvalid = self.writer.awvalid.val();
        self.requests.next.wlast = self.writer.wlast.val();
        self.requests.next.wvalid = self.writer.wvalid.val();
        self.wdata.next = self.writer.wdata.val();
        self.requests.next.araddr = self.reader.araddr.val();
        self.requests.next.arvalid = self.reader.arvalid.val();

        self.outgoing.write_clk.next = self.memory_clk.val();
        self.outgoing.write_rst.next = self.with_output.clears_side.val();
        self.outgoing.writes.next = self.reader.writes.val();
        self.outgoing.from.next = self.reader.beat.val();
        self.outgoing.read_clk.next = self.clock.val().clk;
        self.outgoing.read_rst.next = self.with_output.clears_core.val();
        self.outgoing.reads.next = self.reads.val();
        self.has_beat.next = self.outgoing.has_word.val();
        self.to.next = self.outgoing.to.val();
    }
}
