//! Error detection and handling (SMPTE RP 165): the two CRCs of a field, and their packet.

use sdi_spec::edh::{self, Flags, Span};
use sdi_spec::{Line, Raster, word};

use crate::crc::edh_crc;
use crate::{Place, ancillary};

/// Of the active picture, and of the full field.
pub(crate) type Crcs = [u16; 2];

/// Follows the lines of a signal.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FieldCrcs(Option<(Raster, Crcs)>);

impl FieldCrcs {
    /// The CRCs for a packet on the next line, if all that they cover was seen.
    pub(crate) fn of(&self, raster: &Raster) -> Option<Crcs> {
        self.0.filter(|running| running.0 == *raster).map(|running| running.1)
    }

    pub(crate) fn add(&mut self, raster: &Raster, line: Line, words: &[u16]) {
        let from = |samples: usize| words.get(samples * word::PER_SAMPLE..).unwrap_or_default();
        let any = |test: &dyn Fn(Span) -> bool| Span::of(raster).any(test);
        let crcs = if any(&|span| span.first_line == line) {
            Some([0, edh_crc(0, from(raster.trs_samples()))])
        } else if any(&|span| span.packet_line == line) {
            None
        } else {
            let has_picture = any(&|span| (span.picture[0]..=span.picture[1]).contains(&line));
            let active = if has_picture { from(raster.blanking_samples()) } else { &[] };
            self.of(raster)
                .map(|[picture, field]| [edh_crc(picture, active), edh_crc(field, words)])
        };
        self.0 = crcs.map(|crcs| (*raster, crcs));
    }
}

pub(crate) fn is_packet_line(raster: &Raster, line: Line) -> bool {
    Span::of(raster).any(|span| span.packet_line == line)
}

/// The packet's words. Without CRCs it has zeros, marked as not valid.
pub(crate) fn emit(crcs: Option<Crcs>, flags: [Flags; 3]) -> Vec<u16> {
    let marked = crcs.map_or([0; 2], |crcs| crcs.map(|crc| u32::from(crc) | 1 << edh::VALID_BIT));
    let parts = marked.map(|crc| [0, 1, 2].map(|part| (crc >> (part * edh::USED_BITS)) as u8));
    let mut bytes = [parts[0], parts[1], flags.map(Flags::bits)].concat();
    bytes.resize(edh::DATA_WORDS, 0);
    bytes.iter_mut().for_each(|byte| *byte <<= edh::LOWEST_USED_BIT);
    ancillary::emit(edh::DID, 0, &bytes)
}

/// A valid EDH packet, which tells of the field before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EdhReport {
    /// The first word of its flag.
    pub place: Place,
    /// Whether the CRC of the active picture, and that of the full field, is wrong. `None` if it
    /// is marked as not valid, or if the signal does not have all that it covers.
    pub is_wrong: [Option<bool>; 2],
    /// Its flags, for each of [`sdi_spec::edh::PARTS`].
    pub flags: [Flags; 3],
}

impl EdhReport {
    /// From a packet's data words, and the CRCs of what came before it.
    pub(crate) fn parse(place: Place, data: &[u16], right: Option<Crcs>) -> Option<Self> {
        let data: [u16; edh::DATA_WORDS] = data.try_into().ok()?;
        let used = data.map(|word| word as u8 >> edh::LOWEST_USED_BIT);
        let is_wrong = [0, 1].map(|which| {
            let parts = used[3 * which..][..3].iter();
            let sent = parts.rfold(0, |sent, &part| sent << edh::USED_BITS | u32::from(part));
            right.filter(|_| sent >> edh::VALID_BIT == 1).map(|right| right[which] != sent as u16)
        });
        Some(Self { place, is_wrong, flags: [6, 7, 8].map(|at| Flags::from_bits(used[at])) })
    }

    /// Whether a CRC could be compared.
    pub fn is_checked(&self) -> bool {
        self.is_wrong.iter().any(Option::is_some)
    }

    /// Whether one is wrong.
    pub fn has_error(&self) -> bool {
        self.is_wrong.contains(&Some(true))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_packet_has_the_words_of_rp_165_and_no_low_bit_outside_its_flag() {
        let flags = [Flags::EDH, Flags::EDA | Flags::IDA, Flags::UES];
        let words = emit(Some([0xA5C3, 0x0001]), flags);
        let (head, crcs) =
            ([0, 0x3FF, 0x3FF, 0x1F4, 0x200, 0x110], [0x20C, 0x25C, 0x1A8, 0x104, 0x200, 0x180]);
        assert_eq!(words[..22], [&head[..], &crcs, &[0x104, 0x228, 0x140], &[0x200; 7]].concat());
        assert!(words[3..].iter().all(|word| word % 4 == 0));

        let read = |words: &[u16], right| {
            let report =
                EdhReport::parse(Place::in_line(Line(5), 0), &words[6..22], right).unwrap();
            assert_eq!(report.flags, flags);
            report.is_wrong
        };
        assert_eq!(read(&words, Some([0xA5C3, 0x8001])), [Some(false), Some(true)]);
        assert_eq!(read(&words, None), [None; 2]);
        assert_eq!(read(&emit(None, flags), Some([1, 1])), [None; 2]);
    }

    #[test]
    fn a_report_has_an_error_only_if_a_crc_was_compared_and_is_wrong() {
        for (is_wrong, expected) in [
            ([None, None], [false, false]),
            ([Some(false), None], [true, false]),
            ([Some(false), Some(true)], [true, true]),
        ] {
            let place = Place::in_line(Line(5), 0);
            let report = EdhReport { place, is_wrong, flags: Default::default() };
            assert_eq!([report.is_checked(), report.has_error()], expected);
        }
    }

    #[test]
    fn the_crcs_cover_the_lines_from_the_switch_to_the_next_packet() {
        let raster = "pal".parse::<sdi_spec::Format>().unwrap().raster;
        let (words, mut crcs) = (Vec::from_iter(4..294), FieldCrcs::default());
        for line in (1..318).map(Line) {
            crcs.add(&raster, line, &words);
            assert_eq!(
                (crcs.of(&raster).is_some(), is_packet_line(&raster, line)),
                (line.0 >= 8, line.0 == 5)
            );
        }
        let [picture, field] = [words[288..].repeat(310 - 23), words.repeat(317 - 7)];
        assert_eq!(crcs.of(&raster), Some([edh_crc(0, &picture), edh_crc(0, &field[4..])]));
        crcs.add(&raster, Line(318), &words);
        assert_eq!(crcs.of(&raster), None);
    }
}
