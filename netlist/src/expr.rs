//! Expressions in which every value has a width and no operator widens its operands.
//!
//! The constructors turn rust-hdl's casts and shifts back into plain wiring.

use std::sync::Arc;

use crate::wide;

/// A net's place in its netlist.
pub(crate) type NetId = usize;

/// The widest net. A wider signal has a net for each limb of so many bits.
pub(crate) const LIMB_BITS: usize = 64;

pub(crate) fn mask(width: usize) -> u64 {
    u64::MAX >> LIMB_BITS.saturating_sub(width)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Binary {
    And,
    Or,
    Xor,
    Add,
    Sub,
    Mul,
    Shl,
    Shr,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Reduce {
    All,
    Any,
    Parity,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Const(u64),
    Net(NetId),
    /// The bits from this one up.
    Slice(Expr, usize),
    /// The lowest part first.
    Concat(Vec<Expr>),
    Not(Expr),
    Reduce(Reduce, Expr),
    Binary(Binary, Expr, Expr),
    /// Condition, then, else.
    Mux(Expr, Expr, Expr),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Expr {
    pub(crate) width: usize,
    kind: Arc<Kind>,
}

impl Expr {
    fn new(width: usize, kind: Kind) -> Self {
        Self { width, kind: Arc::new(kind) }
    }

    pub(crate) fn kind(&self) -> &Kind {
        &self.kind
    }

    pub(crate) fn constant(width: usize, value: u64) -> Self {
        if width > LIMB_BITS {
            return Self::concat([
                Self::constant(LIMB_BITS, value),
                Self::constant(width - LIMB_BITS, 0),
            ]);
        }
        Self::new(width, Kind::Const(value & mask(width)))
    }

    pub(crate) fn net(width: usize, net: NetId) -> Self {
        Self::new(width, Kind::Net(net))
    }

    pub(crate) fn as_constant(&self) -> Option<u64> {
        if let Kind::Const(value) = self.kind() { Some(*value) } else { None }
    }

    pub(crate) fn as_net(&self) -> Option<NetId> {
        if let Kind::Net(net) = self.kind() { Some(*net) } else { None }
    }

    /// `width` bits from bit `low` up. Those past the top are 0, as in rust-hdl.
    pub(crate) fn slice(&self, low: usize, width: usize) -> Self {
        let inside = width.min(self.width.saturating_sub(low));
        if inside == 0 {
            return Self::constant(width, 0);
        }
        if inside < width {
            return Self::concat([self.slice(low, inside), Self::constant(width - inside, 0)]);
        }
        match self.kind() {
            _ if width == self.width => self.clone(),
            Kind::Const(value) => Self::constant(width, value >> low),
            Kind::Slice(whole, base) => whole.slice(base + low, width),
            Kind::Not(inner) => inner.slice(low, width).not(),
            Kind::Concat(_) => {
                Self::concat(self.parts().into_iter().filter_map(|(start, part)| {
                    let (from, to) = (low.max(start), (low + width).min(start + part.width));
                    (from < to).then(|| part.slice(from - start, to - from))
                }))
            }
            _ => Self::new(width, Kind::Slice(self.clone(), low)),
        }
    }

    /// The parts of a concatenation, or the whole of anything else, each with its lowest bit.
    pub(crate) fn parts(&self) -> Vec<(usize, Self)> {
        let Kind::Concat(parts) = self.kind() else { return vec![(0, self.clone())] };
        let mut end = 0;
        let with_start = |part: &Self| {
            end += part.width;
            (end - part.width, part.clone())
        };
        parts.iter().map(with_start).collect()
    }

    pub(crate) fn concat(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut merged: Vec<Self> = Vec::new();
        for (_, part) in parts.into_iter().flat_map(|part| part.parts()) {
            match merged.last().and_then(|lower| lower.joined_with(&part)) {
                Some(joined) => *merged.last_mut().expect("it was just read") = joined,
                None => merged.push(part),
            }
        }
        match merged.as_slice() {
            [only] => only.clone(),
            _ => Self::new(merged.iter().map(|part| part.width).sum(), Kind::Concat(merged)),
        }
    }

    fn joined_with(&self, upper: &Self) -> Option<Self> {
        let width = self.width + upper.width;
        match (self.kind(), upper.kind()) {
            (Kind::Const(low), Kind::Const(high)) if width <= LIMB_BITS => {
                Some(Self::constant(width, low | high << self.width))
            }
            (Kind::Slice(a, low), Kind::Slice(b, high)) if a == b && low + self.width == *high => {
                Some(a.slice(*low, width))
            }
            _ => None,
        }
    }

    pub(crate) fn shifted_left(&self, by: usize) -> Self {
        match by {
            0 => self.clone(),
            _ if by >= self.width => Self::constant(self.width, 0),
            _ => Self::concat([Self::constant(by, 0), self.slice(0, self.width - by)]),
        }
    }

    /// This value with `part` in place of the bits from `low` up.
    pub(crate) fn with_part(&self, low: usize, part: Self) -> Self {
        let high = low + part.width;
        let below = (low > 0).then(|| self.slice(0, low));
        let above = (high < self.width).then(|| self.slice(high, self.width - high));
        Self::concat(below.into_iter().chain([part]).chain(above))
    }

    pub(crate) fn not(&self) -> Self {
        match self.kind() {
            _ if self.width > LIMB_BITS => wide::not(self),
            Kind::Const(value) => Self::constant(self.width, !value),
            Kind::Not(inner) => inner.clone(),
            _ => Self::new(self.width, Kind::Not(self.clone())),
        }
    }

    pub(crate) fn reduce(&self, op: Reduce) -> Self {
        match (op, self.as_constant()) {
            _ if self.width == 1 => self.clone(),
            _ if self.width > LIMB_BITS => wide::reduce(op, self),
            (Reduce::Any | Reduce::Parity, Some(0)) => Self::constant(1, 0),
            _ => Self::new(1, Kind::Reduce(op, self.clone())),
        }
    }

    /// The operands are equally wide, except in a shift.
    pub(crate) fn binary(op: Binary, a: Self, b: Self) -> Self {
        use Binary::*;
        if a.width > LIMB_BITS {
            return wide::binary(op, &a, &b);
        }
        match (op, a.as_constant(), b.as_constant()) {
            (Or | Xor | Add | Sub, _, Some(0)) | (And, Some(0), _) => return a,
            (Or | Xor | Add, Some(0), _) | (And, _, Some(0)) => return b,
            _ => {}
        }
        if op == Or
            && let Some(wiring) = a.interleaved_with(&b)
        {
            return wiring;
        }
        let width = if matches!(op, Eq | Ne | Lt | Le | Gt | Ge) { 1 } else { a.width };
        Self::new(width, Kind::Binary(op, a, b))
    }

    /// The OR of two values of which, at every bit, one is a constant 0.
    fn interleaved_with(&self, other: &Self) -> Option<Self> {
        let mut cuts: Vec<usize> =
            self.parts().iter().chain(&other.parts()).map(|part| part.0).collect();
        cuts.push(self.width);
        cuts.sort_unstable();
        cuts.dedup();
        let pick = |cut: &[usize]| {
            let [a, b] = [self, other].map(|value| value.slice(cut[0], cut[1] - cut[0]));
            match (a.as_constant(), b.as_constant()) {
                (Some(0), _) => Some(b),
                (_, Some(0)) => Some(a),
                _ => None,
            }
        };
        cuts.windows(2).map(pick).collect::<Option<Vec<_>>>().map(Self::concat)
    }

    pub(crate) fn mux(condition: Self, then: Self, otherwise: Self) -> Self {
        match condition.as_constant() {
            Some(0) => otherwise,
            Some(_) => then,
            None if then == otherwise => then,
            None => Self::accumulated(&condition, &then, &otherwise)
                .unwrap_or_else(|| Self::new(then.width, Kind::Mux(condition, then, otherwise))),
        }
    }

    /// `if c { sum = sum | term }` with the sum named once, or each turn of a loop would double
    /// the expression. A plain net stays, since tools make an enable of that.
    fn accumulated(condition: &Self, then: &Self, sum: &Self) -> Option<Self> {
        match then.kind() {
            Kind::Binary(op @ (Binary::Or | Binary::Xor), first, term)
                if first == sum && sum.as_net().is_none() =>
            {
                let nothing = Self::constant(term.width, 0);
                let term = Self::mux(condition.clone(), term.clone(), nothing);
                Some(Self::binary(*op, sum.clone(), term))
            }
            _ => None,
        }
    }

    /// Calls `visit` with every net that is read, and the mask of the bits read.
    pub(crate) fn reads(&self, visit: &mut impl FnMut(NetId, u64)) {
        match self.kind() {
            Kind::Const(_) => {}
            Kind::Net(net) => visit(*net, mask(self.width)),
            Kind::Slice(whole, low) => match whole.as_net() {
                Some(net) => visit(net, mask(self.width) << low),
                None => whole.reads(visit),
            },
            Kind::Concat(parts) => parts.iter().for_each(|part| part.reads(visit)),
            Kind::Not(inner) | Kind::Reduce(_, inner) => inner.reads(visit),
            Kind::Binary(_, a, b) => [a, b].iter().for_each(|operand| operand.reads(visit)),
            Kind::Mux(c, a, b) => [c, a, b].iter().for_each(|operand| operand.reads(visit)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_that_is_gathered_under_conditions_reads_each_term_once() {
        for op in [Binary::Or, Binary::Xor] {
            let sum = (0..8).fold(Expr::constant(4, 0), |sum, turn| {
                let (condition, term) = (Expr::net(1, 2 * turn), Expr::net(4, 2 * turn + 1));
                Expr::mux(condition, Expr::binary(op, sum.clone(), term), sum)
            });
            let mut reads = Vec::new();
            sum.reads(&mut |net, _| reads.push(net));
            assert_eq!(reads, Vec::from_iter(0..16));
        }
    }
}
