//! Checks the cores for AES3, I2S and tone, over the audio of one frame.

use sdi_gateware::Core;
use sdi_model::audio::{Audio, AudioFrame, ChannelStatus, wires};
use sdi_spec::audio::CHANNELS;

use super::rig::Rig;
use crate::engine::{Result, names};
use crate::observe::packed;
use crate::stimulus::{AudioSink, AudioSource};

/// The samples of a frame at 60 Hz.
const SAMPLES: usize = 800;
const CLOCKS_A_SAMPLE: usize = 512;

/// Some pins, and their values on each clock of a sample period. Each pair has a bit of the first.
type Wire = (&'static [&'static str], fn(&AudioFrame) -> Vec<[u64; 3]>);

const AES3: Wire = (&["aes3"], |frame| {
    let lanes =
        Vec::from_iter(frame[..CHANNELS].as_chunks().0.iter().map(|&pair| wires::aes3(pair)));
    (0..CLOCKS_A_SAMPLE).map(|at| [packed(lanes.iter().map(|lane| lane[at / 4])), 0, 0]).collect()
});

const I2S: Wire = (&names!(i2s: sd ws sck), |frame| {
    let lanes =
        Vec::from_iter(frame[..CHANNELS].as_chunks().0.iter().map(|&pair| wires::i2s(pair, 32)));
    let data = |at: usize| packed(lanes.iter().map(|lane| lane[at / 8][1]));
    let pins = |at: usize| [data(at), lanes[0][at / 8][0].into(), at as u64 / 4 % 2];
    (0..CLOCKS_A_SAMPLE).map(pins).collect()
});

pub(super) fn run(rig: &mut Rig) -> Result {
    rig.device.reset()?;
    let noise = Audio::noise(CHANNELS, SAMPLES, 1).frames;
    let (heard, model) = match rig.export.core() {
        // The pins follow a half cell late, or a bit and a clock.
        Core::Aes3Tx => return output(rig, &noise, AES3, 4),
        Core::I2sTx => return output(rig, &noise, I2S, 9),
        Core::Aes3Rx => (input(rig, &noise, AES3)?, noise),
        Core::I2sRx => {
            // The wires have 512 clocks a sample at either clock.
            let hertz = sdi_spec::audio::HERTZ << u8::from(rig.export.options().fast_audio_clock);
            let status = ChannelStatus::new(true).at_rate(hertz);
            let marked = |(index, frame): (_, &AudioFrame)| {
                frame.map(|own| status.subframe(own.sample, index))
            };
            (input(rig, &noise, I2S)?, (2..).zip(&noise).map(marked).collect())
        }
        _ => {
            let ready = (0..64 * SAMPLES).map(|clock| [(clock % 97 < 60).into(), 0, 0]);
            (listen(rig, &["audio_ready"], ready)?, Audio::tone(CHANNELS, 0..SAMPLES as u64).frames)
        }
    };
    let subframes = |frames: &[AudioFrame]| {
        Vec::from_iter(frames.iter().take(SAMPLES).flat_map(|frame| &frame[..CHANNELS]).copied())
    };
    rig.comparison.lists("audio_sample", [&subframes(&heard), &subframes(&model)], |subframe| {
        subframe.bits().into()
    });
    Ok(())
}

/// The first sample period is silent.
fn output(rig: &mut Rig, frames: &[AudioFrame], (ports, clocks): Wire, lag: usize) -> Result {
    let mut source = AudioSource::default();
    frames.iter().for_each(|frame| source.push(frame, CHANNELS));
    let silence = std::iter::repeat_n(None, CLOCKS_A_SAMPLE + lag);
    for (clock, values) in silence.chain(frames.iter().flat_map(clocks).map(Some)).enumerate() {
        let is_asked = rig.device.is_high("audio_request");
        source.offer(&mut rig.device, is_asked);
        rig.clock()?;
        rig.expect(
            clock / CLOCKS_A_SAMPLE,
            ports.iter().copied().zip(values.into_iter().flatten()),
        );
    }
    Ok(())
}

type Heard = Result<Vec<AudioFrame>>;

/// The sender is 0.1 % fast, so that its edges pass through every phase of the clock.
fn input(rig: &mut Rig, frames: &[AudioFrame], (ports, clocks): Wire) -> Heard {
    let silence = [AudioFrame::default(); 2];
    let sent = silence.iter().chain(frames).chain(&silence).flat_map(clocks).zip(0..);
    let heard = listen(rig, ports, sent.filter(|(_, at)| at % 1001 != 1000).map(|own| own.0))?;
    Ok(heard.into_iter().skip_while(|frame| frame[0].sample == 0).collect())
}

fn listen(rig: &mut Rig, ports: &[&'static str], clocks: impl Iterator<Item = [u64; 3]>) -> Heard {
    let mut sink = AudioSink::default();
    for values in clocks {
        rig.device.put_all(ports, values);
        rig.clock()?;
        sink.listen(&rig.device);
    }
    Ok(sink.take())
}
