//! DVB-ASI: its code against another implementation, and a transport stream through the cores.

use sdi_gateware::Core;
use sdi_model::asi::{Character, Coder};
use sdi_sim::{Device, Engine, Sampler, verify};

use crate::support::*;

on_both_engines!(the_cores_equal_the_model);

fn the_cores_equal_the_model(engine: Engine) {
    for core in [Core::SdAsiTx, Core::SdAsiRx, Core::AsiTx, Core::AsiRx] {
        let export = export(core, |_| ());
        assert_eq!(export.netlist().unsynchronized(), [""; 0]);
        assert_eq!(
            verify(&export, engine.from_any_state(1), |_, _| ()).unwrap().mismatch,
            None,
            "{core:?}"
        );
    }
}

#[test]
#[cfg_attr(not(tools), ignore = "needs encdec8b10b; run scripts/test")]
fn each_character_has_the_code_of_another_implementation() {
    let script = "from encdec8b10b import EncDec8B10B as E\n\
        for side in 0, 1:\n  for byte, k in [(b, 0) for b in range(256)] + [(0xBC, 1)]:\n    \
        print(E.enc_8b10b(byte, side, k)[1])";
    let theirs = Folder::new().run_python(&["-c", script]);
    let mut positive = Coder::default();
    positive.encode(Character::Comma);
    let characters = || (0..=255).map(Character::Byte).chain([Character::Comma]);
    let codes =
        |coder: Coder| characters().map(move |own| format!("{}\n", coder.clone().encode(own)));
    assert_eq!(
        theirs.succeeds().text(),
        String::from_iter([Coder::default(), positive].into_iter().flat_map(codes))
    );
}

/// Sends `stream` in packets of `length` on an SPI port of 11 MHz. `spoil` may change the wire.
fn through(
    engine: Engine,
    stream: &[u8],
    length: usize,
    is_whole: bool,
    spoil: impl Fn(usize, u64) -> u64,
) -> (Vec<u8>, u64) {
    let [mut sender, mut receiver] = [Core::AsiTx, Core::AsiRx]
        .map(|core| Device::new(&export(core, |_| ()), engine, None).unwrap());
    let [clock, valid, sync, data, mode, long] =
        ["spi_clk", "spi_valid", "spi_sync", "spi_data", "packet_mode", "long_packets"]
            .map(|name| sender.input(name).unwrap());
    let [far_clock, taken] = ["spi_clk", "line_data"].map(|name| receiver.input(name).unwrap());
    let [has_byte, byte, error] =
        ["spi_valid", "spi_data", "code_error"].map(|name| receiver.output(name).unwrap());
    let (sent, mut cable) = (sender.output("line_data").unwrap(), Sampler::new(1));
    // The receiver's clock is 100 ppm off.
    cable.set_samples_per_bit(1.0001);
    sender.set(mode, is_whole);
    sender.set(long, length == 204);
    let (mut back, mut errors) = (Vec::new(), 0);
    for time in 0..13 * (stream.len() + 1000) {
        let place = (time / 13).checked_sub(100).filter(|&place| place < stream.len());
        sender.set(clock, time % 13 == 0);
        sender.set(valid, place.is_some());
        sender.set(sync, place.is_some_and(|place| place % length == 0));
        sender.set(data, place.map_or(0, |place| stream[place]));
        sender.step().unwrap();
        cable.push(spoil(time, sender.get(sent)));
        while let Some(bits) = cable.pop() {
            receiver.set(taken, bits);
            receiver.set(far_clock, time % 7 == 0);
            receiver.step().unwrap();
            back.extend(
                (time % 7 == 0 && receiver.get(has_byte) == 1).then(|| receiver.get(byte) as u8),
            );
            errors += receiver.get(error);
        }
    }
    (back, errors)
}

#[test]
#[cfg_attr(not(tools), ignore = "needs FFmpeg and Verilator; run scripts/test")]
fn a_transport_stream_of_ffmpeg_comes_back_byte_for_byte_through_the_verilog() {
    let folder = Folder::new();
    let sources = "-f lavfi -i testsrc2=s=320x240 -f lavfi -i sine -t 0.4";
    folder
        .run(&format!("ffmpeg -v error {sources} -c:v mpeg2video -muxrate 1500k a.ts"))
        .succeeds();
    let stream = folder.read("a.ts");
    assert!(stream.len() > 300 * 188);
    let long = Vec::from_iter(stream.chunks(188).flat_map(|packet| [packet, &[0x47; 16]].concat()));
    for (stream, length, is_whole, polarity) in
        [(&stream, 188, false, 0), (&stream, 188, true, u64::MAX), (&long, 204, true, 0)]
    {
        let (back, errors) = through(Engine::Verilator, stream, length, is_whole, |_, bits| {
            (bits ^ polarity) & 0xF_FFFF
        });
        assert!(
            back == *stream && errors == 0,
            "{length}, {is_whole}: {} bytes, {errors} errors",
            back.len()
        );
    }
}

#[test]
fn a_broken_cable_is_reported_and_the_packets_after_it_are_whole() {
    let stream =
        Vec::from_iter((0..20 * 188).map(|at| if at % 188 == 0 { 0x47 } else { (at / 188) as u8 }));
    let spoil = |time, bits| if (20_000..23_000).contains(&time) { 0 } else { bits };
    let (back, errors) = through(Engine::Rust, &stream, 188, true, spoil);
    assert!(errors > 0 && back != stream);
    assert!(back.starts_with(&stream[..4 * 188]) && back.ends_with(&stream[11 * 188..]));
}
