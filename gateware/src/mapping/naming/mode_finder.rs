//! Names the link and the sampling: the structure is measured, and the payload ID gives the rest if
//! it agrees. Without one it takes the likeliest.
//!
//! For the format finder it rewrites the identifier as that of the plain transport.

use sdi_spec::payload::{self, Layout};
use sdi_spec::{Link, Scan};

use crate::mapping::split_codes;
use crate::prelude::*;

type Byte = Bits<8>;

/// What byte 1 says.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Said {
    link: Bits<2>,
    /// Byte 1 of the transport; 0 unless it is of a link with four words a sample.
    plain: Byte,
    has_twelve_bits: bool,
}

/// The likeliest mode of a raster in each structure.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Guesses {
    level_b: Mode,
    doubled: Mode,
    dual: Mode,
}

#[derive(Block)]
pub(crate) struct ModeFinder {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) structure: Signal<In, Structure>,
    pub(crate) raster: Signal<In, FormatCode>,
    pub(crate) has_payload: Signal<In, bool>,
    pub(crate) payload: Signal<In, Bits<32>>,
    pub(crate) has_plain_payload: Signal<Out, bool>,
    pub(crate) plain_payload: Signal<Out, Bits<32>>,
    /// What the format finder makes of that.
    pub(crate) transport: Signal<In, FormatCode>,
    pub(crate) mismatch: Signal<In, bool>,
    pub(crate) format: Signal<Out, FormatCode>,
    pub(crate) mode: Signal<Out, Mode>,
    pub(crate) is_swapped: Signal<Out, bool>,
    /// The one cable says that it is half of a dual link.
    pub(crate) is_half: Signal<Out, bool>,
    plain_mode: Constant<Mode>,
    dual_interface: Constant<Byte>,
    said_by: Rom<8, Said>,
    said: Reg<Said>,
    /// By link and sampling. It is plain for those that the design does not have.
    mode_of: Rom<7, Mode>,
    claim: Reg<Mode>,
    /// By the length of line and the rate: byte 2 of the transport of a split format.
    halved_of: Rom<5, Byte>,
    halved: Reg<Byte>,
    fits: Reg<bool>,
    /// `has_payload`, as late as `plain` in bit 3.
    had_payload: Reg<Bits<4>>,
    plain: Reg<Bits<32>>,
    guesses_of: FormatRom<Guesses>,
    guesses: Reg<Guesses>,
    is_believed: Reg<bool>,
    chosen: Reg<Mode>,
    split_code_of: FormatRom<FormatCode>,
    code: Reg<FormatCode>,
    swapped: Reg<bool>,
    half: Reg<bool>,
}

impl ModeFinder {
    pub(crate) fn new(formats: &[Format]) -> Self {
        let wide = Vec::from_iter(formats.iter().copied().filter(|format| !format.is_plain()));
        let interface = |format: &Format| Layout::of(format).map_or(0, |layout| layout.interface);
        let said = |format: &Format| {
            let plain = if format.raster.lines == 750 { Layout::HD_720 } else { Layout::HD_1080 };
            let (link, plain) = (sized(format.link.code()), sized(plain.interface));
            let has_twelve_bits = format.link != Link::DualStream;
            (usize::from(interface(format)), Said { link, plain, has_twelve_bits })
        };
        let halved = |format: &Format| {
            let transport = format.transport();
            let address = usize::from(transport.scan == Scan::Segmented) << 4;
            let address = address | usize::from(payload::rate_code(format.rate));
            format.is_split().then(|| (address, sized(payload::scan_and_rate(&transport))))
        };
        let guess = |like: &Format, fits: fn(Mode) -> bool| {
            let alike =
                wide.iter().filter(|f| f.transport().raster == like.raster && fits(Mode::of(f)));
            alike.min_by_key(|format| format.rarity()).map(Mode::of).unwrap_or_default()
        };
        let modes = distinct(&wide, Mode::of).into_iter().map(|mode| (mode.address(), mode));
        Self {
            dual_interface: constant(Layout::DUAL_LINK.interface),
            said_by: Rom::new([(0, Said::default())].into_iter().chain(distinct(&wide, said))),
            mode_of: Rom::new([(0, Mode::default())].into_iter().chain(modes)),
            halved_of: Rom::new(
                [(0, Byte::default())]
                    .into_iter()
                    .chain(distinct(&wide, halved).into_iter().flatten()),
            ),
            guesses_of: by_format(&transports(formats), |like| Guesses {
                level_b: guess(like, |mode| mode.is_paired && !mode.is_dual),
                doubled: guess(like, |mode| mode.is_doubled),
                dual: guess(like, |mode| mode.is_dual),
            }),
            split_code_of: split_codes(formats),
            code: Reg::new(sized(formats[0].code)),
            ..Self::blank()
        }
    }
}

impl Logic for ModeFinder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, said, claim, halved, fits, had_payload, plain, guesses);
        dff_setup!(self, clock, is_believed, chosen, code, swapped, half);
        self.said_by.address.next = self.payload.val().get_bits::<8>(24);
        self.said.d.next = self.said_by.data.val();
        self.mode_of.address.next = ((bit_cast::<7, 2>(self.said.q.val().link) << 5)
            | bit_cast::<7, 4>(self.payload.val().get_bits::<4>(8)))
        .replace_bit(4, self.payload.val().get_bit(1) && self.said.q.val().has_twelve_bits);
        self.claim.d.next = self.mode_of.data.val();
        self.halved_of.address.next =
            self.payload.val().get_bits::<5>(16).replace_bit(4, self.payload.val().get_bit(14));
        self.halved.d.next = self.halved_of.data.val();
        self.fits.d.next = self.claim.q.val().is_wide
            && self.claim.q.val().is_doubled == self.structure.val().is_doubled
            && self.claim.q.val().is_dual == self.structure.val().is_dual
            && self.said.q.val().plain.any();

        self.had_payload.d.next =
            (self.had_payload.q.val() << 1).replace_bit(0, self.has_payload.val());
        self.plain.d.next = self.payload.val();
        self.guesses_of.address.next = self.raster.val();
        self.guesses.d.next = self.guesses_of.data.val();
        self.is_believed.d.next = false;
        if self.structure.val().is_level_b
            || self.structure.val().is_doubled
            || self.structure.val().is_dual
        {
            self.is_believed.d.next =
                self.fits.q.val() && self.had_payload.q.val().get_bit(3) && !self.mismatch.val();
            if !self.fits.q.val() {
                self.plain.d.next = 0.into();
            } else if self.claim.q.val().is_split {
                self.plain.d.next = (bit_cast::<32, 8>(self.said.q.val().plain) << 24)
                    | (bit_cast::<32, 8>(self.halved.q.val()) << 16)
                    | (self.payload.val() & 0xF0FF);
            } else {
                self.plain.d.next = (bit_cast::<32, 8>(self.said.q.val().plain) << 24)
                    | (self.payload.val() & 0xFFF0FF);
            }
        }
        self.has_plain_payload.next = self.had_payload.q.val().get_bit(3);
        self.plain_payload.next = self.plain.q.val();

        if self.is_believed.q.val() {
            self.chosen.d.next = self.claim.q.val();
        } else if self.structure.val().is_dual {
            self.chosen.d.next = self.guesses.q.val().dual;
        } else if self.structure.val().is_level_b {
            self.chosen.d.next = self.guesses.q.val().level_b;
        } else if self.structure.val().is_doubled {
            self.chosen.d.next = self.guesses.q.val().doubled;
        } else {
            self.chosen.d.next = self.plain_mode.val();
        }
        self.split_code_of.address.next = self.transport.val();
        self.code.d.next = self.transport.val();
        if self.chosen.q.val().is_split {
            self.code.d.next = self.split_code_of.data.val();
        }
        // Of two signals neither is the first.
        self.swapped.d.next = self.is_believed.q.val()
            && self.payload.val().get_bit(6)
            && self.claim.q.val().link.xor();
        self.half.d.next = self.has_payload.val()
            && !self.structure.val().is_dual
            && !self.structure.val().is_level_b
            && self.payload.val().get_bits::<8>(24) == self.dual_interface.val();
        self.format.next = self.code.q.val();
        self.mode.next = self.chosen.q.val();
        self.is_swapped.next = self.swapped.q.val();
        self.is_half.next = self.half.q.val();
    }
}
