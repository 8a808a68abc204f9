//! Sends one picture again and again into a transmitter, on whichever port that has.

use sdi_gateware::{Export, VideoPort};
use sdi_spec::{Line, Raster};

use super::clock::{Pace, SideClock};
use super::picture_source::{PictureSource, Samples};
use super::pixels::{Marks, Packing};
use super::shot::Shot;
use super::sync::sync_at;
use crate::engine::{Device, Input, Output, SimError};

pub(crate) enum Source {
    Native(PictureSource),
    Stream(Pixels, StreamSource),
    Sync(Pixels, SyncSource),
}

pub(crate) struct Pixels {
    clock: SideClock,
    raster: Raster,
    samples: Samples,
    packing: Packing,
    next: usize,
}

pub(crate) struct StreamSource {
    ports: [Input; 5],
    ready: Output,
    is_offered: bool,
    stalls: f64,
}

pub(crate) struct SyncSource {
    ports: [Input; 4],
    skip: Input,
    is_awkward: bool,
    skips: bool,
    /// Samples since line 1's EAV.
    at: usize,
}

impl Source {
    /// `None` if the core takes no pictures.
    pub(crate) fn new(
        device: &mut Device,
        export: &Export,
        shot: &Shot,
        pace: &Pace,
    ) -> Result<Option<Self>, SimError> {
        let (format, port) = (&shot.format, export.options().video);
        if port == VideoPort::Native {
            let has_port = device.due_input("picture_valid")?.is_some();
            let source = has_port.then(|| PictureSource::new(device, shot, 0)).transpose()?;
            let mut source = source.flatten();
            source.iter_mut().for_each(|source| source.repeats = true);
            return Ok(source.map(Self::Native));
        }
        let (raster, samples) = (format.raster, Samples::of(shot, 0).unwrap_or_default());
        let packing = Packing::new(export.lanes(), samples.ports);
        let pixels = |clock| Pixels { clock, raster, samples, packing, next: 0 };
        if port == VideoPort::AxiStream {
            let stream = StreamSource {
                ports: device.inputs("s_axis", ["tvalid", "tdata", "tuser", "tlast", "fid"])?,
                ready: device.output("s_axis_tready")?,
                is_offered: false,
                stalls: pace.stalls,
            };
            let clock = SideClock::new(device, "s_axis_aclk", pace.stream)?;
            return Ok(Some(Self::Stream(pixels(clock), stream)));
        }
        let rate =
            pace.core * pace.drift * format.sample_clock_hertz() / export.clock_hertz(format);
        let clock = SideClock::new(device, "video_clk", rate * (1.0 + f64::from(pace.is_awkward)))?;
        let (skip, is_awkward) = (device.input("video_skip")?, pace.is_awkward);
        let ports = device.inputs("video", ["hsync", "vsync", "de", "data"])?;
        let at = usize::from(raster.lines - 4) * raster.samples_per_line;
        Ok(Some(Self::Sync(
            pixels(clock),
            SyncSource { ports, skip, is_awkward, skips: false, at },
        )))
    }

    #[inline]
    pub(crate) fn drive(&mut self, device: &mut Device, random: &mut fastrand::Rng) {
        match self {
            Self::Native(source) => source.offer(device),
            Self::Stream(pixels, stream) => {
                if pixels.clock.advance(device) && !stream.is_offered {
                    stream.is_offered = random.f64() >= stream.stalls;
                    let marks = Marks::of(&pixels.raster, pixels.next);
                    let flags =
                        [marks.starts_field, marks.ends_row, marks.is_second].map(u64::from);
                    let data = if stream.is_offered { pixels.take() } else { random.u64(..) };
                    let values = [stream.is_offered.into(), data].into_iter().chain(flags);
                    stream.ports.iter().zip(values).for_each(|(&port, v)| device.set(port, v));
                }
            }
            Self::Sync(pixels, sync) => {
                if pixels.clock.advance(device) {
                    sync.drive(device, pixels);
                }
            }
        }
    }

    /// `is_enabled` says that the core had a clock.
    #[inline]
    pub(crate) fn see(&mut self, device: &Device, is_enabled: bool) {
        match self {
            Self::Native(source) if is_enabled => source.see(device),
            Self::Stream(pixels, stream) if pixels.clock.rises => {
                stream.is_offered &= device.get(stream.ready) == 0;
            }
            _ => {}
        }
    }
}

impl Pixels {
    fn take(&mut self) -> u64 {
        let data = self.samples.get(self.next).map_or(0, |sample| self.packing.pack(sample));
        self.next = (self.next + 1) % self.samples.length;
        data
    }
}

impl SyncSource {
    fn drive(&mut self, device: &mut Device, pixels: &mut Pixels) {
        self.skips ^= self.is_awkward;
        device.set(self.skip, self.skips);
        if self.skips {
            return;
        }
        let raster = pixels.raster;
        self.at = (self.at + 1) % raster.samples_per_frame();
        let line = Line((self.at / raster.samples_per_line) as u16 + 1);
        let is_row =
            raster.fields().any(|f| (f.first_picture_line..=f.last_picture_line).contains(&line));
        let sample = (self.at % raster.samples_per_line).checked_sub(raster.blanking_samples());
        // It begins with a whole frame.
        let may_send = pixels.next > 0 || line == raster.first_field.first_picture_line;
        let is_pixel = is_row && may_send && sample.is_some();
        let [hsync, vsync, _] =
            sync_at(&raster, self.at).map(|on| u64::from(on != self.is_awkward));
        let values = [hsync, vsync, is_pixel.into(), if is_pixel { pixels.take() } else { 0 }];
        self.ports.iter().zip(values).for_each(|(&port, value)| device.set(port, value));
    }
}
