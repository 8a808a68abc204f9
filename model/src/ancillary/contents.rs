//! Reads the common kinds of packet far enough to say what they hold, and whether the contents are
//! valid.

use sdi_spec::timecode;

use super::AncillaryPacket;
use crate::timecode::TimecodePacket;

/// What a packet says, or what is wrong with it.
pub type Reading = Result<String, &'static str>;

const TOO_SHORT: &str = "it ends early";

/// `None` for a kind that is not read.
pub fn read(packet: &AncillaryPacket) -> Option<Reading> {
    let reader = match (packet.did, packet.sdid) {
        (0x41, 0x05) => active_format,
        (0x41, 0x07) => scte_104,
        (0x43, 0x02) => op_47,
        (0x61, 0x01) => cea_708,
        (0x61, 0x02) => cea_608,
        (timecode::DID, timecode::SDID) => time,
        _ => return None,
    };
    Some(reader(&Vec::from_iter(packet.data().iter().map(|&word| word as u8))))
}

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
}

fn time(bytes: &[u8]) -> Reading {
    TimecodePacket::parse(bytes).map(|found| format!("{} {}", found.kind.name(), found.timecode))
}

/// SMPTE ST 2016-1 and ST 2016-3.
fn active_format(bytes: &[u8]) -> Reading {
    let &[first, _, _, bars, a, b, c, d] = bytes else { return Err("it does not have 8 bytes") };
    let (code, is_wide) = (first >> 3 & 0xF, first & 4 != 0);
    let picture = match code {
        0 => "not stated",
        2 => "16:9 at the top",
        3 => "14:9 at the top",
        4 => "wider than 16:9",
        8 => "the whole frame",
        9 => "4:3",
        10 => "16:9",
        11 => "14:9",
        13 => "4:3 with 14:9 protected",
        14 => "16:9 with 14:9 protected",
        15 => "16:9 with 4:3 protected",
        _ => return Err("its code is reserved"),
    };
    let [first, second] = [[a, b], [c, d]].map(|value| u16::from_be_bytes(value) & 0x3FFF);
    let bars = match bars >> 4 {
        0b1100 => format!("; bars to line {first} and from {second}"),
        0b0011 => format!("; bars to sample {first} and from {second}"),
        _ => String::new(),
    };
    Ok(format!("code {code} in {}: {picture}{bars}", if is_wide { "16:9" } else { "4:3" }))
}

/// A pair of CEA-608 bytes as text or as a code. Each has odd parity.
fn caption_pair(pair: [u8; 2]) -> Reading {
    if pair != [0, 0] && pair.iter().any(|byte| byte.count_ones() % 2 == 0) {
        return Err("a caption byte has even parity");
    }
    Ok(match pair.map(|byte| byte & 0x7F) {
        [0, 0] => "padding".into(),
        [a @ 0x20..0x7F, b @ (0 | 0x20..0x7F)] => {
            format!("text {:?}", String::from_utf8_lossy(&[a, b]).trim_end_matches('\0'))
        }
        [a, b] => format!("code {a:02X} {b:02X}"),
    })
}

/// SMPTE ST 334-1 annex B.
fn cea_608(bytes: &[u8]) -> Reading {
    let &[place, a, b] = bytes else { return Err("it does not have 3 bytes") };
    Ok(format!("field {}: {}", 2 - (place >> 7), caption_pair([a, b])?))
}

/// A caption distribution packet (SMPTE ST 334-2).
fn cea_708(bytes: &[u8]) -> Reading {
    const RATES: [&str; 8] = ["23.98", "24", "25", "29.97", "30", "50", "59.94", "60"];
    let [0x96, 0x69, length, rate, flags, high, low, body @ .., 0x74, last_high, last_low, _] =
        bytes
    else {
        return Err("it lacks its header or its footer");
    };
    if usize::from(*length) != bytes.len() {
        return Err("it states another length");
    } else if sum(bytes) != 0 {
        return Err("its own checksum is wrong");
    } else if [high, low] != [last_high, last_low] {
        return Err("its header and its footer have different counts");
    }
    let rate = RATES.get(usize::from(rate >> 4).wrapping_sub(1)).ok_or("its rate is reserved")?;
    let after_time = body.get(if flags & 0x80 == 0 { 0 } else { 5 }..).ok_or(TOO_SHORT)?;
    let triplets = match after_time {
        [0x72, count, rest @ ..] => rest.get(..3 * usize::from(count & 0x1F)).ok_or(TOO_SHORT)?,
        _ => &[],
    };
    let used = |kind: u8| triplets.chunks(3).filter(|triplet| triplet[0] & 6 == 4 | kind).count();
    Ok(format!("{rate} Hz; pairs of bytes: {} of CEA-608, {} of CEA-708", used(0), used(2)))
}

/// A subtitling distribution packet (SMPTE RDD 8).
fn op_47(bytes: &[u8]) -> Reading {
    const ROW_BYTES: usize = 45;
    let [0x51, 0x15, length, 0x02, body @ .., 0x74, _, _, _] = bytes else {
        return Err("it lacks its header or its footer");
    };
    let (places, rows) = body.split_at_checked(5).ok_or(TOO_SHORT)?;
    let places = Vec::from_iter(places.iter().filter(|&&place| place != 0));
    if usize::from(*length) != bytes.len() || rows.len() != ROW_BYTES * places.len() {
        return Err("it states another length");
    }
    // RDD 8 wants a sum of 0, and real equipment also sends the ones' complement.
    if ![0, 0xFF].contains(&sum(bytes)) {
        return Err("its own checksum is wrong");
    }
    // The data bits of Hamming 8/4.
    let nibble = |byte: u8| (0..4).map(|bit| (byte >> (2 * bit + 1) & 1) << bit).sum::<u8>();
    let row = |(place, row): (&u8, &[u8])| {
        let [0x55, 0x55, 0x27, low, high, units, tens, ..] = *row else {
            return Err("a teletext row lacks its framing code");
        };
        let address = nibble(low) | nibble(high) << 4;
        let magazine = (address % 8 + 7) % 8 + 1;
        let what = match address >> 3 {
            0 => format!("page {magazine}{:X}{:X}", nibble(tens), nibble(units)),
            number => format!("row {number} of magazine {magazine}"),
        };
        Ok(format!("{what} for line {} of field {}", place & 0x1F, 2 - (place >> 7)))
    };
    let rows = places.into_iter().zip(rows.chunks(ROW_BYTES)).map(row);
    let rows = rows.collect::<Result<Vec<_>, _>>()?;
    Ok(if rows.is_empty() { "no row".into() } else { rows.join(", ") })
}

/// SMPTE ST 2010 and SCTE 104.
fn scte_104(bytes: &[u8]) -> Reading {
    let [descriptor, message @ ..] = bytes else { return Err(TOO_SHORT) };
    if descriptor & 0x18 != 0x08 {
        return Err("its version is not 1");
    } else if descriptor & 0x06 != 0 {
        return Ok("a part of a longer message".into());
    }
    let (id, _) = take_number(message)?;
    let length = take_number(&message[2..])?.0;
    let message = message.get(..length.into()).ok_or(TOO_SHORT)?;
    if id != 0xFFFF {
        return Ok(operation(id, &[]));
    }
    let time = usize::from(*message.get(10).ok_or(TOO_SHORT)?);
    let time_bytes = [1, 7, 5, 3].get(time).ok_or("its kind of time is reserved")?;
    let Some([count, rest @ ..]) = message.get(10 + time_bytes..) else { return Err(TOO_SHORT) };
    let (mut rest, mut operations) = (rest, Vec::new());
    for _ in 0..*count {
        let (id, after) = take_number(rest)?;
        let (length, after) = take_number(after)?;
        let data;
        (data, rest) = after.split_at_checked(length.into()).ok_or(TOO_SHORT)?;
        operations.push(operation(id, data));
    }
    Ok(if operations.is_empty() { "no operation".into() } else { operations.join(", ") })
}

fn take_number(bytes: &[u8]) -> Result<(u16, &[u8]), &'static str> {
    let (number, rest) = bytes.split_first_chunk().ok_or(TOO_SHORT)?;
    Ok((u16::from_be_bytes(*number), rest))
}

fn operation(id: u16, data: &[u8]) -> String {
    const SPLICES: [&str; 5] = ["start", "start at once", "end", "end at once", "cancel"];
    match (id, data) {
        (0x0101, &[kind @ 1..=5, a, b, c, d, _, _, _, _, high, low, ..]) => {
            let (kind, event) = (SPLICES[usize::from(kind) - 1], u32::from_be_bytes([a, b, c, d]));
            let seconds = f64::from(u16::from_be_bytes([high, low])) / 10.0;
            format!("splice {kind}, event {event}, break of {seconds} s")
        }
        (0x0001, _) => "init request".into(),
        (0x0003, _) => "alive request".into(),
        (0x0102, _) => "splice null".into(),
        (0x0104, _) => "time signal".into(),
        (0x0108, _) => "descriptor".into(),
        (0x010B, _) => "segmentation descriptor".into(),
        _ => format!("operation {id:04X}"),
    }
}

#[cfg(test)]
mod tests {
    use sdi_spec::Line;

    use super::*;

    const SPLICE: [u8; 31] = [
        0x08, 0xFF, 0xFF, 0, 30, 0, 0, 7, 0, 0, 0, 0, 1, 1, 1, 0, 14, 2, 0, 0, 0x12, 0x34, 0, 1, 0,
        0, 0x01, 0x2C, 0, 0, 1,
    ];

    fn reading(did: u8, sdid: u8, bytes: &[u8]) -> Reading {
        read(&AncillaryPacket::new(Line(9), did, sdid, bytes).unwrap()).unwrap()
    }

    #[test]
    fn a_splice_a_caption_and_a_letterbox_are_told() {
        let splice = "splice start at once, event 4660, break of 30 s";
        assert_eq!(reading(0x41, 7, &SPLICE).unwrap(), splice);
        assert_eq!(reading(0x41, 7, &SPLICE[..30]), Err(TOO_SHORT));
        assert_eq!(reading(0x61, 2, &[0x8C, 0xC8, 0xE9]).unwrap(), "field 1: text \"Hi\"");
        assert_eq!(reading(0x61, 2, &[0x0C, 0x94, 0x2C]).unwrap(), "field 2: code 14 2C");
        assert_eq!(reading(0x61, 2, &[0x8C, 0x48, 0xE9]), Err("a caption byte has even parity"));
        assert_eq!(
            reading(0x41, 5, &[0x24, 0, 0, 0xC0, 0xC0, 60, 0xC4, 0]).unwrap(),
            "code 4 in 16:9: wider than 16:9; bars to line 60 and from 1024"
        );
    }

    #[test]
    fn no_bytes_make_a_reader_panic() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut row = [0x55, 0x55, 0x27].to_vec();
        row.resize(45, 0x15);
        let seeds = [
            (0x41, 7, SPLICE.to_vec()),
            (
                0x61,
                1,
                vec![0x96, 0x69, 16, 0x4F, 0x43, 0, 0, 0x72, 0xE1, 0xFC, 0, 0, 0x74, 0, 0, 0],
            ),
            (
                0x43,
                2,
                [&[0x51, 0x15, 58, 2, 0x95, 0, 0, 0, 0][..], &row, &[0x74, 0, 0, 0]].concat(),
            ),
            (0x60, 0x60, vec![0; 16]),
        ];
        for (did, sdid, seed) in seeds {
            let mut outcomes = [0, 0];
            for _ in 0..20_000 {
                let mut bytes = seed.clone();
                bytes[random.usize(..seed.len())] = random.u8(..);
                if random.bool() {
                    bytes.remove(random.usize(..seed.len()));
                }
                bytes.pop();
                bytes.push(0_u8.wrapping_sub(sum(&bytes)));
                outcomes[usize::from(reading(did, sdid, &bytes).is_ok())] += 1;
            }
            assert!(outcomes[0] > 0 && outcomes[1] > 0, "{did:02X}/{sdid:02X}: {outcomes:?}");
        }
    }
}
