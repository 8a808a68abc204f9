//! Changes the packets of one data stream in their places: it marks some for deletion (SMPTE ST
//! 291-1), and gives others a new payload ID, timecode or audio.

use sdi_spec::ancillary::DELETED_DID;
use sdi_spec::audio::{self, GROUPS, MOST_GROUPS};
use sdi_spec::{payload, timecode};

use super::audio_replacer::{AudioInput, AudioReplacer, AudioState};
use crate::ancillary::ports::PacketFilter;
use crate::ancillary::rewriting::{PacketWindow, Resealer};
use crate::prelude::*;

/// The bits of the eight digits of a timecode that are no flags.
const DIGITS: u64 = 0x3F7F_7F3F;

/// What the user wants changed.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Changes {
    pub(crate) removes: bool,
    pub(crate) filter: PacketFilter,
    pub(crate) removed_groups: Bits<MOST_GROUPS>,
    pub(crate) replaced_groups: Bits<GROUPS>,
    pub(crate) payload_mask: Bits<32>,
    pub(crate) payload_bytes: Bits<32>,
    pub(crate) replaces_timecode: bool,
    pub(crate) timecode: Bits<32>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Kind {
    /// One-hot, or 0 if it is no packet of audio.
    groups: Bits<MOST_GROUPS>,
    has_samples: bool,
    has_low_bits: bool,
    group: Bits<2>,
}

fn kinds() -> Rom<8, Kind> {
    let all = [
        (&audio::HD_DATA[..], true, false),
        (&audio::SD_DATA, true, false),
        (&audio::SD_EXTENDED, false, true),
        (&audio::HD_CONTROL, false, false),
        (&audio::SD_CONTROL, false, false),
    ];
    let rows = all.into_iter().flat_map(|(dids, has_samples, has_low_bits)| {
        dids.iter().enumerate().map(move |(group, &did)| {
            (
                did.into(),
                Kind {
                    groups: sized(1 << group),
                    has_samples,
                    has_low_bits,
                    group: sized(group % GROUPS),
                },
            )
        })
    });
    Rom::new([(0, Kind::default())].into_iter().chain(rows))
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Fate {
    is_removed: bool,
    /// It has an ECC, which would take the new DID for an error and put the old one back. The same
    /// change to the DBN makes two errors in each lane, which no receiver corrects.
    has_ecc: bool,
    is_identifier: bool,
    is_timecode: bool,
    is_replaced: bool,
    loses_low_bits: bool,
}

#[derive(Block)]
pub(super) struct StreamEditor {
    pub(super) clock: Signal<In, Domain>,
    pub(super) changes: Signal<In, Changes>,
    pub(super) is_sd: Signal<In, bool>,
    /// The groups of this stream are 5 to 8.
    pub(super) is_link_b: Signal<In, bool>,
    pub(super) audio: Signal<In, AudioInput>,
    pub(super) audio_state: Signal<Out, AudioState>,
    pub(super) idle_groups: Signal<In, Bits<GROUPS>>,
    pub(super) from: Signal<In, Word>,
    /// The word is of a packet that was added.
    pub(super) is_own: Signal<In, bool>,
    pub(super) to: Signal<Out, Word>,
    /// The word is changed.
    pub(super) is_changing: Signal<Out, bool>,
    /// High for one word for the group of a packet of samples that came with the signal.
    pub(super) heard: Signal<Out, Bits<GROUPS>>,

    deleted: Constant<Bits<8>>,
    identifier: Constant<Bits<24>>,
    timecode: Constant<Bits<24>>,
    digits: Constant<Bits<32>>,
    kind_of: Rom<8, Kind>,
    window: PacketWindow,
    was_own: Reg<Bits<{ PacketWindow::LATENCY + 1 }>>,
    name: Signal<Local, Bits<24>>,
    kind: Reg<Kind>,
    is_filtered: Reg<bool>,
    is_identifier: Reg<bool>,
    is_timecode: Reg<bool>,
    removed_groups: Reg<Bits<MOST_GROUPS>>,
    judged: Reg<Fate>,
    fate: Reg<Fate>,
    passing: Reg<Fate>,
    arrivals: Reg<Bits<GROUPS>>,
    /// The new bits of a payload ID or a timecode that are still to pass, with the next lowest, and
    /// which of them count.
    stamp: Reg<Bits<32>>,
    stamp_mask: Reg<Bits<32>>,
    is_odd_word: Reg<bool>,
    last_change: Reg<Bits<9>>,
    replacer: Optional<AudioReplacer>,
    byte: Signal<Local, Bits<8>>,
    change: Signal<Local, Bits<9>>,
    resealer: Resealer,
    changing: Reg<bool>,
}

impl StreamEditor {
    pub(super) const LATENCY: usize =
        PacketWindow::LATENCY + AudioReplacer::LATENCY + Resealer::LATENCY;

    pub(super) fn new(replaces_audio: bool) -> Self {
        let name =
            |did, sdid, count: usize| constant(u32::from_be_bytes([0, did, sdid, count as u8]));
        Self {
            deleted: constant(DELETED_DID),
            identifier: name(payload::DID, payload::SDID, payload::BYTES),
            timecode: name(timecode::DID, timecode::SDID, timecode::DATA_WORDS),
            digits: constant(DIGITS),
            kind_of: kinds(),
            window: PacketWindow::new(AudioReplacer::LATENCY),
            replacer: optional(replaces_audio, AudioReplacer::new),
            resealer: Resealer::new(replaces_audio),
            ..Self::blank()
        }
    }
}

impl Logic for StreamEditor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            was_own,
            kind,
            is_filtered,
            is_identifier,
            is_timecode,
            removed_groups,
            judged,
            fate
        );
        dff_setup!(self, clock, passing, arrivals, stamp, stamp_mask, is_odd_word, changing);
        dff_setup!(self, clock, last_change);
        clock!(self, clock, window, replacer, resealer);
        self.window.word.next = self.from.val();
        self.was_own.d.next = (self.was_own.q.val() << 1).replace_bit(0, self.is_own.val());

        self.name.next = (bit_cast::<24, 8>(self.window.header.val().did) << 16)
            | (bit_cast::<24, 8>(self.window.header.val().sdid) << 8)
            | bit_cast::<24, 8>(self.window.header.val().count);
        self.kind_of.address.next = self.window.header.val().did;
        self.kind.d.next = self.kind_of.data.val();
        self.is_filtered.d.next = self.changes.val().removes
            && !((self.window.header.val().did ^ self.changes.val().filter.did)
                & self.changes.val().filter.did_mask)
                .any()
            && !((self.window.header.val().sdid ^ self.changes.val().filter.sdid)
                & self.changes.val().filter.sdid_mask)
                .any();
        self.is_identifier.d.next = self.name.val() == self.identifier.val();
        self.is_timecode.d.next = self.name.val() == self.timecode.val();
        self.removed_groups.d.next = self.changes.val().removed_groups;
        if self.is_link_b.val() {
            self.removed_groups.d.next = self.changes.val().removed_groups >> 4;
        }
        self.judged.d.next.is_removed = !self.was_own.q.val().get_bit(9)
            && (self.is_filtered.q.val()
                || (self.kind.q.val().groups & self.removed_groups.q.val()).any());
        self.judged.d.next.has_ecc = self.kind.q.val().has_samples && !self.is_sd.val();
        self.judged.d.next.is_identifier =
            self.is_identifier.q.val() && !self.was_own.q.val().get_bit(9);
        self.judged.d.next.is_timecode = self.is_timecode.q.val()
            && self.changes.val().replaces_timecode
            && !self.was_own.q.val().get_bit(9);
        self.judged.d.next.is_replaced = self.replacer.is_built.val()
            && self.kind.q.val().has_samples
            && (self.kind.q.val().groups.get_bits::<GROUPS>(0)
                & self.changes.val().replaced_groups)
                .any();
        self.judged.d.next.loses_low_bits = self.replacer.is_built.val()
            && self.kind.q.val().has_low_bits
            && (self.kind.q.val().groups.get_bits::<GROUPS>(0)
                & self.changes.val().replaced_groups)
                .any();
        self.arrivals.d.next = 0.into();
        if self.window.early.val().place.get_bit(2) {
            self.fate.d.next = self.judged.q.val();
            self.fate.d.next.is_replaced =
                self.judged.q.val().is_replaced && !self.judged.q.val().is_removed;
            if self.kind.q.val().has_samples
                && !self.was_own.q.val().get_bit(9)
                && !self.judged.q.val().is_removed
            {
                self.arrivals.d.next = self.kind.q.val().groups.get_bits::<GROUPS>(0);
            }
        }
        self.heard.next = self.arrivals.q.val();
        if self.window.late.val().place.get_bit(0) {
            self.passing.d.next = self.fate.q.val();
        }

        // A timecode has a digit in the top half of every other word (SMPTE ST 12-2).
        self.is_odd_word.d.next = self.window.late.val().is_data && !self.is_odd_word.q.val();
        if !self.window.late.val().is_data {
            self.stamp.d.next = self.changes.val().timecode;
            self.stamp_mask.d.next = self.digits.val();
            if self.passing.q.val().is_identifier {
                self.stamp.d.next = self.changes.val().payload_bytes;
                self.stamp_mask.d.next = self.changes.val().payload_mask;
            }
        } else if self.passing.q.val().is_identifier {
            self.stamp.d.next = self.stamp.q.val() << 8;
            self.stamp_mask.d.next = self.stamp_mask.q.val() << 8;
        } else if self.is_odd_word.q.val() {
            self.stamp.d.next = self.stamp.q.val() >> 4;
            self.stamp_mask.d.next = self.stamp_mask.q.val() >> 4;
        }

        self.replacer.audio.next = self.audio.val();
        self.audio_state.next = self.replacer.state.val();
        self.replacer.is_sd.next = self.is_sd.val();
        self.replacer.passing.next = self.window.early.val();
        self.replacer.is_replaced.next = self.fate.q.val().is_replaced;
        self.replacer.group.next = self.kind.q.val().group;
        self.replacer.idle_groups.next = self.idle_groups.val();
        self.byte.next = self.window.late.val().word.get_bits::<8>(0);
        self.change.next = (self.window.late.val().word.get_bits::<9>(0)
            ^ self.replacer.replacement.val().bits)
            & self.replacer.replacement.val().mask;
        if self.window.late.val().place.get_bit(3) && self.passing.q.val().is_removed {
            self.change.next = bit_cast::<9, 8>(self.byte.val() ^ self.deleted.val());
        } else if self.window.late.val().place.get_bit(4) && self.passing.q.val().has_ecc {
            self.change.next = self.last_change.q.val();
        } else if self.window.late.val().is_data && self.passing.q.val().is_identifier {
            self.change.next = bit_cast::<9, 8>(
                (self.byte.val() ^ self.stamp.q.val().get_bits::<8>(24))
                    & self.stamp_mask.q.val().get_bits::<8>(24),
            );
        } else if self.window.late.val().is_data
            && self.passing.q.val().is_timecode
            && !self.is_odd_word.q.val()
        {
            self.change.next = bit_cast::<9, 4>(
                (self.byte.val().get_bits::<4>(4) ^ self.stamp.q.val().get_bits::<4>(0))
                    & self.stamp_mask.q.val().get_bits::<4>(0),
            ) << 4;
        } else if self.window.late.val().is_data && self.passing.q.val().loses_low_bits {
            self.change.next = bit_cast::<9, 8>(self.byte.val());
        }
        self.last_change.d.next = self.change.val();
        self.resealer.edit.next.word = self.window.late.val().word;
        self.resealer.edit.next.change = self.change.val();
        self.resealer.edit.next.is_raw = self.is_sd.val()
            && self.window.late.val().is_data
            && (self.passing.q.val().is_replaced || self.passing.q.val().loses_low_bits);
        self.resealer.edit.next.opens = self.window.late.val().place.get_bit(0);
        self.resealer.edit.next.is_check = !self.is_sd.val()
            && self.passing.q.val().is_replaced
            && self.window.late.val().place.get_bits::<6>(24).any();
        self.resealer.edit.next.is_checksum = self.window.late.val().is_checksum;
        self.to.next = self.resealer.word.val();
        self.changing.d.next = self.resealer.is_changing.val();
        self.is_changing.next = self.changing.q.val();
    }
}
