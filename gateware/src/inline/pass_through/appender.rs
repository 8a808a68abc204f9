//! Adds packets after the last one of a space, which stand end to end from its start (SMPTE ST
//! 291-1). It has no queue: it takes each byte as it sends it.

use sdi_spec::ancillary::{Space, length};
use sdi_spec::edh;

use super::remover::MarkedWord;
use crate::ancillary::ports::PacketPort;
use crate::prelude::*;
use crate::raster::line_table::LineTable;

/// The data words that the longest packet in a space could have, signed.
type Room = Bits<13>;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Rooms {
    horizontal: Room,
    beside_edh: Room,
    vertical: Room,
}

impl Rooms {
    fn of(format: &Format) -> Self {
        let room = |space, kept: usize| {
            let words = length(format, space).wrapping_sub(kept + word::ANCILLARY_OVERHEAD);
            sized(words % (1 << 13))
        };
        Self {
            horizontal: room(Space::Horizontal, 0),
            beside_edh: room(Space::Horizontal, edh::PACKET_WORDS),
            vertical: room(Space::Vertical, 0),
        }
    }
}

/// Which word of a packet is made. With none high, it is the first or none.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Part {
    second_of_flag: bool,
    third_of_flag: bool,
    did: bool,
    sdid: bool,
    count: bool,
    data: bool,
    checksum: bool,
}

#[derive(Block)]
pub(super) struct Appender {
    pub(super) clock: Signal<In, Domain>,
    /// The place of a word that is a few clocks away, and of the next.
    pub(super) earliest: Signal<In, Timing>,
    pub(super) coming: Signal<In, Timing>,
    pub(super) luma: Signal<In, MarkedWord>,
    pub(super) chroma: Signal<In, MarkedWord>,
    pub(super) packet: Signal<In, PacketPort>,
    pub(super) ready: Signal<Out, bool>,
    pub(super) refused: Signal<Out, bool>,
    pub(super) y: Signal<Out, Word>,
    pub(super) c: Signal<Out, Word>,
    is_sd: Constant<bool>,
    rooms_of: FormatRom<Rooms>,
    edh_lines: LineTable<bool>,
    rooms: Reg<Rooms>,
    has_edh: Reg<bool>,
    now: Reg<Timing>,
    opens: Signal<Local, bool>,
    is_in_space: Reg<bool>,
    comes_in_space: Signal<Local, bool>,
    room: Reg<Room>,
    /// A packet could begin with this word of the stream.
    is_luma_boundary: Reg<bool>,
    is_chroma_boundary: Reg<bool>,
    is_wanted: Reg<bool>,
    fits: Reg<bool>,
    for_chroma: Reg<bool>,
    /// The frames that have begun while it waited, as a bar.
    waited: Reg<Bits<2>>,
    is_free: Signal<Local, bool>,
    starts: Signal<Local, bool>,
    is_busy: Reg<bool>,
    is_sent: Reg<bool>,
    part: Reg<Part>,
    left: Reg<Bits<8>>,
    takes: Reg<bool>,
    is_refused: Reg<bool>,
    byte: Signal<Local, Bits<8>>,
    made: Reg<Bits<9>>,
    made_part: Reg<Part>,
    passing: Reg<Video>,
    overlays_luma: Reg<bool>,
    overlays_chroma: Reg<bool>,
    is_first: Reg<bool>,
    sum: Reg<Bits<9>>,
    own: Signal<Local, Word>,
    result: Reg<Video>,
}

impl Appender {
    pub(super) const LATENCY: usize = 2;

    pub(super) fn new(formats: &[Format]) -> Self {
        let edh_lines = |format: &Format| {
            edh::Span::of(&format.raster).map(|span| (span.packet_line, true)).collect()
        };
        Self {
            is_sd: Constant::new(has_sd(formats)),
            rooms_of: by_format(formats, Rooms::of),
            edh_lines: LineTable::new(formats, edh_lines),
            ..Self::blank()
        }
    }
}

impl Logic for Appender {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, rooms, has_edh, now, is_in_space, room, is_luma_boundary);
        dff_setup!(self, clock, is_chroma_boundary, is_wanted, fits, for_chroma, waited, is_busy);
        dff_setup!(self, clock, is_sent, part, left, takes, is_refused, made, made_part, passing);
        dff_setup!(self, clock, overlays_luma, overlays_chroma, is_first, sum, result);
        clock!(self, clock, edh_lines);

        // The space of the next word, and what is left of it.
        self.rooms_of.address.next = self.earliest.val().format;
        self.rooms.d.next = self.rooms_of.data.val();
        self.edh_lines.timing.next = self.earliest.val();
        self.has_edh.d.next = self.edh_lines.row.val();
        self.now.d.next = self.coming.val();
        self.opens.next = (self.now.q.val().h && !self.coming.val().h)
            || (!self.now.q.val().active && self.coming.val().active);
        self.comes_in_space.next =
            self.opens.val() || (self.is_in_space.q.val() && !self.coming.val().trs_ones);
        self.is_in_space.d.next = self.comes_in_space.val();
        if self.comes_in_space.val() {
            self.room.d.next = self.room.q.val() - 1;
        } else if self.coming.val().h && self.has_edh.q.val() {
            self.room.d.next = self.rooms.q.val().beside_edh;
        } else if self.coming.val().h {
            self.room.d.next = self.rooms.q.val().horizontal;
        } else if self.coming.val().v {
            self.room.d.next = self.rooms.q.val().vertical;
        } else {
            self.room.d.next = !bits::<13>(0);
        }
        self.is_luma_boundary.d.next = self.opens.val()
            || self.luma.val().ends_packet
            || (self.part.q.val().checksum && self.is_sent.q.val() && !self.for_chroma.q.val());
        self.is_chroma_boundary.d.next = self.opens.val()
            || self.chroma.val().ends_packet
            || (self.part.q.val().checksum && self.is_sent.q.val() && self.for_chroma.q.val());

        // Whether the packet on offer begins with this word.
        self.is_wanted.d.next = self.packet.val().valid
            && self.comes_in_space.val()
            && self.packet.val().line == self.coming.val().line
            && self.packet.val().vertical == self.coming.val().active;
        self.fits.d.next = !self.room.q.val().get_bit(12)
            && self.room.q.val() >= bit_cast::<13, 8>(self.packet.val().count)
            && !(self.is_sd.val() && self.packet.val().chroma);
        if self.for_chroma.q.val() && !self.is_sd.val() {
            self.is_free.next =
                self.is_chroma_boundary.q.val() && self.chroma.val().word.get_bits::<8>(2).any();
        } else {
            self.is_free.next =
                self.is_luma_boundary.q.val() && self.luma.val().word.get_bits::<8>(2).any();
        }
        self.starts.next = !self.is_busy.q.val()
            && ((self.is_wanted.q.val() && self.is_free.val()) || self.waited.q.val().get_bit(1));
        self.is_busy.d.next =
            self.starts.val() || (self.is_busy.q.val() && !self.part.q.val().checksum);
        if !self.is_busy.q.val() {
            self.is_sent.d.next = self.fits.q.val() && !self.waited.q.val().get_bit(1);
        }
        if !self.is_busy.q.val() || self.part.q.val().checksum {
            self.for_chroma.d.next = self.packet.val().chroma;
        }
        if self.is_busy.q.val() || !self.packet.val().valid {
            self.waited.d.next = 0.into();
        } else if self.coming.val().frame_start && !self.now.q.val().frame_start {
            self.waited.d.next = (self.waited.q.val() << 1) | 1;
        }
        self.is_refused.d.next = self.part.q.val().second_of_flag && !self.is_sent.q.val();
        self.refused.next = self.is_refused.q.val();

        // Its words.
        self.part.d.next.second_of_flag = self.starts.val();
        self.part.d.next.third_of_flag = self.part.q.val().second_of_flag;
        self.part.d.next.did = self.part.q.val().third_of_flag;
        self.part.d.next.sdid = self.part.q.val().did;
        self.part.d.next.count = self.part.q.val().sdid;
        self.part.d.next.data =
            (self.part.q.val().count || self.part.q.val().data) && self.left.q.val().any();
        self.part.d.next.checksum =
            (self.part.q.val().count || self.part.q.val().data) && !self.left.q.val().any();
        self.left.d.next = self.left.q.val() - 1;
        if self.part.q.val().sdid {
            self.left.d.next = self.packet.val().count;
        }
        self.takes.d.next = (self.part.q.val().sdid && !self.packet.val().count.any())
            || ((self.part.q.val().count || self.part.q.val().data) && self.left.q.val().any());
        self.ready.next = self.takes.q.val();
        if self.part.q.val().did {
            self.byte.next = self.packet.val().did;
        } else if self.part.q.val().sdid {
            self.byte.next = self.packet.val().sdid;
        } else if self.part.q.val().count {
            self.byte.next = self.left.q.val();
        } else {
            self.byte.next = self.packet.val().data.get_bits::<8>(0);
        }
        self.made.d.next = bit_cast::<9, 8>(self.byte.val()).replace_bit(8, self.byte.val().xor());
        if self.part.q.val().data && self.packet.val().raw {
            self.made.d.next = self.packet.val().data;
        }
        self.made_part.d.next = self.part.q.val();
        self.is_first.d.next = self.starts.val();
        self.overlays_luma.d.next =
            (self.is_busy.q.val() || self.starts.val()) && !self.for_chroma.q.val();
        self.overlays_chroma.d.next =
            (self.is_busy.q.val() || self.starts.val()) && self.for_chroma.q.val();
        self.passing.d.next.y = self.luma.val().word;
        self.passing.d.next.c = self.chroma.val().word;

        self.sum.d.next = self.sum.q.val() + self.made.q.val();
        self.own.next =
            bit_cast::<10, 9>(self.made.q.val()).replace_bit(9, !self.made.q.val().get_bit(8));
        if self.is_first.q.val() {
            self.own.next = 0.into();
        } else if self.made_part.q.val().second_of_flag || self.made_part.q.val().third_of_flag {
            self.own.next = !bits::<10>(0);
            self.sum.d.next = 0.into();
        } else if self.made_part.q.val().checksum {
            self.own.next =
                bit_cast::<10, 9>(self.sum.q.val()).replace_bit(9, !self.sum.q.val().get_bit(8));
        }
        self.result.d.next = self.passing.q.val();
        if self.overlays_luma.q.val() && self.is_sent.q.val() {
            self.result.d.next.y = self.own.val();
        }
        if self.overlays_chroma.q.val() && self.is_sent.q.val() {
            self.result.d.next.c = self.own.val();
        }
        self.y.next = self.result.q.val().y;
        self.c.next = self.result.q.val().c;
    }
}
