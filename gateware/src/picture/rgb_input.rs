//! Takes pictures of R'G'B' as [`PictureInput`] takes the link's own samples, and converts them to
//! the link's sampling. R'G'B' that the link carries in the same range passes as it came.

use sdi_spec::conversion::{Conversion, Depth};
use sdi_spec::filter::Filter;
use sdi_spec::payload::Layout;

use super::clamp::Clamp;
use super::color::{
    Affine, ChromaDown, Component, LinkSpace, Narrower, PixelPort, QuadFir, link_spaces,
};
use super::input::{PictureInput, PictureStatus};
use super::pixel_input::PixelInput;
use super::ports::{MorePixels, PicturePort};
use super::source::Held;
use crate::parts::delay::Delay;
use crate::prelude::*;

/// A pixel, and what it is to become.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Rgb {
    pub(crate) r: Component,
    pub(crate) g: Component,
    pub(crate) b: Component,
    pub(crate) is_full: bool,
    /// A format whose payload ID cannot state these does not get them.
    pub(crate) wants_bt2020: bool,
    pub(crate) wants_full: bool,
    /// The user has turned the identifier off, or gives its bytes. Then any format does.
    pub(crate) is_unlabelled: bool,
}

/// What a payload ID can state.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Statable {
    bt2020: bool,
    full: bool,
}

impl Statable {
    fn of(format: &Format) -> Self {
        Self {
            bt2020: Layout::of(format).is_some_and(|own| own.colorimetry_masks != [0; 2]),
            full: Layout::of(format).is_some_and(|own| own.full != own.narrow),
        }
    }
}

fn conversions(formats: &[Format], depth: Depth) -> Affine {
    let spaces = link_spaces(formats, depth);
    Affine::by_choice(spaces.map(|(choice, [rgb, link])| (choice, Conversion::new(rgb, link))))
}

/// The depth of the deepest 4:2:2 among the formats.
fn chroma_depth(formats: &[Format]) -> Depth {
    let is_deep = |own: &Format| !own.sampling.is_444() && own.sampling.depth() == Depth::Twelve;
    if formats.iter().any(is_deep) { Depth::Twelve } else { Depth::Ten }
}

/// Converts the three further pixels of a clock of 2160p, and filters the chroma of all four.
#[derive(Block)]
struct QuadConverter {
    clock: Signal<In, Domain>,
    choice: Signal<In, Bits<6>>,
    mode: Signal<In, Mode>,
    takes: Signal<In, bool>,
    offered: Signal<In, MorePixels>,
    /// The first pixel, once it is converted.
    first: Signal<In, PixelPort>,
    /// The first pixel; and a clock before it, the others.
    held: Signal<Out, Held>,
    more: Signal<Out, MorePixels>,
    taken: Reg<MorePixels>,
    shown: Reg<MorePixels>,
    matrix: [Affine; 3],
    converted: [Signal<Local, PixelPort>; SUB_IMAGES],
    /// The filters of Cb and of Cr.
    filter: [QuadFir; 2],
    beside: [Delay<PixelPort>; SUB_IMAGES],
    even: Signal<Local, PixelPort>,
    odd: Signal<Local, PixelPort>,
    narrower: [Narrower; SUB_IMAGES],
    pixel: Signal<Local, Pixel>,
    result: Reg<Held>,
}

impl QuadConverter {
    fn new(formats: &[Format], depth: Depth) -> Self {
        let filter = Filter::chroma();
        Self {
            matrix: [(); 3].map(|()| conversions(formats, depth)),
            filter: [(); 2].map(|()| QuadFir::new(&filter, chroma_depth(formats))),
            beside: [(); SUB_IMAGES].map(|()| Delay::new(QuadFir::latency(&filter))),
            ..Self::blank()
        }
    }
}

impl Logic for QuadConverter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, taken, shown, result);
        if self.takes.val() {
            self.taken.d.next = self.offered.val();
        }
        self.shown.d.next = self.taken.q.val();
        self.converted[0].next = self.first.val();
        self.even.next = self.first.val();
        self.odd.next = self.first.val();
        for i in 0..3 {
            self.odd.next.gy = self.shown.q.val().g.get_bits::<12>(12 * i);
            self.odd.next.bcb = self.shown.q.val().b.get_bits::<12>(12 * i);
            self.odd.next.rcr = self.shown.q.val().r.get_bits::<12>(12 * i);
            self.matrix[i].clock.next = self.clock.val();
            self.matrix[i].choice.next = self.choice.val();
            self.matrix[i].from.next = self.odd.val();
            self.converted[i + 1].next = self.matrix[i].to.val();
        }
        for i in 0..SUB_IMAGES {
            self.even.next = self.converted[i].val();
            if !self.mode.val().sampling.get_bit(4) {
                self.even.next.bcb = self.even.val().bcb & 0xFFC;
                self.even.next.rcr = self.even.val().rcr & 0xFFC;
            }
            self.converted[i].next = self.even.val();
            self.beside[i].clock.next = self.clock.val();
            self.beside[i].early.next = self.even.val();
            self.narrower[i].sampling.next = self.mode.val().sampling;
            self.narrower[i].is_full.next = self.choice.val().get_bit(3);
        }
        for i in 0..2 {
            self.filter[i].clock.next = self.clock.val();
            self.filter[i].valid.next = self.first.val().valid;
            self.filter[i].rounds_to_ten.next = !self.mode.val().sampling.get_bit(4);
            self.even.next = self.converted[2 * i].val();
            self.odd.next = self.converted[2 * i + 1].val();
            self.filter[0].middle[i].next = self.even.val().bcb;
            self.filter[1].middle[i].next = self.even.val().rcr;
            self.filter[0].sample[i].next = self.odd.val().bcb;
            self.filter[1].sample[i].next = self.odd.val().rcr;

            self.even.next = self.beside[2 * i].late.val();
            self.odd.next = self.beside[2 * i + 1].late.val();
            if !self.mode.val().is_444 {
                self.even.next.bcb = self.filter[0].result[i].val();
                self.odd.next.bcb = self.filter[1].result[i].val();
            }
            self.narrower[2 * i].from.next = self.even.val();
            self.narrower[2 * i + 1].from.next = self.odd.val();
        }

        self.even.next = self.beside[0].late.val();
        self.result.d.next.pixel = self.narrower[0].to.val();
        self.result.d.next.is_sent = self.even.val().valid;
        self.held.next = self.result.q.val();
        self.held.next.takes = true;
        self.more.next = self.shown.q.val();
        self.pixel.next = self.narrower[0].to.val();
        for i in 1..SUB_IMAGES {
            self.pixel.next = self.narrower[i].to.val();
            self.more.next.y =
                (self.more.val().y >> 10) | (bit_cast::<30, 10>(self.pixel.val().y) << 20);
            self.more.next.c =
                (self.more.val().c >> 10) | (bit_cast::<30, 10>(self.pixel.val().c) << 20);
            self.more.next.cr =
                (self.more.val().cr >> 10) | (bit_cast::<30, 10>(self.pixel.val().cr) << 20);
            self.more.next.a =
                (self.more.val().a >> 10) | (bit_cast::<30, 10>(self.pixel.val().a) << 20);
            self.more.next.low =
                (self.more.val().low >> 6) | (bit_cast::<18, 6>(self.pixel.val().low) << 12);
        }
    }
}

#[derive(Block)]
pub(crate) struct RgbInput {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) port_clock: Signal<In, Domain>,
    pub(crate) pace: Signal<In, Pace>,
    pub(crate) timing: Signal<In, Timing>,
    /// Only its handshake counts.
    pub(crate) picture: Signal<In, PicturePort>,
    pub(crate) rgb: Signal<In, Rgb>,
    pub(crate) offered: Signal<In, MorePixels>,
    pub(crate) status: Signal<Out, PictureStatus>,
    pub(crate) video: Signal<Out, Video>,
    pub(crate) pixel: Signal<Out, Pixel>,
    pub(crate) shows: Signal<Out, bool>,
    /// The pixels of 2160p, [`quad_latency`](Self::quad_latency) later than a port's own.
    pub(crate) held: Signal<Out, Held>,
    pub(crate) more: Signal<Out, MorePixels>,
    black: Constant<Word>,
    neutral: Constant<Word>,
    handshake: PictureInput,
    taken: Reg<PixelPort>,
    shown: Reg<PixelPort>,
    /// On the plain link, and on the others.
    statable_of: [FormatRom<Statable>; 2],
    statable: Reg<Statable>,
    space: LinkSpace,
    mode: Reg<Mode>,
    matrix: Affine,
    converted: Signal<Local, PixelPort>,
    quad: Optional<QuadConverter>,
    chroma: ChromaDown,
    whole: Delay<PixelPort>,
    late_timing: Delay<Timing>,
    narrower: Narrower,
    clamp: [Clamp; 2],
    result: Reg<Video>,
    pixel_input: PixelInput,
}

impl RgbInput {
    pub(crate) fn latency() -> usize {
        PictureInput::LATENCY + Affine::LATENCY + ChromaDown::latency() + 1
    }

    pub(crate) fn quad_latency() -> usize {
        1 + Affine::LATENCY + QuadFir::latency(&Filter::chroma()) + 1
    }

    pub(crate) fn new(formats: &[Format], depth: Depth) -> Self {
        // The source of a split picture has its plain raster, and any other that of its link.
        let rasters = distinct(&of_sub_images(formats), Format::plain);
        let widened = |plain: &Format| {
            let is_it = |own: &&Format| Mode::of(own).is_wide && own.transport().code == plain.code;
            Statable::of(formats.iter().find(is_it).unwrap_or(plain))
        };
        Self {
            black: constant(word::BLACK),
            neutral: constant(word::NEUTRAL),
            statable_of: [by_format(&rasters, Statable::of), by_format(&rasters, widened)],
            space: LinkSpace::new(&rasters),
            matrix: conversions(formats, depth),
            quad: optional(has_sub_images(formats), || QuadConverter::new(formats, depth)),
            chroma: ChromaDown::new(chroma_depth(formats), false),
            whole: Delay::new(ChromaDown::latency()),
            late_timing: Delay::new(Affine::LATENCY + ChromaDown::latency()),
            ..Self::blank()
        }
    }
}

impl Logic for RgbInput {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, handshake, space, matrix, quad, chroma, whole, late_timing);
        clock!(self, clock, pixel_input);
        dff_setup!(self, clock, taken, shown, statable, mode, result);
        self.handshake.port_clock.next = self.port_clock.val();
        self.handshake.pace.next = self.pace.val();
        self.handshake.timing.next = self.timing.val();
        self.handshake.picture.next = self.picture.val();
        self.status.next = self.handshake.status.val();
        if self.handshake.takes.val() {
            self.taken.d.next.gy = self.rgb.val().g;
            self.taken.d.next.bcb = self.rgb.val().b;
            self.taken.d.next.rcr = self.rgb.val().r;
        }
        self.shown.d.next = self.taken.q.val();
        self.shown.d.next.valid = self.handshake.shows.val();

        self.statable_of[0].address.next = self.timing.val().format;
        self.statable_of[1].address.next = self.timing.val().format;
        self.statable.d.next = self.statable_of[0].data.val();
        if self.timing.val().mode.is_wide {
            self.statable.d.next = self.statable_of[1].data.val();
        }
        // In 525 lines the last row is still on its way as the next format begins.
        self.mode.d.next = self.late_timing.late.val().mode;
        self.space.format.next = self.timing.val().format;
        self.space.sampling.next = self.mode.q.val().sampling;
        self.space.is_bt2020.next = self.rgb.val().wants_bt2020
            && (self.statable.q.val().bt2020 || self.rgb.val().is_unlabelled);
        self.space.link_is_full.next = self.rgb.val().wants_full
            && (self.statable.q.val().full || self.rgb.val().is_unlabelled);
        self.space.rgb_is_full.next = self.rgb.val().is_full;
        self.matrix.choice.next = self.space.choice.val();
        self.matrix.from.next = self.shown.q.val();

        self.quad.choice.next = self.space.choice.val();
        self.quad.mode.next = self.mode.q.val();
        self.quad.takes.next = self.handshake.takes.val();
        self.quad.offered.next = self.offered.val();
        self.quad.first.next = self.matrix.to.val();
        self.held.next = self.quad.held.val();
        self.more.next = self.quad.more.val();

        self.converted.next = self.matrix.to.val();
        if !self.mode.q.val().sampling.get_bit(4) {
            self.converted.next.bcb = self.converted.val().bcb & 0xFFC;
            self.converted.next.rcr = self.converted.val().rcr & 0xFFC;
        }
        self.chroma.from.next = self.converted.val();
        self.chroma.from_last.next = false;
        self.chroma.rounds_to_ten.next = !self.mode.q.val().sampling.get_bit(4);
        self.whole.early.next = self.converted.val();
        self.late_timing.early.next = self.handshake.video.val().timing;

        self.narrower.sampling.next = self.mode.q.val().sampling;
        self.narrower.is_full.next = self.space.choice.val().get_bit(3);
        self.narrower.from.next = self.whole.late.val();
        if !self.mode.q.val().is_444 {
            self.narrower.from.next.bcb = self.chroma.to.val().c;
        }
        self.clamp[0].raw.next = self.narrower.to.val().y;
        self.clamp[1].raw.next = self.narrower.to.val().c;
        self.result.d.next.timing = self.late_timing.late.val();
        self.result.d.next.y = self.black.val();
        self.result.d.next.c = self.neutral.val();
        if self.whole.late.val().valid {
            self.result.d.next.y = self.clamp[0].legal.val();
            self.result.d.next.c = self.clamp[1].legal.val();
        }
        self.video.next = self.result.q.val();

        self.pixel_input.held.next = self.picture.val();
        self.pixel_input.held.next.y = self.narrower.to.val().y;
        self.pixel_input.held.next.c = self.narrower.to.val().c;
        self.pixel_input.held.next.cr = self.narrower.to.val().cr;
        self.pixel_input.held.next.a = self.narrower.to.val().a;
        self.pixel_input.held.next.low = self.narrower.to.val().low;
        self.pixel_input.is_sent.next = self.whole.late.val().valid;
        self.pixel_input.video.next = self.video.val();
        self.pixel.next = self.pixel_input.pixel.val();
        self.shows.next = self.pixel_input.shows.val();
    }
}
