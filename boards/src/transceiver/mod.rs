//! An FPGA's transceiver as a plain serializer, which changes its rate as the cores ask.

pub(crate) mod export;
mod lane;
mod tuner;

use sdi_spec::Link;

use crate::board::Family;
use crate::clocking::PllChain;
use crate::pll::Hertz;
use crate::prelude::*;
use crate::primitives::{self, DrpRequest, FromTransceiver, ToTransceiver};
use crate::sequencer::{Sequencer, Signs};
use lane::Lane;
use tuner::Tuner;

/// As the receiver core has it: 0 HD, 1 3G, 2 SD.
pub(crate) type Rate = Bits<2>;
/// Twenty bits a clock, or forty in 6G.
pub(crate) type WideData = Bits<40>;
/// The rate at which a bit takes a twentieth of the reference's period.
const FULL: u64 = 1;

pub(crate) fn rate_of(link: Link) -> Rate {
    bits(match link {
        Link::Hd => 0,
        Link::Sd => 2,
        _ => FULL,
    })
}

/// What a transceiver is built for.
#[derive(Clone, Copy)]
pub(crate) struct Setting {
    pub(crate) family: Family,
    /// A twentieth of the bit rate of 3G.
    pub(crate) reference: Hertz,
    /// The reference comes from the transceiver's own clock pins, and not from the fabric.
    pub(crate) is_external: bool,
    /// It has 6G alone.
    pub(crate) is_six_g: bool,
    /// The transmitter runs from the clock that the receiver recovers at this rate.
    pub(crate) follows: Option<Link>,
}

#[derive(Block)]
pub(crate) struct Transceiver {
    /// It runs from power-up.
    pub(crate) control: Signal<In, Domain>,
    pub(crate) reference: Signal<In, bool>,
    pub(crate) has_reference: Signal<In, bool>,
    pub(crate) tx_rate: Signal<In, Rate>,
    pub(crate) tx_data: Signal<In, WideData>,
    pub(crate) tx_domain: Signal<Out, Domain>,
    pub(crate) tx_busy: Signal<Out, bool>,
    pub(crate) rx_rate: Signal<In, Rate>,
    /// The receiver core has steady lines.
    pub(crate) has_lines: Signal<In, bool>,
    pub(crate) rx_data: Signal<Out, WideData>,
    pub(crate) rx_domain: Signal<Out, Domain>,
    pub(crate) rx_busy: Signal<Out, bool>,
    no_signs: Constant<Signs>,
    no_request: Constant<DrpRequest>,
    is_six_g: Constant<bool>,
    follows: Decided,
    common: Sequencer,
    tx: Lane,
    rx: Lane,
    tuner: Vec<Tuner>,
    is_tuned: Signal<Local, Bits<2>>,
    follower: PllChain,
    /// The primitive stands at the chip's edge, so its words get a clock to travel.
    sent: Reg<WideData>,
    primitive: Vendor<ToTransceiver, FromTransceiver>,
    taken: Reg<WideData>,
}

impl Transceiver {
    pub(crate) fn new(setting: Setting) -> Self {
        let Setting { family, reference, is_six_g, follows, .. } = setting;
        let primitives::Transceiver { primitive, steps: [common, tx, rx] } =
            primitives::transceiver(setting);
        let plls = |input: Option<Hertz>, ratio| {
            let solve = |input| family.pll()?.solve(input, reference, ratio);
            input.map_or(Vec::new(), |input| solve(input).expect("a PLL doubles and halves"))
        };
        let halving = plls(is_six_g.then(|| reference * 2), 2);
        let recovered = follows.map(|link| reference / if link == Link::Hd { 2 } else { 1 });
        Self {
            is_six_g: Constant::new(is_six_g),
            follows: [Constant::new(follows.is_some())],
            common: Sequencer::new(&common),
            tx: Lane::new(family, &tx, &halving),
            rx: Lane::new(family, &rx, &halving),
            tuner: (family == Family::Artix7).then(Tuner::default).into_iter().collect(),
            follower: PllChain::new(family, &plls(recovered, 1)),
            primitive,
            ..Self::blank()
        }
    }
}

impl Logic for Transceiver {
    #[hdl_gen]
    fn update(&mut self) {
        self.common.clock.next = self.control.val();
        self.tx.control.next = self.control.val();
        self.rx.control.next = self.control.val();
        self.common.signs.next = self.no_signs.val();
        self.common.signs.next.may_start = self.has_reference.val();
        self.common.signs.next.locked = self.primitive.o.val().locked;
        self.primitive.i.next.reference = self.reference.val();
        self.primitive.i.next.common = self.common.controls.val();

        // SD is sent at the rate of 3G.
        self.tx.wanted.next = bits::<2>(0).replace_bit(0, self.tx_rate.val().any());
        self.rx.wanted.next = self.rx_rate.val();
        if self.is_six_g.val() {
            self.tx.wanted.next = 1.into();
            self.rx.wanted.next = 1.into();
        }
        self.is_tuned.next = 3.into();
        self.primitive.i.next.drp = self.no_request.val();
        for i in 0..self.tuner.len() {
            self.tuner[i].clock.next = self.control.val();
            self.tuner[i].rx_reset.next = self.rx.controls.val().lane_reset;
            self.tuner[i].halves.next = bits::<2>(0)
                .replace_bit(1, !self.tx.rate.val().any())
                .replace_bit(0, !self.rx.rate.val().any());
            self.tuner[i].reply.next = self.primitive.o.val().drp;
            self.primitive.i.next.drp = self.tuner[i].request.val();
            self.is_tuned.next = self.tuner[i].is_tuned.val();
        }

        self.rx.word_clock.next = self.primitive.o.val().rx.clk;
        self.rx.signs.next.may_start = self.common.controls.val().is_ready;
        self.rx.signs.next.locked = self.primitive.o.val().rx.locked;
        self.rx.signs.next.is_tuned = self.is_tuned.val().get_bit(0);
        self.rx.signs.next.reset_done = self.primitive.o.val().rx.reset_done;
        self.rx.signs.next.has_lines = self.has_lines.val();
        self.primitive.i.next.rx = self.rx.controls.val();
        self.primitive.i.next.rx_rate = self.rx.rate.val();
        self.primitive.i.next.rx_clocks = self.rx.clocks.val();
        self.rx_domain.next = self.rx.domain.val();
        self.rx_busy.next = self.rx.is_busy.val();
        self.taken.clock.next = self.rx_domain.val();
        self.taken.d.next = self.primitive.o.val().rx_data;
        self.rx_data.next = self.taken.q.val();

        self.follower.control.next = self.control.val();
        self.follower.may_start.next = self.rx.controls.val().is_ready;
        self.follower.source.next = self.rx.clocks.val().slow;
        self.tx.word_clock.next = self.primitive.o.val().tx.clk;
        self.tx.signs.next.may_start = self.common.controls.val().is_ready;
        self.tx.signs.next.locked = self.primitive.o.val().tx.locked;
        self.tx.signs.next.is_tuned = self.is_tuned.val().get_bit(1);
        self.tx.signs.next.reset_done = self.primitive.o.val().tx.reset_done;
        self.tx.signs.next.has_lines = false;
        self.primitive.i.next.tx = self.tx.controls.val();
        self.primitive.i.next.tx_rate = self.tx.rate.val();
        self.primitive.i.next.tx_reference = self.reference.val();
        self.primitive.i.next.tx_clocks = self.tx.clocks.val();
        self.tx_domain.next = self.tx.domain.val();
        self.tx_busy.next = self.tx.is_busy.val();
        // The primitive's own FIFO takes up the phase between the two clocks.
        if self.follows[0].val() {
            self.tx.signs.next.may_start = self.follower.clocks.val().locked;
            self.primitive.i.next.tx_reference = self.follower.clocks.val().slow;
            self.primitive.i.next.tx_clocks = self.rx.clocks.val();
            self.tx_domain.next = self.rx_domain.val();
        }
        self.sent.clock.next = self.tx_domain.val();
        self.sent.d.next = self.tx_data.val();
        self.primitive.i.next.tx_data = self.sent.q.val();
    }
}
