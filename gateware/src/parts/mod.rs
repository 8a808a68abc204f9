//! Blocks that know nothing of SDI: GF(2), delays, tables, counters and clock crossings.

pub(crate) mod crossing;
pub(crate) mod delay;
pub(crate) mod error_count;
pub(crate) mod gf2;
pub(crate) mod memory;
pub(crate) mod multiplier;
pub(crate) mod table_set;
pub(crate) mod warm_up;
pub(crate) mod word_aligner;
