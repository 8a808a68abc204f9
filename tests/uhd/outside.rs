//! The model against what others have written down. No expected value comes from the model.

use sdi_model::signals::SignalKind;
use sdi_model::{Descrambler, Encoder};
use sdi_spec::{Division, Pattern};

use super::*;

/// DekTec's description: the sub-image of a pixel from 1, and its line and sample there.
fn place_of(x: usize, y: usize) -> (usize, usize, usize) {
    (2 * (y % 2) + (x / 2) % 2 + 1, 42 + y / 2, 2 * (x / 4) + x % 2)
}

/// The words of one sub-image's C (0) or Y (1) in a line. The wire has word k of C of sub-images 4,
/// 2, 3 and 1, and then word k of their Y.
fn stream(words: &[u16], line: usize, sub_image: usize, is_y: usize) -> Vec<u16> {
    let length = words.len() / 1125;
    let first = [4, 2, 3, 1].iter().position(|&own| own == sub_image).unwrap() + 4 * is_y;
    words[(line - 1) * length..][first..length].iter().step_by(8).copied().collect()
}

/// ST 292-1's CRC, a bit at a time.
fn crc(words: impl Iterator<Item = u16>) -> [u16; 2] {
    let bits = words.flat_map(|word| (0..10).map(move |bit| u32::from(word) >> bit & 1));
    let crc = bits.fold(0, |crc, bit| (crc >> 1) ^ (((crc ^ bit) & 1) * 0x23000));
    [crc & 0x1FF, crc >> 9].map(|half| (half | (!half & 0x100) << 1) as u16)
}

fn payload_id(words: &[u16]) -> Vec<u8> {
    let at = words.windows(6).position(|own| own == [0, 0x3FF, 0x3FF, 0x241, 0x101, 0x104]);
    words[at.unwrap() + 6..][..4].iter().map(|&word| word as u8).collect()
}

#[test]
fn every_pixel_and_every_streams_timing_stand_where_dektec_has_them() {
    for (name, width, samples, id) in [
        ("2160p29.97", 1920, 2200, [0xC0, 0xC6, 0x80, 0x01]),
        ("2160p59.94", 1920, 2200, [0xCE, 0xCA, 0x80, 0x01]),
        ("4096x2160p50", 2048, 2640, [0xCE, 0xC9, 0x40, 0x01]),
    ] {
        let (frame, picture) = noise(&format(name));
        let words = frame.words();
        assert_eq!(words.len(), 8 * samples * 1125, "{name}");
        for (y, row) in picture.rows().enumerate() {
            let line = place_of(0, y).1;
            let streams = [1, 2, 3, 4].map(|own| [0, 1].map(|is_y| stream(words, line, own, is_y)));
            for (x, c_and_y) in row.chunks(2).enumerate() {
                let (sub_image, _, sample) = place_of(x, y);
                let found = streams[sub_image - 1].each_ref().map(|s| s[samples - width + sample]);
                assert_eq!(found, c_and_y, "{name}: pixel {x} of row {y}");
            }
        }
        for (sub_image, is_y) in (1..=4).flat_map(|own| [(own, 0), (own, 1)]) {
            let [before, line] = [99, 100].map(|line| stream(words, line, sub_image, is_y));
            assert_eq!(line[..6], [0x3FF, 0, 0, 0x274, 0x190, 0x200]);
            assert_eq!(
                line[6..8],
                crc(before[samples - width..].iter().chain(&line[..6]).copied())
            );
            assert_eq!(line[samples - width - 4..][..4], [0x3FF, 0, 0, 0x200]);
            assert_eq!(payload_id(&stream(words, 10, sub_image, is_y)), id, "{name}");
        }
    }
}

#[test]
fn each_cable_of_a_quad_link_is_1080p_with_its_number_or_a_quarter_of_the_picture() {
    let format = on("2160p50", Quad, Ycbcr422);
    for division in [Division::Interleave, Division::Squares] {
        let (frame, picture) = noise(&format.divided(division));
        for (cable, signal) in frame.cables().iter().enumerate() {
            let luma = Vec::from_iter(signal.line(Line(10)).iter().skip(1).step_by(2).copied());
            let (id, x, y) = match division {
                Division::Squares => {
                    ([0x89, 0xC9, 0x80, 0x01], 1920 * (cable % 2) + 6, 1080 * (cable / 2) + 5)
                }
                _ => (
                    [0x97, 0xC9, 0x80, (0x40 * cable as u8) + 1],
                    12 + 2 * (cable % 2),
                    10 + cable / 2,
                ),
            };
            assert_eq!(payload_id(&luma), id);
            assert_eq!(signal.active(Line(47))[12..16], picture.row(y)[2 * x..][..4]);
        }
    }
}

/// As Altera's SDI II user guide has them.
#[test]
fn the_wire_has_sync_bits_and_a_reader_takes_them_out() {
    let frame = noise(&format("2160p30")).0;
    let (file, mut descrambler) =
        (file_of(std::slice::from_ref(&frame), SignalKind::Bits), Descrambler::default());
    let bits = unpacked(file[..2 * 22_000].iter().map(|&byte| byte.into()), 8);
    let words = Vec::from_iter(bits.chunks(10).map(|word| {
        descrambler.decode(word.iter().rfold(0, |all, &bit| all << 1 | u64::from(bit)), 10) as u16
    }));
    let eav = [&[0x3FD; 7][..], &[0x3FF, 0, 0], &[2; 14], &[0x2D8; 8]].concat();
    assert_eq!(words[8 * 2200..][..32], eav);
    let (analysis, frames) = analyse(of_bytes(file, SignalKind::Bits));
    assert!(analysis.faults.is_empty() && frames[0].frame().words() == frame.words());
}

/// The codes of tables 2 and 3 of BT.2111, for R'G'B' in narrow range.
#[test]
fn the_bars_of_bt_2111_have_the_published_codes() {
    let format = on("2160p30", TwelveG, Rgb);
    for (pattern, white, yellow_of_bt709, blue_of_bt709) in [
        (Pattern::HlgBars, 721, [713, 719, 316], [227, 147, 702]),
        (Pattern::PqBars, 573, [569, 572, 381], [318, 236, 563]),
    ] {
        let picture = Picture::of_pattern(pattern, &format, 0);
        // A picture has B', G' and R' in that order.
        let at = |x: usize, y: usize| [2, 1, 0].map(|color| picture.row(y)[3 * x + color]);
        assert_eq!([at(479, 0), at(480, 0), at(892, 179)], [[414; 3], [940; 3], [940, 940, 64]]);
        assert_eq!([at(891, 180), at(892, 1259)], [[white; 3], [white, white, 64]]);
        assert_eq!([at(480, 1260), at(1098, 1260), at(3200, 1260)], [[4; 3], [152; 3], [1019; 3]]);
        assert_eq!([at(0, 1620), at(3839, 2159)], [yellow_of_bt709, blue_of_bt709]);
        assert_eq!([at(752, 1620), at(1028, 1620), at(1304, 1620)], [[48; 3], [80; 3], [99; 3]]);
        let frame =
            Encoder::default().encode(&format, &pattern.labelled(Default::default()), &picture);
        let id = payload_id(&stream(frame.words(), 10, 1, 1));
        let transfer = if pattern == Pattern::HlgBars { 1 } else { 2 };
        assert_eq!((id[1] >> 4 & 3, id[2] >> 4 & 3), (transfer, 2));
    }
}
