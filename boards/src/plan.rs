//! What follows from the choices: the line, the cores' interface, and every clock.

use num_rational::Ratio;
use sdi_gateware::Interface;
use sdi_spec::composite::System;
use sdi_spec::{Format, Link, Pattern, word};

use crate::board::{Description, Family, Part, Pin, Wiring};
use crate::pll::{self, Hertz, Pll, mhz};
use crate::{Board, BuildError, BuildOptions, Design, Line};

/// Bits that a double-data-rate register sends in a clock.
pub(crate) const DDR_BITS: usize = 2;
/// The lanes of an LMH0340 or an LMH0341.
pub(crate) const LANES: usize = 5;

pub(crate) struct Plan {
    pub(crate) board: &'static Description,
    pub(crate) wiring: &'static Wiring,
    pub(crate) part: &'static Part,
    pub(crate) design: Design,
    pub(crate) format: Format,
    pub(crate) pattern: Pattern,
    /// That of the design `composite`.
    pub(crate) system: Option<System>,
    pub(crate) frontpanel: bool,
    pub(crate) seed: u32,
    pub(crate) interface: Interface,
    pub(crate) clocks: Clocks,
}

pub(crate) struct Clocks {
    /// The oscillator that the user fits.
    pub(crate) external: Option<Hertz>,
    /// From the oscillator to the core's clock, or to a transceiver's reference.
    pub(crate) plls: Vec<Pll>,
    /// That of the cores.
    pub(crate) core: Hertz,
    /// That of the pins or lanes.
    pub(crate) pins: Hertz,
    /// A transceiver's reference is so many times the core's clock.
    pub(crate) reference_ratio: u64,
    /// From an LMH0341's clock to that of the receiver.
    pub(crate) receiver_plls: Vec<Pll>,
}

fn core_clock(line: Line, format: &Format) -> Hertz {
    let (frames, seconds) = format.rate.ratio();
    let clocks =
        format.raster.samples_per_frame() * line.interface(format).clocks_per_sample(format);
    Ratio::new(clocks as u64 * u64::from(frames), seconds.into())
}

impl Clocks {
    fn new(
        board: &Description,
        wiring: &Wiring,
        format: &Format,
        is_external: bool,
    ) -> Option<Self> {
        let (line, core) = (wiring.line, core_clock(wiring.line, format));
        let is_chip = matches!(line, Line::Gs2962 | Line::Lmh0340);
        // The chips lock only to the rates of ST 259, ST 292 and ST 424.
        if !wiring.links.contains(&format.link) || (is_chip && core == mhz(72)) {
            return None;
        }
        let bits = line.interface(format).bits();
        let ratio = match line {
            Line::Pins => bits / DDR_BITS,
            Line::Lmh0340 => bits / (LANES * DDR_BITS),
            _ => 1,
        } as u64;
        let reference_ratio = if format.link == Link::Hd { 2 } else { 1 };
        let reference = core * reference_ratio;
        let external = is_external.then(|| if bits == word::BITS { mhz(27) } else { reference });
        let (source, limits) = (external.unwrap_or(mhz(board.oscillator_mhz)), board.family.pll());
        let plls = match line {
            Line::Transceiver if is_external => Vec::new(),
            Line::Transceiver => limits.solve(source, reference, 1)?,
            _ => limits.solve(source, core, ratio)?,
        };
        let pins = core * ratio;
        let receiver_plls =
            if line == Line::Lmh0340 { limits.solve(pins, core, ratio)? } else { Vec::new() };
        Some(Self { external, plls, core, pins, reference_ratio, receiver_plls })
    }
}

impl Plan {
    pub(crate) fn new(
        board: Board,
        design: Design,
        format: Format,
        options: &BuildOptions,
    ) -> Result<Self, BuildError> {
        if !formats().any(|known| known.code == format.code) || !format.is_plain() {
            return Err(BuildError::NotCarried(format.to_string()));
        }
        let description = board.description();
        let is_composite = design == Design::Composite;
        if is_composite && !description.pins.iter().any(|pin| pin.port == "dac") {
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

        let clock = |format: &Format| {
            wirings.iter().find_map(|&wiring| {
                Some((wiring, Clocks::new(description, wiring, format, options.external_clock)?))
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
        self.design == Design::Monitor
    }

    /// A primitive that only a design with a receiver has.
    pub(crate) fn if_receiving<T: Default>(&self, primitive: impl FnOnce() -> T) -> T {
        if self.receives() { primitive() } else { T::default() }
    }

    /// Those that the transmitter can change between: they need no other clock.
    pub(crate) fn sent_formats(&self) -> Vec<Format> {
        if self.system.is_some() { vec![self.format] } else { formats_beside(&self.format) }
    }

    /// The receiver also tells a rate from that divided by 1.001.
    pub(crate) fn received_formats(&self) -> Vec<Format> {
        let is_near =
            |other: &&Format| (other.bit_rate() / self.format.bit_rate() - 1.0).abs() < 0.002;
        formats().filter(is_near).copied().collect()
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
        let Clocks { external, plls, core, reference_ratio, .. } = &self.clocks;
        let source = match external {
            Some(hertz) => format!("your oscillator of {}", pll::in_words(*hertz)),
            None => format!("the board's oscillator of {} MHz", self.board.oscillator_mhz),
        };
        let transceiver = (self.wiring.line == Line::Transceiver).then(|| {
            let [reference, wire] =
                [core * reference_ratio, core * word::BITS_PER_SAMPLE as u64].map(pll::in_words);
            format!("transceiver: {reference} * 20 / {reference_ratio} = {wire}")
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
    Format::UP_TO_3G.iter().filter(|format| format.raster.has_sync())
}

/// The formats with exactly the bit rate of `format`, itself among them.
pub(crate) fn formats_beside(format: &Format) -> Vec<Format> {
    let rate = |format: &Format| (format.link, core_clock(Line::Transceiver, format));
    formats().filter(|other| rate(other) == rate(format)).copied().collect()
}

#[cfg(test)]
mod tests {
    use std::sync::LazyLock;

    use super::*;
    use crate::pll::as_mhz;

    static PLANS: LazyLock<Vec<Plan>> = LazyLock::new(|| plans().collect());

    /// One format of each bit rate on each line, from either oscillator.
    fn plans() -> impl Iterator<Item = Plan> {
        let formats = || formats().filter(|format| formats_beside(format)[0] == **format);
        let lines =
            Board::ALL.iter().flat_map(|&board| board.lines().map(move |line| (board, line)));
        lines.flat_map(move |(board, line)| {
            formats().flat_map(move |&format| {
                [false, true].into_iter().filter_map(move |external_clock| {
                    let options =
                        BuildOptions { line: Some(line), external_clock, ..Default::default() };
                    Plan::new(board, Design::Bars, format, &options).ok()
                })
            })
        })
    }

    /// The limits are those of the data sheets, written here a second time.
    #[test]
    fn every_pll_keeps_to_its_data_sheet() {
        let mut checked = 0;
        for plan in &*PLANS {
            let (vco, detector, multiply) = match plan.family() {
                Family::Artix7 => (600.0..1200.0, 10.0..=450.0, 2..=64),
                Family::Ecp5 => (400.0..800.0, 10.0..=400.0, 1..=128),
            };
            for pll in plan.clocks.plls.iter().chain(&plan.clocks.receiver_plls) {
                let compared = as_mhz(pll.input) / pll.divide as f64;
                assert!(detector.contains(&compared), "{pll}");
                assert!(vco.contains(&(compared * pll.multiply as f64)), "{pll}");
                assert!(multiply.contains(&pll.multiply) && pll.slow_divide <= 128, "{pll}");
                checked += 1;
            }
        }
        assert!(checked > 50, "{checked}");
    }

    #[test]
    fn the_wire_runs_at_exactly_the_rate_of_the_standard() {
        for plan in &*PLANS {
            let Clocks { external, plls, reference_ratio, .. } = &plan.clocks;
            let mut fast = external.unwrap_or(mhz(plan.board.oscillator_mhz));
            for pll in plls {
                fast = fast / pll.divide * pll.multiply / pll.fast_divide;
            }
            let is_sd = plan.format.link == Link::Sd;
            let wire = match plan.wiring.line {
                Line::Pins => fast * 2,
                Line::Lmh0340 => fast * 10,
                Line::Gs2962 => fast * if is_sd { 10 } else { 20 },
                Line::Transceiver => {
                    // The range of a GTP's PLL, which that of the ECP5-5G's includes.
                    assert!((1600.0..3300.0).contains(&as_mhz(fast * 20)));
                    fast * 20 / reference_ratio / if is_sd { 11 } else { 1 }
                }
            };
            let slowed =
                if plan.format.rate.is_fractional() { Ratio::new(1000, 1001) } else { 1.into() };
            let expected = match plan.format.link {
                Link::Sd => mhz(270),
                Link::Sd360 => mhz(360),
                Link::Hd if plan.format.name == "1250i50" => mhz(1440),
                Link::Hd => mhz(1485) * slowed,
                _ => mhz(2970) * slowed,
            };
            assert_eq!(wire, expected, "{} {}", plan.board.name, plan.format);
        }
    }

    #[test]
    fn each_line_has_every_rate_of_its_links() {
        let count = |board: &str, line| {
            PLANS.iter().filter(|p| (p.board.name, p.wiring.line) == (board, line)).count() / 2
        };
        assert_eq!([count("ulx3s", Line::Pins), count("xem7010", Line::Pins)], [2, 2]);
        assert_eq!([count("xem7010", Line::Gs2962), count("xem7010", Line::Lmh0340)], [5, 5]);
        assert_eq!(["versa-ecp5", "ac701"].map(|board| count(board, Line::Transceiver)), [5, 6]);
    }
}
