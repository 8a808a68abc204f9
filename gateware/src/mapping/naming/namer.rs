//! Names the format, the link and the sampling of a raster, by its clock and its payload
//! identifier.

use super::format_finder::FormatFinder;
use super::mode_finder::ModeFinder;
use crate::ancillary::payload_id::fields::PayloadFields;
use crate::ancillary::payload_id::translator::PayloadTranslator;
use crate::ancillary::ports::ReceivedPayload;
use crate::link::receive::rate_meter::Rate;
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct FormatNamer {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) raster: Signal<In, FormatCode>,
    pub(crate) structure: Signal<In, Structure>,
    pub(crate) locked: Signal<In, bool>,
    /// The rate that the transceiver tries, and that of the clock.
    pub(crate) tried: Signal<In, Bits<2>>,
    pub(crate) measured: Signal<In, Rate>,
    pub(crate) has_payload: Signal<In, bool>,
    pub(crate) bytes: Signal<In, Bits<32>>,
    /// Of a dual link, a cable has no signal in step with the other.
    pub(crate) lacks_link: Signal<In, bool>,
    pub(crate) payload: Signal<Out, ReceivedPayload>,
    pub(crate) format: Signal<Out, FormatCode>,
    pub(crate) mode: Signal<Out, Mode>,
    pub(crate) rate_known: Signal<Out, bool>,
    pub(crate) is_swapped: Signal<Out, bool>,
    /// `lacks_link`, or the one cable says that it is half of a dual link.
    pub(crate) link_missing: Signal<Out, bool>,
    translator: PayloadTranslator,
    fields: PayloadFields,
    mode_finder: Optional<ModeFinder>,
    format_finder: FormatFinder,
    is_missing: Reg<bool>,
}

impl FormatNamer {
    pub(crate) fn new(formats: &[Format]) -> Self {
        Self {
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
        clock!(self, clock, translator, fields, mode_finder, format_finder, is_missing);
        self.translator.present.next = self.has_payload.val();
        self.translator.bytes.next = self.bytes.val();
        self.translator.raster.next = self.raster.val();
        self.translator.structure.next = self.structure.val();
        self.fields.present.next = self.translator.has_own.val();
        self.fields.interface.next = self.translator.layout.val();
        self.fields.bytes.next = self.translator.own.val();
        self.payload.next = self.fields.fields.val();
        self.payload.next.present = self.has_payload.val();
        self.payload.next.bytes = self.bytes.val();
        self.payload.next.mismatch = self.format_finder.mismatch.val();

        self.mode_finder.structure.next = self.structure.val();
        self.mode_finder.raster.next = self.raster.val();
        self.mode_finder.has_payload.next = self.translator.has_own.val();
        self.mode_finder.payload.next = self.translator.own.val();
        self.mode_finder.transport.next = self.format_finder.format.val();
        self.mode_finder.mismatch.next = self.format_finder.mismatch.val();
        self.mode.next = self.mode_finder.mode.val();
        self.is_swapped.next = self.mode_finder.is_swapped.val();
        self.is_missing.d.next = self.lacks_link.val() || self.mode_finder.is_half.val();
        self.link_missing.next = self.is_missing.q.val();

        self.format_finder.raster.next = self.raster.val();
        self.format_finder.locked.next = self.locked.val();
        self.format_finder.tried.next = self.tried.val();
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
            self.format.next = self.mode_finder.format.val();
        } else {
            self.format_finder.has_payload.next = self.translator.has_own.val();
            self.format_finder.payload.next = self.translator.own.val();
            self.format.next = self.format_finder.format.val();
        }
    }
}
