//! Reads the buttons once a frame, which is slower than they bounce.

use crate::prelude::*;

type Each = Bits<3>;

#[derive(Block)]
pub(super) struct Buttons {
    pub(super) clock: Signal<In, Domain>,
    pub(super) pins: Signal<In, Each>,
    pub(super) frame_start: Signal<In, bool>,
    /// High for one clock for each press.
    pub(super) pressed: Signal<Out, Each>,
    inverted: Constant<Each>,
    levels: Synchronizer<Each>,
    /// A switch that is on at power-up is no press.
    were_down: Reg<Each>,
    went_down: Reg<Each>,
}

impl Buttons {
    pub(super) fn new(inverted: u64) -> Self {
        Self { inverted: constant(inverted), were_down: Reg::new(Each::mask()), ..Self::blank() }
    }
}

impl Logic for Buttons {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, levels);
        dff_setup!(self, clock, were_down, went_down);
        self.levels.from.next = self.pins.val();
        self.went_down.d.next = 0.into();
        if self.frame_start.val() {
            self.were_down.d.next = self.levels.to.val() ^ self.inverted.val();
            self.went_down.d.next =
                (self.levels.to.val() ^ self.inverted.val()) & !self.were_down.q.val();
        }
        self.pressed.next = self.went_down.q.val();
    }
}

#[cfg(test)]
mod tests {
    use sdi_netlist::Bench;

    use super::*;

    #[test]
    fn a_press_counts_once_however_it_bounces_and_one_at_power_up_does_not() {
        let mut buttons = Bench::clocked(Buttons::new(0b001), |block| &mut block.clock);
        let mut presses = Vec::new();
        for (frame, is_down) in [true, true, false, true, true, false].into_iter().enumerate() {
            for clock in 0..20 {
                let level = if clock < 10 { clock % 2 == 0 } else { !is_down };
                (buttons.pins.next, buttons.frame_start.next) = (bits(level.into()), clock == 19);
                buttons.tick();
                presses
                    .extend(buttons.pressed.val().any().then_some((frame, buttons.pressed.val())));
            }
        }
        assert_eq!(presses, [(3, bits(0b001))]);
    }
}
