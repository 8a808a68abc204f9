//! Operations on values of over 64 bits, as operations on their limbs.
//!
//! No net is wider than a limb. So a wide value is always a concatenation, and neither the
//! simulator nor the printer ever meets a wide operator.

use crate::expr::{Binary, Expr, LIMB_BITS, Reduce};

/// Enough to count the bits of any value, and to show a negative count as a huge one.
const COUNT_BITS: usize = 32;

impl Expr {
    /// Its parts of `bits` bits, from the lowest.
    pub(crate) fn chunks(&self, bits: usize) -> Vec<Self> {
        (0..self.width)
            .step_by(bits)
            .map(|low| self.slice(low, bits.min(self.width - low)))
            .collect()
    }
}

fn fold(op: Binary, terms: impl Iterator<Item = Expr>) -> Expr {
    terms.reduce(|all, term| Expr::binary(op, all, term)).expect("a value has a limb")
}

pub(crate) fn not(value: &Expr) -> Expr {
    Expr::concat(value.chunks(LIMB_BITS).iter().map(Expr::not))
}

pub(crate) fn reduce(op: Reduce, value: &Expr) -> Expr {
    let join = match op {
        Reduce::All => Binary::And,
        Reduce::Any => Binary::Or,
        Reduce::Parity => Binary::Xor,
    };
    fold(join, value.chunks(LIMB_BITS).iter().map(|limb| limb.reduce(op)))
}

pub(crate) fn binary(op: Binary, a: &Expr, b: &Expr) -> Expr {
    use Binary::*;
    let pairs = || a.chunks(LIMB_BITS).into_iter().zip(b.chunks(LIMB_BITS));
    let each = || pairs().map(|(a, b)| Expr::binary(op, a, b));
    match op {
        And | Or | Xor => Expr::concat(each()),
        Eq => fold(And, each()),
        Ne => fold(Or, each()),
        // The highest limbs that differ decide.
        Lt | Le | Gt | Ge => {
            let equal = Expr::constant(1, matches!(op, Le | Ge).into());
            pairs()
                .zip(each())
                .fold(equal, |below, ((a, b), own)| Expr::mux(Expr::binary(Eq, a, b), below, own))
        }
        Add | Sub => carried(op, a, b),
        Shl | Shr => shifted(op, a, b),
        Mul => unreachable!("the one product has 32 bits"),
    }
}

/// Each part leaves a bit of a limb free for its carry or its borrow.
fn carried(op: Binary, a: &Expr, b: &Expr) -> Expr {
    let mut carry = Expr::constant(1, 0);
    Expr::concat(a.chunks(LIMB_BITS - 1).iter().zip(b.chunks(LIMB_BITS - 1)).map(|(a, b)| {
        let sum = fold(op, [a, &b, &carry].into_iter().map(|term| term.slice(0, a.width + 1)));
        carry = sum.slice(a.width, 1);
        sum.slice(0, a.width)
    }))
}

/// Each limb of the result is the OR of every limb of the value, shifted one way or the other.
fn shifted(op: Binary, value: &Expr, by: &Expr) -> Expr {
    let (by, back) =
        (by.slice(0, COUNT_BITS), if op == Binary::Shl { Binary::Shr } else { Binary::Shl });
    let limbs = Vec::from_iter(value.chunks(LIMB_BITS).iter().map(|limb| limb.slice(0, LIMB_BITS)));
    let limb = |to: usize| {
        let terms = limbs.iter().enumerate().flat_map(|(from, limb)| {
            let apart = if op == Binary::Shl { to.checked_sub(from) } else { from.checked_sub(to) };
            let apart = apart.map(|limbs| Expr::constant(COUNT_BITS, (limbs * LIMB_BITS) as u64));
            apart.into_iter().flat_map(|apart| {
                [(op, &by, &apart), (back, &apart, &by)].map(|(way, more, less)| {
                    let count = Expr::binary(Binary::Sub, more.clone(), less.clone());
                    Expr::binary(way, limb.clone(), count)
                })
            })
        });
        fold(Binary::Or, terms)
    };
    Expr::concat((0..limbs.len()).map(limb)).slice(0, value.width)
}
