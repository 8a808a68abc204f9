//! Rewrites a payload ID of 2001, or of one cable of a larger link, as the one that this cable
//! would have by itself (SMPTE ST 352). Any other passes as it is. Latency: three clocks.

use sdi_spec::payload::{self, Fields, Layout, Registered};
use sdi_spec::{Link, Raster};

use crate::prelude::*;

type Byte = Bits<8>;

/// What the register says of a byte 1. All zeros leave the identifier as it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Entry {
    /// The rasters that it can stand in: from bit 0, SD, 750 lines and 1125 lines.
    rasters: Bits<3>,
    /// The low half of byte 1 of the interface that it is like.
    like: Bits<4>,
    /// Byte 3 of that interface for a picture of 16:9.
    wide: Byte,
    states_sampling: bool,
    states_color: bool,
    is_of_2001: bool,
}

fn kind_of(raster: &Raster) -> u64 {
    match raster.lines {
        525 | 625 => 1,
        750 => 2,
        _ => 4,
    }
}

impl Entry {
    fn of(entry: &Registered, formats: &[Format]) -> Self {
        let kinds = |all, format: &Format| all | kind_of(&format.raster);
        let possible = Format::UP_TO_3G.iter().filter(|format| entry.lines.include(&format.raster));
        match possible.fold(0, kinds) & formats.iter().fold(0, kinds) {
            0 => Self::default(),
            _ if entry.fields == Fields::Own => Self::default(),
            rasters => Self {
                rasters: sized(rasters),
                like: sized(entry.like.interface & 0xF),
                wide: sized(if entry.like.is_wide { entry.like.wide_mask } else { 0 }),
                states_sampling: matches!(entry.fields, Fields::All | Fields::Sampling),
                states_color: matches!(entry.fields, Fields::All | Fields::Color),
                is_of_2001: entry.fields == Fields::Of2001,
            },
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Lines {
    /// One bit of [`Entry::rasters`].
    kind: Bits<3>,
    /// They have 960 active samples, or 2048.
    are_long: bool,
}

#[derive(Block)]
pub(crate) struct PayloadTranslator {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) present: Signal<In, bool>,
    pub(crate) bytes: Signal<In, Bits<32>>,
    pub(crate) raster: Signal<In, FormatCode>,
    pub(crate) structure: Signal<In, Structure>,
    pub(crate) has_own: Signal<Out, bool>,
    /// It stands after the identifier has gone, for the blocks that are later.
    pub(crate) own: Signal<Out, Bits<32>>,
    /// Byte 1 of the interface whose layout its fields of colour have.
    pub(crate) layout: Signal<Out, Byte>,
    sd: Constant<Byte>,
    hd_720: Constant<Byte>,
    hd_1080: Constant<Byte>,
    level_a: Constant<Byte>,
    /// A bit for each code of a rate that only 3G has in 1125 lines.
    fast_rates: Constant<Bits<16>>,
    /// Two tables, since one would be too slow.
    place_of: Rom<8, Bits<5>>,
    place: Reg<Bits<5>>,
    entry_of: Rom<5, Entry>,
    entry: Reg<Entry>,
    lines_of: FormatRom<Lines>,
    lines: Reg<Lines>,
    was_present: Reg<Bits<2>>,
    like: Signal<Local, Byte>,
    byte: [Signal<Local, Byte>; payload::BYTES],
    is_there: Reg<bool>,
    result: Reg<Bits<32>>,
    result_layout: Reg<Byte>,
}

impl PayloadTranslator {
    pub(crate) fn new(formats: &[Format]) -> Self {
        let mut entries = vec![Entry::default()];
        let places = Registered::all().map(|entry| {
            (usize::from(entry.code), place_in(&mut entries, Entry::of(&entry, formats)))
        });
        let places = places.filter(|row| row.1 != 0).chain([(0, 0)]);
        let mut places = Vec::from_iter(places.map(|(code, place)| (code, sized(place))));
        places.rotate_right(1);
        let fast = Format::ALL.iter().filter(|format| format.link == Link::LevelA);
        Self {
            sd: constant(Layout::SD.interface),
            hd_720: constant(Layout::HD_720.interface),
            hd_1080: constant(Layout::HD_1080.interface),
            level_a: constant(Layout::LEVEL_A_1080.interface),
            fast_rates: constant(
                fast.fold(0_u64, |all, format| all | 1 << payload::rate_code(format.rate)),
            ),
            place_of: Rom::new(places),
            entry_of: Rom::new(entries.into_iter().enumerate()),
            lines_of: by_format(formats, |format| Lines {
                kind: sized(kind_of(&format.raster)),
                are_long: Layout::of(format).is_some_and(|layout| layout.line_length != 0),
            }),
            ..Self::blank()
        }
    }
}

impl Logic for PayloadTranslator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, place, entry, lines, was_present, is_there, result, result_layout);
        self.place_of.address.next = self.bytes.val().get_bits::<8>(24);
        self.place.d.next = self.place_of.data.val();
        self.entry_of.address.next = self.place.q.val();
        self.entry.d.next = self.entry_of.data.val();
        self.lines_of.address.next = self.raster.val();
        self.lines.d.next = self.lines_of.data.val();
        self.was_present.d.next =
            (self.was_present.q.val() << 1).replace_bit(0, self.present.val());

        self.byte[0].next = self.bytes.val().get_bits::<8>(24);
        self.byte[1].next = self.bytes.val().get_bits::<8>(16);
        self.byte[2].next = self.bytes.val().get_bits::<8>(8);
        self.byte[3].next = self.bytes.val().get_bits::<8>(0);
        self.like.next = self.byte[0].val();
        if self.entry.q.val().rasters.any() {
            self.like.next = bit_cast::<8, 4>(self.entry.q.val().like).replace_bit(7, true);
            // Byte 4 keeps no number of a cable.
            self.byte[3].next = self.byte[3].val() & 0x13;
            if !self.entry.q.val().states_color {
                self.byte[1].next = self.byte[1].val() & 0xCF;
                self.byte[2].next = (self.byte[2].val() & 0x0F) | self.entry.q.val().wide;
                self.byte[3].next = 1.into();
                if self.entry.q.val().states_sampling && self.bytes.val().get_bit(1) {
                    self.byte[3].next = 2.into();
                }
            }
            self.byte[2].next = self.byte[2].val().replace_bit(6, self.lines.q.val().are_long);
            if !self.entry.q.val().states_sampling {
                self.byte[2].next = self.byte[2].val() & 0xF0;
            }
            if self.lines.q.val().kind.get_bit(1) {
                self.byte[1].next = self.byte[1].val().replace_bit(6, true);
            }

            if !(self.entry.q.val().rasters & self.lines.q.val().kind).any() {
                self.byte[0].next = 0.into();
            } else if self.structure.val().is_level_b
                || self.structure.val().is_doubled
                || self.structure.val().is_dual
            {
                self.byte[0].next = self.like.val();
            } else {
                self.byte[2].next = self.byte[2].val() & 0xF0;
                if self.lines.q.val().kind.get_bit(0) {
                    self.byte[0].next = self.sd.val();
                    self.byte[1].next = self.byte[1].val() & 0x0F;
                    self.byte[2].next = self.byte[2].val().replace_bit(
                        7,
                        self.lines.q.val().are_long
                            || (self.entry.q.val().is_of_2001 && self.bytes.val().get_bit(12)),
                    );
                } else if self.lines.q.val().kind.get_bit(1) {
                    self.byte[0].next = self.hd_720.val();
                } else if (self.fast_rates.val() >> self.bytes.val().get_bits::<4>(16)).get_bit(0) {
                    self.byte[0].next = self.level_a.val();
                } else {
                    self.byte[0].next = self.hd_1080.val();
                }
            }
        }

        self.is_there.d.next = self.present.val() && self.was_present.q.val().all();
        if self.present.val() {
            self.result.d.next = (bit_cast::<32, 8>(self.byte[0].val()) << 24)
                | (bit_cast::<32, 8>(self.byte[1].val()) << 16)
                | (bit_cast::<32, 8>(self.byte[2].val()) << 8)
                | bit_cast::<32, 8>(self.byte[3].val());
            self.result_layout.d.next = self.like.val();
        }
        self.has_own.next = self.is_there.q.val();
        self.own.next = self.result.q.val();
        self.layout.next = self.result_layout.q.val();
    }
}
