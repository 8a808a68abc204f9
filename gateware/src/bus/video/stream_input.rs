//! AXI4-Stream video into a transmitter, by the convention of AMD's UG934.

use super::flag;
use super::pixel_gears::PixelSplitter;
use crate::parts::crossing::{Fifo, JointReset};
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct StreamInput<const DATA: usize, const STORED: usize> {
    clock: Signal<In, Domain>,
    /// The clock of the s_axis ports, of any rate that keeps up with the pictures.
    s_axis_aclk: Signal<In, bool>,
    /// The synchronous reset of this bus, active low. Together with rst it empties the queue.
    s_axis_aresetn: Signal<In, bool>,
    /// A pixel, or in a core with 2160p four, the leftmost lowest.
    s_axis_tdata: Signal<In, Bits<DATA>>,
    /// The pixel is valid.
    s_axis_tvalid: Signal<In, bool>,
    /// The core's FIFO of 2048 transfers has room.
    s_axis_tready: Signal<Out, bool>,
    /// The pixel is the first of a frame, or of a field.
    s_axis_tuser: Signal<In, bool>,
    /// The pixel is the last of a row.
    s_axis_tlast: Signal<In, bool>,
    /// With tuser: the field is the second. Hold it at 0 for progressive pictures.
    s_axis_fid: Signal<In, bool>,
    /// A row's tlast was not at the format's width. High until a frame starts. It belongs to clk.
    video_wrong_width: Signal<Out, bool>,
    current_format: Signal<In, FormatCode>,
    frame_start: Signal<In, bool>,
    picture_ready: Signal<In, bool>,
    picture_valid: Signal<Out, bool>,
    picture_start: Signal<Out, bool>,
    /// A pixel, which an export wires to the core's components.
    video_pixel: Signal<Out, Bits<DATA>>,
    free_running: Constant<Domain>,
    starts_frame: Constant<Bits<STORED>>,
    ends_row: Constant<Bits<STORED>>,
    bus: Signal<Local, Domain>,
    offered: Signal<Local, Bits<STORED>>,
    ready: Reg<bool>,
    joint_reset: JointReset,
    fifo: Fifo<STORED>,
    splitter: Optional<PixelSplitter<DATA>>,
    taken: Reg<Taken>,
    width_of: FormatRom<SampleBits>,
    width: Reg<SampleBits>,
    count: Reg<SampleBits>,
    has_ended: Reg<bool>,
    is_wrong: Reg<bool>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Taken {
    valid: bool,
    start: bool,
    last: bool,
}

impl<const DATA: usize, const STORED: usize> StreamInput<DATA, STORED> {
    pub(crate) fn new(formats: &[Format]) -> Self {
        let pixels = if has_sub_images(formats) { SUB_IMAGES } else { 1 };
        Self {
            free_running: Domain::free_running(),
            starts_frame: flag(0),
            ends_row: flag(1),
            splitter: optional(has_sub_images(formats), || PixelSplitter::new(formats)),
            joint_reset: JointReset::new(true),
            width_of: by_format(formats, |format| sized(format.raster.active_samples / pixels)),
            ..Self::blank()
        }
    }
}

impl<const DATA: usize, const STORED: usize> Logic for StreamInput<DATA, STORED> {
    #[hdl_gen]
    fn update(&mut self) {
        self.bus.next = self.free_running.val();
        self.bus.next.clk = self.s_axis_aclk.val();
        self.bus.next.rst = !self.s_axis_aresetn.val();
        dff_setup!(self, bus, ready);
        dff_setup!(self, clock, taken, width, count, has_ended, is_wrong);
        self.joint_reset.core_clock.next = self.clock.val();
        self.joint_reset.side_clock.next = self.bus.val();
        self.fifo.write_rst.next = self.joint_reset.clears_side.val();
        self.fifo.read_rst.next = self.joint_reset.clears_core.val();

        self.ready.d.next = self.fifo.has_room.val();
        self.s_axis_tready.next = self.ready.q.val();
        self.offered.next = bit_cast::<STORED, DATA>(self.s_axis_tdata.val());
        if self.s_axis_tuser.val() && !self.s_axis_fid.val() {
            self.offered.next = self.offered.val() | self.starts_frame.val();
        }
        if self.s_axis_tlast.val() {
            self.offered.next = self.offered.val() | self.ends_row.val();
        }
        self.fifo.write_clk.next = self.s_axis_aclk.val();
        self.fifo.writes.next = self.s_axis_tvalid.val() && self.ready.q.val();
        self.fifo.from.next = self.offered.val();

        self.fifo.read_clk.next = self.clock.val().clk;
        self.fifo.reads.next =
            self.picture_ready.val() && self.clock.val().ce && !self.splitter.has_rest.val();
        self.picture_valid.next = self.fifo.has_word.val();
        self.picture_start.next = (self.fifo.to.val() & self.starts_frame.val()).any();
        self.video_pixel.next = self.fifo.to.val().get_bits::<DATA>(0);

        clock!(self, clock, splitter);
        self.splitter.format.next = self.current_format.val();
        self.splitter.frame_start.next = self.frame_start.val();
        self.splitter.has_word.next = self.picture_valid.val();
        self.splitter.starts_frame.next = self.picture_start.val();
        self.splitter.word.next = self.video_pixel.val();
        self.splitter.ready.next = self.picture_ready.val();
        if self.splitter.is_built.val() {
            self.picture_valid.next = self.picture_valid.val() || self.splitter.has_rest.val();
            self.picture_start.next = self.picture_start.val() && !self.splitter.has_rest.val();
            self.video_pixel.next = self.splitter.pixels.val();
        }

        self.taken.d.next.valid =
            self.fifo.has_word.val() && self.picture_ready.val() && !self.splitter.has_rest.val();
        self.taken.d.next.start = self.picture_start.val();
        self.taken.d.next.last = (self.fifo.to.val() & self.ends_row.val()).any();
        self.width_of.address.next = self.current_format.val();
        self.width.d.next = self.width_of.data.val();
        self.has_ended.d.next = self.taken.q.val().valid && self.taken.q.val().last;
        if self.has_ended.q.val() || (self.taken.q.val().valid && self.taken.q.val().start) {
            self.count.d.next = bits::<12>(0).replace_bit(0, self.taken.q.val().valid);
        } else if self.taken.q.val().valid {
            self.count.d.next = self.count.q.val() + 1;
        }
        self.is_wrong.d.next = (self.is_wrong.q.val()
            || (self.has_ended.q.val() && self.count.q.val() != self.width.q.val()))
            && !(self.taken.q.val().valid && self.taken.q.val().start);
        self.video_wrong_width.next = self.is_wrong.q.val();
    }
}
