//! The cables of a link that has several, or more than twenty bits a clock.

use sdi_model::Scrambler;
use sdi_spec::{Format, Link, SUB_IMAGES, word};

use super::cable::Cable;
use super::wire;

/// What the ports of the four cables have on a clock.
pub(crate) type LineBits = [u128; SUB_IMAGES];

pub(crate) struct CableSet {
    scramblers: [Scrambler; SUB_IMAGES],
    pub(crate) cables: [Cable; SUB_IMAGES],
    /// The cable that is plugged into each port.
    pub(crate) order: [usize; SUB_IMAGES],
}

impl Default for CableSet {
    fn default() -> Self {
        Self {
            scramblers: Default::default(),
            cables: [1, 2, 3, 4].map(Cable::new),
            order: [0, 1, 2, 3],
        }
    }
}

impl CableSet {
    /// Takes the words of [a sample period](wire::period), and gives its `clocks`.
    pub(crate) fn carry(
        &mut self,
        format: &Format,
        words: &[u16],
        clocks: usize,
    ) -> impl Iterator<Item = LineBits> + use<> {
        let (mut whole, mut bits) = (LineBits::default(), 0);
        for (cable, whole) in whole.iter_mut().enumerate().take(format.link.cables()) {
            let mut own = wire::places_on(format, cable).map(|place| words[place]);
            bits = 0;
            while let Some((first, second)) = own.next().zip(own.next()) {
                let coded = self.scramblers[cable]
                    .encode(wire::joined(first, second), word::BITS_PER_SAMPLE as u32);
                *whole |= u128::from(self.cables[cable].carry(coded)) << bits;
                bits += word::BITS_PER_SAMPLE;
            }
        }
        // Each value of a dual link stands for both clocks.
        let (width, step) =
            if format.link == Link::Dual { (bits, 0) } else { (bits / clocks, bits / clocks) };
        let whole = self.order.map(|cable| whole[cable]);
        (0..clocks).map(move |clock| whole.map(|bits| (bits >> (clock * step)) % (1 << width)))
    }
}
