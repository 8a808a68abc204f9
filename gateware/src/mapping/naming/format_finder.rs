//! Names the format: the raster is measured, the clock is measured if there is a reference, and the
//! payload ID gives the rest if it agrees with both.

use sdi_spec::{Scan, payload};

use super::raster_code;
use crate::link::receive::rate_hunter::RateCode;
use crate::link::receive::rate_meter::Rate;
use crate::prelude::*;

/// What, beside the raster, tells formats apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Variant {
    rate: Rate,
    is_segmented: bool,
}

impl Variant {
    fn of(format: &Format) -> Self {
        Self { rate: Rate::of(format), is_segmented: format.scan == Scan::Segmented }
    }
}

/// What a payload ID says. Its rate is known if it names a format of the core.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Claim {
    raster: FormatCode,
    variant: Variant,
}

/// Two tables, since one would be too slow. The first finds a family of formats by the length of
/// line, the low half of byte 1, and the scan. The second is by the family and the rate.
fn claims(formats: &[Format]) -> (Rom<7, Bits<4>>, Rom<8, Claim>) {
    let (mut families, mut claims) = (vec![0], vec![(0, Claim::default())]);
    for format in formats {
        let claim =
            Claim { raster: sized(raster_code(formats, format)), variant: Variant::of(format) };
        for [one, two, long_lines] in payload::signatures(format) {
            let family =
                usize::from(long_lines != 0) << 6 | usize::from((one & 0xF) << 2 | two >> 6);
            claims.push((place_in(&mut families, family) << 4 | usize::from(two & 0xF), claim));
        }
    }
    (Rom::new(families.into_iter().zip((0..).map(sized))), Rom::new(claims))
}

/// By the raster's code and the variant: the format of that raster that is nearest to it.
fn names(formats: &[Format]) -> Rom<11, FormatCode> {
    let rasters = formats.iter().filter(|format| raster_code(formats, format) == format.code);
    Rom::new(rasters.flat_map(|like| {
        (0..8).map(move |variant: usize| {
            let distance = |format: &&Format| {
                let Variant { rate, is_segmented } = Variant::of(format);
                (usize::from(rate.is_3g) << 2
                    | usize::from(rate.is_fractional) << 1
                    | usize::from(is_segmented))
                    ^ variant
            };
            let nearest =
                formats.iter().filter(|format| format.raster == like.raster).min_by_key(distance);
            (usize::from(like.code) << 3 | variant, sized(nearest.unwrap_or(like).code))
        })
    }))
}

#[derive(Block)]
pub(crate) struct FormatFinder {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) raster: Signal<In, FormatCode>,
    pub(crate) locked: Signal<In, bool>,
    /// The rate that the transceiver was told to try.
    pub(crate) tried: Signal<In, RateCode>,
    pub(crate) measured: Signal<In, Rate>,
    pub(crate) has_payload: Signal<In, bool>,
    pub(crate) payload: Signal<In, Bits<32>>,
    pub(crate) format: Signal<Out, FormatCode>,
    pub(crate) rate_known: Signal<Out, bool>,
    pub(crate) mismatch: Signal<Out, bool>,
    interface_family: Constant<Bits<4>>,
    sampling_mask: Constant<Bits<8>>,
    likeliest: Constant<Variant>,
    family_of: Rom<7, Bits<4>>,
    family: Reg<Bits<4>>,
    rate_code: Reg<Bits<4>>,
    claim_of: Rom<8, Claim>,
    claim: Reg<Claim>,
    /// These two are as late as the claim, in bit 1.
    has_claim: Reg<Bits<2>>,
    is_plausible: Reg<Bits<2>>,
    is_believed: Signal<Local, bool>,
    contradicts: Reg<bool>,
    variant: Reg<Variant>,
    name_of: Rom<11, FormatCode>,
    name: Reg<FormatCode>,
}

impl FormatFinder {
    pub(crate) fn new(formats: &[Format]) -> Self {
        let mut likeliest = Variant::of(
            Format::UP_TO_3G.iter().min_by_key(|format| format.rarity()).unwrap_or(&formats[0]),
        );
        likeliest.rate.known = false;
        let (family_of, claim_of) = claims(formats);
        Self {
            interface_family: constant(payload::Layout::HD_1080.interface >> 4),
            sampling_mask: constant(payload::SAMPLING_MASK),
            likeliest: Constant::new(likeliest),
            family_of,
            claim_of,
            name_of: names(formats),
            name: Reg::new(sized(formats[0].code)),
            ..Self::blank()
        }
    }
}

impl Logic for FormatFinder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, family, rate_code, claim, has_claim, is_plausible);
        dff_setup!(self, clock, contradicts, variant, name);
        self.family_of.address.next = ((bit_cast::<7, 4>(self.payload.val().get_bits::<4>(24))
            << 2)
            | bit_cast::<7, 2>(self.payload.val().get_bits::<2>(22)))
        .replace_bit(6, self.payload.val().get_bit(14));
        self.family.d.next = self.family_of.data.val();
        self.rate_code.d.next = self.payload.val().get_bits::<4>(16);
        self.claim_of.address.next =
            (bit_cast::<8, 4>(self.family.q.val()) << 4) | bit_cast::<8, 4>(self.rate_code.q.val());
        self.claim.d.next = self.claim_of.data.val();
        self.has_claim.d.next =
            (self.has_claim.q.val() << 1).replace_bit(0, self.has_payload.val());
        self.is_plausible.d.next = (self.is_plausible.q.val() << 1).replace_bit(
            0,
            self.has_payload.val()
                && self.payload.val().get_bits::<4>(28) == self.interface_family.val()
                && !(self.payload.val().get_bits::<8>(8) & self.sampling_mask.val()).any(),
        );

        // SD's clock says nothing of its rate, but each of its rasters has only one.
        self.is_believed.next = self.is_plausible.q.val().get_bit(1)
            && self.claim.q.val().variant.rate.known
            && self.claim.q.val().raster == self.raster.val()
            && (!self.measured.val().known
                || self.tried.val().get_bit(1)
                || (self.claim.q.val().variant.rate.is_3g == self.measured.val().is_3g
                    && self.claim.q.val().variant.rate.is_fractional
                        == self.measured.val().is_fractional));
        self.contradicts.d.next =
            self.locked.val() && self.has_claim.q.val().get_bit(1) && !self.is_believed.val();
        self.variant.d.next = self.likeliest.val();
        self.variant.d.next.rate.is_3g = self.tried.val().get_bit(0);
        self.variant.d.next.rate.known = self.tried.val().get_bit(1);
        if self.is_believed.val() {
            self.variant.d.next = self.claim.q.val().variant;
        } else if self.measured.val().known {
            self.variant.d.next.rate = self.measured.val();
        }

        self.name_of.address.next = (bit_cast::<11, 8>(self.raster.val()) << 3)
            .replace_bit(2, self.variant.q.val().rate.is_3g)
            .replace_bit(1, self.variant.q.val().rate.is_fractional)
            .replace_bit(0, self.variant.q.val().is_segmented);
        self.name.d.next = self.name_of.data.val();
        self.format.next = self.name.q.val();
        self.rate_known.next = self.variant.q.val().rate.known;
        self.mismatch.next = self.contradicts.q.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::*;

    /// The format, whether its rate is known, and whether the identifier is contradicted.
    fn named(
        raster_of: &str,
        clock_of: Option<&str>,
        payload: Option<u64>,
    ) -> (&'static str, bool, bool) {
        let mut finder =
            Bench::clocked(FormatFinder::new(Format::UP_TO_3G), |block| &mut block.clock);
        (finder.raster.next, finder.locked.next) =
            (sized(raster_code(Format::UP_TO_3G, &format(raster_of))), true);
        finder.measured.next = clock_of.map(|name| Rate::of(&format(name))).unwrap_or_default();
        (finder.has_payload.next, finder.payload.next) =
            (payload.is_some(), bits(payload.unwrap_or(0)));
        (0..4).for_each(|_| finder.tick());
        (
            Format::UP_TO_3G[finder.format.val().index()].name,
            finder.rate_known.val(),
            finder.mismatch.val(),
        )
    }

    #[test]
    fn with_nothing_but_the_raster_the_likeliest_is_taken() {
        for (sent, taken) in [
            ("1080p60", "1080p29.97"),
            ("1080psf25", "1080i50"),
            ("1080psf24", "1080psf23.98"),
            ("720p50", "720p50"),
        ] {
            assert_eq!(named(sent, None, None), (taken, false, false));
        }
    }

    #[test]
    fn the_clock_gives_the_rate_and_the_identifier_the_rest() {
        assert_eq!(named("1080p60", Some("1080p60"), None), ("1080p60", true, false));
        assert_eq!(named("1080i60", Some("1080i60"), None), ("1080i60", true, false));
        assert_eq!(named("1080p60", None, Some(0x89EA_A001)), ("1080p59.94", true, false));
        assert_eq!(
            named("1080i60", Some("1080i60"), Some(0x8547_2001)),
            ("1080psf30", true, false)
        );
        assert_eq!(named("720p60", None, Some(0x844B_0001)), ("720p60", true, false));
    }

    #[test]
    fn an_identifier_that_contradicts_is_reported_and_not_believed() {
        for wrong in [0x8505_2001, 0x85C7_2001, 0x8507_2201, 0x0507_2001, 0x8707_2001] {
            assert_eq!(
                named("1080i60", None, Some(wrong)),
                ("1080i59.94", false, true),
                "{wrong:X}"
            );
        }
        assert_eq!(named("1080i60", Some("1080i60"), Some(0x8506_2001)), ("1080i60", true, true));
    }
}
