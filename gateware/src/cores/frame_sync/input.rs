//! One input of the synchronizer, on its own clock: a receiver, a check of its format against the
//! output's, and the packer. A field's comment is its text in the Verilog header.
#![allow(missing_docs, reason = "LogicStruct derives accessors that have none")]

use documented::DocumentedFieldsOpt;

use crate::ancillary::ports::PacketFilter;
use crate::cores::{Receiver, UpperBits};

use crate::inline::synchronizer::packer::BeatPacker;
use crate::link::Links;
use crate::parts::delay::Delay;
use crate::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
pub(super) struct InputPort {
    /// The synchronous reset of this input's clock, active high.
    pub(super) rst: bool,
    /// The wire from the transceiver, with bit 0 first, as rx has it.
    line_data: SampleWords,
    /// The bits of 6G and 12G above those.
    upper: UpperWords,
    /// The second cable of two or four.
    line_data_b: SampleWords,
    /// The third cable of a quad link.
    line_data_c: SampleWords,
    /// The fourth cable of a quad link.
    line_data_d: SampleWords,
    /// The equaliser or transceiver has no signal.
    signal_lost: bool,
}

/// The output's format. It changes seldom, and a value that is torn on its way only fits nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Wanted {
    pub(super) format: FormatCode,
    pub(super) mode: Mode,
    pub(super) is_sd: bool,
    /// No frame is to be recorded.
    pub(super) is_frozen: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct InputState {
    pub(super) locked: bool,
    pub(super) fits: bool,
}

#[derive(Block)]
pub(super) struct SyncInput<const BUS: usize> {
    pub(super) clk: Signal<In, bool>,
    pub(super) port: Signal<In, InputPort>,
    pub(super) own_clock: Signal<Out, Domain>,
    pub(super) has_room: Signal<In, bool>,
    pub(super) writes: Signal<Out, bool>,
    pub(super) beat: Signal<Out, Bits<BUS>>,

    /// The output's clock, to which the next two belong.
    pub(super) clock: Signal<In, Domain>,
    pub(super) wanted: Signal<In, Wanted>,
    pub(super) state: Signal<Out, InputState>,

    free_running: Constant<Domain>,
    no_bits: Constant<UpperBits>,
    no_filter: Constant<PacketFilter>,
    has_sub_images: Constant<bool>,
    /// For each format, the first that has its raster. Only its rate tells a format from that.
    kind_of: [FormatRom<FormatCode>; 2],
    input_clock: Signal<Local, Domain>,
    link_clock: Signal<Local, Domain>,
    seen: Synchronizer<Wanted>,
    rate_skip: Reg<Bits<5>>,
    receiver: Receiver,
    kinds: [Reg<FormatCode>; 2],
    has_format: Reg<bool>,
    has_mode: Reg<bool>,
    found: Reg<InputState>,
    sub_images: Delay<UpperWords>,
    packer: BeatPacker<BUS>,
    told: Synchronizer<InputState>,
    /// A transceiver may stop its clock with the signal. The count shows that it runs.
    clocks: Reg<Bits<4>>,
    beat_seen: Synchronizer<bool>,
    last_beat: Reg<bool>,
    silence: Reg<Bits<9>>,
}

impl<const BUS: usize> SyncInput<BUS> {
    pub(super) fn new(formats: &[Format]) -> Self {
        let kind = |format: &Format| {
            sized(formats.iter().find(|own| own.raster == format.raster).unwrap_or(format).code)
        };
        Self {
            free_running: Domain::free_running(),
            has_sub_images: Constant::new(has_sub_images(formats)),
            kind_of: [(); 2].map(|()| by_format(formats, kind)),
            receiver: Receiver::new(formats, *Receiver::REFERENCE_RANGE.start()),
            sub_images: Delay::new(Links::of(formats).has_pairs().into()),
            packer: BeatPacker::new(formats),
            ..Self::blank()
        }
    }
}

impl<const BUS: usize> Logic for SyncInput<BUS> {
    #[hdl_gen]
    fn update(&mut self) {
        self.input_clock.next = self.free_running.val();
        self.input_clock.next.clk = self.clk.val();
        self.input_clock.next.rst = self.port.val().rst;
        self.own_clock.next = self.input_clock.val();
        self.link_clock.next = self.input_clock.val();
        self.link_clock.next.ce = self.receiver.tap_link_step.val();
        clock!(self, input_clock, seen, rate_skip, receiver, has_format, has_mode, found, packer);
        clock!(self, link_clock, sub_images);
        clock!(self, input_clock, clocks);
        dff_setup!(self, clock, silence);
        clock!(self, clock, told, beat_seen, last_beat);
        self.seen.from.next = self.wanted.val();

        // Only the output's rate is tried. From bit 0 the rates are HD, 3G, SD, 6G and 12G.
        self.rate_skip.d.next = 0b11100.into();
        if self.seen.to.val().is_sd {
            self.rate_skip.d.next = 0b11011.into();
        } else if self.seen.to.val().mode.has_sub_images && !self.seen.to.val().mode.has_cables {
            self.rate_skip.d.next = bits::<5>(0b00111)
                .replace_bit(3, !self.seen.to.val().mode.has_hd_sub_images)
                .replace_bit(4, self.seen.to.val().mode.has_hd_sub_images);
        }
        self.receiver.line_data.next = self.port.val().line_data;
        self.receiver.line_data_b.next = self.port.val().line_data_b;
        self.receiver.line_data_c.next = self.port.val().line_data_c;
        self.receiver.line_data_d.next = self.port.val().line_data_d;
        self.receiver.upper_in.next = self.no_bits.val();
        self.receiver.upper_in.next.line_data = self.port.val().upper;
        self.receiver.upper_in.next.rate_skip = self.rate_skip.q.val().get_bits::<2>(3);
        self.receiver.rate_skip.next = self.rate_skip.q.val().get_bits::<3>(0);
        self.receiver.dual_link.next = self.seen.to.val().mode.is_dual;
        self.receiver.quad_link.next =
            self.seen.to.val().mode.has_cables && !self.seen.to.val().mode.has_hd_sub_images;
        self.receiver.dual_3g.next =
            self.seen.to.val().mode.has_cables && self.seen.to.val().mode.has_hd_sub_images;
        self.receiver.signal_lost.next = self.port.val().signal_lost;
        self.receiver.ref_clk.next = false;
        self.receiver.rate_busy.next = false;
        self.receiver.picture_rows.next = 0.into();
        self.receiver.clear_counts.next = false;
        self.receiver.audio_clk.next = false;
        self.receiver.audio_request.next = false;
        self.receiver.ancillary_filter.next = self.no_filter.val();

        self.kind_of[0].address.next = self.receiver.current_format.val();
        self.kind_of[1].address.next = self.seen.to.val().format;
        for i in 0..2 {
            self.kinds[i].clock.next = self.input_clock.val();
            self.kinds[i].d.next = self.kind_of[i].data.val();
        }
        self.has_format.d.next = self.receiver.current_format.val() == self.seen.to.val().format
            || (!self.receiver.rate_known.val() && self.kinds[0].q.val() == self.kinds[1].q.val());
        self.has_mode.d.next = self.receiver.current_link.val() == self.seen.to.val().mode.link
            && self.receiver.current_sampling.val() == self.seen.to.val().mode.sampling
            && !self.receiver.link_missing.val();
        self.found.d.next.locked = self.receiver.locked.val();
        self.found.d.next.fits =
            self.receiver.locked.val() && self.has_format.q.val() && self.has_mode.q.val();
        self.told.from.next = self.found.q.val();
        self.clocks.d.next = self.clocks.q.val() + 1;
        self.beat_seen.from.next = self.clocks.q.val().get_bit(3);
        self.last_beat.d.next = self.beat_seen.to.val();
        if self.last_beat.q.val() != self.beat_seen.to.val() {
            self.silence.d.next = 0.into();
        } else if !self.silence.q.val().get_bit(8) {
            self.silence.d.next = self.silence.q.val() + 1;
        }
        self.state.next.locked = self.told.to.val().locked && !self.silence.q.val().get_bit(8);
        self.state.next.fits = self.told.to.val().fits && !self.silence.q.val().get_bit(8);

        self.sub_images.early.next = self.receiver.tap_sub_images.val();
        self.packer.step.next = self.receiver.tap_link_step.val();
        self.packer.timing.next = self.receiver.tap_a.val().timing;
        self.packer.data.next = bit_cast::<80, 10>(self.receiver.tap_a.val().y)
            | (bit_cast::<80, 10>(self.receiver.tap_a.val().c) << 10)
            | (bit_cast::<80, 10>(self.receiver.tap_b.val().y) << 20)
            | (bit_cast::<80, 10>(self.receiver.tap_b.val().c) << 30);
        if self.has_sub_images.val() && self.seen.to.val().mode.has_sub_images {
            self.packer.data.next = bit_cast::<80, 10>(self.receiver.tap_a.val().y)
                | (bit_cast::<80, 10>(self.receiver.tap_a.val().c) << 10)
                | (bit_cast::<80, 60>(self.sub_images.late.val()) << 20);
        }
        self.packer.pairs.next.are_two = self.seen.to.val().mode.is_paired;
        self.packer.pairs.next.are_four =
            self.has_sub_images.val() && self.seen.to.val().mode.has_sub_images;
        self.packer.is_doubled.next = self.seen.to.val().mode.is_doubled;
        self.packer.fits.next = self.found.q.val().fits
            && !self.receiver.trs_error.val()
            && !self.seen.to.val().is_frozen;
        self.packer.has_room.next = self.has_room.val();
        self.writes.next = self.packer.writes.val();
        self.beat.next = self.packer.beat.val();
    }
}
