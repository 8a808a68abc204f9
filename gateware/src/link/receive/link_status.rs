//! Says why a link has no lock.

use crate::link::ports::LinkState;
use crate::prelude::*;

// Each timer stops when its top bit is set.
#[derive(Block)]
pub(super) struct LinkStatus {
    pub(super) clock: Signal<In, Domain>,
    /// A line that does not change descrambles to zeros.
    pub(super) data: Signal<In, SampleWords>,
    pub(super) signal_lost: Signal<In, bool>,
    pub(super) lacks_link: Signal<In, bool>,
    pub(super) saw_preamble: Signal<In, bool>,
    pub(super) is_steady: Signal<In, bool>,
    pub(super) no_signal: Signal<Out, bool>,
    pub(super) trouble: Signal<Out, LinkState>,
    #[init(Reg::new(true))]
    is_still: Reg<bool>,
    /// 64 sample periods.
    #[init(Reg::new(sized(1 << 6)))]
    still_for: Reg<Bits<7>>,
    #[init(Reg::new(true))]
    is_absent: Reg<bool>,
    /// 8192 sample periods: more than either part of any line.
    #[init(Reg::new(sized(1 << 13)))]
    since_trs: Reg<Bits<14>>,
}

impl Logic for LinkStatus {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_still, still_for, is_absent, since_trs);
        self.is_still.d.next = !self.data.val().any();
        if !self.is_still.q.val() {
            self.still_for.d.next = 0.into();
        } else if !self.still_for.q.val().get_bit(6) {
            self.still_for.d.next = self.still_for.q.val() + 1;
        }
        self.is_absent.d.next = self.still_for.q.val().get_bit(6) || self.signal_lost.val();
        self.no_signal.next = self.is_absent.q.val();

        if self.saw_preamble.val() {
            self.since_trs.d.next = 0.into();
        } else if !self.since_trs.q.val().get_bit(13) {
            self.since_trs.d.next = self.since_trs.q.val() + 1;
        }

        if self.is_absent.q.val() {
            self.trouble.next = LinkState::NoSignal;
        } else if self.since_trs.q.val().get_bit(13) {
            self.trouble.next = LinkState::NoTrs;
        } else if !self.is_steady.val() {
            self.trouble.next = LinkState::UnstableTiming;
        } else if self.lacks_link.val() {
            self.trouble.next = LinkState::MissingLink;
        } else {
            self.trouble.next = LinkState::Locking;
        }
    }
}
