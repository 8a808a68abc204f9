//! Reads the data and extended packets of SD (SMPTE ST 272).

use sdi_spec::audio;

use super::audio_kinds::{Among, Arrival, among};
use crate::ancillary::packet_reader::Packet;
use crate::ancillary::ports::AudioReport;
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct SdAudio {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) packet: Signal<In, Packet>,
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) arrival: Signal<Out, Arrival>,
    pub(crate) report: Signal<Out, AudioReport>,
    #[init(among(&[&audio::SD_DATA]))]
    data_of: Rom<8, Among>,
    #[init(among(&[&audio::SD_EXTENDED]))]
    extended_of: Rom<8, Among>,
    data: Reg<Among>,
    extended: Reg<Among>,
    has_opened: Reg<bool>,
    has_byte: Signal<Local, bool>,
    nine_bits: Signal<Local, Bits<9>>,
    /// The words of a subframe so far, and how many as a bar.
    words: Reg<Bits<18>>,
    had: Reg<Bits<2>>,
    result: Reg<Arrival>,
    told: Reg<AudioReport>,
}

impl Logic for SdAudio {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, data, extended, has_opened, words, had, result, told);
        self.data_of.address.next = self.packet.val().did;
        self.extended_of.address.next = self.packet.val().did;
        self.has_opened.d.next = self.packet.val().opens;
        self.has_byte.next = self.packet.val().has_byte && !self.packet.val().ends;
        self.nine_bits.next =
            bit_cast::<9, 8>(self.packet.val().byte).replace_bit(8, self.packet.val().ninth);
        if self.packet.val().opens {
            self.data.d.next = self.data_of.data.val();
            self.extended.d.next = self.extended_of.data.val();
            if self.timing.val().active {
                self.data.d.next.is_so = false;
                self.extended.d.next.is_so = false;
            }
            self.had.d.next = 0.into();
        } else if self.has_byte.val() {
            self.words.d.next =
                (self.words.q.val() >> 9) | (bit_cast::<18, 9>(self.nine_bits.val()) << 9);
            self.had.d.next = (self.had.q.val() << 1).replace_bit(0, true);
            if self.had.q.val().all() {
                self.had.d.next = 0.into();
            }
        }

        self.result.d.next.group = self.data.q.val().group | self.extended.q.val().group;
        self.result.d.next.opens = self.has_opened.q.val() && self.data.q.val().is_so;
        self.result.d.next.block = self.packet.val().sdid;
        self.result.d.next.has_subframe =
            self.has_byte.val() && self.data.q.val().is_so && self.had.q.val().all();
        self.result.d.next.has_low_bits = self.has_byte.val() && self.extended.q.val().is_so;
        self.result.d.next.channel = self.words.q.val().get_bits::<2>(1);
        self.result.d.next.subframe = ((bit_cast::<28, 15>(self.words.q.val().get_bits::<15>(3))
            << 4)
            | (bit_cast::<28, 8>(self.packet.val().byte) << 19))
            .replace_bit(27, self.words.q.val().get_bit(0));
        if self.extended.q.val().is_so {
            self.result.d.next.channel = bits::<2>(1).replace_bit(1, self.packet.val().ninth);
            self.result.d.next.subframe = bit_cast::<28, 8>(self.packet.val().byte);
        }
        self.arrival.next = self.result.q.val();

        self.told.d.next.valid =
            self.packet.val().ends && (self.data.q.val().is_so || self.extended.q.val().is_so);
        self.told.d.next.group =
            (self.data.q.val().group | self.extended.q.val().group).get_bits::<2>(0);
        self.told.d.next.error = !self.packet.val().sum_fits;
        self.report.next = self.told.q.val();
    }
}
