//! Takes pictures of R'G'B' as [`PictureInput`] takes 4:2:2, and converts them to that.

use sdi_spec::color::Matrix;
use sdi_spec::conversion::{Conversion, Depth};
use sdi_spec::payload::{Coding, Colorimetry, Layout};

use crate::clamp::Clamp;
use crate::color::{Affine, ChromaDown, PixelPort};
use crate::cores::{PayloadPort, PicturePort, RgbPort, spaces};
use crate::delay::Delay;
use crate::picture_input::{PictureInput, PictureStatus};
use crate::prelude::*;

/// A format's own matrix, and what else its payload identifier can state.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Colors {
    matrix: Bits<2>,
    has_bt2020: bool,
    has_full: bool,
}

#[derive(LogicBlock)]
pub(crate) struct RgbInput {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) port_clock: Signal<In, Domain>,
    pub(crate) pace: Signal<In, Pace>,
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) picture: Signal<In, RgbPort>,
    pub(crate) rgb_full: Signal<In, bool>,
    /// The conversion is to what the payload identifier says, so a format that cannot state BT.2020 or
    /// full range does not get it.
    pub(crate) payload: Signal<In, PayloadPort>,
    pub(crate) status: Signal<Out, PictureStatus>,
    pub(crate) video: Signal<Out, Video>,
    black: Constant<Word>,
    neutral: Constant<Word>,
    bt2020: Constant<Bits<2>>,
    bt2020_matrix: Constant<Bits<2>>,
    full: Constant<Bits<2>>,
    no_sample: Constant<PicturePort>,
    handshake: PictureInput,
    held: Reg<PixelPort>,
    shown: Reg<PixelPort>,
    colors_of: FormatRom<Colors>,
    colors: Reg<Colors>,
    /// The user has turned the identifier off, or gives its bytes.
    is_users: Signal<Local, bool>,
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
            clock: Signal::default(),
            port_clock: Signal::default(),
            pace: Signal::default(),
            timing: Signal::default(),
            picture: Signal::default(),
            rgb_full: Signal::default(),
            payload: Signal::default(),
            status: Signal::default(),
            video: Signal::default(),
            black: constant(word::BLACK),
            neutral: constant(word::NEUTRAL),
            bt2020: constant(Colorimetry::Bt2020 as u8),
            bt2020_matrix: Constant::new(code(Matrix::BT2020)),
            full: constant(Coding::Full as u8),
            no_sample: Constant::new(PicturePort::default()),
            handshake: PictureInput::default(),
            held: Reg::default(),
            shown: Reg::default(),
            colors_of: by_format(formats, |format| Colors {
                matrix: code(format.matrix()),
                has_bt2020: Layout::of(format).is_some_and(|own| own.colorimetry_masks != [0; 2]),
                has_full: Layout::of(format).is_some_and(|own| own.full != own.narrow),
            }),
            colors: Reg::default(),
            is_users: Signal::default(),
            matrix: Signal::default(),
            choice: Reg::default(),
            to_ycbcr: Affine::new(
                spaces([depth, Depth::Ten]).map(|[rgb, ycbcr]| Conversion::new(rgb, ycbcr)),
            ),
            chroma: ChromaDown::new(Depth::Ten),
            late_timing: Delay::new(Affine::LATENCY + ChromaDown::latency()),
            clamp: Default::default(),
            result: Reg::default(),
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
        self.handshake.picture.next = self.no_sample.val();
        self.handshake.picture.next.valid = self.picture.val().valid;
        self.handshake.picture.next.start = self.picture.val().start;
        self.status.next = self.handshake.status.val();
        if self.handshake.takes.val() {
            self.held.d.next.gy = self.picture.val().g;
            self.held.d.next.bcb = self.picture.val().b;
            self.held.d.next.rcr = self.picture.val().r;
        }
        self.shown.d.next = self.held.q.val();
        self.shown.d.next.valid = self.handshake.shows.val();

        self.colors_of.address.next = self.timing.val().format;
        self.colors.d.next = self.colors_of.data.val();
        self.is_users.next = self.payload.val().off || self.payload.val().use_bytes;
        self.matrix.next = self.colors.q.val().matrix;
        if self.payload.val().colorimetry == self.bt2020.val()
            && (self.colors.q.val().has_bt2020 || self.is_users.val())
        {
            self.matrix.next = self.bt2020_matrix.val();
        }
        self.choice.d.next =
            bit_cast::<4, 2>(self.matrix.val()).replace_bit(2, self.rgb_full.val()).replace_bit(
                3,
                self.payload.val().coding == self.full.val()
                    && (self.colors.q.val().has_full || self.is_users.val()),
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
