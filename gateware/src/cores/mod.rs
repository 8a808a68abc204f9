//! The cores that users take. Each only wires blocks together, in the order of the signal.

mod converters;
mod embedded_ports;
mod genlock_ports;
mod level_converter;
mod pattern_transmitter;
mod ports;
mod receiver;
mod rgb_transmitter;
mod sync_generator;
mod transmitter;

pub(crate) use converters::{
    LightPort, MatrixConverter, RangeConverter, TransferConverter, spaces,
};
pub use embedded_ports::{
    AudioPort, AudioReport, Extras, PacketFilter, PacketPort, ReceivedPacket, ReceivedTimecode,
    TimecodePort,
};
pub use genlock_ports::{GenlockPort, GenlockStatus, ReceivedSync};
pub(crate) use level_converter::LevelConverter;
pub use pattern_transmitter::PatternTransmitter;
pub use ports::{
    DacPort, EdhPort, ErrorPort, LinkState, PayloadPort, PicturePort, ReceivedEdh, ReceivedPayload,
    ReceivedPicture, SyncPort, UnsupportedPort,
};
pub use receiver::Receiver;
pub(crate) use rgb_transmitter::{RgbPort, RgbTransmitter};
pub use sync_generator::SyncGenerator;
pub use transmitter::Transmitter;
