//! Error detection and handling in SD (SMPTE RP 165).

mod checker;
mod crcs;
mod inserter;

pub(crate) use checker::EdhChecker;
pub(crate) use inserter::EdhInserter;
