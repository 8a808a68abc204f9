//! The raster of a transmitter's link: that of the chosen format's transport, in the chosen mode,
//! and in step with a reference if there is one.

use super::mode_selector::ModeSelector;
use crate::ancillary::extras::Extras;
use crate::prelude::*;
use crate::raster::genlock::Genlock;
use crate::raster::ports::{GenlockPort, GenlockStatus};
use crate::raster::timing::{Coming, RasterTiming, Steer};

#[derive(Block)]
pub(crate) struct LinkRaster {
    pub(crate) clock: Signal<In, Domain>,
    /// `clock` at the pace of `timing`, and at that of `first_sample`.
    pub(crate) sample_clock: Signal<In, Domain>,
    pub(crate) source_clock: Signal<In, Domain>,
    pub(crate) format: Signal<In, FormatCode>,
    pub(crate) link: Signal<In, Bits<3>>,
    pub(crate) sampling: Signal<In, Bits<5>>,
    /// The format that is asked for now stays the next.
    pub(crate) keeps_format: Signal<In, bool>,
    pub(crate) reference: Signal<In, GenlockPort>,
    /// The source gives the first sample of a picture.
    pub(crate) first_sample: Signal<In, bool>,
    pub(crate) timing: Signal<Out, Timing>,
    pub(crate) coming: Signal<Out, Coming>,
    /// The design does not have that link in that sampling for the format.
    pub(crate) lacks_mode: Signal<Out, bool>,
    pub(crate) reference_status: Signal<Out, GenlockStatus>,
    free_running: Constant<Steer>,
    selector: Optional<ModeSelector>,
    genlock: Optional<Genlock>,
    restarts: Signal<Local, bool>,
    raster: RasterTiming,
}

impl LinkRaster {
    /// `latency` is from `timing` to the line.
    pub(crate) fn new(formats: &[Format], extras: Extras, latency: usize) -> Self {
        let transports = transports(formats);
        Self {
            selector: optional(has_wide(formats) || has_sub_images(formats), || {
                ModeSelector::new(formats)
            }),
            genlock: optional(extras.genlock, || {
                Genlock::new(&transports, latency, extras.follows_pictures)
            }),
            raster: RasterTiming::new(&transports),
            ..Self::blank()
        }
    }
}

impl Logic for LinkRaster {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, genlock);
        clock!(self, sample_clock, selector, raster);
        self.selector.format.next = self.format.val();
        self.selector.link.next = self.link.val();
        self.selector.sampling.next = self.sampling.val();
        self.raster.format.next = self.format.val();
        self.lacks_mode.next = self.link.val().any() || self.sampling.val().any();
        self.restarts.next = self.genlock.jump.val().restarts;
        if self.selector.is_built.val() {
            self.raster.format.next = self.selector.transport.val();
            self.lacks_mode.next = self.selector.lacks_choice.val();
            self.restarts.next = self.restarts.val() || !self.selector.is_settled.val();
        }

        self.raster.steer.next = self.free_running.val();
        self.raster.steer.next.mode = self.selector.mode.val();
        self.raster.steer.next.keeps_format = self.keeps_format.val();
        self.raster.steer.next.restart = self.restarts.val();
        self.raster.steer.next.load = self.genlock.jump.val().loads;
        self.raster.steer.next.line = self.genlock.jump.val().line;
        self.raster.steer.next.v = true;
        // The first CRC after a start or a jump is that of a blank line that is wholly in the mode.
        self.timing.next = self.raster.timing.val();
        self.timing.next.crc_covers = self.raster.timing.val().crc_covers && !self.restarts.val();
        self.coming.next = self.raster.coming.val();

        self.genlock.sample_clock.next = self.sample_clock.val();
        self.genlock.source_clock.next = self.source_clock.val();
        self.genlock.raster.next = self.timing.val();
        self.genlock.first_sample.next = self.first_sample.val();
        self.genlock.port.next = self.reference.val();
        self.reference_status.next = self.genlock.status.val();
    }
}
