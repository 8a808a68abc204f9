//! Names 2160p, from the format of its sub-images and the link that they come on.
//! Latency: one clock.

use sdi_spec::payload::Layout;

use crate::link::receive::Measured;
use crate::mapping::sub_images::whole_codes;
use crate::prelude::*;

/// What a receiver's ports say of its signal.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Name {
    pub(crate) format: FormatCode,
    pub(crate) link: Bits<3>,
    pub(crate) is_swapped: bool,
    /// The payload ID contradicts the signal.
    pub(crate) mismatch: bool,
}

#[derive(Block)]
pub(super) struct WholeNamer {
    pub(super) clock: Signal<In, Domain>,
    pub(super) link: Signal<In, Measured>,
    pub(super) locked: Signal<In, bool>,
    pub(super) has_swapped_cables: Signal<In, bool>,
    pub(super) has_payload: Signal<In, bool>,
    pub(super) bytes: Signal<In, Bits<32>>,
    /// With no latency, those bytes in the layout of a quad link if they are of dual-link 3G.
    pub(super) usual_bytes: Signal<Out, Bits<32>>,
    pub(super) of_sub_image: Signal<In, Name>,
    pub(super) name: Signal<Out, Name>,

    dual_3g: Constant<Bits<8>>,
    quad_link: Constant<Bits<32>>,
    /// By byte 1, whether it is of 2160p in two-sample interleave.
    is_whole_of: Rom<8, bool>,
    is_whole: Reg<bool>,
    was_present: Reg<bool>,
    is_dual_3g: Reg<bool>,
    code_of: FormatRom<FormatCode>,
    result: Reg<Name>,
}

impl WholeNamer {
    pub(super) fn new(formats: &[Format]) -> Self {
        let layouts = [Layout::SIX_G, Layout::TWELVE_G, Layout::QUAD_LINK, Layout::DUAL_3G];
        let rows = layouts.map(|layout| (layout.interface.into(), true));
        Self {
            dual_3g: constant(Layout::DUAL_3G.interface),
            quad_link: constant(u32::from(Layout::QUAD_LINK.interface) << 24),
            is_whole_of: Rom::new([(0, false)].into_iter().chain(rows)),
            code_of: whole_codes(formats),
            result: Reg::new(Name { format: sized(formats[0].code), ..Name::default() }),
            ..Self::blank()
        }
    }
}

impl Logic for WholeNamer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_whole, was_present, is_dual_3g, result);
        self.is_dual_3g.d.next =
            self.link.val().has_cables && self.bytes.val().get_bits::<8>(24) == self.dual_3g.val();
        // The two layouts have the aspect ratio and the top bit of the colorimetry in each other's
        // place.
        self.usual_bytes.next = self.bytes.val();
        if self.is_dual_3g.q.val() {
            self.usual_bytes.next = ((self.bytes.val() & 0xFF_FFFF) | self.quad_link.val())
                .replace_bit(15, self.bytes.val().get_bit(13))
                .replace_bit(13, self.bytes.val().get_bit(15));
        }

        self.is_whole_of.address.next = self.bytes.val().get_bits::<8>(24);
        self.is_whole.d.next = self.is_whole_of.data.val();
        self.was_present.d.next = self.has_payload.val();
        self.code_of.address.next = self.of_sub_image.val().format;
        self.result.d.next = self.of_sub_image.val();
        if self.link.val().has_sub_images {
            self.result.d.next.format = self.code_of.data.val();
            self.result.d.next.link = bits::<3>(0)
                .replace_bit(2, self.link.val().has_cables)
                .replace_bit(0, self.link.val().has_cables && self.link.val().is_halved);
            self.result.d.next.is_swapped = self.has_swapped_cables.val();
            self.result.d.next.mismatch = self.of_sub_image.val().mismatch
                || (self.locked.val() && self.was_present.q.val() && !self.is_whole.q.val());
        }
        self.name.next = self.result.q.val();
    }
}
