//! Which line of the new link answers to a line of the old (BT.1120 figure 4).

use sdi_spec::ancillary::Space;
use sdi_spec::{Format, Line, timecode};

use super::carried::Carried;
use super::{ConversionError, audio};
use crate::Received;

/// The way of one frame to the new link.
pub(super) struct Route {
    pub(super) from: Format,
    pub(super) to: Format,
    /// Its picture is the second of a pair there.
    pub(super) is_second: bool,
}

impl Route {
    /// The frame's packets in their new places, each with its frame. Those count from 0 at the one
    /// that has the first picture.
    pub(super) fn packets(&self, frame: &Received) -> Result<Vec<(i64, Carried)>, ConversionError> {
        let mut packets = Carried::all_of(frame);
        if self.from.link.is_paired() == self.to.link.is_paired() {
            return Ok(packets.into_iter().map(|packet| (0, packet)).collect());
        }
        audio::regroup(self, &mut packets)?;
        Ok(packets.into_iter().map(|mut packet| (self.take(&mut packet), packet)).collect())
    }

    fn take(&self, packet: &mut Carried) -> i64 {
        if let Some(sample) = &mut packet.sample {
            return sample.retime(self);
        }
        let is_control = audio::is_control(packet);
        if !self.from.is_split() && !self.to.is_split() {
            packet.may_change_link = self.to.link.is_paired() && !is_control;
            if !self.to.link.is_paired() {
                packet.pair = 0;
            }
            return 0;
        }
        let is_timecode = packet.kind() == (timecode::DID, timecode::SDID)
            && (packet.space, packet.pair) == (Space::Horizontal, 0);
        let in_field = (is_control || is_timecode).then(|| self.within_field(packet)).flatten();
        let frame = in_field.unwrap_or_else(|| self.with_picture(packet));
        if is_control {
            audio::renumber(self, frame, packet);
        }
        frame
    }

    /// Timecode and audio control have their places after the switching line, which is where
    /// receivers look. So they keep their lines within the field that has their picture.
    fn within_field(&self, packet: &mut Carried) -> Option<i64> {
        let pair = if self.to.is_split() { self.to } else { self.from }.wire();
        let field = pair.second_field?.switching_line.0 - pair.first_field.switching_line.0;
        let (is_later, line) = (packet.line.0 > field, packet.line.0);
        if self.to.is_split() {
            packet.line.0 += field * u16::from(self.is_second && !is_later);
            return (!is_later).then_some(0);
        }
        packet.line.0 = line - field * u16::from(is_later);
        Some(is_later.into())
    }

    /// Line n of link A has line 2n of the two pictures, and that of link B the next.
    fn with_picture(&self, packet: &mut Carried) -> i64 {
        let (lines, line) = (i64::from(self.from.raster.lines), i64::from(packet.line.0));
        let (from_0, pair) = if self.to.is_split() {
            let of_pair = line + lines * i64::from(self.is_second);
            (of_pair / 2 - 1, of_pair as usize % 2)
        } else {
            (2 * line + packet.pair as i64 - 1, 0)
        };
        (packet.line, packet.pair) = (Line(from_0.rem_euclid(lines) as u16 + 1), pair);
        from_0.div_euclid(lines)
    }
}
