//! What a frame carries in its vertical blanking, and the waveforms of that.

use sdi_spec::composite::interval::{self, DataLine, Element, Service};
use sdi_spec::composite::{Aspect, Signal, System, test_lines};
use sdi_spec::{Line, word};

use crate::Picture;
use crate::frame::BLANK;
use crate::timecode::Timecode;

/// The label of a programme in VPS (EN 300 231).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The country and network, CNI: 12 bits.
    pub network: u16,
    /// The announced start, PIL: 5 bits of day above 4 of month, 5 of hour and 6 of minute.
    pub start: u32,
    /// The type of programme, PTY.
    pub kind: u8,
    /// 0 unknown, 1 mono, 2 stereo, 3 two languages.
    pub sound: u8,
}

impl Label {
    /// Bytes 3 to 15 of the line. Those that it does not use are all ones.
    fn emit(&self) -> [u8; 13] {
        let network = u64::from(self.network);
        let last = (network >> 6 & 3) << 38
            | u64::from(self.start & 0xF_FFFF) << 18
            | (network >> 8 & 15) << 14
            | (network & 0x3F) << 8
            | u64::from(self.kind);
        let mut bytes = [0xFF; 13];
        bytes[2] = self.sound << 6 | 0x3F;
        bytes[8..].copy_from_slice(&last.to_be_bytes()[3..]);
        bytes
    }

    pub(super) fn parse(bytes: &[u8]) -> Self {
        let last = bytes[8..].iter().fold(0, |all, &byte| all << 8 | u64::from(byte));
        let network = (last >> 14 & 15) << 8 | last >> 38 << 6 | last >> 8 & 0x3F;
        Self {
            network: network as u16,
            start: (last >> 18) as u32 & 0xF_FFFF,
            kind: last as u8,
            sound: bytes[2] >> 6,
        }
    }
}

/// The shape of a frame's picture, and what is sent beside it. A service that the system does not
/// have is left out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inserts {
    /// The shape.
    pub aspect: Aspect,
    /// Say it in a packet of AFD. Only SDI has those.
    pub afd: bool,
    /// Say it in WSS, with these as bits 4 to 13.
    pub wss: Option<u16>,
    /// VITC.
    pub timecode: Option<Timecode>,
    /// The two bytes of captions of each field, with their parity.
    pub captions: Option<[[u8; 2]; 2]>,
    /// Packets of teletext, one after another: as many as there are lines for, or fewer.
    pub teletext: Vec<u8>,
    /// VPS.
    pub label: Option<Label>,
    /// The insertion test signals.
    pub test_lines: bool,
    /// The ghost-cancelling reference.
    pub ghost: bool,
}

impl Inserts {
    fn data(&self, system: System, line: Line) -> Option<Vec<u8>> {
        let service = Service::on(system, line)?;
        let lines = service.lines(system);
        let place = lines.iter().position(|&own| own == line.0)?;
        Some(match service {
            Service::Vitc => {
                self.timecode?.bits(&system.format(), 2 * place >= lines.len()).to_le_bytes().into()
            }
            Service::Captions => self.captions?[place].into(),
            Service::Wss => {
                (self.wss? << interval::WSS_ASPECT_BITS | self.aspect.wss()).to_le_bytes().into()
            }
            Service::Teletext => {
                self.teletext.chunks_exact(interval::teletext_bytes(system)).nth(place)?.into()
            }
            Service::Vps => self.label?.emit().into(),
            _ => return None,
        })
    }

    /// Whether the line has captions in place of its row of the picture.
    pub(super) fn has_captions(&self, system: System, line: Line) -> bool {
        self.captions.is_some() && Service::on(system, line) == Some(Service::Captions)
    }

    /// Black outside the shape, and where data stands.
    pub(super) fn masked(&self, system: System, picture: &Picture) -> Picture {
        let (mut picture, raster) = (picture.clone(), system.format().raster);
        for (row, words) in picture.rows_mut().enumerate() {
            let line = raster.line_of(row);
            let mut shown = self.aspect.samples();
            if !self.aspect.has_line(system, line) || self.has_captions(system, line) {
                shown = 0..0;
            } else if self.wss.is_some() && Service::on(system, line) == Some(Service::Wss) {
                shown.start = system
                    .picture(line)
                    .map_or(0, |half| half.start / 2 - raster.blanking_samples());
            }
            for (x, sample) in words.as_chunks_mut().0.iter_mut().enumerate() {
                let legal = sample.map(|code: u16| code.clamp(word::LOWEST, word::HIGHEST));
                *sample = if shown.contains(&x) { legal } else { BLANK };
            }
        }
        picture
    }

    /// Luma and the envelope of chroma at each clock of a line, if it has any.
    pub(super) fn waveform(
        &self,
        system: System,
        signal: Signal,
        frame: u64,
        line: Line,
    ) -> Option<Vec<[u16; 2]>> {
        let (service, white) = (Service::on(system, line)?, interval::white(system, signal));
        let Some(shape) = DataLine::of(service, system, signal == Signal::SdSdi) else {
            let is_on = if service == Service::Ghost { self.ghost } else { self.test_lines };
            return is_on.then(|| test_lines::waveform(system, frame, line, white))?;
        };
        let highs = elements(&shape, &self.data(system, line)?);
        let level = |clock: usize| {
            let place = clock.checked_sub(shape.start(system))? as u32 * shape.step();
            let index = (place >> interval::PLACE_BITS) as usize;
            let is_run_in = service == Service::Captions && index <= interval::CAPTION_RUN_IN;
            let step = (place >> (interval::PLACE_BITS - interval::EDGE_BITS))
                % (1 << interval::EDGE_BITS);
            let (top, rising) = (shape.top(white), shape.edge(white, step, is_run_in));
            Some(match [index.wrapping_sub(1), index].map(|at| highs.get(at) == Some(&true)) {
                [false, false] => 0,
                [false, true] => rising,
                [true, false] => top - rising,
                [true, true] => top,
            })
        };
        Some((0..system.line_clocks()).map(|clock| [level(clock).unwrap_or(0), 0]).collect())
    }
}

/// Whether each element of a line with this data is high.
pub(super) fn elements(shape: &DataLine, data: &[u8]) -> Vec<bool> {
    let (bit, mut highs) = (|bit: usize| data[bit / 8] >> (bit % 8) & 1 == 1, Vec::new());
    for &element in &shape.elements {
        highs.push(match element {
            Element::Fixed(is_high) => is_high,
            Element::Bit(place) => bit(place),
            Element::Inverse(place) => !bit(place),
            _ => highs.iter().rev().skip(7).step_by(8).fold(false, |sum, &high| sum ^ high),
        });
    }
    highs
}
