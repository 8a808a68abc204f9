//! The files that the commands read and write.

pub(crate) mod captions;
pub(crate) mod embedded;
pub(crate) mod heap;
pub(crate) mod hex;
pub(crate) mod input;
pub(crate) mod interrupt;
pub(crate) mod output;
pub(crate) mod packet_lines;
pub(crate) mod pictures;
pub(crate) mod pipeline;
