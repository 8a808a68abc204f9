//! Adapters that an export puts round a core: video buses and registers.

pub(crate) mod registers;
pub(crate) mod video;
