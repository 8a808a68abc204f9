//! Control and status registers. One [description](Register::all) gives the hardware, a C header
//! and the manual's table.

mod audio_queue;
mod axi_lite;
mod file;
mod map;
mod picture_size;
mod texts;
mod wiring;
mod wishbone;

pub(crate) use audio_queue::AudioQueue;
pub(crate) use axi_lite::AxiLite;
pub(crate) use picture_size::PictureSize;
pub(crate) use texts::{Constants, c_header, named_codes};
pub(crate) use wiring::attach_registers;
pub(crate) use wishbone::Wishbone;

/// A bus for the registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Bus {
    /// AXI4-Lite, on the ports `s_axi_*`.
    AxiLite,
    /// Wishbone B4 with classic cycles, on the ports `wb_*`.
    Wishbone,
}

impl Bus {
    /// Every bus.
    pub const ALL: &[Self] = &[Self::AxiLite, Self::Wishbone];

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::AxiLite => "axi-lite",
            Self::Wishbone => "wishbone",
        }
    }
}

/// What reading and writing a register do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Access {
    /// It is read alone, and tells of the registers themselves.
    About,
    /// It is read and written, and each field drives the input of its name.
    Setting,
    /// A 1 that is written raises the input of that name for a clock. It reads as 0.
    Command,
    /// It is read alone, and each field shows the output of its name.
    Status,
    /// An event sets a bit, and a 1 that is written clears it.
    Pending,
    /// It is read and written, and says which pending events raise `irq`.
    Enable,
}

/// Some bits of a register.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// Its name, which in a setting, a command or a status is that of [its port](Self::port).
    pub name: &'static str,
    /// Its lowest bit.
    pub low: usize,
    /// Its bits. In an export they are no more than its port has.
    pub width: usize,
    /// What it means.
    pub meaning: &'static str,
    pub(crate) source: Source,
    /// It tells of the signal as it is now, so it reads as 0 while the core's clock is stopped.
    pub(crate) is_live: bool,
}

/// Where a field's value comes from or goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Own,
    Port,
    /// The bits of this output from this one up, for which the field of its name has no room.
    Upper(&'static str, usize),
    /// This output of the audio clock, which crosses to `clk` as a net with the field's name.
    Crossed(&'static str),
    Rise(&'static str),
    Fall(&'static str),
    /// The core's clock has stopped.
    Stop,
    /// Any change in the status register of this name.
    Change(&'static str),
}

impl Field {
    /// The port of a setting, a command or a status, and the lowest bit of it that the field has.
    pub const fn port(&self) -> (&'static str, usize) {
        match self.source {
            Source::Upper(port, low) => (port, low),
            Source::Crossed(port) => (port, 0),
            _ => (self.name, 0),
        }
    }

    /// The net on `clk` that the register is wired to, and the lowest bit of it that the field has.
    const fn net(&self) -> (&'static str, usize) {
        if let Source::Crossed(_) = self.source { (self.name, 0) } else { self.port() }
    }

    /// Its bits within the register.
    pub const fn mask(&self) -> u32 {
        u32::MAX >> (32 - self.width) << self.low
    }
}

/// A register of 32 bits. Its address and its fields never move.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Register {
    /// Its name.
    pub name: &'static str,
    /// Its address in bytes.
    pub address: u8,
    /// What reading and writing do.
    pub access: Access,
    /// Its fields. Other bits read as 0, and so does every bit that can be written, after reset.
    pub fields: Vec<Field>,
}

impl Register {
    /// What the register `id` reads as: "SDI", and the version of the map.
    pub const ID: u32 = 0x5344_4901;

    /// Every register that any export has, with all its fields.
    pub fn all() -> Vec<Self> {
        map::all()
    }

    /// These registers as a table in Markdown.
    pub fn table(registers: &[Self]) -> String {
        texts::table(registers)
    }

    pub(crate) fn mask(&self) -> u32 {
        self.fields.iter().map(Field::mask).sum()
    }
}
