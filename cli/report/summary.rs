//! What was found in a signal, in words and as JSON.

use sdi_model::analysis::{Analysis, Change, Diagnosis, EdhTotal, GamutTotal, Identity};
use sdi_model::signals::Remarks;
use sdi_spec::ancillary::{FIRST_BLOCK_NUMBERED_DID, PacketKind};
use sdi_spec::payload::{Coding, Fields, Registered};
use sdi_spec::{Alpha, Division, Format, SUB_IMAGES, Sampling, edh, timecode, word};
use serde_json::{Value, json};

use super::count;
use super::{embedded_summary, labels};
use crate::report::blanking_summary;

/// Faults that the text lists.
const LISTED_FAULTS: usize = 10;

pub(crate) struct Summary {
    pub(crate) name: String,
    pub(crate) analysis: Analysis,
    pub(crate) remarks: Remarks,
    /// Why no line was found, if none was.
    pub(crate) diagnosis: Option<Diagnosis>,
}

/// Values beside their headings, of which a run has one.
pub(crate) fn table(rows: impl IntoIterator<Item = (&'static str, String)>) -> String {
    let (mut text, mut last) = (String::new(), "");
    for (heading, value) in rows {
        text += &format!("{:11} {value}\n", if heading == last { "" } else { heading });
        last = heading;
    }
    text
}

impl Summary {
    pub(crate) fn is_clean(&self) -> bool {
        self.diagnosis.is_none() && self.analysis.faults.is_empty()
    }

    /// Headings and their values.
    pub(crate) fn facts(&self) -> Vec<(&'static str, String)> {
        let Analysis { identity, frames, other_lines, all_changes, .. } = &self.analysis;
        let mut facts = Vec::new();
        if let Some(Diagnosis { suspicion, tried, .. }) = &self.diagnosis {
            facts.push(("Signal", "no SDI line was found, at any bit offset or polarity".into()));
            facts.push(("Suspect", suspicion.clone()));
            facts.extend(tried.iter().map(|mistake| ("Ruled out", mistake.to_string())));
        }
        if let Some(identity @ Identity { format, alternatives, .. }) = identity {
            let rate = match format.bit_rate() {
                rate if format.raster.is_sd() => format!("{:.0} Mb/s", rate / 1e6),
                rate => format!("{:.4} Gb/s", rate / 1e9),
            };
            let (name, link, sampling) = (format.name, format.link, sampling_text(format.sampling));
            let cables =
                if link.cables() > 1 { format!("{} x ", link.cables()) } else { String::new() };
            let division = match format.division {
                _ if !format.has_sub_images() => "",
                Division::Squares => ", in squares",
                _ => ", in two-sample interleave",
            };
            facts.push((
                "Signal",
                format!("{name} on {link} ({cables}{rate}), {sampling}{division}"),
            ));
            if let Some((whole, cable)) = cable_of(identity) {
                let all = whole.link.cables();
                facts.push((
                    "",
                    format!("cable {cable} of {all} of {whole}; give all {all} files for that"),
                ));
            }
            if self.analysis.fault_totals.contains_key("division") {
                facts.push((
                    "",
                    "the picture looks like squares; --division squares reads it as that".into(),
                ));
            }
            if !format.sub_image().is_plain() && identity.settings.is_none() {
                facts.push(("", "nothing states the sampling; --sampling settles it".into()));
            }
            if let Some(skew) = skew_nanoseconds(identity) {
                let way = if skew < 0.0 { "ahead of" } else { "behind" };
                let text = match format.has_sub_images() {
                    true => format!("the files are up to {skew:.0} ns apart"),
                    false => format!("the second file is {:.0} ns {way} the first", skew.abs()),
                };
                facts.push(("Skew", text));
            }
            if !alternatives.is_empty() {
                let names: Vec<_> = alternatives.iter().map(|format| format.name).collect();
                facts.push((
                    "",
                    format!("or {}: nothing states which; --format settles it", names.join(", ")),
                ));
            }
            for Change { frame, from, to, .. } in all_changes {
                let [_, new] = labels::contrast([(&from.0, &from.1), (&to.0, &to.1)]);
                facts.push(("", format!("{new} from frame {frame}")));
            }
            let more =
                (*other_lines > 0).then(|| format!(", and {} more", count(*other_lines, "line")));
            facts.push(("Length", count(*frames, "whole frame") + &more.unwrap_or_default()));
            facts.push(("Payload ID", payload_id(identity)));
            if format.raster.is_sd() || self.analysis.edh.packets > 0 {
                facts.push(("EDH", edh_text(&self.analysis.edh)));
            }
            facts.extend(embedded_summary::facts(&self.analysis));
            facts.extend(blanking_summary::facts(&self.analysis.interval));
            let GamutTotal { checked, outside, frames, .. } = self.analysis.gamut;
            if outside > 0 {
                let (share, frames) =
                    (100.0 * outside as f64 / checked as f64, count(frames, "frame"));
                let samples = count(outside, "sample");
                facts.push((
                    "Gamut",
                    format!("{samples} ({share:.2} %) beyond EBU R 103; over 1 % in {frames}"),
                ));
            }
        }
        facts.extend(self.remarks.flow.iter().map(|flow| ("Flow", flow.to_string())));
        facts.extend(self.notes().into_iter().map(|note| ("Note", note)));
        facts
    }

    fn notes(&self) -> Vec<String> {
        let Remarks { doubled, reordered, restarts, is_cut_off, oversized_words, .. } =
            self.remarks;
        let Analysis { identity, lead_bits, switches, first_switch, .. } = &self.analysis;
        let lead = lead_bits / word::BITS_PER_SAMPLE as u64;
        let is_late = identity
            .as_ref()
            .is_some_and(|found| lead > found.format.cable().samples_per_line as u64);
        let notes = [
            is_late.then(|| {
                format!("the first line begins after {lead} sample periods of something else")
            }),
            first_switch.map(|(frame, line)| {
                format!(
                    "{} on a switching line, the first on line {line} of frame {frame}",
                    count(*switches, "jump")
                )
            }),
            (doubled > 0).then(|| format!("{} came twice or too late", count(doubled, "datagram"))),
            (reordered > 0).then(|| format!("{} came out of order", count(reordered, "datagram"))),
            (restarts > 0)
                .then(|| format!("{} of the sequence numbers", count(restarts, "restart"))),
            (self.analysis.lacks_crcs)
                .then(|| "every CRC word is 200: the sender leaves the CRCs to its card".into()),
            (self.analysis.lacks_checksums)
                .then(|| "every checksum is 0CC: the sender leaves them to its card".into()),
            is_cut_off.then(|| "the capture's last packet is cut off".into()),
            (oversized_words > 0 && identity.is_some()).then(|| {
                format!("bits above the tenth were ignored in {}", count(oversized_words, "word"))
            }),
        ];
        notes.into_iter().flatten().collect()
    }

    /// Identifiers, name, count and first place of each kind of packet, and what it says in lines.
    pub(crate) fn packets(&self) -> impl Iterator<Item = [String; 5]> {
        let is_sd =
            self.analysis.identity.as_ref().is_some_and(|found| found.format.raster.is_sd());
        self.analysis.ancillary.iter().map(move |(&(did, sdid), total)| {
            let id = if did < FIRST_BLOCK_NUMBERED_DID {
                format!("{did:02X}/{sdid:02X}")
            } else {
                format!("{did:02X}")
            };
            let stream =
                if is_sd { String::new() } else { format!(" ({})", total.first.stream_name()) };
            let first = format!("line {}{stream}", total.first.line);
            let unsound =
                total.problem.map(|problem| format!("{} INVALID: {problem}", total.unsound));
            // Timecode has rows of its own.
            let readings = total.readings.iter().filter(|_| did != timecode::DID).cloned();
            let says = Vec::from_iter(readings.chain(unsound)).join("\n");
            [id, PacketKind::of(did, sdid).name, total.count.to_string(), first, says]
        })
    }

    /// "none", or the number of faults and of each kind.
    pub(crate) fn fault_totals(&self) -> String {
        let kinds: Vec<_> =
            self.analysis.fault_totals.iter().map(|(kind, n)| format!("{n} {kind}")).collect();
        if kinds.is_empty() {
            "none".into()
        } else {
            format!("{} ({})", self.analysis.fault_count(), kinds.join(", "))
        }
    }

    pub(crate) fn text(&self) -> String {
        let mut rows = self.facts();
        for [id, name, count, first, says] in self.packets() {
            rows.push(("Ancillary", format!("{id:5} {name}: {count}, from {first}")));
            rows.extend(says.lines().map(|line| ("Ancillary", format!("{:8}{line}", ""))));
        }
        if self.diagnosis.is_none() {
            rows.push(("Faults", self.fault_totals()));
        }
        let mut text = table(rows);
        text.extend(
            self.analysis.faults.iter().take(LISTED_FAULTS).map(|fault| format!("  {fault}\n")),
        );
        match self.analysis.fault_count().checked_sub(LISTED_FAULTS as u64) {
            Some(more @ 1..) => {
                text + &format!("  and {more} more; --json and --html list the first thousand\n")
            }
            _ => text,
        }
    }

    pub(crate) fn json(&self) -> Value {
        let Analysis { identity, faults, ancillary, all_changes, .. } = &self.analysis;
        let identity = identity.as_ref();
        let faults = faults.iter().map(|fault| {
            json!({
                "kind": fault.detail.kind(),
                "frame": fault.frame,
                "line": fault.place.line.0,
                "word": fault.place.word(),
                "stream": fault.place.stream.to_string(),
                "side": fault.place.side.map(|side| side.to_string()),
                "sub_image": fault.place.sub_image,
                "data_stream": fault.place.sub_image.map(|_| fault.place.data_stream()),
                "text": fault.detail.to_string(),
            })
        });
        let ancillary = ancillary.iter().map(|(&(did, sdid), total)| {
            json!({
                "did": did,
                "sdid": sdid,
                "count": total.count,
                "name": PacketKind::of(did, sdid).name,
                "first_line": total.first.line.0,
                "stream": total.first.stream.to_string(),
                "side": total.first.side.map(|side| side.to_string()),
                "sub_image": total.first.sub_image,
                "says": total.readings,
                "unsound": total.unsound,
                "problem": total.problem,
            })
        });
        let changes = all_changes.iter().map(|Change { frame, to: (format, settings), .. }| {
            let (link, sampling) = (format.link.name(), format.sampling.name());
            let mut change = json!({
                "frame": frame, "format": format.name, "link": link, "sampling": sampling
            });
            for (key, label) in labels::of(format, settings) {
                change[key] = label.into();
            }
            change
        });
        let uhd = identity.filter(|found| found.format.has_sub_images());
        let registered = identity.and_then(|found| Registered::of(found.payload_id?[0]));
        json!({
            "format": identity.map(|found| found.format.name),
            "alternatives": Vec::from_iter(
                identity.iter().flat_map(|found| &found.alternatives).map(|format| format.name)
            ),
            "format_changes": Value::from_iter(changes),
            "link": identity.map(|found| found.format.link.name()),
            "sampling": identity.map(|found| found.format.sampling.name()),
            "division": uhd.map(|found| found.format.division.name()),
            "cable_of": identity.and_then(cable_of).map(|(whole, cable)| {
                json!({ "format": whole.name, "link": whole.link.name(), "cable": cable })
            }),
            "skew_ns": identity.and_then(skew_nanoseconds),
            "frames": self.analysis.frames,
            "other_lines": self.analysis.other_lines,
            "payload_id": identity.and_then(|found| found.payload_id),
            "payload_name": registered.map(|entry| entry.name),
        "edh": (self.analysis.edh.packets > 0).then(|| edh_json(&self.analysis.edh)),
            "gamut": {
                "checked": self.analysis.gamut.checked,
                "outside": self.analysis.gamut.outside,
                "frames": self.analysis.gamut.frames,
            },
            "audio": embedded_summary::audio_json(&self.analysis.audio),
            "timecode": embedded_summary::timecode_json(&self.analysis),
            "ancillary": Value::from_iter(ancillary),
            "vertical_interval": blanking_summary::json(&self.analysis.interval),
            "fault_count": self.analysis.fault_count(),
            "fault_totals": self.analysis.fault_totals,
            "faults": Value::from_iter(faults),
            "notes": self.notes(),
            "diagnosis": self.diagnosis.as_ref().map(|diagnosis| {
                json!({ "suspicion": diagnosis.suspicion, "tried": diagnosis.tried })
            }),
        })
    }
}

fn sampling_text(sampling: Sampling) -> String {
    let colors = match (sampling.is_rgb(), sampling.is_444()) {
        (true, _) => "RGB",
        (_, true) => "4:4:4",
        _ => "4:2:2",
    };
    let alpha = match sampling.alpha() {
        Some(Alpha::Picture) => " with alpha",
        Some(Alpha::Data) => " with data",
        None => "",
    };
    format!("{colors} at {} bits{alpha}", sampling.depth().name())
}

/// The link of 2160p that the signal is one cable of, and which, from 1.
fn cable_of(identity: &Identity) -> Option<(Format, usize)> {
    let (whole, sub_image) = identity.whole_link?;
    Some((whole, sub_image.div_ceil(SUB_IMAGES / whole.link.cables())))
}

fn skew_nanoseconds(identity: &Identity) -> Option<f64> {
    Some((1e10 * identity.skew_bits? as f64 / identity.format.bit_rate()).round() / 10.0)
}

fn edh_text(total: &EdhTotal) -> String {
    if total.packets == 0 {
        return "none, so changed words cannot be seen".into();
    }
    let raised = edh::PARTS.iter().zip(total.flags).filter(|part| part.1.bits() != 0);
    let raised: Vec<_> = raised.map(|(part, flags)| format!("{flags} for {part}")).collect();
    let flags =
        if raised.is_empty() { "no flag".into() } else { format!("flags {}", raised.join(", ")) };
    format!("{} checked; {flags}", count(total.checked, "field"))
}

fn edh_json(total: &EdhTotal) -> Value {
    let of_part =
        |(part, flags): (&'static str, edh::Flags)| (part, Value::from_iter(flags.names()));
    let flags = Value::from_iter(edh::PARTS.into_iter().zip(total.flags).map(of_part));
    json!({ "packets": total.packets, "checked": total.checked, "flags": flags })
}

fn payload_id(identity: &Identity) -> String {
    let Some([a, b, c, d]) = identity.payload_id else { return "none".into() };
    let mut bytes = format!("{a:02X} {b:02X} {c:02X} {d:02X}");
    let registered = Registered::of(a).filter(|entry| entry.fields != Fields::Own);
    if let Some(entry) = registered {
        bytes += &format!(", {}", entry.name);
    }
    let Some(settings) = &identity.settings else {
        return bytes + ", which does not fit the signal";
    };
    let is_unread = |entry: Registered| matches!(entry.fields, Fields::Sampling | Fields::Unread);
    if registered.is_some_and(is_unread) && !identity.format.has_sub_images() {
        return bytes;
    }
    let [transfer, colorimetry, coding, _, aspect] =
        labels::of(&identity.format, settings).map(|label| label.1);
    if identity.format.raster.is_sd() {
        let depth = if settings.coding == Coding::EightBit { 8 } else { 10 };
        return format!("{bytes}: {aspect}, {depth} bits");
    }
    let ictcp = if settings.ictcp { ", ICtCp" } else { "" };
    format!("{bytes}: {transfer}, {colorimetry}, {coding}{ictcp}")
}
