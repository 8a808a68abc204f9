//! Converts a receiver's pictures to R'G'B', by what the format and the payload ID say of their
//! codes. ICtCp has no linear way there, and gives black.

use sdi_spec::conversion::{Conversion, Depth};
use sdi_spec::filter::Filter;

use super::color::{
    Affine, ChromaUp, Component, LinkSpace, PixelPort, QuadFir, Widener, link_spaces,
};
use super::ports::MorePixels;
use crate::parts::delay::Delay;
use crate::prelude::*;

/// What a payload ID says of the codes.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Labels {
    pub(crate) colorimetry: Bits<2>,
    pub(crate) is_full: bool,
    pub(crate) is_ictcp: bool,
}

/// A sample as it came, with its place.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Placed {
    pub(crate) timing: Timing,
    pub(crate) pixel: Pixel,
}

/// Gives each of the four pixels of a clock of 2160p its own Cb and Cr.
#[derive(Block)]
struct QuadChromaUp {
    clock: Signal<In, Domain>,
    valid: Signal<In, bool>,
    is_444: Signal<In, bool>,
    from: [Signal<In, PixelPort>; SUB_IMAGES],
    to: [Signal<Out, PixelPort>; SUB_IMAGES],
    /// The filters of Cb and of Cr.
    filter: [QuadFir; 2],
    beside: [Delay<PixelPort>; SUB_IMAGES],
    even: Signal<Local, PixelPort>,
    odd: Signal<Local, PixelPort>,
}

impl QuadChromaUp {
    fn new() -> Self {
        Self {
            filter: [(); 2].map(|()| QuadFir::new(&Filter::interpolator(), Depth::Twelve)),
            beside: [(); SUB_IMAGES].map(|()| Delay::new(Self::latency())),
            ..Self::blank()
        }
    }

    fn latency() -> usize {
        QuadFir::latency(&Filter::interpolator())
    }
}

impl Logic for QuadChromaUp {
    #[hdl_gen]
    fn update(&mut self) {
        self.even.next = self.from[0].val();
        self.odd.next = self.from[1].val();
        for i in 0..SUB_IMAGES {
            self.beside[i].clock.next = self.clock.val();
            self.beside[i].early.next = self.from[i].val();
        }
        for i in 0..2 {
            self.filter[i].clock.next = self.clock.val();
            self.filter[i].valid.next = self.valid.val();
            self.filter[i].rounds_to_ten.next = false;
            self.filter[0].middle[i].next = 0.into();
            self.filter[1].middle[i].next = 0.into();
            self.even.next = self.from[2 * i].val();
            self.odd.next = self.from[2 * i + 1].val();
            self.filter[0].sample[i].next = self.even.val().bcb;
            self.filter[1].sample[i].next = self.odd.val().bcb;

            self.even.next = self.beside[2 * i].late.val();
            self.odd.next = self.beside[2 * i + 1].late.val();
            if !self.is_444.val() {
                self.even.next.rcr = self.odd.val().bcb;
                self.odd.next.bcb = self.filter[0].result[i].val();
                self.odd.next.rcr = self.filter[1].result[i].val();
            }
            self.to[2 * i].next = self.even.val();
            self.to[2 * i + 1].next = self.odd.val();
        }
    }
}

#[derive(Block)]
pub(crate) struct RgbOutput {
    /// Enabled once a sample period.
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) format: Signal<In, FormatCode>,
    pub(crate) mode: Signal<In, Mode>,
    pub(crate) labels: Signal<In, Labels>,
    pub(crate) is_full: Signal<In, bool>,
    pub(crate) from: Signal<In, Placed>,
    pub(crate) more: Signal<In, MorePixels>,
    /// `from`, in step with the next two.
    pub(crate) late: Signal<Out, Placed>,
    pub(crate) rgb: Signal<Out, PixelPort>,
    pub(crate) more_rgb: Signal<Out, MorePixels>,
    /// Black in narrow range.
    black: Constant<Component>,
    steady: Reg<Mode>,
    space: LinkSpace,
    is_black: Reg<bool>,
    other: Signal<Local, Pixel>,
    widener: [Widener; SUB_IMAGES],
    given: Reg<PixelPort>,
    more_given: Vec<Reg<PixelPort>>,
    chroma: Optional<ChromaUp>,
    whole: Delay<PixelPort>,
    quad_chroma: Optional<QuadChromaUp>,
    first: Signal<Local, PixelPort>,
    matrix: Vec<Affine>,
    made: Signal<Local, PixelPort>,
    result: Vec<Reg<PixelPort>>,
    /// As late as 2160p needs, and as much later as the others do.
    late_of_2160p: Delay<Placed>,
    late_of_others: Delay<Placed>,
}

impl RgbOutput {
    /// Sample periods, in any format but 2160p.
    pub(crate) fn latency() -> usize {
        1 + ChromaUp::latency() + Affine::LATENCY + 1
    }

    pub(crate) fn new(formats: &[Format], depth: Depth) -> Self {
        let has_others = !formats.iter().all(Format::has_sub_images);
        let pixels = if has_sub_images(formats) { SUB_IMAGES } else { 1 };
        let saved = ChromaUp::latency() - QuadChromaUp::latency();
        let conversions = || {
            link_spaces(formats, depth).map(|(choice, [rgb, link])| {
                (choice, Conversion::new(link, rgb).with_input_depth(Depth::Twelve))
            })
        };
        Self {
            black: constant(sdi_spec::conversion::NOMINAL[0]),
            space: LinkSpace::new(formats),
            more_given: several(pixels - 1),
            chroma: optional(has_others, || ChromaUp::new(Depth::Twelve, false)),
            whole: Delay::new(ChromaUp::latency()),
            quad_chroma: optional(pixels > 1, QuadChromaUp::new),
            matrix: (0..pixels).map(|_| Affine::by_choice(conversions())).collect(),
            result: several(pixels),
            late_of_2160p: Delay::new(Self::latency() - saved),
            late_of_others: Delay::new(saved * usize::from(has_others)),
            ..Self::blank()
        }
    }
}

impl Logic for RgbOutput {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, steady, is_black, given);
        clock!(self, clock, space, chroma, whole, quad_chroma, late_of_2160p, late_of_others);
        self.steady.d.next = self.mode.val();
        self.is_black.d.next = self.labels.val().is_ictcp && !self.mode.val().sampling.get_bit(1);
        self.space.format.next = self.format.val();
        self.space.sampling.next = self.steady.q.val().sampling;
        self.space.is_bt2020.next = self.labels.val().colorimetry == 2;
        self.space.link_is_full.next = self.labels.val().is_full;
        self.space.rgb_is_full.next = self.is_full.val();

        self.other.next = self.from.val().pixel;
        self.widener[0].from.next = self.other.val();
        for i in 0..3 {
            self.other.next.y = self.more.val().y.get_bits::<10>(10 * i);
            self.other.next.c = self.more.val().c.get_bits::<10>(10 * i);
            self.other.next.cr = self.more.val().cr.get_bits::<10>(10 * i);
            self.other.next.low = self.more.val().low.get_bits::<6>(6 * i);
            self.widener[i + 1].from.next = self.other.val();
        }
        self.given.d.next = self.widener[0].to.val();
        self.given.d.next.valid = self.from.val().timing.picture;
        for i in 0..SUB_IMAGES {
            self.widener[i].is_deep.next = self.steady.q.val().sampling.get_bit(4);
            self.quad_chroma.from[i].next = self.given.q.val();
        }
        for i in 0..self.more_given.len() {
            self.more_given[i].clock.next = self.clock.val();
            self.more_given[i].d.next = self.widener[i + 1].to.val();
            self.quad_chroma.from[i + 1].next = self.more_given[i].q.val();
        }

        self.chroma.from.next.valid = self.given.q.val().valid;
        self.chroma.from.next.y = self.given.q.val().gy;
        self.chroma.from.next.c = self.given.q.val().bcb;
        self.chroma.from_last.next = false;
        self.whole.early.next = self.given.q.val();
        self.quad_chroma.valid.next = self.given.q.val().valid;
        self.quad_chroma.is_444.next = self.steady.q.val().is_444;
        self.first.next = self.chroma.to.val();
        if self.steady.q.val().is_444 {
            self.first.next.bcb = self.whole.late.val().bcb;
            self.first.next.rcr = self.whole.late.val().rcr;
        }

        self.late_of_2160p.early.next = self.from.val();
        self.late_of_others.early.next = self.late_of_2160p.late.val();
        self.late.next = self.late_of_others.late.val();
        if self.quad_chroma.is_built.val()
            && (self.steady.q.val().has_sub_images || !self.chroma.is_built.val())
        {
            self.first.next = self.quad_chroma.to[0].val();
            self.late.next = self.late_of_2160p.late.val();
        }

        self.made.next = self.first.val();
        for i in 0..self.matrix.len() {
            self.matrix[i].clock.next = self.clock.val();
            self.matrix[i].choice.next = self.space.choice.val();
            self.matrix[i].from.next = self.quad_chroma.to[i].val();
            self.made.next = self.matrix[i].to.val();
            if self.is_black.q.val() {
                self.made.next.gy = self.black.val();
                if self.space.choice.val().get_bit(2) {
                    self.made.next.gy = 0.into();
                }
                self.made.next.bcb = self.made.val().gy;
                self.made.next.rcr = self.made.val().gy;
            }
            self.result[i].clock.next = self.clock.val();
            self.result[i].d.next = self.made.val();
        }
        self.matrix[0].from.next = self.first.val();

        self.rgb.next = self.result[0].q.val();
        self.more_rgb.next = self.more.val();
        for i in 1..self.result.len() {
            self.made.next = self.result[i].q.val();
            self.more_rgb.next.g =
                (self.more_rgb.val().g >> 12) | (bit_cast::<36, 12>(self.made.val().gy) << 24);
            self.more_rgb.next.b =
                (self.more_rgb.val().b >> 12) | (bit_cast::<36, 12>(self.made.val().bcb) << 24);
            self.more_rgb.next.r =
                (self.more_rgb.val().r >> 12) | (bit_cast::<36, 12>(self.made.val().rcr) << 24);
        }
    }
}
