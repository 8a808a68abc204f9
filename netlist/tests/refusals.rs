//! Designs whose Verilog could differ from their Rust are refused, and the error names the signal.

use rust_hdl_core::prelude::*;
use rust_hdl_widgets::dff::DFF;
use rust_hdl_widgets::dff_setup;
use sdi_netlist::{Bench, Domain, Error, Netlist, Reg};

/// A block with an input, an output, a register and an inverter.
macro_rules! block {
    ($name:ident, $($update:tt)*) => {
        #[derive(LogicBlock, Default)]
        struct $name {
            clock: Signal<In, Domain>,
            a: Signal<In, bool>,
            y: Signal<Out, bool>,
            flop: Reg<bool>,
            inverter: Inverter,
        }

        impl Logic for $name {
            $($update)*
        }
    };
}

#[derive(LogicBlock, Default)]
struct Inverter {
    a: Signal<In, bool>,
    y: Signal<Out, bool>,
}

impl Logic for Inverter {
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = !self.a.val();
    }
}

const ALWAYS: bool = true;

block!(
    Latch,
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, flop);
        self.inverter.a.next = self.a.val();
        if self.a.val() {
            self.y.next = true;
        }
    }
);
block!(
    Stale,
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, flop);
        self.inverter.a.next = self.y.val();
        self.y.next = self.a.val();
    }
);
block!(
    Ring,
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, flop);
        self.inverter.a.next = self.inverter.y.val();
        self.y.next = true;
    }
);
block!(
    Gated,
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, flop);
        self.flop.clock.next.clk = self.clock.val().clk && self.a.val();
        self.inverter.a.next = true;
        self.y.next = self.flop.q.val();
    }
);
block!(
    Sampled,
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, flop);
        self.inverter.a.next = self.clock.val().clk;
        self.y.next = true;
    }
);
block!(
    Global,
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, flop);
        self.inverter.a.next = ALWAYS;
        self.y.next = true;
    }
);
block!(
    Late,
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, flop);
        self.inverter.a.next = true;
        self.y.next = self.inverter.a.val();
    }
);
block!(
    Inclusive,
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, flop);
        self.inverter.a.next = true;
        self.y.next = false;
        for _turn in 0..=0 {
            self.y.next = true;
        }
    }
);

#[test]
fn each_kind_of_fault_is_named() {
    let designs: [(&dyn Block, &str); 8] = [
        (&Latch::default(), "top.y is not assigned on every path"),
        (&Stale::default(), "top.y is read before it is assigned"),
        (&Ring::default(), "top.inverter.a depends on itself"),
        (&Gated::default(), "does not keep to the design's one clock"),
        (&Sampled::default(), "top.inverter.y does not keep to the design's one clock"),
        (&Global::default(), "top: the name ALWAYS (make it a Constant)"),
        (&Late::default(), "top: reading the input inverter_a"),
        (&DFF::<bool>::default(), "top: a block without #[hdl_gen]"),
    ];
    for (design, expected) in designs {
        let error = Netlist::elaborate(design).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

/// `#[hdl_gen]` records `0..=0` as `0..0`, which no emitter can know.
#[test]
#[should_panic(expected = "y differs in the netlist")]
fn the_bench_catches_what_the_syntax_tree_hides() {
    Bench::clocked(Inclusive::default(), |block| &mut block.clock);
}

#[test]
fn ports_are_tied_and_omitted_by_name() {
    let mut netlist = Netlist::elaborate(&Inverter::default()).unwrap();
    assert!(netlist.tie("y", 0).is_err() && netlist.tie("a", 2).is_err());
    netlist.tie("a", 1).unwrap();
    assert!(netlist.to_verilog("inverter").unwrap().contains("localparam A = 1'b1;"));
    for name in ["", "1st", "a__b", "module", "y", "a b"] {
        assert!(netlist.to_verilog(name).is_err(), "{name:?}");
    }
    netlist.omit("y").unwrap();
    assert_eq!(netlist.ports(), []);
}

#[test]
fn a_name_that_matches_nothing_is_an_error() {
    let mut netlist = Netlist::elaborate(&Inverter::default()).unwrap();
    assert_eq!(netlist.remove("b", 0), Err(Error::NoSuchPort("b".into())));
    assert_eq!(netlist.expose("b"), Err(Error::NoSuchNet("b".into())));
    assert_eq!(netlist.flattened("inner").err(), Some(Error::NoSuchNet("inner".into())));
    netlist.rename("a", "renamed").unwrap();
    let attached = netlist.attach("second", &Inverter::default());
    assert_eq!(attached, Err(Error::NoSuchPort("a".into())));
}
