//! The sync bits of 6G and 12G (SMPTE ST 2081-10 and ST 2082-10).
//!
//! After the CRCs and before the scrambler, each 3FF becomes 3FD and each 000 becomes 002. One
//! `3FF 000 000` in the middle of each TRS stays, for the receiver to frame on.

use std::ops::Range;

use sdi_spec::word::{self, SYNC_BIT, TRS_PREAMBLE};
use sdi_spec::{Raster, SUB_IMAGES};

use crate::vector::vectorised;

/// The data streams of a signal that has them.
pub(crate) const STREAMS: usize = SUB_IMAGES * word::PER_SAMPLE;
const PREAMBLE_WORDS: usize = TRS_PREAMBLE.len() * STREAMS;
/// The words of a preamble that stay.
const KEPT: Range<usize> = STREAMS - 1..STREAMS - 1 + TRS_PREAMBLE.len();
const ONES: u16 = TRS_PREAMBLE[0];
/// No line has more words from one TRS to the next.
const LONGEST_PART: usize = STREAMS << 13;

/// Inverts the sync bit of each word that is one of these two.
fn invert_in(words: &mut [u16], [low, high]: [u16; 2]) {
    let invert = |word: &mut u16| *word ^= if *word == low || *word == high { SYNC_BIT } else { 0 };
    vectorised(|| words.iter_mut().for_each(invert));
}

/// Takes the sync bits out of any words of eight data streams.
pub fn remove(words: &mut [u16]) {
    invert_in(words, [SYNC_BIT, ONES ^ SYNC_BIT]);
}

/// Puts them into words that begin with a TRS, and have no other.
fn insert_from_trs(words: &mut [u16]) {
    let has_preamble = is_preamble(words);
    invert_in(words, [0, ONES]);
    if has_preamble {
        remove(&mut words[KEPT]);
    }
}

/// Puts them into whole lines of `raster`, if that has eight data streams.
pub fn insert(raster: &Raster, lines: &mut [u16]) {
    let sav = (raster.blanking_samples() - raster.trs_samples()) * word::PER_SAMPLE;
    let lines = lines.chunks_exact_mut(raster.samples_per_line * word::PER_SAMPLE);
    for line in lines.filter(|_| raster.streams == STREAMS) {
        <[_; 2]>::from(line.split_at_mut(sav)).into_iter().for_each(insert_from_trs);
    }
}

/// Whether the words begin with the preamble of a TRS of eight data streams, in either form.
pub(crate) fn is_preamble(words: &[u16]) -> bool {
    let fits = |(at, word): (usize, &u16)| word | SYNC_BIT == TRS_PREAMBLE[at / STREAMS] | SYNC_BIT;
    words
        .get(..PREAMBLE_WORDS)
        .is_some_and(|words| words[KEPT] == TRS_PREAMBLE && words.iter().enumerate().all(fits))
}

/// Gives any words the one form or the other, wherever they prove to be of 6G or 12G.
///
/// Only a part of a line that has a TRS at each end is changed. After a slip of the bits the values
/// are no words, and must pass as they are.
#[derive(Default)]
pub(crate) struct Rewriter {
    /// From the last TRS, or the end in which the next may begin.
    held: Vec<u16>,
    follows_trs: bool,
}

impl Rewriter {
    /// Takes more words, and returns those that are settled.
    pub(crate) fn add(&mut self, words: &[u16], inserts: bool) -> Vec<u16> {
        let mut from = self.held.len().saturating_sub(PREAMBLE_WORDS - 1);
        self.held.extend(words);
        let mut settled = 0;
        let is_next = |words: &[u16]| words[KEPT.start] == ONES && is_preamble(words);
        while let Some(found) = self.held[from..].windows(PREAMBLE_WORDS).position(is_next) {
            let trs = from + found;
            if std::mem::replace(&mut self.follows_trs, true) && trs - settled <= LONGEST_PART {
                rewrite(&mut self.held[settled..trs], inserts);
            }
            (settled, from) = (trs, trs + PREAMBLE_WORDS);
        }
        self.follows_trs &= self.held.len() - settled <= LONGEST_PART + PREAMBLE_WORDS;
        if !self.follows_trs {
            settled = self.held.len().saturating_sub(PREAMBLE_WORDS - 1);
        }
        self.held.drain(..settled).collect()
    }

    /// Returns the words that are left.
    pub(crate) fn finish(&mut self, inserts: bool) -> Vec<u16> {
        let Self { mut held, follows_trs } = std::mem::take(self);
        if follows_trs {
            rewrite(&mut held, inserts);
        }
        held
    }
}

fn rewrite(from_trs: &mut [u16], inserts: bool) {
    if inserts { insert_from_trs(from_trs) } else { remove(from_trs) }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn runs(runs: &[(u16, usize)]) -> Vec<u16> {
        runs.iter().flat_map(|&(word, count)| vec![word; count]).collect()
    }

    fn rewritten(words: &[u16], inserts: bool, block: usize) -> Vec<u16> {
        let mut rewriter = Rewriter::default();
        let most = Vec::from_iter(words.chunks(block).flat_map(|own| rewriter.add(own, inserts)));
        [most, rewriter.finish(inserts)].concat()
    }

    #[test]
    fn a_trs_keeps_one_preamble_and_a_packet_flag_keeps_none() {
        let plain = runs(&[(0x3FF, 8), (0, 16), (0x274, 8), (0, 8), (0x3FF, 16), (0x241, 8)]);
        let marked = runs(&[
            (0x3FD, 7),
            (0x3FF, 1),
            (0, 2),
            (2, 14),
            (0x274, 8),
            (2, 8),
            (0x3FD, 16),
            (0x241, 8),
        ]);
        for block in [1, 7, 64, 1000] {
            assert_eq!(rewritten(&plain.repeat(3), true, block), marked.repeat(3), "{block}");
            assert_eq!(rewritten(&marked.repeat(3), false, block), plain.repeat(3), "{block}");
        }
    }

    #[test]
    fn values_that_no_trs_follows_pass_as_they_are() {
        let slipped = runs(&[(0x3FF, 8), (0, 16), (0x3FF, 1), (2, 2 * LONGEST_PART), (0, 9)]);
        let level_b = runs(&[(0x200, 30), (0x3FF, 4), (0, 8), (0x274, 30), (2, 1)]);
        for words in [slipped, level_b] {
            assert_eq!(rewritten(&words, true, 5000), words);
            assert_eq!(rewritten(&words, false, 5000), words);
        }
    }
}
