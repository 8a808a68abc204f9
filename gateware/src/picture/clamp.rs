//! Keeps a picture word out of the reserved codes (BT.1120 section 2.1). No latency.

use crate::prelude::*;

#[derive(Block)]
pub(crate) struct Clamp {
    pub(crate) raw: Signal<In, Word>,
    pub(crate) legal: Signal<Out, Word>,
    #[init(constant(word::LOWEST))]
    lowest: Constant<Word>,
    #[init(constant(word::HIGHEST))]
    highest: Constant<Word>,
}

impl Logic for Clamp {
    #[hdl_gen]
    fn update(&mut self) {
        // The reserved codes are those that would be 00 or FF in eight bits.
        if !self.raw.val().get_bits::<8>(2).any() {
            self.legal.next = self.lowest.val();
        } else if self.raw.val().get_bits::<8>(2).all() {
            self.legal.next = self.highest.val();
        } else {
            self.legal.next = self.raw.val();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::Bench;

    #[test]
    fn only_the_eight_reserved_codes_change() {
        let mut clamp = Bench::combinational(Clamp::default());
        for raw in 0..1024 {
            clamp.raw.next = bits(raw);
            clamp.settle();
            assert_eq!(clamp.legal.val().to_u64(), raw.clamp(0x004, 0x3FB));
        }
    }
}
