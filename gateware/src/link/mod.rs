//! The link layer: between data streams and the bits of a cable. It measures, and knows no format,
//! no picture and no packet.

pub(crate) mod crc;
pub(crate) mod ports;
pub(crate) mod receive;
pub(crate) mod send;
mod trs_finder;

use sdi_spec::Link;

use crate::line::interface::Interface;
use crate::prelude::*;

/// The ports `stream_data`: data stream 1 in bits 9:0, stream 2 in 19:10, and so on.
pub(crate) type StreamData = Bits<{ MOST_STREAMS * word::BITS }>;
/// 2160p has eight.
pub(crate) const MOST_STREAMS: usize = SUB_IMAGES * word::PER_SAMPLE;

/// The links that a design is built for.
#[derive(Clone, Debug)]
pub(crate) struct Links(pub(crate) Vec<Link>);

impl Links {
    pub(crate) fn of(formats: &[Format]) -> Self {
        Self(distinct(formats, |format| format.link))
    }

    /// Stops the building of a core that cannot work. `widths` are those of its line and its
    /// streams.
    pub(crate) fn checked(links: &[Link], interface: Interface, widths: [usize; 2]) -> Self {
        for link in links {
            let mut formats = Format::variants().iter().filter(|format| format.link == *link);
            assert!(formats.any(|format| interface.carries(format)), "{interface:?} lacks {link}");
        }
        let links = Self(links.into());
        let due = [interface.bits(), links.streams() * word::BITS];
        assert_eq!(widths, due, "the widths of line_data and stream_data");
        links
    }

    pub(crate) fn has(&self, fits: impl Fn(Link) -> bool) -> bool {
        self.0.iter().copied().any(fits)
    }

    pub(crate) fn has_sd(&self) -> bool {
        self.has(is_sd)
    }

    pub(crate) fn has_pairs(&self) -> bool {
        self.has(Link::is_paired)
    }

    pub(crate) fn has_dual(&self) -> bool {
        self.has(|link| link == Link::Dual)
    }

    pub(crate) fn has_level_b(&self) -> bool {
        self.has(|link| link.is_paired() && link != Link::Dual)
    }

    pub(crate) fn has_sub_images(&self) -> bool {
        self.has(Link::has_sub_images)
    }

    /// Whether one of them is 6G or 12G.
    pub(crate) fn has_sync_bits(&self) -> bool {
        self.has(Link::has_sync_bits)
    }

    pub(crate) fn contains(&self, link: Link) -> bool {
        self.0.contains(&link)
    }

    /// The most cables that one of them has.
    pub(crate) fn cables(&self) -> usize {
        self.0.iter().map(|link| link.cables()).max().unwrap_or(1)
    }

    /// The words of a clock's [`Streams`].
    pub(crate) fn words(&self) -> usize {
        if self.has_sub_images() { MOST_STREAMS } else { word::PER_SAMPLE }
    }

    /// The most data streams that one of them has.
    pub(crate) fn streams(&self) -> usize {
        let streams = |&link| if is_sd(link) { 1 } else { 2 << u8::from(link.is_paired()) };
        let most = self.0.iter().map(streams).max().unwrap_or(0);
        if self.has_sub_images() { MOST_STREAMS } else { most }
    }
}

pub(crate) fn is_sd(link: Link) -> bool {
    matches!(link, Link::Sd | Link::Sd360)
}

/// The value of the ports `rate` for a link: 0 is HD, 1 is 3G, 2 is SD, 3 is 6G and 4 is 12G.
pub(crate) fn rate_code(link: Link) -> u8 {
    match link {
        Link::Sd | Link::Sd360 => 2,
        Link::Hd | Link::Dual => 0,
        Link::SixG => 3,
        Link::TwelveG => 4,
        _ => 1,
    }
}
