//! Puts the swapped cables of 2160p right, by the number of its sub-image that each has in its
//! payload ID (SMPTE ST 425-5). The order changes only when one line has all four numbers.

use sdi_spec::payload;

use crate::ancillary::packet_reader::PacketReader;
use crate::ancillary::payload_id::finder::Gatherer;
use crate::link::receive::sub_image_input::Order;
use crate::prelude::*;

/// Reads the number in the luma stream of one sub-image.
#[derive(Block)]
struct NumberReader {
    clock: Signal<In, Domain>,
    word: Signal<In, Word>,
    forgets: Signal<In, bool>,
    /// One-hot, or 0.
    number: Signal<Out, Bits<SUB_IMAGES>>,

    #[init(constant(payload::SUB_IMAGE_SHIFT))]
    shift: Constant<Bits<3>>,
    reader: PacketReader,
    gatherer: Gatherer,
    result: Reg<Bits<SUB_IMAGES>>,
}

impl Logic for NumberReader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, result);
        clock!(self, clock, reader, gatherer);
        self.reader.word.next = self.word.val();
        self.gatherer.packet.next = self.reader.packet.val();
        self.gatherer.frame_start.next = false;
        self.gatherer.forget.next = false;
        if self.forgets.val() {
            self.result.d.next = 0.into();
        } else if self.gatherer.is_found.val() {
            self.result.d.next = bits::<SUB_IMAGES>(1)
                << (self.gatherer.bytes.val().get_bits::<8>(0) >> self.shift.val())
                    .get_bits::<2>(0);
        }
        self.number.next = self.result.q.val();
    }
}

#[derive(Block)]
pub(crate) struct CableSorter {
    /// Enabled once a sample period.
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) has_cables: Signal<In, bool>,
    pub(crate) timing: Signal<In, Timing>,
    /// The luma of each sub-image, as `order` has placed them.
    pub(crate) luma: [Signal<In, Word>; SUB_IMAGES],
    pub(crate) order: Signal<Out, Order>,

    #[init(std::array::from_fn(constant))]
    places: [Constant<Bits<2>>; SUB_IMAGES],
    reader: [NumberReader; SUB_IMAGES],
    found: Signal<Local, Bits<SUB_IMAGES>>,
    has_all: Reg<bool>,
    source: Signal<Local, Bits<2>>,
    next_order: Signal<Local, Order>,
    result: Reg<Order>,
}

impl Logic for CableSorter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, has_all, result);
        self.found.next = 0.into();
        for i in 0..SUB_IMAGES {
            self.reader[i].clock.next = self.clock.val();
            self.reader[i].word.next = self.luma[i].val();
            self.reader[i].forgets.next = self.has_all.q.val() || self.timing.val().last_sample;
            self.found.next = self.found.val() | self.reader[i].number.val();
        }
        self.has_all.d.next =
            self.found.val().all() && !self.has_all.q.val() && !self.timing.val().last_sample;

        // Sub-image i is to come from where the one that says so comes from now.
        self.next_order.next = 0.into();
        for i in 0..SUB_IMAGES {
            self.source.next = 0.into();
            for j in 0..SUB_IMAGES {
                if self.reader[j].number.val().get_bit(i) {
                    self.source.next = self.source.val()
                        | (self.result.q.val().get_bits::<2>(2 * j) ^ self.places[j].val());
                }
            }
            self.source.next = self.source.val() ^ self.places[i].val();
            self.next_order.next =
                (self.next_order.val() >> 2) | (bit_cast::<8, 2>(self.source.val()) << 6);
        }
        if !self.has_cables.val() {
            self.result.d.next = 0.into();
        } else if self.has_all.q.val() {
            self.result.d.next = self.next_order.val();
        }
        self.order.next = self.result.q.val();
    }
}
