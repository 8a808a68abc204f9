//! The receiver core, on small pictures.

use sdi_gateware::LinkState;
use sdi_model::{Scrambler, Stream, sync_bits};
use sdi_sim::{Cable, Engine, RxProbe};

use super::*;

on_both_engines!(every_link_and_sampling_comes_back_at_any_offset_and_polarity,);
on_both_engines!(
    slow: one_cable_is_framed_at_every_offset_with_and_without_sync_bits,
    cables_in_any_order_and_400_ns_apart_are_put_right,
    a_wrong_bit_is_reported_with_its_sub_image_stream_and_line,
    a_missing_cable_is_noticed_and_lock_returns_with_it,
);

/// 400 ns at 2.97 Gb/s.
const SKEW_BITS: usize = 1188;
const LOCKED: u64 = LinkState::Locked as u64;

/// Four cables into a receiver. A link uses as many as it has.
struct Bank {
    cables: [(Scrambler, Cable); 4],
    /// The cable that is plugged into each port.
    order: [usize; 4],
    has_sync_bits: bool,
    /// The clocks that the core has for each 148.5 MHz.
    speed: usize,
    probe: RxProbe,
}

impl Bank {
    fn new(export: &Export, engine: Engine) -> Self {
        Self {
            cables: [1, 2, 3, 4].map(|seed| (Scrambler::default(), Cable::new(seed))),
            order: [0, 1, 2, 3],
            has_sync_bits: true,
            speed: 1 + usize::from(export.options().bits == Some(40)),
            probe: RxProbe::new(export, engine.from_any_state(2), None).unwrap(),
        }
    }

    fn of(format: Format, engine: Engine) -> Self {
        Self::new(&export_for(Core::Rx, format, |_| ()), engine)
    }

    fn send(&mut self, frame: &Frame, times: usize) {
        let link = frame.format().link;
        for (name, own) in [("quad_link", Quad), ("dual_3g", Dual3g)] {
            if let Ok(input) = self.probe.device().input(name) {
                self.probe.device().set(input, link == own);
            }
        }
        let mut cables = Vec::from_iter(frame.clone().cables().iter().map(|c| c.words().to_vec()));
        if link.has_sync_bits() && self.has_sync_bits {
            sync_bits::insert(frame.raster(), &mut cables[0]);
        }
        let words_a_clock = match link {
            TwelveG => 8 / self.speed,
            SixG => 4,
            _ => 2,
        };
        for at in (0..cables[0].len())
            .step_by(words_a_clock)
            .cycle()
            .take(times * cables[0].len() / words_a_clock)
        {
            let mut bits = [0; 4];
            for ((words, (scrambler, cable)), bits) in
                cables.iter().zip(&mut self.cables).zip(&mut bits)
            {
                for (place, pair) in words[at..at + words_a_clock].chunks(2).enumerate() {
                    let coded = scrambler.encode(u64::from(pair[1]) << 10 | u64::from(pair[0]), 20);
                    *bits |= u128::from(cable.carry(coded)) << (20 * place);
                }
            }
            self.probe.step_cables(self.order.map(|cable| bits[cable])).unwrap();
        }
    }

    fn ports<const N: usize>(&mut self, names: [&str; N]) -> [u64; N] {
        names.map(|name| port(&mut self.probe, name))
    }

    /// Tells the core which of its rates the transceiver has, so that it need not hunt.
    fn tune(&mut self, format: &Format) {
        let rate = [(SixG, 3), (TwelveG, 4)].iter().find(|own| own.0 == format.link);
        if let Ok(input) = self.probe.device().input("rate_skip") {
            self.probe.device().set(input, 0b11111_u8 ^ 1 << rate.map_or(1, |own| own.1));
        }
    }

    /// After some frames to lock, the next must come whole and with no error.
    #[track_caller]
    fn assert_receives(&mut self, (frame, pictures): &(Frame, Vec<Picture>)) {
        let format = frame.format();
        self.tune(format);
        self.send(frame, 8);
        (_, _) = (self.probe.take_errors(), self.probe.take_pictures());
        self.send(frame, 1);
        assert_eq!(self.ports(["status"]), [LOCKED], "{format}");
        let shown = self.probe.format().map(|format| format.to_string());
        assert_eq!((shown, self.probe.take_errors()), (Some(format.to_string()), vec![]));
        assert!(self.probe.take_pictures() == *pictures, "the picture of {format}");
    }
}

fn signal(format: &Format) -> (Frame, Vec<Picture>) {
    frame_of_noise(format, &Default::default())
}

fn every_link_and_sampling_comes_back_at_any_offset_and_polarity(engine: Engine) {
    let mut random = fastrand::Rng::with_seed(3);
    for name in ["2160p25", "2160p50"] {
        let mut bank = Bank::of(tiny_2160(name), engine);
        let mut all = Vec::from_iter(tiny_2160(name).carriages()).repeat(3);
        random.shuffle(&mut all);
        for format in all {
            for (_, cable) in &mut bank.cables {
                cable.set_delay(random.usize(..160));
                random.bool().then(|| cable.invert());
            }
            bank.has_sync_bits = random.bool();
            bank.assert_receives(&signal(&format));
        }
    }
}

fn one_cable_is_framed_at_every_offset_with_and_without_sync_bits(engine: Engine) {
    for (export, format) in each_width(Core::Rx) {
        let (mut bank, signal) = (Bank::new(&export, engine), signal(&format));
        for (offset, has_sync_bits) in (0..80).flat_map(|offset| [(offset, true), (offset, false)])
        {
            bank.cables[0].1.set_delay(offset);
            bank.has_sync_bits = has_sync_bits;
            bank.assert_receives(&signal);
        }
    }
}

fn cables_in_any_order_and_400_ns_apart_are_put_right(engine: Engine) {
    let mut random = fastrand::Rng::with_seed(5);
    for (name, link) in [("2160p50", Quad), ("2160p25", Dual3g)] {
        let format = tiny_2160(name).on(link, Ycbcr422).unwrap();
        let (mut bank, signal) = (Bank::of(format, engine), signal(&format));
        for _ in 0..60 {
            random.shuffle(&mut bank.order[..link.cables()]);
            let offset = random.usize(..20);
            for (_, cable) in &mut bank.cables {
                let skew = [0, SKEW_BITS, random.usize(..SKEW_BITS)][random.usize(..3)];
                cable.set_delay(offset + skew);
            }
            bank.assert_receives(&signal);
            assert_eq!(bank.ports(["link_swapped"]), [u64::from(bank.order != [0, 1, 2, 3])]);
        }
    }
}

fn a_missing_cable_is_noticed_and_lock_returns_with_it(engine: Engine) {
    let format = tiny_2160("2160p50").on(Quad, Ycbcr422).unwrap();
    let (mut bank, signal) = (Bank::of(format, engine), signal(&format));
    bank.assert_receives(&signal);
    for cut in 0..4 {
        bank.cables[cut].1.set_cut(true);
        bank.send(&signal.0, 6);
        assert_eq!(bank.ports(["link_missing", "locked"]), [1, 0], "without cable {cut}");
        bank.cables[cut].1.set_cut(false);
        bank.assert_receives(&signal);
        assert_eq!(bank.ports(["link_missing"]), [0]);
    }
}

fn a_wrong_bit_is_reported_with_its_sub_image_stream_and_line(engine: Engine) {
    let mut bank = Bank::of(tiny_2160("2160p25"), engine);
    for (link, sampling) in [(SixG, Ycbcr422), (Dual3g, Ycbcr422), (TwelveG, Rgb), (Quad, Rgb)] {
        let signal = signal(&tiny_2160("2160p25").on(link, sampling).unwrap());
        bank.assert_receives(&signal);
        for (place, sub_image) in [4, 2, 3, 1].repeat(2).into_iter().enumerate() {
            let mut words = signal.0.words().to_vec();
            let line_length = words.len() / 8;
            words[5 * line_length - 24 + place] ^= 8;
            bank.send(&Frame::new(*signal.0.format(), words), 1);
            let errors = bank.probe.take_errors().into_iter();
            let found = Vec::from_iter(errors.map(|e| (e.line.0, e.sub_image, e.stream)));
            assert_eq!(found, [(5, Some(sub_image), [Stream::C, Stream::Y][place / 4])], "{link}");
        }
    }
}
