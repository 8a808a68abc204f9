//! Makes one data stream fit for a splice: it fades audio, counts the audio's block numbers on, and
//! in a repeated frame marks captions and other events for deletion (SMPTE ST 291-1).

use sdi_spec::ancillary::DELETED_DID;
use sdi_spec::audio::{self, GROUPS, MOST_GROUPS};
use sdi_spec::synchronizer::{DESCRIPTIONS, repeated_dids};

use super::Showing;
use super::fader::Fader;
use super::guard::Guard;
use crate::ancillary::rewriting::{PacketWindow, Resealer};
use crate::parts::delay::Delay;
use crate::prelude::*;

/// The audio that a data stream may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum AudioKind {
    None,
    Hd,
    Sd,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Kind {
    is_repeated: bool,
    is_description: bool,
    has_samples: bool,
    has_low_bits: bool,
    /// Its count of blocks. An extended packet of SD has one of its own.
    group: Bits<3>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Fate {
    did_change: Bits<8>,
    block_change: Bits<8>,
    has_ecc: bool,
    is_silenced: bool,
}

fn kinds(audio_kind: AudioKind) -> Rom<8, Kind> {
    let (samples, low_bits): (&[u8], &[u8]) = match audio_kind {
        AudioKind::None => (&[], &[]),
        AudioKind::Hd => (&audio::HD_DATA, &[]),
        AudioKind::Sd => (&audio::SD_DATA, &audio::SD_EXTENDED),
    };
    let kind = |did: u8| {
        let [of_samples, of_low_bits] =
            [samples, low_bits].map(|dids| dids.iter().position(|&own| own == did));
        Kind {
            is_repeated: repeated_dids().any(|own| own == did),
            is_description: did == DESCRIPTIONS.0,
            has_samples: of_samples.is_some(),
            has_low_bits: of_low_bits.is_some(),
            group: sized(of_samples.or(of_low_bits.map(|group| GROUPS + group)).unwrap_or(0)),
        }
    };
    Rom::new((0..=u8::MAX).map(|did| (did.into(), kind(did))))
}

#[derive(Block)]
pub(super) struct StreamSplicer {
    /// Enabled once for each word.
    pub(super) clock: Signal<In, Domain>,
    /// The words are of no frame, so what is known of the audio is forgotten.
    pub(super) is_idle: Signal<In, bool>,
    pub(super) showing: Signal<In, Showing>,
    pub(super) gain: Signal<In, Bits<7>>,
    pub(super) from: Signal<In, Word>,
    pub(super) to: Signal<Out, Word>,

    is_sd: Constant<bool>,
    deleted: Constant<Bits<8>>,
    hd_words: Constant<Bits<8>>,
    numbers: [Constant<Bits<3>>; MOST_GROUPS],
    kind_of: Rom<8, Kind>,
    holds_of: Rom<8, bool>,
    audio_clock: Signal<Local, Domain>,
    window: PacketWindow,
    kind: Reg<Kind>,
    holds: Reg<bool>,
    has_length: Reg<bool>,
    is_audio: Reg<bool>,
    is_numbered: Reg<bool>,
    /// The last block number of each group, and of this packet's; and this packet's new one.
    blocks: [Reg<Bits<8>>; MOST_GROUPS],
    found_block: Signal<Local, Bits<8>>,
    last_block: Reg<Bits<8>>,
    block: Reg<Bits<8>>,
    /// One-hot: the packet's group; and the same as its number is stored.
    decoded: Signal<Local, Bits<MOST_GROUPS>>,
    own_group: Reg<Bits<MOST_GROUPS>>,
    stores: Reg<Bits<MOST_GROUPS>>,
    fate: Reg<Fate>,
    passing: Reg<Fate>,
    fader: Optional<Fader>,
    resealer: Resealer,
    levelling: Delay<Word>,
    guard: Guard,
}

impl StreamSplicer {
    /// In words. It is even, so that SD has it in whole samples.
    pub(super) const LATENCY: usize =
        (PacketWindow::LATENCY + Fader::latency(false) + Resealer::LATENCY + Guard::LATENCY)
            .next_multiple_of(2);

    pub(super) fn new(audio_kind: AudioKind) -> Self {
        let is_sd = audio_kind == AudioKind::Sd;
        let lead = Fader::latency(is_sd);
        let holding = DESCRIPTIONS.1.map(|sdid| (sdid.into(), true));
        Self {
            is_sd: Constant::new(is_sd),
            deleted: constant(DELETED_DID),
            hd_words: constant(audio::HD_DATA_WORDS),
            numbers: std::array::from_fn(constant),
            kind_of: kinds(audio_kind),
            holds_of: Rom::new([(0, false)].into_iter().chain(holding)),
            window: PacketWindow::new(lead),
            fader: optional(audio_kind != AudioKind::None, || Fader::new(is_sd)),
            resealer: Resealer::new(audio_kind == AudioKind::Hd),
            levelling: Delay::new(
                Self::LATENCY - PacketWindow::LATENCY - lead - Resealer::LATENCY - Guard::LATENCY,
            ),
            ..Self::blank()
        }
    }
}

impl Logic for StreamSplicer {
    #[hdl_gen]
    fn update(&mut self) {
        self.audio_clock.next = self.clock.val();
        self.audio_clock.next.rst = self.clock.val().rst || self.is_idle.val();
        dff_setup!(
            self,
            clock,
            kind,
            holds,
            has_length,
            is_audio,
            is_numbered,
            last_block,
            block,
            fate,
            passing
        );
        clock!(self, clock, window, resealer, levelling, guard);
        clock!(self, audio_clock, fader);
        dff_setup!(self, clock, own_group, stores);
        self.window.word.next = self.from.val();

        self.kind_of.address.next = self.window.header.val().did;
        self.kind.d.next = self.kind_of.data.val();
        self.holds_of.address.next = self.window.header.val().sdid;
        self.holds.d.next = self.holds_of.data.val();
        self.has_length.d.next =
            self.is_sd.val() || self.window.header.val().count == self.hd_words.val();
        self.is_audio.d.next = self.kind.q.val().has_samples && self.has_length.q.val();
        self.is_numbered.d.next = self.fader.is_built.val()
            && (self.kind.q.val().has_samples || self.kind.q.val().has_low_bits)
            && self.has_length.q.val();
        self.decoded.next = 0.into();
        self.found_block.next = 0.into();
        for i in 0..MOST_GROUPS {
            self.decoded.next =
                self.decoded.val().replace_bit(i, self.kind.q.val().group == self.numbers[i].val());
            self.blocks[i].clock.next = self.audio_clock.val();
            self.blocks[i].d.next = self.blocks[i].q.val();
            if self.own_group.q.val().get_bit(i) {
                self.found_block.next = self.found_block.val() | self.blocks[i].q.val();
            }
            if self.stores.q.val().get_bit(i) {
                self.blocks[i].d.next = self.block.q.val();
            }
        }
        self.own_group.d.next = self.decoded.val();
        self.last_block.d.next = self.found_block.val();
        self.stores.d.next = 0.into();
        if self.is_numbered.q.val() && self.window.early.val().place.get_bit(3) {
            self.stores.d.next = self.own_group.q.val();
        }
        // Blocks count from 1 to 255, and 0 says that they are not counted.
        self.block.d.next = (self.last_block.q.val() + 1)
            | bits::<8>(0).replace_bit(0, self.last_block.q.val().all());
        if !self.last_block.q.val().any() || !self.window.header.val().sdid.any() {
            self.block.d.next = self.window.header.val().sdid;
        }
        if self.window.early.val().place.get_bit(4) {
            self.fate.d.next.did_change = 0.into();
            if self.showing.val().is_repeat
                && !self.kind.q.val().is_repeated
                && !(self.kind.q.val().is_description && self.holds.q.val())
            {
                self.fate.d.next.did_change = self.window.header.val().did ^ self.deleted.val();
            }
            self.fate.d.next.block_change = 0.into();
            if self.is_numbered.q.val() {
                self.fate.d.next.block_change = self.window.header.val().sdid ^ self.block.q.val();
            }
            self.fate.d.next.has_ecc = self.is_audio.q.val() && !self.is_sd.val();
            self.fate.d.next.is_silenced =
                self.kind.q.val().has_low_bits && self.showing.val().is_muted;
        }
        if self.window.late.val().place.get_bit(0) {
            self.passing.d.next = self.fate.q.val();
        }

        self.fader.passing.next = self.window.early.val();
        self.fader.is_audio.next = self.is_audio.q.val();
        self.fader.group.next = self.kind.q.val().group;
        self.fader.gain.next = self.gain.val();
        self.fader.is_muted.next = self.showing.val().is_muted;
        self.resealer.edit.next.word = self.window.late.val().word;
        self.resealer.edit.next.change = self.fader.change.val();
        if self.window.late.val().place.get_bit(3) {
            self.resealer.edit.next.change = bit_cast::<9, 8>(self.passing.q.val().did_change);
        } else if self.window.late.val().place.get_bit(4) {
            self.resealer.edit.next.change = bit_cast::<9, 8>(self.passing.q.val().block_change);
        } else if self.window.late.val().is_data && self.passing.q.val().is_silenced {
            self.resealer.edit.next.change =
                bit_cast::<9, 8>(self.window.late.val().word.get_bits::<8>(0));
        }
        self.resealer.edit.next.is_raw = self.is_sd.val() && self.window.late.val().is_data;
        self.resealer.edit.next.opens = self.window.late.val().place.get_bit(0);
        self.resealer.edit.next.is_check =
            self.passing.q.val().has_ecc && self.window.late.val().place.get_bits::<6>(24).any();
        self.resealer.edit.next.is_checksum = self.window.late.val().is_checksum;
        self.levelling.early.next = self.resealer.word.val();
        self.guard.from.next = self.levelling.late.val();
        self.to.next = self.guard.to.val();
    }
}
