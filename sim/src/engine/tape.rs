//! Records a device's ports, and packs that as vectors.
//!
//! Inputs repeat from line to line, so a vector says "as so many clocks ago" for as long as that
//! holds, and then gives one clock's inputs. The outputs of all its clocks make a signature.

use std::collections::HashMap;
use std::fmt::Write;

use sdi_netlist::{Direction, Port};

use super::excerpt::Excerpt;

/// How far back a vector can look.
pub(crate) const HISTORY: usize = 1 << 16;
pub(crate) const MULTIPLIER: u32 = 0x9E37_79B1;
/// The most clocks in a vector, so that a failure can be found in a waveform.
const LONGEST: usize = 4096;
/// The earlier places that are tried for a repetition.
const CANDIDATES: usize = 64;

pub(crate) struct Tape {
    widths: [Vec<usize>; 2],
    limit: usize,
    /// The different sets of inputs in hexadecimal, and the place of each among them.
    texts: Vec<String>,
    places: HashMap<Vec<u64>, u32>,
    /// For each clock.
    inputs: Vec<u32>,
    signatures: Vec<u32>,
    chunks: Vec<u32>,
    /// It sees every clock, whatever the limit is.
    pub(crate) excerpt: Option<Excerpt>,
}

/// Puts values side by side, with the first lowest.
fn pack(values: &[u64], widths: &[usize], chunks: &mut Vec<u32>) {
    let (mut pending, mut held) = (0_u128, 0);
    chunks.clear();
    for (&value, width) in values.iter().zip(widths) {
        (pending, held) = (pending | u128::from(value) << held, held + width);
        while held >= 32 {
            chunks.push(pending as u32);
            (pending, held) = (pending >> 32, held - 32);
        }
    }
    chunks.extend((held > 0).then_some(pending as u32));
}

impl Tape {
    /// It keeps no more than `limit` clocks.
    pub(crate) fn new(ports: &[Port], limit: usize) -> Self {
        let widths = [Direction::Input, Direction::Output]
            .map(|way| ports.iter().filter(|p| p.direction == way).flat_map(Port::limbs).collect());
        let (texts, places, inputs, signatures, chunks) = Default::default();
        Self { widths, limit, texts, places, inputs, signatures, chunks, excerpt: None }
    }

    pub(crate) fn add(&mut self, inputs: &[u64], outputs: &[u64]) {
        self.excerpt.iter_mut().for_each(|excerpt| excerpt.add(inputs, outputs));
        if self.clocks() == self.limit {
            return;
        }
        let place = self.places.get(inputs).copied().unwrap_or_else(|| {
            pack(inputs, &self.widths[0], &mut self.chunks);
            let text = String::from_iter(self.chunks.iter().rev().map(|c| format!("{c:08x}")));
            self.texts.push(format!("{:0>1}", text.trim_start_matches('0')));
            *self.places.entry(inputs.into()).or_insert(self.texts.len() as u32 - 1)
        });
        self.inputs.push(place);
        pack(outputs, &self.widths[1], &mut self.chunks);
        let mix = |signature: u32, chunk: &u32| {
            (signature ^ chunk).wrapping_mul(MULTIPLIER).rotate_left(13)
        };
        self.signatures.push(self.chunks.iter().fold(*self.signatures.last().unwrap_or(&0), mix));
    }

    pub(crate) fn clocks(&self) -> usize {
        self.inputs.len()
    }

    pub(crate) fn vectors(&self) -> String {
        let (mut text, mut at) = (String::new(), 0);
        let mut seen = vec![Vec::<u32>::new(); self.texts.len()];
        while at < self.clocks() {
            let coming = &self.inputs[at..(self.clocks() - 1).min(at + LONGEST - 1)];
            let repeats = |from: usize| {
                (self.inputs[from..].iter().zip(coming).take_while(|(a, b)| a == b).count(), from)
            };
            let earlier = seen[self.inputs[at] as usize].iter().rev().map(|&from| from as usize);
            let near = earlier.take(CANDIDATES).take_while(|from| at - from < HISTORY);
            let (count, from) = near.map(repeats).max().unwrap_or((0, at));
            let (last, distance) = (at + count, at - from);
            let inputs = &self.texts[self.inputs[last] as usize];
            let _ = writeln!(text, "{count:x} {distance:x} {inputs} {:x}", self.signatures[last]);
            for clock in at..=last {
                // Of a run of equal inputs, only its start is worth trying.
                if clock == 0 || self.inputs[clock] != self.inputs[clock - 1] || clock == last {
                    seen[self.inputs[clock] as usize].push(clock as u32);
                }
            }
            at = last + 1;
        }
        text
    }
}
