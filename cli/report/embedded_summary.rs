//! The audio and the timecode that were found in a signal, in words and as JSON.

use sdi_model::analysis::{Analysis, AudioTotal, ChannelTotal};
use sdi_model::audio::ControlPacket;
use sdi_spec::audio::HERTZ;
use serde_json::{Value, json};

use super::count;

/// The channels that were in use, each with its number from 1.
fn channels(audio: &AudioTotal) -> impl Iterator<Item = (usize, &ChannelTotal)> {
    (1..).zip(&audio.channels).filter(|(_, channel)| channel.samples > 0)
}

fn is_pcm(channel: &ChannelTotal) -> bool {
    channel.status.is_none_or(|status| status.is_pcm())
}

/// The rate and whether it is free of the picture's, as the first control packet has them.
fn clock(audio: &AudioTotal) -> (Option<u32>, Option<bool>) {
    let control = audio.controls.iter().flatten().next();
    let hertz = control.map_or(Some(HERTZ), ControlPacket::hertz);
    (hertz, control.map(|control| control.is_asynchronous))
}

/// Headings and their values.
pub(crate) fn facts(Analysis { audio, timecode, .. }: &Analysis) -> Vec<(&'static str, String)> {
    let mut facts = Vec::new();
    if audio.samples > 0 {
        let (hertz, is_asynchronous) = clock(audio);
        let rate =
            hertz.map_or("another rate".into(), |hertz| format!("{} kHz", f64::from(hertz) / 1e3));
        let lock = match is_asynchronous {
            Some(true) => "asynchronous",
            Some(false) => "synchronous",
            None => "no control packet",
        };
        let (all, samples) =
            (count(channels(audio).count(), "channel"), count(audio.samples, "sample"));
        facts.push(("Audio", format!("{all} at {rate}, {lock}; {samples}")));
    }
    for (number, channel) in channels(audio) {
        let level = match channel.peak().zip(channel.rms()) {
            _ if !is_pcm(channel) => "data, not PCM".into(),
            Some((peak, rms)) => format!("peak {peak:5.1} dBFS, RMS {rms:5.1}"),
            None => "silent".into(),
        };
        let invalid =
            (channel.invalid > 0).then(|| format!("; {} marked invalid", channel.invalid));
        facts.push(("", format!("{number:2}: {level}{}", invalid.unwrap_or_default())));
    }
    if audio.broken_frames > 0 {
        let frames = count(audio.broken_frames, "frame");
        facts.push(("", format!("packets are missing, or channels come or go, in {frames}")));
    }
    for (place, (kind, total)) in timecode.iter().enumerate() {
        let jumps = (total.jumps > 0).then(|| format!(", with {}", count(total.jumps, "jump")));
        let user = total.last.user_bits;
        let user = (user != 0).then(|| format!("; user bits {user:08X}"));
        let more = [jumps, user].into_iter().flatten().collect::<String>();
        let heading = if place == 0 { "Timecode" } else { "" };
        facts.push((heading, format!("{:5} {} to {}{more}", kind.name(), total.first, total.last)));
    }
    facts
}

pub(crate) fn audio_json(audio: &AudioTotal) -> Value {
    let tenths = |decibels: Option<f64>| decibels.map(|decibels| (decibels * 10.0).round() / 10.0);
    let channel = |(number, channel): (usize, &ChannelTotal)| {
        json!({
            "channel": number,
            "peak_dbfs": tenths(channel.peak()),
            "rms_dbfs": tenths(channel.rms()),
            "pcm": is_pcm(channel),
            "invalid": channel.invalid,
            "status": channel.status.map(|status| status.0),
        })
    };
    let (hertz, is_asynchronous) = clock(audio);
    let found = json!({
        "rate": hertz,
        "asynchronous": is_asynchronous,
        "samples": audio.samples,
        "broken_frames": audio.broken_frames,
        "channels": Value::from_iter(channels(audio).map(channel)),
    });
    if audio.samples > 0 { found } else { Value::Null }
}

pub(crate) fn timecode_json(analysis: &Analysis) -> Value {
    Value::from_iter(analysis.timecode.iter().map(|(kind, total)| {
        json!({
            "kind": kind.name(),
            "first": total.first.to_string(),
            "last": total.last.to_string(),
            "jumps": total.jumps,
            "user_bits": total.last.user_bits,
        })
    }))
}
