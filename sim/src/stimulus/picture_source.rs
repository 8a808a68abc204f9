//! What stands round a transmitter: a picture source, and the settings of its packets.

use sdi_spec::conversion::Range;

use super::shot::{Content, Shot};
use super::wire::{PICTURE_PORTS, rows_in_order, to_ports};
use crate::engine::{Device, Input, Output, SimError};

/// The inputs for a shot's payload identifier and EDH, and their values.
pub(crate) fn packet_settings(shot: &Shot) -> [(&'static str, u32); 14] {
    let (payload, flags) = (&shot.payload, shot.edh.flags.map(|flags| flags.bits().into()));
    [
        ("payload_off", payload.off.into()),
        ("payload_both_streams", payload.both_streams.into()),
        ("payload_transfer", payload.transfer as u32),
        ("payload_colorimetry", payload.colorimetry as u32),
        ("payload_aspect_unknown", payload.aspect_unknown.into()),
        ("payload_widescreen", payload.widescreen.into()),
        ("payload_ictcp", payload.ictcp.into()),
        ("payload_coding", payload.coding as u32),
        ("payload_use_bytes", payload.bytes.is_some().into()),
        ("payload_bytes", u32::from_be_bytes(payload.bytes.unwrap_or_default())),
        ("edh_off", shot.edh.off.into()),
        ("edh_ancillary", flags[0]),
        ("edh_picture", flags[1]),
        ("edh_field", flags[2]),
    ]
}

/// The samples of a frame's pictures, in the order of the wire.
#[derive(Default)]
pub(crate) struct Samples {
    /// The native port of each component.
    pub(crate) ports: &'static [&'static str],
    words: Vec<u16>,
    /// The samples of one picture.
    pub(crate) length: usize,
}

impl Samples {
    /// `None` if the shot has no picture. `index` is that of [`Shot::encode`].
    pub(crate) fn of(shot: &Shot, index: u64) -> Option<Self> {
        let (format, rows) = (&shot.format, rows_in_order(&shot.format.raster, shot.window));
        let mut words = Vec::new();
        let ports: &[_] = if let Content::Rgb(picture) = &shot.content {
            rows.iter().for_each(|&row| words.extend(picture.row(row).as_flattened()));
            &["picture_g", "picture_b", "picture_r"]
        } else {
            let pictures = shot.pictures(index)?;
            let at_once = if format.is_split() { 1 } else { pictures.len() };
            let ports = if format.is_plain() || format.is_split() {
                &PICTURE_PORTS[..2]
            } else {
                &PICTURE_PORTS
            };
            for pictures in pictures.chunks(at_once) {
                for &row in &rows {
                    let samples =
                        to_ports(format, [pictures[0].row(row), pictures[at_once - 1].row(row)]);
                    samples.for_each(|sample| words.extend(&sample[..ports.len()]));
                }
            }
            ports
        };
        Some(Self { ports, words, length: rows.len() * format.raster.active_samples })
    }

    #[inline]
    pub(crate) fn get(&self, place: usize) -> Option<&[u16]> {
        self.words.get(self.ports.len() * place..self.ports.len() * (place + 1))
    }
}

/// Offers a frame's pictures, as fast as the core takes them.
pub(crate) struct PictureSource {
    valid: Input,
    start: Input,
    /// `None` for one that the core does without.
    components: Vec<Option<Input>>,
    ready: Output,
    samples: Samples,
    taken: usize,
    /// It begins again once all is taken.
    pub(crate) repeats: bool,
}

impl PictureSource {
    /// `None` if the shot has no picture.
    pub(crate) fn new(
        device: &mut Device,
        shot: &Shot,
        index: u64,
    ) -> Result<Option<Self>, SimError> {
        let Some(samples) = Samples::of(shot, index) else { return Ok(None) };
        if let Content::Rgb(picture) = &shot.content {
            device.set_if_due("rgb_full", picture.range() == Range::Full)?;
        }
        Ok(Some(Self {
            valid: device.input("picture_valid")?,
            start: device.input("picture_start")?,
            components: samples
                .ports
                .iter()
                .map(|port| device.due_input(port))
                .collect::<Result<_, _>>()?,
            ready: device.output("picture_ready")?,
            samples,
            taken: 0,
            repeats: false,
        }))
    }

    pub(crate) fn is_done(&self) -> bool {
        self.samples.get(self.taken).is_none()
    }

    #[inline]
    pub(crate) fn offer(&mut self, device: &mut Device) {
        if self.repeats && self.is_done() {
            self.taken = 0;
        }
        let offer = self.samples.get(self.taken);
        device.set(self.valid, offer.is_some());
        if let Some(values) = offer {
            device.set(self.start, [0, self.samples.length].contains(&self.taken));
            for (port, &value) in self.components.iter().zip(values) {
                port.iter().for_each(|&port| device.set(port, value));
            }
        }
    }

    /// After the step.
    #[inline]
    pub(crate) fn see(&mut self, device: &Device) {
        self.taken += device.get(self.ready) as usize;
    }
}
