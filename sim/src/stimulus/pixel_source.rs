//! Sends a frame's pictures into a transmitter, on whichever port that has.

use sdi_gateware::{Export, VideoPort};
use sdi_spec::{Line, Raster};

use super::clock::{Pace, SideClock};
use super::pixels::{Marks, Packing, Samples, bits_of};
use super::shot::Shot;
use super::sync::sync_at;
use crate::engine::{Device, names};

enum Port {
    /// With the pixels of a sample period.
    Native(usize),
    /// With whether a pixel is on offer.
    Stream(SideClock, bool),
    /// With whether this clock is skipped, and the samples since line 1's EAV.
    Sync(SideClock, bool, usize),
}

pub(crate) struct PixelSource {
    port: Port,
    pace: Pace,
    raster: Raster,
    samples: Samples,
    packing: Packing,
    bits: &'static [usize],
    next: usize,
    /// It begins again once all is taken, as it does on every port but the native one.
    pub(crate) repeats: bool,
}

impl PixelSource {
    /// `None` if the core paints, or the shot has no picture. `index` is that of [`Shot::encode`].
    pub(crate) fn new(export: &Export, shot: &Shot, index: u64, pace: Pace) -> Option<Self> {
        let (format, raster) = (&shot.format, shot.format.raster);
        let port = match export.options().video {
            _ if !export.patterns().is_empty() => return None,
            VideoPort::Native => {
                Port::Native(if format.has_sub_images() { export.pixels() } else { 1 })
            }
            VideoPort::AxiStream => Port::Stream(SideClock::new("s_axis_aclk", pace.stream), false),
            _ => {
                let pixels = format.sample_clock_hertz() / export.clock_hertz(format);
                let rate = pace.core * pace.drift * pixels * (1.0 + f64::from(pace.is_awkward));
                let at = usize::from(raster.lines - 4) * raster.samples_per_line;
                Port::Sync(SideClock::new("video_clk", rate), false, at)
            }
        };
        let samples = Samples::of(shot, index)?;
        let packing = Packing::new(export, samples.ports);
        let bits = bits_of(samples.ports);
        Some(Self { port, pace, raster, samples, packing, bits, next: 0, repeats: false })
    }

    /// Passes over the pixels of so many picture lines, of the `all` that the link's frame has.
    pub(crate) fn skip_lines(&mut self, lines: usize, all: usize) {
        self.next += self.samples.count() / all * lines;
    }

    pub(crate) fn is_done(&self) -> bool {
        self.samples.get(self.next).is_none()
    }

    #[inline]
    pub(crate) fn drive(&mut self, device: &mut Device, random: &mut fastrand::Rng) {
        if self.repeats && self.is_done() {
            self.next = 0;
        }
        let (raster, place, offer) = (&self.raster, self.next, self.samples.get(self.next));
        let mut take = || {
            self.next = (place + self.packing.pixels) % self.samples.length;
            self.packing.pack(&self.samples, place)
        };
        match &mut self.port {
            Port::Native(pixels) => {
                device.put("picture_valid", offer.is_some());
                if offer.is_some() {
                    device.put("picture_start", [0, self.samples.length].contains(&place));
                    let of_port = |(port, bits): (usize, &usize)| {
                        let part = |pixel: usize| {
                            self.samples.get(place + pixel).map_or(0, |own| u64::from(own[port]))
                        };
                        (0..*pixels)
                            .map(|pixel| (part(pixel) % (1 << bits)) << (pixel * bits))
                            .sum::<u64>()
                    };
                    device.put_all(self.samples.ports, self.bits.iter().enumerate().map(of_port));
                }
            }
            Port::Stream(clock, is_offered) => {
                if clock.advance(device) && !*is_offered {
                    *is_offered = random.f64() >= self.pace.stalls;
                    device.put("s_axis_tvalid", *is_offered);
                    device.put_limbs(
                        "s_axis_tdata",
                        &if *is_offered { take() } else { [random.u64(..); 3] },
                    );
                    device.put_all(
                        &names!(s_axis: tuser tlast fid),
                        Marks::of_several(raster, place, self.packing.pixels).flags(),
                    );
                }
            }
            Port::Sync(clock, skips, at) => {
                if !clock.advance(device) {
                    return;
                }
                *skips ^= self.pace.is_awkward;
                device.put("video_skip", *skips);
                if !*skips {
                    *at = (*at + 1) % raster.samples_per_frame();
                    let is_pixel = is_pixel(raster, *at, place > 0);
                    let [hsync, vsync, _] =
                        sync_at(raster, *at).map(|on| on != self.pace.is_awkward);
                    device.put_all(&names!(video: hsync vsync de), [hsync, vsync, is_pixel]);
                    device.put("video_data", if is_pixel { take()[0] } else { 0 });
                }
            }
        }
    }

    /// `is_enabled` says that the core had a clock.
    #[inline]
    pub(crate) fn see(&mut self, device: &Device, is_enabled: bool) {
        match &mut self.port {
            Port::Native(pixels) if is_enabled => {
                self.next += *pixels * device.peek("picture_ready") as usize
            }
            Port::Stream(clock, is_offered) if clock.rises => {
                *is_offered &= !device.is_high("s_axis_tready");
            }
            _ => {}
        }
    }
}

/// Whether a source with sync sends a pixel in this sample period. It begins with a whole frame.
fn is_pixel(raster: &Raster, at: usize, has_begun: bool) -> bool {
    let line = Line((at / raster.samples_per_line) as u16 + 1);
    raster.fields().any(|f| (f.first_picture_line..=f.last_picture_line).contains(&line))
        && (has_begun || line == raster.first_field.first_picture_line)
        && at % raster.samples_per_line >= raster.blanking_samples()
}
