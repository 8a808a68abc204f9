//! Counts timecode (SMPTE ST 12-1).

use sdi_spec::timecode::{self, Counting};

use super::ports::TimecodePort;
use crate::prelude::*;

/// Eight decimal digits, with the flags of the 64 bits in those that are spare.
pub(crate) type Digits = Bits<32>;

fn decimal(number: u8) -> Bits<8> {
    sized(((number / 10) << 4) | (number % 10))
}

/// One of the 64 bits, among the 32 of them that are no user bits.
pub(crate) fn flag(bit: usize) -> Digits {
    bits(1 << (bit / 8 * 4 + bit % 4))
}

/// Two decimal digits that go up to `last`, and then to 0.
#[derive(Block, Default)]
struct Wheel {
    clock: Signal<In, Domain>,
    loads: Signal<In, bool>,
    loaded: Signal<In, Bits<8>>,
    counts: Signal<In, bool>,
    last: Signal<In, Bits<8>>,
    value: Signal<Out, Digits>,
    wraps: Signal<Out, bool>,
    digits: Reg<Bits<8>>,
    is_last: Reg<bool>,
}

impl Logic for Wheel {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, digits, is_last);
        self.is_last.d.next = self.digits.q.val() >= self.last.val();
        if self.loads.val() {
            self.digits.d.next = self.loaded.val();
        } else if self.counts.val() && self.is_last.q.val() {
            self.digits.d.next = 0.into();
        } else if self.counts.val() && self.digits.q.val().get_bits::<4>(0) == 9 {
            self.digits.d.next = self.digits.q.val() + 7;
        } else if self.counts.val() {
            self.digits.d.next = self.digits.q.val() + 1;
        }
        self.value.next = bit_cast::<32, 8>(self.digits.q.val());
        self.wraps.next = self.is_last.q.val();
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Rules {
    last_frame: Bits<8>,
    has_pairs: bool,
    can_drop: bool,
    field_mark: Digits,
}

/// Counts timecode (SMPTE ST 12-1).
/// Its count moves as a frame begins, and has settled a clock later.
#[derive(Block)]
pub(crate) struct TimecodeCounter {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) settings: Signal<In, TimecodePort>,
    pub(crate) format: Signal<In, FormatCode>,
    pub(crate) begins: Signal<In, bool>,
    pub(crate) now: Signal<Out, Digits>,
    /// The flags to send with it, in any packet and in one of a second field.
    pub(crate) flags: Signal<Out, Digits>,
    pub(crate) field_mark: Signal<Out, Digits>,
    pub(crate) is_second_of_pair: Signal<Out, bool>,
    pub(crate) is_off: Signal<Out, bool>,
    pub(crate) user: Signal<Out, Digits>,
    drop_mark: Constant<Digits>,
    first_kept: Constant<Bits<8>>,
    last_second: Constant<Bits<8>>,
    last_hour: Constant<Bits<8>>,
    rules_of: FormatRom<Rules>,
    rules: Reg<Rules>,
    wants_load: Reg<bool>,
    is_second: Reg<bool>,
    drops: Reg<bool>,
    off: Reg<bool>,
    user_bits: Reg<Digits>,
    loads: Signal<Local, bool>,
    counts: Signal<Local, bool>,
    skips: Signal<Local, bool>,
    frames: Wheel,
    seconds: Wheel,
    minutes: Wheel,
    hours: Wheel,
}

impl TimecodeCounter {
    pub(crate) fn new(formats: &[Format]) -> Self {
        let rules = |format: &Format| {
            let Counting { base, has_pairs, can_drop, field_bit, .. } = Counting::of(format);
            Rules {
                last_frame: decimal(base - 1),
                has_pairs,
                can_drop,
                field_mark: flag(field_bit),
            }
        };
        Self {
            drop_mark: Constant::new(flag(timecode::DROP_BIT)),
            first_kept: Constant::new(decimal(timecode::DROPPED)),
            last_second: Constant::new(decimal(59)),
            last_hour: Constant::new(decimal(23)),
            rules_of: by_format(formats, rules),
            wants_load: Reg::new(true),
            ..Self::blank()
        }
    }
}

impl Logic for TimecodeCounter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, rules, wants_load, is_second, drops, off, user_bits);
        clock!(self, clock, frames, seconds, minutes, hours);
        self.rules_of.address.next = self.format.val();
        self.rules.d.next = self.rules_of.data.val();
        self.loads.next = self.begins.val() && self.wants_load.q.val();
        self.counts.next = self.begins.val()
            && !self.wants_load.q.val()
            && (self.is_second.q.val() || !self.rules.q.val().has_pairs);
        self.wants_load.d.next =
            self.settings.val().load || (self.wants_load.q.val() && !self.begins.val());
        if self.begins.val() {
            self.is_second.d.next = !self.loads.val() && !self.counts.val();
            self.drops.d.next = self.settings.val().drop && self.rules.q.val().can_drop;
            self.off.d.next = self.settings.val().off;
            self.user_bits.d.next = self.settings.val().user;
        }
        self.skips.next = self.counts.val()
            && self.settings.val().drop
            && self.rules.q.val().can_drop
            && self.frames.wraps.val()
            && self.seconds.wraps.val()
            && self.minutes.value.val().get_bits::<4>(0) != 9;

        self.frames.loads.next = self.loads.val() || self.skips.val();
        self.frames.loaded.next = self.first_kept.val();
        if self.wants_load.q.val() {
            self.frames.loaded.next = self.settings.val().start.get_bits::<8>(0);
        }
        self.frames.counts.next = self.counts.val();
        self.frames.last.next = self.rules.q.val().last_frame;
        self.seconds.loads.next = self.loads.val();
        self.seconds.loaded.next = self.settings.val().start.get_bits::<8>(8);
        self.seconds.counts.next = self.counts.val() && self.frames.wraps.val();
        self.seconds.last.next = self.last_second.val();
        self.minutes.loads.next = self.loads.val();
        self.minutes.loaded.next = self.settings.val().start.get_bits::<8>(16);
        self.minutes.counts.next =
            self.counts.val() && self.frames.wraps.val() && self.seconds.wraps.val();
        self.minutes.last.next = self.last_second.val();
        self.hours.loads.next = self.loads.val();
        self.hours.loaded.next = self.settings.val().start.get_bits::<8>(24);
        self.hours.counts.next = self.counts.val()
            && self.frames.wraps.val()
            && self.seconds.wraps.val()
            && self.minutes.wraps.val();
        self.hours.last.next = self.last_hour.val();

        self.now.next = self.frames.value.val()
            | (self.seconds.value.val() << 8)
            | (self.minutes.value.val() << 16)
            | (self.hours.value.val() << 24);
        self.flags.next = 0.into();
        if self.drops.q.val() {
            self.flags.next = self.drop_mark.val();
        }
        self.field_mark.next = self.rules.q.val().field_mark;
        self.is_second_of_pair.next = self.is_second.q.val();
        self.is_off.next = self.off.q.val();
        self.user.next = self.user_bits.q.val();
    }
}
