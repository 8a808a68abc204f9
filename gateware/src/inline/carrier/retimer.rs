//! Gives an audio packet its line and its clock phase on a link whose lines are twice or half as
//! long (SMPTE ST 299-1).
//!
//! The packet goes on the line after its sample was taken, or on the next if that line follows a
//! switching line or has its share of the group already. On level A every sample is two lines later
//! than it was, since its own line has gone by.

use sdi_spec::audio::MOST_GROUPS;

use super::Route;
use super::input_lines::Origin;
use crate::ancillary::rewriting::Header;
use crate::prelude::*;

/// The last line that has a packet of a group, and how many it has.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Filled {
    slot: Bits<4>,
    packets: Bits<2>,
}

#[derive(Block)]
pub(super) struct Retimer {
    pub(super) clock: Signal<In, Domain>,
    pub(super) route: Signal<In, Route>,
    pub(super) line_length: Signal<In, Bits<13>>,
    /// The outputs follow eight words after these three.
    pub(super) header: Signal<In, Header>,
    pub(super) origin: Signal<In, Origin>,
    pub(super) group: Signal<In, Bits<3>>,
    /// The packet takes that place.
    pub(super) takes: Signal<In, bool>,
    pub(super) slot: Signal<Out, Bits<4>>,
    /// The new first two data words.
    pub(super) bytes: Signal<Out, Bits<16>>,

    #[init(std::array::from_fn(constant))]
    numbers: [Constant<Bits<3>>; MOST_GROUPS],
    phase: Signal<Local, Bits<13>>,
    /// The line in which the sample was taken, and its doubled phase less a line.
    taken_in: Reg<Bits<5>>,
    past_line: Reg<Bits<14>>,
    due: Reg<Bits<4>>,
    after_due: Reg<Bits<4>>,
    new_phase: Reg<Bits<13>>,
    groups: [Reg<Filled>; MOST_GROUPS],
    is_own: [Reg<bool>; MOST_GROUPS],
    own: Reg<Filled>,
    is_on_due: Reg<bool>,
    is_past_due: Reg<bool>,
    is_full: Reg<bool>,
    tried: Reg<Filled>,
    is_closed: Reg<bool>,
    chosen: Reg<Filled>,
    is_late: Reg<bool>,
}

impl Logic for Retimer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, taken_in, past_line, due, after_due, new_phase, own, is_on_due);
        dff_setup!(self, clock, is_past_due, is_full, tried, is_closed, chosen, is_late);
        self.phase.next = (bit_cast::<13, 8>(self.header.val().first_byte)
            | (bit_cast::<13, 4>(self.header.val().second_byte.get_bits::<4>(0)) << 8))
            .replace_bit(12, self.header.val().second_byte.get_bit(5));
        self.taken_in.d.next = self.origin.val().count
            + (!bits::<5>(0)).replace_bit(0, !self.header.val().second_byte.get_bit(4));
        self.past_line.d.next = (bit_cast::<14, 13>(self.phase.val()) << 1)
            - bit_cast::<14, 13>(self.line_length.val());
        if self.route.val().halves {
            self.due.d.next = self.taken_in.q.val().get_bits::<4>(1) + 1;
            self.new_phase.d.next = self.phase.val() >> 1;
            if self.taken_in.q.val().get_bit(0) {
                self.new_phase.d.next = (self.phase.val() + self.line_length.val()) >> 1;
            }
        } else {
            self.due.d.next = (self.taken_in.q.val().get_bits::<4>(0) << 1)
                .replace_bit(0, !self.past_line.q.val().get_bit(13))
                + 3;
            self.new_phase.d.next = self.past_line.q.val().get_bits::<13>(0);
            if self.past_line.q.val().get_bit(13) {
                self.new_phase.d.next = self.phase.val() << 1;
            }
        }
        self.after_due.d.next = self.due.q.val() + 1;

        for i in 0..MOST_GROUPS {
            self.groups[i].clock.next = self.clock.val();
            self.groups[i].d.next = self.groups[i].q.val();
            self.is_own[i].clock.next = self.clock.val();
            self.is_own[i].d.next = self.group.val() == self.numbers[i].val();
            if self.is_own[i].q.val() {
                self.own.d.next = self.groups[i].q.val();
                if self.takes.val() {
                    self.groups[i].d.next = self.chosen.q.val();
                }
            }
        }
        self.is_on_due.d.next = self.own.q.val().slot == self.due.q.val();
        self.is_past_due.d.next = self.own.q.val().slot == self.after_due.q.val();
        // A line of level A has one sample of a group, and a line of two links has two.
        self.is_full.d.next = self.own.q.val().packets.get_bit(1) || self.route.val().doubles;
        self.tried.d.next.slot = self.due.q.val();
        if self.is_past_due.q.val() || (self.is_on_due.q.val() && self.is_full.q.val()) {
            self.tried.d.next.slot = self.after_due.q.val();
        }
        self.tried.d.next.packets = 1.into();
        if self.is_past_due.q.val() || (self.is_on_due.q.val() && !self.is_full.q.val()) {
            self.tried.d.next.packets = 2.into();
        }
        self.is_closed.d.next =
            self.origin.val().is_near_closed && self.tried.q.val().slot == self.origin.val().closed;
        self.chosen.d.next = self.tried.q.val();
        if self.is_closed.q.val() {
            self.chosen.d.next.slot = self.tried.q.val().slot + 1;
        }
        self.is_late.d.next = self.is_closed.q.val()
            || self.tried.q.val().slot.get_bit(0) != self.due.q.val().get_bit(0);

        self.slot.next = self.chosen.q.val().slot;
        self.bytes.next = (bit_cast::<16, 12>(self.new_phase.q.val().get_bits::<12>(0))
            | (bit_cast::<16, 2>(self.header.val().second_byte.get_bits::<2>(6)) << 14))
            .replace_bit(12, self.is_late.q.val())
            .replace_bit(13, self.new_phase.q.val().get_bit(12));
    }
}
