//! The gain of the audio. It falls to 0 in the last lines before a splice, and rises from the
//! switching line after it.

use super::cues::Cue;
use crate::prelude::*;

#[derive(Block, Default)]
pub(crate) struct Ramp {
    /// Its reset silences the audio until the next switching line.
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) cue: Signal<In, Cue>,
    pub(crate) step: Signal<In, Bits<7>>,
    pub(crate) splices: Signal<In, bool>,
    pub(crate) is_muted: Signal<In, bool>,
    /// 64 leaves a sample as it is.
    pub(crate) gain: Signal<Out, Bits<7>>,
    rises: Reg<bool>,
    level: Reg<Bits<7>>,
}

impl Logic for Ramp {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, rises, level);
        self.rises.d.next = !self.splices.val()
            && (self.rises.q.val() || (self.cue.val().switches && !self.is_muted.val()));
        if self.cue.val().ends_line && self.rises.q.val() && !self.level.q.val().get_bit(6) {
            self.level.d.next = self.level.q.val() + self.step.val();
        } else if self.cue.val().ends_line && !self.rises.q.val() && self.level.q.val().any() {
            self.level.d.next = self.level.q.val() - self.step.val();
        }
        self.gain.next = self.level.q.val();
    }
}
