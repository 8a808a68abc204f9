//! The commands, with FFmpeg on either side.

use std::fs::File;
use std::io::Cursor;

use sdi_model::audio::wav::{WavReader, WavWriter};
use serde_json::{Value, json};

use super::*;

const BARS: &str = "--format pal --pattern bars75";

pub(crate) fn write_noise(folder: &Folder, name: &str, channels: usize, length: usize) {
    let mut writer = WavWriter::new(Cursor::new(Vec::new()), channels).unwrap();
    writer.write(&Audio::noise(channels, length, 9).frames).unwrap();
    folder.write(name, writer.finish().unwrap().into_inner());
}

pub(crate) fn read_wav(folder: &Folder, name: &str) -> Vec<[i32; 32]> {
    WavReader::new(&folder.read(name)[..]).unwrap().read(1 << 16).unwrap()
}

fn analysis(folder: &Folder, file: &str) -> Value {
    serde_json::from_slice(&folder.run(&format!("sdi analyze {file} --json")).succeeds().out)
        .unwrap()
}

#[test]
#[cfg_attr(not(tools), ignore = "needs FFmpeg; run scripts/test")]
fn wav_as_ffmpeg_writes_it_comes_back_as_ffmpeg_reads_it() {
    let folder = Folder::new();
    let raw =
        |file: &str| folder.run(&format!("ffmpeg -v error -i {file} -f s24le -")).succeeds().out;
    for (codec, channels, flags) in [
        ("s16le", 1, ""),
        ("u8", 2, "-write_bext 1 -metadata title=odd"),
        ("s24le", 16, "-rf64 always"),
        ("s32le", 6, "-seekable 0"),
        ("f32le", 3, ""),
        ("f64le", 2, ""),
    ] {
        write_noise(&folder, "noise.wav", channels, 1920);
        let to = if flags.contains("seekable") { "-f wav -" } else { "in.wav" };
        let made =
            folder.run(&format!("ffmpeg -y -i noise.wav -c:a pcm_{codec} {flags} {to}")).succeeds();
        if !made.out.is_empty() {
            folder.write("in.wav", made.out);
        }
        let from_file = |command: &mut std::process::Command| {
            command.stdin(File::open(folder.path("in.wav")).unwrap());
        };
        folder.run_with(&format!("sdi encode {BARS} --audio - --out s.bits"), from_file).succeeds();
        folder.run("sdi decode s.bits --audio out.wav").succeeds();
        assert!(
            raw("out.wav") == raw("in.wav") && raw("in.wav").len() == 3 * channels * 1920,
            "{codec}"
        );
    }
    folder.write("piped.wav", folder.run("sdi decode s.bits --audio -").succeeds().out);
    assert!(raw("piped.wav") == raw("out.wav"));

    folder.run("ffmpeg -i noise.wav -ar 44100 cd.wav").succeeds();
    let line = format!("sdi encode {BARS} --audio cd.wav --out t.bits");
    folder.refuses(&format!("{line} --non-pcm 1"), &["44100", "data cannot be resampled"]);
    let run = folder.run(&line.replace("t.bits", "s.bits")).succeeds();
    assert!(run.err.contains("resampled from 44100 to 48000"), "{}", run.err);
    folder.run("ffmpeg -i noise.wav -ar 4000 cd.wav -y").succeeds();
    folder.refuses(&line, &["4000", "ffmpeg -i INPUT -vn -ar 48000"]);
    folder.run("ffmpeg -i noise.wav -c:a pcm_alaw cd.wav -y").succeeds();
    folder.refuses(&line, &["neither plain PCM nor float", "ffmpeg"]);
}

#[test]
fn audio_starts_with_the_picture_keeps_time_with_it_and_ends_in_silence() {
    let folder = Folder::new();
    write_noise(&folder, "in.wav", 2, 4000);
    let run = folder
        .run(&format!("sdi encode {BARS} --frames 3 --audio in.wav --out s.words"))
        .succeeds();
    assert!(run.err.contains("ends 1760 samples before the pictures"), "{}", run.err);
    folder.run(&format!("sdi encode {BARS} --out mute.words")).succeeds();
    folder.write("both.words", [folder.read("mute.words"), folder.read("s.words")].concat());
    folder.run("sdi decode both.words --audio out.wav");
    let (sent, silence) = (read_wav(&folder, "in.wav"), [[0; 32]; 1920]);
    assert!(read_wav(&folder, "out.wav") == [&silence[..], &sent, &silence[..1760]].concat());
    folder.run("sdi decode s.words --audio out.wav --skip 1 --frames 1").succeeds();
    assert!(read_wav(&folder, "out.wav") == sent[1920..3840]);
    folder.refuses("sdi decode mute.words --audio none.wav --out none.y4m", &["no audio"]);
}

#[test]
fn the_analyser_shows_levels_data_timecode_and_what_packets_say() {
    let folder = Folder::new();
    folder.write(
        "p.jsonl",
        r#"{"line": 11, "did": "0x41", "sdid": 5, "data": "44 00 00 00 00 00 00 00"}
        {"frame": 2, "line": 12, "did": 97, "sdid": 1, "data": [150, 105]}"#,
    );
    let flags = "--frames 2 --tone 2 --timecode 23:59:59:24 --user-bits C0FFEE --ancillary p.jsonl";
    folder.run(&format!("sdi encode {BARS} {flags} --out s.bits")).succeeds();
    let found = analysis(&folder, "s.bits");
    let (audio, second) = (&found["audio"], &found["audio"]["channels"][1]);
    assert_eq!(
        [&audio["samples"], &audio["rate"], &audio["channels"][2]],
        [&json!(3840), &json!(48000), &Value::Null]
    );
    assert_eq!(
        [&second["peak_dbfs"], &second["rms_dbfs"], &second["pcm"]],
        [&json!(-20.0), &json!(-23.0), &json!(true)]
    );
    let vitc = json!({
        "kind": "VITC1", "first": "23:59:59:24", "last": "00:00:00:00", "jumps": 0,
        "user_bits": 0xC0_FFEE,
    });
    assert_eq!(found["timecode"][0], vitc);
    assert_eq!(found["ancillary"][1]["says"], json!(["code 8 in 16:9: the whole frame"]));
    let text = folder.run("sdi analyze s.bits").succeeds().text();
    assert!(
        text.contains("1 INVALID: it lacks its header") && text.contains("2: peak -20.0 dBFS"),
        "{text}"
    );

    write_noise(&folder, "in.wav", 4, 1920);
    folder.run(&format!("sdi encode {BARS} --audio in.wav --non-pcm 3,4 --out s.bits")).succeeds();
    let found = analysis(&folder, "s.bits");
    assert_eq!([1, 2].map(|at| found["audio"]["channels"][at]["pcm"] == true), [true, false]);
}

#[test]
fn model_and_cores_write_the_same_files_and_decoded_packets_encode_to_the_same_signal() {
    let folder = Folder::new();
    write_noise(&folder, "in.wav", 3, 800);
    let lines = r#"
        {"line": 30, "stream": "c", "space": "HANC", "did": 192, "sdid": 7, "words": [511, 1]}

        {"frame": 1.0, "line": 9, "stream": null, "did": 80, "sdid": 1, "data": []}
    "#;
    // As the shell of Windows writes text.
    let text = format!("\u{FEFF}{}", lines.replace('\n', "\r\n"));
    folder.write("p.jsonl", Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes)));
    let source = "--format 720p60 --pattern bars75 --audio in.wav";
    let flags = format!("{source} --timecode 1:2:3:4 --ancillary p.jsonl");
    folder.run(&format!("sdi encode {flags} --out model.words")).succeeds();
    folder.run(&format!("sdi sim tx {flags} --engine rust --out core.words")).succeeds();
    folder.run("sdi decode model.words --audio model.wav --ancillary model.jsonl").succeeds();
    folder
        .run("sdi sim rx model.words --engine rust --audio core.wav --ancillary core.jsonl")
        .succeeds();
    folder
        .run(&format!("sdi encode {source} --ancillary model.jsonl --out again.words"))
        .succeeds();
    for [a, b] in [
        ["model.words", "core.words"],
        ["model.words", "again.words"],
        ["model.wav", "core.wav"],
        ["model.wav", "in.wav"],
        ["model.jsonl", "core.jsonl"],
    ] {
        assert!(folder.read(a) == folder.read(b), "{a} and {b}");
    }
    let last = concat!(
        r#"{"frame":1,"line":30,"stream":"C","space":"hanc","#,
        r#""did":192,"sdid":7,"words":[511,1],"name":"user data"}"#
    );
    assert_eq!(String::from_utf8(folder.read("model.jsonl")).unwrap().lines().nth(3), Some(last));
}

#[test]
fn bad_packets_audio_and_timecode_get_one_error_with_the_way_out() {
    let folder = Folder::new();
    let long = format!(r#""line": 9, "data": "{}""#, "00".repeat(256));
    for (fields, words) in [
        (r#""line": 100, "data": []"#, &["line 100 of frame 1", "carries picture"][..]),
        (r#""line": 6, "data": []"#, &["router"]),
        (r#""line": 9, "data": [], "stream": "C""#, &["one data stream"]),
        (r#""line": 0, "data": []"#, &["lines 1 to 625"]),
        (r#""line": 9, "data": [256]"#, &["line 1 of p.jsonl", "up to 255"]),
        (r#""line": 9, "data": "ABC""#, &["two hexadecimal digits"]),
        (r#""line": 9.5, "data": []"#, &["whole number"]),
        (r#""line": 9, "data": [], "frame": 0"#, &["count from 1"]),
        (r#""line": 9, "data": [], "spaec": "hanc""#, &["\"spaec\" is no key"]),
        (r#""line": 9, "data": [], "link": "B""#, &["link A"]),
        (r#""data": []"#, &["lacks \"line\""]),
        (r#""line": 9"#, &["\"data\" or \"words\""]),
        (r#""line": 9,"#, &["not a JSON object"]),
        (&long, &["at most 255"]),
        (
            r#""frame": 1, "line": 9, "data": []}
            {"did": 80, "sdid": 1, "line": 9, "data": []"#,
            &["line 2 of", "sort_by"],
        ),
    ] {
        folder.write("p.jsonl", format!(r#"{{"did": 80, "sdid": 1, {fields}}}"#));
        folder.refuses(&format!("sdi encode {BARS} --ancillary p.jsonl --out s.bits"), words);
    }
    write_noise(&folder, "in.wav", 16, 1920);
    folder.write("cut.wav", &folder.read("in.wav")[..5000]);
    for (flags, words) in [
        ("--format pal --audio cut.wav", &["cut off after 102 samples"][..]),
        ("--format pal --audio p.jsonl", &["not a WAV file", "ffmpeg"]),
        ("--format 2kp30 --audio in.wav", &["room for 8 channels"]),
        ("--format pal --audio - --ancillary -", &["standard input"]),
        ("--format pal --timecode 10:00:00;00", &["only for 29.97"]),
        ("--format 720p50 --timecode 10:00:00:49", &["00 to 24, each number for two frames"]),
        ("--format pal --timecode noon", &["HH:MM:SS:FF"]),
    ] {
        folder.refuses(&format!("sdi encode --pattern black {flags} --out s.bits"), words);
    }
    folder.refuses("sdi export sync --audio --out build", &["no option \"audio\""]);
}
