//! Turns the two sync pins into DAC codes with raised-cosine edges (BT.1543 table 1, f).

use sdi_spec::analog::{DAC_BITS, DAC_ZERO, EDGE_REACH};
use sdi_spec::sync::Edge;

use crate::prelude::*;

/// From the change of a pin to its edge's 50 % point.
pub(super) const LATENCY: usize = EDGE_REACH + 3;

const PHASES: usize = 8;

type Code = Bits<DAC_BITS>;

/// The code of each kind of edge at one phase.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Shapes {
    to_low: Code,
    from_low: Code,
    to_high: Code,
    from_high: Code,
}

impl Shapes {
    fn at(edge: Edge, phase: usize) -> Self {
        let progress = edge.progress(phase as isize - EDGE_REACH as isize);
        let code = |from: f64, to: f64| {
            let level = (from + (to - from) * progress) * edge.dac_codes();
            sized(i64::from(DAC_ZERO) + level.round() as i64)
        };
        Self {
            to_low: code(0.0, -1.0),
            from_low: code(-1.0, 0.0),
            to_high: code(-1.0, 1.0),
            from_high: code(1.0, 0.0),
        }
    }
}

#[derive(Block)]
pub(super) struct EdgeShaper {
    pub(super) clock: Signal<In, Domain>,
    /// It must change only while both pins are at rest.
    pub(super) format: Signal<In, FormatCode>,
    pub(super) low: Signal<In, bool>,
    pub(super) high: Signal<In, bool>,
    pub(super) code: Signal<Out, Code>,
    style_of: FormatRom<Bits<3>>,
    style: Reg<Bits<3>>,
    /// By the style of edge and the phase.
    shapes_of: Rom<6, Shapes>,
    /// `low` in bit 0 and `high` in bit 1.
    level: Signal<Local, Bits<2>>,
    origin: Reg<Bits<2>>,
    target: Reg<Bits<2>>,
    /// Samples since the edge began; it stops at its top, where the edge is over.
    phase: Reg<Bits<3>>,
    /// One clock later.
    shapes: Reg<Shapes>,
    left: Reg<Bits<2>>,
    reached: Reg<Bits<2>>,
    zero: Constant<Code>,
    result: Reg<Code>,
}

impl EdgeShaper {
    pub(super) fn new(formats: &[Format]) -> Self {
        const { assert!(2 * EDGE_REACH < PHASES - 1, "an edge must end within the phases") };
        let (styles, style) = variants(formats, |format| format.raster.sync.edge);
        let rows =
            styles.iter().flat_map(|&edge| (0..PHASES).map(move |phase| Shapes::at(edge, phase)));
        Self {
            style_of: by_format(formats, style),
            shapes_of: Rom::new(rows.enumerate()),
            zero: constant(DAC_ZERO),
            result: Reg::new(sized(DAC_ZERO)),
            ..Self::blank()
        }
    }
}

impl Logic for EdgeShaper {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, style, origin, target, phase, shapes, left, reached, result);
        self.style_of.address.next = self.format.val();
        self.style.d.next = self.style_of.data.val();
        self.level.next =
            bits::<2>(0).replace_bit(0, self.low.val()).replace_bit(1, self.high.val());
        self.target.d.next = self.level.val();
        if self.level.val() != self.target.q.val() {
            self.origin.d.next = self.target.q.val();
            self.phase.d.next = 0.into();
        } else if !self.phase.q.val().all() {
            self.phase.d.next = self.phase.q.val() + 1;
        }
        self.shapes_of.address.next =
            (bit_cast::<6, 3>(self.style.q.val()) << 3) | bit_cast::<6, 3>(self.phase.q.val());
        self.shapes.d.next = self.shapes_of.data.val();
        self.left.d.next = self.origin.q.val();
        self.reached.d.next = self.target.q.val();

        if self.reached.q.val().get_bit(0) {
            self.result.d.next = self.shapes.q.val().to_low;
        } else if self.reached.q.val().get_bit(1) {
            self.result.d.next = self.shapes.q.val().to_high;
        } else if self.left.q.val().get_bit(0) {
            self.result.d.next = self.shapes.q.val().from_low;
        } else if self.left.q.val().get_bit(1) {
            self.result.d.next = self.shapes.q.val().from_high;
        } else {
            self.result.d.next = self.zero.val();
        }
        self.code.next = self.result.q.val();
    }
}
