//! What follows from the choices: the line, the cores' interface, and every clock.

mod clocks;

use sdi_gateware::Interface;
use sdi_spec::composite::System;
use sdi_spec::{Format, Link, Pattern};

use crate::board::{Description, Family, Part, Pin, Wiring};
use crate::clocking::REFERENCE_MHZ;
use crate::pll::{self, Hertz};
use crate::{Board, BuildError, BuildOptions, Design, Line};
use clocks::{Clocks, full_clock};
pub(crate) use clocks::{DDR_BITS, LANES};

pub(crate) struct Plan {
    pub(crate) board: &'static Description,
    pub(crate) wiring: &'static Wiring,
    pub(crate) part: &'static Part,
    pub(crate) design: Design,
    pub(crate) format: Format,
    pub(crate) pattern: Pattern,
    /// The colour system of the design `composite`.
    pub(crate) system: Option<System>,
    pub(crate) frontpanel: bool,
    pub(crate) seed: u32,
    pub(crate) interface: Interface,
    pub(crate) clocks: Clocks,
}

impl Plan {
    pub(crate) fn new(
        board: Board,
        design: Design,
        format: Format,
        options: &BuildOptions,
    ) -> Result<Self, BuildError> {
        let is_usual = format.is_plain() || formats().any(|known| *known == format);
        if !formats().any(|known| known.code == format.code) || !is_usual {
            return Err(BuildError::NotCarried(format.to_string()));
        }
        let description = board.description();
        let is_composite = design == Design::Composite;
        if is_composite && description.width("dac") == 0 {
            return Err(BuildError::NoDac(board));
        }
        let usual = if format.raster.lines == 525 { System::NtscM } else { System::Pal };
        let system = options.system.or(is_composite.then_some(usual));
        if system.is_some_and(|system| !is_composite || system.format() != format) {
            return Err(BuildError::NoSuchSystem { design, format: format.name });
        }
        let size = options.size.as_deref().unwrap_or(description.parts[0].size);
        let part = description.parts.iter().find(|part| part.size.eq_ignore_ascii_case(size));
        let part = part.ok_or_else(|| BuildError::NoSuchSize { board, size: size.into() })?;
        if options.frontpanel && description.frontpanel.is_empty() {
            return Err(BuildError::NoFrontPanel(board));
        }
        let mut wirings: Vec<_> = description.wirings.iter().collect();
        if let Some(line) = options.line {
            wirings.retain(|wiring| wiring.line == line);
            wirings.first().ok_or(BuildError::NoSuchLine { board, line })?;
        }
        wirings.retain(|wiring| wiring.line.serves(design));
        wirings.first().ok_or(BuildError::CannotReceive { board, design })?;

        wirings.retain(|wiring| description.serves(wiring, design));
        let first = wirings.first().ok_or(BuildError::NoSuchDesign { board, design })?;
        let is_overlay = design == Design::Overlay;
        let takes_oscillator = description.pins.iter().any(|pin| pin.port.starts_with("video_osc"))
            && (!is_overlay || first.line == Line::Transceiver);
        let unheeded = [
            ("seed", options.seed.is_some() && description.family == Family::Artix7),
            ("pattern", options.pattern.is_some() && (is_overlay || first.sends.is_empty())),
            ("frontpanel", options.frontpanel && is_overlay),
            ("external-clock", options.external_clock && !takes_oscillator),
        ];
        if let Some(&(option, _)) = unheeded.iter().find(|own| own.1) {
            return Err(BuildError::NoSuchOption { board, design, option });
        }
        let clock = |format: &Format| {
            wirings.iter().find_map(|&wiring| {
                let is_external = options.external_clock;
                Some((wiring, Clocks::new(description, wiring, design, format, is_external)?))
            })
        };
        let (wiring, clocks) = clock(&format).ok_or_else(|| {
            let others = formats().filter(|other| clock(other).is_some());
            let others = others.map(|other| other.name).collect();
            BuildError::CannotClock { board, line: options.line, format: format.name, others }
        })?;
        Ok(Self {
            board: description,
            wiring,
            part,
            design,
            format,
            pattern: options.pattern.unwrap_or(Pattern::SmpteBars),
            system,
            frontpanel: options.frontpanel,
            seed: options.seed.unwrap_or(1),
            interface: wiring.line.interface(&format),
            clocks,
        })
    }

    /// The top module's name, and that of its files.
    pub(crate) fn name(&self) -> String {
        format!("sdi_{}", self.design.name())
    }

    pub(crate) fn receives(&self) -> bool {
        matches!(self.design, Design::Monitor | Design::Overlay)
    }

    /// Whether it sends patterns.
    pub(crate) fn generates(&self) -> bool {
        self.design != Design::Overlay && !self.wiring.sends.is_empty()
    }

    /// What the receiver measures the rate by. A board that only receives gives its oscillator.
    pub(crate) fn reference_hertz(&self) -> u32 {
        let own =
            if self.wiring.sends.is_empty() { self.board.oscillator_mhz } else { REFERENCE_MHZ };
        own as u32 * 1_000_000
    }

    /// The clock of the design's buttons and reports, in HD and at other rates.
    pub(crate) fn design_hertz(&self) -> [f64; 2] {
        let core = pll::as_mhz(self.clocks.core) * 1e6;
        match self.wiring.line {
            Line::Transceiver => [core / 2.0, core],
            _ if self.wiring.sends.is_empty() => [self.reference_hertz().into(); 2],
            _ => [core; 2],
        }
    }

    /// The clock of the pins, or the fastest that a transceiver is tuned to.
    pub(crate) fn fastest_clock(&self) -> Hertz {
        let is_slow = self.wiring.line == Line::Transceiver
            && self.received_formats().iter().all(|format| format.link == Link::Hd);
        self.clocks.pins / (1 + u64::from(is_slow))
    }

    /// Whether the design can change to this format's link. 6G has a wider bus than the others.
    fn reaches(&self, other: &Format) -> bool {
        let (own, link) = (self.format.link, other.link);
        link == own
            || self.wiring.has_every_rate()
                && self.design != Design::Overlay
                && ![own, link].contains(&Link::SixG)
                && self.wiring.links(self.design).contains(&link)
    }

    /// A primitive that only a design with a receiver has.
    pub(crate) fn if_receiving<T: Default>(&self, primitive: impl FnOnce() -> T) -> T {
        if self.receives() { primitive() } else { T::default() }
    }

    /// The formats that the transmitter can change between: they need no other reference.
    pub(crate) fn sent_formats(&self) -> Vec<Format> {
        let has_clock = |other: &&Format| full_clock(other) == full_clock(&self.format);
        match self.system {
            Some(_) => vec![self.format],
            None => formats().filter(has_clock).filter(|own| self.reaches(own)).copied().collect(),
        }
    }

    /// The receiver also tells a rate from that divided by 1.001.
    pub(crate) fn received_formats(&self) -> Vec<Format> {
        let ratio = |other| pll::as_mhz(full_clock(other)) / pll::as_mhz(full_clock(&self.format));
        let is_near = |other: &&'static Format| (ratio(other) - 1.0).abs() < 0.002;
        formats().filter(is_near).filter(|own| self.reaches(own)).copied().collect()
    }

    /// Every pin that a design on this line may use.
    pub(crate) fn pins(&self) -> impl Iterator<Item = &'static Pin> + use<> {
        self.board.pins.iter().chain(self.wiring.pins).chain(self.board.frontpanel)
    }

    pub(crate) fn family(&self) -> Family {
        self.board.family
    }

    /// A line for each step from the oscillator to the wire.
    pub(crate) fn clock_path(&self) -> Vec<String> {
        let Clocks { external, plls, core, .. } = &self.clocks;
        let source = match external {
            None if !self.generates() && self.wiring.line != Line::Transceiver => {
                "the one that the receiver chip recovers".into()
            }
            Some(hertz) => format!("your oscillator of {}", pll::in_words(*hertz)),
            None => format!("the board's oscillator of {} MHz", self.board.oscillator_mhz),
        };
        let transceiver = (self.wiring.line == Line::Transceiver).then(|| {
            let (factor, wire) = match self.format.link {
                Link::Hd => ("20 / 2", core * 10),
                Link::SixG => ("40", core * 40),
                _ => ("20", core * 20),
            };
            let [reference, wire] = [*core, wire].map(pll::in_words);
            format!("transceiver: {reference} * {factor} = {wire}")
        });
        [source]
            .into_iter()
            .chain(plls.iter().map(|pll| format!("PLL: {pll}")))
            .chain(transceiver)
            .collect()
    }
}

/// The designs put sync on pins, so they have only the formats for which that is defined.
fn formats() -> impl Iterator<Item = &'static Format> {
    let is_carried = |format: &&Format| !format.has_sub_images() || format.link == Link::SixG;
    Format::ALL.iter().filter(is_carried).filter(|format| format.sub_image().raster.has_sync())
}

/// The formats with exactly the bit rate of `format`, itself among them.
pub(crate) fn formats_beside(format: &Format) -> Vec<Format> {
    let rate = |format: &Format| (format.link, full_clock(format));
    formats().filter(|other| rate(other) == rate(format)).copied().collect()
}
