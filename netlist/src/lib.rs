//! Turns a rust-hdl design into a checked netlist, and that into Verilog or a fast simulation.
//!
//! rust-hdl's own emitter prints a Rust expression token by token, so Verilog's precedence and
//! its 32-bit literals can change the meaning. Here every value has the width that it has in
//! Rust, every operator is bracketed, and what has no exact equivalent is refused. All that
//! depends on rust-hdl's insides is in this crate.
//!
//! ```
//! use rust_hdl_core::prelude::*;
//! use rust_hdl_widgets::dff_setup;
//! use sdi_netlist::{Bench, Domain, Netlist, Reg};
//!
//! #[derive(LogicBlock, Default)]
//! struct Counter {
//!     clock: Signal<In, Domain>,
//!     value: Signal<Out, Bits<4>>,
//!     count: Reg<Bits<4>>,
//! }
//!
//! impl Logic for Counter {
//!     #[hdl_gen]
//!     fn update(&mut self) {
//!         dff_setup!(self, clock, count);
//!         self.count.d.next = self.count.q.val() + 1;
//!         self.value.next = self.count.q.val();
//!     }
//! }
//!
//! let verilog = Netlist::elaborate(&Counter::default())?.to_verilog("counter")?;
//! assert!(verilog.contains("count <= count + 4'd1;"));
//!
//! let mut bench = Bench::clocked(Counter::default(), |counter| &mut counter.clock);
//! bench.tick();
//! assert_eq!(bench.value.val(), 1);
//! # Ok::<(), sdi_netlist::Error>(())
//! ```

// For the code that `Block` derives.
extern crate self as sdi_netlist;

mod attach;
mod bench;
mod blank;
mod crossings;
#[doc(hidden)]
pub mod derived;
mod domain;
mod elaborate;
mod error;
mod expr;
mod netlist;
mod optional;
mod ports;
mod primitives;
mod simulator;
mod surgery;
mod synchronizer;
mod vendor;
mod verilog;
mod wide;

pub use attach::Tap;
pub use bench::Bench;
pub use blank::Blank;
pub use domain::Domain;
pub use error::Error;
pub use netlist::Netlist;
pub use optional::{Optional, optional, optional_input};
pub use ports::{Direction, Port, declared_ports};
pub use primitives::{Ram, Reg, Rom};
pub use sdi_derive::Block;
pub use simulator::{RegisterSlot, Simulator, Waveform};
pub use surgery::Fault;
pub use synchronizer::Synchronizer;
pub use vendor::{Nothing, Pad, Vendor};
