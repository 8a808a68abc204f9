//! The commands, with FFmpeg on either side.

use serde_json::json;

use crate::support::*;

fn raw(folder: &Folder, file: &str) -> Vec<u8> {
    folder.run(&format!("ffmpeg -v error -i {file} -f rawvideo -")).succeeds().out
}

#[test]
#[cfg_attr(not(tools), ignore = "needs FFmpeg; run scripts/test")]
fn y4m_at_4_4_4_and_12_bits_comes_back_as_ffmpeg_made_it() {
    let folder = Folder::new();
    for (pixels, rate, flags, files) in [
        ("yuv444p12le", 30, "--sampling ycbcr444-12 --out s.bits", "s.bits"),
        ("yuv444p10le", 30, "--sampling ycbcr444-10 --link 3g-b --out s.pcap", "s.pcap"),
        ("yuv422p12le", 30, "--sampling ycbcr422-12 --out s.words", "s.words"),
        ("yuv422p10le", 60, "--link dual --out a.bits --out b.bits", "a.bits b.bits"),
    ] {
        let source = format!("testsrc=s=1920x1080:r={rate} -frames:v 2 -pix_fmt {pixels}");
        folder.run(&format!("ffmpeg -y -f lavfi -i {source} -strict -1 in.y4m")).succeeds();
        folder.run(&format!("sdi encode --input in.y4m {flags}")).succeeds();
        folder.run(&format!("sdi decode {files} --out out.y4m")).succeeds();
        assert!(raw(&folder, "out.y4m") == raw(&folder, "in.y4m"), "{pixels}");
    }
}

#[test]
#[cfg_attr(not(tools), ignore = "needs FFmpeg; run scripts/test")]
fn png_with_alpha_comes_back_within_the_steps_of_the_link() {
    let folder = Folder::new();
    for pixels in ["rgba", "rgba64be"] {
        let source = "testsrc=s=1280x720,format=rgba,geq=r=r(X,Y):g=g(X,Y):b=b(X,Y):a=X/5";
        let source = source.replace("(X,Y)", "(X\\,Y)");
        let line = format!("ffmpeg -y -f lavfi -i {source} -frames:v 1 -pix_fmt {pixels} in.png");
        folder.run(&line).succeeds();
        let line = "sdi encode --format 720p60 --input in.png --sampling rgba-10 --out s.words";
        folder.run(line).succeeds();
        folder.run("sdi decode s.words --out out.png").succeeds();
        let levels = |bytes: Vec<u8>| -> Vec<u16> {
            bytes.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair)).collect()
        };
        let (sent, back) = (raw(&folder, "in.png"), levels(raw(&folder, "out.png")));
        let sent = levels(if pixels == "rgba" {
            sent.iter().flat_map(|&b| [b; 2]).collect()
        } else {
            sent
        });
        let worst = sent.iter().zip(&back).map(|(sent, back)| sent.abs_diff(*back)).max();
        // Half a step of 876 is 37.4 of 65535.
        assert!(sent.len() == back.len() && worst.unwrap() <= 38, "{pixels}: {worst:?}");
        assert!(back.chunks(4).any(|pixel| (0x7000..0x9000).contains(&pixel[3])));
    }
    let run = folder.run("sdi decode s.words --out out.y4m").succeeds();
    assert!(run.err.contains(".y4m holds rgba-10 as ycbcr444-10"), "{}", run.err);
}

#[test]
fn convert_gives_what_encode_gives_on_the_other_link() {
    let folder = Folder::new();
    let encode = "sdi encode --format 1080p60 --pattern moving --frames 2 --transfer hlg";
    folder.run(&format!("{encode} --out a.bits")).succeeds();
    folder.run(&format!("{encode} --link 3g-b --out b.bits")).succeeds();
    folder.run("sdi convert a.bits --link 3g-b --out to-b.bits").succeeds();
    folder.run("sdi convert b.bits --link dual --out 1.words --out 2.words").succeeds();
    folder.run("sdi convert 1.words 2.words --link 3g-a --out to-a.bits").succeeds();
    assert!(folder.read("to-b.bits") == folder.read("b.bits"));
    assert!(folder.read("to-a.bits") == folder.read("a.bits"));

    let found = folder.analysis("2.words 1.words --html page.html");
    assert_eq!(
        ["format", "link", "sampling", "frames", "skew_ns"].map(|key| &found[key]),
        [&json!("1080p60"), &json!("dual"), &json!("ycbcr422-10"), &json!(2), &json!(0.0)]
    );
    assert_eq!(found["faults"][0]["kind"], "swapped-links");
}

#[test]
fn two_signals_share_a_level_b_link() {
    let folder = Folder::new();
    for (name, pattern) in [("a", "bars75"), ("b", "ramp")] {
        folder.run(&format!("sdi encode --format 720p60 --pattern {pattern} --out s.bits"));
        folder.run(&format!("sdi decode s.bits --out {name}.y4m")).succeeds();
    }
    folder.run("sdi encode --link 3g-b-ds --input a.y4m --input b.y4m --out s.bits").succeeds();
    folder.run("sdi decode s.bits --out 1.y4m --out 2.y4m").succeeds();
    assert!(
        ["1.y4m", "2.y4m"].map(|f| folder.read(f)) == ["a.y4m", "b.y4m"].map(|f| folder.read(f))
    );
    folder.refuses("sdi convert s.bits --link 3g-a --out c.bits", &["two signals"]);
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_sim_sends_and_receives_a_dual_link() {
    let folder = Folder::new();
    let flags = "--format 1080p30 --pattern ramp --sampling rgb-12 --link dual";
    folder.run(&format!("sdi encode {flags} --out a.bits --out b.bits")).succeeds();
    folder.run(&format!("sdi sim tx {flags} --out 1.bits --out 2.bits")).succeeds();
    assert!(folder.read("1.bits") == folder.read("a.bits"));
    assert!(folder.read("2.bits") == folder.read("b.bits"));
    folder.run("sdi decode a.bits b.bits --out model.png").succeeds();
    let run = folder.run("sdi sim rx a.bits b.bits --out core.png").succeeds();
    assert!(run.err.contains("1 frame equal to the model"), "{}", run.err);
    assert!(folder.read("core.png") == folder.read("model.png"));
}

#[test]
fn sim_paints_a_pattern_in_another_sampling() {
    let folder = Folder::new();
    let flags = "--format 720p60 --pattern bars75 --sampling rgb-10";
    folder.run(&format!("sdi encode {flags} --out model.bits")).succeeds();
    folder.run(&format!("sdi sim tx {flags} --engine rust --out core.bits")).succeeds();
    assert!(folder.read("core.bits") == folder.read("model.bits"));
}

#[test]
fn what_no_link_carries_is_refused_with_the_way_out() {
    let folder = Folder::new();
    for (flags, words) in [
        ("1080p60 --sampling rgb-10 --out s.bits", "give --sampling ycbcr422-10"),
        ("720p60 --sampling rgb-12 --out s.bits", "rgb-10"),
        ("1080i50 --link 3g-b --out s.bits", "--link hd or 3g-b-ds"),
        ("1080p60 --link dual --out s.bits", "--out twice"),
        ("1080p60 --out a.bits --out b.bits", "--link dual"),
        ("1080p60 --link dual --out s.bits --out s.bits", "named twice"),
        ("1080p60 --link dual --out - --out -", "standard output"),
    ] {
        folder.refuses(&format!("sdi encode --pattern black --format {flags}"), &[words]);
    }
    folder.refuses("sdi export tx --format pal --link dual --out .", &["`sdi formats`"]);
    folder.refuses("sdi export sd-tx --format 1080p50 --out .", &["The core tx has"]);
    folder.refuses("sdi sync --format 2048x1080p24 --out s.csv", &["no analogue sync"]);
}
