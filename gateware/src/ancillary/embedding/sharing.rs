//! Says which groups of audio the next line's format has room for, and how they are shared among
//! its links or its sub-images (SMPTE ST 299-2). Latency: two clocks.

use sdi_spec::audio::{Cadence, MOST_GROUPS};

use crate::prelude::*;
use crate::raster::timing::Coming;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Share {
    /// A bit for each group that has room.
    pub(super) groups: Bits<MOST_GROUPS>,
    /// A pair of data streams takes two groups, or four. With neither it takes all.
    pub(super) takes_two: bool,
    pub(super) takes_four: bool,
    /// The second pair is link B, which numbers its groups anew.
    pub(super) has_link_b: bool,
}

impl Share {
    fn of(format: &Format, built: usize) -> Self {
        let cadence = Cadence::of(format);
        let (groups, in_a_pair) = (cadence.groups.min(built), cadence.groups_in_a_pair);
        assert!([2, 4, 8].contains(&in_a_pair), "{format} has {in_a_pair} groups in a pair");
        Self {
            groups: sized((1 << groups) - 1),
            takes_two: in_a_pair == 2 && groups > 2,
            takes_four: in_a_pair == 4 && groups > 4,
            has_link_b: cadence.place_of(groups - 1).1 != groups - 1,
        }
    }
}

/// The most pairs of data streams that so many groups take in any of the formats.
pub(crate) fn pairs_with_audio(formats: &[Format], groups: usize) -> usize {
    let pairs = |own: Cadence| own.groups.min(groups).div_ceil(own.groups_in_a_pair.max(1));
    formats.iter().map(Cadence::of).map(pairs).max().unwrap_or(0)
}

/// What, beside the transport, the share depends on.
fn class(mode: Mode) -> usize {
    let has_link_b = mode.is_paired && mode.link.xor();
    usize::from(mode.has_sub_images) << 2
        | usize::from(has_link_b) << 1
        | usize::from(mode.is_doubled)
}

#[derive(Block)]
pub(super) struct Sharing {
    pub(super) clock: Signal<In, Domain>,
    pub(super) coming: Signal<In, Coming>,
    pub(super) share: Signal<Out, Share>,

    /// Two tables, since one would be too slow.
    family_of: FormatRom<Bits<4>>,
    address: Reg<Bits<7>>,
    share_of: Rom<7, Share>,
    result: Reg<Share>,
}

impl Sharing {
    pub(super) fn new(formats: &[Format], groups: usize) -> Self {
        // Of all variants, so that transports with the same room are of one family.
        let shares = |transport: &Format| {
            let all =
                Format::variants().iter().filter(|own| own.transport().code == transport.code);
            distinct(&Vec::from_iter(all.copied()), |own| {
                (class(Mode::of(own)), Share::of(own, groups))
            })
        };
        let transports = transports(formats);
        let (families, family) = variants(&transports, shares);
        let is_built =
            |row: &(usize, Share)| formats.iter().any(|own| class(Mode::of(own)) == row.0);
        let rows = families.into_iter().enumerate().flat_map(|(place, shares)| {
            shares
                .into_iter()
                .filter(is_built)
                .map(move |(class, share)| (place << 3 | class, share))
        });
        Self {
            family_of: by_format(&transports, family),
            share_of: Rom::new(rows),
            ..Self::blank()
        }
    }
}

impl Logic for Sharing {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, address, result);
        self.family_of.address.next = self.coming.val().format;
        self.address.d.next = (bit_cast::<7, 4>(self.family_of.data.val()) << 3)
            .replace_bit(2, self.coming.val().mode.has_sub_images)
            .replace_bit(1, self.coming.val().mode.is_paired && self.coming.val().mode.link.xor())
            .replace_bit(0, self.coming.val().mode.is_doubled);
        self.share_of.address.next = self.address.q.val();
        self.result.d.next = self.share_of.data.val();
        self.share.next = self.result.q.val();
    }
}
