//! A setting that a core cannot honour raises `unsupported_any`, and its own bit.

use sdi_gateware::{Core, Export, Extras};
use sdi_sim::{Device, Engine};
use sdi_spec::audio::Cadence;
use sdi_spec::payload::{Coding, Colorimetry, PayloadSettings, Transfer};
use sdi_spec::{Format, Link, Sampling};

use crate::support::*;

const FORMAT: u64 = 1;
const LINK: u64 = 1 << 1;
const PATTERN: u64 = 1 << 2;
const ROWS: u64 = 1 << 3;
const LABEL: u64 = 1 << 4;
const CHANNELS: u64 = 1 << 5;
const DROP_FRAME: u64 = 1 << 6;
const OFFSET: u64 = 1 << 7;

struct Probe(Device);

impl Probe {
    fn new(export: &Export) -> Self {
        Self(Device::new(export, Engine::Rust, None).unwrap())
    }

    /// The bits of `unsupported_settings` with these inputs, and all others at 0.
    fn with(&mut self, inputs: &[(&str, u64)]) -> u64 {
        let device = &mut self.0;
        inputs.iter().for_each(|&(name, value)| device.set(device.input(name).unwrap(), value));
        (0..30).for_each(|_| device.step().unwrap());
        let [any, bits] = ["unsupported_any", "unsupported_settings"]
            .map(|port| device.get(device.output(port).unwrap()));
        assert_eq!(any == 1, bits != 0, "{inputs:?}");
        inputs.iter().for_each(|&(name, _)| device.set(device.input(name).unwrap(), 0_u64));
        bits
    }
}

fn choice(format: &Format) -> [(&'static str, u64); 3] {
    [("format", format.code), ("link", format.link.code()), ("sampling", format.sampling.code())]
        .map(|(port, code)| (port, code.into()))
}

#[test]
fn a_link_or_a_sampling_that_the_format_lacks_and_channels_that_do_not_fit() {
    let mut tx = Probe::new(&export(Core::Tx, |options| options.extras = Extras::EMBEDDED));
    for plain in Format::UP_TO_3G {
        for (link, &sampling) in [Link::Hd, Link::LevelB, Link::Dual, Link::DualStream]
            .into_iter()
            .flat_map(|link| Sampling::ALL.iter().map(move |own| (link, own)))
        {
            let found = plain
                .carriages()
                .find(|own| (own.link.code(), own.sampling) == (link.code(), sampling));
            let inputs =
                [("format", plain.code), ("link", link.code()), ("sampling", sampling.code())]
                    .map(|(port, code)| (port, code.into()));
            assert_eq!(tx.with(&inputs), if found.is_some() { 0 } else { LINK }, "{inputs:?}");
        }
    }
    for format in Format::variants_up_to_3g() {
        let room = 4 * Cadence::of(format).groups.min(4) as u64;
        let found = [room, room + 1].map(|channels| {
            tx.with(&[&choice(format)[..], &[("audio_channels", channels)]].concat())
        });
        assert_eq!(found, [0, CHANNELS], "{format}");
    }
    assert_eq!(tx.with(&[("format", 34), ("audio_channels", 16)]), CHANNELS);
    assert_eq!(tx.with(&[("format", 46)]), FORMAT);
    assert_eq!([4, 5].map(|rows| tx.with(&[("format", 24), ("picture_rows", rows)])), [0, ROWS]);
    assert_eq!(
        [13, 14].map(|code| tx.with(&[("format", code), ("timecode_drop", 1)])),
        [DROP_FRAME, 0]
    );
}

#[test]
fn a_label_that_is_not_sent() {
    type Label = fn(&mut PayloadSettings);
    let labels: [(&str, u64, Label); 5] = [
        ("payload_transfer", 1, |own| own.transfer = Transfer::Hlg),
        ("payload_colorimetry", 2, |own| own.colorimetry = Colorimetry::Bt2020),
        ("payload_coding", 1, |own| own.coding = Coding::Full),
        ("payload_coding", 2, |own| own.coding = Coding::EightBit),
        ("payload_ictcp", 1, |own| own.ictcp = true),
    ];
    for (core, ports) in [(Core::Tx, 3), (Core::PatternTx, 2), (Core::RgbTx, 1)] {
        let export = export(core, |_| ());
        let mut tx = Probe::new(&export);
        for (format, (port, value, label)) in
            export.formats().iter().flat_map(|format| labels.map(|label| (format, label)))
        {
            let mut settings = PayloadSettings::default();
            label(&mut settings);
            let due = if core.payload_sent(format, &settings) == settings { 0 } else { LABEL };
            let found = tx.with(&[&choice(format)[..ports], &[(port, value)]].concat());
            assert_eq!(found, due, "{core:?}, {format}: {port} {value}");
        }
    }
}

#[test]
fn the_other_cores_and_the_other_settings() {
    let mut bars =
        Probe::new(&export(Core::PatternTx, |o| (o.plain, o.extras.genlock) = (true, true)));
    assert_eq!([6, 7].map(|code| bars.with(&[("pattern", code)])), [0, PATTERN]);
    let lines = |lines: i64| [("format", 23), ("genlock_offset_lines", lines as u64)];
    assert_eq!([-750, -749, 749, 750].map(|n| bars.with(&lines(n))), [OFFSET, 0, 0, OFFSET]);
    assert_eq!(bars.with(&[("format", 23), ("genlock_offset_samples", 1650)]), OFFSET);
    for (core, port, [good, bad], bit) in [
        (Core::Sync, "format", [0, 31], FORMAT),
        (Core::SdTx, "format", [24, 0], FORMAT),
        (Core::SdRx, "picture_rows", [4, 7], ROWS),
        (Core::CompositePattern, "pattern", [1, 9], PATTERN),
    ] {
        let mut probe = Probe::new(&export(core, |_| ()));
        assert_eq!([good, bad].map(|value| probe.with(&[(port, value)])), [0, bit], "{core:?}");
    }
}
