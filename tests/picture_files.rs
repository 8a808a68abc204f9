//! Picture files that the tests write themselves, valid and faulty, through `sdi encode`.

use crate::support::*;

/// The first Cb, Y and Cr of each frame's picture in a 720p60 `.words` file.
fn first_colors(folder: &Folder, name: &str) -> Vec<[u16; 3]> {
    let first = 2 * (25 * 1650 + 370);
    folder
        .words(name)
        .chunks(2 * 1650 * 750)
        .map(|frame| [0, 1, 2].map(|n| frame[first + n]))
        .collect()
}

fn y4m(tags: &str, frames: usize) -> Vec<u8> {
    let frame = [&b"FRAME\n"[..], &vec![180; 1280 * 720], &vec![128; 1280 * 720 / 2]].concat();
    [format!("YUV4MPEG2 {tags}\n").into_bytes(), frame.repeat(frames)].concat()
}

fn png(width: u32, color: png::ColorType, depth: png::BitDepth, pixel: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, 720);
    encoder.set_color(color);
    encoder.set_depth(depth);
    if color == png::ColorType::Indexed {
        encoder.set_palette(vec![0, 0, 0, 255, 0, 0]);
    }
    encoder.write_header().unwrap().write_image_data(&pixel.repeat(width as usize * 720)).unwrap();
    file
}

#[test]
fn a_clip_says_its_format_and_its_length() {
    let folder = Folder::new();
    folder.write("clip", y4m("W1280 H720 F60:1 Ip C420jpeg", 3));
    let run = folder.run("sdi encode --input clip --out a.words").succeeds();
    assert!(run.err.contains("3 frames of 720p60"), "{}", run.err);
    assert_eq!(first_colors(&folder, "a.words"), [[512, 720, 512]; 3]);
    folder.run("sdi encode --input clip --out a.words --frames 2").succeeds();
    assert_eq!(first_colors(&folder, "a.words").len(), 2);
    let run = folder
        .run("sdi encode --input clip --format 720p59.94 --out a.words --frames 9")
        .succeeds();
    assert!(
        run.err.contains("only 3 frames") && run.err.contains("60.00 frames a second"),
        "{}",
        run.err
    );
}

#[test]
fn every_kind_of_png_gives_its_colour_and_a_still_is_repeated() {
    use png::{BitDepth::*, ColorType::*};
    let folder = Folder::new();
    for (color, depth, pixel, expected) in [
        (Rgb, Eight, &[255, 255, 0][..], [64, 877, 553]),
        (Rgb, Sixteen, &[0xBF, 0xFF, 0xBF, 0xFF, 0, 0], [176, 674, 543]),
        (Indexed, Eight, &[1], [409, 250, 960]),
        (Grayscale, Eight, &[255], [512, 940, 512]),
        (GrayscaleAlpha, Eight, &[255, 102], [512, 414, 512]),
        (Rgba, Eight, &[0, 0, 255, 255], [960, 127, 471]),
    ] {
        folder.write("still.png", png(1280, color, depth, pixel));
        folder
            .run("sdi encode --format 720p60 --input still.png --out a.words --frames 2")
            .succeeds();
        assert_eq!(first_colors(&folder, "a.words"), [expected; 2], "{color:?}");
    }
    folder.write("two.png", [255, 0].map(|grey| png(1280, Grayscale, Eight, &[grey])).concat());
    folder.run("sdi encode --format 720p60 --input two.png --out a.words").succeeds();
    assert_eq!(first_colors(&folder, "a.words"), [[512, 940, 512], [512, 64, 512]]);
}

#[test]
fn a_faulty_file_gets_its_cause_and_no_output() {
    let (folder, good) = (Folder::new(), y4m("W1280 H720 F60:1", 2));
    let still = png(1280, png::ColorType::Grayscale, png::BitDepth::Eight, &[7]);
    let mut deep = b"YUV4MPEG2 W1280 H720 F60:1 Cmono10\nFRAME\n".to_vec();
    deep.extend(vec![0x10; 1280 * 720 * 2]);
    for (name, content, flags, words) in [
        (
            "a.y4m",
            good.clone(),
            "--format 1080p25",
            &["1280x720", "1920x1080", "scale=1920:1080"][..],
        ),
        ("a.y4m", good[..good.len() - 1].to_vec(), "", &["cut off in frame 2"]),
        ("a.y4m", [&good[..], b"FRA"].concat(), "", &["cut off in frame 3"]),
        ("a.y4m", [&good[..], b"rubbish\n"].concat(), "", &["frame 3 does not begin with FRAME"]),
        ("a.y4m", y4m("W1280 H720 F60:1", 0), "", &["no picture"]),
        ("a.y4m", y4m("W1280 H720 F48:1", 1), "", &["1280x720 progressive at 48", "--format"]),
        ("a.y4m", y4m("W65535 H65535 F25:1", 1), "", &["65535x65535"]),
        ("a.y4m", y4m("W1920 H1080 F25:1 Ib", 0), "", &["top field first", "fieldorder=tff"]),
        ("a.y4m", deep, "", &["over 10 bits"]),
        ("a.y4m", b"RIFF....".to_vec(), "", &["not a y4m file"]),
        ("a.y4m", vec![], "", &["no picture"]),
        ("a.v210", vec![0; 3456 * 720], "", &["does not say its format", "--format"]),
        ("a.v210", vec![0; 5120 * 1080], "--format 720p50 --frames 1", &["cut off", "--format"]),
        ("a.png", still[..still.len() - 20].to_vec(), "--format 720p50", &["cut off"]),
        (
            "a.png",
            png(1278, png::ColorType::Grayscale, png::BitDepth::Eight, &[7]),
            "--format 720p50",
            &["1278x720"],
        ),
        (
            "a.mp4",
            b"....ftypisom".to_vec(),
            "--format 720p50",
            &[".y4m, .v210, .uyvy, .png, .yuv, .img, .dat, .jpg, .tif or .bmp", "ffmpeg"],
        ),
    ] {
        folder.write(name, content);
        folder.refuses(&format!("sdi encode --input {name} {flags} --out a.bits"), words);
    }
}
