//! What a format, a link and a sampling settle of the payload ID, and where its other fields go.

use sdi_spec::payload::{self, Layout};

use super::Byte;
use crate::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Template {
    pub(super) exists: bool,
    /// [`payload::is_due_in_all_streams`]
    pub(super) in_both_streams: bool,
    pub(super) interface: Byte,
    pub(super) scan_and_rate: Byte,
    pub(super) transfer: Byte,
    /// The length of line and the sampling.
    pub(super) structure: Byte,
    pub(super) is_wide: bool,
    pub(super) ictcp: Byte,
    pub(super) wide: Byte,
    pub(super) colorimetry_low: Byte,
    pub(super) colorimetry_high: Byte,
    pub(super) narrow: Byte,
    pub(super) full: Byte,
    pub(super) eight_bit: Byte,
}

impl Template {
    pub(super) fn of(format: &Format) -> Self {
        let Some(layout) = Layout::of(format) else { return Self::default() };
        Self {
            exists: true,
            in_both_streams: payload::is_due_in_all_streams(format),
            transfer: sized(layout.transfer_mask),
            structure: sized(layout.line_length),
            is_wide: layout.is_wide,
            ictcp: sized(layout.ictcp_mask),
            interface: sized(layout.interface),
            scan_and_rate: sized(payload::scan_and_rate(format)),
            wide: sized(layout.wide_mask),
            colorimetry_low: sized(layout.colorimetry_masks[0]),
            colorimetry_high: sized(layout.colorimetry_masks[1]),
            narrow: sized(layout.narrow),
            full: sized(layout.full),
            eight_bit: sized(layout.eight_bit.unwrap_or(layout.narrow)),
        }
    }
}

/// What the transport adds to a mode.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Family {
    /// Which of the widths of picture.
    width: Bits<2>,
    split_scan_and_rate: Byte,
}

/// Makes the template of any mode out of that of its plain transport. Latency: two clocks.
#[derive(Block)]
pub(super) struct WideTemplate {
    pub(super) clock: Signal<In, Domain>,
    pub(super) timing: Signal<In, Timing>,
    pub(super) plain: Signal<In, Template>,
    pub(super) template: Signal<Out, Template>,
    family_of: FormatRom<Family>,
    family: Reg<Family>,
    /// By the three flags of 2160p, width, twelve bits, and link.
    template_of: Rom<8, Template>,
    result: Reg<Template>,
}

impl WideTemplate {
    pub(super) fn new(formats: &[Format]) -> Self {
        let wide = Vec::from_iter(formats.iter().copied().filter(|format| !format.is_plain()));
        let widths = distinct(&wide, |format| format.transport().raster.active_samples);
        let width = |format: &Format| {
            widths
                .iter()
                .position(|&width| width == format.transport().raster.active_samples)
                .unwrap_or(0)
        };
        let row = |format: &Format| {
            let mode = Mode::of(format);
            let flags = [mode.has_sub_images, mode.has_cables, mode.has_hd_sub_images];
            let address = flags.iter().fold(0, |all, &flag| all << 1 | usize::from(flag)) << 5
                | width(format) << 3
                | usize::from(format.sampling.code() >> 4 << 2)
                | mode.link.index();
            // 720p has the flag of a progressive transport on 3G alone.
            let is_720 = format.raster.lines == 750;
            let scan_and_rate = sized(if is_720 { payload::PROGRESSIVE_TRANSPORT } else { 0 });
            (address, Template { scan_and_rate, ..Template::of(format) })
        };
        let family = |transport: &Format| {
            let split =
                wide.iter().find(|format| format.is_split() && format.transport() == *transport);
            let split_scan_and_rate = sized(split.map_or(0, payload::scan_and_rate));
            Family { width: sized(width(transport)), split_scan_and_rate }
        };
        Self {
            family_of: by_format(&transports(&wide), family),
            template_of: Rom::new(distinct(&wide, row)),
            ..Self::blank()
        }
    }
}

impl Logic for WideTemplate {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, family, result);
        self.family_of.address.next = self.timing.val().format;
        self.family.d.next = self.family_of.data.val();
        self.template_of.address.next = ((bit_cast::<8, 2>(self.family.q.val().width) << 3)
            | bit_cast::<8, 2>(self.timing.val().mode.link))
        .replace_bit(7, self.timing.val().mode.has_sub_images)
        .replace_bit(6, self.timing.val().mode.has_cables)
        .replace_bit(5, self.timing.val().mode.has_hd_sub_images)
        .replace_bit(2, self.timing.val().mode.sampling.get_bit(4));
        self.result.d.next = self.plain.val();
        if self.timing.val().mode.is_wide || self.timing.val().mode.has_sub_images {
            self.result.d.next = self.template_of.data.val();
            self.result.d.next.scan_and_rate =
                self.plain.val().scan_and_rate | self.template_of.data.val().scan_and_rate;
            self.result.d.next.structure = self.template_of.data.val().structure
                | bit_cast::<8, 4>(self.timing.val().mode.sampling.get_bits::<4>(0));
        }
        if self.timing.val().mode.is_split {
            self.result.d.next.scan_and_rate = self.family.q.val().split_scan_and_rate;
        }
        self.template.next = self.result.q.val();
    }
}
