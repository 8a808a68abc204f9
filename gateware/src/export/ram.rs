//! How the memories of a design are written: for any tool to infer, or with a part's primitive.

use std::borrow::Cow;

use sdi_netlist::{Netlist, Port};

use crate::parts::memory::MEMORY_BLOCK;

/// A smaller memory is left for the tools to make of LUTs.
const LEAST_ADDRESS_BITS: usize = 9;
const LIMB_BITS: usize = u64::BITS as usize;

/// How memories are written in the Verilog.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RamStyle {
    /// As arrays, from which any tool infers block RAM.
    #[default]
    Inferred,
    /// As the ECP5's DP16KD with its output register, which Yosys does not infer.
    Ecp5,
}

impl RamStyle {
    /// Every style.
    pub const ALL: &[Self] = &[Self::Inferred, Self::Ecp5];

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Inferred => "inferred",
            Self::Ecp5 => "ecp5",
        }
    }

    /// The design with its memories in this style. Only a Verilog simulator can run a primitive.
    pub fn applied_to(self, netlist: &Netlist) -> Cow<'_, Netlist> {
        match self {
            Self::Inferred => Cow::Borrowed(netlist),
            Self::Ecp5 => Cow::Owned(netlist.with_primitives(MEMORY_BLOCK, ecp5)),
        }
    }
}

/// Blocks side by side, of which port A writes and port B reads (Lattice FPGA-TN-02204).
fn ecp5(ports: &[Port]) -> Option<String> {
    let width_of = |name| ports.iter().find(|port| port.name == name).map(|port| port.width);
    let (address_bits, width) = (width_of("read_address")?, width_of("q")?);
    let (block_width, low_bits) = match address_bits {
        LEAST_ADDRESS_BITS..=10 => (18, 4),
        11 => (9, 3),
        12 => (4, 2),
        _ => return None,
    };
    let (blocks, zero) = (width.div_ceil(block_width), || "1'b0".to_string());
    let pins = |name: &str, count: usize, net: &dyn Fn(usize) -> String| {
        Vec::from_iter((0..count).map(|pin| format!(".{name}{pin}({})", net(pin)))).join(", ")
    };
    // At 18 bits, the two lowest bits of the write address enable the halves of a word.
    let address = |name: &str, pin: usize| match pin.checked_sub(low_bits) {
        Some(bit) if bit < address_bits => format!("{name}_address[{bit}]"),
        _ => format!("1'b{}", u8::from(name == "write" && block_width == 18 && pin < 2)),
    };
    // An inner module has a port of over 64 bits in parts.
    let data_bit = |name: &str, bit: usize| match width > LIMB_BITS {
        true => format!("{name}_{}[{}]", bit / LIMB_BITS, bit % LIMB_BITS),
        false => format!("{name}[{bit}]"),
    };
    let mut body = format!("wire [{}:0] spare;\n", 36 * blocks - width - 1);
    let mut spares = 0..;
    for block in 0..blocks {
        let bit = |pin: usize| {
            Some(block * block_width + pin).filter(|&bit| pin < block_width && bit < width)
        };
        let outputs = Vec::from_iter((0..36).map(|pin| match bit(pin) {
            Some(bit) => data_bit("q", bit),
            None => format!("spare[{}]", spares.next().unwrap_or_default()),
        }));
        let connections = [
            ".CLKA(write_clock_clk), .CEA(write_clock_ce), .WEA(1'b1), .OCEA(1'b0), .RSTA(1'b0)"
                .into(),
            pins("ADA", 14, &|pin| address("write", pin)),
            pins("DIA", 18, &|pin| bit(pin).map_or(zero(), |bit| data_bit("d", bit))),
            ".CLKB(read_clock_clk), .CEB(read_clock_ce), .WEB(1'b0)".into(),
            ".OCEB(read_clock_ce && !holds), .RSTB(read_clock_rst)".into(),
            pins("ADB", 14, &|pin| address("read", pin)),
            pins("DOB", 18, &|pin| outputs[pin].clone()),
            pins("DOA", 18, &|pin| outputs[18 + pin].clone()),
            pins("DIB", 18, &|_| zero()),
            pins("CSA", 3, &|_| zero()) + ", " + &pins("CSB", 3, &|_| zero()),
        ];
        body += &format!(
            "DP16KD #(\n    .DATA_WIDTH_A({block_width}), .DATA_WIDTH_B({block_width}), \
             .REGMODE_B(\"OUTREG\"), .RESETMODE(\"SYNC\")\n) block_{block} (\n    {}\n);\n",
            connections.join(",\n    ")
        );
    }
    Some(body + "wire unused = &{1'b0, write_clock_rst, spare};")
}
