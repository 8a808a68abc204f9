//! Ancillary packets as JSON lines: one object for each.

use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};

use sdi_model::Stream;
use sdi_model::ancillary::{self, AncillaryPacket};
use sdi_spec::Line;
use sdi_spec::ancillary::{MAX_DATA_WORDS, PacketKind, Space};
use serde_json::{Map, Value, json};

use super::hex;
use super::input::{self, Input};

const MAX_LINE_BYTES: u64 = 1 << 16;
const MAX_PACKETS: usize = 100_000;
const KEYS: [&str; 12] = [
    "frame",
    "line",
    "stream",
    "space",
    "link",
    "sub_image",
    "did",
    "sdid",
    "data",
    "words",
    "name",
    "says",
];
const EXAMPLE: &str =
    r#"{"frame": 1, "line": 9, "did": 65, "sdid": 5, "data": [68, 0, 0, 0, 0, 0, 0, 0]}"#;

/// A packet's line of the file, with its end. `origin` names any but the first link or sub-image.
pub(crate) fn emit(frame: u64, packet: &AncillaryPacket, origin: Option<(&str, Value)>) -> String {
    let mut object = json!({
        "frame": frame,
        "line": packet.line.0,
        "stream": packet.stream.to_string(),
        "space": packet.space.name(),
        "did": packet.did,
        "sdid": packet.sdid,
    });
    match packet.bytes() {
        Some(bytes) => object["data"] = bytes.into(),
        None => object["words"] = packet.data().into(),
    }
    if let Some((key, value)) = origin {
        object[key] = value;
    }
    object["name"] = PacketKind::of(packet.did, packet.sdid).name.into();
    if let Some(Ok(reading)) = ancillary::read(packet) {
        object["says"] = reading.into();
    }
    format!("{object}\n")
}

/// A whole number up to `most`, or text such as "0x41".
fn number(value: &Value, key: &str, most: u64) -> Result<u64> {
    let of_text =
        || u64::from_str_radix(value.as_str()?.to_lowercase().strip_prefix("0x")?, 16).ok();
    // Tables with gaps in a column write its numbers as 1.0.
    let whole = value.as_f64().filter(|found| *found >= 0.0 && found.fract() == 0.0);
    let found = whole.map(|found| found as u64).or_else(of_text).filter(|&found| found <= most);
    found.with_context(|| {
        format!("\"{key}\" has {value}; give a whole number up to {most}, or one like \"0x41\"")
    })
}

/// A list of numbers, or bytes as hexadecimal text.
fn data(value: &Value, key: &str, most: u64) -> Result<Vec<u16>> {
    if let Some(list) = value.as_array() {
        return list.iter().map(|item| Ok(number(item, key, most)? as u16)).collect();
    }
    let text = value.as_str().filter(|_| key == "data").with_context(|| {
        format!("\"{key}\" must be a list of numbers, or for bytes pairs of hexadecimal digits")
    })?;
    let bytes = hex::bytes(text).map_err(|group| {
        anyhow!(
            "\"{key}\" has {group:?}, and text must be bytes of two hexadecimal digits, as in \
         \"89 94 2C\"; give decimal numbers as a list: [137, 148, 44]"
        )
    })?;
    Ok(bytes.into_iter().map(u16::from).collect())
}

/// The choice that a key names, or the first.
fn choice<T: Copy>(object: &Map<String, Value>, key: &str, choices: &[(&str, T)]) -> Result<T> {
    let Some(value) = object.get(key) else { return Ok(choices[0].1) };
    let is_named = |name: &str| value.as_str().is_some_and(|text| text.eq_ignore_ascii_case(name));
    let names =
        || crate::report::listed(choices.iter().map(|choice| format!("{:?}", choice.0)), "or");
    let found = choices.iter().find(|choice| is_named(choice.0));
    found
        .map(|choice| choice.1)
        .with_context(|| format!("\"{key}\" has {value}; it can be {}", names()))
}

/// The packet, and its frame if it is for one.
fn parse(text: &str) -> Result<(Option<u64>, AncillaryPacket)> {
    let mut object: Map<_, _> = serde_json::from_str(text).map_err(|error| {
        anyhow!(
            "it is not a JSON object, at column {}\n  Write one a line: {EXAMPLE}",
            error.column()
        )
    })?;
    object.retain(|_, value| !value.is_null());
    if let Some(key) = object.keys().find(|key| !KEYS.contains(&key.as_str())) {
        bail!("{key:?} is no key; there are {}", crate::report::listed(KEYS, "and"));
    }
    let needed = |key: &str, most| {
        number(
            object.get(key).with_context(|| format!("it lacks \"{key}\": {EXAMPLE}"))?,
            key,
            most,
        )
    };
    let frame =
        object.get("frame").map(|value| number(value, "frame", u32::MAX.into())).transpose()?;
    if frame == Some(0) {
        bail!("frames count from 1");
    }
    let line = Line(needed("line", u16::MAX.into())? as u16);
    let [did, sdid] = [needed("did", 0xFF)? as u8, needed("sdid", 0xFF)? as u8];
    let packet = match (object.get("data"), object.get("words")) {
        (Some(bytes), None) => {
            let bytes =
                Vec::from_iter(data(bytes, "data", 0xFF)?.into_iter().map(|byte| byte as u8));
            AncillaryPacket::new(line, did, sdid, &bytes)
        }
        (None, Some(words)) => {
            AncillaryPacket::of_words(line, did, sdid, &data(words, "words", 0x3FF)?)
        }
        _ => bail!("it must have \"data\" or \"words\", and not both"),
    };
    let mut packet = packet
        .with_context(|| format!("a packet holds at most {MAX_DATA_WORDS} bytes; split it"))?;
    packet.stream = choice(&object, "stream", &[("Y", Stream::Y), ("C", Stream::C)])?;
    packet.space = choice(
        &object,
        "space",
        &[Space::Vertical, Space::Horizontal].map(|space| (space.name(), space)),
    )?;
    choice(&object, "link", &[("A", ())]).context("packets are sent on link A alone")?;
    if object.get("sub_image").is_some_and(|value| value.as_f64() != Some(1.0)) {
        bail!("packets are sent in sub-image 1 alone; leave \"sub_image\" out");
    }
    Ok((frame, packet))
}

/// Reads a file a frame at a time.
pub(crate) struct PacketReader {
    path: PathBuf,
    from: Box<dyn BufRead>,
    lines_read: u64,
    in_every_frame: Vec<AncillaryPacket>,
    /// The next packet that is for one frame.
    next: Option<(u64, AncillaryPacket)>,
}

impl PacketReader {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let text = Input::open(path).and_then(Input::text).context(input::cannot_read(path))?;
        let from = Box::new(BufReader::new(text.from));
        let mut reader =
            Self { path: path.into(), from, lines_read: 0, in_every_frame: vec![], next: None };
        reader.advance()?;
        Ok(reader)
    }

    /// Reads on to the next packet that is for one frame.
    fn advance(&mut self) -> Result<()> {
        let last = self.next.take().map(|next| next.0);
        self.next = self.read_after(last).with_context(|| {
            format!("cannot read line {} of {}", self.lines_read, input::name(&self.path))
        })?;
        Ok(())
    }

    fn read_after(&mut self, last: Option<u64>) -> Result<Option<(u64, AncillaryPacket)>> {
        loop {
            let mut bytes = Vec::new();
            self.lines_read += 1;
            match self.from.by_ref().take(MAX_LINE_BYTES).read_until(b'\n', &mut bytes)? as u64 {
                0 => return Ok(None),
                MAX_LINE_BYTES => {
                    bail!("it is longer than {MAX_LINE_BYTES} bytes; write one packet a line")
                }
                _ => {}
            }
            let text = String::from_utf8_lossy(&bytes);
            if text.trim().is_empty() {
                continue;
            }
            match parse(text.trim())? {
                (frame, _) if frame < last => bail!(
                    "packets must be in order of their frames, after those for every frame\n  Sort \
                     them: jq -cs 'sort_by(.frame)[]' FILE"
                ),
                (Some(frame), packet) => return Ok(Some((frame, packet))),
                (None, packet) => push(&mut self.in_every_frame, packet)?,
            }
        }
    }

    /// Frames count from 1, and must be asked for in turn.
    pub(crate) fn of_frame(&mut self, frame: u64) -> Result<Vec<AncillaryPacket>> {
        let mut packets = self.in_every_frame.clone();
        while let Some((_, packet)) = self.next.as_ref().filter(|next| next.0 == frame) {
            push(&mut packets, packet.clone()).context(input::cannot_read(&self.path))?;
            self.advance()?;
        }
        Ok(packets)
    }

    /// The first frame that has packets and has not been asked for.
    pub(crate) fn later_frame(&self) -> Option<u64> {
        self.next.as_ref().map(|next| next.0)
    }
}

fn push(packets: &mut Vec<AncillaryPacket>, packet: AncillaryPacket) -> Result<()> {
    if packets.len() == MAX_PACKETS {
        bail!("a frame may have {MAX_PACKETS} packets; give each its \"frame\"");
    }
    packets.push(packet);
    Ok(())
}
