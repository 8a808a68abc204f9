//! The core `pass-through`, with every edit.

use sdi_gateware::{Bus, Core, Export, ExportOptions};
use sdi_model::on_cables;
use sdi_spec::{Format, Link, Sampling, word};

use crate::engine::Engine;
use crate::observe::CableSink;
use crate::stimulus::Pace;
use crate::verify::one_format::{self, Extent};
use crate::verify::pass_through::{begin, gather, laden};
use crate::verify::rig::Rig;

fn on(name: &str, link: Link, sampling: Sampling) -> Format {
    name.parse::<Format>().unwrap().on(link, sampling).unwrap()
}

fn rig(choose: impl FnOnce(&mut ExportOptions)) -> Rig {
    let mut options = ExportOptions::default();
    choose(&mut options);
    let export = Export::new(Core::PassThrough, &options).unwrap();
    Rig::new(&export, Engine::Verilator.from_any_state(3), None, Pace::EVEN).unwrap()
}

fn with_every_edit(options: &mut ExportOptions) {
    let extras = &mut options.extras;
    (extras.audio, extras.ancillary, extras.timecode, options.key) = (true, true, true, true);
}

/// There is no reset between the formats.
fn assert_edits(mut rig: Rig, formats: &[Format]) {
    let found = formats.iter().filter_map(|format| {
        let mismatch = one_format::run(&mut rig, format, Extent::Whole).unwrap()?;
        Some(format!("{format} {}: {mismatch}", format.link))
    });
    assert_eq!(Vec::from_iter(found), [""; 0]);
}

#[test]
fn every_edit_is_made_in_hd_and_then_in_sd() {
    let formats = [("720p60", Link::Hd), ("525i59.94", Link::Sd)];
    let rig = rig(|options| {
        with_every_edit(options);
        options.links = vec![Link::Sd, Link::Hd];
    });
    assert_edits(rig, &formats.map(|(name, link)| on(name, link, Sampling::Ycbcr422)));
}

#[test]
#[ignore = "slow; run scripts/test-long"]
fn sweep_every_edit_is_made_on_the_other_links_one_after_another() {
    let formats = [
        on("625i50", Link::Sd, Sampling::Ycbcr422),
        on("1080p59.94", Link::LevelA, Sampling::Ycbcr422),
        on("1080p60", Link::LevelB, Sampling::Ycbcr422),
        on("1080p60", Link::Dual, Sampling::Ycbcr422),
        on("2160p60", Link::TwelveG, Sampling::Ycbcr422),
        on("2160p30", Link::SixG, Sampling::Ycbcr422),
        on("2160p60", Link::Quad, Sampling::Ycbcr422),
        on("2160p30", Link::Dual3g, Sampling::Ycbcr422),
    ];
    let rig = rig(|options| {
        with_every_edit(options);
        (options.links, options.edit_latency) = (formats.map(|own| own.link).into(), Some(3));
    });
    assert_edits(rig, &formats);
}

#[test]
#[ignore = "slow; run scripts/test-long"]
fn sweep_it_is_set_through_its_registers_and_takes_an_edit_with_no_latency() {
    let rig = rig(|options| {
        with_every_edit(options);
        (options.key, options.edit_latency) = (false, Some(0));
        (options.links, options.registers) = (vec![Link::Hd], Some(Bus::AxiLite));
    });
    assert_edits(rig, &[on("720p60", Link::Hd, Sampling::Ycbcr422)]);
}

#[test]
fn a_switch_that_loses_100_samples_and_a_wrong_crc_pass_as_they_came_within_12_clocks() {
    let format = on("720p60", Link::Hd, Sampling::Ycbcr422);
    let mut rig = rig(|options| (options.links, options.edit_latency) = (vec![Link::Hd], Some(0)));
    let mut words = laden(one_format::shot(&rig.export, &format, Extent::Whole)).words().to_vec();
    let line = words.len() / 750;
    words[30 * line - 9] ^= 1;
    begin(&mut rig, &sdi_model::Frame::new(format, words.clone())).unwrap();
    let cut = 6 * line + 2000;
    rig.wait("line 7", 20_000, |rig| rig.signal.iter().all(|signal| signal.at == cut)).unwrap();
    let late = (cut - rig.passed.as_ref().unwrap().words[0].len()) / word::PER_SAMPLE;
    assert!(late <= 12, "{late}");
    rig.signal.iter_mut().for_each(|signal| signal.at += 100 * word::PER_SAMPLE);
    words.drain(cut..cut + 100 * word::PER_SAMPLE);
    assert!(
        gather(&mut rig, &format, 40 * line).unwrap() == on_cables(&format, &words[..40 * line])
    );
}

#[test]
fn sd_passes_word_for_word_when_it_is_500_ppm_faster_or_slower_than_the_clock() {
    let format = on("625i50", Link::Sd, Sampling::Ycbcr422);
    for samples_per_bit in [11.0 * 0.9995, 11.0 * 1.0005] {
        let mut rig = rig(|options| options.links = vec![Link::Sd]);
        let frame = laden(one_format::shot(&rig.export, &format, Extent::Whole));
        let mut scrambler = sdi_model::Scrambler::default();
        let coded =
            Vec::from_iter(frame.words().iter().map(|&own| scrambler.encode(own.into(), 10)));
        rig.set("rate_skip", 0b11011_u8).and_then(|()| rig.start()).unwrap();
        rig.passed = Some(CableSink::new(format));
        for clock in 0..200_000 {
            let level = |at: u64| {
                let bit = ((20 * clock + at) as f64 / samples_per_bit) as usize;
                (coded[bit / word::BITS] >> (bit % word::BITS) & 1) << at
            };
            rig.device.put("rx_line_data", (0..20).map(level).sum::<u64>());
            rig.clock().unwrap();
            rig.passed.iter_mut().filter(|_| clock == 100_000).for_each(CableSink::clear);
        }
        let sink = rig.passed.unwrap();
        assert_eq!(sink.jitter, 1);
        let passed = &sink.words[0];
        assert!(
            passed.len() > 16_000 && frame.words().windows(passed.len()).any(|own| own == passed)
        );
    }
}

#[test]
#[ignore = "slow; run scripts/test-long"]
fn sweep_a_word_of_3g_or_12g_takes_12_clocks_and_the_edit_latency_at_most() {
    let formats = [("1080p60", Link::LevelA, 2), ("2160p60", Link::TwelveG, 8)];
    for (name, link, words_per_clock) in formats {
        let format = on(name, link, Sampling::Ycbcr422);
        let mut rig = rig(|options| options.links = vec![Link::Sd, Link::LevelB, link]);
        let frame = laden(one_format::shot(&rig.export, &format, Extent::Short));
        begin(&mut rig, &frame).and_then(|()| rig.run(1000)).unwrap();
        let late = rig.signal.unwrap().at - rig.passed.unwrap().words[0].len();
        println!("{link}: {} clocks", late / words_per_clock);
        assert!(late / words_per_clock <= 12 + 1);
    }
}

#[test]
#[ignore = "slow; run scripts/test-long"]
fn sweep_every_edit_is_made_in_odd_rasters_and_in_other_samplings() {
    let rig = rig(with_every_edit);
    let kinds: [fn(&Format) -> bool; 6] = [
        |own| own.link == Link::Sd360,
        |own| own.raster.lines == 1250,
        |own| own.link == Link::Hd && !crate::verify::pass_through::has_four_groups(own),
        |own| own.link == Link::LevelA && own.sampling == Sampling::RgbDeep,
        |own| own.link == Link::LevelB && own.sampling == Sampling::Rgba,
        |own| own.link == Link::DualStream,
    ];
    let formats = kinds.map(|kind| one_format::quickest(&rig.export, kind).unwrap());
    assert_edits(rig, &formats);
}
