//! The cores for plain pins and for video chips.

use sdi_gateware::Core;
use sdi_model::{Frame, Picture};
use sdi_sim::{Content, Device, Engine, RxProbe, Shot, verify};
use sdi_spec::edh::Flags;
use sdi_spec::{Format, Pattern};

use crate::support::*;

on_both_engines!(the_sd_transmitter_equals_the_model_in_every_format_and_window_with_any_edh_flags);
on_both_engines!(
    slow:
    the_parallel_outputs_have_the_words_of_the_model_as_they_are,
    the_parallel_inputs_take_the_8_bit_buses_of_video_chips,
    sim_sends_a_file_through_the_cores_of_any_interface,
);

fn the_sd_transmitter_equals_the_model_in_every_format_and_window_with_any_edh_flags(
    engine: Engine,
) {
    let ntsc = format("ntsc");
    let windows = ntsc.raster.windows().map(|window| (ntsc, Some(window)));
    let others = ["pal", "pal", "ntsc-360", "pal-360"].map(|name| (format(name), None));
    let shots = windows.chain(others).zip(0..).map(|((format, window), index)| {
        let mut shot = Shot::new(format, Content::Picture(Picture::noise(&format, index.into())));
        (shot.window, shot.edh.off, shot.payload.widescreen) = (window, index == 3, index == 5);
        shot.edh.flags = [1, 7, 19].map(|step| Flags::from_bits(step * index));
        shot
    });
    assert_equal(&export(Core::SdTx, |_| ()), engine, shots, 9);
}

fn the_parallel_outputs_have_the_words_of_the_model_as_they_are(engine: Engine) {
    for (core, name, words_a_clock) in
        [(Core::Bt656PatternTx, "ntsc", 1), (Core::Bt1120PatternTx, "720p60", 2)]
    {
        let (format, pattern) = (format(name), Pattern::SmpteBars);
        let export = export(core, |o| (o.format, o.pattern) = (Some(format), Some(pattern)));
        let mut device = Device::new(&export, engine, None).unwrap();
        let [line_data, frame_start] =
            ["line_data", "frame_start"].map(|port| device.output(port).unwrap());
        assert!((0..5000).any(|_| device.step().is_ok() && device.get(frame_start) == 1));
        let frame = &encode(&format, [Picture::of_pattern(pattern, &format, 0)])[0];
        for (clock, words) in frame.words().chunks(words_a_clock).enumerate() {
            let bus = words.iter().rfold(0, |bus, &word| bus << 10 | u64::from(word));
            assert_eq!(device.get(line_data), bus, "{name}, clock {clock}");
            device.step().unwrap();
        }
    }
}

/// A frame with only its top eight bits, as a chip sends it: with no packet, line number or CRC,
/// and in HD with TRS in luma alone.
fn from_a_chip(frame: &Frame) -> Vec<u16> {
    let (format, mut words) = (frame.format(), frame.words().to_vec());
    let [trs, sav] =
        [0, 1].map(|n| 2 * [format.raster.trs_samples(), format.raster.blanking_samples()][n]);
    edit_lines(&mut words, format, |_, line| {
        let is_blank = |at: &usize| {
            (trs..sav - trs).contains(at) || at.is_multiple_of(2) && !format.raster.is_sd()
        };
        (0..sav).filter(is_blank).for_each(|at| line[at] = [0x200, 0x040][at % 2]);
    });
    words.iter().map(|word| word & 0x3FC).collect()
}

fn the_parallel_inputs_take_the_8_bit_buses_of_video_chips(engine: Engine) {
    // The two low bits are tied low or high, and a BT.656 bus begins with either word of a sample.
    for (core, name, low_bits, skipped) in [
        (Core::Bt656Rx, "pal", 0, 0),
        (Core::Bt656Rx, "ntsc", 3, 1),
        (Core::Bt1120Rx, "720p59.94", 0, 0),
    ] {
        let (frame, mut picture) = noise(&format(name));
        let export = export(core, |options| options.format = Some(format(name)));
        let mut probe = RxProbe::new(&export, engine, None).unwrap();
        let words = from_a_chip(&frame).repeat(4);
        for words in words[skipped..3 * frame.words().len() + 100].chunks(export.serial_bits() / 10)
        {
            probe
                .step(words.iter().rfold(0, |bus, &word| bus << 10 | u64::from(word | low_bits)))
                .unwrap();
        }
        picture.rows_mut().flatten().for_each(|word| *word = *word & 0x3FC | low_bits);
        assert!(probe.take_picture() == Some(picture), "{name}");
        assert_eq!(port(&mut probe, "status"), 5, "{name}");
    }
}

fn sim_sends_a_file_through_the_cores_of_any_interface(engine: Engine) {
    let (folder, engine) = (Folder::new(), engine.name());
    for (name, interface) in [("ntsc", "bt656"), ("ntsc-360", "sd")] {
        let signal = format!("--format {name} --pattern moving --frames 2");
        folder.run(&format!("sdi encode {signal} --out model.bits")).succeeds();
        let core = format!("--interface {interface} --engine {engine}");
        folder.run(&format!("sdi sim tx {signal} --out core.bits {core}")).succeeds();
        assert!(folder.read("core.bits") == folder.read("model.bits"));
        folder.run("sdi decode core.bits --out model.y4m").succeeds();
        let run = folder.run(&format!("sdi sim rx core.bits --out core.y4m {core}")).succeeds();
        assert!(run.err.contains("2 frames equal to the model"), "{}", run.err);
        assert!(folder.read("core.y4m") == folder.read("model.y4m"));
    }
}

#[test]
fn two_missing_bits_are_no_error_of_the_link_and_one_stuck_bit_is() {
    for (core, name, count) in
        [(Core::Bt1120Rx, "720p60", "crc_count_y"), (Core::Bt656Rx, "ntsc", "edh_count")]
    {
        let format = format(name);
        let export = export(core, |options| options.format = Some(format));
        let frames = encode(&format, vec![noise(&format).1; 2]);
        let mut probe = RxProbe::new(&export, Engine::Rust, None).unwrap();
        // The bits that the bus has, and the levels of the others.
        let mut after = |frames_of: usize, (mask, rest): (u16, u16)| {
            let before = port(&mut probe, count);
            for words in frames[1].words().repeat(frames_of).chunks(export.serial_bits() / 10) {
                probe
                    .step(
                        words
                            .iter()
                            .rfold(0, |bus, &word| bus << 10 | u64::from(word & mask | rest)),
                    )
                    .unwrap();
            }
            (
                port(&mut probe, "locked"),
                port(&mut probe, "crc_unchecked"),
                port(&mut probe, count) > before,
            )
        };
        assert_eq!(after(3, (0x3FC, 0)), (1, 1, false), "{name}");
        assert_eq!(after(1, (0x3FC, 3)), (1, 1, false), "{name}");
        assert_eq!(after(2, (0x3FE, 0)), (1, 0, true), "{name}");
    }
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_every_core_of_the_other_interfaces_verifies_in_all_its_formats() {
    // ASI and the link layer have tests of their own.
    let has_pictures = |core: &&Core| !core.is_asi() && !core.is_link();
    let cores = Core::ALL.iter().filter(|core| core.base() != **core).filter(has_pictures);
    for &core in in_turn(6, cores) {
        let is_analog = core.base() != Core::Rx;
        let carried =
            |format: &&Format| core.carries(format) && (format.raster.has_sync() || !is_analog);
        let export = export(core, |options| options.analog = is_analog);
        let found = verify(&export, Engine::Verilator, |_, _| ()).unwrap();
        assert_eq!(
            (found.formats, found.mismatch),
            (Format::UP_TO_3G.iter().filter(carried).count(), None),
            "{core:?}"
        );
    }
}
