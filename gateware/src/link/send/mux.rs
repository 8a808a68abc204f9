//! Multiplexes data streams word by word (BT.1120 section 4.2.1). No latency.

use crate::prelude::*;

/// Multiplexes data streams word by word (BT.1120 section 4.2.1).
/// The word of stream 0 goes first, and each word goes with its lowest bit first.
#[derive(Block)]
pub(crate) struct WordMux<const STREAMS: usize, const WIDTH: usize> {
    pub(crate) word: [Signal<In, Word>; STREAMS],
    pub(crate) words: Signal<Out, Bits<WIDTH>>,
}

impl<const STREAMS: usize, const WIDTH: usize> Default for WordMux<STREAMS, WIDTH> {
    fn default() -> Self {
        const { assert!(WIDTH == STREAMS * word::BITS, "the width must be ten bits a stream") };
        Self { words: Signal::default(), ..Self::blank() }
    }
}

impl<const STREAMS: usize, const WIDTH: usize> Logic for WordMux<STREAMS, WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        self.words.next = 0.into();
        for i in 0..STREAMS {
            for j in 0..word::BITS {
                self.words.next =
                    self.words.val().replace_bit(i * 10 + j, self.word[i].val().get_bit(j));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::Bench;

    #[test]
    fn the_first_stream_takes_the_lowest_bits() {
        let mut mux = Bench::combinational(WordMux::<4, 40>::default());
        for (input, word) in mux.word.iter_mut().zip([0x201, 0x040, 0x3FF, 0x155]) {
            input.next = bits(word);
        }
        mux.settle();
        assert_eq!(mux.words.val().to_u64(), 0x201 | 0x040 << 10 | 0x3FF << 20 | 0x155 << 30);
    }
}
