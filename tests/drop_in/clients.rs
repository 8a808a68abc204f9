//! cocotb's clients of AXI and Wishbone on the Verilog in Icarus, with unrelated clocks.

use sdi_gateware::{Bus, Core, Export, VideoPort};
use sdi_model::{Descrambler, Encoder, Frame, Picture};
use sdi_spec::payload::PayloadSettings;
use sdi_spec::{Format, Line};
use serde_json::{Value, json};

use crate::support::*;

/// Of the stream's clock in picoseconds: faster than the core's, and slower.
const PERIODS: [u32; 2] = [6006, 29_114];
const PAYLOAD: [u8; 4] = [0x85, 0x05, 0xA0, 0x01];

/// Two fields of the tiny raster.
fn interlaced() -> Format {
    let mut both = format("1080i50");
    both.raster = tiny().raster;
    let mut second = both.raster.first_field;
    [second.first_line, second.payload_id_line, second.first_picture_line] = [9, 10, 12].map(Line);
    (second.last_picture_line, both.raster.lines) = (Line(15), 16);
    both.raster.second_field = Some(second);
    both
}

fn picture(seed: u64) -> Picture {
    let mut picture = Picture::noise(&interlaced(), seed);
    picture.rows_mut().flatten().for_each(|word| *word = (*word).clamp(4, 1019));
    picture
}

/// As UG934 has them: field by field, with luma in bits 9:0 and colour difference in 19:10.
fn rows(picture: &Picture) -> [Value; 8] {
    [0, 2, 4, 6, 1, 3, 5, 7].map(|row| {
        let pixels = picture.row(row).chunks(2).map(|cy| u32::from(cy[0]) << 10 | u32::from(cy[1]));
        json!({"pixels": Vec::from_iter(pixels), "starts_field": row < 2, "field": row % 2})
    })
}

fn frames(pictures: &[Picture]) -> Vec<Frame> {
    let (mut encoder, mut payload) = (Encoder::default(), PayloadSettings::default());
    payload.bytes = Some(PAYLOAD);
    pictures.iter().map(|picture| encoder.encode(&interlaced(), &payload, picture)).collect()
}

fn run(test: &str, core: Core, bus: Bus, case: Value) -> Value {
    let export = export(core, |options| {
        options.format = Some(interlaced());
        (options.video, options.registers) = (VideoPort::AxiStream, Some(bus));
    });
    run_export(test, &export, case)
}

fn run_export(test: &str, export: &Export, case: Value) -> Value {
    let (folder, name) = (Folder::new(), export.name());
    folder.write(&format!("{name}.v"), export.verilog());
    export.companions().into_iter().for_each(|(name, text)| folder.write(&name, text));
    folder.write("clients.py", include_str!("clients.py"));
    folder.write("case.json", case.to_string());
    folder.run_python(&["clients.py", test, name]).succeeds();
    serde_json::from_slice(&folder.read("result.json")).unwrap()
}

#[test]
#[cfg_attr(not(tools), ignore = "needs cocotb and Icarus; run scripts/test")]
fn pictures_on_axi_stream_and_settings_on_axi_lite_make_the_models_signal() {
    let pictures = [1, 2].map(picture);
    let (rows, expected) = (pictures.each_ref().map(rows).concat(), line_data(&frames(&pictures)));
    for period in PERIODS {
        let case = json!({"period": period, "payload": PAYLOAD, "rows": rows});
        let sent: Vec<u64> =
            serde_json::from_value(run("send", Core::Tx, Bus::AxiLite, case)).unwrap();
        assert!(sent.starts_with(&expected), "{period} ps");
    }
}

#[test]
#[cfg_attr(not(tools), ignore = "needs cocotb and Icarus; run scripts/test")]
fn the_models_signal_makes_pictures_on_axi_stream_and_status_on_wishbone() {
    let mut signal = frames(&[picture(1)]).remove(0).words().to_vec();
    // The CRC of line 5, which stands in line 6.
    signal[2 * (5 * 200 + 6)] ^= 1;
    let line = line_data(&vec![Frame::new(interlaced(), signal); 8]);
    for period in PERIODS {
        let case = json!({"period": period, "line": line, "rows": 16});
        let result = run("receive", Core::Rx, Bus::Wishbone, case);
        assert_eq!(result["rows"], json!([rows(&picture(1)), rows(&picture(1))].concat()));
        let (state, identifier) = (5 << 4 | 0b11, u32::from_be_bytes(PAYLOAD));
        assert_eq!(result["registers"], json!([state, interlaced().code, identifier, 5]));
    }
}

#[test]
#[cfg_attr(not(tools), ignore = "needs cocotb and Icarus; run scripts/test")]
fn a_synchronizer_keeps_its_frames_in_an_axi_memory_that_stalls() {
    let export = export(Core::FrameSync, |options| options.format = Some(interlaced()));
    let signal = frames(&Vec::from_iter((0..16).map(picture)));
    let line = line_data(&signal);
    let length = line.len() / signal.len();
    // The input is 20 % slow, so every fifth frame is a repeat.
    let bytes = export.memory_bytes();
    let case = json!({"period": 8418, "line": line, "clocks": 12 * length, "bytes": bytes});
    let sent: Vec<u64> = serde_json::from_value(run_export("synchronize", &export, case)).unwrap();
    let mut descrambler = Descrambler::default();
    let pairs = sent.iter().map(|&bits| descrambler.decode(bits, 20));
    let words = Vec::from_iter(pairs.flat_map(|pair| [pair as u16 & 0x3FF, (pair >> 10) as u16]));
    let number = |words: &[u16]| signal.iter().position(|frame| frame.words() == words);
    let shown = Vec::from_iter(words.chunks(2 * length).map(number).skip_while(Option::is_none));
    let steps = Vec::from_iter(shown.windows(2).map(|pair| pair[1].unwrap() - pair[0].unwrap()));
    assert!(
        steps.len() >= 5 && steps.contains(&0) && steps.iter().all(|&step| step <= 1),
        "{shown:?}"
    );
}
