//! Blocks that stand between a receiver and a transmitter.

pub(crate) mod pass_through;
pub(crate) mod sample_queue;
