//! Reads what a line of the vertical blanking carries.

use sdi_spec::Line;
use sdi_spec::composite::interval::{DataLine, Element, Service};
use sdi_spec::composite::timing::CLOCK_HERTZ;
use sdi_spec::composite::{System, test_lines};

use super::inserts::elements;

/// How far a line of data may be from its place.
const REACH_SECONDS: f64 = 1.5e-6;
/// The least swing of data, and the most mean error of a test line, where white is 1.
const LEAST_SWING: f64 = 0.25;
const MOST_ERROR: f64 = 0.03;

/// Samples of a line, where blanking is 0 and white is 1.
pub(super) struct Trace<'a> {
    pub(super) levels: &'a [f64],
    pub(super) hertz: f64,
    /// From 0H to the first.
    pub(super) start_seconds: f64,
}

impl Trace<'_> {
    fn at(&self, seconds: f64) -> f64 {
        let place = ((seconds - self.start_seconds) * self.hertz).max(0.0);
        let sample = |later: usize| self.levels.get(place as usize + later).unwrap_or(&0.0);
        sample(0) + (sample(1) - sample(0)) * place.fract()
    }

    /// The mean of a microsecond, which has little of a subcarrier or of a sweep.
    fn mean_at(&self, microseconds: u32) -> f64 {
        (0..40)
            .map(|step| self.at((f64::from(microseconds) + f64::from(step) / 40.0) / 1e6))
            .sum::<f64>()
            / 40.0
    }

    /// The data, if every fixed element, every complement and the CRC are right.
    fn slice(&self, shape: &DataLine) -> Option<Vec<u8>> {
        let level = |late: f64, index: usize| {
            self.at(shape.start_seconds + (index as f64 + 0.5 + late) / shape.hertz)
        };
        let mean = |late: f64, is_high: bool| {
            let fixed =
                shape.elements.iter().enumerate().filter(|own| *own.1 == Element::Fixed(is_high));
            let (sum, count) =
                fixed.fold((0.0, 0.0), |(sum, count), own| (sum + level(late, own.0), count + 1.0));
            sum / count
        };
        let reach = (8.0 * REACH_SECONDS * shape.hertz) as i32;
        let swing = |late: f64| mean(late, true) - mean(late, false);
        // With its neighbours, so that the middle of a flat top wins.
        let tries = (-reach..=reach).map(|eighths| f64::from(eighths) / 8.0);
        let scored = tries.map(|late| (swing(late - 0.3) + swing(late + 0.3), late));
        let late = scored.max_by(|a, b| a.0.total_cmp(&b.0))?.1;
        let threshold = mean(late, false) + swing(late) / 2.0;
        let highs = Vec::from_iter((0..shape.elements.len()).map(|at| level(late, at) > threshold));
        let mut data = Vec::new();
        for (element, &is_high) in shape.elements.iter().zip(&highs) {
            if let Element::Bit(bit) = *element {
                data.resize(data.len().max(bit / 8 + 1), 0);
                data[bit / 8] |= u8::from(is_high) << (bit % 8);
            }
        }
        (swing(late) > LEAST_SWING && elements(shape, &data) == highs).then_some(data)
    }

    fn is_like(&self, system: System, frame: u64, line: Line) -> bool {
        let Some(wanted) = test_lines::waveform(system, frame, line, 1000.0) else { return false };
        let levels = Vec::from_iter(
            wanted.iter().skip(system.zero_h()).map(|both| f64::from(both[0]) / 1000.0),
        );
        let wanted = Trace { levels: &levels, hertz: CLOCK_HERTZ, start_seconds: 0.0 };
        (11..61).map(|at| (self.mean_at(at) - wanted.mean_at(at)).abs()).sum::<f64>() / 50.0
            < MOST_ERROR
    }

    /// The service of the line, and its data. Data may stand on any line that has no picture.
    pub(super) fn read(&self, system: System, line: Line) -> Option<(Service, Vec<u8>)> {
        self.levels.iter().find(|&&level| level > LEAST_SWING)?;
        let usual = Service::on(system, line);
        let may_be = |&service: &Service| system.picture(line).is_none() || usual == Some(service);
        let read = |service: Service| {
            let rates = if service == Service::Vitc { &[false, true][..] } else { &[false] };
            let mut shapes =
                rates.iter().filter_map(|&is_sdi| DataLine::of(service, system, is_sdi));
            Some((service, shapes.find_map(|shape| self.slice(&shape))?))
        };
        let fixed =
            || (0..2).any(|frame| self.is_like(system, frame, line)).then_some((usual?, vec![]));
        Service::ALL.iter().copied().filter(may_be).find_map(read).or_else(fixed)
    }
}

/// Whether a line may have more than picture.
pub(super) fn is_worth_reading(system: System, line: Line) -> bool {
    system.picture(line).is_none() || Service::on(system, line).is_some()
}
