//! Pictures with hsync, vsync and data enable into a transmitter, whose raster follows them.
//!
//! The source's lines may be shorter or longer than the format's. With shorter ones its rows run
//! ahead, and wait in a buffer. With longer ones the raster begins later, and the buffer empties.

use super::frame_writer::FrameWriter;
use super::line_tally::{LineTally, Lines};
use super::row_buffer::RowBuffer;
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
    /// The pixel.
    video_data: Signal<In, Bits<DATA>>,
    /// Black is sent, and the source's lines are shorter than the format's: its rows need more
    /// buffering. It belongs to clk.
    video_lines_short: Signal<Out, bool>,
    /// Black is sent, and the source's lines are longer than the format's: its rows need more
    /// buffering. It belongs to clk.
    video_lines_long: Signal<Out, bool>,

    current_format: Signal<In, FormatCode>,
    picture_underflow: Signal<In, bool>,
    picture_wrong_length: Signal<In, bool>,
    picture_ready: Signal<In, bool>,
    picture_valid: Signal<Out, bool>,
    picture_start: Signal<Out, bool>,
    /// A pixel, which an export wires to the core's components.
    video_pixel: Signal<Out, Bits<DATA>>,
    genlock_vsync_n: Signal<Out, bool>,
    genlock_offset_lines: Signal<Out, Bits<12>>,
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
    buffer: Optional<RowBuffer<STORED>>,
    may_give: Reg<bool>,
    fifo: Fifo<STORED>,
    tally: LineTally,
    /// It changes only with the source's timing, so a torn value does no lasting harm.
    source_lines: Synchronizer<Lines>,
    lines_of: FormatRom<Lines>,
    buffered_rows: Constant<Lines>,
    lines: Reg<Lines>,
    is_short: Reg<bool>,
    is_long: Reg<bool>,
    lacking: Reg<Lines>,
    lag: Reg<Bits<12>>,
    is_black: Signal<Local, bool>,
    runs_ahead: Reg<bool>,
    falls_behind: Reg<bool>,
}

impl<const DATA: usize, const STORED: usize> SyncInput<DATA, STORED> {
    pub(crate) fn new(formats: &[Format], rows: usize) -> Self {
        let widest = formats.iter().map(|format| format.raster.active_samples).max().unwrap_or(0);
        Self {
            buffer: optional(rows > 0, || RowBuffer::new(rows * widest)),
            lines_of: by_format(formats, |format| sized(format.raster.lines)),
            buffered_rows: constant(rows),
            ..Self::blank()
        }
    }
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
        if self.buffer.is_built.val() {
            self.writer.has_room.next = self.buffer.has_room.val();
        }
        self.writes.d.next = self.writer.writes.val() && self.is_new.q.val();
        self.stored.d.next = bit_cast::<STORED, DATA>(self.data.q.val());
        if self.awaits_frame.q.val() {
            self.stored.d.next =
                bit_cast::<STORED, DATA>(self.data.q.val()) | self.starts_frame.val();
        }
        self.fifo.write_clk.next = self.video_clk.val();
        self.fifo.writes.next = self.writes.q.val();
        self.fifo.from.next = self.stored.q.val();

        clock!(self, source, buffer);
        dff_setup!(self, source, may_give);
        self.may_give.d.next = !self.fifo.filled.val().get_bits::<6>(5).all();
        self.buffer.may_give.next = self.may_give.q.val();
        self.buffer.writes.next = self.writes.q.val();
        self.buffer.from.next = self.stored.q.val();
        if self.buffer.is_built.val() {
            self.fifo.writes.next = self.buffer.gives.val();
            self.fifo.from.next = self.buffer.to.val();
        }
        self.fifo.read_clk.next = self.clock.val().clk;
        self.fifo.reads.next = self.picture_ready.val() && self.clock.val().ce;
        self.picture_valid.next = self.fifo.has_word.val();
        self.picture_start.next = (self.fifo.to.val() & self.starts_frame.val()).any();
        self.video_pixel.next = self.fifo.to.val().get_bits::<DATA>(0);

        // A source with fewer lines in its frame ends its picture later by no more than those.
        clock!(self, pixel_clock, tally);
        clock!(self, clock, source_lines);
        dff_setup!(self, clock, lines, is_short, is_long, lacking, lag, runs_ahead, falls_behind);
        self.tally.starts_row.next = self.now.q.val().de && !self.earlier.q.val().de;
        self.tally.is_first.next = self.awaits_frame.q.val();
        self.source_lines.from.next = self.tally.lines.val();
        self.lines_of.address.next = self.current_format.val();
        self.lines.d.next = self.lines_of.data.val();
        self.is_short.d.next = self.source_lines.to.val() > self.lines.q.val();
        self.is_long.d.next =
            self.source_lines.to.val() < self.lines.q.val() && self.source_lines.to.val().any();
        self.lacking.d.next = self.lines.q.val() - self.source_lines.to.val();
        self.lag.d.next = 0.into();
        if self.is_long.q.val() && self.lacking.q.val() > self.buffered_rows.val() {
            self.lag.d.next = self.buffered_rows.val().get_bits::<12>(0);
        } else if self.is_long.q.val() && self.buffer.is_built.val() {
            self.lag.d.next = self.lacking.q.val().get_bits::<12>(0);
        }
        self.genlock_offset_lines.next = self.lag.q.val();
        self.is_black.next = self.picture_underflow.val() || self.picture_wrong_length.val();
        self.runs_ahead.d.next = self.is_black.val() && self.is_short.q.val();
        self.falls_behind.d.next = self.is_black.val() && self.is_long.q.val();
        self.video_lines_short.next = self.runs_ahead.q.val();
        self.video_lines_long.next = self.falls_behind.q.val();
    }
}
