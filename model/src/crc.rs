//! The line CRC of each data stream (BT.1120 section 4.1.4), and the CRC of EDH.

use sdi_spec::polynomial::{EDH_CRC, LINE_CRC, Polynomial};
use sdi_spec::{Raster, word};

use crate::timing_words::guarded;
use crate::vector::vectorised;

type Remainders = [u32; 1 << word::BITS];

/// What each word leaves in a cleared register. Bit 0 is the highest power, since words are sent
/// with their lowest bit first.
const fn remainders(polynomial: Polynomial) -> Remainders {
    let (mut taps, mut term) = (0, 1);
    while term < polynomial.exponents().len() {
        taps |= 1 << (polynomial.degree() - 1 - polynomial.exponents()[term]);
        term += 1;
    }
    let (mut table, mut step) = ([0; 1 << word::BITS], 0);
    while step < table.len() * word::BITS {
        let word = step / word::BITS;
        let register = if step % word::BITS == 0 { word as u32 } else { table[word] };
        table[word] = register >> 1 ^ if register & 1 == 1 { taps } else { 0 };
        step += 1;
    }
    table
}

static OF_LINE: Remainders = remainders(LINE_CRC);
static OF_EDH: Remainders = remainders(EDH_CRC);

fn step(table: &Remainders, register: u32, word: u16) -> u32 {
    register >> word::BITS ^ table[(register as usize ^ usize::from(word)) % table.len()]
}

/// Multiples of the line CRC's polynomial that have four terms, all a whole number of words apart.
/// Each is given as the distances from its highest term to the others. The first is long enough
/// for vector instructions to run at full speed, and the second is the shortest that there is.
const MULTIPLES: [[usize; 3]; 2] = [[88, 114, 120], [19, 22, 38]];

/// The words that are folded at once. No multiple has two terms nearer in two streams.
const BLOCK: usize = 32;

/// Shortens the words from `start` on to the length of a multiple, and keeps the CRCs of their
/// streams: adding the multiple clears a word, and changes three later ones. The words before
/// `start` are scratch space, at least a multiple and a block. Returns the new start.
#[inline(always)]
fn fold(words: &mut [u16], start: usize, multiple: [usize; 3], streams: usize) -> usize {
    let distances @ [near, middle, far] =
        [multiple[0] * streams, multiple[1] * streams, multiple[2] * streams];
    let end = words.len() - far;
    // Zeros before the words change no CRC, so they fill the first block.
    let first = end - (end - start).next_multiple_of(BLOCK);
    words[first - far..start].fill(0);
    for at in (first..end).step_by(BLOCK) {
        let span = &mut words[at - far..][..far + BLOCK];
        let mut sum = [0; BLOCK];
        for (n, sum) in sum.iter_mut().enumerate() {
            *sum = span[n] ^ span[far - middle + n] ^ span[far - near + n] ^ span[far + n];
        }
        span[far..].copy_from_slice(&sum);
    }
    let (before, rest) = words.split_at_mut(end);
    for distance in distances {
        rest.iter_mut().zip(&before[end - distance..]).for_each(|(to, from)| *to ^= from);
    }
    end
}

/// An EDH CRC after `words` more. 3FC to 3FF all count as 3FF, so that 8-bit equipment changes
/// no CRC of 8-bit video.
pub(crate) fn edh_crc(crc: u16, words: &[u16]) -> u16 {
    let counted = |&word: &u16| if word > word::HIGHEST { word::TRS_PREAMBLE[0] } else { word };
    words.iter().map(counted).fold(crc.into(), |register, word| step(&OF_EDH, register, word))
        as u16
}

/// The line CRCs of two, four or eight data streams.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LineCrc {
    registers: [u32; 8],
    pub(crate) streams: usize,
}

impl LineCrc {
    pub(crate) fn new(raster: &Raster) -> Self {
        Self { registers: [0; 8], streams: raster.streams.max(word::PER_SAMPLE) }
    }

    /// The CRC after `words` more, which are in the order of the wire.
    pub(crate) fn after(mut self, words: &[u16]) -> Self {
        match self.streams {
            8 => self.add::<8>(words),
            4 => self.add::<4>(words),
            _ => self.add::<2>(words),
        }
        self
    }

    /// With their number fixed, the registers stay in the processor's.
    fn add<const STREAMS: usize>(&mut self, words: &[u16]) {
        let mut registers: [u32; STREAMS] = std::array::from_fn(|stream| self.registers[stream]);
        let (mut words, mut copy) = (words, Vec::new());
        if words.len() > MULTIPLES[0][2] * STREAMS {
            let start = MULTIPLES[0][2] * STREAMS + BLOCK;
            copy.reserve(start + words.len());
            copy.resize(start, 0);
            copy.extend(words.as_chunks::<STREAMS>().0.as_flattened());
            // A register counts as much as the same bits in the next two words.
            for (stream, register) in registers.iter_mut().map(std::mem::take).enumerate() {
                copy[start + stream] ^= register as u16;
                copy[start + STREAMS + stream] ^= (register >> word::BITS) as u16;
            }
            let start = vectorised(
                #[inline(always)]
                || {
                    let start = fold(&mut copy, start, MULTIPLES[0], STREAMS);
                    fold(&mut copy, start, MULTIPLES[1], STREAMS)
                },
            );
            words = &copy[start..];
        }
        for round in words.as_chunks::<STREAMS>().0 {
            for (register, &word) in registers.iter_mut().zip(round) {
                *register = step(&OF_LINE, *register, word);
            }
        }
        self.registers[..STREAMS].copy_from_slice(&registers);
    }

    /// CR0 and CR1 of every stream, in the order of the wire (table 9).
    pub(crate) fn words(self) -> Vec<u16> {
        let registers = &self.registers[..self.streams];
        let half = |low: u32| registers.iter().map(move |crc| guarded((crc >> low) as u16));
        half(0).chain(half(9)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn equals_the_one_bit_circuit<const STREAMS: usize>() {
        let mut random = fastrand::Rng::with_seed(2);
        let (mut crc, mut expected) = (LineCrc { registers: [0; 8], streams: STREAMS }, [0; 8]);
        for rounds in (0..400).chain([1920, 2048, 2049, 4200]) {
            let words = Vec::from_iter((0..rounds * STREAMS).map(|_| random.u16(..)));
            crc.add::<STREAMS>(&words);
            for at in 0..10 * words.len() {
                let register: &mut u32 = &mut expected[at / 10 % STREAMS];
                let feedback = (*register ^ u32::from(words[at / 10] >> (at % 10))) & 1;
                *register = *register >> 1 ^ (feedback * (1 << 17 | 1 << 13 | 1 << 12));
            }
            assert_eq!(crc.registers, expected, "{rounds} words of {STREAMS} streams");
        }
    }

    #[test]
    fn the_line_crc_of_any_length_equals_the_one_bit_circuit() {
        equals_the_one_bit_circuit::<2>();
        equals_the_one_bit_circuit::<4>();
        equals_the_one_bit_circuit::<8>();
    }

    /// The catalogued check value of x^16 + x^12 + x^5 + 1, lowest bit first and from zero
    /// (CRC-16/KERMIT). Zeros in front change nothing, and make the 72 bits eight words.
    #[test]
    fn the_edh_crc_of_the_nine_digits_is_the_catalogued_one() {
        let bits = b"\x00123456789".iter().rfold(0, |bits, &byte| bits << 8 | u128::from(byte));
        let words: Vec<_> = (0..8).map(|word| (bits >> (10 * word)) as u16 & 0x3FF).collect();
        assert_eq!(edh_crc(0, &words), 0x2189);
        assert_eq!(edh_crc(0x1234, &[0x3FC]), edh_crc(0x1234, &[0x3FF]));
    }

    #[test]
    fn each_stream_has_nine_bits_of_its_crc_in_each_of_two_words() {
        let format: sdi_spec::Format = "1080p60".parse().unwrap();
        let level_b = format.on(sdi_spec::Link::LevelB, format.sampling).unwrap();
        // A last bit of 1 leaves the polynomial's x^5 + x^4 + 1.
        let words = |raster: Raster, sent: &[u16]| LineCrc::new(&raster).after(sent).words();
        assert_eq!(words(format.wire(), &[0, 0x200]), [0x200, 0x200, 0x200, 0x118]);
        let four = words(level_b.wire(), &[0, 0, 0x200, 0]);
        assert_eq!(four, [0x200, 0x200, 0x200, 0x200, 0x200, 0x200, 0x118, 0x200]);
        assert_ne!(edh_crc(0, &[0x3FB]), edh_crc(0, &[0x3FF]));
    }
}
