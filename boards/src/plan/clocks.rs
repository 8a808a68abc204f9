//! Every clock of a design, and the PLLs that make it.

use num_rational::Ratio;
use sdi_spec::{Format, Link, word};

use crate::board::{Description, Wiring};
use crate::pll::{Hertz, Pll, mhz};
use crate::{Design, Line};

/// Bits that a double-data-rate register sends in a clock.
pub(crate) const DDR_BITS: usize = 2;
/// The lanes of an LMH0340 or an LMH0341.
pub(crate) const LANES: usize = 5;

pub(crate) struct Clocks {
    /// The oscillator that the user fits.
    pub(crate) external: Option<Hertz>,
    /// From the oscillator to the core's clock, or to a transceiver's reference.
    pub(crate) plls: Vec<Pll>,
    /// The clock of the cores. With a transceiver it is the reference, of which HD has half.
    pub(crate) core: Hertz,
    /// The clock of the pins or lanes, or of a transceiver's words.
    pub(crate) pins: Hertz,

    /// From an LMH0341's clock to that of the receiver.
    pub(crate) receiver_plls: Vec<Pll>,
}

/// The clock that a transceiver, or a chip that finds the rate by itself, has at 3G.
pub(super) fn full_clock(format: &Format) -> Hertz {
    let own = core_clock(Line::Transceiver, &format.sub_image());
    if own < mhz(100) { own * 2 } else { own }
}

fn core_clock(line: Line, format: &Format) -> Hertz {
    let (frames, seconds) = format.rate.ratio();
    let clocks =
        format.raster.samples_per_frame() * line.interface(format).clocks_per_sample(format);
    Ratio::new(clocks as u64 * u64::from(frames), seconds.into())
}

impl Clocks {
    pub(super) fn new(
        board: &Description,
        wiring: &Wiring,
        design: Design,
        format: &Format,
        is_external: bool,
    ) -> Option<Self> {
        let line = wiring.line;
        let core =
            if wiring.has_every_rate() { full_clock(format) } else { core_clock(line, format) };
        // The chips lock only to the rates of ST 259, ST 292 and ST 424.
        let is_odd = matches!(line, Line::Gs2962 | Line::Lmh0340) && full_clock(format) == mhz(144);
        if !wiring.links(design).contains(&format.link) || is_odd {
            return None;
        }
        let bits = line.interface(format).bits();
        let ratio = match line {
            Line::Pins => bits / DDR_BITS,
            Line::Lmh0340 => bits / (LANES * DDR_BITS),
            _ => 1 + usize::from(format.link == Link::SixG),
        } as u64;
        let reference = if bits == word::BITS { mhz(27) } else { full_clock(format) };
        let (external, pins) = (is_external.then_some(reference), core * ratio);
        let source = external.unwrap_or(mhz(board.oscillator_mhz));
        let solve = |input, ratio| board.family.pll()?.solve(input, core, ratio);
        let plls = match line {
            Line::Transceiver if is_external => Vec::new(),
            Line::Transceiver => solve(source, 1)?,
            // The chip's clock is the only one.
            _ if design == Design::Overlay || wiring.sends.is_empty() => Vec::new(),
            _ => solve(source, ratio)?,
        };
        let receiver_plls = if line == Line::Lmh0340 { solve(pins, ratio)? } else { Vec::new() };
        Some(Self { external, plls, core, pins, receiver_plls })
    }
}

#[cfg(test)]
mod tests {
    use std::sync::LazyLock;

    use super::*;
    use crate::board::Family;
    use crate::plan::{Plan, formats, formats_beside};
    use crate::pll::as_mhz;
    use crate::{Board, BuildOptions};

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
                _ => (400.0..800.0, 10.0..=400.0, 1..=128),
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
            let Clocks { external, plls, .. } = &plan.clocks;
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
                    let out_divide = match plan.format.link {
                        Link::SixG => 1,
                        Link::Hd => 4,
                        _ => 2,
                    };
                    fast * 40 / out_divide / if is_sd { 11 } else { 1 }
                }
            };
            let slowed =
                if plan.format.rate.is_fractional() { Ratio::new(1000, 1001) } else { 1.into() };
            let expected = match plan.format.link {
                Link::Sd => mhz(270),
                Link::Sd360 => mhz(360),
                Link::Hd if plan.format.name == "1250i50" => mhz(1440),
                Link::Hd => mhz(1485) * slowed,
                Link::SixG => mhz(5940) * slowed,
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
        assert_eq!(["versa-ecp5", "ac701"].map(|board| count(board, Line::Transceiver)), [6, 8]);
    }
}
