//! Makes the sub-images of a test pattern of 2160p out of that of 1080p: each pixel becomes four.
//! The check field is dealt so that its words are in turn on the wire. Latency: two sample periods.

use sdi_spec::Link;
use sdi_spec::pattern::{CheckFieldRole, check_field_role};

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
    fn of(format: &Format) -> Self {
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
    pub(super) from: Signal<In, Video>,
    pub(super) is_check_field: Signal<In, bool>,
    /// The first is `from` itself, in any other format.
    pub(super) to: [Signal<Out, Video>; SUB_IMAGES],

    black: Constant<Word>,
    neutral: Constant<Word>,
    /// By whether it has several cables, above whether its sub-images are HD.
    roles_of: Rom<2, Roles>,
    roles: Reg<Roles>,
    held: Reg<Video>,
    earlier_y: Reg<Word>,
    /// The luma of the even and of the odd sample of the pair that is held.
    pair: [Signal<Local, Word>; 2],
    result: [Reg<Video>; SUB_IMAGES],
    enlarged: Signal<Local, Video>,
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
        dff_setup!(self, clock, roles, held, earlier_y);
        self.held.d.next = self.from.val();
        self.earlier_y.d.next = self.held.q.val().y;
        self.roles_of.address.next = bits::<2>(0)
            .replace_bit(1, self.held.q.val().timing.mode.has_cables)
            .replace_bit(0, self.held.q.val().timing.mode.has_hd_sub_images);
        self.roles.d.next = self.roles_of.data.val();
        self.pair[0].next = self.held.q.val().y;
        self.pair[1].next = self.from.val().y;
        if self.held.q.val().timing.sample.get_bit(0) {
            self.pair[0].next = self.earlier_y.q.val();
            self.pair[1].next = self.held.q.val().y;
        }

        for i in 0..SUB_IMAGES {
            self.result[i].clock.next = self.clock.val();
            self.enlarged.next = self.held.q.val();
            if self.held.q.val().timing.picture && self.held.q.val().timing.mode.has_sub_images {
                if !self.is_check_field.val() {
                    self.enlarged.next.y = self.pair[i & 1].val();
                } else if self.roles.q.val().first.get_bit(i) {
                    self.enlarged.next.y = self.held.q.val().c;
                } else if self.roles.q.val().second.get_bit(i) {
                    self.enlarged.next.c = self.pair[1].val();
                    if !self.roles.q.val().turns_polarity.get_bit(i) {
                        self.enlarged.next.y = self.pair[1].val();
                    }
                }
            }
            self.result[i].d.next = self.enlarged.val();
            self.to[i].next = self.result[i].q.val();
        }
        self.enlarged.next.y = self.black.val();
        self.enlarged.next.c = self.neutral.val();
        for i in 1..SUB_IMAGES {
            if !self.held.q.val().timing.mode.has_sub_images {
                self.result[i].d.next = self.enlarged.val();
            }
        }
    }
}
