//! Sums a signal up: what it is, and what is wrong with it.

mod diagnosis;
mod embedded;
mod gamut;

use std::collections::BTreeMap;

use sdi_spec::edh::Flags;
use sdi_spec::payload::{self, PayloadSettings};
use sdi_spec::timecode::Kind;
use sdi_spec::{Format, Line};

use crate::composite::IntervalTotals;
use crate::{Fault, Received};
pub use diagnosis::Diagnosis;
pub use embedded::{AudioTotal, ChannelTotal, PacketTotal, TimecodeTotal};

/// Faults past this many are only counted.
pub const MAX_FAULTS: usize = 1000;
/// Changes of format past this many are not listed.
const MAX_CHANGES: usize = 100;

/// What a signal is: its first whole frame's format, or else that of its largest part of one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Identity {
    /// The likeliest format.
    pub format: Format,
    /// Others that the signal could be.
    pub alternatives: Vec<Format>,
    /// The bytes of the payload ID.
    pub payload_id: Option<[u8; payload::BYTES]>,
    /// What they say of range and colour, if they are believed.
    pub settings: Option<PayloadSettings>,
    /// As [`Received::skew_bits`].
    pub skew_bits: Option<i64>,
    /// As [`Received::whole_link`].
    pub whole_link: Option<(Format, usize)>,
}

/// A whole frame that differs from the one before in its format, or in the range, colour or shape
/// that its payload ID states. A frame with no identifier has the default settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// Its number.
    pub frame: u64,
    /// What the frame before had.
    pub from: (Format, PayloadSettings),
    /// What it has.
    pub to: (Format, PayloadSettings),
}

/// The EDH packets of an SD signal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct EdhTotal {
    /// The valid EDH packets.
    pub packets: u64,
    /// The packets with a CRC that could be compared.
    pub checked: u64,
    /// Every flag that any of them had, for each of [`sdi_spec::edh::PARTS`].
    pub flags: [Flags; 3],
}

/// Colours whose R', G' or B' is beyond what EBU R 103 prefers. They are no fault of the link.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct GamutTotal {
    /// The samples that were looked at: in 4:2:2 the even ones; none in ICtCp.
    pub checked: u64,
    /// The samples that were out of gamut.
    pub outside: u64,
    /// The frames with over 1 % of those, which is where R 103 calls it an error.
    pub frames: u64,
}

/// The sum of the frames that it has been given, in bounded memory.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Analysis {
    /// `None` if no line was found.
    pub identity: Option<Identity>,
    /// The first frames that are in another format than the whole one before, with that format.
    pub changes: Vec<(u64, Format)>,
    /// The first changes of format, range, colorimetry, transfer and aspect ratio.
    pub all_changes: Vec<Change>,
    /// Whole frames. Where a frame of the link has two pictures in turn, each counts.
    pub frames: u64,
    /// Whole lines of frames that are not whole.
    pub other_lines: u64,
    /// Bits before the first line.
    pub lead_bits: u64,
    /// By DID and SDID.
    pub ancillary: BTreeMap<(u8, u8), PacketTotal>,
    /// The audio.
    pub audio: AudioTotal,
    /// The timecode, by kind.
    pub timecode: BTreeMap<Kind, TimecodeTotal>,
    /// What the luma of the vertical blanking of SD carries.
    pub interval: IntervalTotals,
    /// What EDH says. A wrong CRC is among the faults.
    pub edh: EdhTotal,
    /// The colours.
    pub gamut: GamutTotal,
    /// The first [`MAX_FAULTS`], in order of time.
    pub faults: Vec<Fault>,
    /// All faults, by kind.
    pub fault_totals: BTreeMap<&'static str, u64>,
    /// Some frame [lacks its CRCs](Received::lacks_crcs).
    pub lacks_crcs: bool,
    /// Some frame [lacks its checksums](Received::lacks_checksums).
    pub lacks_checksums: bool,
    /// Jumps of the timing after a switching line, which are no faults.
    pub switches: u64,
    /// The frame and the line of the first.
    pub first_switch: Option<(u64, Line)>,
    /// The whole lines of the frame that gave the identity, and the last whole frame's format.
    best_lines: usize,
    last: Option<(Format, PayloadSettings)>,
}

impl Analysis {
    /// Adds the next frame.
    pub fn add(&mut self, frame: &Received) {
        let lines = frame.whole_lines().count();
        if self.identity.is_none() {
            self.lead_bits = frame.bits.start;
        }
        if self.frames == 0
            && (frame.is_whole() || lines > self.best_lines || self.identity.is_none())
        {
            let Received { format, payload_id, settings, skew_bits, .. } = *frame;
            self.identity = Some(Identity {
                format,
                alternatives: frame.alternatives.clone(),
                payload_id,
                settings,
                skew_bits,
                whole_link: frame.whole_link(),
            });
            self.best_lines = lines;
        }
        if frame.is_whole() {
            self.frames += 1 + u64::from(frame.format.is_split());
            let to = (frame.format, frame.settings.unwrap_or_default());
            let from = self.last.replace(to).unwrap_or(to);
            if from.0 != to.0 && self.changes.len() < MAX_CHANGES {
                self.changes.push((frame.number, frame.format));
            }
            if from != to && self.all_changes.len() < MAX_CHANGES {
                self.all_changes.push(Change { frame: frame.number, from, to });
            }
        } else {
            self.other_lines += lines as u64;
        }
        PacketTotal::add_frame(&mut self.ancillary, frame);
        TimecodeTotal::add_frame(&mut self.timecode, frame);
        self.audio.add(frame);
        self.interval.add_frame(frame);
        for report in &frame.edh {
            self.edh.packets += 1;
            self.edh.checked += u64::from(report.is_checked());
            self.edh.flags = [0, 1, 2].map(|part| self.edh.flags[part] | report.flags[part]);
        }
        let signal = frame.settings.unwrap_or_default();
        if !signal.ictcp {
            let [checked, outside] = gamut::count_out_of_gamut(frame, &signal);
            self.gamut.checked += checked;
            self.gamut.outside += outside;
            self.gamut.frames += u64::from(100 * outside > checked);
        }
        self.faults.extend(frame.faults.iter().take(MAX_FAULTS - self.faults.len()));
        for fault in &frame.faults {
            *self.fault_totals.entry(fault.detail.kind()).or_default() += 1;
        }
        self.lacks_crcs |= frame.lacks_crcs;
        self.lacks_checksums |= frame.lacks_checksums;
        self.switches += frame.switches.len() as u64;
        self.first_switch =
            self.first_switch.or(frame.switches.first().map(|&line| (frame.number, line)));
    }

    /// All faults.
    pub fn fault_count(&self) -> u64 {
        self.fault_totals.values().sum()
    }
}
