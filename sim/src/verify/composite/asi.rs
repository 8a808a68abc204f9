//! The checks of ASI, on packets of noise in both lengths and both ways of stuffing.

use sdi_gateware::{Core, Export};
use sdi_model::asi::{Character, Coder};
use sdi_spec::asi::{LEADING_COMMAS, PACKET_BYTES, SYNC_BYTE};
use sdi_spec::{Format, Link, word};

use crate::engine::{Device, Mismatch, SimError};
use crate::verify::trial::at_port;

const PACKETS: usize = 6;
/// Whether packets are long, and whether they are sent whole.
const CASES: [[bool; 2]; 4] = [[false, false], [true, true], [false, true], [true, false]];

/// Each byte, and whether it is the first of its packet.
fn packets(is_long: bool, random: &mut fastrand::Rng) -> Vec<(u8, bool)> {
    let length = PACKET_BYTES[usize::from(is_long)];
    let byte = |at: usize| {
        if at.is_multiple_of(length) { (SYNC_BYTE, true) } else { (random.u8(..), false) }
    };
    (0..PACKETS * length).map(byte).collect()
}

/// The bits of `line_data`, and how often it has each bit of the wire.
fn shape(export: &Export) -> (usize, usize) {
    match export.core() {
        Core::AsiTx | Core::AsiRx => (word::BITS_PER_SAMPLE, Link::SD_REPEATS),
        _ => (word::BITS, 1),
    }
}

fn differs(port: &'static str, values: [u64; 2]) -> Option<Mismatch> {
    at_port(&Format::ALL[0], 0, port, values)
}

fn compare(port: &'static str, found: &[(u8, bool)], wanted: &[(u8, bool)]) -> Option<Mismatch> {
    let value = |(byte, is_first): (u8, bool)| u64::from(byte) | u64::from(is_first) << 8;
    let of_bytes = found.iter().zip(wanted).find_map(|(&a, &b)| differs(port, [a, b].map(value)));
    of_bytes.or(differs(port, [found.len(), wanted.len()].map(|count| count as u64)))
}

pub(super) fn send(export: &Export, device: &mut Device) -> Result<Option<Mismatch>, SimError> {
    let ((width, repeats), mut random) = (shape(export), fastrand::Rng::with_seed(5));
    let [clock, valid, sync, data] = device.inputs("spi", ["clk", "valid", "sync", "data"])?;
    let (line_data, ready) = (device.output("line_data")?, device.output("spi_ready")?);
    for [is_long, is_whole] in CASES {
        let (bytes, mut wire) = (packets(is_long, &mut random), Vec::new());
        device.set_if_due("long_packets", is_long)?;
        device.set_if_due("packet_mode", is_whole)?;
        device.reset()?;
        let (mut left, mut is_ready) = (bytes.iter(), false);
        for time in 0..5 * bytes.len() * repeats * word::BITS / width {
            let rises = random.usize(..4 * repeats * word::BITS / width) < 3;
            let byte = (rises && is_ready && time > 100 && random.u8(..4) > 0)
                .then(|| left.next())
                .flatten();
            device.set(clock, rises);
            device.set(valid, byte.is_some());
            device.set(sync, byte.is_some_and(|byte| byte.1));
            device.set(data, byte.map_or(0, |byte| byte.0));
            device.step()?;
            is_ready = device.get(ready) == 1;
            wire.extend((0..width).map(|bit| (device.get(line_data) >> bit) as u16 & 1));
        }
        // From the first comma, which begins with two zeros and then ones.
        let start = wire.iter().position(|&bit| bit == 1).unwrap_or(0).saturating_sub(2 * repeats);
        let bits = Vec::from_iter(wire[start..].chunks_exact(repeats).map(|run| run[0]));
        let is_even = wire[start..].chunks(repeats).all(|run| run.iter().all(|&bit| bit == run[0]));
        let (mut coder, mut found, mut commas) = (Coder::default(), Vec::new(), 0);
        for code in bits
            .chunks_exact(word::BITS)
            .map(|bits| bits.iter().rfold(0, |all, bit| all << 1 | bit))
        {
            let is_first = bytes.get(found.len()).is_some_and(|byte| byte.1);
            match coder.decode(code).filter(|_| is_even) {
                Some(Character::Comma) => commas += 1,
                Some(Character::Byte(byte)) => {
                    let follows_gap =
                        if is_first { commas >= LEADING_COMMAS } else { is_whole && commas > 0 };
                    found.push((byte, follows_gap));
                    commas = 0;
                }
                None => return Ok(differs("line_data", [code.into(), u64::MAX])),
            }
        }
        if let Some(mismatch) = compare("line_data", &found, &bytes) {
            return Ok(Some(mismatch));
        }
    }
    Ok(None)
}

pub(super) fn receive(export: &Export, device: &mut Device) -> Result<Option<Mismatch>, SimError> {
    let ((width, repeats), mut random) = (shape(export), fastrand::Rng::with_seed(6));
    let [valid, sync, data] = device.outputs("spi", ["valid", "sync", "data"])?;
    let (line_data, clock, error) =
        (device.input("line_data")?, device.input("spi_clk")?, device.output("code_error")?);
    for (case, [is_long, is_whole]) in CASES.into_iter().enumerate() {
        let (bytes, is_inverted) = (packets(is_long, &mut random), case >= 2);
        let mut characters = vec![Character::Comma; 40];
        for &(byte, is_first) in &bytes {
            let commas =
                if is_first { LEADING_COMMAS } else { usize::from(!is_whole) * random.usize(..3) };
            characters.extend(
                std::iter::repeat_n(Character::Comma, commas).chain([Character::Byte(byte)]),
            );
        }
        characters.extend([Character::Comma; 1500]);
        let mut coder = Coder::default();
        let codes = characters.iter().map(|&character| coder.encode(character));
        let bits = codes.flat_map(|code| {
            (0..word::BITS * repeats)
                .map(move |at| (code >> (at / repeats) & 1 == 1) != is_inverted)
        });
        let (wire, mut found, mut errors) =
            (Vec::from_iter(bits.skip(3 * case + 1)), Vec::new(), 0);
        device.reset()?;
        for bits in wire.chunks_exact(width) {
            let rises = random.usize(..8 * repeats * word::BITS / width) < 7;
            device.set(clock, rises);
            device.set(line_data, bits.iter().rfold(0, |all, &bit| all << 1 | u64::from(bit)));
            device.step()?;
            found.extend(
                (rises && device.get(valid) == 1)
                    .then(|| (device.get(data) as u8, device.get(sync) == 1)),
            );
            errors += device.get(error);
        }
        let mut mismatch =
            compare("spi_data", &found, &bytes).or(differs("code_error", [errors, 0]));
        for (port, model) in
            [("locked", true), ("long_packets", is_long), ("inverted", is_inverted)]
        {
            mismatch = mismatch.or(differs(port, [device.get(device.output(port)?), model.into()]));
        }
        if mismatch.is_some() {
            return Ok(mismatch);
        }
    }
    Ok(None)
}
