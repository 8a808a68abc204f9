//! The 32 channels of ST 299-2.

use sdi_gateware::Extras;
use sdi_sim::{Content, Engine, Shot, varied_embedded};
use sdi_spec::Pattern;

use super::*;
use crate::embedded::{frames_with, heard, samples, sound, words_of};

fn with_32_channels() -> Extras {
    let mut extras = Extras::EMBEDDED;
    extras.upper_audio = true;
    extras
}

#[test]
fn thirty_two_channels_come_back_from_every_link_from_3g_up() {
    for format in [
        format("1080p59.94"),
        on("1080p50", LevelB, Ycbcr422),
        format("2160p59.94"),
        format("4096x2160p30"),
        on("2160p25", TwelveG, RgbDeep),
    ] {
        let contents = sound(&format, 32, 2);
        let (analysis, frames) = analyse(of_words(words_of(&frames_with(&format, &contents))));
        assert_eq!(analysis.faults, [], "{format}");
        let (sent, found) = (samples(&contents), heard(&frames));
        assert!(found.len() + 4 > sent.len() && sent.starts_with(&found), "{format}");
    }
}

/// AJA's and libklvanc's identifiers.
#[test]
fn groups_5_to_8_have_the_identifiers_of_st_299_2() {
    let format = format("1080p60");
    let frame = frames_with(&format, &sound(&format, 32, 1)).remove(0);
    for (stream, expected) in [(0, 0xA4..=0xA7), (1, 0xA0..=0xA3)] {
        let words = Vec::from_iter(frame.words().iter().skip(stream).step_by(2).copied());
        let flagged = words.windows(4).filter(|words| words[..3] == [0, 0x3FF, 0x3FF]);
        let dids = std::collections::BTreeSet::from_iter(flagged.map(|words| words[3] as u8));
        assert!(dids.range(0xA0..0xB0).copied().eq(expected), "{dids:02X?}");
    }
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_the_transmitter_embeds_them_across_changes_of_link() {
    let formats = [
        format("2160p60"),
        format("1080p60"),
        format("4096x2160p30"),
        on("1080p60", LevelB, Ycbcr422),
        format("720p60"),
    ];
    let export = export(Core::PatternTx, |options| {
        options.links = vec![Hd, LevelA, LevelB, SixG, TwelveG];
        (options.extras, options.pattern) = (with_32_channels(), Some(Pattern::Bars75));
    });
    let shots = formats.into_iter().zip(0..).map(|(format, seed)| {
        let mut shot = Shot::new(format, Content::Pattern(Pattern::Bars75));
        shot.embedded = varied_embedded(with_32_channels(), &format, seed);
        shot.embedded.audio =
            sound(&format, 4 * sdi_spec::audio::Cadence::of(&format).groups, 1).remove(0).audio;
        shot
    });
    assert_equal(&export, Engine::Verilator, shots, formats.len());
}
