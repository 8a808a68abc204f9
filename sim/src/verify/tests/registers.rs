use sdi_gateware::{Access, Bus, Extras};
use sdi_model::{Frame, Picture, Timecoding};

use super::*;
use crate::stimulus::{Content, Shot};

/// So few lines could not hold a frame's audio.
fn without_audio() -> Extras {
    let mut extras = Extras::EMBEDDED;
    extras.audio = false;
    extras
}

#[test]
fn settings_reach_the_line_and_status_is_read_on_either_bus() {
    for (&bus, core) in Bus::ALL.iter().cycle().zip([Core::Tx, Core::RgbTx, Core::Rx, Core::SdRx]) {
        let format = squat(if core == Core::SdRx { "625i50" } else { "720p60" });
        let export =
            export(core, format, |o| (o.registers, o.extras) = (Some(bus), without_audio()));
        passes(&export, Pace::UNEVEN);
        passes(&export, Pace { core: 0.13, bus: 1.0, ..Pace::EVEN });
    }
}

#[test]
fn each_register_keeps_its_own_bits_and_no_others() {
    for (&bus, core) in Bus::ALL.iter().zip([Core::Tx, Core::Rx]) {
        let export = export(core, squat("720p60"), |options| {
            (options.registers, options.extras, options.pass_through) =
                (Some(bus), without_audio(), core == Core::Rx);
            options.extras.genlock = true;
        });
        let (mut rig, mut random) = (rig(&export, Pace::UNEVEN), fastrand::Rng::with_seed(2));
        let written =
            Vec::from_iter((0..=0xFC).step_by(4).map(|address| (address, random.u32(..))));
        for &(address, value) in &written {
            rig.access(address, Some(value)).unwrap();
        }
        for (address, value) in written {
            let register = export.registers().iter().find(|register| register.address == address);
            let mask = match register.map(|register| (register.access, &register.fields)) {
                Some((Access::Setting | Access::Enable, fields)) => {
                    fields.iter().map(|f| f.mask()).sum()
                }
                None | Some((Access::Command, _)) => 0,
                _ => continue,
            };
            assert_eq!(rig.access(address, None).unwrap(), value & mask, "{address:02X}");
        }
    }
}

#[test]
fn an_error_is_counted_raises_the_interrupt_and_is_cleared() {
    let format = squat("720p60");
    let export = export(Core::Rx, format, |options| options.registers = Some(Bus::Wishbone));
    let mut rig = passes(&export, Pace::UNEVEN);
    rig.access(0x08, Some(1 << 4 | 1 << 1)).unwrap();
    rig.run(8).unwrap();
    assert_eq!(rig.device.peek("irq"), 0);

    let sound = rig.signal.as_ref().unwrap().frame.clone();
    let mut words = sound.words().to_vec();
    words[2 * 1650 * 17 - 1] ^= 1;
    for signal in [Frame::new(format, words), sound] {
        rig.signal.as_mut().unwrap().frame = signal;
        rig.run(rig.frame_clocks(&format)).unwrap();
    }
    assert_eq!(rig.device.peek("irq"), 1);
    assert_eq!([0x90, 0x98].map(|address| rig.access(address, None).unwrap()), [1, 17]);
    rig.access(0x10, Some(1)).unwrap();
    rig.access(0x0C, Some(1 << 4)).unwrap();
    rig.run(100).unwrap();
    assert_eq!((rig.access(0x90, None).unwrap(), rig.device.peek("irq")), (0, 0));

    rig.set("signal_lost", 1_u32).unwrap();
    rig.wait_for("irq", 200).unwrap();
    assert_eq!(rig.access(0x0C, None).unwrap() & 0b1_0011, 0b11);
}

const LOCK_FOUND: u32 = 1;
const LOCK_LOST: u32 = 1 << 1;
const FORMAT_CHANGED: u32 = 1 << 2;
const CLOCK_LOST: u32 = 1 << 17;

fn stop_core(rig: &mut Rig, is_stopped: bool) {
    rig.is_stopped = is_stopped;
    rig.device.put("ce", !is_stopped);
}

/// The pending events among these, which are then cleared with all others.
fn take_events(rig: &mut Rig, wanted: u32) -> u32 {
    let pending = rig.access(0x0C, None).unwrap();
    rig.access(0x0C, Some(pending)).unwrap();
    pending & wanted
}

#[test]
fn when_the_cores_clock_stops_its_lock_is_lost_and_it_is_found_when_that_runs_again() {
    let export =
        export(Core::Rx, squat("720p60"), |options| options.registers = Some(Bus::AxiLite));
    let (mut rig, wanted) = (passes(&export, Pace::UNEVEN), LOCK_FOUND | LOCK_LOST | CLOCK_LOST);
    rig.access(0x08, Some(LOCK_LOST)).unwrap();
    assert_eq!(take_events(&mut rig, wanted), LOCK_FOUND);
    let read =
        |rig: &mut Rig| [0x04, 0x80, 0x88, 0x84].map(|address| rig.access(address, None).unwrap());
    let running = read(&mut rig);
    assert_eq!(running, [1, 0x53, 1, 23]);

    stop_core(&mut rig, true);
    rig.wait_for("irq", 4000).unwrap();
    assert_eq!(
        (take_events(&mut rig, wanted), read(&mut rig)),
        (LOCK_LOST | CLOCK_LOST, [0, 0, 0, 23])
    );
    stop_core(&mut rig, false);
    rig.run(100).unwrap();
    assert_eq!((take_events(&mut rig, wanted), read(&mut rig)), (LOCK_FOUND, running));
}

#[test]
fn a_format_is_reported_once_under_lock_and_timecode_goes_with_its_signal() {
    let mut options = ExportOptions::default();
    (options.plain, options.registers, options.extras.timecode) = (true, Some(Bus::Wishbone), true);
    let export = Export::new(Core::Rx, &options).unwrap();
    let mut rig = rig(&export, Pace::UNEVEN);
    for (name, timecode) in [("1080p30", "10:00:00:00"), ("720p60", "")] {
        let mut shot = Shot::new(format(name), Content::Picture(Picture::black(&format(name))));
        shot.embedded.timecode = timecode.parse().map_or(Timecoding::Off, Timecoding::From);
        connect(&mut rig, shot.endless()).unwrap();
        let (mut reported, frame) = (Vec::new(), rig.frame_clocks(&shot.format));
        for _ in 0..3 * frame / 1000 {
            rig.run(1000).unwrap();
            if take_events(&mut rig, FORMAT_CHANGED) != 0 {
                reported.push(rig.access(0x84, None).unwrap());
            }
        }
        assert_eq!(reported, [shot.format.code.into()]);
        let due = if timecode.is_empty() { [0, 1] } else { [0x1000_0000, 0x101] };
        assert_eq!([0xA4, 0x88].map(|address| rig.access(address, None).unwrap()), due);
    }

    // The same without a loss of lock.
    let mut shot = Shot::new(format("720p60"), Content::Picture(Picture::black(&format("720p60"))));
    for (timecode, frames, due) in [
        (Timecoding::From("01:00:00:00".parse().unwrap()), 1, 0x0100_0000),
        (Timecoding::Off, 2, 0),
    ] {
        shot.embedded.timecode = timecode;
        rig.signal.as_mut().unwrap().frame = shot.endless();
        rig.run(frames * rig.frame_clocks(&shot.format) + 1000).unwrap();
        assert_eq!((rig.access(0xA4, None).unwrap(), take_events(&mut rig, LOCK_LOST)), (due, 0));
    }
}
