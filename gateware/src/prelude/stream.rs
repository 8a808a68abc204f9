//! The types that pass between blocks.

use rust_hdl_core::prelude::*;
use sdi_netlist::Rom;
use sdi_spec::{Format, Link, word};

/// A word of one data stream.
pub(crate) type Word = Bits<{ word::BITS }>;
/// A sample period's bits, the first on the wire in bit 0.
pub(crate) type SampleWords = Bits<{ word::BITS_PER_SAMPLE }>;
/// A sample period's bits in 2160p: a word of each of eight data streams.
pub(crate) type EightWords = Bits<{ 4 * word::BITS_PER_SAMPLE }>;
/// Those of them above the first twenty.
pub(crate) type UpperWords = Bits<{ 3 * word::BITS_PER_SAMPLE }>;
/// A line number, as LN0 and LN1 carry it.
pub(crate) type LineBits = Bits<11>;
/// A count of samples within the blanking or the active part of a line.
pub(crate) type SampleBits = Bits<12>;
/// [`sdi_spec::Format::code`].
pub(crate) type FormatCode = Bits<8>;
/// A table whose address is a [`FormatCode`].
pub(crate) type FormatRom<T> = Rom<8, T>;

/// A link and a sampling. All zeros is 4:2:2 at 10 bits on a single link, which is called plain.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Mode {
    /// The low bits of [`sdi_spec::Link::code`].
    pub(crate) link: Bits<2>,
    /// [`sdi_spec::Sampling::code`]: bit 1 R'G'B', bit 2 alpha, bit 3 data, bit 4 twelve bits.
    pub(crate) sampling: Bits<5>,
    pub(crate) is_444: bool,
    /// A sample period has four words, and takes two clocks. That is all but plain.
    pub(crate) is_wide: bool,
    /// They are one of each of four data streams.
    pub(crate) is_paired: bool,
    /// They are two of each of two data streams: level A.
    pub(crate) is_doubled: bool,
    /// [`Format::is_split`]
    pub(crate) is_split: bool,
    pub(crate) is_dual: bool,
    /// 2160p. Its four sub-images pass side by side, and the fields above are those of each.
    pub(crate) has_sub_images: bool,
    /// They are on two or four cables. This is the top bit of the link's code.
    pub(crate) has_cables: bool,
    /// They are HD, as on 6G and on dual-link 3G, so a sample period takes two clocks.
    pub(crate) has_hd_sub_images: bool,
}

impl Mode {
    pub(crate) fn of(format: &Format) -> Self {
        let (is_paired, is_wide) = (format.link.is_paired(), !format.sub_image().is_plain());
        Self {
            sampling: bits(format.sampling.code().into()),
            is_444: format.sampling.is_444(),
            is_wide,
            is_doubled: is_wide && !is_paired,
            is_split: format.is_split(),
            ..Self::of_link(format.link)
        }
    }

    /// The fields that the link alone settles.
    pub(crate) fn of_link(link: Link) -> Self {
        Self {
            link: bits((link.code() & 3).into()),
            is_paired: link.is_paired(),
            is_dual: link == Link::Dual,
            has_sub_images: link.has_sub_images(),
            has_cables: link.has_sub_images() && link.cables() > 1,
            has_hd_sub_images: matches!(link, Link::SixG | Link::Dual3g),
            ..Self::default()
        }
    }

    /// The link above the sampling, as the address of a table.
    pub(crate) fn address(self) -> usize {
        usize::from(self.has_cables) << 7 | self.link.index() << 5 | self.sampling.index()
    }
}

/// What a receiver has measured of a signal's [`Mode`].
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Structure {
    pub(crate) is_level_b: bool,
    pub(crate) is_doubled: bool,
    pub(crate) is_dual: bool,
}

/// A sample in any sampling, with the fields of [`PicturePort`](crate::PicturePort).
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Pixel {
    pub(crate) y: Word,
    pub(crate) c: Word,
    pub(crate) cr: Word,
    pub(crate) a: Word,
    pub(crate) low: Bits<6>,
}

/// Where a word stands in the raster. It is decoded once and travels beside the words; the export
/// drops the fields that no later block reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Timing {
    /// Low from reset until line 1 begins.
    pub(crate) running: bool,
    /// The first word of line 1's EAV.
    pub(crate) frame_start: bool,
    /// It is, and the last frame had another format.
    pub(crate) new_format: bool,
    /// The two words of a sample are of one data stream, so EAV and SAV take two samples.
    pub(crate) is_sd: bool,
    /// The first sample of EAV or SAV.
    pub(crate) trs_ones: bool,
    /// Their second and third, in HD.
    pub(crate) trs_zeros: bool,
    /// Their last.
    pub(crate) xyz: bool,
    pub(crate) ln0: bool,
    pub(crate) ln1: bool,
    pub(crate) cr0: bool,
    pub(crate) cr1: bool,
    pub(crate) f: bool,
    pub(crate) v: bool,
    /// High from EAV up to the ancillary space, so in EAV and not in SAV.
    pub(crate) h: bool,
    /// Between SAV and EAV, on any line.
    pub(crate) active: bool,
    /// Between SAV and EAV, on a picture line.
    pub(crate) picture: bool,
    /// The first picture sample of a frame.
    pub(crate) first_sample: bool,
    /// The last active sample of a line.
    pub(crate) last_sample: bool,
    /// From the first active word through LN1, or in SD through EAV.
    pub(crate) crc_covers: bool,
    /// The CRCs are those of four data streams. The active words of a frame's last line belong to
    /// the first CRC of the next, so from there on this is of that frame.
    pub(crate) crc_is_paired: bool,
    /// The whole of a line that carries the payload ID.
    pub(crate) payload_line: bool,
    /// The whole of the line after a switching line.
    pub(crate) after_switch: bool,
    pub(crate) line: LineBits,
    /// Counts from 0 at EAV, and from 0 again at the first active word.
    pub(crate) sample: SampleBits,
    /// The bit above those, which only a line of over 4096 words a stream needs.
    pub(crate) sample_top: bool,
    /// The format of the [transport](Format::transport).
    pub(crate) format: FormatCode,
    pub(crate) mode: Mode,
    /// Where there are twice as many data streams as words a clock, they take two turns. This is
    /// the first, which has the C streams. All other fields stand for both.
    pub(crate) holds: bool,
}

/// A sample of 4:2:2 video: luma, and Cb or Cr in turn. It is black outside the picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Video {
    pub(crate) timing: Timing,
    pub(crate) y: Word,
    pub(crate) c: Word,
}

/// A word of one data stream.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Stream {
    pub(crate) timing: Timing,
    pub(crate) word: Word,
}

/// A word that takes the place of another, as that of an ancillary packet does of blanking.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Overlay {
    pub(crate) valid: bool,
    pub(crate) word: Word,
}

/// Which clocks end a sample period. Blocks that work by the sample take `now` as their enable.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Pace {
    pub(crate) now: bool,
    /// The next clock does.
    pub(crate) soon: bool,
}
