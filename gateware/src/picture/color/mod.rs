//! Colour conversion and filters. A component is 12 bits wide, with a shallower code in the top.

mod affine;
mod curve;
mod filters;
mod fir;
mod legaliser;
mod link_codes;
mod quad_fir;
mod sideband;
mod weighted_sum;

use documented::DocumentedFieldsOpt;
use sdi_spec::conversion::{self, Depth};

use sdi_spec::color::Matrix;
use sdi_spec::conversion::{Range, Space};

use crate::prelude::*;
pub(crate) use affine::Affine;
pub(crate) use curve::CurveFollower;
pub(crate) use filters::{ChromaDown, ChromaUp, LumaFilter};
pub(crate) use fir::Fir;
pub(crate) use legaliser::Legaliser;
pub(crate) use link_codes::{LinkSpace, Narrower, Widener, link_spaces};
pub(crate) use quad_fir::QuadFir;
pub(crate) use sideband::Sideband;

pub(crate) type Component = Bits<{ conversion::BITS as usize }>;

/// 4:4:4. The comments here are the ports' texts in the Verilog header.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
pub(crate) struct PixelPort {
    /// The port has a sample.
    pub(crate) valid: bool,
    /// G or Y, in the top bits.
    pub(crate) gy: Component,
    /// B or Cb.
    pub(crate) bcb: Component,
    /// R or Cr.
    pub(crate) rcr: Component,
}

/// 4:2:2.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
pub(crate) struct SamplePort {
    /// The port has a sample.
    pub(crate) valid: bool,
    /// Y, in the top bits.
    pub(crate) y: Component,
    /// Cb with the even samples of a row, Cr with the odd ones.
    pub(crate) c: Component,
}

/// The mask of the bits that count.
pub(crate) fn top(depth: Depth) -> Constant<Component> {
    constant(depth.top())
}

/// Both spaces for each value of a choice's bits: the matrix, then R'G'B's range, then Y'CbCr's.
pub(crate) fn spaces([rgb_depth, ycbcr_depth]: [Depth; 2]) -> impl Iterator<Item = [Space; 2]> {
    (0..16).map(move |choice| {
        let ycbcr = Space::ycbcr(Matrix::ALL[choice & 3], Range::ALL[choice >> 3], ycbcr_depth);
        [Space::rgb(Range::ALL[choice >> 2 & 1], rgb_depth), ycbcr]
    })
}
