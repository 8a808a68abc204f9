//! Checks the cores for AES3, I2S and tone, over the sound of one frame.

use sdi_gateware::{Core, Export};
use sdi_model::audio::{Audio, AudioFrame, ChannelStatus, Subframe, wires};
use sdi_spec::audio::CHANNELS;

use crate::engine::{Device, SimError};
use crate::stimulus::audio_ports::{AudioSink, AudioSource};

/// The samples of a frame at 60 Hz.
const SAMPLES: usize = 800;
const CLOCKS_A_SAMPLE: usize = 512;

/// A port, and its value in the core and in the model.
pub(super) type Difference = (&'static str, [u64; 2]);

/// The first difference, and its sample.
pub(super) fn check(
    export: &Export,
    mut device: Device,
) -> Result<Option<(usize, Difference)>, SimError> {
    device.reset()?;
    let noise = Audio::noise(CHANNELS, SAMPLES, 1).frames;
    match export.core() {
        Core::Aes3Tx => output(&mut device, &noise, &["aes3"], aes3_clocks),
        Core::I2sTx => output(&mut device, &noise, &I2S_PORTS, i2s_clocks),
        Core::Aes3Rx => input(&mut device, &noise, &["aes3"], aes3_clocks, &noise),
        Core::I2sRx => {
            let (status, mut marked) = (ChannelStatus::new(true), noise.clone());
            for (index, frame) in (2..).zip(&mut marked) {
                *frame = frame.map(|own| status.subframe(own.sample, index));
            }
            input(&mut device, &noise, &I2S_PORTS, i2s_clocks, &marked)
        }
        _ => tone(&mut device),
    }
}

const I2S_PORTS: [&str; 3] = ["i2s_sd", "i2s_ws", "i2s_sck"];

/// The values of some ports on each clock of a sample period.
type Clocks = fn(&AudioFrame) -> Vec<[u64; 3]>;

/// A bit for each pair.
fn lanes<T>(frame: &AudioFrame, wire: impl Fn([Subframe; 2]) -> Vec<T>) -> Vec<Vec<T>> {
    frame.as_chunks().0.iter().map(|&pair| wire(pair)).collect()
}

fn packed(levels: impl DoubleEndedIterator<Item = bool>) -> u64 {
    levels.rfold(0, |all, level| all << 1 | u64::from(level))
}

fn aes3_clocks(frame: &AudioFrame) -> Vec<[u64; 3]> {
    let lanes = lanes(frame, wires::aes3);
    (0..CLOCKS_A_SAMPLE).map(|at| [packed(lanes.iter().map(|lane| lane[at / 4])), 0, 0]).collect()
}

fn i2s_clocks(frame: &AudioFrame) -> Vec<[u64; 3]> {
    let lanes = lanes(frame, |pair| wires::i2s(pair, 32));
    let clock = |at: usize| {
        let data = packed(lanes.iter().map(|lane| lane[at / 8][1]));
        [data, lanes[0][at / 8][0].into(), at as u64 / 4 % 2]
    };
    (0..CLOCKS_A_SAMPLE).map(clock).collect()
}

fn output(
    device: &mut Device,
    frames: &[AudioFrame],
    names: &[&'static str],
    clocks: Clocks,
) -> Result<Option<(usize, Difference)>, SimError> {
    let (mut source, request) = (AudioSource::new(device)?, device.output("audio_request")?);
    frames.iter().for_each(|frame| source.push(frame, CHANNELS));
    let ports = names.iter().map(|name| device.output(name)).collect::<Result<Vec<_>, _>>()?;
    // The first sample period is silent, and the pins follow a half cell or a bit and a clock late.
    let lag = CLOCKS_A_SAMPLE + if names.len() == 1 { 4 } else { 9 };
    let expected = std::iter::repeat_n(None, lag).chain(frames.iter().flat_map(clocks).map(Some));
    for (clock, values) in expected.enumerate() {
        source.offer(device, device.get(request) == 1);
        device.step()?;
        for ((name, &port), model) in names.iter().zip(&ports).zip(values.into_iter().flatten()) {
            if device.get(port) != model {
                return Ok(Some((clock / CLOCKS_A_SAMPLE, (name, [device.get(port), model]))));
            }
        }
    }
    Ok(None)
}

/// The sender is 0.1 % fast, so that its edges pass through every phase of the clock.
fn input(
    device: &mut Device,
    frames: &[AudioFrame],
    names: &[&str],
    clocks: Clocks,
    expected: &[AudioFrame],
) -> Result<Option<(usize, Difference)>, SimError> {
    let mut sink = AudioSink::new(device)?;
    let ports = names.iter().map(|name| device.input(name)).collect::<Result<Vec<_>, _>>()?;
    let silence = [AudioFrame::default(); 2];
    let sent = [&silence[..], frames, &silence].concat();
    for (_, values) in sent.iter().flat_map(clocks).enumerate().filter(|(at, _)| at % 1001 != 1000)
    {
        ports.iter().zip(values).for_each(|(&port, value)| device.set(port, value));
        device.step()?;
        sink.listen(device);
    }
    let mut heard = sink.take();
    heard.drain(..heard.iter().take_while(|frame| frame[0].sample == 0).count());
    Ok(compare(&heard, expected))
}

fn tone(device: &mut Device) -> Result<Option<(usize, Difference)>, SimError> {
    let (mut sink, ready) = (AudioSink::new(device)?, device.input("audio_ready")?);
    for clock in 0..64 * SAMPLES {
        device.set(ready, clock % 97 < 60);
        device.step()?;
        sink.listen(device);
    }
    Ok(compare(&sink.take(), &Audio::tone(CHANNELS, 0..SAMPLES as u64).frames))
}

fn compare(heard: &[AudioFrame], expected: &[AudioFrame]) -> Option<(usize, Difference)> {
    let heard = heard.as_flattened();
    expected.as_flattened().iter().enumerate().find_map(|(at, model)| match heard.get(at) {
        Some(core) if core == model => None,
        Some(core) => {
            Some((at / CHANNELS, ("audio_sample", [core, model].map(|own| own.bits().into()))))
        }
        None => Some((at / CHANNELS, ("audio_valid", [0, 1]))),
    })
}
