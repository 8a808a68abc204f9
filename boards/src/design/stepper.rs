//! Holds one of a list of codes. A button steps through them, and a host names one.

use crate::prelude::*;

type Place = Bits<5>;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Wish {
    pub(super) code: Bits<8>,
    pub(super) is_made: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Found {
    is_listed: bool,
    place: Place,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Entry {
    code: Bits<8>,
    next: Place,
}

#[derive(Block)]
pub(super) struct Stepper {
    pub(super) clock: Signal<In, Domain>,
    pub(super) step: Signal<In, bool>,
    /// A code that is not in the list changes nothing.
    pub(super) wish: Signal<In, Wish>,
    pub(super) code: Signal<Out, Bits<8>>,
    by_code: Rom<8, Found>,
    by_place: Rom<5, Entry>,
    wished: Reg<Found>,
    place: Reg<Place>,
    entry: Reg<Entry>,
}

impl Stepper {
    pub(super) fn new(codes: impl Iterator<Item = u8>, first: u8) -> Self {
        let mut codes: Vec<_> = codes.collect();
        let start = codes.iter().position(|&code| code == first).expect("the first is listed");
        codes.rotate_left(start);
        let entry = |place: usize| Entry {
            code: bits(codes[place].into()),
            next: bits(((place + 1) % codes.len()) as u64),
        };
        let listed = (0..)
            .zip(&codes)
            .map(|(place, &code)| (code.into(), Found { is_listed: true, place: bits(place) }));
        Self {
            by_code: Rom::new([(u8::MAX.into(), Found::default())].into_iter().chain(listed)),
            by_place: Rom::new((0..codes.len()).map(entry).enumerate()),
            entry: Reg::new(entry(0)),
            ..Self::blank()
        }
    }
}

impl Logic for Stepper {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, wished, place, entry);
        self.by_code.address.next = self.wish.val().code;
        self.wished.d.next = self.by_code.data.val();
        self.wished.d.next.is_listed = self.by_code.data.val().is_listed && self.wish.val().is_made;
        if self.wished.q.val().is_listed {
            self.place.d.next = self.wished.q.val().place;
        } else if self.step.val() {
            self.place.d.next = self.entry.q.val().next;
        }
        self.by_place.address.next = self.place.q.val();
        self.entry.d.next = self.by_place.data.val();
        self.code.next = self.entry.q.val().code;
    }
}

#[cfg(test)]
mod tests {
    use sdi_netlist::Bench;

    use super::*;

    #[test]
    fn it_steps_round_the_list_and_takes_only_a_listed_wish() {
        let stepper = Stepper::new([3, 5, 22].into_iter(), 5);
        let mut stepper = Bench::clocked(stepper, |block| &mut block.clock);
        assert_eq!(stepper.code.val(), 5);
        let act = |(step, code, is_made): (bool, u64, bool)| {
            (stepper.step.next, stepper.wish.next) = (step, Wish { code: bits(code), is_made });
            for _ in 0..3 {
                stepper.tick();
                (stepper.step.next, stepper.wish.next.is_made) = (false, false);
            }
            stepper.code.val().to_u64()
        };
        let acts = [
            (true, 0, false),
            (true, 0, false),
            (false, 22, false),
            (false, 4, true),
            (false, 22, true),
        ];
        assert_eq!(acts.map(act), [22, 3, 3, 3, 22]);
    }
}
