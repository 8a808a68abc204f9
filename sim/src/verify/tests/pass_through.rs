use sdi_gateware::Extras;
use sdi_model::ancillary::AncillaryPacket;
use sdi_model::{Descrambler, Picture, Scrambler, Stream};
use sdi_spec::ancillary::Space;

use super::*;
use crate::engine::{Device, Engine};
use crate::stimulus::{Content, Shot};
use crate::verify::varied_embedded;

fn each_core() -> [(Core, Format); 4] {
    let [hd, sd] = ["720p60", "625i50"].map(squat);
    [(Core::Rx, hd), (Core::Bt1120Rx, squat("1080i50")), (Core::SdRx, sd), (Core::Bt656Rx, sd)]
}

fn with_packets(core: Core, format: Format) -> Export {
    export(core, format, |o| (o.pass_through, o.extras.ancillary) = (true, true))
}

/// A rig that has passed this signal for some frames, and changes nothing.
fn passing(export: &Export, shot: &Shot) -> Rig {
    let mut rig = rig(export, Pace { core: 0.9, ..Pace::EVEN });
    connect(&mut rig, shot.endless()).unwrap();
    rig.editor.as_mut().unwrap().is_on = false;
    (0..4).for_each(|_| wait_for_frame(&mut rig, &shot.format).unwrap());
    rig
}

/// The rig sends the frame of this shot next.
#[track_caller]
fn assert_sends(rig: &mut Rig, shot: &Shot) {
    rig.compare_sent(&shot.endless(), Extent::Whole).unwrap();
    assert_eq!(rig.verdict().unwrap(), None, "{:?}", rig.export.core());
}

fn packet(line: u16, did: u8, bytes: u8, stream: Stream, space: Space) -> AncillaryPacket {
    let mut packet = AncillaryPacket::new(Line(line), did, 7, &Vec::from_iter(0..bytes)).unwrap();
    (packet.stream, packet.space) = (stream, space);
    packet
}

#[test]
fn edits_at_any_latency_go_out_clamped_and_with_new_crcs() {
    for (core, format) in each_core() {
        for latency in [0, 1, 2, 64] {
            let choose = |o: &mut ExportOptions| {
                (o.pass_through, o.edit_latency, o.extras.ancillary) =
                    (true, Some(latency), latency == 2)
            };
            passes(&export(core, format, choose), Pace::UNEVEN);
        }
    }
}

#[test]
fn audio_timecode_and_packets_pass_word_for_word() {
    for (core, format) in each_core() {
        let export = with_packets(core, format);
        let mut shot = shot(&export, &format, Extent::Whole);
        shot.embedded = varied_embedded(Extras::EMBEDDED, &format, 1);
        assert_sends(&mut passing(&export, &shot), &shot);
    }
}

#[test]
fn packets_are_marked_for_deletion_and_others_added_after_the_last() {
    use {Space::*, Stream::*};
    for (core, format) in each_core() {
        let (export, second) =
            (with_packets(core, format), if format.raster.is_sd() { Y } else { C });
        let mut shot = shot(&export, &format, Extent::Whole);
        shot.edh.off = format.raster.is_sd();
        shot.embedded.packets = vec![
            packet(9, 0x61, 20, Y, Vertical),
            packet(9, 0x41, 8, Y, Vertical),
            packet(11, 0x61, 0, second, Horizontal),
        ];
        let added = [
            packet(9, 0x50, 255, Y, Vertical),
            packet(9, 0x51, 0, Y, Vertical),
            packet(9, 0x52, 1, Y, Vertical),
            packet(10, 0x53, 30, Y, Horizontal),
            packet(11, 0x54, 3, second, Horizontal),
            packet(12, 0x55, 9, second, Vertical),
        ];
        let mut rig = passing(&export, &shot);
        let ports = crate::engine::names!(ancillary: removes remove_did remove_did_mask);
        rig.device.put_all(&ports, [1_u8, 0x61, 0xFF]);
        // Twice, so that EDH tells of a frame like the one that is compared.
        for _ in 0..2 {
            wait_for_frame(&mut rig, &format).unwrap();
            rig.editor.as_mut().unwrap().packets.extend(added.clone());
        }
        let packets = &mut shot.embedded.packets;
        packets.iter_mut().filter(|own| own.did == 0x61).for_each(|own| own.did = 0x80);
        packets.extend(added);
        shot.edh.off = false;
        assert_sends(&mut rig, &shot);
        assert_eq!(rig.editor.unwrap().refusals, 0);
    }
}

#[test]
fn a_packet_that_has_no_room_or_no_line_is_refused_and_one_that_just_fits_is_sent() {
    use {Space::*, Stream::*};
    let format = squat("1080p60");
    let export = with_packets(Core::Rx, format);
    let mut shot = shot(&export, &format, Extent::Whole);
    shot.embedded.packets =
        vec![packet(3, 0x41, 100, Y, Horizontal), packet(4, 0x41, 100, Y, Horizontal)];
    let mut rig = passing(&export, &shot);
    let fitting = packet(4, 0x50, 154, Y, Horizontal);
    let offered = [
        packet(3, 0x50, 155, Y, Horizontal),
        fitting.clone(),
        packet(16, 0x50, 1, Y, Vertical),
        packet(99, 0x50, 1, Y, Vertical),
    ];
    rig.editor.as_mut().unwrap().packets.extend(offered);
    shot.embedded.packets.push(fitting);
    assert_sends(&mut rig, &shot);
    rig.run(3 * rig.frame_clocks(&format)).unwrap();
    let editor = rig.editor.unwrap();
    assert_eq!((editor.refusals, editor.packets.len()), (3, 0));
}

#[test]
fn without_lock_the_wire_passes_as_it_came() {
    let export = with_packets(Core::Rx, squat("720p60"));
    let (mut rig, mut random) = (rig(&export, Pace::EVEN), fastrand::Rng::with_seed(1));
    rig.start().unwrap();
    let wire = Vec::from_iter((0..1000).map(|_| random.u64(..1 << 20)));
    let sent = Vec::from_iter(wire.iter().map(|&bits| {
        rig.set("line_data", bits as u32).unwrap();
        rig.run(1).unwrap();
        assert!(!rig.device.is_high("tx_remade"));
        rig.device.peek("tx_line_data")
    }));
    assert!(sent.windows(950).any(|run| run == &wire[..950]));
}

/// Sends words at a bit offset, and returns the words of `tx_line_data` that answer to them. Every
/// sample of the picture is offered this luma, if any.
fn through(export: &Export, words: &[u16], offset: usize, luma: Option<u16>) -> Vec<u16> {
    let mut device = Device::new(export, Engine::Rust.from_any_state(1), None).unwrap();
    let line = export.core().interface().unwrap();
    let (mut scrambler, mut descrambler) = (Scrambler::default(), Descrambler::default());
    let of_word = |&word: &u16| (0..10).map(move |bit| word >> bit & 1 == 1);
    let bits =
        vec![false; offset].into_iter().chain(words.iter().chain(&words[..200]).flat_map(of_word));
    let bits = Vec::from_iter(bits);
    let joined = |bits: &[bool]| bits.iter().rfold(0, |all, &bit| all << 1 | u64::from(bit));
    device.put_all(
        &crate::engine::names!(edit: valid y c),
        [luma.is_some().into(), luma.unwrap_or(0), 512],
    );
    let (mut sent, width) = (Vec::new(), line.bits() as u32);
    for clock in bits.chunks_exact(line.bits()).map(joined) {
        let coded = if line.is_serial() { scrambler.encode(clock, width) } else { clock };
        device.put("line_data", coded);
        device.step().unwrap();
        let coded = device.peek("tx_line_data");
        let data = if line.is_serial() { descrambler.decode(coded, width) } else { coded };
        sent.extend((0..width).map(|bit| data >> bit & 1 == 1));
    }
    assert!(device.is_high("tx_remade"));
    let start = sent.windows(400).position(|run| run == &bits[offset..][..400]).unwrap();
    sent[start..].chunks(10).take(words.len()).map(|word| joined(word) as u16).collect()
}

fn offsets(core: Core) -> &'static [usize] {
    match core {
        Core::Bt1120Rx => &[0],
        Core::Bt656Rx => &[0, 10],
        _ => &[0, 1, 9, 10, 19],
    }
}

#[test]
fn every_word_passes_as_lock_comes_and_through_a_switch_and_a_wrong_crc() {
    for (core, format) in each_core() {
        let export = with_packets(core, format);
        let frame = shot(&export, &format, Extent::Whole).endless();
        let (length, line) = (frame.words().len(), 2 * format.raster.samples_per_line);
        let mut words = frame.words().repeat(7);
        let switch = 5 * length + usize::from(format.raster.first_field.switching_line.0) * line;
        words.drain(switch - 600..switch - 400);
        if !format.raster.is_sd() {
            words[4 * length + 3 * line + 13] ^= 4;
        }
        // EDH is made anew, and tells of the switch.
        let is_edh = |at: usize| {
            (at.saturating_sub(22)..=at)
                .any(|flag| words[flag..].starts_with(&[0, 0x3FF, 0x3FF, 0x1F4]))
        };
        for &offset in offsets(core) {
            let sent = through(&export, &words, offset, None);
            let differs = |&at: &usize| sent[at] != words[at] && !(at > switch && is_edh(at));
            assert_eq!((0..words.len()).find(differs), None, "{core:?} at {offset}");
        }
    }
}

#[test]
fn edits_have_the_right_crcs_at_any_offset() {
    for (core, format) in each_core() {
        let export = export(core, format, |options| options.pass_through = true);
        let words = shot(&export, &format, Extent::Whole).endless().words().repeat(5);
        for &offset in offsets(core) {
            let sent = through(&export, &words, offset, Some(700));
            let last = &sent[sent.len() * 4 / 5..];
            let mut picture = Picture::black(&format);
            picture.rows_mut().for_each(|row| row.chunks_mut(2).for_each(|c_y| c_y[1] = 700));
            let mut edited = shot(&export, &format, Extent::Whole);
            edited.content = Content::Picture(picture);
            assert!(last == edited.endless().words(), "{core:?} at {offset}");
        }
    }
}
