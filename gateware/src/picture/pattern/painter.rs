//! The generators of a core's test patterns: one for those of standard dynamic range, and one for
//! each of the others, whose bars would not fit its tables. It has their latency.

use sdi_spec::Pattern;

use super::PatternGenerator;
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct Painter {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) pattern: Signal<In, Bits<4>>,
    pub(crate) video: Signal<Out, Video>,
    pub(crate) pixel: Signal<Out, Pixel>,
    pub(crate) is_check_field: Signal<Out, bool>,
    /// The transfer characteristic of the pattern in force, as the payload ID has it.
    pub(crate) transfer: Signal<Out, Bits<2>>,

    codes: Vec<Constant<Bits<4>>>,
    transfers: Vec<Constant<Bits<2>>>,
    generator: Vec<PatternGenerator>,
    is_chosen: Vec<Reg<bool>>,
}

impl Painter {
    pub(crate) fn new(formats: &[Format], patterns: &[Pattern]) -> Self {
        let sets = Vec::from_iter(patterns.chunk_by(|a, b| a.transfer() == b.transfer()));
        let transfer = |set: &&[Pattern]| constant(set[0].transfer().unwrap_or_default() as u8);
        Self {
            codes: sets.iter().map(|set| constant(set[0].code())).collect(),
            transfers: sets.iter().map(transfer).collect(),
            generator: sets.iter().map(|set| PatternGenerator::new(formats, set)).collect(),
            is_chosen: several(sets.len()),
            ..Self::blank()
        }
    }
}

impl Logic for Painter {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..self.generator.len() {
            self.generator[i].clock.next = self.clock.val();
            self.generator[i].timing.next = self.timing.val();
            self.generator[i].pattern.next = self.pattern.val();
            self.is_chosen[i].clock.next = self.clock.val();
            // In 525 lines the last row is still on its way as the next pattern is sampled.
            self.is_chosen[i].d.next = self.is_chosen[i].q.val();
            if !self.generator[0].video.val().timing.picture {
                self.is_chosen[i].d.next = self.generator[0].in_force.val() == self.codes[i].val();
            }
        }
        self.video.next = self.generator[0].video.val();
        self.is_check_field.next = self.generator[0].is_check_field.val();
        self.transfer.next = self.transfers[0].val();
        self.pixel.next = self.generator[0].pixel.val();
        for i in 1..self.generator.len() {
            if self.is_chosen[i].q.val() {
                self.pixel.next = self.generator[i].pixel.val();
                self.transfer.next = self.transfers[i].val();
            }
        }
        self.video.next.y = self.pixel.val().y;
        self.video.next.c = self.pixel.val().c;
    }
}
