//! The memories of sixteen channels of a receiver's audio, for 64 audio frames.
//! Latency of reading: two clocks.

use super::audio_kinds::Arrival;
use crate::audio::{FrameCount, Subframe};
use crate::parts::memory::Memory;
use crate::prelude::*;

#[derive(Block, Default)]
pub(super) struct AudioBank {
    pub(super) write_clock: Signal<In, Domain>,
    /// Whether what has come is for this bank; that; and its frame.
    pub(super) is_own: Signal<In, bool>,
    pub(super) arrival: Signal<In, Arrival>,
    pub(super) frame: Signal<In, FrameCount>,
    /// This frame is whole, with these pairs.
    pub(super) commits: Signal<In, bool>,
    pub(super) committed: Signal<In, FrameCount>,
    pub(super) present: Signal<In, Bits<8>>,
    pub(super) read_clock: Signal<In, Domain>,
    pub(super) read_frame: Signal<In, FrameCount>,
    pub(super) read_channel: Signal<In, Bits<4>>,
    /// That channel, as late as `subframe`. A pair that the frame lacks is silent.
    pub(super) late_channel: Signal<In, Bits<4>>,
    pub(super) subframe: Signal<Out, Subframe>,

    first_low_bits: Reg<Bits<4>>,
    write_address: Signal<Local, Bits<10>>,
    read_address: Signal<Local, Bits<10>>,
    /// All of a subframe but its lowest four bits; those of a pair; and the pairs of a frame.
    tops: Memory<10, 24>,
    lows: Memory<9, 8>,
    pairs: Memory<6, 8>,
}

impl Logic for AudioBank {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, write_clock, first_low_bits);
        self.write_address.next = (bit_cast::<10, 6>(self.frame.val()) << 4)
            | (bit_cast::<10, 2>(self.arrival.val().group.get_bits::<2>(0)) << 2)
            | bit_cast::<10, 2>(self.arrival.val().channel);
        self.tops.write_clock.next = self.write_clock.val();
        self.tops.write_clock.next.ce =
            self.write_clock.val().ce && self.is_own.val() && self.arrival.val().has_subframe;
        self.tops.write_address.next = self.write_address.val();
        self.tops.d.next = self.arrival.val().subframe.get_bits::<24>(4);
        if self.arrival.val().has_subframe {
            self.first_low_bits.d.next = self.arrival.val().subframe.get_bits::<4>(0);
        }
        self.lows.write_clock.next = self.write_clock.val();
        self.lows.write_clock.next.ce = self.write_clock.val().ce
            && self.is_own.val()
            && (self.arrival.val().has_subframe || self.arrival.val().has_low_bits);
        self.lows.write_address.next = self.write_address.val().get_bits::<9>(1);
        self.lows.d.next = (self.arrival.val().subframe.get_bits::<8>(0) << 4)
            | bit_cast::<8, 4>(self.first_low_bits.q.val());
        if self.arrival.val().has_low_bits {
            self.lows.d.next = self.arrival.val().subframe.get_bits::<8>(0);
        }
        self.pairs.write_clock.next = self.write_clock.val();
        self.pairs.write_clock.next.ce = self.write_clock.val().ce && self.commits.val();
        self.pairs.write_address.next = self.committed.val();
        self.pairs.d.next = self.present.val();

        self.read_address.next = (bit_cast::<10, 6>(self.read_frame.val()) << 4)
            | bit_cast::<10, 4>(self.read_channel.val());
        self.tops.read_clock.next = self.read_clock.val();
        self.tops.read_address.next = self.read_address.val();
        self.lows.read_clock.next = self.read_clock.val();
        self.lows.read_address.next = self.read_address.val().get_bits::<9>(1);
        self.pairs.read_clock.next = self.read_clock.val();
        self.pairs.read_address.next = self.read_frame.val();
        self.tops.holds.next = false;
        self.lows.holds.next = false;
        self.pairs.holds.next = false;
        self.subframe.next = (bit_cast::<28, 24>(self.tops.q.val()) << 4)
            | bit_cast::<28, 4>(self.lows.q.val().get_bits::<4>(0));
        if self.late_channel.val().get_bit(0) {
            self.subframe.next = (bit_cast::<28, 24>(self.tops.q.val()) << 4)
                | bit_cast::<28, 4>(self.lows.q.val().get_bits::<4>(4));
        }
        if !(self.pairs.q.val() >> self.late_channel.val().get_bits::<3>(1)).get_bit(0) {
            self.subframe.next = 0.into();
        }
    }
}
