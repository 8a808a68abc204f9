//! DVB-ASI to and from DVB-SPI (EN 50083-9).

mod code;
mod cores;
mod framer;
mod line;
mod queue;

pub(crate) use cores::{AsiReceiver, AsiTransmitter};
