//! The exported files, as other tools and their readers see them.

use std::sync::LazyLock;

use sdi_gateware::{Bus, Core, Export, ExportOptions, Extras, VideoPort};
use sdi_model::Picture;
use sdi_spec::composite::Signal;
use sdi_spec::composite::System::*;
use sdi_spec::{Link, Pattern, Sampling};

use crate::manual::{pages_in, text_of};
use crate::support::*;

pub(crate) fn with_2160p(options: &mut ExportOptions) {
    options.links = vec![Link::LevelB, Link::TwelveG, Link::Quad, Link::Dual3g];
    (options.bits, options.extras) = (Some(40), Extras::EMBEDDED);
    options.extras.upper_audio = true;
}

/// Every adapter and every register, on cores of each kind.
pub(crate) fn adapted_exports() -> Vec<Export> {
    // Many tests want them, and they take seconds to make.
    static MADE: LazyLock<Vec<Export>> = LazyLock::new(make_adapted_exports);
    MADE.clone()
}

fn make_adapted_exports() -> Vec<Export> {
    use {Bus::*, VideoPort::*};
    let with = |core, video, bus, choose: fn(&mut ExportOptions)| {
        export(core, |options| {
            (options.video, options.registers) = (video, bus);
            choose(options);
            options.extras.genlock = video != SyncDe;
        })
    };
    vec![
        with(Core::Tx, AxiStream, Some(AxiLite), |o| o.extras = Extras::EMBEDDED),
        with(Core::Rx, AxiStream, Some(Wishbone), |o| o.extras = Extras::EMBEDDED),
        with(Core::Tx, SyncDe, None, |o| o.format = Some(format("1080p50"))),
        with(Core::RgbTx, SyncDe, Some(Wishbone), |_| ()),
        with(Core::RgbRx, AxiStream, Some(Wishbone), |o| {
            (o.links, o.reference_hertz) = (vec![Link::LevelB, Link::TwelveG], Some(200_000_000))
        }),
        with(Core::Tx, SyncDe, Some(Wishbone), |o| {
            (o.formats, o.buffered_rows) = (vec![format("720p60"), format("720p50")], Some(4))
        }),
        with(Core::PatternTx, Native, Some(Wishbone), |o| o.plain = true),
        with(Core::Rx, SyncDe, Some(AxiLite), |o| {
            (o.pass_through, o.extras.ancillary) = (true, true)
        }),
        with(Core::Tx, AxiStream, Some(AxiLite), with_2160p),
        with(Core::Rx, AxiStream, Some(AxiLite), with_2160p),
        export(Core::LevelConverter, |o| {
            (o.links, o.registers) = (vec![Link::LevelA, Link::LevelB, Link::Dual], Some(Wishbone))
        }),
        export(Core::AudioSrc, |o| o.registers = Some(Wishbone)),
        export(Core::FrameSync, |o| {
            (o.format, o.registers) = (Some(format("720p60")), Some(Wishbone))
        }),
        export(Core::FrameSync, |o| {
            o.format = format("2160p50").on(Link::Quad, Sampling::Ycbcr422);
            (o.no_memory, o.registers) = (true, Some(Wishbone));
        }),
        export(Core::PassThrough, |o| {
            (o.extras, o.key, o.registers) = (Extras::EMBEDDED, true, Some(AxiLite));
            o.links = vec![Link::Sd, Link::TwelveG, Link::Quad, Link::Dual3g, Link::Dual];
        }),
        with(Core::Bt656Rx, Native, Some(Wishbone), |_| ()),
        with(Core::SdRx, Native, None, |o| (o.pass_through, o.edit_latency) = (true, Some(0))),
    ]
}

/// Every core, with every kind of option.
pub(crate) fn exports() -> Vec<Export> {
    static MADE: LazyLock<Vec<Export>> = LazyLock::new(make_exports);
    MADE.clone()
}

fn make_exports() -> Vec<Export> {
    let fixed = Some(format("1080i59.94"));
    let mut all: Vec<_> = Core::ALL.iter().map(|&core| export(core, |_| ())).collect();
    for core in [Core::Tx, Core::PatternTx] {
        all.push(export(core, |options| options.analog = true));
        all.push(export(core, |o| (o.format, o.analog) = (Some(format("720p50")), true)));
    }
    all.extend(
        [Core::Tx, Core::Rx, Core::Sync, Core::RgbTx]
            .map(|core| export(core, |options| options.format = fixed)),
    );
    for core in [Core::Tx, Core::Rx, Core::Sync, Core::SdTx, Core::SdRx] {
        all.push(export(core, |options| options.format = Some(format("625i50"))));
    }
    for core in [Core::Tx, Core::PatternTx, Core::Rx] {
        all.push(plain(core));
        all.push(export(core, |options| options.links = vec![Link::Dual]));
    }
    let deep = fixed.and_then(|format| format.on(Link::LevelA, Sampling::RgbDeep));
    all.extend(
        [Core::Tx, Core::Rx, Core::LevelConverter].map(|core| export(core, |o| o.format = deep)),
    );
    all.push(export(Core::SdPatternTx, |options| options.analog = true));
    all.extend([Core::SdTx, Core::SdRx].map(|core| export(core, |o| o.extras.no_edh = true)));
    for core in [Core::Tx, Core::Rx] {
        all.push(export(core, |options| options.extras = Extras::EMBEDDED));
    }
    all.push(export(Core::SdPatternTx, |options| options.extras.audio = true));
    all.push(export(Core::SdRx, |o| (o.extras.ancillary, o.extras.timecode) = (true, true)));
    all.push(export(Core::Bt1120Tx, |o| (o.format, o.extras.timecode) = (fixed, true)));
    all.push(export(Core::RgbTx, |o| (o.format, o.extras.ancillary) = (fixed, true)));
    all.push(export(Core::Bt1120Rx, |o| (o.format, o.extras.audio) = (fixed, true)));
    for &pattern in Pattern::SDR {
        all.push(export(Core::PatternTx, |o| (o.format, o.pattern) = (fixed, Some(pattern))));
    }
    all.push(export(Core::PatternTx, |options| options.pattern = Some(Pattern::Black)));
    all.extend([5, 2, 1].map(|bits| export(Core::Serializer, |options| options.bits = Some(bits))));
    for (system, signal) in
        [(NtscM, Signal::FourFsc), (Secam, Signal::Yc), (PalM, Signal::Mii), (Pal, Signal::SdSdi)]
    {
        all.push(export(Core::Composite, |o| (o.system, o.signal) = (Some(system), Some(signal))));
    }
    for core in [Core::LinkTx, Core::LinkRx, Core::PatternTx, Core::Rx] {
        let links = vec![Link::Sd, Link::Hd, Link::SixG, Link::TwelveG, Link::Quad, Link::Dual3g];
        all.push(export(core, |options| options.links = links));
    }
    all.push(export(Core::LevelConverter, |o| o.links = vec![Link::TwelveG, Link::Quad]));
    all.extend(adapted_exports());
    all
}

#[test]
fn an_export_is_the_same_bytes_on_every_run() {
    let folder = Folder::new();
    for core in Core::ALL {
        let printed = folder.run(&format!("sdi export {} --out -", core.name())).succeeds();
        assert!(printed.text() == export(*core, |_| ()).verilog(), "{core:?}");
    }
}

#[test]
fn only_synchronizers_and_memories_pass_between_the_audio_clock_and_the_other() {
    for core in [Core::Tx, Core::Rx] {
        let export =
            export(core, |options| (options.plain, options.extras) = (true, Extras::EMBEDDED));
        assert_eq!(export.netlist().side_clocks(), ["audio_clk"]);
        assert_eq!(export.netlist().unsynchronized(), [""; 0]);
    }
}

#[test]
fn nor_does_anything_else_pass_between_the_clocks_of_buses() {
    for export in adapted_exports() {
        assert_eq!(export.netlist().unsynchronized(), [""; 0]);
    }
}

#[test]
fn lines_are_short_and_every_port_is_in_the_header_and_the_manual() {
    let manual = String::from_iter(pages_in("docs/cores").iter().map(|page| text_of(page)));
    for export in exports() {
        assert_eq!(export.verilog().lines().find(|line| line.len() > 100), None);
        let header = export.verilog().split_once("module ").unwrap().0;
        for port in export.netlist().ports() {
            let range =
                if port.width > 1 { format!("[{}:0]", port.width - 1) } else { String::new() };
            assert!(header.contains(&format!(" {}{range} ", port.name)), "{}", port.name);
            let is_listed =
                ['`', '['].iter().any(|end| manual.contains(&format!("`{}{end}", port.name)));
            assert!(is_listed, "the manual lacks {}{range}", port.name);
        }
    }
}

#[test]
fn inner_modules_are_named_for_their_blocks_and_say_what_they_do() {
    for export in exports() {
        let lines = Vec::from_iter(export.verilog().lines());
        let inner = format!("module {}__", export.name());
        for pair in lines.windows(2).filter(|pair| pair[1].starts_with(&inner)) {
            let last_word = pair[1].trim_end_matches(" (").rsplit('_').next().unwrap();
            assert!(pair[0].starts_with("// ") && last_word.parse::<u32>().is_err(), "{pair:?}");
        }
    }
    assert!(plain(Core::Tx).verilog().contains("\nmodule sdi_tx__crc_inserter"));
}

/// Runs a tool on each export, whose name stands for NAME, and expects no warning.
fn assert_are_clean(exports: Vec<Export>, lines: &[&str]) {
    for export in exports {
        let (folder, name) = (Folder::new(), export.name());
        folder.write(&format!("{name}.v"), export.verilog());
        let script = format!(
            "read_verilog {name}.v; hierarchy -check -top {name}; proc; flatten; \
            check -assert; select -assert-none t:$dlatch"
        );
        folder.write("check.ys", script);
        for line in lines.iter().map(|line| line.replace("NAME", name)) {
            let run = folder.run(&line).succeeds();
            let complaints = run.err + &String::from_utf8_lossy(&run.out);
            assert!(!complaints.to_lowercase().contains("warning"), "{line}: {complaints}");
        }
    }
}

#[test]
#[cfg_attr(not(tools), ignore = "needs Verilator and Icarus; run scripts/test")]
fn every_export_is_clean_in_verilator_and_icarus() {
    assert_are_clean(
        exports(),
        &["verilator --lint-only -Wall NAME.v", "iverilog -g2005 -Wall -o out.vvp NAME.v"],
    );
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_every_export_is_clean_in_yosys_and_as_verilog_2005() {
    assert_are_clean(
        in_turn(5, exports()),
        &["verilator --lint-only -Wall --default-language 1364-2005 NAME.v", "yosys -q check.ys"],
    );
}

/// Icarus has four states, so this also shows that no unknown value reaches the line.
#[test]
#[cfg_attr(not(tools), ignore = "needs Icarus; run scripts/test")]
fn in_icarus_all_exports_stand_in_one_design_and_the_serializer_paces_the_transmitter() {
    let (folder, format, pattern) = (Folder::new(), format("720p60"), Pattern::SmpteBars);
    let mut design: String =
        Core::ALL.iter().map(|&core| export(core, |_| ()).verilog().to_string()).collect();
    let bars = export(Core::PatternTx, |o| {
        (o.format, o.pattern, o.name) = (Some(format), Some(pattern), Some("bars".into()))
    });
    design += bars.verilog();
    folder.write("cores.v", design);
    folder.write("bench.v", include_str!("serializer_bench.v"));
    folder.run("iverilog -g2005 -s bench -o bench.vvp bench.v cores.v").succeeds();
    let printed = folder.run("vvp -n bench.vvp").succeeds().text();

    let halves = printed.lines().skip_while(|half| *half == "000").take(2 * 27 * 1650);
    let halves: Vec<_> = halves.map(|half| u64::from_str_radix(half, 16).unwrap()).collect();
    let sent: Vec<_> = halves.chunks(2).map(|halves| halves[1] << 10 | halves[0]).collect();
    let expected = line_data(&encode(&format, [Picture::of_pattern(pattern, &format, 0)]));
    assert!(sent == expected[..27 * 1650]);
}
