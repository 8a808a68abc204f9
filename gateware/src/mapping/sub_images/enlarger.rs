//! Makes the sub-images of a test pattern of 2160p out of that of 1080p: each pixel becomes four.
//! The pathological check field is dealt so that its words are in turn on the wire. Latency: two
//! sample periods.

use sdi_spec::pattern::{CheckFieldRole, check_field_role};
use sdi_spec::{Link, Sampling};

use crate::prelude::*;

/// A bit for each sub-image.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Roles {
    first: Bits<SUB_IMAGES>,
    second: Bits<SUB_IMAGES>,
    /// The first sample's luma has the polarity word, where it is not the first word.
    turns_polarity: Bits<SUB_IMAGES>,
}

impl Roles {
    /// Those of its link in 4:2:2 at 10 bits. In any other sampling each sub-image has it whole.
    fn of(format: &Format) -> Self {
        let format = &mut { *format };
        format.sampling = Sampling::Ycbcr422;
        let those = |fits: fn(CheckFieldRole) -> bool| {
            (0..SUB_IMAGES)
                .fold(bits(0), |all, at| all.replace_bit(at, fits(check_field_role(format, at))))
        };
        Self {
            first: those(|role| role == CheckFieldRole::First),
            second: those(|role| matches!(role, CheckFieldRole::Second { .. })),
            turns_polarity: those(|role| role != CheckFieldRole::Second { turns_polarity: false }),
        }
    }
}

#[derive(Block)]
pub(super) struct Enlarger {
    pub(super) clock: Signal<In, Domain>,
    pub(super) timing: Signal<In, Timing>,
    pub(super) from: Signal<In, Pixel>,
    pub(super) is_check_field: Signal<In, bool>,
    /// The first is `from` itself, in any other format.
    pub(super) to: [Signal<Out, Pixel>; SUB_IMAGES],
    pub(super) late_timing: Signal<Out, Timing>,

    black: Constant<Word>,
    neutral: Constant<Word>,
    /// By whether it has several cables, above whether its sub-images are HD.
    roles_of: Rom<2, Roles>,
    roles: Reg<Roles>,
    place: Reg<Timing>,
    result_place: Reg<Timing>,
    held: Reg<Pixel>,
    earlier: Reg<Pixel>,
    /// The even and the odd sample of the pair that is held.
    pair: [Signal<Local, Pixel>; 2],
    own: Signal<Local, Pixel>,
    result: [Reg<Pixel>; SUB_IMAGES],
    enlarged: Signal<Local, Pixel>,
}

impl Enlarger {
    pub(super) const LATENCY: usize = 2;

    pub(super) fn new(formats: &[Format]) -> Self {
        let whole = Vec::from_iter(formats.iter().copied().filter(Format::has_sub_images));
        let row = |format: &Format| {
            let is_hd = matches!(format.link, Link::SixG | Link::Dual3g);
            (usize::from(format.link.cables() > 1) << 1 | usize::from(is_hd), Roles::of(format))
        };
        Self {
            black: constant(word::BLACK),
            neutral: constant(word::NEUTRAL),
            roles_of: Rom::new(distinct(&whole, row)),
            ..Self::blank()
        }
    }
}

impl Logic for Enlarger {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, roles, place, result_place, held, earlier);
        self.place.d.next = self.timing.val();
        self.result_place.d.next = self.place.q.val();
        self.late_timing.next = self.result_place.q.val();
        self.held.d.next = self.from.val();
        self.earlier.d.next = self.held.q.val();
        self.roles_of.address.next = bits::<2>(0)
            .replace_bit(1, self.place.q.val().mode.has_cables)
            .replace_bit(0, self.place.q.val().mode.has_hd_sub_images);
        self.roles.d.next = self.roles_of.data.val();
        if self.place.q.val().mode.sampling.any() {
            self.roles.d.next.first = 0.into();
            self.roles.d.next.second = 0.into();
        }
        self.pair[0].next = self.held.q.val();
        self.pair[1].next = self.from.val();
        if self.place.q.val().sample.get_bit(0) {
            self.pair[0].next = self.earlier.q.val();
            self.pair[1].next = self.held.q.val();
        }
        self.own.next = self.held.q.val();
        for i in 0..SUB_IMAGES {
            self.result[i].clock.next = self.clock.val();
            self.own.next = self.pair[i & 1].val();
            self.enlarged.next = self.held.q.val();
            if self.place.q.val().picture && self.place.q.val().mode.has_sub_images {
                if !self.is_check_field.val() && self.place.q.val().mode.is_444 {
                    self.enlarged.next = self.own.val();
                } else if !self.is_check_field.val() {
                    self.enlarged.next.y = self.own.val().y;
                    self.enlarged.next.low =
                        (self.own.val().low & 0x30) | (self.held.q.val().low & 0x0F);
                } else if self.roles.q.val().first.get_bit(i) {
                    self.enlarged.next.y = self.held.q.val().c;
                } else if self.roles.q.val().second.get_bit(i) {
                    self.enlarged.next.c = self.pair[1].val().y;
                    if !self.roles.q.val().turns_polarity.get_bit(i) {
                        self.enlarged.next.y = self.pair[1].val().y;
                    }
                }
            }
            self.result[i].d.next = self.enlarged.val();
            self.to[i].next = self.result[i].q.val();
        }
        self.enlarged.next.y = self.black.val();
        self.enlarged.next.c = self.neutral.val();
        for i in 1..SUB_IMAGES {
            if !self.place.q.val().mode.has_sub_images {
                self.result[i].d.next = self.enlarged.val();
            }
        }
    }
}
