//! Keeps the audio packets of each of eight slots in a place of its own, since they do not come in
//! the order of their lines.

use sdi_spec::audio::HD_PACKET_WORDS;

use super::Put;
use super::playback::{Order, Playback, Run};
use crate::parts::delay::Delay;
use crate::prelude::*;

const SLOTS: usize = 8;
/// The packets of a slot: two samples of each of a link's four groups. They take 256 words.
const PACKETS: usize = 8;

#[derive(Block)]
pub(super) struct AudioLane {
    pub(super) clock: Signal<In, Domain>,
    pub(super) put: Signal<In, Put>,
    pub(super) order: Signal<In, Order>,
    /// The next three are those of its playback.
    pub(super) before: Signal<In, Bits<13>>,
    pub(super) after: Signal<Out, Bits<13>>,
    pub(super) word: Signal<Out, Overlay>,
    pub(super) is_lost: Signal<Out, bool>,

    #[init(std::array::from_fn(constant))]
    slots: [Constant<Bits<3>>; SLOTS],
    #[init(std::array::from_fn(|_| {
        Rom::new((0..=PACKETS).map(|packets| (packets, sized(packets * HD_PACKET_WORDS))))
    }))]
    words_of: [Rom<4, Bits<8>>; 2],
    packets: [Reg<Bits<4>>; SLOTS],
    /// The packets of the slot that is being written, and of the one that is being planned.
    earlier: Reg<Bits<4>>,
    planned: Reg<Bits<4>>,
    is_planning: Reg<bool>,
    #[init(Delay::new(1))]
    late: Delay<Put>,
    is_taking: Reg<bool>,
    taken: Reg<Put>,
    place: Reg<Bits<8>>,
    run: Reg<Run>,
    playback: Playback<11>,
    lost: Reg<bool>,
}

impl Logic for AudioLane {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, earlier, planned, is_planning, is_taking, taken, place, run, lost);
        clock!(self, clock, late, playback);
        self.is_planning.d.next = self.order.val().plans && self.order.val().is_wanted;
        if self.order.val().plans {
            self.planned.d.next = 0.into();
        }
        for i in 0..SLOTS {
            self.packets[i].clock.next = self.clock.val();
            self.packets[i].d.next = self.packets[i].q.val();
            if self.put.val().to.slot.get_bits::<3>(0) == self.slots[i].val() {
                self.earlier.d.next = self.packets[i].q.val();
            }
            if self.is_planning.q.val()
                && self.order.val().slot.get_bits::<3>(0) == self.slots[i].val()
            {
                self.planned.d.next = self.packets[i].q.val();
                self.packets[i].d.next = 0.into();
            } else if self.taken.q.val().valid
                && self.taken.q.val().opens
                && self.taken.q.val().to.slot.get_bits::<3>(0) == self.slots[i].val()
            {
                self.packets[i].d.next = self.packets[i].q.val() + 1;
            }
        }

        // A packet counts from its first word on, which waits a clock for its place.
        self.late.early.next = self.put.val();
        self.words_of[0].address.next = self.earlier.q.val();
        self.taken.d.next = self.late.late.val();
        self.taken.d.next.valid = self.late.late.val().valid && self.is_taking.q.val();
        if self.late.late.val().valid && self.late.late.val().opens {
            self.is_taking.d.next = !self.earlier.q.val().get_bit(3);
            self.taken.d.next.valid = !self.earlier.q.val().get_bit(3);
            self.place.d.next = self.words_of[0].data.val();
        } else if self.late.late.val().valid {
            self.place.d.next = self.place.q.val() + 1;
        }
        self.playback.written.next.valid = self.taken.q.val().valid;
        self.playback.written.next.word = self.taken.q.val().word;
        self.playback.write_address.next =
            (bit_cast::<11, 3>(self.taken.q.val().to.slot.get_bits::<3>(0)) << 8)
                | bit_cast::<11, 8>(self.place.q.val());

        self.words_of[1].address.next = self.planned.q.val();
        self.run.d.next.exists = self.planned.q.val().any();
        self.run.d.next.start = bit_cast::<13, 3>(self.order.val().slot.get_bits::<3>(0)) << 8;
        self.run.d.next.length = bit_cast::<13, 8>(self.words_of[1].data.val());
        self.playback.order.next = self.order.val();
        self.playback.run.next = self.run.q.val();
        self.playback.before.next = self.before.val();
        self.after.next = self.playback.after.val();
        self.word.next = self.playback.word.val();
        self.lost.d.next = (self.late.late.val().valid
            && self.late.late.val().opens
            && self.earlier.q.val().get_bit(3))
            || self.playback.is_lost.val();
        self.is_lost.next = self.lost.q.val();
    }
}
