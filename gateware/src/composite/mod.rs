//! Composite and analogue component video, its forms at 4fsc, and the vertical blanking's signals.

mod afd;
mod arithmetic;
mod data_lines;
mod encoder;
mod generator;
mod inserter;
mod line_clock;
mod link;
mod mask;
mod ports;
mod pulse;
mod quadrature;
mod resampler;
mod secam;
mod serial;
mod test_lines;
mod upsampler;

pub use generator::CompositeGenerator;
pub use ports::{CompositeDac, IntervalPort, TeletextPort};
pub(crate) use serial::{SerialReceiver, SerialTransmitter};
