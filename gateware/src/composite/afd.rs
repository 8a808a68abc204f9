//! The packet of AFD, at the start of a line's VANC (SMPTE ST 2016-3). No latency.

use sdi_spec::composite::{Aspect, System};

use super::ports::IntervalPort;
use crate::ancillary::embedding::Overlays;
use crate::prelude::*;

/// Its words, two for each sample.
fn packet(aspect: Aspect) -> Vec<Overlays> {
    let data = aspect.afd();
    let bytes = [&Aspect::AFD_PACKET[..], &[data.len() as u8], &data].concat();
    let mut nines = Vec::from_iter(
        bytes.iter().map(|&byte| u16::from(byte) | (byte.count_ones() as u16 % 2) << 8),
    );
    nines.push(nines.iter().sum::<u16>() % 0x200);
    let words = word::ANCILLARY_FLAG
        .into_iter()
        .chain(nines.iter().map(|nine| nine | (!nine & 0x100) << 1));
    let mut overlays = Vec::from_iter(words.map(|word| Overlay { valid: true, word: sized(word) }));
    overlays.push(Overlay::default());
    overlays.as_chunks().0.iter().map(|&[c, y]| Overlays { c, y }).collect()
}

#[derive(Block)]
pub(super) struct AfdPacket {
    pub(super) timing: Signal<In, Timing>,
    pub(super) settings: Signal<In, IntervalPort>,
    pub(super) packets: Signal<Out, Overlays>,
    lines: [Constant<LineBits>; 2],
    nothing: Constant<Overlays>,
    words: Rom<6, Overlays>,
}

impl AfdPacket {
    pub(super) fn new(system: System) -> Self {
        let of_code = |code| packet(Aspect::ALL.get(code).copied().unwrap_or_default());
        Self {
            lines: Aspect::afd_lines(system).map(|line| constant(line.0)),
            words: Rom::new((0..8).flat_map(of_code).enumerate()),
            ..Self::blank()
        }
    }
}

impl Logic for AfdPacket {
    #[hdl_gen]
    fn update(&mut self) {
        self.words.address.next = (bit_cast::<6, 3>(self.settings.val().aspect) << 3)
            | bit_cast::<6, 3>(self.timing.val().sample.get_bits::<3>(0));
        self.packets.next = self.nothing.val();
        if self.settings.val().afd
            && self.timing.val().active
            && self.timing.val().sample < 8
            && (self.timing.val().line == self.lines[0].val()
                || self.timing.val().line == self.lines[1].val())
        {
            self.packets.next = self.words.data.val();
        }
    }
}
