//! Makes all the components of the sample that
//! [`PictureInput`](crate::picture::input::PictureInput) holds legal, in step with its 4:2:2. At 12
//! bits that is 010 to FEF.

use super::clamp::Clamp;
use super::ports::PicturePort;
use crate::prelude::*;

#[derive(Block, Default)]
pub(crate) struct PixelInput {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) held: Signal<In, PicturePort>,
    pub(crate) is_sent: Signal<In, bool>,
    pub(crate) video: Signal<In, Video>,
    /// Its `a` is as it came, since it may be data.
    pub(crate) pixel: Signal<Out, Pixel>,
    pub(crate) shows: Signal<Out, bool>,
    clamp: Clamp,
    low: Signal<Local, Bits<6>>,
    tops: [Signal<Local, Bits<8>>; 3],
    result: Reg<Pixel>,
    was_sent: Reg<bool>,
}

impl Logic for PixelInput {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, result, was_sent);
        self.tops[0].next = self.held.val().cr.get_bits::<8>(2);
        self.tops[1].next = self.held.val().c.get_bits::<8>(2);
        self.tops[2].next = self.held.val().y.get_bits::<8>(2);
        self.low.next = self.held.val().low;
        for i in 0..3 {
            if !self.tops[i].val().any() {
                self.low.next =
                    self.low.val().replace_bit(2 * i, false).replace_bit(2 * i + 1, false);
            } else if self.tops[i].val().all() {
                self.low.next =
                    self.low.val().replace_bit(2 * i, true).replace_bit(2 * i + 1, true);
            }
        }
        self.clamp.raw.next = self.held.val().cr;
        self.result.d.next.cr = self.clamp.legal.val();
        self.result.d.next.a = self.held.val().a;
        self.result.d.next.low = self.low.val();
        self.was_sent.d.next = self.is_sent.val();

        self.pixel.next = self.result.q.val();
        self.pixel.next.y = self.video.val().y;
        self.pixel.next.c = self.video.val().c;
        self.shows.next = self.was_sent.q.val();
    }
}
