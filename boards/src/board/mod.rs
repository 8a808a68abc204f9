//! The boards, as data. A new one is a module here and a variant of [`Board`].

mod ac701;
mod decklink_mini_4k;
mod pin;
mod sdi_mipi;
mod ulx3s;
mod versa_ecp5;
mod xem7010;

use sdi_spec::Link;

use crate::pll::{self, Limits};
use crate::{Design, Line};
pub(crate) use pin::{Edges, Pin, Source, Timing};

/// A board that has ready designs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Board {
    /// Opal Kelly XEM7010, with an Artix-7.
    Xem7010,
    /// Radiona ULX3S, with an ECP5.
    Ulx3s,
    /// Lattice ECP5-5G Versa.
    VersaEcp5,
    /// AMD AC701, with an Artix-7.
    Ac701,
    /// Blackmagic Design DeckLink Mini Monitor 4K, with an Artix-7 and a BNC output.
    DecklinkMini4k,
    /// Antmicro SDI-MIPI Video Converter, with a CrossLink-NX and a BNC input.
    SdiMipi,
}

impl Board {
    /// Every board.
    pub const ALL: &[Self] = &[
        Self::Xem7010,
        Self::Ulx3s,
        Self::VersaEcp5,
        Self::Ac701,
        Self::DecklinkMini4k,
        Self::SdiMipi,
    ];

    pub(crate) const fn description(self) -> &'static Description {
        match self {
            Self::Xem7010 => &xem7010::BOARD,
            Self::Ulx3s => &ulx3s::BOARD,
            Self::VersaEcp5 => &versa_ecp5::BOARD,
            Self::Ac701 => &ac701::BOARD,
            Self::DecklinkMini4k => &decklink_mini_4k::BOARD,
            Self::SdiMipi => &sdi_mipi::BOARD,
        }
    }

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        self.description().name
    }

    /// The ways in which it can meet a cable.
    pub fn lines(self) -> impl Iterator<Item = Line> {
        self.description().wirings.iter().map(|wiring| wiring.line)
    }

    /// The board's lines on which it has this design.
    pub fn lines_for(self, design: Design) -> impl Iterator<Item = Line> {
        let board = self.description();
        board.wirings.iter().filter(move |own| board.serves(own, design)).map(|own| own.line)
    }

    /// The FPGAs that it comes with.
    pub fn sizes(self) -> impl Iterator<Item = &'static str> {
        self.description().parts.iter().map(|part| part.size)
    }
}

/// It decides the primitives, the constraints' language and the flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    Artix7,
    Ecp5,
    Nexus,
}

impl Family {
    /// No design on a Nexus needs one.
    pub(crate) fn pll(self) -> Option<Limits> {
        match self {
            Self::Artix7 => Some(pll::MMCM),
            Self::Ecp5 => Some(pll::EHXPLLL),
            Self::Nexus => None,
        }
    }
}

pub(crate) struct Description {
    pub(crate) name: &'static str,
    pub(crate) family: Family,
    pub(crate) parts: &'static [Part],
    pub(crate) oscillator_mhz: u64,
    /// Oscillators, buttons, LEDs, sync and the serial port.
    pub(crate) pins: &'static [Pin],
    pub(crate) wirings: &'static [Wiring],
    pub(crate) frontpanel: &'static [Pin],
    /// Pins that let the user's oscillator through, with their value.
    pub(crate) external_clock_switches: &'static [(&'static str, u64)],
    /// A bit for each LED that lights when its pin is low.
    pub(crate) inverted_leds: u64,
    /// A bit for each button that pulls its pin low.
    pub(crate) inverted_buttons: u64,
    /// The command that loads a bitstream, up to the file's name.
    pub(crate) loader: &'static [&'static str],
}

impl Description {
    pub(crate) fn serves(&self, wiring: &Wiring, design: Design) -> bool {
        let (sends, receives) = (!wiring.sends.is_empty(), !wiring.receives.is_empty());
        // A GTP can send from a recovered clock only through a chip that takes out its jitter.
        let can_follow = wiring.line != Line::Transceiver || self.family == Family::Ecp5;
        wiring.line.serves(design)
            && match design {
                Design::Bars => sends,
                Design::Monitor => receives,
                Design::Overlay => sends && receives && can_follow,
                Design::Composite => self.width("dac") > 0,
            }
    }
    /// The width of one of `pins`.
    pub(crate) fn width(&self, port: &str) -> usize {
        self.pins.iter().find(|pin| pin.port == port).map_or(0, |pin| pin.sites().count())
    }
}

pub(crate) struct Part {
    pub(crate) size: &'static str,
    pub(crate) name: &'static str,
    /// What nextpnr calls it.
    pub(crate) nextpnr: &'static str,
}

/// A line of a board.
pub(crate) struct Wiring {
    pub(crate) line: Line,
    pub(crate) sends: &'static [Link],
    pub(crate) receives: &'static [Link],
    pub(crate) pins: &'static [Pin],
}

impl Wiring {
    /// The links on which the design works whole.
    pub(crate) fn links(&self, design: Design) -> &'static [Link] {
        if matches!(design, Design::Monitor | Design::Overlay) { self.receives } else { self.sends }
    }

    /// A transceiver is retuned, and a receiver chip with no transmitter beside it tunes itself.
    pub(crate) fn has_every_rate(&self) -> bool {
        self.line == Line::Transceiver || self.sends.is_empty()
    }
}
