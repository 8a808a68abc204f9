//! Works out the two CRCs of each field. They stand still from the packet's line on, up to the
//! start of the next field's span.

use sdi_spec::Line;
use sdi_spec::edh::{self, Span};
use sdi_spec::polynomial::EDH_CRC;

use crate::parts::gf2::Lfsr;
use crate::prelude::*;
use crate::raster::line_table::LineTable;

const CRC_BITS: usize = EDH_CRC.degree();

/// A CRC as its three words carry it, with its valid bit.
pub(super) type MarkedCrc = Bits<{ 3 * edh::USED_BITS }>;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Role {
    has_packet: bool,
    starts_field: bool,
    ends_field: bool,
    starts_picture: bool,
    follows_picture: bool,
}

fn roles(format: &Format) -> Vec<(Line, Role)> {
    let none = Role::default();
    let of_span = |span: Span| {
        [
            (Line(span.packet_line.0 - 1), Role { ends_field: true, ..none }),
            (span.packet_line, Role { has_packet: true, ..none }),
            (span.first_line, Role { starts_field: true, ..none }),
            (span.picture[0], Role { starts_picture: true, ..none }),
            (
                Line(span.picture[1].0 % format.raster.lines + 1),
                Role { follows_picture: true, ..none },
            ),
        ]
    };
    Span::of(&format.raster).flat_map(of_span).collect()
}

#[derive(Block)]
pub(super) struct FieldCrcs {
    pub(super) clock: Signal<In, Domain>,
    pub(super) words: Signal<In, Video>,
    /// The field at hand was not seen whole.
    pub(super) forget: Signal<In, bool>,
    /// Its first lines were not.
    pub(super) forget_field: Signal<In, bool>,
    pub(super) picture: Signal<Out, MarkedCrc>,
    pub(super) field: Signal<Out, MarkedCrc>,
    /// Two clocks behind `words`.
    pub(super) on_packet_line: Signal<Out, bool>,
    valid_bit: Constant<MarkedCrc>,
    role_of: LineTable<Role>,
    /// The role of the line of `counted`, from its second sample on.
    role: Reg<Role>,
    /// 3FC to 3FF all count as 3FF.
    counted: Reg<Video>,
    picture_is_valid: Reg<bool>,
    field_is_valid: Reg<bool>,
    in_field: Reg<bool>,
    in_picture: Reg<bool>,
    /// With `counted`: a span begins; that, or the format has changed.
    begins: Reg<bool>,
    restarts: Reg<bool>,
    begins_next: Signal<Local, bool>,
    picture_step: Lfsr<CRC_BITS, { word::BITS_PER_SAMPLE }>,
    field_step: Lfsr<CRC_BITS, { word::BITS_PER_SAMPLE }>,
    picture_crc: Reg<Bits<CRC_BITS>>,
    field_crc: Reg<Bits<CRC_BITS>>,
}

impl FieldCrcs {
    pub(super) fn new(formats: &[Format]) -> Self {
        Self {
            valid_bit: constant(1 << edh::VALID_BIT),
            role_of: LineTable::new(formats, roles),
            picture_step: Lfsr::dividing(EDH_CRC),
            field_step: Lfsr::dividing(EDH_CRC),
            ..Self::blank()
        }
    }
}

impl Logic for FieldCrcs {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, counted, picture_is_valid, field_is_valid, in_field, in_picture);
        dff_setup!(self, clock, begins, restarts, picture_crc, field_crc);
        clock!(self, clock, role_of, role);
        self.role_of.timing.next = self.words.val().timing;
        self.role.d.next = self.role_of.row.val();
        self.on_packet_line.next = self.role.q.val().has_packet;
        self.counted.d.next = self.words.val();
        if self.words.val().c.get_bits::<8>(2).all() {
            self.counted.d.next.c = self.words.val().c | 3;
        }
        if self.words.val().y.get_bits::<8>(2).all() {
            self.counted.d.next.y = self.words.val().y | 3;
        }

        self.picture_step.state.next = self.picture_crc.q.val();
        self.field_step.state.next = self.field_crc.q.val();
        self.field_step.data.next = (bit_cast::<20, 10>(self.counted.q.val().y) << 10)
            | bit_cast::<20, 10>(self.counted.q.val().c);
        self.picture_step.data.next = (bit_cast::<20, 10>(self.counted.q.val().y) << 10)
            | bit_cast::<20, 10>(self.counted.q.val().c);
        self.in_picture.d.next = self.role.q.val().starts_picture
            || (self.in_picture.q.val() && !self.role.q.val().follows_picture);
        self.begins_next.next = self.role_of.row.val().starts_field
            && self.words.val().timing.h
            && self.words.val().timing.xyz;
        self.begins.d.next = self.begins_next.val();
        self.restarts.d.next = self.begins_next.val() || self.words.val().timing.new_format;
        if self.restarts.q.val() || self.forget.val() {
            self.picture_is_valid.d.next = self.begins.q.val();
            self.field_is_valid.d.next = self.begins.q.val();
            self.in_field.d.next = self.begins.q.val();
            self.in_picture.d.next = false;
            self.picture_crc.d.next = 0.into();
            self.field_crc.d.next = 0.into();
        } else if self.in_field.q.val() {
            self.in_field.d.next =
                !(self.role.q.val().ends_field && self.counted.q.val().timing.last_sample);
            self.field_crc.d.next = self.field_step.next_state.val();
            if self.in_picture.q.val() && self.counted.q.val().timing.active {
                self.picture_crc.d.next = self.picture_step.next_state.val();
            }
        }

        if self.forget_field.val() {
            self.field_is_valid.d.next = false;
        }

        self.picture.next = bit_cast::<18, CRC_BITS>(self.picture_crc.q.val());
        self.field.next = bit_cast::<18, CRC_BITS>(self.field_crc.q.val());
        if self.picture_is_valid.q.val() {
            self.picture.next = self.picture.val() | self.valid_bit.val();
        }
        if self.field_is_valid.q.val() {
            self.field.next = self.field.val() | self.valid_bit.val();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::format;

    #[test]
    fn the_lines_are_those_of_the_handbook() {
        let lines = |name| -> Vec<_> { roles(&format(name)).iter().map(|role| role.0.0).collect() };
        assert_eq!(lines("ntsc"), [8, 9, 12, 21, 263, 271, 272, 275, 284, 1]);
        assert_eq!(lines("pal"), [4, 5, 8, 24, 311, 317, 318, 321, 336, 623]);
        assert!(lines("1080i50").is_empty());
    }
}
