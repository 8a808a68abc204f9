use sdi_gateware::Extras;
use sdi_model::signals::SignalReader;
use sdi_model::{Receiver, Step};

use super::*;
use crate::stimulus::{LineSource, Reference};

fn locking(format: Format) -> Export {
    export(Core::Tx, format, |options| options.extras.genlock = true)
}

fn locked(export: &Export, offset: [i32; 2], adjust: impl FnOnce(&mut Reference)) -> Rig {
    let (mut rig, format) = (rig(export, Pace::EVEN), export.formats()[0]);
    prepare(&mut rig, &shot(export, &format, Extent::Short)).unwrap();
    follow(&mut rig, &format, offset).unwrap();
    adjust(rig.reference.as_mut().unwrap());
    rig.start().unwrap();
    rig.wait_for("genlock_locked", 12 * rig.frame_clocks(&format)).unwrap();
    rig
}

fn flags(rig: &Rig) -> [u64; 3] {
    crate::engine::names!(genlock: present locked holdover).map(|flag| rig.device.peek(flag))
}

/// Whether the raster jumps within so many frames.
fn jumps(rig: &mut Rig, frames: u64) -> bool {
    let clocks = frames * rig.frame_clocks(&rig.export.formats()[0]);
    rig.wait_for("genlock_jumped", clocks).is_ok()
}

#[test]
fn every_transmitter_stands_at_its_offset_on_every_link() {
    for format in carriages() {
        for core in [Core::Tx, Core::RgbTx, Core::SdTx, Core::Bt1120Tx] {
            if core.carries(&format) {
                let export = export(core, format, |options| options.extras.genlock = true);
                let mut rig = locked(&export, [3, -5], |_| ());
                assert_eq!(lateness(&mut rig, &format, [3, -5]).unwrap(), 0.0, "{core:?} {format}");
            }
        }
    }
}

#[test]
fn any_offset_is_exact_and_a_new_one_is_taken_up() {
    let (format, mut random) = (squat("720p60"), fastrand::Rng::with_seed(1));
    let export = locking(format);
    let mut rig = locked(&export, [0, 0], |_| ());
    let ends = [[23, 1649], [-23, -1649], [23, -1649], [-23, 1649], [0, 1], [0, 0]];
    for offset in ends.into_iter().chain((0..40).map(|_| [23, 1649].map(|n| random.i32(-n..=n)))) {
        rig.set("genlock_offset_lines", offset[0] as u32).unwrap();
        rig.set("genlock_offset_samples", offset[1] as u32).unwrap();
        rig.run(32).unwrap();
        rig.wait_for("genlock_locked", 4 * rig.frame_clocks(&format)).unwrap();
        assert_eq!(lateness(&mut rig, &format, offset).unwrap(), 0.0, "{offset:?}");
        assert_eq!(rig.device.peek("genlock_error"), 0);
    }
}

#[test]
fn field_sync_may_come_anywhere_in_its_line() {
    let format = squat("1080i50");
    let export = locking(format);
    for lag in [1, 200, 1400, 2600] {
        let mut rig = locked(&export, [0, 0], |reference| reference.lag = lag);
        assert_eq!(lateness(&mut rig, &format, [0, 0]).unwrap(), 0.0, "{lag}");
    }
}

#[test]
fn hd_locks_to_black_burst_where_their_first_lines_of_vertical_sync_meet() {
    let (own, burst) = (format("720p59.94"), format("525i59.94"));
    let export = locking(own);
    let rate = burst.sample_clock_hertz() / own.sample_clock_hertz();
    let mut rig = rig(&export, Pace::EVEN);
    rig.reference = Some(Reference::new(burst.raster, rate));
    rig.start().unwrap();
    assert!(jumps(&mut rig, 2));
    (0..2).for_each(|_| rig.wait_for("frame_start", 1 << 21).unwrap());
    rig.run(own.raster.zero_h() as u64).unwrap();
    let position = rig.reference.as_ref().unwrap().position % (858.0 * 525.0);
    assert!((position - (3.0 * 858.0 + 16.0)).abs() < rate, "{position}");
}

#[test]
fn it_holds_over_when_the_reference_goes_and_does_not_jump_when_that_comes_back() {
    let format = squat("720p60");
    let export = locking(format);
    let mut rig = locked(&export, [0, 0], |_| ());
    assert_eq!(flags(&rig), [1, 1, 0]);
    for (is_cut, expected) in [(true, [0, 0, 1]), (false, [1, 1, 0])] {
        rig.reference.as_mut().unwrap().is_cut = is_cut;
        assert!(!jumps(&mut rig, 6));
        assert_eq!(flags(&rig), expected);
        assert_eq!(lateness(&mut rig, &format, [0, 0]).unwrap(), 0.0);
    }
}

#[test]
fn a_reference_that_moves_is_followed_after_four_frames_unless_genlock_is_off() {
    let format = squat("720p60");
    let export = locking(format);
    let mut rig = locked(&export, [0, 0], |_| ());
    rig.reference.as_mut().unwrap().position += 5000.0;
    assert!(!jumps(&mut rig, 4) && jumps(&mut rig, 3));
    assert_eq!(lateness(&mut rig, &format, [0, 0]).unwrap(), 0.0);
    rig.set("genlock_off", 1_u32).unwrap();
    rig.reference.as_mut().unwrap().position += 5000.0;
    assert!(!jumps(&mut rig, 12));
    assert_eq!(flags(&rig), [1, 0, 0]);
}

#[test]
fn a_clock_that_is_steered_by_the_error_settles_without_a_jump() {
    let format = squat("720p60");
    let (export, frame) = (locking(format), format.raster.samples_per_frame() as f64);
    let mut rig = locked(&export, [0, 0], |_| ());
    rig.set("genlock_steered", 1_u32).unwrap();
    // The core's clock is slow by 100 samples a frame. To hurry it is to slow the reference.
    let (mut integral, mut errors) = (0.0, Vec::new());
    rig.reference.as_mut().unwrap().rate = 1.0 + 100.0 / frame;
    for _ in 0..40 {
        rig.wait_for("genlock_error_valid", 2 * frame as u64).unwrap();
        let error = f64::from((rig.device.peek("genlock_error") as i16) << 3 >> 3);
        integral += error / 8.0;
        rig.reference.as_mut().unwrap().rate = 1.0 + (100.0 - integral - error / 2.0) / frame;
        assert_eq!(flags(&rig), [1, 1, 0]);
        errors.push(error);
    }
    assert!(errors[2] > 100.0 && errors[30..].iter().all(|error| error.abs() <= 2.0), "{errors:?}");
}

#[test]
fn a_transmitter_follows_the_pins_of_a_receiver() {
    let format = squat("1080i50");
    let (giving, following) =
        (export(Core::Rx, format, |o| o.extras.genlock = true), locking(format));
    let (mut receiver, mut transmitter) = (rig(&giving, Pace::EVEN), rig(&following, Pace::EVEN));
    let frame = shot(&giving, &format, Extent::Short).endless();
    receiver.signal = Some(LineSource::new(&giving, frame));
    transmitter.set("genlock_offset_samples", -8_i32 as u32).unwrap();
    receiver.start().and(transmitter.start()).unwrap();
    let is_done = |rig: &Rig| flags(rig)[1] == 1 && rig.device.peek("frame_start") == 1;
    let clocks = (0..6 * receiver.frame_clocks(&format)).position(|_| {
        receiver.clock().unwrap();
        for pin in ["genlock_hsync_n", "genlock_vsync_n", "genlock_odd"] {
            transmitter.device.put(pin, receiver.device.peek(pin));
        }
        transmitter.clock().unwrap();
        is_done(&transmitter)
    });
    assert!(clocks.is_some());
    // The source has just sent the first sample of its frame.
    assert_eq!(receiver.signal.unwrap().at, 2);
}

#[test]
fn audio_and_timecode_are_valid_from_the_frame_after_a_jump() {
    let format = format("720p60");
    let export = export(Core::Bt1120PatternTx, format, |options| {
        options.extras = Extras::EMBEDDED;
        options.extras.genlock = true;
    });
    let mut rig = rig(&export, Pace::EVEN);
    prepare(&mut rig, &shot(&export, &format, Extent::Short)).unwrap();
    rig.set("audio_channels", 4_u32).unwrap();
    rig.set("timecode_off", 0_u32).unwrap();
    follow(&mut rig, &format, [300, 7]).unwrap();
    rig.start().unwrap();
    assert!(jumps(&mut rig, 2));
    rig.sent.as_mut().unwrap().keeps = true;
    rig.run(rig.frame_clocks(&format) * 2 + 5000).unwrap();
    let words = rig.sent.take().unwrap().words;
    let steps = Receiver::new(SignalReader::of_words([words].into_iter())).map(Result::unwrap);
    let whole = Vec::from_iter(steps.filter_map(|step| match step {
        Step::Frame(frame) if frame.is_whole() => Some(frame),
        _ => None,
    }));
    let count = |did| whole[1].packets.iter().filter(|packet| packet.did == did).count();
    assert!(whole[1].faults.is_empty(), "{:?}", whole[1].faults);
    assert_eq!([0xE7, 0x60].map(count), [800, 2]);
}
