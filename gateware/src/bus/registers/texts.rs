//! The registers for those who program them: a C header, and the manual's table.

use super::{Access, Field, Register};

fn access(register: &Register) -> &'static str {
    match register.access {
        Access::About | Access::Status => "read",
        Access::Setting | Access::Enable => "read, write",
        Access::Command => "write 1 to act",
        Access::Pending => "read, write 1 to clear",
    }
}

pub(super) fn table(registers: &[Register]) -> String {
    let mut text =
        "| Address | Register | Bits | Field | Meaning |\n|---|---|--:|---|---|\n".to_string();
    for register in registers {
        let mut head =
            format!("0x{:02X} | `{}` ({})", register.address, register.name, access(register));
        if register.access == Access::Enable {
            text += &format!("| {head} | | | The bits of `irq_pending` that raise `irq` |\n");
            continue;
        }
        for Field { name, low, width, meaning, .. } in &register.fields {
            let top = if *width > 1 { format!("{}:", low + width - 1) } else { String::new() };
            text += &format!("| {head} | {top}{low} | `{name}` | {meaning} |\n");
            head = "|".into();
        }
    }
    text
}

/// `module` is a Verilog name, and so one of C.
pub(crate) fn c_header(module: &str, registers: &[Register]) -> String {
    let prefix = module.to_uppercase();
    let define = |name: &str, value: String| {
        format!("#define {:55} {value}\n", format!("{prefix}_{}", name.to_uppercase()))
    };
    let mut text = format!(
        "/* The registers of {module}.\n * SPDX-License-Identifier: MIT OR Apache-2.0\n *\n \
         * REG_x is the offset of a register in bytes. A field has a SHIFT and a MASK, and one\n \
         * of a single bit a MASK alone. IRQ_x is a bit of both irq_enable and irq_pending. */\n\
         #ifndef {prefix}_REGISTERS_H\n#define {prefix}_REGISTERS_H\n\n"
    );
    text += &define("id_value", format!("0x{:08X}u", Register::ID));
    for register in registers {
        text += &format!("\n/* {}: {} */\n", register.name, access(register));
        text += &define(&format!("reg_{}", register.name), format!("0x{:02X}u", register.address));
        for field in register.fields.iter().filter(|_| register.access != Access::Enable) {
            text += &format!("/* {} */\n", field.meaning.replace('`', ""));
            let mask = format!("0x{:08X}u", field.mask());
            if register.access == Access::Pending {
                text += &define(&format!("irq_{}", field.name), mask);
            } else if field.width < 32 {
                if field.width > 1 {
                    text += &define(&format!("{}_shift", field.name), field.low.to_string());
                }
                text += &define(&format!("{}_mask", field.name), mask);
            }
        }
    }
    text + "\n#endif\n"
}
