//! Writes a netlist as one Verilog-2005 file, with a module for each kind of block.

mod expressions;
mod module;
mod names;
mod variants;

use crate::expr::NetId;
use crate::netlist::{Driver, ScopeId};
use crate::{Direction, Error, Netlist};
use variants::Variant;

const LINE_LENGTH: usize = 100;
/// Round the place of an inner module, which stands for its name until all are known.
const PLACE_MARK: char = '\u{1}';

impl Netlist {
    /// The design as Verilog, with `name` as its top module and `name__block` for those inside.
    /// The same design always gives the same text.
    pub fn to_verilog(&self, name: &str) -> Result<String, Error> {
        self.print(File::new(self, name))
    }

    /// The Verilog, with attributes on ports of the top module: a port's name, and `KEY = "value"`.
    pub fn to_marked_verilog(
        &self,
        name: &str,
        attributes: &[(String, String)],
    ) -> Result<String, Error> {
        self.print(File { attributes, ..File::new(self, name) })
    }

    /// The Verilog as a part without power-up values sees it: its registers have none.
    pub fn to_verilog_without_power_up_values(&self, name: &str) -> Result<String, Error> {
        self.print(File { has_power_up_values: false, ..File::new(self, name) })
    }

    fn print(&self, mut file: File) -> Result<String, Error> {
        let name = file.top_name;
        let top = module::print(&mut file, 0);
        if !names::is_module_name(name) || top.names.is_taken(name) {
            return Err(Error::ModuleName(name.into()));
        }
        let mut text = format!("`default_nettype none\n\nmodule {name} {}", top.text);
        if !file.modules.is_empty() {
            text += "\n// The inner modules share this file, so that it stands alone.\n";
            text += "/* verilator lint_off DECLFILENAME */\n";
            for (place, module) in file.modules.iter().enumerate().rev() {
                let summary = self.scopes[module.scopes[0]].summary;
                let comment =
                    if summary.is_empty() { String::new() } else { format!("// {summary}\n") };
                text +=
                    &format!("\n{comment}module {PLACE_MARK}{place}{PLACE_MARK} {}", module.text);
            }
            text += "\n/* verilator lint_on DECLFILENAME */\n";
        }
        text += "\n`default_nettype wire\n";
        let names = variants::names(self, name, &file.modules);
        let named = text.split(PLACE_MARK).enumerate().map(|(at, piece)| {
            piece.parse().ok().filter(|_| at % 2 == 1).map_or(piece, |place: usize| &names[place])
        });
        Ok(String::from_iter(named).lines().map(wrapped).collect())
    }
}

struct File<'a> {
    netlist: &'a Netlist,
    top_name: &'a str,
    has_power_up_values: bool,
    attributes: &'a [(String, String)],
    live: Vec<bool>,
    /// For each net, whether the block round its own reads it.
    is_read_outside: Vec<bool>,
    modules: Vec<Variant>,
}

impl<'a> File<'a> {
    fn new(netlist: &'a Netlist, top_name: &'a str) -> Self {
        let live = netlist.live();
        let mut is_read_outside: Vec<_> =
            (0..live.len()).map(|net| netlist.is_vendor_port(net)).collect();
        netlist.top_ports(Direction::Output).for_each(|net| is_read_outside[net] = true);
        for (_, net) in netlist.nets.iter().enumerate().filter(|(id, _)| live[*id]) {
            let reader = match (&net.driver, net.port) {
                (Driver::Logic(_), Some(Direction::Input)) => netlist.scopes[net.scope].parent,
                _ => Some(net.scope),
            };
            for read in net.driver.nets_read() {
                is_read_outside[read] |= Some(netlist.nets[read].scope) != reader;
            }
        }
        let modules = Vec::new();
        Self {
            netlist,
            top_name,
            has_power_up_values: true,
            attributes: &[],
            live,
            is_read_outside,
            modules,
        }
    }

    fn live_nets(&self, scope: ScopeId) -> Vec<NetId> {
        let nets = 0..self.live.len();
        nets.filter(|&net| self.live[net] && self.netlist.nets[net].scope == scope).collect()
    }

    /// An output that only its own block reads is a plain wire.
    fn port(&self, net: NetId) -> Option<Direction> {
        self.netlist.nets[net]
            .port
            .filter(|&way| way == Direction::Input || self.is_read_outside[net])
    }

    /// What stands for the name of the module with this text. Instances of a block that came out
    /// alike share one.
    fn module_named(&mut self, scope: ScopeId, text: String) -> String {
        let type_name = |scope: ScopeId| self.netlist.scopes[scope].type_name;
        let is_alike = |module: &Variant| {
            module.text == text && type_name(module.scopes[0]) == type_name(scope)
        };
        let place = self.modules.iter().position(is_alike).unwrap_or_else(|| {
            self.modules.push(Variant { text, scopes: Vec::new() });
            self.modules.len() - 1
        });
        self.modules[place].scopes.push(scope);
        format!("{PLACE_MARK}{place}{PLACE_MARK}")
    }
}

/// Breaks a long line before its outermost operator, or else at a space. A comment stays one.
fn wrapped(line: &str) -> String {
    let margin = " ".repeat(line.len() - line.trim_start().len());
    let indent = margin + if line.contains("//") { "// " } else { "    " };
    let (mut text, mut rest) = (String::new(), line.to_string());
    while rest.len() > LINE_LENGTH {
        let breaks = |operators_only: bool| {
            let is_break = |&at: &usize| {
                !operators_only || rest[at + 1..].starts_with(['|', '&', '^', ':', '+'])
            };
            let spaces = rest[..=LINE_LENGTH].match_indices(' ').map(|space| space.0);
            let depth = |at: usize| {
                rest[..at].matches('(').count() as isize - rest[..at].matches(')').count() as isize
            };
            spaces
                .filter(|&at| at > indent.len() + 20)
                .filter(is_break)
                .max_by_key(|&at| -depth(at))
        };
        let Some(at) = breaks(true).or_else(|| breaks(false)) else { break };
        text += &rest[..at];
        text += "\n";
        rest = format!("{indent}{}", &rest[at + 1..]);
    }
    text + &rest + "\n"
}
