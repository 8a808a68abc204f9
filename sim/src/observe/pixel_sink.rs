//! Gathers a receiver's pixels, from whichever port that has.

use sdi_gateware::{Export, VideoPort};

use crate::engine::{Device, Input, Output, SimError};
use crate::stimulus::clock::{Pace, SideClock};
use crate::stimulus::pixels::{Marks, Packing};
use crate::stimulus::wire::{PICTURE_PORTS, PortSample, picture_outputs};

enum Port {
    /// Valid, start, end of line and field.
    Native([Output; 4], [Option<Output>; PICTURE_PORTS.len()]),
    /// Valid, data, user, last and field.
    Stream([Output; 5], Input, SideClock),
    /// Skip, data, enable, hsync, vsync and field.
    Sync([Output; 6]),
}

pub(crate) struct Sink {
    port: Port,
    packing: Packing,
    /// The share of its clocks on which a stream is not ready.
    pub(crate) stalls: f64,
    is_ready: bool,
    /// What a stream has offered and must still offer.
    waiting: Option<[u64; 5]>,
    pub(crate) has_withdrawn: bool,
    last: Marks,
    awaits_field: bool,
    pub(crate) pixels: Vec<(PortSample, Marks)>,
    /// Of a port with sync: hsync, vsync and field in each sample period from the first pixel on.
    pub(crate) syncs: Vec<[bool; 3]>,
}

impl Sink {
    pub(crate) fn new(device: &Device, export: &Export, pace: &Pace) -> Result<Self, SimError> {
        let port = match export.options().video {
            VideoPort::Native => Port::Native(
                device.outputs("picture", ["valid", "start", "end_of_line", "field"])?,
                picture_outputs(device)?,
            ),
            VideoPort::AxiStream => Port::Stream(
                device.outputs("m_axis", ["tvalid", "tdata", "tuser", "tlast", "fid"])?,
                device.input("m_axis_tready")?,
                SideClock::new(device, "m_axis_aclk", pace.stream)?,
            ),
            _ => Port::Sync(
                device.outputs("video", ["skip", "data", "de", "hsync", "vsync", "field"])?,
            ),
        };
        Ok(Self {
            port,
            packing: Packing::new(export.lanes(), &PICTURE_PORTS),
            stalls: pace.stalls,
            is_ready: false,
            waiting: None,
            has_withdrawn: false,
            last: Marks::default(),
            awaits_field: false,
            pixels: Vec::new(),
            syncs: Vec::new(),
        })
    }

    #[inline]
    pub(crate) fn drive(&mut self, device: &mut Device, random: &mut fastrand::Rng) {
        if let Port::Stream(_, ready, clock) = &mut self.port
            && clock.advance(device)
        {
            self.is_ready = random.f64() >= self.stalls;
            device.set(*ready, self.is_ready);
        }
    }

    /// `is_enabled` says that the core had a clock.
    #[inline]
    pub(crate) fn see(&mut self, device: &Device, is_enabled: bool) {
        let is_high = |port: Output| device.get(port) == 1;
        match &self.port {
            Port::Native([valid, flags @ ..], ports) if is_enabled && is_high(*valid) => {
                let [start, ends_row, is_second] = flags.map(is_high);
                let starts_field = start || is_second && !self.last.is_second;
                self.last = Marks { starts_field, ends_row, is_second };
                let sample = ports.map(|port| port.map_or(0, |port| device.get(port) as u16));
                self.pixels.push((sample, self.last));
            }
            Port::Stream(ports, _, clock) if clock.rises => {
                let offer @ [valid, data, flags @ ..] = ports.map(|port| device.get(port));
                self.has_withdrawn |= self.waiting.is_some_and(|waiting| waiting != offer);
                self.waiting = (valid == 1 && !self.is_ready).then_some(offer);
                if valid == 1 && self.is_ready {
                    let [starts_field, ends_row, is_second] = flags.map(|flag| flag == 1);
                    let marks = Marks { starts_field, ends_row, is_second };
                    self.pixels.push((self.packing.unpack(data), marks));
                }
            }
            Port::Sync([skip, data, enable, pins @ ..]) if is_enabled && !is_high(*skip) => {
                let pins @ [_, vsync, is_second] = pins.map(is_high);
                self.awaits_field |= vsync;
                if is_high(*enable) {
                    let starts_field = std::mem::take(&mut self.awaits_field);
                    let marks = Marks { starts_field, ends_row: false, is_second };
                    self.pixels.push((self.packing.unpack(device.get(*data)), marks));
                } else if let Some(last) = self.pixels.last_mut() {
                    last.1.ends_row = true;
                }
                self.syncs.extend((!self.pixels.is_empty()).then_some(pins));
            }
            _ => {}
        }
    }
}
