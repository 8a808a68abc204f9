//! Exports with buses, genlock and a pass-through, in whole frames.

use sdi_gateware::{Bus, Core, Export, ExportOptions, Register, VideoPort};
use sdi_model::Descrambler;
use sdi_sim::{Engine, RxProbe, verify};
use sdi_spec::{Pattern, Sampling};

use crate::capture::real_frame;
use crate::manual::{assert_current, text_of};
use crate::support::*;

on_both_engines!(slow: each_adapter_carries_a_whole_frame);

fn assert_verified(export: &Export, engine: Engine) {
    let found = verify(export, engine.from_any_state(1), |_, _| ()).unwrap();
    assert!(
        found.mismatch.is_none(),
        "{:?}: {}",
        (export.core(), export.options().video),
        found.mismatch.unwrap()
    );
    assert!(found.frames > 0);
    assert!(found.within.is_some() || export.options().extras.no_edh);
}

/// The adapters that the clients of cocotb do not reach.
fn each_adapter_carries_a_whole_frame(engine: Engine) {
    let choices: [(_, fn(&mut ExportOptions)); 3] = [
        (Core::Bt656Tx, |o| (o.video, o.registers) = (VideoPort::SyncDe, Some(Bus::Wishbone))),
        (Core::Bt656PatternTx, |o| (o.extras.genlock, o.pattern) = (true, Some(Pattern::Moving))),
        (Core::Bt656Rx, |o| {
            (o.video, o.registers, o.pass_through) = (VideoPort::SyncDe, Some(Bus::AxiLite), true);
        }),
    ];
    for (core, choose) in choices {
        let export = export(core, |options| {
            options.format = Some(format("525i59.94"));
            choose(options);
        });
        assert_verified(&export, engine);
    }
}

#[test]
fn without_edh_a_core_has_none_of_its_ports_and_still_verifies() {
    for core in [Core::SdTx, Core::SdRx] {
        let export = export(core, |options| {
            (options.format, options.extras.no_edh) = (Some(format("525i59.94")), true);
        });
        assert!(export.netlist().ports().iter().all(|port| !port.name.starts_with("edh_")));
        assert_verified(&export, Engine::Rust);
    }
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_the_largest_exports_verify() {
    let buses = [(VideoPort::AxiStream, "1080p30"), (VideoPort::SyncDe, "1080i50")];
    for (core, (video, name)) in
        in_turn(4, buses.into_iter().flat_map(|bus| [(Core::Tx, bus), (Core::Rx, bus)]))
    {
        let export = export(core, |options| {
            (options.format, options.video) = (Some(format(name)), video);
            options.samplings = vec![Sampling::Ycbcr422, Sampling::Rgba, Sampling::RgbDeep];
            (options.registers, options.extras.audio) = (Some(Bus::AxiLite), true);
            options.extras.genlock = video == VideoPort::AxiStream;
        });
        assert_verified(&export, Engine::Verilator);
    }
}

#[test]
#[cfg_attr(not(captures), ignore = "needs SDI_CAPTURES")]
fn a_real_broadcast_passes_word_for_word() {
    let (real, [first, last]) = (real_frame().frame(), real_frame().span());
    let export = export(Core::Rx, |options| {
        options.format = Some(*real.format());
        (options.pass_through, options.extras.ancillary) = (true, true);
    });
    let mut probe = RxProbe::new(&export, Engine::Rust, None).unwrap();
    let (output, mut descrambler) =
        (probe.device().output("tx_line_data").unwrap(), Descrambler::default());
    let (mut words, length) = (Vec::new(), real.words().len());
    for bits in line_data(&vec![real.clone(); 5])
        .into_iter()
        .skip(length / 2 - 9000)
        .take(3 * length / 2 + 9100)
    {
        probe.step(bits).unwrap();
        let sample = descrambler.decode(probe.device().get(output), 20);
        words.extend([sample % 1024, sample >> 10].map(|word| word as u16));
    }
    assert_eq!(port(&mut probe, "tx_remade"), 1);
    // The capture begins and ends within a frame, and its first CRC is of a line that it lacks.
    let whole = usize::from(first.0) * 3300 + 16..usize::from(last.0 - 1) * 3300;
    let (ours, theirs) =
        (&words[words.len() - length - 200 + whole.start..], &real.words()[whole.clone()]);
    let same = |late| ours[late..].iter().zip(theirs).take_while(|(a, b)| a == b).count();
    let late = (0..200).max_by_key(|&late| same(late)).unwrap();
    let at = same(late).min(theirs.len() - 8);
    assert_eq!(ours[late + at..][..8], theirs[at..][..8], "at word {}", whole.start + at);
    assert!(theirs.len() > 740 * 3300, "{first} to {last}");
}

#[test]
fn what_cannot_go_together_is_refused() {
    let folder = Folder::new();
    for (flags, words) in [
        ("tx --video sync-de --genlock", ["follows its source", "--genlock out"]),
        ("pattern-tx --video axi-stream", ["no option", "--video out"]),
        ("tx --pass-through", ["no option", "--pass-through out"]),
        ("sync --registers wishbone", ["no option", "--registers out"]),
        ("rx --pass-through --format pal", ["does not carry", "sd-rx"]),
        ("rx --pass-through --edit-latency 65", ["up to 64", "not 65"]),
        ("sd-rx --pass-through --no-edh", ["EDH", "--no-edh out"]),
        ("rx --edit-latency 2", ["no option", "--pass-through"]),
    ] {
        folder.refuses(&format!("sdi export {flags} --out build"), &words);
    }
}

#[test]
fn a_core_with_registers_and_all_that_it_can_carry_gets_its_files() {
    let folder = Folder::new();
    for core in ["sd-tx --format pal", "sd-rx --format pal", "pass-through --link hd"] {
        let flags = "--audio --timecode --ancillary --registers axi-lite --name core --out build";
        folder.run(&format!("sdi export {core} {flags}")).succeeds();
        let header = String::from_utf8(folder.read("build/core.h")).unwrap();
        assert!(header.contains("QUEUE_OVERFLOW"), "{core}");
    }
}

#[test]
fn the_manuals_table_is_that_of_the_registers() {
    let (path, table) = (project("docs/reference/registers.md"), Register::table(&Register::all()));
    let page = text_of(&path);
    let current = page[..page.find("| Address | Register |").unwrap()].to_string() + &table;
    assert_current(&path, &current);
}

#[test]
fn every_status_port_of_a_core_with_registers_has_a_field_or_an_event() {
    // Pictures, audio samples, packets and the wire are data, and the others time those.
    let data = "line_data tx_line_data picture_ m_axis_ s_axis_ s_axi_ wb_ irq video_ audio_ \
        ancillary_ dac_ sync_ sample_ce frame_start line_number genlock_hsync_n genlock_vsync_n \
        genlock_odd";
    // An event or a count stands for each of these pulses, and a wider field for the last.
    let pulses = "genlock_error_valid timecode_valid crc_error_c crc_error_y crc_b_error \
        crc_error_streams unsupported_any";
    let status = "picture_underflow picture_wrong_length video_wrong_width video_overflow \
        audio_packet_error audio_underflow audio_overflow audio_fill audio_pairs ancillary_refused";
    for export in crate::verilog::adapted_exports() {
        let fields = export.registers().iter().flat_map(|own| &own.fields);
        let fields = Vec::from_iter(fields.map(|field| field.port().0));
        let is_status = |name: &String| {
            status.split_whitespace().any(|own| own == name)
                || ![data, pulses].join(" ").split_whitespace().any(|start| name.starts_with(start))
        };
        let outputs = export.netlist().ports().into_iter();
        let outputs = outputs.filter(|port| port.direction == sdi_netlist::Direction::Output);
        let mut lacking = Vec::from_iter(outputs.map(|port| port.name).filter(is_status));
        lacking.retain(|name| !fields.contains(&name.as_str()));
        if matches!(export.core().base(), Core::Tx | Core::Rx) && !fields.is_empty() {
            assert_eq!(lacking, [""; 0], "{}", export.options().flags());
        }
    }
}

#[test]
fn every_field_of_the_registers_is_in_some_export_and_as_wide_as_its_port() {
    let exports = crate::verilog::adapted_exports();
    let ports = [Core::Tx, Core::PatternTx, Core::Rx].map(|core| export(core, |_| ()));
    let widest = [Core::Tx, Core::Rx].map(|core| export(core, crate::verilog::with_2160p));
    let all = exports.iter().chain(&ports).chain(&widest);
    let ports = Vec::from_iter(all.flat_map(|export| export.netlist().ports()));
    let built = Vec::from_iter(exports.iter().flat_map(Export::registers));
    for register in Register::all() {
        for field in &register.fields {
            let has_it = |own: &&Register| own.name == register.name && own.fields.contains(field);
            assert!(built.iter().any(has_it), "{}", field.name);
            // A core with 2160p or 32 channels has some ports wider.
            let namesakes = ports.iter().filter(|port| port.name == field.name);
            let widths = Vec::from_iter(namesakes.map(|port| port.width));
            assert!(widths.is_empty() || widths.contains(&field.width), "{}", field.name);
        }
    }
}
