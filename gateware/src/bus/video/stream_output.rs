//! A receiver's pictures as AXI4-Stream video, by the convention of AMD's UG934.

use super::flag;
use super::frame_writer::FrameWriter;
use super::pixel_gears::{Marks, PixelGatherer};
use crate::parts::crossing::{Fifo, JointReset};
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct StreamOutput<const DATA: usize, const STORED: usize> {
    clock: Signal<In, Domain>,
    /// The clock of the m_axis ports, of any rate that keeps up with the pictures.
    m_axis_aclk: Signal<In, bool>,
    /// The synchronous reset of this bus, active low. After it the stream begins with a frame.
    m_axis_aresetn: Signal<In, bool>,
    /// A pixel, or in a core with 2160p four, the leftmost lowest.
    m_axis_tdata: Signal<Out, Bits<DATA>>,
    /// The pixel is valid.
    m_axis_tvalid: Signal<Out, bool>,
    /// The sink takes the pixel. The core's FIFO holds 2048 transfers.
    m_axis_tready: Signal<In, bool>,
    /// The pixel is the first of a frame, or of a field.
    m_axis_tuser: Signal<Out, bool>,
    /// The pixel is the last of a row, also if the row is cut short.
    m_axis_tlast: Signal<Out, bool>,
    /// It belongs to the second field or segment.
    m_axis_fid: Signal<Out, bool>,
    /// The FIFO was full, so the rest of the frame is dropped. High until a frame starts with room.
    /// It belongs to clk.
    video_overflow: Signal<Out, bool>,
    locked: Signal<In, bool>,
    current_format: Signal<In, FormatCode>,
    picture_valid: Signal<In, bool>,
    picture_start: Signal<In, bool>,
    picture_end_of_line: Signal<In, bool>,
    picture_field: Signal<In, bool>,
    /// A pixel, which an export wires to the core's components.
    video_pixel: Signal<In, Bits<DATA>>,
    #[init(Domain::free_running())]
    free_running: Constant<Domain>,
    #[init(flag(0))]
    starts_field: Constant<Bits<STORED>>,
    #[init(flag(1))]
    ends_row: Constant<Bits<STORED>>,
    #[init(flag(2))]
    is_second: Constant<Bits<STORED>>,
    /// `clock` with the joint reset alone, so that a row is ended whatever else happens.
    line: Signal<Local, Domain>,
    gatherer: Optional<PixelGatherer<DATA>>,
    picture: Signal<Local, Marks>,
    field: Reg<bool>,
    writer: FrameWriter,
    marked: Signal<Local, Bits<STORED>>,
    writes: Reg<bool>,
    stored: Reg<Bits<STORED>>,
    #[init(JointReset::new(true))]
    joint_reset: JointReset,
    fifo: Fifo<STORED>,
    bus: Signal<Local, Domain>,
    moves: Signal<Local, bool>,
    has_started: Reg<bool>,
    passes: Signal<Local, bool>,
    valid: Reg<bool>,
    offered: Reg<Bits<STORED>>,
}

impl<const DATA: usize, const STORED: usize> StreamOutput<DATA, STORED> {
    pub(crate) fn new(formats: &[Format]) -> Self {
        Self {
            gatherer: optional(has_sub_images(formats), || PixelGatherer::new(formats)),
            ..Self::blank()
        }
    }
}

impl<const DATA: usize, const STORED: usize> Logic for StreamOutput<DATA, STORED> {
    #[hdl_gen]
    fn update(&mut self) {
        self.line.next = self.clock.val();
        self.line.next.rst = self.joint_reset.clears_core.val();
        self.bus.next = self.free_running.val();
        self.bus.next.clk = self.m_axis_aclk.val();
        self.bus.next.rst = !self.m_axis_aresetn.val();
        dff_setup!(self, line, field, writes, stored);
        dff_setup!(self, bus, has_started, valid, offered);
        clock!(self, line, writer);
        self.joint_reset.core_clock.next = self.clock.val();
        self.joint_reset.side_clock.next = self.bus.val();
        self.fifo.write_rst.next = self.joint_reset.clears_core.val();
        self.fifo.read_rst.next = self.joint_reset.clears_side.val();
        clock!(self, line, gatherer);
        self.picture.next.valid = self.picture_valid.val();
        self.picture.next.start = self.picture_start.val();
        self.picture.next.end_of_line = self.picture_end_of_line.val();
        self.picture.next.field = self.picture_field.val();
        self.marked.next = bit_cast::<STORED, DATA>(self.video_pixel.val());
        self.gatherer.format.next = self.current_format.val();
        self.gatherer.from.next = self.picture.val();
        self.gatherer.pixels.next = self.video_pixel.val();
        if self.gatherer.is_built.val() {
            self.picture.next = self.gatherer.to.val();
            self.marked.next = bit_cast::<STORED, DATA>(self.gatherer.word.val());
        }

        self.writer.valid.next = self.picture.val().valid;
        self.writer.starts_frame.next = self.picture.val().start;
        self.writer.ends_row.next = self.picture.val().end_of_line;
        self.writer.is_cut.next = !self.locked.val();
        self.writer.has_room.next = self.fifo.has_room.val();
        self.video_overflow.next = self.writer.overflow.val();
        if self.picture.val().valid {
            self.field.d.next = self.picture.val().field;
        }

        if self.picture.val().start
            || (self.picture.val().valid && self.picture.val().field && !self.field.q.val())
        {
            self.marked.next = self.marked.val() | self.starts_field.val();
        }
        if self.writer.is_last.val() {
            self.marked.next = self.marked.val() | self.ends_row.val();
        }
        if self.picture.val().field {
            self.marked.next = self.marked.val() | self.is_second.val();
        }
        self.writes.d.next = self.writer.writes.val();
        self.stored.d.next = self.marked.val();
        self.fifo.write_clk.next = self.clock.val().clk;
        self.fifo.writes.next = self.writes.q.val() && self.clock.val().ce;
        self.fifo.from.next = self.stored.q.val();

        self.moves.next = self.m_axis_tready.val() || !self.valid.q.val();
        self.fifo.read_clk.next = self.m_axis_aclk.val();
        self.fifo.reads.next = self.moves.val();
        self.passes.next = self.fifo.has_word.val()
            && (self.has_started.q.val()
                || (self.fifo.to.val() & (self.starts_field.val() | self.is_second.val()))
                    == self.starts_field.val());
        if self.moves.val() {
            self.has_started.d.next = self.has_started.q.val() || self.passes.val();
            self.valid.d.next = self.passes.val();
            self.offered.d.next = self.fifo.to.val();
        }
        self.m_axis_tvalid.next = self.valid.q.val();
        self.m_axis_tdata.next = self.offered.q.val().get_bits::<DATA>(0);
        self.m_axis_tuser.next = (self.offered.q.val() & self.starts_field.val()).any();
        self.m_axis_tlast.next = (self.offered.q.val() & self.ends_row.val()).any();
        self.m_axis_fid.next = (self.offered.q.val() & self.is_second.val()).any();
    }
}
