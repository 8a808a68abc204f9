//! A receiver that passes its signal on, with its format, timecode and audio levels burnt in.

use super::Receiver;
use crate::ancillary::extras::Extras;
use crate::ancillary::ports::{PacketFilter, PacketPort};
use crate::inline::burn_in::BurnIn;
use crate::inline::pass_through::PassThrough;
use crate::line::interface::Interface;
use crate::link::ports::LinkState;
use crate::prelude::*;

/// Burns [a box](sdi_spec::burn_in) into the picture of a signal, and changes nothing else but
/// the CRCs and EDH.
#[derive(Block)]
pub struct Burner<const WIDTH: usize = 20> {
    /// The clock of the signal that comes in, which is also that of the one that leaves.
    pub clock: Signal<In, Domain>,
    /// The signal, as its [`Interface`] has it.
    pub line_data: Signal<In, Bits<WIDTH>>,
    /// A free-running reference, to measure the rate by.
    pub ref_clk: Signal<In, bool>,
    /// The signal to send on.
    pub tx_line_data: Signal<Out, Bits<WIDTH>>,
    /// The status of the receiver. Without lock the signal passes as it came.
    pub status: Signal<Out, LinkState>,
    /// The code of the format, while locked.
    pub current_format: Signal<Out, Bits<8>>,
    /// High for one clock at the first sample of a picture.
    pub picture_start: Signal<Out, bool>,
    no_filter: Constant<PacketFilter>,
    no_packet: Constant<PacketPort>,
    receiver: Receiver<WIDTH>,
    burn_in: BurnIn,
    pass_through: PassThrough<WIDTH>,
}

impl<const WIDTH: usize> Burner<WIDTH> {
    /// For plain formats of one link, with this frequency on `ref_clk`.
    ///
    /// # Panics
    /// As [`Receiver::with_interface`] does, and if the formats are not such.
    pub fn new(formats: &[Format], reference_hertz: u32, interface: Interface) -> Self {
        assert!(formats.iter().all(|own| own.is_plain() && own.link == formats[0].link));
        let extras = Extras { audio: true, timecode: true, ..Extras::default() };
        Self {
            receiver: Receiver::with_extras(formats, reference_hertz, interface, extras),
            burn_in: BurnIn::new(formats),
            pass_through: PassThrough::new(formats, interface, BurnIn::LATENCY, false),
            ..Self::blank()
        }
    }
}

impl<const WIDTH: usize> Logic for Burner<WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, receiver, burn_in, pass_through);
        self.receiver.line_data.next = self.line_data.val();
        self.receiver.line_data_b.next = 0.into();
        self.receiver.dual_link.next = false;
        self.receiver.ref_clk.next = self.ref_clk.val();
        self.receiver.signal_lost.next = false;
        self.receiver.rate_busy.next = false;
        self.receiver.rate_skip.next = 0.into();
        self.receiver.picture_rows.next = 0.into();
        self.receiver.clear_counts.next = false;
        self.receiver.audio_clk.next = self.clock.val().clk;
        self.receiver.audio_request.next = self.receiver.audio_available.val();
        self.receiver.ancillary_filter.next = self.no_filter.val();
        self.status.next = self.receiver.status.val();
        self.current_format.next = self.receiver.current_format.val();
        self.picture_start.next =
            self.receiver.picture.val().valid && self.receiver.picture.val().start;

        self.burn_in.picture.next = self.receiver.picture.val();
        self.burn_in.format.next = self.receiver.current_format.val();
        self.burn_in.timecode.next = self.receiver.timecode.val();
        self.burn_in.audio.next = self.receiver.audio.val();

        self.pass_through.edit_valid.next = self.burn_in.edit.val().valid;
        self.pass_through.edit_y.next = self.burn_in.edit.val().y;
        self.pass_through.edit_c.next = self.burn_in.edit.val().c;
        self.pass_through.ancillary_removes.next = false;
        self.pass_through.ancillary_remove.next = self.no_filter.val();
        self.pass_through.ancillary.next = self.no_packet.val();
        self.pass_through.line_data.next = self.line_data.val();
        self.pass_through.locked.next = self.receiver.locked.val();
        self.pass_through.tap.next = self.receiver.tap.val();
        self.pass_through.tap_step.next = self.receiver.tap_step.val();
        self.pass_through.tap_offset.next = self.receiver.tap_offset.val();
        self.pass_through.edh_ancillary.next = self.receiver.edh.val().ancillary;
        self.pass_through.edh_picture.next = self.receiver.edh.val().picture;
        self.pass_through.edh_field.next = self.receiver.edh.val().field;
        self.tx_line_data.next = self.pass_through.tx_line_data.val();
    }
}
