//! Gathers a receiver's pixels, from whichever port that has.

use sdi_gateware::{Export, VideoPort};
use sdi_spec::Format;

use super::comparison::Comparison;
use crate::engine::{Device, names};
use crate::stimulus::{
    Marks, PICTURE_PORTS, PORT_BITS, Pace, Packing, PortSample, SideClock, Transfer,
};

#[derive(Default)]
pub(crate) struct PixelSink {
    port: VideoPort,
    packing: Packing,
    /// That of a stream.
    clock: SideClock,
    /// The share of its clocks on which a stream is not ready.
    pub(crate) stalls: f64,
    is_ready: bool,
    /// What a stream has offered and must still offer.
    waiting: Option<([u64; 4], Transfer)>,
    was_second: bool,
    awaits_field: bool,
    pub(crate) pixels: Vec<(PortSample, Marks)>,
    /// Of a port with sync: hsync, vsync and field in each sample period from the first pixel on.
    pub(crate) syncs: Vec<[bool; 3]>,
}

impl PixelSink {
    pub(crate) fn new(export: &Export, &Pace { stream, stalls, .. }: &Pace) -> Self {
        let (port, clock) = (export.options().video, SideClock::new("m_axis_aclk", stream));
        let packing = Packing::new(export, &PICTURE_PORTS);
        Self { port, packing, clock, stalls, ..Self::default() }
    }

    #[inline]
    pub(crate) fn drive(&mut self, device: &mut Device, random: &mut fastrand::Rng) {
        if self.port == VideoPort::AxiStream && self.clock.advance(device) {
            self.is_ready = random.f64() >= self.stalls;
            device.put("m_axis_tready", self.is_ready);
        }
    }

    /// `is_enabled` says that the core had a clock.
    #[inline]
    pub(crate) fn see(&mut self, device: &Device, is_enabled: bool, comparison: &mut Comparison) {
        let is_high = |port| device.is_high(port);
        match self.port {
            VideoPort::Native if is_enabled && is_high("picture_valid") => {
                let [start, ends_row, is_second] =
                    names!(picture: start end_of_line field).map(is_high);
                let starts_field =
                    start | (!std::mem::replace(&mut self.was_second, is_second) & is_second);
                let (marks, values) = (
                    Marks { starts_field, ends_row, is_second },
                    PICTURE_PORTS.map(|port| device.peek(port)),
                );
                let is_whole = || {
                    Format::ALL
                        .get(device.peek("current_format") as usize)
                        .is_some_and(Format::has_sub_images)
                };
                let pixels =
                    if self.packing.pixels > 1 && is_whole() { self.packing.pixels } else { 1 };
                for pixel in 0..pixels {
                    let part = |port: usize| {
                        ((values[port] >> (pixel * PORT_BITS[port])) % (1 << PORT_BITS[port]))
                            as u16
                    };
                    self.pixels.push((std::array::from_fn(part), marks.of_one(pixel, pixels)));
                }
            }
            VideoPort::Native if is_enabled => {
                comparison.outputs(
                    device,
                    0,
                    names!(picture: start end_of_line).map(|p| (p, false)),
                );
            }
            VideoPort::AxiStream if self.clock.rises => {
                let (ports, data) =
                    (names!(m_axis: tvalid tuser tlast fid), device.limbs("m_axis_tdata"));
                if let Some((flags, offered)) = self.waiting {
                    comparison.outputs(device, 0, ports.into_iter().zip(flags));
                    data.into_iter()
                        .zip(offered)
                        .for_each(|both| comparison.port(0, "m_axis_tdata", [both.0, both.1]));
                }
                let offer @ [valid, flags @ ..] = ports.map(|port| device.peek(port));
                self.waiting = (valid == 1 && !self.is_ready).then_some((offer, data));
                if valid == 1 && self.is_ready {
                    let [starts_field, ends_row, is_second] = flags.map(|flag| flag == 1);
                    let marks = Marks { starts_field, ends_row, is_second };
                    let pixel =
                        |at| (self.packing.unpack(data, at), marks.of_one(at, self.packing.pixels));
                    self.pixels.extend((0..self.packing.pixels).map(pixel));
                }
            }
            VideoPort::SyncDe if is_enabled && !is_high("video_skip") => {
                let pins @ [_, vsync, is_second] = names!(video: hsync vsync field).map(is_high);
                self.awaits_field |= vsync;
                if is_high("video_de") {
                    let starts_field = std::mem::take(&mut self.awaits_field);
                    let marks = Marks { starts_field, ends_row: false, is_second };
                    self.pixels.push((self.packing.unpack(device.limbs("video_data"), 0), marks));
                } else if let Some(last) = self.pixels.last_mut() {
                    last.1.ends_row = true;
                }
                self.syncs.extend((!self.pixels.is_empty()).then_some(pins));
            }
            _ => {}
        }
    }
}
