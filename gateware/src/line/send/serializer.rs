//! Sends a core's 20 bits a clock as 10, 5, 2 or 1.

use crate::prelude::*;

/// Sends 20-bit words `WIDTH` bits a clock, lowest bit first, with no gaps.
///
/// It shares the transmitter's clock, which then runs 20 / `WIDTH` times as fast, and paces the
/// transmitter through its clock enable. Hold the serializer's own enable high.
#[derive(Block)]
pub struct Serializer<const WIDTH: usize> {
    /// Clock, reset and enable.
    pub clock: Signal<In, Domain>,
    /// The transmitter's line_data. It is read on clocks with line_ce high.
    pub line_data: Signal<In, Bits<20>>,
    /// High once a word. Connect it to the transmitter's ce.
    pub line_ce: Signal<Out, bool>,
    /// The next bits, with bit 0 first on the wire. A word's first bits follow the edge that read
    /// the word.
    pub serial_data: Signal<Out, Bits<WIDTH>>,
    step: Constant<Bits<5>>,
    last_phase: Constant<Bits<5>>,
    phase: Reg<Bits<5>>,
    load: Reg<bool>,
    pending: Reg<Bits<20>>,
}

impl<const WIDTH: usize> Default for Serializer<WIDTH> {
    fn default() -> Self {
        Self::new(word::BITS_PER_SAMPLE)
    }
}

impl<const WIDTH: usize> Serializer<WIDTH> {
    /// One that sends only so many of the low bits of `line_data`, such as the 10 of an SD core.
    ///
    /// # Panics
    /// If they are over 20, or `WIDTH` does not divide them.
    pub fn new(bits: usize) -> Self {
        assert!(
            (WIDTH..=word::BITS_PER_SAMPLE).contains(&bits) && bits.is_multiple_of(WIDTH),
            "a word of {bits} bits cannot be sent {WIDTH} at a time"
        );
        Self { step: constant(WIDTH), last_phase: constant(bits / WIDTH - 1), ..Self::blank() }
    }
}

impl<const WIDTH: usize> Logic for Serializer<WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, load, pending);
        self.load.d.next = self.phase.q.val() == self.last_phase.val();
        if self.phase.q.val() == self.last_phase.val() {
            self.phase.d.next = 0.into();
        } else {
            self.phase.d.next = self.phase.q.val() + 1;
        }
        if self.load.q.val() {
            self.pending.d.next = self.line_data.val();
        } else {
            self.pending.d.next = self.pending.q.val() >> self.step.val();
        }
        self.line_ce.next = self.load.q.val();
        self.serial_data.next = self.pending.q.val().get_bits::<WIDTH>(0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::Bench;

    fn check<const WIDTH: usize>() {
        let mut serializer =
            Bench::clocked(Serializer::<WIDTH>::default(), |block| &mut block.clock);
        let mut random = fastrand::Rng::with_seed(3);
        while !serializer.line_ce.val() {
            serializer.tick();
        }
        for _ in 0..20 {
            let (word, mut sent) = (random.u64(..1 << 20), 0);
            for low in (0..20).step_by(WIDTH) {
                assert_eq!(serializer.line_ce.val(), low == 0, "{WIDTH} bits a clock");
                serializer.line_data.next = bits(if low == 0 { word } else { 0xFFFFF });
                serializer.tick();
                sent |= serializer.serial_data.val().to_u64() << low;
            }
            assert_eq!(sent, word, "{WIDTH} bits a clock");
        }
    }

    #[test]
    fn words_go_out_lowest_bit_first_and_without_gaps() {
        check::<10>();
        check::<5>();
        check::<2>();
        check::<1>();
    }
}
