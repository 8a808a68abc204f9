//! Cuts the data of a signal into words, at the bit offset of its first line.

use sdi_spec::{st2022, word};

use super::window::{Bit, Window};

const UNIT: Bit = word::BITS as Bit;
/// Until a line is found, so many units wait: more than a search looks ahead and back.
const WAITING_UNITS: usize = 1 << 22;

#[derive(Default)]
pub(super) struct WordCopy {
    /// The bit at which the first line begins.
    pub(super) first_line: Option<Bit>,
    units: Vec<u16>,
    /// The units before those.
    passed: u64,
}

impl WordCopy {
    pub(super) fn take(&mut self, window: &mut Window) -> Vec<u16> {
        self.units.extend(window.tap.replace(Vec::new()).unwrap_or_default());
        let Some(first_line) = self.first_line else {
            return self.pass(self.units.len().saturating_sub(WAITING_UNITS)).collect();
        };
        // These words are the end of a frame that the capture does not have.
        let is_early_cut = first_line <= st2022::MAX_EARLY_WORDS as Bit * UNIT;
        if self.passed == 0 && is_early_cut && window.signal.kind.is_capture() {
            self.pass((first_line / UNIT) as usize);
        }
        let shift = first_line % UNIT;
        let count = (window.end().saturating_sub(self.passed * UNIT + shift) / UNIT) as usize;
        let unit = |at: usize| u32::from(self.units.get(at).copied().unwrap_or(0));
        let word = |at: usize| ((unit(at + 1) << UNIT | unit(at)) >> shift) as u16 & 0x3FF;
        let words = (0..count).map(word).collect();
        self.pass(count);
        words
    }

    fn pass(&mut self, count: usize) -> std::vec::Drain<'_, u16> {
        self.passed += count as u64;
        self.units.drain(..count)
    }
}
