//! The check of a generator: each frame has another picture, shape and set of services.

use std::collections::VecDeque;

use sdi_gateware::Core;
use sdi_model::composite::{Generator, Inserts, Label};
use sdi_model::timecode::Timecode;
use sdi_model::{Descrambler, Picture};
use sdi_spec::composite::interval::{Service, teletext_bytes};
use sdi_spec::composite::{Aspect, Signal, System};
use sdi_spec::word;

use crate::engine::{Device, Result, SimError, names};
use crate::stimulus::{Content, PixelSource, Shot};
use crate::verify::rig::Rig;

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

fn apply(device: &mut Device, inserts: &Inserts, shot: &Shot) {
    let (label, captions) =
        (inserts.label.unwrap_or_default(), inserts.captions.unwrap_or_default());
    let (wss, vitc, vps) =
        (inserts.wss.is_some(), inserts.timecode.is_some(), inserts.label.is_some());
    let flags = [
        inserts.afd,
        wss,
        vitc,
        inserts.captions.is_some(),
        vps,
        inserts.test_lines,
        inserts.ghost,
    ];
    device.put_all(&names!(interval: afd wss vitc captions vps test_lines ghost), flags);
    let [[a, b], [c, d]] = captions;
    device.put("interval_aspect", inserts.aspect.code());
    device.put("interval_wss_flags", inserts.wss.unwrap_or(0));
    device.put("interval_caption_bytes", u32::from_le_bytes([a, b, c, d]));
    let values = [label.network.into(), label.start, label.kind.into(), label.sound.into()];
    device.put_all(&names!(interval_vps: network start kind sound), values);
    if let Content::Pattern(pattern) = shot.content {
        device.put("pattern", pattern.code());
    }
}

/// Of each frame, one part in `share` is compared.
pub(super) fn run(rig: &mut Rig, system: System, frames: usize, share: usize) -> Result {
    let (export, format) = (rig.export.clone(), system.format());
    let (signal, patterns) = (export.options().signal.unwrap_or_default(), export.patterns());
    let shot = |index: usize| match export.core() {
        Core::Composite => {
            Shot::new(format, Content::Picture(Picture::noise(&format, index as u64)))
        }
        _ => Shot::new(format, Content::Pattern(patterns[(index + 1) % patterns.len()])),
    };
    let mut timecode: Timecode = "23:58:59:24".parse().expect("it is a time");
    timecode.time[3] = if system.is_525() { 29 } else { 24 };
    (timecode.drops, timecode.user_bits) = (system.is_525(), 0x8A31_F4C7);
    rig.device
        .put_all(&names!(timecode: start drop user), [timecode.digits(), 1, timecode.user_bits]);
    // A core of composite video has Y and C as well.
    let has_yc = signal == Signal::Composite && system != System::Secam;
    let forms = &[signal, Signal::Yc][..=usize::from(has_yc)];
    let mut models = Vec::from_iter(forms.iter().filter_map(|&form| Generator::new(system, form)));
    let ports = Vec::from_iter(forms.iter().flat_map(|form| form.ports()).copied());
    let (mut teletext, mut descrambler, mut offered) = (VecDeque::new(), Descrambler::default(), 0);
    rig.offer(&shot(0), 0);
    apply(&mut rig.device, &varied_inserts(system, 0, timecode), &shot(0));
    rig.device.reset()?;
    // Runs until the core gives a sample.
    let mut step = |rig: &mut Rig, teletext: &mut VecDeque<[u8; 3]>| -> Result {
        for _ in 0..system.line_clocks() * 4 {
            if rig.source.as_ref().is_some_and(PixelSource::is_done) {
                offered += 1;
                rig.offer(&shot(offered), 0);
            }
            let byte = teletext.front().copied().unwrap_or_default();
            rig.device.put_all(&names!(teletext: valid start data), byte);
            rig.clock()?;
            teletext.pop_front_if(|_| rig.device.is_high("teletext_ready"));
            if rig.device.due("sample_valid") != Some(0) {
                return Ok(());
            }
        }
        Err(SimError::Stuck("a sample"))
    };
    for _ in 0..system.line_clocks() * 2 {
        step(rig, &mut teletext)?;
        if rig.device.is_high("frame_start") {
            break;
        }
    }
    let periods = format.raster.samples_per_frame();
    let lead = if signal == Signal::SdSdi { 0 } else { format.raster.zero_h() };
    for index in 0..frames {
        let (inserts, own) = (varied_inserts(system, index, timecode), shot(index));
        timecode = timecode.next(&format);
        apply(&mut rig.device, &varied_inserts(system, index + 1, timecode), &shot(index + 1));
        // The core must throw away a byte that begins no packet.
        teletext.push_back([1, 0, 0xFF]);
        let bytes = inserts.teletext.iter().enumerate();
        teletext
            .extend(bytes.map(|(at, &byte)| [1, (at % teletext_bytes(system) == 0).into(), byte]));
        let picture = &own.pictures(index as u64).expect("it has a picture")[0];
        let channels =
            Vec::from_iter(models.iter_mut().flat_map(|m| m.next_frame(picture, &inserts)));
        rig.comparison.frame = index as u64 + 1;
        rig.expect(lead, [("color_frame", index as u64 % system.color_frames())]);
        for sample in 0..channels[0].len() / share {
            let at = (sample * periods / channels[0].len() + lead) % periods;
            rig.expect(at, [("frame_start", sample == 0)]);
            for (port, channel) in ports.iter().zip(&channels) {
                let mut code = rig.device.peek(port);
                if signal == Signal::SdSdi {
                    code = descrambler.decode(code, word::BITS as u32);
                }
                rig.comparison.port(at, port, [code, channel[sample].into()]);
            }
            step(rig, &mut teletext)?;
        }
    }
    Ok(())
}
