//! The four bytes of the payload ID (BT.1120 tables 12A, 12B, 16, 18, 23 and 25).

use sdi_spec::conversion::Depth;
use sdi_spec::payload::{
    self, Coding, Colorimetry, Fields, Layout, PayloadSettings, Registered, Transfer,
};
use sdi_spec::{Format, Sampling, Scan};

use crate::Side;

/// `None` if none is to be sent.
pub(crate) fn emit(format: &Format, settings: &PayloadSettings) -> Option<[u8; payload::BYTES]> {
    let built = Layout::of(format).map(|layout| build(format, layout, settings));
    settings.bytes.or(built).filter(|_| !settings.off)
}

fn build(format: &Format, layout: Layout, settings: &PayloadSettings) -> [u8; payload::BYTES] {
    let flag = |is_set: bool, mask: u8| if is_set { mask } else { 0 };
    let colorimetry = |bit: usize| {
        flag(settings.colorimetry as u8 >> bit & 1 == 1, layout.colorimetry_masks[bit])
    };
    let depth = match settings.coding {
        Coding::Full => layout.full,
        Coding::EightBit => layout.eight_bit.unwrap_or(layout.narrow),
        _ => layout.narrow,
    };
    let is_wide = !settings.aspect_unknown && (layout.is_wide || settings.widescreen);
    [
        layout.interface,
        payload::scan_and_rate(format)
            | (settings.transfer as u8) << payload::TRANSFER_SHIFT & layout.transfer_mask,
        flag(is_wide, layout.wide_mask)
            | layout.line_length
            | format.sampling.code() & payload::SAMPLING_MASK
            | colorimetry(0)
            | colorimetry(1),
        flag(settings.ictcp, layout.ictcp_mask) | depth,
    ]
}

/// The format that the bytes name, and what else they say.
pub(crate) fn parse(bytes: [u8; payload::BYTES]) -> Option<(Format, PayloadSettings)> {
    let bytes = updated(bytes);
    let transfer = bytes[1] >> payload::TRANSFER_SHIFT & 3;
    let structure = bytes[2] & (payload::LONG_LINES | payload::SAMPLING_MASK);
    let signature = [bytes[0], bytes[1] ^ transfer << payload::TRANSFER_SHIFT, structure];
    let depth = bytes[3] & payload::CODING_MASK;
    // Where the rest of the bytes leave no choice, any code of depth is let pass.
    let has_depth = |format: &Format| {
        format.sampling == Sampling::Ycbcr422
            || Layout::of(format).is_some_and(|own| [own.narrow, own.full].contains(&depth))
    };
    let format = *Format::variants()
        .iter()
        .find(|format| payload::signatures(format).contains(&signature) && has_depth(format))?;
    Some((format, settings_of(bytes, Layout::of(&format)?)))
}

/// An identifier of 2001 as it would be sent today, and any other as it is.
fn updated(bytes @ [code, scan_and_rate, old, _]: [u8; payload::BYTES]) -> [u8; payload::BYTES] {
    let Some(Registered { like, fields: Fields::Of2001, .. }) = Registered::of(code) else {
        return bytes;
    };
    let flags = payload::PROGRESSIVE_TRANSPORT | payload::PROGRESSIVE_PICTURE;
    let [scan, structure] = match like {
        Layout::HD_720 => [payload::PROGRESSIVE_PICTURE, 0],
        Layout::SD if old & payload::SAMPLING_MASK == payload::LONG_LINES_OF_2001 => {
            [0, payload::LONG_LINES | like.wide_mask]
        }
        Layout::SD if old & payload::WIDE_OF_2001 == 0 => [0, 0],
        Layout::SD => [0, like.wide_mask],
        _ => [scan_and_rate & flags, like.wide_mask],
    };
    [like.interface, scan | scan_and_rate & payload::RATE_MASK, structure, like.narrow]
}

/// The register's entry, if the bytes are those of a link beyond 3G and dual link.
pub(crate) fn other_link(bytes: [u8; payload::BYTES]) -> Option<Registered> {
    Registered::of(bytes[0]).filter(|entry| !matches!(entry.fields, Fields::Own | Fields::Of2001))
}

/// The link of a pair that the bytes name. A larger link has other fields in that place.
pub(crate) fn side(bytes: [u8; payload::BYTES]) -> Option<Side> {
    let side = if bytes[3] & payload::LINK_B == 0 { Side::A } else { Side::B };
    (Registered::of(bytes[0])?.fields == Fields::Own).then_some(side)
}

/// What the bytes say, if they are true of this 2160p format. Some equipment leaves out the flag
/// of long lines, which the raster shows anyway.
pub(crate) fn of_sub_images(
    mut bytes: [u8; payload::BYTES],
    format: &Format,
) -> Option<PayloadSettings> {
    bytes[2] |= Layout::of(format)?.line_length;
    parse(bytes).filter(|said| said.0 == *format).map(|said| said.1)
}

/// The members of `formats` that the bytes can be true of, and what else they say; `None` if there
/// is none. Of one cable of a larger link, the rate and the scan alone must fit.
pub(crate) fn believe(
    bytes: [u8; payload::BYTES],
    formats: &[Format],
) -> Option<(Vec<Format>, PayloadSettings)> {
    if formats.iter().all(Format::has_sub_images) {
        return formats
            .iter()
            .find_map(|format| Some((vec![*format], of_sub_images(bytes, format)?)));
    }
    let Some(Registered { lines, like, fields, .. }) = other_link(bytes) else {
        let (format, settings) = parse(bytes).filter(|said| formats.contains(&said.0))?;
        return Some((vec![format], settings));
    };
    let is_set = |flag: u8| bytes[1] & flag != 0;
    let has_scan = |format: &Format| match (format.scan, format.raster.lines) {
        (_, 525 | 625) => true,
        (Scan::Interlaced, _) => !is_set(payload::PROGRESSIVE_PICTURE),
        (Scan::Progressive, 1125) if !format.is_split() => {
            is_set(payload::PROGRESSIVE_PICTURE) && is_set(payload::PROGRESSIVE_TRANSPORT)
        }
        (Scan::Segmented, _) => {
            is_set(payload::PROGRESSIVE_PICTURE) && !is_set(payload::PROGRESSIVE_TRANSPORT)
        }
        (Scan::Progressive, _) => is_set(payload::PROGRESSIVE_PICTURE),
    };
    let mut fitting = formats.to_vec();
    fitting.retain(|format| {
        lines.include(&format.raster)
            && payload::rate_code(format.rate) == bytes[1] & payload::RATE_MASK
            && has_scan(format)
    });
    prefer(&mut fitting, |format| {
        Layout::of(format).is_some_and(|own| own.interface == like.interface)
    });
    if matches!(fields, Fields::All | Fields::Sampling) {
        prefer(&mut fitting, |format| {
            format.sampling.code() & payload::SAMPLING_MASK == bytes[2] & payload::SAMPLING_MASK
                && (format.sampling.depth() == Depth::Twelve) == (bytes[3] & 2 != 0)
        });
    }
    let mut settings = PayloadSettings::default();
    let likeliest = fitting.first()?;
    if matches!(fields, Fields::All | Fields::Color) {
        settings = settings_of(bytes, like.for_picture(likeliest));
    }
    Some((fitting, settings))
}

/// Keeps those that fit, unless none does.
pub(crate) fn prefer(formats: &mut Vec<Format>, fits: impl Fn(&Format) -> bool) {
    if formats.iter().any(&fits) {
        formats.retain(fits);
    }
}

fn settings_of(bytes: [u8; payload::BYTES], layout: Layout) -> PayloadSettings {
    let transfer = (bytes[1] & layout.transfer_mask) >> payload::TRANSFER_SHIFT;
    let depth = bytes[3] & payload::CODING_MASK;
    let mut settings = PayloadSettings::default();
    settings.transfer =
        [Transfer::Sdr, Transfer::Hlg, Transfer::Pq, Transfer::Unspecified][usize::from(transfer)];
    settings.colorimetry = match layout.colorimetry_masks.map(|mask| bytes[2] & mask != 0) {
        [false, false] => Colorimetry::Bt709,
        [false, true] => Colorimetry::Bt2020,
        _ => Colorimetry::Unknown,
    };
    let is_wide = bytes[2] & layout.wide_mask == layout.wide_mask;
    (settings.aspect_unknown, settings.widescreen) =
        (layout.is_wide && !is_wide, is_wide && !layout.is_wide);
    settings.ictcp = bytes[3] & layout.ictcp_mask != 0;
    settings.coding = match depth {
        _ if depth == layout.narrow => Coding::Narrow,
        _ if depth == layout.full => Coding::Full,
        _ if Some(depth) == layout.eight_bit => Coding::EightBit,
        _ => Coding::Narrow,
    };
    settings
}

#[cfg(test)]
mod tests {
    use sdi_spec::Link;

    use super::*;

    fn bytes(format: &str, settings: &PayloadSettings) -> u32 {
        u32::from_be_bytes(emit(&format.parse().unwrap(), settings).unwrap())
    }

    #[test]
    fn every_scan_and_rate_has_its_code() {
        let names = [
            "1080psf23.98",
            "1080p24",
            "1080i50",
            "1080i59.94",
            "1080p30",
            "1080p50",
            "720p59.94",
            "1080p60",
        ];
        assert_eq!(
            names.map(|name| bytes(name, &PayloadSettings::default())),
            [
                0x85422001, 0x85C32001, 0x85052001, 0x85062001, 0x85C72001, 0x89C98001, 0x844A0001,
                0x89CB8001
            ]
        );
    }

    #[test]
    fn what_is_emitted_is_parsed() {
        let mut settings = PayloadSettings::default();
        (settings.transfer, settings.coding, settings.ictcp) = (Transfer::Pq, Coding::Full, true);
        let mut wide = PayloadSettings::default();
        wide.widescreen = true;
        for &format in Format::variants() {
            let settings = match format.link {
                Link::Sd => wide,
                Link::Sd360 => PayloadSettings::default(),
                _ => settings,
            };
            let expected = Layout::of(&format).map(|_| (format, settings));
            assert_eq!(emit(&format, &settings).and_then(parse), expected);
        }
        assert_eq!(parse([0x84, 0x4A, 0, 1]).map(|said| said.0.name), Some("720p59.94"));
        assert_eq!(
            parse([0x85, 0x06, 0xA0, 1]).map(|said| said.1.colorimetry),
            Some(Colorimetry::Bt2020)
        );
        assert_eq!([[0x85, 0x06, 0x22, 1], [0x85, 0x0A, 0x20, 1]].map(parse), [None, None]);
    }

    #[test]
    fn each_depth_is_read_by_its_own_table_and_a_reserved_one_as_narrow() {
        use Coding::*;
        let codings =
            |[a, b, c]: [u8; 3]| [0, 1, 2, 3].map(|d| parse([a, b, c, d]).unwrap().1.coding);
        assert_eq!(codings([0x85, 0xC5, 0x20]), [EightBit, Narrow, Narrow, Full]);
        assert_eq!(codings([0x89, 0xC9, 0x80]), [Full, Narrow, Narrow, Narrow]);
    }

    /// As Tektronix lists them, but for 16:9 on level A, which is where table 12B has it.
    #[test]
    fn every_link_and_sampling_has_its_code() {
        use {Link::*, Sampling::*};
        for (name, link, sampling, expected) in [
            ("1080p59.94", LevelB, Ycbcr422, 0x8A4A_2001),
            ("1080i50", LevelB, Rgb, 0x8A05_2201),
            ("1080psf24", LevelB, RgbDeep, 0x8A43_2202),
            ("2048x1080p24", LevelA, RgbDeep, 0x89C3_4202),
            ("1080i60", LevelA, Rgb, 0x8907_8201),
            ("1080p50", Dual, Ycbcr422, 0x8749_2001),
            ("1080p25", Dual, Rgbd, 0x87C5_2A01),
            ("1080p25", Dual, Ycbcra422Deep, 0x87C5_2402),
            ("1080i50", DualStream, Ycbcr422, 0x8C05_2001),
        ] {
            let format = name.parse::<Format>().unwrap().on(link, sampling).unwrap();
            let bytes = emit(&format, &PayloadSettings::default()).unwrap();
            assert_eq!(u32::from_be_bytes(bytes), expected, "{format}");
        }
    }

    /// As `cdtapi` of DekTec and `libajantv2` of AJA make them. DekTec has the first seven.
    #[test]
    fn the_defaults_are_those_that_two_makers_of_cards_send() {
        use {Link::*, Sampling::*};
        for (name, link, sampling, expected) in [
            ("625i50", Sd, Ycbcr422, 0x8105_0001),
            ("525i59.94", Sd, Ycbcr422, 0x8106_0001),
            ("720p50", Hd, Ycbcr422, 0x8449_0001),
            ("720p59.94", Hd, Ycbcr422, 0x844A_0001),
            ("1080i50", Hd, Ycbcr422, 0x8505_2001),
            ("1080p50", LevelA, Ycbcr422, 0x89C9_8001),
            ("1080p50", LevelB, Ycbcr422, 0x8A49_2001),
            ("720p50", LevelA, Rgb, 0x88C9_0201),
            ("720p50", DualStream, Ycbcr422, 0x8BC9_0001),
            ("2048x1080p24", Hd, Ycbcr422, 0x85C3_4001),
        ] {
            let format = name.parse::<Format>().unwrap().on(link, sampling).unwrap();
            let bytes = emit(&format, &PayloadSettings::default()).unwrap();
            assert_eq!(u32::from_be_bytes(bytes), expected, "{format}");
        }
    }

    #[test]
    fn an_identifier_of_2001_names_its_format() {
        for (bytes, name, is_wide) in [
            ([0x04, 0x06, 0x01, 0], "1080i59.94", true),
            ([0x04, 0x43, 0x05, 0], "1080psf24", true),
            ([0x04, 0xC5, 0x05, 0], "1080p25", true),
            ([0x05, 0x0A, 0x05, 0], "720p59.94", true),
            ([0x01, 0x05, 0x00, 0], "625i50", false),
            ([0x01, 0x06, 0x10, 0], "525i59.94", true),
            ([0x01, 0x06, 0x01, 0], "525i59.94-360", true),
        ] {
            let (format, settings) = parse(bytes).unwrap();
            assert_eq!((format.name, settings.is_wide(&format)), (name, is_wide));
            assert_eq!(
                (settings.coding, settings.aspect_unknown),
                (Coding::Narrow, false),
                "{name}"
            );
        }
    }

    #[test]
    fn a_cable_of_a_larger_link_has_the_rate_scan_and_colour_that_it_states() {
        let on_cable_of = |name: &str, link, sampling, bytes| {
            let cable = name.parse::<Format>().unwrap().on(link, sampling).unwrap().cable();
            let mut formats = Format::variants().to_vec();
            formats.retain(|format| format.cable() == cable);
            let (formats, settings) = believe(bytes, &formats)?;
            Some((formats[0].to_string(), formats.len(), settings.colorimetry))
        };
        let said = |name: &str, colorimetry| Some((name.to_string(), 1, colorimetry));
        let level_a = |bytes| on_cable_of("1080p50", Link::LevelA, Sampling::Ycbcr422, bytes);
        assert_eq!(level_a([0x97, 0xC9, 0xA0, 0x41]), said("1080p50", Colorimetry::Bt2020));
        assert_eq!(level_a([0x94, 0xC9, 0x82, 0x01]), said("1080p50", Colorimetry::Bt709));
        assert_eq!(
            [[0x97, 0xCB, 0x80, 1], [0x91, 0xC9, 0, 1], [0xFF, 0xC9, 0, 1]].map(level_a),
            [None, None, None]
        );
        let level_b = |bytes| on_cable_of("1080p50", Link::LevelB, Sampling::Ycbcr422, bytes);
        assert_eq!(level_b([0x98, 0x49, 0xA0, 0x41]), said("1080p50 on 3g-b", Colorimetry::Bt2020));
        assert_eq!(
            on_cable_of("1080p24", Link::LevelA, Sampling::Rgb, [0x97, 0xC3, 0x82, 0x82]),
            said("1080p24 on 3g-a as rgb-12", Colorimetry::Bt709)
        );
    }

    #[test]
    fn colorimetry_and_range_move_between_the_tables() {
        let mut settings = PayloadSettings::default();
        (settings.transfer, settings.colorimetry) = (Transfer::Hlg, Colorimetry::Bt2020);
        (settings.coding, settings.ictcp) = (Coding::Full, true);
        assert_eq!(bytes("1080p25", &settings), 0x85D5_A013);
        assert_eq!(bytes("1080p50", &settings), 0x89D9_A010);
        (settings.colorimetry, settings.aspect_unknown) = (Colorimetry::Unknown, true);
        settings.coding = Coding::EightBit;
        assert_eq!(bytes("1080p25", &settings), 0x85D5_9010);
        assert_eq!(bytes("1080p50", &settings), 0x89D9_3011);
    }

    #[test]
    fn sd_states_its_aspect_ratio_and_its_sampling_and_nothing_of_hdr() {
        let mut settings = PayloadSettings::default();
        (settings.transfer, settings.coding, settings.ictcp) = (Transfer::Pq, Coding::Full, true);
        let names = ["ntsc", "pal", "ntsc-360"];
        assert_eq!(names.map(|name| bytes(name, &settings)), [0x81060001, 0x81050001, 0x8106C001]);
        (settings.widescreen, settings.coding) = (true, Coding::EightBit);
        assert_eq!(bytes("pal", &settings), 0x8105_8000);
        assert_eq!(emit(&"1035i60".parse().unwrap(), &settings), None);
    }
}
