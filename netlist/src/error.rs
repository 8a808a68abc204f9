//! Why a design cannot become a netlist, a simulation or Verilog.

/// A design or a request that is refused. Signals are named by their path from the top block.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The block uses something whose Verilog could differ from its Rust.
    #[error("{block}: {what} cannot be exported")]
    Unsupported {
        /// The block's path.
        block: String,
        /// What it uses.
        what: String,
    },
    /// A signal is not assigned on every path, which would make a latch.
    #[error("{0} is not assigned on every path; give it a default first")]
    Undriven(String),
    /// A signal is read before it has a value, so Rust would see that of an earlier pass.
    #[error("{0} is read before it is assigned; move the assignment up")]
    ReadTooEarly(String),
    /// A signal depends on itself with no register between.
    #[error("{0} depends on itself; put a register in the loop")]
    Loop(String),
    /// A clock is made by logic or read by logic, or the design has two main clocks.
    #[error("{0} does not keep to the design's one clock; use the clock enable instead")]
    Clock(String),
    /// There is no port of this name and direction.
    #[error("the design has no such port: {0}")]
    NoSuchPort(String),
    /// The design has no such net or instance.
    #[error("the design has nothing named \"{0}\"")]
    NoSuchNet(String),
    /// The value is too wide for the port.
    #[error("{value} does not fit the port {port}")]
    DoesNotFit {
        /// The port.
        port: String,
        /// The value.
        value: u64,
    },
    /// The text cannot be a module's name.
    #[error(
        "{0:?} cannot name a module; use up to 64 letters, digits and single underscores, \
         begin with a letter, and avoid keywords and the names of the module's signals"
    )]
    ModuleName(String),
    /// The design needs more values than the simulator holds.
    #[error("the design has more than 65,536 values; simulate its Verilog instead")]
    TooLarge,
    /// The design has a vendor's primitive, which the simulator cannot run.
    #[error("{0} is a vendor's primitive; simulate the design's Verilog instead")]
    Vendor(String),
}
