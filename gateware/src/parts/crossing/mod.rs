//! The blocks through which data pass from one clock to another.

mod count;
mod exchange;
mod fifo;
mod joint_reset;

pub(crate) use count::CountCrossing;
pub(crate) use exchange::Exchange;
pub(crate) use fifo::Fifo;
pub(crate) use joint_reset::JointReset;
