//! The blocks that `#[hdl_gen]` cannot express.

use rust_hdl_core::prelude::*;

use crate::{Blank, Domain};

/// What a [`Reg`] calls itself in its syntax tree.
pub(crate) const REGISTER: &str = "sdi_netlist_register";
/// The same for a [`Reg::synchronizer`].
pub(crate) const SYNCHRONIZER: &str = "sdi_netlist_synchronizer";
/// What a [`Rom`] calls itself in its syntax tree.
pub(crate) const ROM: &str = "sdi_netlist_rom";
/// What a [`Ram`] calls itself in its syntax tree.
pub(crate) const RAM: &str = "sdi_netlist_ram";

fn primitive(name: &str) -> Verilog {
    Verilog::Blackbox(BlackBox { code: String::new(), name: name.into() })
}

/// A register with a synchronous reset and a clock enable. It powers up in its reset state.
#[derive(Clone, Debug, LogicBlock)]
pub struct Reg<T: Synth> {
    /// Clock, reset and enable.
    pub clock: Signal<In, Domain>,
    /// The next value.
    pub d: Signal<In, T>,
    /// The value.
    pub q: Signal<Out, T>,
    reset_value: Constant<T>,
    _clock_was_high: bool,
    _is_synchronizer: bool,
}

impl<T: Synth> Reg<T> {
    /// A register that resets to `reset_value`.
    pub fn new(reset_value: T) -> Self {
        Self {
            clock: Signal::default(),
            d: Signal::default(),
            q: Signal::new_with_default(reset_value),
            reset_value: Constant::new(reset_value),
            _clock_was_high: false,
            _is_synchronizer: false,
        }
    }

    /// One that takes a signal of another clock. It is marked `ASYNC_REG` and its name ends with
    /// `_cdc`, so that tools keep it whole, and constraints can find it.
    pub fn synchronizer(reset_value: T) -> Self {
        Self { _is_synchronizer: true, ..Self::new(reset_value) }
    }
}

impl<T: Synth> Default for Reg<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: Synth> Logic for Reg<T> {
    fn update(&mut self) {
        let Domain { clk, rst, ce } = self.clock.val();
        if clk && !self._clock_was_high {
            if rst {
                self.q.next = self.reset_value.val();
            } else if ce {
                self.q.next = self.d.val();
            }
        }
        self._clock_was_high = clk;
    }

    fn connect(&mut self) {
        self.q.connect();
    }

    fn hdl(&self) -> Verilog {
        primitive(if self._is_synchronizer { SYNCHRONIZER } else { REGISTER })
    }
}

/// A table that is worked out when the design is built, and read with no delay.
#[derive(Clone, Debug, LogicBlock)]
pub struct Rom<const ADDRESS_BITS: usize, T: Synth> {
    /// Which row to read.
    pub address: Signal<In, Bits<ADDRESS_BITS>>,
    /// The row that was read.
    pub data: Signal<Out, T>,
    addresses: Vec<Constant<Bits<ADDRESS_BITS>>>,
    rows: Vec<Constant<T>>,
    _by_address: Vec<T>,
}

impl<const ADDRESS_BITS: usize, T: Synth> Rom<ADDRESS_BITS, T> {
    /// A table of rows, each with its address. Every other address reads as the first row.
    ///
    /// # Panics
    /// If there is no row, or an address is too wide or given twice.
    pub fn new(rows: impl IntoIterator<Item = (usize, T)>) -> Self {
        const { assert!(ADDRESS_BITS <= 16, "a table in logic has at most 16 address bits") };
        let rows: Vec<_> = rows.into_iter().collect();
        let (_, first) = *rows.first().expect("a table needs a row");
        let mut by_address = vec![None; 1 << ADDRESS_BITS];
        for &(address, row) in &rows {
            assert!(address < by_address.len(), "{address} needs over {ADDRESS_BITS} address bits");
            assert!(by_address[address].replace(row).is_none(), "two rows have address {address}");
        }
        Self {
            address: Signal::default(),
            data: Signal::default(),
            addresses: rows.iter().map(|row| Constant::new(bits(row.0 as u64))).collect(),
            rows: rows.iter().map(|row| Constant::new(row.1)).collect(),
            _by_address: by_address.into_iter().map(|row| row.unwrap_or(first)).collect(),
        }
    }

    /// The first row, which also stands for every address that has none.
    pub fn first_row(&self) -> T {
        self.rows[0].val()
    }
}

impl<const ADDRESS_BITS: usize, T: Synth> Blank for Rom<ADDRESS_BITS, T> {
    fn blank() -> Self {
        let (address, data, addresses, rows, _by_address) = Default::default();
        Self { address, data, addresses, rows, _by_address }
    }
}

impl<const ADDRESS_BITS: usize, T: Synth> Logic for Rom<ADDRESS_BITS, T> {
    fn update(&mut self) {
        self.data.next = self._by_address[self.address.val().index()];
    }

    fn connect(&mut self) {
        self.data.connect();
    }

    fn hdl(&self) -> Verilog {
        primitive(ROM)
    }
}

/// A memory with one port to write and one to read, as synthesis tools infer block RAM.
///
/// Reset does not act on it. In hardware a cell is undefined until it is written, and while it is.
#[derive(Clone, Debug, LogicBlock)]
pub struct Ram<const ADDRESS_BITS: usize, const WIDTH: usize> {
    /// It writes on each enabled edge of this.
    pub write_clock: Signal<In, Domain>,
    /// The cell to write.
    pub write_address: Signal<In, Bits<ADDRESS_BITS>>,
    /// Its new value.
    pub d: Signal<In, Bits<WIDTH>>,
    /// It reads on each enabled edge of this.
    pub read_clock: Signal<In, Domain>,
    /// The cell to read.
    pub read_address: Signal<In, Bits<ADDRESS_BITS>>,
    /// The cell that was last read.
    pub q: Signal<Out, Bits<WIDTH>>,
    _cells: Vec<Bits<WIDTH>>,
    _clocks_were_high: [bool; 2],
}

impl<const ADDRESS_BITS: usize, const WIDTH: usize> Default for Ram<ADDRESS_BITS, WIDTH> {
    fn default() -> Self {
        const { assert!(ADDRESS_BITS <= 20, "a memory has at most 20 address bits") };
        Self {
            write_clock: Signal::default(),
            write_address: Signal::default(),
            d: Signal::default(),
            read_clock: Signal::default(),
            read_address: Signal::default(),
            q: Signal::default(),
            _cells: vec![Bits::default(); 1 << ADDRESS_BITS],
            _clocks_were_high: [false; 2],
        }
    }
}

impl<const ADDRESS_BITS: usize, const WIDTH: usize> Logic for Ram<ADDRESS_BITS, WIDTH> {
    fn update(&mut self) {
        let (read, write) = (self.read_clock.val(), self.write_clock.val());
        let [read_was_high, write_was_high] = self._clocks_were_high;
        if read.clk && !read_was_high && read.ce {
            self.q.next = self._cells[self.read_address.val().index()];
        }
        if write.clk && !write_was_high && write.ce {
            self._cells[self.write_address.val().index()] = self.d.val();
        }
        self._clocks_were_high = [read.clk, write.clk];
    }

    fn connect(&mut self) {
        self.q.connect();
    }

    fn hdl(&self) -> Verilog {
        primitive(RAM)
    }
}
