//! The transmitters against the model.

use rust_hdl_core::prelude::*;
use sdi_gateware::{Core, Extras, Interface, Source, Transmitter};
use sdi_model::signals::SignalKind;
use sdi_model::{Descrambler, Picture};
use sdi_netlist::Bench;
use sdi_sim::{Content, Device, Engine, Shot, verify};
use sdi_spec::{Format, Line, Pattern};

use crate::support::*;

on_both_engines!(
    a_fixed_export_with_its_inputs_at_zero_sends_the_bits_of_the_model,
    the_line_stays_legal_whatever_the_source_and_the_clock_enable_do,
    a_reset_in_mid_frame_starts_afresh,
);
on_both_engines!(
    slow:
    noise_on_every_raster_equals_the_model_across_changes_of_format,
    every_pattern_equals_the_model,
    the_analog_outputs_equal_the_model,
    the_serializer_keeps_the_order_of_the_bits,
    a_wrong_v_bit_line_is_named,
);

fn noise_on_every_raster_equals_the_model_across_changes_of_format(engine: Engine) {
    let noise = |(format, seed)| Shot::new(format, Content::Picture(Picture::noise(&format, seed)));
    assert_equal(&plain(Core::Tx), engine, distinct_rasters().into_iter().zip(1..).map(noise), 23);
}

fn every_pattern_equals_the_model(engine: Engine) {
    let all = Pattern::SDR.iter().flat_map(|&pattern| [("720p60", pattern); 2]);
    let banded = ["1080i60", "1080p30"].into_iter().flat_map(|name| {
        [Pattern::SmpteBars, Pattern::Checkfield, Pattern::Moving].map(|pattern| (name, pattern))
    });
    let older = ["1035i60", "1250i50", "ntsc", "pal-360"]
        .into_iter()
        .flat_map(|name| [(name, Pattern::SmpteBars), (name, Pattern::Checkfield)]);
    let shots = all
        .chain(banded)
        .chain(older)
        .map(|(name, pattern)| Shot::new(format(name), Content::Pattern(pattern)));
    assert_equal(&plain(Core::PatternTx), engine, shots, 28);
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_every_pattern_in_every_format_equals_the_model_with_its_analog_outputs() {
    let export = export(Core::PatternTx, |options| options.analog = true);
    let patterns = in_turn(Pattern::SDR.len(), Pattern::SDR);
    let shots = patterns.iter().flat_map(|&&pattern| {
        let twice = move |&format| vec![Shot::new(format, Content::Pattern(pattern)); 2];
        export.formats().iter().flat_map(twice)
    });
    assert_equal(&export, Engine::Verilator, shots, 2 * patterns.len() * 31);
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_an_export_for_any_one_format_or_pattern_verifies() {
    for (place, &format) in in_turn(12, Format::UP_TO_3G.iter().enumerate()) {
        let pattern = Pattern::SDR[place % Pattern::SDR.len()];
        for (core, pattern) in
            [(Core::Tx, None), (Core::PatternTx, Some(pattern)), (Core::Sync, None)]
        {
            if !core.carries(&format) {
                continue;
            }
            let export = export(core, |o| (o.format, o.pattern) = (Some(format), pattern));
            let found = verify(&export, Engine::Rust, |_, _| ()).unwrap();
            assert_eq!((found.frames, found.mismatch), (2, None), "{core:?} for {format}");
        }
    }
}

fn the_analog_outputs_equal_the_model(engine: Engine) {
    let shots = ["1080psf24", "ntsc", "pal", "720p50"].map(format).into_iter();
    let shots = shots.map(|f| Shot::new(f, Content::Picture(Picture::noise(&f, 7))));
    assert_equal(&export(Core::Tx, |options| options.analog = true), engine, shots, 4);
}

/// The model's own tests find the pathological check field's runs of 19 and 1, and of 20, in these
/// bits.
fn a_fixed_export_with_its_inputs_at_zero_sends_the_bits_of_the_model(engine: Engine) {
    let (format, pattern) = (format("720p59.94"), Pattern::Checkfield);
    let frames = encode(&format, (0..4).map(|frame| Picture::of_pattern(pattern, &format, frame)));
    let export = export(Core::PatternTx, |o| (o.format, o.pattern) = (Some(format), Some(pattern)));
    // It is never reset, since it must power up ready.
    let mut device = Device::new(&export, engine, None).unwrap();
    let port = device.output("line_data").unwrap();
    let mut next = || {
        device.step().unwrap();
        device.get(port)
    };
    assert!((0..1280 + Transmitter::latency(&Source::Patterns(Vec::new()))).all(|_| next() == 0));
    let mut wire = Vec::<u8>::new();
    for _ in 0..2 * format.raster.samples_per_frame() {
        wire.extend(&(next() | next() << 20).to_le_bytes()[..5]);
    }
    assert!(wire == file_of(&frames, SignalKind::Bits));

    let bits: Vec<_> =
        wire.iter().flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1)).collect();
    let runs: Vec<_> = bits.chunk_by(u8::eq).map(<[u8]>::len).collect();
    for pair in [[19, 1], [20, 20]] {
        let stress = pair.repeat(100);
        assert!(runs.windows(stress.len()).any(|window| window == stress), "runs of {pair:?}");
    }
}

fn tiny_transmitter(engine: Engine) -> Device {
    Device::new(&export(Core::Tx, |options| options.format = Some(tiny())), engine, None).unwrap()
}

/// Each frame on the line must be the model's of a source's frame up to some sample, then black.
fn the_line_stays_legal_whatever_the_source_and_the_clock_enable_do(engine: Engine) {
    let (format, mut device, mut random) =
        (tiny(), tiny_transmitter(engine), fastrand::Rng::with_seed(8));
    let [ce, valid, start, y, c] =
        ["ce", "picture_valid", "picture_start", "picture_y", "picture_c"]
            .map(|n| device.input(n).unwrap());
    let [line_data, ready, underflow, wrong_length] =
        ["line_data", "picture_ready", "picture_underflow", "picture_wrong_length"]
            .map(|n| device.output(n).unwrap());
    let (frames, clocks) = (200, format.raster.samples_per_frame());
    let is_calm = |words: usize| words / 2 > (frames - 5) * clocks;
    let (mut words, mut descrambler, mut flags) = (Vec::new(), Descrambler::default(), Vec::new());
    let (mut sample, mut length, mut stall) = (0, 128, 0_u16);
    while words.len() / 2 < 32 + Transmitter::LATENCY + frames * clocks {
        let is_enabled = random.u8(..4) > 0;
        if stall == 0 && random.u16(..1000) == 0 && !is_calm(words.len()) {
            stall = 1 << random.u8(..12);
        }
        device.set(ce, is_enabled);
        device.set(valid, stall == 0);
        device.set(start, sample == 0);
        device.set(y, 100_u16 + sample);
        device.set(c, 0x3FF_u16);
        device.step().unwrap();
        if !is_enabled {
            continue;
        }
        sample += u16::from(stall == 0 && device.get(ready) == 1);
        stall = stall.saturating_sub(1);
        if sample == length {
            let is_right = random.u8(..4) > 0 || is_calm(words.len());
            (sample, length) = (0, if is_right { 128 } else { random.u16(1..300) });
        }
        let data = descrambler.decode(device.get(line_data), 20);
        words.extend([data as u16 & 0x3FF, (data >> 10) as u16]);
        flags.push((device.get(underflow), device.get(wrong_length)));
    }

    let (words, flags) =
        (&words[2 * (32 + Transmitter::LATENCY)..], &flags[32 + Transmitter::LATENCY..]);
    let mut lengths = Vec::new();
    let pictures = words.chunks(2 * clocks).map(|frame| {
        let rows = frame.chunks(400).skip(3).take(4).flat_map(|line| line[336..].chunks(2));
        let length = rows.take_while(|sample| sample[0] != 0x200).count();
        lengths.push(length);
        let mut picture = Picture::black(&format);
        for (sample, y) in
            picture.rows_mut().flat_map(|row| row.chunks_mut(2)).zip(100..).take(length)
        {
            sample.copy_from_slice(&[0x3FF, y]);
        }
        picture
    });
    for (frame, model) in encode(&format, pictures).iter().enumerate() {
        assert_eq!(&words[2 * clocks * frame..][..2 * clocks], model.words(), "frame {frame}");
        let at_end_of_picture = flags[clocks * frame + 7 * 200];
        assert_eq!(at_end_of_picture == (0, 0), lengths[frame] == 128, "flags of frame {frame}");
    }
    assert_eq!(lengths[frames - 2..], [128, 128]);
    assert!(lengths.contains(&0) && lengths.iter().any(|length| (1..128).contains(length)));
    assert!(flags.contains(&(1, 0)) && flags.contains(&(0, 1)));
}

fn a_reset_in_mid_frame_starts_afresh(engine: Engine) {
    let mut device = tiny_transmitter(engine);
    let port = device.output("line_data").unwrap();
    let black = line_data(&encode(&tiny(), [Picture::black(&tiny())]));
    let expected = [vec![0; 32 + Transmitter::LATENCY], black].concat();
    for clocks in [777, 45, expected.len()] {
        device.reset().unwrap();
        for (clock, &bits) in expected[..clocks].iter().enumerate() {
            device.step().unwrap();
            assert_eq!(device.get(port), bits, "clock {clock}");
        }
    }
}

fn a_wrong_v_bit_line_is_named(engine: Engine) {
    let mut faulty = tiny();
    faulty.raster.first_field.last_picture_line = Line(6);
    let export = export(Core::Tx, |options| options.format = Some(faulty));
    let mut reports = Vec::new();
    let shot = Shot::new(tiny(), Content::Picture(Picture::noise(&tiny(), 1)));
    run_shots(&export, engine, [shot], |outcome| {
        reports.extend(outcome.mismatch.map(|m| m.to_string()))
    });
    assert_eq!(reports, ["frame 1, line 7, sample 3 from EAV, stream C: gateware 2D8, model 274"]);
}

fn the_serializer_keeps_the_order_of_the_bits(engine: Engine) {
    for bits in [10, 5, 2, 1] {
        let export = export(Core::Serializer, |options| options.bits = Some(bits));
        assert_eq!(
            verify(&export, engine.from_any_state(1), |_, _| ()).unwrap().mismatch,
            None,
            "{bits} bits"
        );
    }
}

#[test]
fn in_rust_hdl_s_own_simulator_the_transmitter_equals_the_model_with_its_stated_latency() {
    let format = tiny();
    let pictures = [1, 2].map(|seed| Picture::noise(&format, seed));
    let rows = pictures.iter().flat_map(|picture| (0..4).map(|row| picture.row(row)));
    let mut source = rows.flat_map(|row| row.chunks(2)).enumerate().peekable();
    let mut core = Bench::clocked(Transmitter::new(&[format]), |core| &mut core.clock);
    let expected =
        [vec![0; 32 + Transmitter::LATENCY], line_data(&encode(&format, pictures.clone()))];
    let mut taken_at = Vec::new();
    for (clock, &bits_out) in expected.concat().iter().enumerate() {
        assert_eq!(core.line_data.val().to_u64(), bits_out, "clock {clock}");
        core.picture.next.valid = source.peek().is_some();
        if let Some((index, sample)) = source.peek() {
            core.picture.next.start = index % 128 == 0;
            (core.picture.next.c, core.picture.next.y) = (sample[0].to_bits(), sample[1].to_bits());
        }
        taken_at.extend(source.next_if(|_| core.picture_ready.val()).map(|_| clock));
        core.tick();
    }
    let second_sample_out = expected[0].len() + 3 * 200 + 168 + 1;
    assert_eq!(second_sample_out - taken_at[1], 6);
}

#[test]
fn in_rust_hdl_s_own_simulator_the_pattern_transmitter_equals_the_model_into_the_picture() {
    // That simulator is slow, so the picture begins early.
    let mut format = format("720p60");
    let field = &mut format.raster.first_field;
    (field.first_picture_line, field.last_picture_line) = (Line(2), Line(721));
    let mut core = Transmitter::<20>::with_source(
        &[format],
        Interface::Transceiver,
        Extras::default(),
        &Source::Patterns(Pattern::SDR.into()),
    );
    (core.format.next, core.pattern.next) =
        (format.code.to_bits(), Pattern::SmpteBars.code().to_bits());
    let mut core = Bench::clocked(core, |core| &mut core.clock);
    (0..1280 + Transmitter::latency(&Source::Patterns(Vec::new()))).for_each(|_| core.tick());
    let expected =
        line_data(&encode(&format, [Picture::of_pattern(Pattern::SmpteBars, &format, 0)]));
    for (clock, &bits) in expected[..2 * 1650].iter().enumerate() {
        assert_eq!(core.line_data.val().to_u64(), bits, "clock {clock}");
        core.tick();
    }
}

#[test]
fn a_core_with_other_links_begins_eight_clocks_later_than_a_plain_one() {
    let clocks_to_first_frame = |is_plain| {
        let export = export(Core::Tx, |options| options.plain = is_plain);
        let mut device = sdi_sim::Device::new(&export, Engine::Rust, None).unwrap();
        device.set(device.input("format").unwrap(), format("720p60").code);
        device.reset().unwrap();
        let frame_start = device.output("frame_start").unwrap();
        (0..10_000).position(|_| device.step().is_ok() && device.get(frame_start) == 1).unwrap()
    };
    assert_eq!(clocks_to_first_frame(false), clocks_to_first_frame(true) + 8);
}
