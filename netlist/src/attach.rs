//! Adds blocks to a finished design, and rewires its ports.

use std::ops::Range;

use rust_hdl_core::prelude::Block;

use crate::expr::{Expr, LIMB_BITS, NetId};
use crate::netlist::{Driver, Net};
use crate::{Direction, Error, Netlist};

/// Some bits of a port, and where they go.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tap {
    port: String,
    bits: Range<usize>,
    at: usize,
}

impl Tap {
    /// These `bits` of `port`, to stand from bit `at` up. Those past its top are 0.
    pub fn new(port: impl Into<String>, bits: Range<usize>, at: usize) -> Self {
        Self { port: port.into(), bits, at }
    }
}

impl Netlist {
    /// Puts `block` into the top block, as the instance `name`, and joins ports by their names.
    ///
    /// An input of the block reads the port that has its name. An output drives the input that has
    /// its name, which is then a port no more. Any other port must be documented, and becomes
    /// the design's. So a name that is misspelt, or that the design has lost, is an error.
    pub fn attach(&mut self, name: &str, block: &dyn Block) -> Result<(), Error> {
        let mut next = self.clone();
        for inner in next.add_instance(name, block)? {
            let (Net { name, port, text, .. }, value) =
                (next.nets[inner].clone(), next.whole(inner));
            let outer = match next.port(&name) {
                Ok(outer) if next.whole(outer).width == value.width => outer,
                Ok(_) => return Err(self.unsupported(0, format!("{name} in two widths"))),
                Err(missing) if text.is_empty() => return Err(missing),
                Err(_) => {
                    let first = next.nets.len();
                    for limb in next.limbs(inner) {
                        next.nets.push(Net {
                            scope: 0,
                            driver: Driver::Outside,
                            ..next.nets[limb].clone()
                        });
                    }
                    first
                }
            };
            if port == Some(Direction::Input) {
                for (limb, value) in next.limbs(inner).zip(next.whole(outer).chunks(LIMB_BITS)) {
                    next.nets[limb].driver = Driver::Logic(value);
                }
            } else {
                next.drive(outer, &value)?;
            }
        }
        next.replace(self)
    }

    /// Drives an input from bits of other ports, and with 0 elsewhere. It is then a port no more.
    pub fn wire(&mut self, input: &str, taps: &[Tap]) -> Result<(), Error> {
        let mut next = self.clone();
        let target = self.port(input)?;
        let mut value = Expr::constant(self.whole(target).width, 0);
        for Tap { port, bits, at } in taps {
            let source = self.port(port)?;
            if bits.is_empty() || at + bits.len() > value.width {
                return Err(self.unsupported(0, format!("bits {bits:?} of {port} in {input}")));
            }
            value = value.with_part(*at, self.whole(source).slice(bits.start, bits.len()));
        }
        next.drive(target, &value)?;
        next.replace(self)
    }

    /// Makes one port of two that point the same way: `port`, and above it the lowest `bits` of
    /// `upper`. It has the name of the first. The other bits of an input are 0.
    pub fn widen(&mut self, port: &str, upper: &str, bits: usize) -> Result<(), Error> {
        let (low, high, mut next) = (self.port(port)?, self.port(upper)?, self.clone());
        let (like, low_width) = (self.nets[low].clone(), self.whole(low).width);
        if like.port != self.nets[high].port || !(1..=self.whole(high).width).contains(&bits) {
            return Err(self.unsupported(0, format!("{bits} bits of {upper} above {port}")));
        }
        let (first, value) =
            (next.nets.len(), Expr::concat([self.whole(low), self.whole(high).slice(0, bits)]));
        for (at, part) in value.chunks(LIMB_BITS).into_iter().enumerate() {
            let (width, limb) = (part.width, (value.width > LIMB_BITS).then_some(at));
            let driver = if like.port == Some(Direction::Input) {
                Driver::Outside
            } else {
                Driver::Logic(part)
            };
            next.nets.push(Net { width, limb, driver, ..like.clone() });
        }
        if like.port == Some(Direction::Input) {
            let whole = next.whole(first);
            next.drive(low, &whole.slice(0, low_width))?;
            next.drive(high, &whole.slice(low_width, bits).slice(0, self.whole(high).width))?;
        }
        self.limbs(low).for_each(|net| next.nets[net].name += "_lower");
        self.limbs(low).chain(self.limbs(high)).for_each(|net| next.nets[net].port = None);
        next.replace(self)
    }

    fn drive(&mut self, net: NetId, value: &Expr) -> Result<(), Error> {
        if !matches!(self.nets[net].driver, Driver::Outside) {
            return Err(self.unsupported(0, format!("a second driver of {}", self.nets[net].name)));
        }
        for (limb, value) in self.limbs(net).zip(value.chunks(LIMB_BITS)) {
            let net = &mut self.nets[limb];
            net.port = net.port.filter(|&way| way == Direction::Output);
            net.driver = Driver::Logic(value);
        }
        Ok(())
    }

    /// A design that is refused leaves the old one as it was.
    fn replace(self, old: &mut Self) -> Result<(), Error> {
        self.check()?;
        *old = self;
        Ok(())
    }
}
