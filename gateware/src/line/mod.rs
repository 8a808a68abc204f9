//! The line layer: the widths and the pace of transceivers, pins and parallel ports.

pub(crate) mod interface;
pub(crate) mod receive;
pub(crate) mod send;
