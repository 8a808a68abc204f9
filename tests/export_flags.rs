//! An export has every value of every flag, or is refused with a command that works.

use sdi_gateware::{Bus, Core, Export, ExportError, ExportOptions, VideoPort};
use sdi_spec::composite::{Signal, System};
use sdi_spec::conversion::Depth;
use sdi_spec::{Link, Pattern, Sampling};

use crate::support::*;

/// A flag with a value, and how to see that an export has it.
type Flag = (fn(&mut ExportOptions), fn(&Export) -> bool);

fn has_port(export: &Export, name: &str) -> bool {
    let has_field = export
        .registers()
        .iter()
        .flat_map(|register| &register.fields)
        .any(|field| field.name == name);
    has_field || export.netlist().ports().iter().any(|port| port.name == name)
}

/// The ports of each kind of core that show the flag: any one will do.
fn has_any(export: &Export, names: &[&str]) -> bool {
    names.iter().any(|name| has_port(export, name))
}

fn has_its_lists(export: &Export) -> bool {
    let (options, formats) = (export.options(), export.formats());
    options.links.iter().all(|&link| formats.iter().any(|format| format.link == link))
        && options.samplings.iter().all(|&own| formats.iter().any(|format| format.sampling == own))
}

fn has_its_format(export: &Export) -> bool {
    export
        .formats()
        .iter()
        .all(|format| Some(format.code) == export.options().format.map(|only| only.code))
}

/// The flags that choose among formats come first.
const CHOICES: usize = 13;
const FLAGS: &[Flag] = &[
    (
        |o| o.formats = vec![format("720p50"), format("1080p25")],
        |export| {
            let has = |name| export.formats().iter().any(|format| format.name == name);
            has("720p50") && has("1080p25") && !has("1080p24")
        },
    ),
    (|o| (o.format, o.formats) = (Some(format("625i50")), vec![]), has_its_format),
    (|o| (o.format, o.formats) = (Some(format("720p60")), vec![]), has_its_format),
    (|o| (o.format, o.formats) = (Some(format("1080p50")), vec![]), has_its_format),
    (|o| (o.format, o.formats) = (Some(format("2048x1080p24")), vec![]), has_its_format),
    (|o| o.links = vec![Link::Sd, Link::Hd, Link::LevelA], has_its_lists),
    (|o| o.links = vec![Link::Hd, Link::LevelB], has_its_lists),
    (|o| o.links = vec![Link::Sd360, Link::Dual, Link::DualStream], has_its_lists),
    (|o| o.samplings = vec![Sampling::Ycbcr422, Sampling::RgbDeep], has_its_lists),
    (|o| o.samplings = vec![Sampling::Rgba], has_its_lists),
    (|o| o.plain = true, |export| export.formats().iter().all(|format| format.is_plain())),
    (|o| o.analog = true, |export| has_port(export, "dac_y")),
    (|o| o.pass_through = true, |export| has_port(export, "edit_valid")),
    (|o| o.extras.audio = true, |export| has_port(export, "audio_clk")),
    (|o| o.extras.timecode = true, |export| has_any(export, &["timecode_now", "timecode_new"])),
    (
        |o| o.extras.ancillary = true,
        |export| has_any(export, &["ancillary_ready", "ancillary_y_valid"]),
    ),
    (|o| o.extras.genlock = true, |export| has_port(export, "genlock_hsync_n")),
    (|o| o.extras.no_edh = true, |export| !has_any(export, &["edh_off", "edh_present"])),
    (
        |o| o.video = VideoPort::AxiStream,
        |export| has_any(export, &["s_axis_tdata", "m_axis_tdata"]),
    ),
    (|o| o.video = VideoPort::SyncDe, |export| has_port(export, "video_de")),
    (|o| o.registers = Some(Bus::Wishbone), |export| has_port(export, "wb_ack")),
    (
        |o| o.edit_latency = Some(3),
        |export| {
            ["An edit is taken 3 clock", "that is 3 after"]
                .iter()
                .any(|text| export.verilog().contains(text))
        },
    ),
    (
        |o| o.pattern = Some(Pattern::Ramp),
        |export| export.patterns() == [Pattern::Ramp] && !has_port(export, "pattern"),
    ),
    (|o| o.depth = Some(Depth::Twelve), |export| export.verilog().contains("codes of 12 bits")),
    (|o| o.sideband = Some(3), |export| has_port(export, "to_user")),
    (|o| o.buffered_rows = Some(2), |export| export.verilog().contains("__row_buffer")),
    (|o| o.bits = Some(5), |export| export.netlist().ports().iter().any(|port| port.width == 5)),
    (
        |o| o.reference_hertz = Some(25_000_000),
        |export| export.verilog().contains("25 MHz on ref_clk"),
    ),
    (|o| o.system = Some(System::NtscM), |export| export.formats()[0].raster.lines == 525),
    (|o| o.system = Some(System::Secam), |export| export.formats()[0].raster.lines == 625),
    (|o| o.signal = Some(Signal::FourFsc), |export| has_port(export, "sample_data")),
];

/// Each core with each of these pairs of flags, unless the second takes the first's place.
fn each_pair(is_built: impl Fn(Core, [usize; 2]) -> bool) {
    let pairs =
        (0..FLAGS.len()).flat_map(|first| (first..FLAGS.len()).map(move |second| [first, second]));
    for (core, pair) in pairs.flat_map(|pair| Core::ALL.iter().map(move |&core| (core, pair))) {
        let [mut options, mut second] = [(); 2].map(|()| ExportOptions::default());
        pair.iter().for_each(|&flag| FLAGS[flag].0(&mut options));
        FLAGS[pair[1]].0(&mut second);
        let command = format!("{}{}", core.name(), options.flags());
        let Err(error) = options.check(core) else {
            if is_built(core, pair) {
                let export = Export::new(core, &options).unwrap();
                let asked = &pair[usize::from(options == second)..];
                assert!(asked.iter().all(|&flag| FLAGS[flag].1(&export)), "{command}");
            }
            continue;
        };
        let (other, nearest) = options.nearest(core);
        assert_eq!(nearest.check(other), Ok(()), "{command}");
        let kept = nearest.flags().matches(" --").count();
        let alone = |&flag: &usize| {
            let mut options = ExportOptions::default();
            FLAGS[flag].0(&mut options);
            options.check(core).is_ok()
        };
        assert!(
            kept >= usize::from(pair.iter().any(alone) && options != second),
            "{command}: {error}"
        );
    }
}

#[test]
fn every_pair_of_flags_on_every_core_passes_or_has_a_nearest_command_and_lists_are_whole() {
    let has_list = |pair: [usize; 2]| (4..9).contains(&pair[0]) && (9..CHOICES).contains(&pair[1]);
    each_pair(|core, pair| has_list(pair) && core.base() == core);
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_every_pair_of_flags_that_passes_is_in_the_core() {
    let cores = in_turn(12, Core::ALL);
    each_pair(|core, _| cores.contains(&&core));
}

#[test]
fn a_refusal_names_the_flag_in_the_way_and_the_nearest_command() {
    let folder = Folder::new();
    for (asked, obstacle, nearest) in [
        (
            "rx --pass-through --link sd,hd,3g-a",
            "--link sd together with --pass-through",
            "rx --link hd,3g-a --pass-through",
        ),
        ("tx --plain --link hd,3g-b", "--link 3g-b together with --plain", "tx --link hd --plain"),
        (
            "tx --link hd,3g-a --sampling rgb-10",
            "--link hd together with --sampling rgb-10",
            "tx --link 3g-a --sampling rgb-10",
        ),
        (
            "tx --format 1080p50 --link hd,3g-a",
            "--link hd together with --format 1080p50",
            "tx --format 1080p50 --link 3g-a",
        ),
        (
            "rx --format pal --pass-through",
            "--format 625i50",
            "sd-rx --format 625i50 --pass-through",
        ),
        ("sync --audio --format pal", "audio", "sync --format 625i50"),
    ] {
        let command = format!("works: sdi export {nearest} --out b\n");
        folder.refuses(&format!("sdi export {asked} --out b"), &[obstacle, &command]);
    }
    let mut options = ExportOptions::default();
    (options.pass_through, options.links) = (true, vec![Link::Sd, Link::Hd]);
    assert!(matches!(Export::new(Core::Rx, &options), Err(ExportError::LeftOut { .. })));
}

#[test]
fn a_file_calls_itself_what_it_is() {
    let title = |export: Export| export.verilog().lines().next().unwrap().to_string();
    assert_eq!(
        title(export(Core::Rx, |options| options.pass_through = true)),
        "// sdi_rx: HD-SDI and 3G-SDI level A receiver"
    );
    assert_eq!(
        title(export(Core::PatternTx, |options| options.format = Some(format("pal")))),
        "// sdi_pattern_tx: SD-SDI transmitter of test patterns"
    );
}

#[test]
fn verify_says_what_it_ran_on_the_file_and_what_on_the_core_within() {
    let command = "sdi export sd-tx --registers wishbone --verify --engine rust --out -";
    let said = Folder::new().run(command).succeeds().err;
    assert!(said.contains("simulator: 1 whole frame in 1 format equal to the model"), "{said}");
    assert!(said.contains("`sdi export sd-tx`: 4 whole frames in 4 formats"), "{said}");
}
