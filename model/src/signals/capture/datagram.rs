//! One RTP datagram of SMPTE ST 2022-6.

use sdi_spec::{Format, Link, Scan, st2022};

const RTP_VERSION: u8 = 2;
const RTP_HEADER_BYTES: usize = 12;

/// Where the payload of an RTP packet begins (RFC 3550 section 5.1).
pub(super) fn rtp_payload_start(bytes: &[u8]) -> Option<usize> {
    let first = bytes.first().filter(|&first| first >> 6 == RTP_VERSION)?;
    let start = RTP_HEADER_BYTES + 4 * usize::from(first & 0x0F);
    if first & 0x10 == 0 {
        return Some(start);
    }
    let extension = u16::from_be_bytes(*bytes.get(start + 2..)?.first_chunk()?);
    Some(start + 4 + 4 * usize::from(extension))
}

/// The fields MAP, FRAME, FRATE and SAMPLE of a header.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct FormatCodes([u8; 4]);

impl FormatCodes {
    pub(super) fn of(format: &Format) -> Self {
        Self([
            st2022::map_code(format.link),
            st2022::frame_code(format),
            st2022::rate_code(format.rate),
            st2022::sample_code(format.sampling),
        ])
    }

    pub(super) fn format(self) -> Option<Format> {
        let [map, frame, rate, sample] = self.0;
        carriage(format(frame, rate)?, map, sample)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Datagram {
    pub(super) sequence: u16,
    /// The RTP time stamp.
    pub(super) stamp: u32,
    /// The RTP synchronization source.
    pub(super) sender: [u8; 4],
    /// When it was captured.
    pub(super) seconds: Option<f64>,
    /// The RTP marker.
    pub(super) ends_frame: bool,
    pub(super) frame_count: u8,
    pub(super) codes: Option<FormatCodes>,
    pub(super) payload: Vec<u8>,
}

impl Datagram {
    /// `length` is that of the whole datagram, of which `bytes` may be only the start. ST 2022-6
    /// is known by headers that leave just its payload.
    pub(super) fn parse(bytes: &[u8], length: usize) -> Option<Self> {
        let number = |at: usize| Some(u16::from_be_bytes(*bytes.get(at..)?.first_chunk()?));
        let (&second, mut start) = (bytes.get(1)?, rtp_payload_start(bytes)?);
        let header = u64::from_be_bytes(*bytes.get(start..)?.first_chunk()?);
        let field = |low: u32, width: u32| (header >> low) as u8 & u8::MAX >> (8 - width);
        let (extension, has_format, clock) = (field(60, 4), field(59, 1), field(37, 4));
        start += 8 + 4 * (usize::from(clock > 0) + usize::from(extension));
        (start + st2022::PAYLOAD_BYTES == length).then_some(())?;
        Some(Self {
            sequence: number(2)?,
            stamp: u32::from_be_bytes(*bytes.get(4..)?.first_chunk()?),
            sender: *bytes.get(8..)?.first_chunk()?,
            seconds: None,
            ends_frame: second & 0x80 != 0,
            frame_count: field(48, 8),
            codes: (has_format == 1)
                .then(|| FormatCodes([field(28, 4), field(20, 8), field(12, 8), field(8, 4)])),
            payload: bytes.get(start..length.min(bytes.len())).unwrap_or_default().to_vec(),
        })
    }

    pub(super) fn is_whole(&self) -> bool {
        self.payload.len() == st2022::PAYLOAD_BYTES
    }

    /// The datagram with its video time stamp.
    pub(super) fn emit(&self, format: &Format, video_stamp: u32) -> Vec<u8> {
        let FormatCodes([map, frame, rate, sample]) = FormatCodes::of(format);
        let fields = [
            (59, u8::from(frame != 0)),
            (48, self.frame_count),
            (37, st2022::clock_code(format)),
            (28, map),
            (20, frame),
            (12, rate),
            (8, sample),
        ];
        let header: u64 = fields.into_iter().map(|(low, value)| u64::from(value) << low).sum();
        let kind = [RTP_VERSION << 6, u8::from(self.ends_frame) << 7 | st2022::RTP_PAYLOAD_TYPE];
        let [rtp, video] = [self.stamp, video_stamp].map(u32::to_be_bytes);
        let sequence = self.sequence.to_be_bytes();
        let video = if st2022::clock_code(format) == 0 { &[][..] } else { &video };
        [&kind[..], &sequence, &rtp, &self.sender, &header.to_be_bytes(), video, &self.payload]
            .concat()
    }
}

/// The likeliest link and sampling with these codes. A flow is one cable.
fn carriage(plain: Format, map: u8, sample: u8) -> Option<Format> {
    let fits = |format: &Format| {
        (st2022::map_code(format.link), st2022::sample_code(format.sampling)) == (map, sample)
            && format.link != Link::Dual
    };
    Some(plain).filter(fits).or_else(|| plain.carriages().filter(fits).min_by_key(Format::rarity))
}

fn format(frame: u8, rate: u8) -> Option<Format> {
    let of_frame = || {
        Format::ALL
            .iter()
            .copied()
            .filter(|format| frame != 0 && st2022::frame_code(format) == frame)
    };
    of_frame().find(|format| st2022::rate_code(format.rate) == rate).or_else(|| {
        // Some senders give an interlaced format's field rate.
        let rate = Format::ALL.iter().find(|format| st2022::rate_code(format.rate) == rate)?.rate;
        of_frame().find(|format| {
            format.scan == Scan::Interlaced && format.rate.matches(rate.hertz() / 2.0)
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_header_of_720p59_94_is_that_of_real_equipment() {
        let format = "720p59.94".parse().unwrap();
        let payload = vec![7; 1376];
        let datagram = Datagram {
            sequence: 9,
            stamp: 1,
            sender: *b"test",
            seconds: None,
            ends_frame: true,
            frame_count: 0x75,
            codes: Some(FormatCodes::of(&format)),
            payload,
        };
        let bytes = datagram.emit(&format, 2);
        assert_eq!(bytes[..4], [0x80, 0xE2, 0, 9]);
        assert_eq!(bytes[12..20], [0x08, 0x75, 0x00, 0x60, 0x03, 0x01, 0x11, 0x00]);
        assert_eq!(Datagram::parse(&bytes, bytes.len()), Some(datagram));
        assert!(!Datagram::parse(&bytes[..60], bytes.len()).unwrap().is_whole());
        assert_eq!(Datagram::parse(&bytes[..1000], 1000), None);
    }

    #[test]
    fn headers_of_any_length_are_passed_over() {
        let rtp = [&[0x91, 98, 0, 1][..], &[0; 12], &[0, 0, 0, 1], &[0; 4]].concat();
        let bytes = [&rtp[..], &[0x28, 0, 0, 0, 0x02, 0x01, 0x11, 0], &[0; 8], &[5; 1376]].concat();
        let datagram = Datagram::parse(&bytes, bytes.len()).unwrap();
        assert_eq!(
            (datagram.payload, datagram.codes.unwrap().format().unwrap().name),
            (vec![5; 1376], "1080i59.94")
        );
    }
}
