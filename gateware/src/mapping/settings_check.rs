//! Says which of its settings a core cannot honour. Latency: three clocks.

use sdi_spec::Pattern;
use sdi_spec::audio::{Cadence, GROUP_CHANNELS};
use sdi_spec::payload::{Coding, Colorimetry, Layout};
use sdi_spec::timecode::Counting;

use super::ports::UnsupportedPort;
use crate::ancillary::extras::Extras;
use crate::ancillary::ports::PayloadPort;
use crate::picture::source::Source;
use crate::prelude::*;

/// The settings of a core. One that it does not have is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Settings {
    pub(crate) format: FormatCode,
    pub(crate) link: Bits<2>,
    pub(crate) sampling: Bits<5>,
    pub(crate) pattern: Bits<4>,
    pub(crate) rows: Bits<3>,
    pub(crate) payload: PayloadPort,
    pub(crate) audio_channels: Bits<6>,
    pub(crate) drops_frames: bool,
    pub(crate) offset_lines: Bits<12>,
    pub(crate) offset_samples: Bits<13>,
}

/// What a format has.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Limits {
    code: FormatCode,
    /// Its payload ID has the transfer characteristic, full range and ICtCp.
    states_hdr: bool,
    states_colorimetry: bool,
    /// It has a code for 8 bits on the plain link.
    states_eight_bits: bool,
    /// Audio channels: on the plain link or two of it, on links A and B, and on level A in the
    /// other samplings.
    channels: Bits<6>,
    paired_channels: Bits<6>,
    doubled_channels: Bits<6>,
    can_drop: bool,
    lines: Bits<12>,
    samples: Bits<13>,
}

impl Limits {
    fn of(format: &Format, extras: Extras) -> Self {
        let plain = format.plain();
        let has = |field: fn(Layout) -> bool| Layout::of(&plain).is_some_and(field);
        let channels = |fits: fn(Mode) -> bool| {
            let format = plain.carriages().find(|own| fits(Mode::of(own))).unwrap_or(plain);
            sized(GROUP_CHANNELS * Cadence::of(&format).groups.min(extras.audio_groups()))
        };
        Self {
            code: sized(format.code),
            states_hdr: has(|layout| layout.transfer_mask != 0),
            states_colorimetry: has(|layout| layout.colorimetry_masks != [0; 2]),
            states_eight_bits: has(|layout| layout.eight_bit.is_some()),
            channels: channels(|_| true),
            paired_channels: channels(|mode| mode.is_dual),
            doubled_channels: channels(|mode| mode.is_doubled),
            can_drop: Counting::of(&plain).can_drop,
            lines: sized(plain.transport().raster.lines),
            samples: sized(plain.transport().raster.samples_per_line),
        }
    }
}

#[derive(Block)]
pub(crate) struct SettingsCheck {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) settings: Signal<In, Settings>,
    /// The core does not have that link in that sampling for the format.
    pub(crate) lacks_mode: Signal<In, bool>,
    /// The transfer characteristic of a pattern of high dynamic range; else 0.
    pub(crate) painted_transfer: Signal<In, Bits<2>>,
    /// The labels that are true of the core's codes, with no latency.
    pub(crate) true_payload: Signal<Out, PayloadPort>,
    pub(crate) unsupported: Signal<Out, UnsupportedPort>,
    makes_codes: Constant<bool>,
    is_painted: Constant<bool>,
    /// A bit for each code of a pattern, and of the rows of 525 lines.
    patterns: Constant<Bits<16>>,
    windows: Constant<Bits<8>>,
    bt2020: Constant<Bits<2>>,
    full: Constant<Bits<2>>,
    eight_bit: Constant<Bits<2>>,
    limits_of: FormatRom<Limits>,
    limits: Reg<Limits>,
    format: Reg<FormatCode>,
    labels: Signal<Local, PayloadPort>,
    room: Signal<Local, Bits<6>>,
    offset_lines: Reg<Bits<12>>,
    offset_samples: Reg<Bits<13>>,
    found: Reg<Bits<8>>,
    any: Reg<bool>,
}

impl SettingsCheck {
    pub(crate) fn new(formats: &[Format], source: &Source, extras: Extras) -> Self {
        let limits_of = by_format(formats, |format| Limits::of(format, extras));
        let patterns =
            if let Source::Patterns(patterns) = source { &patterns[..] } else { &[Pattern::Black] };
        let windows = formats.iter().flat_map(|format| format.raster.windows());
        Self {
            makes_codes: Constant::new(*source != Source::Pictures),
            is_painted: Constant::new(matches!(source, Source::Patterns(_))),
            patterns: constant(
                patterns.iter().fold(0_u64, |all, pattern| all | 1 << pattern.code()),
            ),
            windows: constant(windows.fold(0_u64, |all, window| all | 1 << window.code)),
            bt2020: constant(Colorimetry::Bt2020 as u8),
            full: constant(Coding::Full as u8),
            eight_bit: constant(Coding::EightBit as u8),
            limits: Reg::new(limits_of.first_row()),
            format: Reg::new(limits_of.first_row().code),
            limits_of,
            ..Self::blank()
        }
    }
}

impl Logic for SettingsCheck {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, limits, format, offset_lines, offset_samples, found, any);
        self.limits_of.address.next = self.settings.val().format;
        self.limits.d.next = self.limits_of.data.val();
        self.format.d.next = self.settings.val().format;

        self.labels.next = self.settings.val().payload;
        if self.is_painted.val() && self.settings.val().payload.colorimetry == self.bt2020.val() {
            self.labels.next.colorimetry = 0.into();
        }
        if self.is_painted.val()
            || (self.makes_codes.val()
                && self.settings.val().payload.coding == self.eight_bit.val())
        {
            self.labels.next.coding = 0.into();
        }
        self.labels.next.ictcp = self.settings.val().payload.ictcp && !self.makes_codes.val();
        self.true_payload.next = self.labels.val();
        if self.painted_transfer.val().any() {
            self.true_payload.next.transfer = self.painted_transfer.val();
            self.true_payload.next.colorimetry = self.bt2020.val();
            self.labels.next.colorimetry = self.settings.val().payload.colorimetry;
        }

        self.offset_lines.d.next = self.settings.val().offset_lines;
        if self.settings.val().offset_lines.get_bit(11) {
            self.offset_lines.d.next = !self.settings.val().offset_lines + 1;
        }
        self.offset_samples.d.next = self.settings.val().offset_samples;
        if self.settings.val().offset_samples.get_bit(12) {
            self.offset_samples.d.next = !self.settings.val().offset_samples + 1;
        }
        self.room.next = self.limits.q.val().channels;
        if self.settings.val().link.xor() {
            self.room.next = self.limits.q.val().paired_channels;
        } else if self.settings.val().sampling.any() {
            self.room.next = self.limits.q.val().doubled_channels;
        }

        self.found.d.next = bits::<8>(0)
            .replace_bit(0, self.format.q.val() != self.limits.q.val().code)
            .replace_bit(1, self.lacks_mode.val())
            .replace_bit(2, !(self.patterns.val() >> self.settings.val().pattern).get_bit(0))
            .replace_bit(3, !(self.windows.val() >> self.settings.val().rows).get_bit(0))
            .replace_bit(
                4,
                !self.labels.val().off
                    && !self.labels.val().use_bytes
                    && (self.labels.val().colorimetry != self.settings.val().payload.colorimetry
                        || self.labels.val().coding != self.settings.val().payload.coding
                        || self.labels.val().ictcp != self.settings.val().payload.ictcp
                        || self.labels.val().coding.all()
                        || (!self.limits.q.val().states_hdr
                            && (self.labels.val().transfer.any()
                                || self.labels.val().ictcp
                                || self.labels.val().coding == self.full.val()))
                        || (!self.limits.q.val().states_colorimetry
                            && self.true_payload.val().colorimetry == self.bt2020.val())
                        || (self.labels.val().coding == self.eight_bit.val()
                            && (!self.limits.q.val().states_eight_bits
                                || self.settings.val().sampling.any()
                                || self.settings.val().link.xor()))),
            )
            .replace_bit(5, self.settings.val().audio_channels > self.room.val())
            .replace_bit(6, self.settings.val().drops_frames && !self.limits.q.val().can_drop)
            .replace_bit(
                7,
                self.offset_lines.q.val() >= self.limits.q.val().lines
                    || self.offset_samples.q.val() >= self.limits.q.val().samples,
            );
        self.any.d.next = self.found.q.val().any();
        self.unsupported.next.any = self.any.q.val();
        self.unsupported.next.settings = self.found.q.val();
    }
}
