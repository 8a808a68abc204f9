//! What the readers of audio packets share.

use crate::audio::Subframe;
use crate::prelude::*;

/// Whether a DID is among some, and its group.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Among {
    pub(crate) is_so: bool,
    pub(crate) group: Bits<3>,
}

/// A table by DID.
pub(crate) fn among(lists: &[&[u8]]) -> Rom<8, Among> {
    let row = |(group, &did): (usize, &u8)| {
        (usize::from(did), Among { is_so: true, group: sized(group) })
    };
    let rows = lists.iter().flat_map(|dids| dids.iter().enumerate().map(row));
    Rom::new([(0, Among::default())].into_iter().chain(rows))
}

/// What a word of a packet has brought.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Arrival {
    pub(crate) group: Bits<3>,
    /// A data packet begins, with this block number.
    pub(crate) opens: bool,
    pub(crate) block: Bits<8>,
    pub(crate) channel: Bits<2>,
    pub(crate) has_subframe: bool,
    /// The lowest four bits of both channels of a pair, in place of a subframe.
    pub(crate) has_low_bits: bool,
    pub(crate) subframe: Subframe,
}
