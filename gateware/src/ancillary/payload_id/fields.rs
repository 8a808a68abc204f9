//! Reads the fields of the payload ID that tell of colour, whichever table it follows (BT.1120
//! tables 12A to 25). Latency: two clocks.

use sdi_spec::conversion::Depth;
use sdi_spec::payload::Layout;

use crate::ancillary::ports::ReceivedPayload;
use crate::prelude::*;

type Byte = Bits<8>;

/// Where an interface has them.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Masks {
    transfer: Byte,
    colorimetry_low: Byte,
    colorimetry_high: Byte,
    wide: Byte,
    ictcp: Byte,
    has_full: bool,
    /// The code of full range at 10 bits. At 12 it is 3.
    full: Bits<2>,
}

#[derive(Block)]
pub(crate) struct PayloadFields {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) present: Signal<In, bool>,
    /// Byte 1 of the interface whose layout they have.
    pub(crate) interface: Signal<In, Byte>,
    pub(crate) bytes: Signal<In, Bits<32>>,
    /// Only the fields are set.
    pub(crate) fields: Signal<Out, ReceivedPayload>,
    masks_of: Rom<8, Masks>,
    masks: Reg<Masks>,
    result: Reg<ReceivedPayload>,
}

impl Default for PayloadFields {
    fn default() -> Self {
        let row = |format: &Format| {
            let is_usual =
                format.sampling.depth() == Depth::Ten && format.raster.active_samples != 2048;
            let layout = Layout::of(format).filter(|_| is_usual)?;
            let masks = Masks {
                transfer: sized(layout.transfer_mask),
                colorimetry_low: sized(layout.colorimetry_masks[0]),
                colorimetry_high: sized(layout.colorimetry_masks[1]),
                wide: sized(layout.wide_mask),
                ictcp: sized(layout.ictcp_mask),
                has_full: layout.full != layout.narrow,
                full: sized(layout.full),
            };
            Some((usize::from(layout.interface), masks))
        };
        let rows = distinct(Format::variants_up_to_3g(), row).into_iter().flatten();
        Self {
            masks_of: Rom::new([(0, Masks::default())].into_iter().chain(rows)),
            ..Self::blank()
        }
    }
}

impl Logic for PayloadFields {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, masks, result);
        self.masks.clock.next.rst = self.clock.val().rst || !self.present.val();
        self.masks_of.address.next = self.interface.val();
        self.masks.d.next = self.masks_of.data.val();

        self.result.d.next.transfer =
            (self.bytes.val().get_bits::<8>(16) & self.masks.q.val().transfer).get_bits::<2>(4);
        self.result.d.next.colorimetry = bits::<2>(0)
            .replace_bit(
                0,
                (self.bytes.val().get_bits::<8>(8) & self.masks.q.val().colorimetry_low).any(),
            )
            .replace_bit(
                1,
                (self.bytes.val().get_bits::<8>(8) & self.masks.q.val().colorimetry_high).any(),
            );
        self.result.d.next.aspect_unknown = !self.bytes.val().get_bit(14)
            && (!self.bytes.val().get_bits::<8>(8) & self.masks.q.val().wide).any();
        self.result.d.next.ictcp =
            (self.bytes.val().get_bits::<8>(0) & self.masks.q.val().ictcp).any();
        self.result.d.next.full_range = self.masks.q.val().has_full
            && (self.bytes.val().get_bits::<2>(0).all()
                || self.bytes.val().get_bits::<2>(0) == self.masks.q.val().full);
        self.fields.next = self.result.q.val();
    }
}
