//! A design of one's own round the public blocks, in rust-hdl's simulator and as a netlist.

use rust_hdl_core::prelude::*;
use sdi_gateware::*;
use sdi_netlist::{Bench, Domain};
use sdi_spec::Pattern;

use super::{Audio, analyse, format, heard, of_words};

#[derive(LogicBlock)]
struct BarsAndTone {
    clock: Signal<In, Domain>,
    payload: Signal<In, PayloadPort>,
    edh: Signal<In, EdhPort>,
    ancillary: Signal<In, PacketPort>,
    timecode: Signal<In, TimecodePort>,
    genlock: Signal<In, GenlockPort>,
    line_data: Signal<Out, Bits<20>>,
    tone: Tone,
    transmitter: Transmitter,
}

impl Logic for BarsAndTone {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, tone, transmitter);
        self.tone.audio_ready.next = self.transmitter.audio_ready.val();
        self.transmitter.audio_clk.next = self.clock.val().clk;
        self.transmitter.audio_channels.next = 6.into();
        self.transmitter.audio.next = self.tone.audio.val();
        self.transmitter.format.next = 0.into();
        self.transmitter.link.next = 0.into();
        self.transmitter.pattern.next = 0.into();
        self.transmitter.payload.next = self.payload.val();
        self.transmitter.edh.next = self.edh.val();
        self.transmitter.ancillary.next = self.ancillary.val();
        self.transmitter.timecode.next = self.timecode.val();
        self.transmitter.genlock.next = self.genlock.val();
        self.line_data.next = self.transmitter.line_data.val();
    }
}

#[test]
fn the_tone_goes_out_beside_a_packet() {
    let (formats, line) = ([format("720p60")], Interface::Bt1120);
    let design = BarsAndTone {
        clock: Signal::default(),
        payload: Signal::default(),
        edh: Signal::default(),
        ancillary: Signal::default(),
        timecode: Signal::default(),
        genlock: Signal::default(),
        line_data: Signal::default(),
        tone: Tone::default(),
        transmitter: Transmitter::with_source(
            &formats,
            line,
            Extras::EMBEDDED,
            &Source::Patterns(vec![Pattern::Black]),
        ),
    };
    let (mut design, mut words) = (Bench::clocked(design, |design| &mut design.clock), Vec::new());
    (design.ancillary.next.line, design.ancillary.next.did) = (bits(2), bits(0x50));
    for clock in 0..1300 + 3 * 1650 + 200 {
        design.ancillary.next.valid = clock < 12;
        design.tick();
        let sample = design.line_data.val().to_u64();
        words.extend([sample % 1024, sample >> 10].map(|word| word as u16));
    }
    let frames = analyse(of_words(words)).1;
    assert!(heard(&frames)[1..].starts_with(&Audio::tone(6, 0..2).frames));
    assert_eq!(frames[0].packets.iter().filter(|packet| packet.did == 0x50).count(), 1);
}
