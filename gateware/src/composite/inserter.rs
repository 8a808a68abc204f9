//! Gives each line of the vertical blanking its service, and gathers that service's data.

use sdi_spec::composite::interval::Service;
use sdi_spec::composite::{Aspect, Signal as Form, System};

use super::data_lines::{DataLines, ServiceCode};
use super::line_clock::{ByLine, Place};
use super::mask::by_aspect;
use super::ports::{IntervalPort, TeletextPort};
use super::test_lines::TestLines;
use crate::ancillary::ports::TimecodePort;
use crate::ancillary::timecode_counter::{Digits, TimecodeCounter};
use crate::prelude::*;

/// Luma above blanking, and the envelope of chroma: in DAC codes, or in SDI in those of luma.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Inserted {
    pub(super) luma: Bits<11>,
    pub(super) chroma: Bits<11>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Duty {
    service: ServiceCode,
    is_second_field: bool,
    is_vitc: bool,
    is_captions: bool,
    is_wss: bool,
    is_teletext: bool,
    is_vps: bool,
}

impl Duty {
    fn of(service: Service, is_second_field: bool) -> Self {
        Self {
            service: sized(service as u8),
            is_second_field,
            is_vitc: service == Service::Vitc,
            is_captions: service == Service::Captions,
            is_wss: service == Service::Wss,
            is_teletext: service == Service::Teletext,
            is_vps: service == Service::Vps,
        }
    }
}

#[derive(Block)]
pub(super) struct Inserter {
    pub(super) clock: Signal<In, Domain>,
    /// `clock` before it is paced, and its pace.
    pub(super) port_clock: Signal<In, Domain>,
    pub(super) pace: Signal<In, Pace>,
    pub(super) place: Signal<In, Place>,
    /// High for one clock, when `settings` are sampled.
    pub(super) frame_start: Signal<In, bool>,
    pub(super) settings: Signal<In, IntervalPort>,
    pub(super) timecode: Signal<In, TimecodePort>,
    pub(super) teletext: Signal<In, TeletextPort>,
    pub(super) teletext_ready: Signal<Out, bool>,
    pub(super) timecode_now: Signal<Out, Digits>,
    pub(super) inserted: Signal<Out, Inserted>,
    format: Constant<FormatCode>,
    wss_of: Rom<3, Bits<64>>,
    duty_of: ByLine<Duty>,
    duty: Reg<Duty>,
    counter: TimecodeCounter,
    digits: Signal<Local, Digits>,
    word: Signal<Local, Bits<64>>,
    is_sent: Reg<bool>,
    byte: Reg<Bits<8>>,
    next_ready: Signal<Local, bool>,
    ready: Reg<bool>,
    port_ready: Reg<bool>,
    data_lines: DataLines,
    test_lines: TestLines,
}

impl Inserter {
    /// Its output is `stage` clocks behind `place`.
    pub(super) fn new(system: System, form: Form, stage: isize) -> Self {
        let duty = |_, line: sdi_spec::Line| {
            let is_second_field = line.0 > system.format().raster.lines / 2;
            Service::on(system, line)
                .map_or_else(Duty::default, |own| Duty::of(own, is_second_field))
        };
        Self {
            format: constant(system.format().code),
            wss_of: by_aspect(|aspect: Aspect| sized(aspect.wss())),
            duty_of: ByLine::new(system, duty),
            counter: TimecodeCounter::new(&[system.format()]),
            data_lines: DataLines::new(system, form, stage),
            test_lines: TestLines::new(system, form, stage),
            ..Self::blank()
        }
    }
}

impl Logic for Inserter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, duty, is_sent, byte, ready);
        dff_setup!(self, port_clock, port_ready);
        clock!(self, clock, counter, data_lines, test_lines);
        self.duty_of.place.next = self.place.val();
        self.duty.d.next = self.duty_of.row.val();
        self.counter.settings.next = self.timecode.val();
        self.counter.format.next = self.format.val();
        self.counter.begins.next = self.frame_start.val();
        self.timecode_now.next = self.counter.now.val();
        self.wss_of.address.next = self.settings.val().aspect;

        self.digits.next = self.counter.now.val() | self.counter.flags.val();
        if self.duty.q.val().is_second_field {
            self.digits.next = self.digits.val() | self.counter.field_mark.val();
        }
        self.word.next = bit_cast::<64, 8>(self.byte.q.val());
        if self.duty.q.val().is_vitc {
            for i in 0..8 {
                for j in 0..4 {
                    self.word.next = self
                        .word
                        .val()
                        .replace_bit(i * 8 + j, self.digits.val().get_bit(i * 4 + j))
                        .replace_bit(i * 8 + j + 4, self.counter.user.val().get_bit(i * 4 + j));
                }
            }
        } else if self.duty.q.val().is_captions && self.duty.q.val().is_second_field {
            self.word.next = bit_cast::<64, 32>(self.settings.val().caption_bytes >> 16);
        } else if self.duty.q.val().is_captions {
            self.word.next = bit_cast::<64, 32>(self.settings.val().caption_bytes);
        } else if self.duty.q.val().is_wss {
            self.word.next =
                (bit_cast::<64, 10>(self.settings.val().wss_flags) << 4) | self.wss_of.data.val();
        } else if self.duty.q.val().is_vps {
            self.word.next = (bit_cast::<64, 2>(self.settings.val().vps_sound) << 40)
                | (bit_cast::<64, 2>(self.settings.val().vps_network.get_bits::<2>(6)) << 38)
                | (bit_cast::<64, 20>(self.settings.val().vps_start) << 18)
                | (bit_cast::<64, 4>(self.settings.val().vps_network.get_bits::<4>(8)) << 14)
                | (bit_cast::<64, 6>(self.settings.val().vps_network.get_bits::<6>(0)) << 8)
                | bit_cast::<64, 8>(self.settings.val().vps_kind);
        }
        if self.place.val().clock == 0 {
            self.is_sent.d.next = false;
        } else if self.place.val().clock == 1 {
            self.is_sent.d.next = (self.duty.q.val().is_vitc && self.settings.val().vitc)
                || (self.duty.q.val().is_captions && self.settings.val().captions)
                || (self.duty.q.val().is_wss && self.settings.val().wss)
                || (self.duty.q.val().is_vps && self.settings.val().vps)
                || (self.duty.q.val().is_teletext
                    && self.teletext.val().valid
                    && self.teletext.val().start);
        }

        // Between packets, what begins none is thrown away.
        self.next_ready.next = self.data_lines.fetches.val()
            || (!self.is_sent.q.val()
                && !self.ready.q.val()
                && self.teletext.val().valid
                && !self.teletext.val().start);
        self.ready.d.next = self.next_ready.val();
        if self.ready.q.val() {
            self.byte.d.next = self.teletext.val().data;
        }
        if self.pace.val().now {
            self.port_ready.d.next = self.pace.val().soon && self.next_ready.val();
        } else {
            self.port_ready.d.next = self.pace.val().soon && self.ready.q.val();
        }
        self.teletext_ready.next = self.port_ready.q.val();

        self.data_lines.line_clocks.next = self.place.val().clock;
        self.data_lines.service.next = self.duty.q.val().service;
        self.data_lines.is_sent.next = self.is_sent.q.val();
        self.data_lines.data.next = self.word.val();
        self.test_lines.place.next = self.place.val();
        self.test_lines.settings.next = self.settings.val();
        self.inserted.next = self.test_lines.inserted.val();
        self.inserted.next.luma = self.test_lines.inserted.val().luma | self.data_lines.level.val();
    }
}
