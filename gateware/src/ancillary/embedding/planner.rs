//! Says when the next line's packets are made, and what that line is like.

use sdi_spec::ancillary::{self, Space};
use sdi_spec::{edh, payload};

use crate::prelude::*;
use crate::raster::timing::Coming;

/// The active sample at which the work begins. By then the line's own HANC has passed through the
/// longest of transmitters.
const FIRST_SAMPLE: usize = 48;
/// The active samples that are left when it ends.
const MARGIN: usize = 24;

/// Words of one stream in a space.
pub(crate) type Room = Bits<13>;

/// All but the strobes stand from `starts` to the end of the line.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Plan {
    pub(crate) starts: bool,
    /// No more packets are admitted.
    pub(crate) closes: bool,
    /// Their lengths are settled.
    pub(crate) launches: bool,
    /// It changes before each start, and stands until the next.
    pub(crate) is_odd: bool,
    pub(crate) coming: Coming,
    /// It is line 1, and the line before is of another format or of none.
    pub(crate) is_new: bool,
    /// Its HANC takes no packet.
    pub(crate) is_closed: bool,
    pub(crate) horizontal: Room,
    pub(crate) vertical: Room,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Spaces {
    horizontal: Room,
    vertical: Room,
}

#[derive(Block)]
pub(crate) struct Planner {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) coming: Signal<In, Coming>,
    pub(crate) plan: Signal<Out, Plan>,
    pub(crate) keeps_format: Signal<Out, bool>,
    first_sample: Constant<SampleBits>,
    header_and_sav: Constant<Room>,
    identifier_words: Constant<Room>,
    edh_words: Constant<Room>,
    last_sample_of: FormatRom<SampleBits>,
    last_sample: Reg<SampleBits>,
    /// Bars that fill from bit 0, so that the tables have time.
    begun: Reg<Bits<8>>,
    ended: Reg<Bits<5>>,
    spaces_of: FormatRom<Spaces>,
    plain: Reg<Spaces>,
    whole: Reg<Spaces>,
    kept: Reg<Room>,
    result: Reg<Plan>,
}

impl Planner {
    pub(crate) fn new(formats: &[Format]) -> Self {
        let spaces = |format: &Format| Spaces {
            horizontal: sized(ancillary::length(format, Space::Horizontal)),
            vertical: sized(ancillary::length(format, Space::Vertical)),
        };
        Self {
            first_sample: constant(FIRST_SAMPLE),
            header_and_sav: constant(word::HEADER_WORDS + word::TRS_WORDS),
            identifier_words: constant(payload::PACKET_WORDS),
            edh_words: constant(edh::PACKET_WORDS),
            last_sample_of: by_format(formats, |f| sized(f.raster.active_samples - MARGIN)),
            spaces_of: by_format(formats, spaces),
            ..Self::blank()
        }
    }
}

impl Logic for Planner {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, last_sample, begun, ended, plain, whole, kept, result);
        self.last_sample_of.address.next = self.timing.val().format;
        self.last_sample.d.next = self.last_sample_of.data.val();
        self.begun.d.next = (self.begun.q.val() << 1).replace_bit(
            0,
            self.begun.q.val().get_bit(0) || self.timing.val().sample == self.first_sample.val(),
        );
        self.ended.d.next = (self.ended.q.val() << 1).replace_bit(
            0,
            self.ended.q.val().get_bit(0)
                || (self.begun.q.val().get_bit(7)
                    && self.timing.val().sample == self.last_sample.q.val()),
        );
        if !self.timing.val().active {
            self.begun.d.next = 0.into();
            self.ended.d.next = 0.into();
        }
        self.keeps_format.next = self.begun.q.val().get_bit(0) && self.coming.val().starts_frame;
        self.result.d.next.is_odd =
            self.result.q.val().is_odd ^ (self.begun.q.val().get_bits::<2>(0) == 1);
        self.result.d.next.starts = self.begun.q.val().get_bits::<2>(6) == 1;
        self.result.d.next.closes = self.ended.q.val().get_bits::<2>(0) == 1;
        self.result.d.next.launches = self.ended.q.val().get_bits::<2>(3) == 1;

        self.result.d.next.coming = self.coming.val();
        self.result.d.next.is_new = self.coming.val().starts_frame
            && (self.coming.val().format != self.timing.val().format || !self.timing.val().running);
        // A transceiver's pace comes down to that of SD only a few samples into line 1.
        self.result.d.next.is_closed = self.result.q.val().coming.after_switch
            || (self.result.q.val().is_new && self.result.q.val().coming.is_sd);

        self.spaces_of.address.next = self.result.q.val().coming.format;
        self.plain.d.next = self.spaces_of.data.val();
        self.whole.d.next = self.plain.q.val();
        if self.result.q.val().coming.mode.is_doubled {
            self.whole.d.next.horizontal =
                (self.plain.q.val().horizontal << 1) + self.header_and_sav.val();
            self.whole.d.next.vertical = self.plain.q.val().vertical << 1;
        }
        self.kept.d.next = 0.into();
        if self.result.q.val().coming.has_payload {
            self.kept.d.next = self.identifier_words.val();
        } else if self.result.q.val().coming.has_edh {
            self.kept.d.next = self.edh_words.val();
        }
        self.result.d.next.horizontal = self.whole.q.val().horizontal - self.kept.q.val();
        if self.result.q.val().is_closed {
            self.result.d.next.horizontal = 0.into();
        }
        self.result.d.next.vertical = self.whole.q.val().vertical;
        if self.result.q.val().coming.is_switching || !self.result.q.val().coming.v {
            self.result.d.next.vertical = 0.into();
        }
        self.plan.next = self.result.q.val();
    }
}
