//! Makes the payload ID, to stand first in the ancillary space (BT.1120 section 4.2.6; SMPTE ST
//! 352).
//!
//! The settings are sampled once for each packet, at its line's EAV. The packet is in step with
//! `timing`.

pub(crate) mod fields;
pub(crate) mod finder;
mod template;
pub(crate) mod translator;

use sdi_spec::payload::{self, Coding};

use super::packet_words::PacketWords;
use super::ports::PayloadPort;
use crate::prelude::*;
use template::{Template, WideTemplate};

type Byte = Bits<8>;

#[derive(Block)]
pub(crate) struct PayloadId {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) settings: Signal<In, PayloadPort>,
    pub(crate) for_luma: Signal<Out, Overlay>,
    pub(crate) for_chroma: Signal<Out, Overlay>,
    /// The word that stands in their place in sub-images 2 to 4.
    pub(crate) for_more: [Signal<Out, Word>; 3],
    transfer_shift: Constant<Bits<3>>,

    coding_full: Constant<Bits<2>>,
    coding_eight_bit: Constant<Bits<2>>,
    template_of: FormatRom<Template>,
    plain_template: Reg<Template>,
    wide_template: Optional<WideTemplate>,
    template: Signal<Local, Template>,
    byte_3: Signal<Local, Byte>,
    byte_4: Signal<Local, Byte>,
    id: [Reg<Byte>; payload::BYTES],
    off: Reg<bool>,
    both_streams: Reg<bool>,
    packet_clock: Signal<Local, Domain>,
    hd_packet: PacketWords<1>,
    link_b: Constant<Byte>,
    link_b_packet: Optional<PacketWords<1>>,
    sd_packet: PacketWords<2>,
    /// On several cables, each sub-image of 2160p has its number in byte 4.
    numbers: Vec<Constant<Byte>>,
    numbered_packets: Vec<PacketWords<1>>,
    starts: Signal<Local, bool>,
    numbered: Signal<Local, Overlay>,
}

fn packet<const LANES: usize>() -> PacketWords<LANES> {
    PacketWords::new(payload::DID, payload::SDID, payload::BYTES, 0)
}

impl PayloadId {
    pub(crate) fn new(formats: &[Format]) -> Self {
        let numbers =
            1..if formats.iter().any(payload::numbers_sub_images) { SUB_IMAGES } else { 1 };
        let template_of = by_format(&transports(formats), Template::of);
        Self {
            transfer_shift: constant(payload::TRANSFER_SHIFT),

            coding_full: constant(Coding::Full as u8),
            coding_eight_bit: constant(Coding::EightBit as u8),
            plain_template: Reg::new(template_of.first_row()),
            wide_template: optional(!formats.iter().all(Format::is_plain), || {
                WideTemplate::new(formats)
            }),
            template_of,
            hd_packet: packet(),
            link_b: constant(payload::LINK_B),
            link_b_packet: optional(formats.iter().any(|format| format.link.is_paired()), packet),
            sd_packet: packet(),
            numbered_packets: numbers.clone().map(|_| packet()).collect(),
            numbers: numbers.map(|number| constant(number << payload::SUB_IMAGE_SHIFT)).collect(),
            ..Self::blank()
        }
    }
}

impl Logic for PayloadId {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, plain_template, off, both_streams);
        self.packet_clock.next = self.clock.val();
        if self.link_b_packet.is_built.val() {
            self.packet_clock.next.ce = self.clock.val().ce && !self.timing.val().holds;
        }
        clock!(self, packet_clock, hd_packet);
        clock!(self, clock, sd_packet);
        for i in 0..payload::BYTES {
            self.id[i].clock.next = self.clock.val();
            self.id[i].d.next = self.id[i].q.val();
            self.hd_packet.data[i].next = self.id[i].q.val();
            self.sd_packet.data[i].next = self.id[i].q.val();
        }
        self.template_of.address.next = self.timing.val().format;
        self.plain_template.d.next = self.template_of.data.val();
        self.template.next = self.plain_template.q.val();
        if self.wide_template.is_built.val() {
            self.wide_template.clock.next = self.clock.val();
            self.wide_template.timing.next = self.timing.val();
            self.wide_template.plain.next = self.plain_template.q.val();
            self.template.next = self.wide_template.template.val();
        }

        self.byte_3.next = self.template.val().structure;
        if !self.settings.val().aspect_unknown
            && (self.template.val().is_wide || self.settings.val().widescreen)
        {
            self.byte_3.next = self.byte_3.val() | self.template.val().wide;
        }
        if self.settings.val().colorimetry.get_bit(0) {
            self.byte_3.next = self.byte_3.val() | self.template.val().colorimetry_low;
        }
        if self.settings.val().colorimetry.get_bit(1) {
            self.byte_3.next = self.byte_3.val() | self.template.val().colorimetry_high;
        }
        if self.settings.val().coding == self.coding_full.val() {
            self.byte_4.next = self.template.val().full;
        } else if self.settings.val().coding == self.coding_eight_bit.val() {
            self.byte_4.next = self.template.val().eight_bit;
        } else {
            self.byte_4.next = self.template.val().narrow;
        }
        if self.settings.val().ictcp {
            self.byte_4.next = self.byte_4.val() | self.template.val().ictcp;
        }

        if self.timing.val().xyz && self.timing.val().h {
            self.off.d.next = self.settings.val().off
                || !(self.template.val().exists || self.settings.val().use_bytes);
            self.both_streams.d.next =
                self.settings.val().both_streams || self.template.val().in_both_streams;
            if self.settings.val().use_bytes {
                self.id[0].d.next = self.settings.val().bytes.get_bits::<8>(24);
                self.id[1].d.next = self.settings.val().bytes.get_bits::<8>(16);
                self.id[2].d.next = self.settings.val().bytes.get_bits::<8>(8);
                self.id[3].d.next = self.settings.val().bytes.get_bits::<8>(0);
            } else {
                self.id[0].d.next = self.template.val().interface;
                self.id[1].d.next = self.template.val().scan_and_rate
                    | ((bit_cast::<8, 2>(self.settings.val().transfer)
                        << self.transfer_shift.val())
                        & self.template.val().transfer);
                self.id[2].d.next = self.byte_3.val();
                self.id[3].d.next = self.byte_4.val();
            }
        }

        self.starts.next =
            self.timing.val().payload_line && self.timing.val().cr0 && !self.off.q.val();
        self.hd_packet.start.next = self.starts.val();
        self.sd_packet.start.next = self.timing.val().payload_line
            && self.timing.val().trs_ones
            && self.timing.val().h
            && self.timing.val().is_sd;
        if self.timing.val().is_sd {
            self.for_chroma.next = self.sd_packet.packet[0].val();
            self.for_luma.next = self.sd_packet.packet[1].val();
            // Its packet has begun before the settings are read.
            if self.off.q.val() {
                self.for_chroma.next.valid = false;
                self.for_luma.next.valid = false;
            }
        } else {
            self.for_chroma.next = self.hd_packet.packet[0].val();
            self.for_luma.next = self.hd_packet.packet[0].val();
            if !self.both_streams.q.val() {
                self.for_chroma.next.valid = false;
            }
        }
        if self.link_b_packet.is_built.val() {
            self.link_b_packet.clock.next = self.packet_clock.val();
            self.link_b_packet.start.next = self.starts.val();
            for j in 0..3 {
                self.link_b_packet.data[j].next = self.id[j].q.val();
            }
            self.link_b_packet.data[3].next = self.id[3].q.val() | self.link_b.val();
            if self.timing.val().mode.is_paired {
                self.for_chroma.next = self.link_b_packet.packet[0].val();
            }
            if self.timing.val().holds && !self.both_streams.q.val() {
                self.for_chroma.next.valid = false;
                self.for_luma.next.valid = false;
            }
        }
        for i in 0..3 {
            self.for_more[i].next = self.hd_packet.packet[0].val().word;
        }
        self.numbered.next = self.hd_packet.packet[0].val();
        for i in 0..self.numbered_packets.len() {
            self.numbered_packets[i].clock.next = self.clock.val();
            self.numbered_packets[i].start.next = self.starts.val();
            for j in 0..payload::BYTES {
                self.numbered_packets[i].data[j].next = self.id[j].q.val();
            }
            if self.timing.val().mode.has_cables {
                self.numbered_packets[i].data[3].next = self.id[3].q.val() | self.numbers[i].val();
            }
            self.numbered.next = self.numbered_packets[i].packet[0].val();
            self.for_more[i].next = self.numbered.val().word;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::*;

    /// The bytes for the luma and for the chroma stream, if they get a packet.
    fn sent(name: &str, change: impl FnOnce(&mut PayloadPort)) -> [Option<u32>; 2] {
        let mut id = Bench::clocked(PayloadId::new(Format::UP_TO_3G), |block| &mut block.clock);
        change(&mut id.settings.next);
        let mut packets = [vec![], vec![]];
        for place in 0..24 {
            for (packet, overlay) in
                packets.iter_mut().zip([id.for_luma.val(), id.for_chroma.val()])
            {
                assert!(!overlay.valid || (8..19).contains(&place), "word {place} after EAV");
                packet.extend(overlay.valid.then_some(overlay.word.to_u32() as u8));
            }
            let (format, xyz, cr0) = (sized(format(name).code), place == 3, place == 6);
            id.timing.next =
                Timing { format, xyz, h: true, cr0, payload_line: true, ..Timing::default() };
            id.tick();
            if xyz {
                id.settings.next.transfer = !id.settings.next.transfer;
            }
        }
        packets.map(|packet| Some(u32::from_be_bytes(packet.get(6..10)?.try_into().unwrap())))
    }

    #[test]
    fn the_format_gives_the_bytes_of_tables_12a_and_12b() {
        for (name, bytes) in [
            ("1080i59.94", 0x8506_2001),
            ("1080psf24", 0x8543_2001),
            ("1080p30", 0x85C7_2001),
            ("1080p50", 0x89C9_8001),
            ("720p59.94", 0x844A_0001),
        ] {
            assert_eq!(sent(name, |_| ()), [Some(bytes), None], "{name}");
        }
    }

    #[test]
    fn each_setting_goes_where_its_link_keeps_it() {
        let hdr = |port: &mut PayloadPort| {
            (port.transfer, port.colorimetry, port.coding) = (2.into(), 2.into(), 1.into());
            port.ictcp = true;
        };
        assert_eq!(sent("1080p25", hdr)[0], Some(0x85E5_A013));
        assert_eq!(sent("1080p60", hdr)[0], Some(0x89EB_A010));
        let vague = |port: &mut PayloadPort| {
            (port.colorimetry, port.coding, port.aspect_unknown) = (3.into(), 2.into(), true);
        };
        assert_eq!(sent("1080i50", vague)[0], Some(0x8505_9000));
        assert_eq!(sent("1080p50", vague)[0], Some(0x89C9_3001));
    }

    #[test]
    fn it_can_be_left_out_doubled_or_given_byte_by_byte() {
        assert_eq!(sent("1080p50", |port| port.off = true), [None, None]);
        assert_eq!(sent("1080p50", |port| port.both_streams = true), [Some(0x89C9_8001); 2]);
        let own = |port: &mut PayloadPort| (port.use_bytes, port.bytes) = (true, bits(0x1234_5678));
        assert_eq!(sent("1080p50", own)[0], Some(0x1234_5678));
        assert_eq!(
            [sent("1035i60", |_| ())[0], sent("1035i60", own)[0]],
            [None, Some(0x1234_5678)]
        );
    }
}
