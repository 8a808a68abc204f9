//! The check of a generator: each frame has another picture, shape and set of services.

use std::collections::VecDeque;

use sdi_gateware::{Core, Export};
use sdi_model::composite::{Generator, Inserts, Label};
use sdi_model::timecode::Timecode;
use sdi_model::{Descrambler, Picture};
use sdi_spec::composite::interval::{Service, teletext_bytes};
use sdi_spec::composite::{Aspect, Signal, System};
use sdi_spec::word;

use crate::engine::{Device, Mismatch, SimError};
use crate::stimulus::picture_source::PictureSource;
use crate::stimulus::shot::{Content, Shot};
use crate::verify::trial::{Extent, at_port};

/// The first two have every service, and the others some.
fn varied_inserts(system: System, index: usize, timecode: Timecode) -> Inserts {
    let (mut random, mut inserts) = (fastrand::Rng::with_seed(index as u64), Inserts::default());
    let has = |service: usize| index < 2 || (index + service).is_multiple_of(2);
    let mut label = Label::default();
    (label.network, label.start) = (random.u16(..1 << 12), random.u32(..1 << 20));
    (label.kind, label.sound) = (random.u8(..), random.u8(..4));
    inserts.aspect = Aspect::ALL[(index + system as usize) * 5 % Aspect::ALL.len()];
    (inserts.afd, inserts.test_lines, inserts.ghost) = (has(0), has(1), has(0));
    inserts.wss = has(1).then(|| random.u16(..1 << 10));
    inserts.timecode = has(0).then_some(timecode);
    inserts.captions = has(1).then(|| [(); 2].map(|()| random.u16(..).to_le_bytes()));
    inserts.label = has(0).then_some(label);
    let packets = Service::Teletext.lines(system).len().saturating_sub(index);
    inserts.teletext = (0..packets * teletext_bytes(system)).map(|_| random.u8(..)).collect();
    inserts
}

fn apply(device: &mut Device, inserts: &Inserts, shot: &Shot) -> Result<(), SimError> {
    let label = inserts.label.unwrap_or_default();
    let [[a, b], [c, d]] = inserts.captions.unwrap_or_default();
    for (name, value) in [
        ("aspect", inserts.aspect.code().into()),
        ("afd", inserts.afd.into()),
        ("wss", inserts.wss.is_some().into()),
        ("wss_flags", inserts.wss.unwrap_or(0).into()),
        ("vitc", inserts.timecode.is_some().into()),
        ("captions", inserts.captions.is_some().into()),
        ("caption_bytes", u32::from_le_bytes([a, b, c, d])),
        ("vps", inserts.label.is_some().into()),
        ("vps_network", label.network.into()),
        ("vps_start", label.start),
        ("vps_kind", label.kind.into()),
        ("vps_sound", label.sound.into()),
        ("test_lines", inserts.test_lines.into()),
        ("ghost", inserts.ghost.into()),
    ] {
        device.set_if_due(&format!("interval_{name}"), value)?;
    }
    if let Content::Pattern(pattern) = shot.content {
        device.set_if_due("pattern", pattern.code())?;
    }
    Ok(())
}

pub(super) fn check(
    export: &Export,
    device: &mut Device,
    frames: usize,
    extent: Extent,
) -> Result<Option<Mismatch>, SimError> {
    let (system, signal) =
        (export.options().system.unwrap_or_default(), export.options().signal.unwrap_or_default());
    let (format, patterns) = (system.format(), export.patterns());
    let shot = |index: usize| {
        let content = match export.core() {
            Core::Composite => Content::Picture(Picture::noise(&format, index as u64)),
            _ => Content::Pattern(patterns[(index + 1) % patterns.len()]),
        };
        Shot::new(format, content)
    };
    let mut timecode: Timecode = "23:58:59:24".parse().expect("it is a time");
    (timecode.time[3], timecode.drops, timecode.user_bits) =
        (if system.is_525() { 29 } else { 24 }, system.is_525(), 0x8A31_F4C7);
    for (name, value) in [("start", timecode.digits()), ("drop", 1), ("user", timecode.user_bits)] {
        device.set_if_due(&format!("timecode_{name}"), value)?;
    }

    // A core of composite video has Y and C as well.
    let forms = if signal == Signal::Composite && system != System::Secam {
        vec![signal, Signal::Yc]
    } else {
        vec![signal]
    };
    let mut models = Vec::from_iter(forms.iter().filter_map(|&form| Generator::new(system, form)));
    let names = Vec::from_iter(forms.iter().flat_map(|form| form.ports()).copied());
    let ports = names.iter().map(|name| device.output(name)).collect::<Result<Vec<_>, _>>()?;
    let (valid, frame_start) = (device.due_output("sample_valid")?, device.output("frame_start")?);
    let (color_frame, teletext_ready) =
        (device.output("color_frame")?, device.output("teletext_ready")?);
    let teletext_ports = device.inputs("teletext", ["valid", "start", "data"])?;
    let (mut teletext, mut descrambler) = (VecDeque::<[u64; 3]>::new(), Descrambler::default());
    let has_pictures = export.core() == Core::Composite;
    let mut source = if has_pictures { PictureSource::new(device, &shot(0), 0)? } else { None };
    let mut offered = 0;
    apply(device, &varied_inserts(system, 0, timecode), &shot(0))?;
    device.reset()?;

    // Runs until the core gives a sample.
    let mut step =
        |device: &mut Device, teletext: &mut VecDeque<[u64; 3]>| -> Result<(), SimError> {
            for _ in 0..system.line_clocks() * 4 {
                if source.as_ref().is_some_and(PictureSource::is_done) {
                    offered += 1;
                    source = PictureSource::new(device, &shot(offered), 0)?;
                }
                let byte = teletext.front().copied().unwrap_or_default();
                teletext_ports.iter().zip(byte).for_each(|(&port, value)| device.set(port, value));
                source.iter_mut().for_each(|source| source.offer(device));
                device.step()?;
                source.iter_mut().for_each(|source| source.see(device));
                if device.get(teletext_ready) == 1 {
                    teletext.pop_front();
                }
                if valid.is_none_or(|valid| device.get(valid) == 1) {
                    return Ok(());
                }
            }
            Err(SimError::Stuck("a sample"))
        };
    for _ in 0..system.line_clocks() * 2 {
        step(device, &mut teletext)?;
        if device.get(frame_start) == 1 {
            break;
        }
    }

    for index in 0..if extent == Extent::Short { 1 } else { frames } {
        let inserts = varied_inserts(system, index, timecode);
        timecode = timecode.next(&format);
        apply(device, &varied_inserts(system, index + 1, timecode), &shot(index + 1))?;
        // The core must throw away a byte that begins no packet.
        teletext.push_back([1, 0, 0xFF]);
        let bytes = inserts.teletext.iter().enumerate();
        teletext.extend(
            bytes.map(|(at, &byte)| [1, (at % teletext_bytes(system) == 0).into(), byte.into()]),
        );

        let own = shot(index);
        let picture = &own.pictures(index as u64).expect("it has a picture")[0];
        let channels =
            Vec::from_iter(models.iter_mut().flat_map(|model| model.next_frame(picture, &inserts)));
        let length = channels[0].len();
        #[expect(clippy::needless_range_loop, reason = "it indexes each channel, not the list")]
        for at in 0..super::compared(length, extent) {
            let mut values = |place: usize| {
                let code = device.get(ports[place]);
                let code = if signal == Signal::SdSdi {
                    descrambler.decode(code, word::BITS as u32)
                } else {
                    code
                };
                (names[place], [code, channels[place][at].into()])
            };
            let frame = (at == 0).then(|| {
                ("color_frame", [device.get(color_frame), index as u64 % system.color_frames()])
            });
            let marks = [("frame_start", [device.get(frame_start), (at == 0).into()])]
                .into_iter()
                .chain(frame);
            if let Some((port, values)) =
                marks.chain((0..ports.len()).map(&mut values)).find(|own| own.1[0] != own.1[1])
            {
                let samples = format.raster.samples_per_frame();
                let lead = if signal == Signal::SdSdi { 0 } else { format.raster.zero_h() };
                let found =
                    at_port(&format, (at * samples / length + lead) % samples, port, values);
                return Ok(found.map(|found| Mismatch { frame: index as u64 + 1, ..found }));
            }
            step(device, &mut teletext)?;
        }
    }
    Ok(None)
}
