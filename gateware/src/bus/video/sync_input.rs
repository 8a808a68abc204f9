//! Pictures with hsync, vsync and data enable into a transmitter, whose raster follows them.

use super::frame_writer::FrameWriter;
use crate::parts::crossing::{Fifo, JointReset};
use crate::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Pins {
    hsync: bool,
    vsync: bool,
    de: bool,
}

#[derive(Block)]
pub(crate) struct SyncInput<const DATA: usize, const STORED: usize> {
    clock: Signal<In, Domain>,
    /// The clock of the other video inputs. Its frames must be as long as those of clk.
    video_clk: Signal<In, bool>,
    /// Ignore this clock, as where each pixel comes twice.
    video_skip: Signal<In, bool>,
    /// Line sync, in either polarity. It only tells the two fields apart.
    video_hsync: Signal<In, bool>,
    /// Field sync, in either polarity. That of a second field begins in the middle of a line.
    video_vsync: Signal<In, bool>,
    /// A pixel of the picture.
    video_de: Signal<In, bool>,
    /// That pixel.
    video_data: Signal<In, Bits<DATA>>,
    picture_ready: Signal<In, bool>,
    picture_valid: Signal<Out, bool>,
    picture_start: Signal<Out, bool>,
    /// A pixel, which an export wires to the core's components.
    video_pixel: Signal<Out, Bits<DATA>>,
    genlock_vsync_n: Signal<Out, bool>,
    #[init(Domain::free_running())]
    free_running: Constant<Domain>,
    #[init(constant(1_u64 << DATA))]
    starts_frame: Constant<Bits<STORED>>,
    source: Signal<Local, Domain>,
    pixel_clock: Signal<Local, Domain>,
    is_new: Reg<bool>,
    now: Reg<Pins>,
    data: Reg<Bits<DATA>>,
    earlier: Reg<Pins>,
    since_hsync: Reg<Bits<13>>,
    quarter_line: Reg<Bits<11>>,
    three_quarters: Reg<Bits<13>>,
    is_mid_line: Reg<bool>,
    #[init(Reg::new(true))]
    had_pixel: Reg<bool>,
    was_mid_line: Reg<bool>,
    awaits_frame: Reg<bool>,
    writer: FrameWriter,
    writes: Reg<bool>,
    stored: Reg<Bits<STORED>>,
    #[init(JointReset::new(false))]
    joint_reset: JointReset,
    fifo: Fifo<STORED>,
}

impl<const DATA: usize, const STORED: usize> Logic for SyncInput<DATA, STORED> {
    #[hdl_gen]
    fn update(&mut self) {
        self.source.next = self.free_running.val();
        self.source.next.clk = self.video_clk.val();
        self.source.next.rst = self.joint_reset.clears_side.val();
        self.joint_reset.core_clock.next = self.clock.val();
        self.joint_reset.side_clock.next = self.source.val();
        self.fifo.write_rst.next = self.joint_reset.clears_side.val();
        self.fifo.read_rst.next = self.joint_reset.clears_core.val();
        self.pixel_clock.next = self.source.val();
        self.pixel_clock.next.ce = self.is_new.q.val();
        dff_setup!(self, source, is_new, now, data, writes, stored);
        dff_setup!(self, pixel_clock, earlier, since_hsync, quarter_line, three_quarters);
        dff_setup!(self, pixel_clock, is_mid_line, had_pixel, was_mid_line, awaits_frame);
        clock!(self, pixel_clock, writer);
        self.is_new.d.next = !self.video_skip.val();
        self.now.d.next.hsync = self.video_hsync.val();
        self.now.d.next.vsync = self.video_vsync.val();
        self.now.d.next.de = self.video_de.val();
        self.data.d.next = self.video_data.val();
        self.earlier.d.next = self.now.q.val();

        self.since_hsync.d.next = self.since_hsync.q.val() + 1;
        if self.now.q.val().hsync && !self.earlier.q.val().hsync {
            self.since_hsync.d.next = 0.into();
            self.quarter_line.d.next = self.since_hsync.q.val().get_bits::<11>(2);
            self.three_quarters.d.next = self.since_hsync.q.val() - (self.since_hsync.q.val() >> 2);
        }
        self.is_mid_line.d.next = self.since_hsync.q.val()
            > bit_cast::<13, 11>(self.quarter_line.q.val())
            && self.since_hsync.q.val() < self.three_quarters.q.val();
        // A progressive camera may have every vsync in mid-line, so only every other one counts.
        if self.now.q.val().de {
            self.had_pixel.d.next = true;
            self.awaits_frame.d.next = false;
        } else if self.had_pixel.q.val() && self.now.q.val().vsync != self.earlier.q.val().vsync {
            self.had_pixel.d.next = false;
            self.was_mid_line.d.next = self.is_mid_line.q.val();
            self.awaits_frame.d.next = !self.is_mid_line.q.val() || self.was_mid_line.q.val();
        }
        self.genlock_vsync_n.next = self.awaits_frame.q.val();

        self.writer.valid.next = self.now.q.val().de;
        self.writer.starts_frame.next = self.awaits_frame.q.val();
        self.writer.ends_row.next = true;
        self.writer.is_cut.next = false;
        self.writer.has_room.next = self.fifo.has_room.val();
        self.writes.d.next = self.writer.writes.val() && self.is_new.q.val();
        self.stored.d.next = bit_cast::<STORED, DATA>(self.data.q.val());
        if self.awaits_frame.q.val() {
            self.stored.d.next =
                bit_cast::<STORED, DATA>(self.data.q.val()) | self.starts_frame.val();
        }
        self.fifo.write_clk.next = self.video_clk.val();
        self.fifo.writes.next = self.writes.q.val();
        self.fifo.from.next = self.stored.q.val();

        self.fifo.read_clk.next = self.clock.val().clk;
        self.fifo.reads.next = self.picture_ready.val() && self.clock.val().ce;
        self.picture_valid.next = self.fifo.has_word.val();
        self.picture_start.next = (self.fifo.to.val() & self.starts_frame.val()).any();
        self.video_pixel.next = self.fifo.to.val().get_bits::<DATA>(0);
    }
}
