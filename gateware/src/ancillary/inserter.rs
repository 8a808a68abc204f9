//! Completes the data streams for the link layer: puts in the payload ID, EDH, other packets and
//! TRS (BT.1120 section 4; BT.656). No latency. In a pair of links, `c` is link B and `y` link A.

use super::edh::EdhInserter;
use super::embedding::Overlays;
use super::payload_id::PayloadId;
use super::ports::{EdhPort, PayloadPort};
use crate::prelude::*;
use crate::raster::trs::TrsInserter;

/// Words that a core round a transmitter sends in place of the transmitter's own. Only TRS, line
/// numbers, CRCs, EDH and the payload ID go before them.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Carried {
    pub(crate) first: Overlays,
    pub(crate) second: Overlays,
    pub(crate) third: Overlays,
    pub(crate) fourth: Overlays,
}

/// The packet inserter of one of sub-images 2 to 4.
#[derive(Block)]
struct SubImageInserter {
    video: Signal<In, Video>,
    /// Where the payload ID stands, and its word in this sub-image.
    identifier: Signal<In, Overlays>,
    identifier_word: Signal<In, Word>,
    packets: Signal<In, Overlays>,
    to: [Signal<Out, Word>; word::PER_SAMPLE],

    #[init(TrsInserter::new(true))]
    c: TrsInserter,
    #[init(TrsInserter::new(false))]
    y: TrsInserter,
}

impl Logic for SubImageInserter {
    #[hdl_gen]
    fn update(&mut self) {
        self.c.from.next.timing = self.video.val().timing;
        self.c.from.next.word = self.video.val().c;
        if self.identifier.val().c.valid {
            self.c.from.next.word = self.identifier_word.val();
        } else if self.packets.val().c.valid {
            self.c.from.next.word = self.packets.val().c.word;
        }
        self.y.from.next.timing = self.video.val().timing;
        self.y.from.next.word = self.video.val().y;
        if self.identifier.val().y.valid {
            self.y.from.next.word = self.identifier_word.val();
        } else if self.packets.val().y.valid {
            self.y.from.next.word = self.packets.val().y.word;
        }
        self.to[0].next = self.c.to.val().word;
        self.to[1].next = self.y.to.val().word;
    }
}

#[derive(Block)]
pub(crate) struct PacketInserter {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) video: Signal<In, Video>,
    pub(crate) payload: Signal<In, PayloadPort>,
    pub(crate) edh: Signal<In, EdhPort>,
    /// Where the payload ID stands, and the packets that keep clear of it.
    pub(crate) identifier: Signal<Out, Overlays>,
    pub(crate) packets: Signal<In, Overlays>,
    /// The words and the packets of sub-images 2 to 4.
    pub(crate) more_video: [Signal<In, Video>; 3],
    pub(crate) more_packets: [Signal<In, Overlays>; 3],
    pub(crate) to: Streams<Out>,
    /// What the link layer has made of those, for EDH.
    pub(crate) sent: Signal<In, Video>,
    payload_id: PayloadId,
    more: Vec<SubImageInserter>,
    edh_inserter: Optional<EdhInserter>,
    c: TrsInserter,
    y: TrsInserter,
    other: Signal<Local, Video>,
}

impl PacketInserter {
    pub(crate) fn new(formats: &[Format], has_edh: bool) -> Self {
        let more = 3 * usize::from(has_sub_images(formats));
        Self {
            payload_id: PayloadId::new(formats),
            to: Streams::new(word::PER_SAMPLE * (1 + more)),
            more: several(more),
            more_video: std::array::from_fn(|_| optional_input()),
            more_packets: std::array::from_fn(|_| optional_input()),
            edh_inserter: optional(has_edh, || EdhInserter::new(&transports(formats))),
            c: TrsInserter::new(true),
            y: TrsInserter::new(false),
            ..Self::blank()
        }
    }
}

impl Logic for PacketInserter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, payload_id, edh_inserter);
        self.payload_id.timing.next = self.video.val().timing;
        self.payload_id.settings.next = self.payload.val();
        self.identifier.next.c = self.payload_id.for_chroma.val();
        self.identifier.next.y = self.payload_id.for_luma.val();
        self.edh_inserter.timing.next = self.video.val().timing;
        self.edh_inserter.sent.next = self.sent.val();
        self.edh_inserter.settings.next = self.edh.val();

        self.c.from.next.timing = self.video.val().timing;
        self.c.from.next.word = self.video.val().c;
        if self.edh_inserter.for_chroma.val().valid {
            self.c.from.next.word = self.edh_inserter.for_chroma.val().word;
        } else if self.identifier.val().c.valid {
            self.c.from.next.word = self.identifier.val().c.word;
        } else if self.packets.val().c.valid {
            self.c.from.next.word = self.packets.val().c.word;
        }
        self.y.from.next.timing = self.video.val().timing;
        self.y.from.next.word = self.video.val().y;
        if self.edh_inserter.for_luma.val().valid {
            self.y.from.next.word = self.edh_inserter.for_luma.val().word;
        } else if self.identifier.val().y.valid {
            self.y.from.next.word = self.identifier.val().y.word;
        } else if self.packets.val().y.valid {
            self.y.from.next.word = self.packets.val().y.word;
        }

        self.to.timing.next = self.video.val().timing;
        self.to.word[0].next = self.c.to.val().word;
        self.to.word[1].next = self.y.to.val().word;
        self.other.next = self.video.val();
        for i in 0..self.more.len() {
            self.other.next = self.more_video[i].val();
            self.other.next.timing = self.video.val().timing;
            self.more[i].video.next = self.other.val();
            self.more[i].identifier.next = self.identifier.val();
            self.more[i].identifier_word.next = self.payload_id.for_more[i].val();
            self.more[i].packets.next = self.more_packets[i].val();
            self.to.word[2 * i + 2].next = self.more[i].to[0].val();
            self.to.word[2 * i + 3].next = self.more[i].to[1].val();
        }
    }
}
