//! The checks of ASI, on packets of noise in both lengths and both ways of stuffing.

use std::iter::repeat_n;

use sdi_gateware::Core;
use sdi_model::asi::{Character, Coder};
use sdi_spec::asi::{LEADING_COMMAS, PACKET_BYTES, SYNC_BYTE};
use sdi_spec::{Link, word};

use super::rig::Rig;
use crate::engine::{Result, names};
use crate::observe::packed;

const PACKETS: usize = 6;
/// Whether packets are long, and whether they are sent whole.
const CASES: [[bool; 2]; 4] = [[false, false], [true, true], [false, true], [true, false]];

/// Each byte, and whether it is the first of its packet.
fn packets(is_long: bool, random: &mut fastrand::Rng) -> Vec<(u8, bool)> {
    let length = PACKET_BYTES[usize::from(is_long)];
    let byte = |at| if at % length == 0 { (SYNC_BYTE, true) } else { (random.u8(..), false) };
    (0..PACKETS * length).map(byte).collect()
}

/// The bits of `line_data`, and how often it has each bit of the wire.
fn shape(rig: &Rig) -> (usize, usize) {
    match rig.export.core() {
        Core::AsiTx | Core::AsiRx => (word::BITS_PER_SAMPLE, Link::SD_REPEATS),
        _ => (word::BITS, 1),
    }
}

fn value(&(byte, is_first): &(u8, bool)) -> u64 {
    u64::from(byte) | u64::from(is_first) << 8
}

pub(super) fn send(rig: &mut Rig) -> Result {
    let ((width, repeats), mut random) = (shape(rig), fastrand::Rng::with_seed(5));
    for [is_long, is_whole] in CASES {
        let (bytes, mut wire) = (packets(is_long, &mut random), Vec::new());
        rig.device.put_all(&["long_packets", "packet_mode"], [is_long, is_whole]);
        rig.device.reset()?;
        let mut left = bytes.iter();
        for time in 0..5 * bytes.len() * repeats * word::BITS / width {
            let rises = random.usize(..4 * repeats * word::BITS / width) < 3;
            let may_send = rises && rig.device.is_high("spi_ready") && time > 100;
            let byte = (may_send && random.u8(..4) > 0).then(|| left.next()).flatten();
            let flags = [rises, byte.is_some(), byte.is_some_and(|byte| byte.1)];
            rig.device.put_all(&names!(spi: clk valid sync), flags);
            rig.device.put("spi_data", byte.map_or(0, |byte| byte.0));
            rig.clock()?;
            wire.extend((0..width).map(|bit| rig.device.peek("line_data") >> bit & 1 == 1));
        }
        // From the first comma, which begins with two zeros and then ones.
        let start = wire.iter().position(|&bit| bit).unwrap_or(0).saturating_sub(2 * repeats);
        let bits = Vec::from_iter(wire[start..].chunks_exact(repeats).map(|run| run[0]));
        let is_even = wire[start..].chunks(repeats).all(|run| run.iter().all(|&bit| bit == run[0]));
        let (mut coder, mut found, mut commas) = (Coder::default(), Vec::new(), 0);
        for code in bits.chunks_exact(word::BITS).map(|bits| packed(bits.iter().copied())) {
            let is_first = bytes.get(found.len()).is_some_and(|byte| byte.1);
            match coder.decode(code as u16).filter(|_| is_even) {
                Some(Character::Comma) => commas += 1,
                Some(Character::Byte(byte)) => {
                    let follows_gap =
                        if is_first { commas >= LEADING_COMMAS } else { is_whole && commas > 0 };
                    found.push((byte, follows_gap));
                    commas = 0;
                }
                None => rig.comparison.port(0, "line_data", [code, u64::MAX]),
            }
        }
        rig.comparison.lists("line_data", [&found, &bytes], value);
    }
    Ok(())
}

pub(super) fn receive(rig: &mut Rig) -> Result {
    let ((width, repeats), mut random) = (shape(rig), fastrand::Rng::with_seed(6));
    for (case, [is_long, is_whole]) in CASES.into_iter().enumerate() {
        let (bytes, is_inverted) = (packets(is_long, &mut random), case >= 2);
        let mut characters = vec![Character::Comma; 40];
        for &(byte, is_first) in &bytes {
            let commas =
                if is_first { LEADING_COMMAS } else { usize::from(!is_whole) * random.usize(..3) };
            characters.extend(repeat_n(Character::Comma, commas).chain([Character::Byte(byte)]));
        }
        characters.extend([Character::Comma; 1500]);
        let (mut coder, mut found) = (Coder::default(), Vec::new());
        let codes = characters.iter().map(|&character| coder.encode(character));
        let bits = codes.flat_map(|code| (0..word::BITS).map(move |at| code >> at & 1 == 1));
        let wire = bits.flat_map(|bit| repeat_n(bit != is_inverted, repeats)).skip(3 * case + 1);
        rig.device.reset()?;
        for bits in Vec::from_iter(wire).chunks_exact(width) {
            let rises = random.usize(..8 * repeats * word::BITS / width) < 7;
            rig.device.put("spi_clk", rises);
            rig.device.put("line_data", packed(bits.iter().copied()));
            rig.clock()?;
            let [valid, sync, data] =
                names!(spi: valid sync data).map(|port| rig.device.peek(port));
            found.extend((rises && valid == 1).then_some((data as u8, sync == 1)));
            rig.expect(0, [("code_error", false)]);
        }
        rig.comparison.lists("spi_data", [&found, &bytes], value);
        rig.expect(0, [("locked", true), ("long_packets", is_long), ("inverted", is_inverted)]);
    }
    Ok(())
}
