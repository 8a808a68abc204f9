//! A frame whose lines are still coming, and how its format is settled.

use std::ops::Range;

use sdi_spec::{Format, Line, Link, Raster, Sampling, payload, word};

use super::line_check::Findings;
use super::placement::{Placement, known_rasters, line_bits};
use super::window::{Bit, SAMPLE};
use super::{Detail, Fault, Packet, Received};
use crate::edh::Crcs;
use crate::payload_id::{self, prefer};
use crate::{Place, Side};

/// What is known of a signal from outside it.
#[derive(Clone, Copy, Default)]
pub(super) struct Assumed {
    pub(super) format: Option<Format>,
    /// A payload ID that fits the raster counts before `format`.
    pub(super) yields_to_id: bool,
    pub(super) sampling: Option<Sampling>,
    /// The cables of its link, if it is one of several.
    pub(super) cables: Option<usize>,
}

pub(super) struct Draft {
    pub(super) number: u64,
    pub(super) last: Placement,
    pub(super) findings: Findings,
    switches: Vec<Line>,
    pub(super) is_steady: bool,
    /// With the format that the container stated when it began.
    assumed: Assumed,
    bits: Range<Bit>,
    lines: Vec<Vec<u16>>,
}

impl Draft {
    pub(super) fn new(number: u64, first: Placement, start: Bit, assumed: Assumed) -> Self {
        let (findings, lines) = (Findings::default(), vec![Vec::new(); first.raster.lines.into()]);
        Self {
            number,
            last: first,
            findings,
            switches: vec![],
            is_steady: true,
            assumed,
            bits: start..start,
            lines,
        }
    }

    pub(super) fn add(
        &mut self,
        placement: Placement,
        start: Bit,
        words: Vec<u16>,
        crcs: Option<Crcs>,
    ) {
        self.findings.check(placement, &words, crcs);
        self.bits.end = start + line_bits(&placement.raster);
        self.lines[usize::from(placement.line.0 - 1)] = words;
        self.last = placement;
    }

    pub(super) fn fault(&mut self, line: Line, word: usize, detail: Detail) {
        self.findings.faults.push((Place::in_line(line, word), detail));
    }

    /// A router has switched during the last line, so its active words mean nothing.
    pub(super) fn note_switch(&mut self) {
        let Placement { raster, line } = self.last;
        let is_spoiled =
            |place: Place| place.line == line && place.sample >= raster.blanking_samples();
        self.findings
            .faults
            .retain(|fault| !is_spoiled(fault.0) || matches!(fault.1, Detail::PacketLoss(_)));
        self.switches.push(line);
    }

    /// No line was found for so many bits after the last.
    pub(super) fn lose_signal(&mut self, bits: Bit) {
        let Placement { raster, line } = self.last;
        self.fault(
            line,
            raster.samples_per_line * word::PER_SAMPLE - 1,
            Detail::SignalLost(bits / SAMPLE),
        );
    }

    /// The formats whose rasters these lines cannot tell apart.
    fn fitting_formats(&self) -> Vec<Format> {
        let flags = |raster: Raster, line: u16| Placement { raster, line: Line(line) }.flags();
        let present: Vec<_> =
            (1..).zip(&self.lines).filter(|line| !line.1.is_empty()).map(|line| line.0).collect();
        let own = self.last.raster;
        let fits = |raster: &Raster| {
            *raster == own
                || raster.has_lines_of(&own)
                    && present.iter().all(|&n| flags(*raster, n) == flags(own, n))
        };
        let rasters: Vec<_> = known_rasters().filter(fits).collect();
        // One of several cables of 2160p is a signal of 1080p until they are joined.
        let is_on_cable = |format: &Format| {
            (!format.has_sub_images() || format.link.cables() == 1)
                && rasters.contains(&format.cable())
        };
        Format::variants().iter().copied().filter(is_on_cable).collect()
    }

    /// Whether this frame may have been sent with a payload ID that did not arrive.
    fn may_have_lost_id(&self) -> bool {
        let is_id_line =
            |line| self.last.raster.fields().any(|field| field.payload_id_line == line);
        let may_hide = |(place, detail): &(Place, Detail)| {
            use Detail::*;
            is_id_line(place.line)
                || matches!(detail, Checksum(..) | Parity(_) | PacketCutOff | PacketLoss(_))
        };
        self.lines.iter().any(Vec::is_empty) || self.findings.faults.iter().any(may_hide)
    }

    /// `earlier_id` is the last frame's payload ID.
    pub(super) fn finish(mut self, earlier_id: Option<[u8; payload::BYTES]>) -> Received {
        let mut formats = self.fitting_formats();
        let Assumed { format: stated, yields_to_id, sampling, cables } = self.assumed;
        let is_dual = cables == Some(2) && self.last.raster.streams <= word::PER_SAMPLE;
        let [own_id, id_of_b] = self.findings.payload_ids;
        let earlier_id = earlier_id.filter(|_| self.may_have_lost_id());
        let offered_id = own_id.map(|own| own.1).or(earlier_id);
        let believed = |formats: &[Format]| payload_id::believe(offered_id?, formats);
        if let Some((named, _)) = believed(&formats).filter(|_| yields_to_id) {
            formats = named;
        }
        // The stated rate stands for the clock, which a receiver would measure.
        let pace = |format: &Format| (format.transport().raster, format.transport().rate);
        prefer(&mut formats, |format| {
            stated.is_some_and(|stated| {
                pace(&stated) == pace(format) || stated.plain() == format.plain()
            })
        });
        let (named, said) = believed(&formats).unzip();
        let payload_id = offered_id.filter(|_| own_id.is_some() || said.is_some());
        formats = named.unwrap_or(formats);
        prefer(&mut formats, |format| (format.link == Link::Dual) == is_dual);
        prefer(&mut formats, |format| cables.and_then(|all| format.on_each_of(all)).is_some());
        prefer(&mut formats, |format| Some(format.sampling) == sampling);
        prefer(&mut formats, |format| {
            stated.is_some_and(|stated| stated.plain() == format.plain())
        });
        prefer(&mut formats, |format| {
            stated.is_some_and(|stated| !stated.is_plain() && stated == *format)
        });
        formats.sort_by_key(Format::rarity);
        let format = formats.remove(0);
        let carriage = |format: &Format| (format.link.code(), format.sampling);
        formats.retain(|other| carriage(other) == carriage(&format));

        let raster = format.cable();
        let id_line = raster.first_field.payload_id_line;
        let is_whole = self.lines.iter().all(|words| !words.is_empty());
        match own_id {
            Some((place, bytes)) if said.is_none() => {
                self.findings.faults.push((place, Detail::PayloadIdContradicts(bytes)))
            }
            None if (format.link.is_3g() || format.has_sub_images() || is_dual)
                && is_whole
                && payload_id.is_none() =>
            {
                let first_luma = word::HEADER_WORDS * raster.streams + raster.streams - 1;
                self.fault(id_line, first_luma, Detail::PayloadIdMissing);
            }
            _ => {}
        }
        let [right, swapped] = self.findings.blanking_votes;
        // In the other samplings, a stream's blanking need not be luma's or chroma's.
        if swapped > right && format.sampling == Sampling::Ycbcr422 && !is_dual {
            let first = self.lines.iter().position(|words| !words.is_empty()).unwrap_or(0);
            self.fault(
                Line(first as u16 + 1),
                raster.header_samples() * word::PER_SAMPLE,
                Detail::SwappedStreams,
            );
        }

        let says_b = |bytes| payload_id::side(bytes) == Some(Side::B);
        let is_swapped = format.link == Link::LevelB
            && said.is_some()
            && payload_id.is_some_and(says_b)
            && !id_of_b.is_some_and(|id| says_b(id.1));
        let swap = own_id.filter(|_| is_swapped).map(|(place, _)| (place, Detail::SwappedLinks));
        self.findings.faults.extend(swap);

        let Self {
            number,
            findings: Findings { mut faults, mut packets, edh, .. },
            switches,
            bits,
            is_steady,
            lines,
            ..
        } = self;
        faults.sort_by_key(|fault| fault.0);
        packets.sort_by_key(|packet| packet.place);
        let on_link = |packet: Packet| Packet { place: packet.place.on_link(&raster), ..packet };
        Received {
            number,
            format,
            alternatives: formats,
            payload_id,
            settings: said,
            faults: faults
                .into_iter()
                .map(|(place, detail)| Fault {
                    frame: number,
                    place: place.on_link(&raster),
                    detail,
                })
                .collect(),
            packets: packets.into_iter().map(on_link).collect(),
            edh,
            switches,
            bits,
            is_steady,
            is_swapped,
            skew_bits: None,
            lacks_crcs: false,
            lacks_checksums: false,
            seconds: None,
            lines,
        }
    }
}
