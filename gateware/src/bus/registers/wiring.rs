//! Gives a core the registers that its ports call for, and wires each field to its port.

use sdi_netlist::{Direction, Error, Netlist, Tap};

use super::file::RegisterFile;
use super::{Access, Field, Register, Source};

/// The netlist must have a bus already. Returns the registers that it now has.
///
/// A field is left out if this design lacks its port. It is an error if that is none of the ports
/// that are `declared` by any core.
pub(crate) fn attach_registers(
    netlist: &mut Netlist,
    declared: &[String],
) -> Result<Vec<Register>, Error> {
    let fields = Register::all().into_iter().flat_map(|register| register.fields);
    let mut ports = fields.filter_map(|field| match field.source {
        Source::Port | Source::Crossed(_) => Some(field.name),
        Source::Rise(port) | Source::Fall(port) | Source::Upper(port, _) => Some(port),
        Source::Own | Source::Stop | Source::Change(_) => None,
    });
    if let Some(unknown) = ports.find(|port| !declared.iter().any(|own| own == port)) {
        return Err(Error::NoSuchPort(unknown.into()));
    }
    let registers = present(netlist);
    let has_lock = netlist.clock_of_output("locked").is_some();
    let of_kinds = |kinds: &[Access]| {
        Vec::from_iter(registers.iter().filter(|register| kinds.contains(&register.access)))
    };
    let driving = of_kinds(&[Access::Setting, Access::Command]);
    let showing = of_kinds(&[Access::Status]);
    let events = &of_kinds(&[Access::Pending])[0].fields;
    netlist.attach("registers", &RegisterFile::new(&driving, &showing, events, has_lock))?;
    netlist
        .wire("register_locked", &Vec::from_iter(has_lock.then(|| Tap::new("locked", 0..1, 0))))?;

    for (place, register) in showing.iter().enumerate() {
        let tap = |field: &Field| {
            let (net, from) = field.net();
            Tap::new(net, from..from + field.width, field.low)
        };
        let taps = Vec::from_iter(register.fields.iter().map(tap));
        netlist.wire(&format!("register_shown_{place}"), &taps)?;
    }
    let level = |event: &Field| match event.source {
        Source::Rise(port) | Source::Fall(port) => Some(Tap::new(port, 0..1, event.low)),
        _ => None,
    };
    netlist.wire("register_levels", &Vec::from_iter(events.iter().filter_map(level)))?;
    for (place, register) in driving.iter().enumerate() {
        for Field { name, low, width, .. } in &register.fields {
            let word = format!("register_driven_{place}");
            netlist.wire(name, &[Tap::new(word, *low..low + width, 0)])?;
        }
    }
    let inner = ["register_clock", "register_request", "register_driven"];
    inner.iter().try_for_each(|signal| netlist.remove(signal, 0))?;
    Ok(registers)
}

/// The fields whose ports the design has on its main clock, and the registers that have any.
fn present(netlist: &Netlist) -> Vec<Register> {
    let ports = netlist.ports();
    let is_input =
        |name: &str| ports.iter().any(|p| p.name == name && p.direction == Direction::Input);
    let is_output = |name: &str| netlist.clock_of_output(name).is_some_and(|clock| clock == "clk");
    let width_of = |name: &str| ports.iter().find(|port| port.name == name).map(|port| port.width);
    let mut registers = Register::all();
    for register in &mut registers {
        let is_whole =
            |field: &&mut Field| matches!(field.source, Source::Port | Source::Crossed(_));
        for field in register.fields.iter_mut().filter(is_whole) {
            field.width = field.width.min(width_of(field.name).unwrap_or(field.width));
        }
        register.fields.retain(|field| match (field.source, register.access) {
            (Source::Own | Source::Stop | Source::Change(_), _) => true,
            (Source::Port, Access::Status) | (Source::Crossed(_), _) => is_output(field.name),
            (Source::Port, _) => is_input(field.name),
            (Source::Upper(port, from), _) => is_output(port) && width_of(port) > Some(from),
            (Source::Rise(port) | Source::Fall(port), _) => is_output(port),
        });
    }
    registers.retain(|register| !register.fields.is_empty());
    let names = Vec::from_iter(registers.iter().map(|register| register.name));
    for register in &mut registers {
        register.fields.retain(|f| !matches!(f.source, Source::Change(of) if !names.contains(&of)));
    }
    registers
}
