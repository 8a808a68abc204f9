//! Names the format, the link and the sampling of a raster, by its clock and its payload ID.

use super::format_finder::FormatFinder;
use super::mode_finder::ModeFinder;
use super::whole_namer::{Name, WholeNamer};
use crate::ancillary::payload_id::fields::PayloadFields;
use crate::ancillary::payload_id::translator::PayloadTranslator;
use crate::ancillary::ports::ReceivedPayload;
use crate::link::receive::Measured;
use crate::link::receive::rate_meter::Rate;
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct FormatNamer {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) raster: Signal<In, FormatCode>,
    pub(crate) structure: Signal<In, Structure>,
    pub(crate) locked: Signal<In, bool>,
    pub(crate) link: Signal<In, Measured>,
    /// The rate of the clock.
    pub(crate) measured: Signal<In, Rate>,
    pub(crate) has_payload: Signal<In, bool>,
    pub(crate) bytes: Signal<In, Bits<32>>,
    pub(crate) has_swapped_cables: Signal<In, bool>,
    pub(crate) payload: Signal<Out, ReceivedPayload>,
    pub(crate) name: Signal<Out, Name>,
    /// In 2160p, that of a sub-image.
    pub(crate) mode: Signal<Out, Mode>,
    pub(crate) rate_known: Signal<Out, bool>,
    /// Links A and B are in each other's place.
    pub(crate) is_swapped: Signal<Out, bool>,
    /// The link lacks a cable, or the one cable says that it is half of a dual link.
    pub(crate) link_missing: Signal<Out, bool>,
    /// One register could not drive the tables here and those of the line counter in time.
    late_raster: Reg<FormatCode>,
    translator: PayloadTranslator,
    fields: PayloadFields,
    mode_finder: Optional<ModeFinder>,
    format_finder: FormatFinder,
    is_missing: Reg<bool>,
    whole: Optional<WholeNamer>,
}

impl FormatNamer {
    pub(crate) fn new(all: &[Format]) -> Self {
        let formats = &of_sub_images(all);
        Self {
            late_raster: Reg::new(sized(transports(formats)[0].code)),
            whole: optional(has_sub_images(all), || WholeNamer::new(all)),
            translator: PayloadTranslator::new(&transports(formats)),
            mode_finder: optional(has_wide(formats), || ModeFinder::new(formats)),
            format_finder: FormatFinder::new(&transports(formats)),
            ..Self::blank()
        }
    }
}

impl Logic for FormatNamer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, translator, fields, mode_finder, format_finder, is_missing, whole);
        clock!(self, clock, late_raster);
        self.late_raster.d.next = self.raster.val();
        self.translator.present.next = self.has_payload.val();
        self.translator.bytes.next = self.bytes.val();
        if self.whole.is_built.val() {
            self.translator.bytes.next = self.whole.usual_bytes.val();
        }
        self.translator.raster.next = self.late_raster.q.val();
        self.translator.structure.next = self.structure.val();
        self.fields.present.next = self.translator.has_own.val();
        self.fields.interface.next = self.translator.layout.val();
        self.fields.bytes.next = self.translator.own.val();
        self.payload.next = self.fields.fields.val();
        self.payload.next.present = self.has_payload.val();
        self.payload.next.bytes = self.bytes.val();

        self.mode_finder.structure.next = self.structure.val();
        self.mode_finder.raster.next = self.late_raster.q.val();
        self.mode_finder.has_payload.next = self.translator.has_own.val();
        self.mode_finder.payload.next = self.translator.own.val();
        self.mode_finder.transport.next = self.format_finder.format.val();
        self.mode_finder.mismatch.next = self.format_finder.mismatch.val();
        self.mode.next = self.mode_finder.mode.val();
        self.is_swapped.next = self.mode_finder.is_swapped.val();
        self.is_missing.d.next = self.link.val().lacks_link || self.mode_finder.is_half.val();
        self.link_missing.next = self.is_missing.q.val();

        self.format_finder.raster.next = self.late_raster.q.val();
        self.format_finder.locked.next = self.locked.val();
        self.format_finder.tried.next = self.link.val().rate;
        self.format_finder.measured.next = self.measured.val();
        // The transport of four words a sample is one of HD.
        if self.mode_finder.mode.val().is_wide {
            self.format_finder.tried.next = 0.into();
            self.format_finder.measured.next.is_3g = false;
        }
        self.rate_known.next = self.format_finder.rate_known.val();
        if self.mode_finder.is_built.val() {
            self.format_finder.has_payload.next = self.mode_finder.has_plain_payload.val();
            self.format_finder.payload.next = self.mode_finder.plain_payload.val();
            self.name.next.format = self.mode_finder.format.val();
        } else {
            self.format_finder.has_payload.next = self.translator.has_own.val();
            self.format_finder.payload.next = self.translator.own.val();
            self.name.next.format = self.format_finder.format.val();
        }
        self.name.next.link = bit_cast::<3, 2>(self.mode.val().link);
        self.name.next.is_swapped = self.is_swapped.val();
        self.name.next.mismatch = self.format_finder.mismatch.val();

        self.whole.link.next = self.link.val();
        self.whole.locked.next = self.locked.val();
        self.whole.has_swapped_cables.next = self.has_swapped_cables.val();
        self.whole.has_payload.next = self.has_payload.val();
        self.whole.bytes.next = self.bytes.val();
        self.whole.of_sub_image.next = self.name.val();
        if self.whole.is_built.val() {
            self.name.next = self.whole.name.val();
        }
        self.payload.next.mismatch = self.name.val().mismatch;
    }
}
