//! Takes pictures of R'G'B' as [`PictureInput`] takes 4:2:2, and converts them to that.

use sdi_spec::color::Matrix;
use sdi_spec::conversion::{Conversion, Depth};
use sdi_spec::payload::Layout;

use super::clamp::Clamp;
use super::color::spaces;
use super::color::{Affine, ChromaDown, Component, PixelPort};
use super::input::{PictureInput, PictureStatus};
use super::ports::PicturePort;
use crate::parts::delay::Delay;
use crate::prelude::*;

/// A pixel, and what it is to become.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Rgb {
    pub(crate) r: Component,
    pub(crate) g: Component,
    pub(crate) b: Component,
    pub(crate) is_full: bool,
    /// A format whose payload identifier cannot state these does not get them.
    pub(crate) wants_bt2020: bool,
    pub(crate) wants_full: bool,
    /// The user has turned the identifier off, or gives its bytes. Then any format does.
    pub(crate) is_unlabelled: bool,
}

/// A format's own matrix, and what else its payload identifier can state.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Colors {
    matrix: Bits<2>,
    has_bt2020: bool,
    has_full: bool,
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
    pub(crate) status: Signal<Out, PictureStatus>,
    pub(crate) video: Signal<Out, Video>,
    black: Constant<Word>,
    neutral: Constant<Word>,
    bt2020_matrix: Constant<Bits<2>>,
    handshake: PictureInput,
    held: Reg<PixelPort>,
    shown: Reg<PixelPort>,
    colors_of: FormatRom<Colors>,
    colors: Reg<Colors>,
    matrix: Signal<Local, Bits<2>>,
    choice: Reg<Bits<4>>,
    to_ycbcr: Affine,
    chroma: ChromaDown,
    late_timing: Delay<Timing>,
    clamp: [Clamp; 2],
    result: Reg<Video>,
}

impl RgbInput {
    pub(crate) fn latency() -> usize {
        PictureInput::LATENCY + Affine::LATENCY + ChromaDown::latency() + 1
    }

    pub(crate) fn new(formats: &[Format], depth: Depth) -> Self {
        let code = |matrix| sized(Matrix::ALL.iter().take_while(|&&other| other != matrix).count());
        Self {
            black: constant(word::BLACK),
            neutral: constant(word::NEUTRAL),
            bt2020_matrix: Constant::new(code(Matrix::BT2020)),
            colors_of: by_format(formats, |format| Colors {
                matrix: code(format.matrix()),
                has_bt2020: Layout::of(format).is_some_and(|own| own.colorimetry_masks != [0; 2]),
                has_full: Layout::of(format).is_some_and(|own| own.full != own.narrow),
            }),
            to_ycbcr: Affine::new(
                spaces([depth, Depth::Ten]).map(|[rgb, ycbcr]| Conversion::new(rgb, ycbcr)),
            ),
            chroma: ChromaDown::new(Depth::Ten),
            late_timing: Delay::new(Affine::LATENCY + ChromaDown::latency()),
            ..Self::blank()
        }
    }
}

impl Logic for RgbInput {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, handshake, to_ycbcr, chroma, late_timing);
        dff_setup!(self, clock, held, shown, colors, choice, result);
        self.handshake.port_clock.next = self.port_clock.val();
        self.handshake.pace.next = self.pace.val();
        self.handshake.timing.next = self.timing.val();
        self.handshake.picture.next = self.picture.val();
        self.status.next = self.handshake.status.val();
        if self.handshake.takes.val() {
            self.held.d.next.gy = self.rgb.val().g;
            self.held.d.next.bcb = self.rgb.val().b;
            self.held.d.next.rcr = self.rgb.val().r;
        }
        self.shown.d.next = self.held.q.val();
        self.shown.d.next.valid = self.handshake.shows.val();

        self.colors_of.address.next = self.timing.val().format;
        self.colors.d.next = self.colors_of.data.val();
        self.matrix.next = self.colors.q.val().matrix;
        if self.rgb.val().wants_bt2020
            && (self.colors.q.val().has_bt2020 || self.rgb.val().is_unlabelled)
        {
            self.matrix.next = self.bt2020_matrix.val();
        }
        self.choice.d.next =
            bit_cast::<4, 2>(self.matrix.val()).replace_bit(2, self.rgb.val().is_full).replace_bit(
                3,
                self.rgb.val().wants_full
                    && (self.colors.q.val().has_full || self.rgb.val().is_unlabelled),
            );
        self.to_ycbcr.choice.next = self.choice.q.val();
        self.to_ycbcr.from.next = self.shown.q.val();
        self.chroma.from.next = self.to_ycbcr.to.val();

        self.late_timing.early.next = self.handshake.video.val().timing;
        self.clamp[0].raw.next = self.chroma.to.val().y.get_bits::<10>(2);
        self.clamp[1].raw.next = self.chroma.to.val().c.get_bits::<10>(2);
        self.result.d.next.timing = self.late_timing.late.val();
        self.result.d.next.y = self.black.val();
        self.result.d.next.c = self.neutral.val();
        if self.chroma.to.val().valid {
            self.result.d.next.y = self.clamp[0].legal.val();
            self.result.d.next.c = self.clamp[1].legal.val();
        }
        self.video.next = self.result.q.val();
    }
}
