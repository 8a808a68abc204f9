//! Links and samplings, and the codes that name them in the payload ID and in ST 2022-6.

use super::*;
use crate::Link::*;
use crate::Sampling::*;
use crate::conversion::Depth;
use crate::payload::{self, Layout, PayloadSettings};
use crate::{Alpha, Line, st2022};

#[test]
fn each_link_has_its_name_its_code_and_its_cables() {
    let found = Link::ALL.iter().map(|l| format!("{l} {} {} {}", l.code(), l.cables(), l.is_3g()));
    assert_eq!(
        Vec::from_iter(found).join(", "),
        "sd 0 1 false, sd-360 0 1 false, hd 0 1 false, 3g-a 0 1 true, 3g-b 1 1 true, \
        dual 2 2 false, 3g-b-ds 3 1 true, 6g 0 1 false, 12g 0 1 false, quad 4 4 false, \
        dual-3g 5 2 false"
    );
}

#[test]
fn a_sampling_is_what_its_name_says() {
    for &sampling in Sampling::ALL {
        let name = sampling.to_string();
        let (is_444, is_deep) = (!name.contains("422"), name.ends_with("12"));
        let alpha = [('a', Alpha::Picture), ('d', Alpha::Data)]
            .into_iter()
            .find_map(|(letter, alpha)| name.contains(letter).then_some(alpha));
        assert_eq!((sampling.is_rgb(), sampling.is_444()), (name.starts_with("rgb"), is_444));
        assert_eq!((sampling.alpha(), sampling.depth() == Depth::Twelve), (alpha, is_deep));
        assert_eq!(sampling.components(), if is_444 { 3 } else { 2 } + alpha.iter().count());
        let (chroma, bits) = (if is_444 { 444 } else { 422 }, if is_deep { 12 } else { 10 });
        assert_eq!(sampling.as_ycbcr().name(), format!("ycbcr{chroma}-{bits}"));
    }
}

#[test]
fn a_format_goes_on_every_link_that_it_fills() {
    // 1080i: HD, two signals, and eleven samplings on three links. 720p: six of them on level A.
    let counts = ["pal", "1250i50", "1080p60", "1080i50", "720p50"];
    assert_eq!(counts.map(|name| format(name).carriages().count()), [1, 1, 3, 2 + 33, 2 + 6]);
    assert_eq!(on("1080i50", Dual, Rgb).plain(), format("1080i50"));
    assert!(Format::variants().contains(&on("720p50", LevelA, Rgba)));
}

#[test]
fn a_cable_has_the_words_and_the_pictures_of_its_link() {
    for (format, name, pictures, samples) in [
        (format("1080p50"), "1080p50", 1, [2640, 1920]),
        (on("1080p50", Dual, Ycbcr422), "1080p50 on dual", 2, [2640, 1920]),
        (on("720p60", DualStream, Ycbcr422), "720p60 on 3g-b-ds", 2, [3300, 2560]),
        (on("1080p30", LevelA, Rgb), "1080p30 on 3g-a as rgb-10", 1, [4400, 3840]),
    ] {
        assert_eq!((&*format.to_string(), format.pictures()), (name, pictures));
        assert_eq!([format.cable().samples_per_line, format.cable().active_samples], samples);
    }
}

#[test]
fn a_signal_without_an_identifier_is_taken_for_the_commonest() {
    for formats in [
        &["1080i59.94", "1080i60", "1080psf29.97"].map(format)[..],
        &["1080p30", "1080p59.94"].map(format),
        &[
            on("1080p50", LevelB, Ycbcr422),
            on("1080i50", LevelB, Rgb),
            on("1080i50", DualStream, Ycbcr422),
            on("1080i50", LevelB, Ycbcr444),
        ],
    ] {
        assert!(formats.windows(2).all(|pair| pair[0].rarity() < pair[1].rarity()));
    }
}

#[test]
fn a_receiver_knows_each_link_by_the_bytes_of_st352() {
    for (format, signatures) in [
        (format("pal"), &[[0x81, 0x05, 0], [0x81, 0x45, 0]][..]),
        (format("ntsc-360"), &[[0x81, 0x06, 0x40], [0x81, 0x46, 0x40]]),
        (format("720p50"), &[[0x84, 0x49, 0], [0x84, 0xC9, 0]]),
        (format("1080psf24"), &[[0x85, 0x43, 0]]),
        (format("1080p60"), &[[0x89, 0xCB, 0]]),
        (format("1035i60"), &[]),
        (on("720p60", LevelA, Rgb), &[[0x88, 0xCB, 2], [0x88, 0x4B, 2]]),
        (on("2kp24", Dual, RgbDeep), &[[0x87, 0xC3, 0x42]]),
        (on("1080p59.94", LevelB, Ycbcr422), &[[0x8A, 0x4A, 0], [0x8A, 0xCA, 0]]),
        (on("720p60", DualStream, Ycbcr422), &[[0x8B, 0xCB, 0], [0x8B, 0x4B, 0]]),
        (on("1080i60", DualStream, Ycbcr422), &[[0x8C, 0x07, 0]]),
    ] {
        assert_eq!(payload::signatures(&format), signatures, "{format}");
    }
    assert_eq!((payload::LINK_B, payload::PACKET_WORDS), (0x40, 11));
}

#[test]
fn the_other_fields_stand_where_tables_12a_12b_and_16_have_them() {
    for (format, masks, depths) in [
        (format("1080i50"), [0x30, 0x10, 0x20, 0x10, 0x80], (1, 3, Some(0))),
        (format("1080p50"), [0x30, 0x10, 0x80, 0x10, 0x20], (1, 0, None)),
        (on("1080i50", Dual, Rgb), [0x30, 0x10, 0x20, 0x10, 0x80], (1, 0, None)),
        (on("2kp24", Dual, RgbDeep), [0x30, 0x10, 0, 0x10, 0x80], (2, 3, None)),
        (on("720p50", LevelA, Rgb), [0x30, 0x10, 0, 0, 0], (1, 0, None)),
        (format("pal"), [0, 0, 0x80, 0, 0], (1, 1, Some(0))),
    ] {
        let own = Layout::of(&format).unwrap();
        let [low, high] = own.colorimetry_masks;
        assert_eq!([own.transfer_mask, own.ictcp_mask, own.wide_mask, low, high], masks);
        assert_eq!((own.narrow, own.full, own.eight_bit), depths, "{format}");
    }
}

#[test]
fn only_270_mbit_is_4_by_3_unless_it_is_said_otherwise() {
    let wide = |widescreen, aspect_unknown| {
        let settings = PayloadSettings { widescreen, aspect_unknown, ..Default::default() };
        ["pal", "pal-360", "720p50"].map(|name| settings.is_wide(&format(name)))
    };
    assert_eq!([Layout::SD.is_wide, Layout::SD_360.is_wide], [false, true]);
    assert_eq!(wide(false, false), [false, true, true]);
    assert_eq!([wide(true, false), wide(true, true)], [[true; 3], [false, false, true]]);
}

#[test]
fn the_header_of_st2022_6_has_its_codes() {
    // MAP, FRAME, FRATE, SAMPLE and CF.
    for (format, codes) in [
        (format("ntsc"), [0, 0x10, 0x17, 1, 1]),
        (format("pal"), [0, 0x11, 0x18, 1, 1]),
        (format("pal-360"), [0, 0, 0x18, 1, 0]),
        (format("1250i50"), [0, 0, 0x18, 1, 0]),
        (format("720p59.94"), [0, 0x30, 0x11, 1, 3]),
        (on("1080p59.94", LevelB, Ycbcr422), [1, 0x21, 0x11, 1, 5]),
        (on("1080i50", DualStream, Ycbcr422), [2, 0x20, 0x18, 1, 4]),
        (on("1080psf24", LevelA, Rgba), [0, 0x22, 0x1A, 3, 4]),
        (on("2kp24", LevelA, RgbDeep), [0, 0x23, 0x1A, 6, 4]),
        (on("2kpsf25", Dual, Ycbcra422Deep), [0, 0x24, 0x18, 8, 2]),
    ] {
        let found = [
            st2022::map_code(format.link),
            st2022::frame_code(&format),
            st2022::rate_code(format.rate),
            st2022::sample_code(format.sampling),
            st2022::clock_code(&format),
        ];
        assert_eq!(found, codes, "{format}");
    }
    assert_eq!(st2022::first_line(&format("ntsc")), Line(4));
}
