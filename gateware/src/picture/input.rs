//! Takes pictures from a source with ready, valid and start of frame, and keeps the line legal
//! whatever the source does. Latency: two clocks, for samples and for timing.
//!
//! There is room for one sample. A frame's first waits there for the raster. After a fault the
//! rest of the frame is black, and samples are thrown away up to the next start of frame.

use super::clamp::Clamp;
use super::ports::PicturePort;
use crate::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct PictureStatus {
    pub(crate) ready: bool,
    pub(crate) underflow: bool,
    pub(crate) wrong_length: bool,
}

#[derive(Block)]
pub(crate) struct PictureInput {
    pub(crate) clock: Signal<In, Domain>,
    /// `clock` before it is paced. `ready` is high for one of these clocks at a time.
    pub(crate) port_clock: Signal<In, Domain>,
    pub(crate) pace: Signal<In, Pace>,
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) picture: Signal<In, PicturePort>,
    pub(crate) status: Signal<Out, PictureStatus>,
    pub(crate) video: Signal<Out, Video>,
    /// For blocks that send more than 4:2:2: the room takes a sample, the one in it is sent, and
    /// that sample.
    pub(crate) takes: Signal<Out, bool>,
    pub(crate) shows: Signal<Out, bool>,
    pub(crate) sample: Signal<Out, PicturePort>,
    #[init(constant(word::BLACK))]
    black: Constant<Word>,
    #[init(constant(word::NEUTRAL))]
    neutral: Constant<Word>,
    /// The place of the sample that is held.
    now: Reg<Timing>,
    /// Here `start` is high only if `valid` is.
    held: Reg<PicturePort>,
    next_held: Signal<Local, PicturePort>,
    /// The source is in step with this frame.
    sending: Reg<bool>,
    /// The last frame was sent whole, so the next sample must start one.
    expects_start: Reg<bool>,
    fits: Signal<Local, bool>,
    clamp: [Clamp; 2],
    next_ready: Signal<Local, bool>,
    flags: Reg<PictureStatus>,
    port_ready: Reg<bool>,
    result: Reg<Video>,
}

impl PictureInput {
    pub(crate) const LATENCY: usize = 2;
}

impl Logic for PictureInput {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, now, held, sending, expects_start, flags, result);
        self.now.d.next = self.timing.val();

        // Ready is high when the room is empty, or is emptied on that clock.
        self.next_held.next = self.held.q.val();
        if self.flags.q.val().ready {
            self.next_held.next = self.picture.val();
            self.next_held.next.start = self.picture.val().valid && self.picture.val().start;
        }
        self.held.d.next = self.next_held.val();
        if self.next_held.val().start {
            self.next_ready.next = self.timing.val().first_sample;
        } else {
            self.next_ready.next =
                !self.next_held.val().valid || !self.sending.q.val() || self.timing.val().picture;
        }

        self.flags.d.next.ready = self.next_ready.val();
        dff_setup!(self, port_clock, port_ready);
        if self.pace.val().now {
            self.port_ready.d.next = self.pace.val().soon && self.next_ready.val();
        } else {
            self.port_ready.d.next = self.pace.val().soon && self.flags.q.val().ready;
        }

        if self.now.q.val().first_sample {
            self.fits.next = self.held.q.val().start;
            self.flags.d.next.underflow = !self.held.q.val().start;
            self.flags.d.next.wrong_length =
                self.flags.q.val().wrong_length && !self.held.q.val().start;
            self.expects_start.d.next = false;
        } else {
            self.fits.next =
                self.sending.q.val() && self.held.q.val().valid && !self.held.q.val().start;
            if self.now.q.val().picture && self.sending.q.val() {
                self.flags.d.next.underflow = !self.held.q.val().valid;
                self.flags.d.next.wrong_length = self.held.q.val().start;
            }
            if self.expects_start.q.val() && self.held.q.val().valid && !self.held.q.val().start {
                self.flags.d.next.wrong_length = true;
            }
        }
        if self.now.q.val().picture {
            self.sending.d.next = self.fits.val();
        } else if self.now.q.val().frame_start {
            self.sending.d.next = false;
            self.expects_start.d.next = self.sending.q.val();
        }
        self.status.next = self.flags.q.val();
        self.status.next.ready = self.port_ready.q.val();

        self.clamp[0].raw.next = self.held.q.val().y;
        self.clamp[1].raw.next = self.held.q.val().c;
        self.result.d.next.timing = self.now.q.val();
        if self.now.q.val().picture && self.fits.val() {
            self.result.d.next.y = self.clamp[0].legal.val();
            self.result.d.next.c = self.clamp[1].legal.val();
        } else {
            self.result.d.next.y = self.black.val();
            self.result.d.next.c = self.neutral.val();
        }
        self.video.next = self.result.q.val();
        self.sample.next = self.held.q.val();
        self.takes.next = self.flags.q.val().ready;
        self.shows.next = self.now.q.val().picture && self.fits.val();
    }
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use super::*;
    use crate::raster::testing::*;

    const SAMPLES: u16 = 64;
    const BLACK: u16 = word::BLACK;

    /// The block with a sample period on every clock.
    #[derive(Block, Default)]
    struct Unpaced {
        clock: Signal<In, Domain>,
        timing: Signal<In, Timing>,
        picture: Signal<In, PicturePort>,
        status: Signal<Out, PictureStatus>,
        video: Signal<Out, Video>,
        block: PictureInput,
    }

    impl Logic for Unpaced {
        #[hdl_gen]
        fn update(&mut self) {
            self.block.clock.next = self.clock.val();
            self.block.port_clock.next = self.clock.val();
            self.block.pace.next.now = true;
            self.block.pace.next.soon = true;
            self.block.timing.next = self.timing.val();
            self.block.picture.next = self.picture.val();
            self.status.next = self.block.status.val();
            self.video.next = self.block.video.val();
        }
    }

    /// The luma of a frame, and whether `underflow` and `wrong_length` were ever high in it.
    type Seen = (Vec<u16>, bool, bool);

    /// Four tiny frames, from a source that offers `frames` of luma unless it is `stalled`.
    fn send(frames: &[Range<u16>], stalled: impl Fn(usize, &Timing) -> bool) -> Vec<Seen> {
        let mut input = Bench::clocked(Unpaced::default(), |block| &mut block.clock);
        let samples = frames.iter().flat_map(|frame| frame.clone().map(|y| (y, y % 100 == 0)));
        let (mut source, mut seen) = (samples.peekable(), Vec::<Seen>::new());
        for timing in timing_after_reset(tiny_progressive(), 16 + 4 * 320) {
            let offer = source.peek().copied().filter(|_| !stalled(seen.len(), &timing));
            // What stands on the port while valid is low must not matter.
            let (y, start) = offer.unwrap_or((0x3FF, true));
            input.timing.next = timing;
            input.picture.next = PicturePort {
                valid: offer.is_some(),
                start,
                y: sized(y),
                c: sized(0x3FF - y),
                ..PicturePort::default()
            };
            source.next_if(|_| offer.is_some() && input.status.val().ready);
            input.tick();
            let (video, status) = (input.video.val(), input.status.val());
            seen.extend(video.timing.frame_start.then(Seen::default));
            let (y, c) = (video.y.to_u16(), video.c.to_u16());
            assert_eq!(c, if y == BLACK { word::NEUTRAL } else { 0x3FF - y });
            assert!(video.timing.picture || y == BLACK);
            if let Some(frame) = seen.last_mut() {
                frame.0.extend(video.timing.picture.then_some(y));
                // A flag of the frame before stands until this one's first sample.
                frame.1 |= status.underflow && !frame.0.is_empty();
                frame.2 |= status.wrong_length && (!frame.0.is_empty() || frames[0].len() > 64);
            }
        }
        seen
    }

    fn frame(first: u16) -> Range<u16> {
        first..first + SAMPLES
    }

    fn good(first: u16) -> Seen {
        (frame(first).collect(), false, false)
    }

    fn black_after(luma: Range<u16>) -> Vec<u16> {
        luma.chain([BLACK; SAMPLES as usize]).take(SAMPLES.into()).collect()
    }

    #[test]
    fn a_source_that_keeps_up_is_sent_whole_and_may_pause_in_the_blanking() {
        let frames = [100, 200, 300, 400].map(frame);
        let expected = [100, 200, 300, 400].map(good);
        assert_eq!(send(&frames, |_, _| false), expected);
        assert_eq!(send(&frames, |_, at| !at.active && at.sample < 23), expected);
    }

    #[test]
    fn a_stall_gives_black_for_the_rest_of_the_frame_and_the_next_frame_is_whole() {
        let stall = |frame, at: &Timing| frame == 2 && at.line == 5 && at.active && at.sample == 3;
        let seen = send(&[100, 200, 300, 400].map(frame), stall);
        assert_eq!(seen, [good(100), (black_after(200..219), true, false), good(300), good(400)]);
    }

    #[test]
    fn a_late_start_waits_for_the_next_frame() {
        let late = |frame, at: &Timing| frame == 0 || (frame == 1 && at.line < 5);
        let seen = send(&[100, 200, 300].map(frame), late);
        assert_eq!(seen, [(black_after(0..0), true, false), good(100), good(200), good(300)]);
    }

    #[test]
    fn a_short_frame_is_filled_with_black() {
        let seen = send(&[100..130, frame(200), frame(300), frame(400)], |_, _| false);
        assert_eq!(seen, [(black_after(100..130), false, true), good(200), good(300), good(400)]);
    }

    #[test]
    fn the_surplus_of_a_long_frame_is_dropped() {
        let seen = send(&[100..190, frame(200), frame(300), frame(400)], |_, _| false);
        assert_eq!(seen, [good(100), (frame(200).collect(), false, true), good(300), good(400)]);
    }

    #[test]
    fn a_source_that_begins_in_mid_frame_is_picked_up_at_its_next_start() {
        let seen = send(&[130..164, frame(200), frame(300)], |_, _| false);
        let nothing = (black_after(0..0), true, false);
        assert_eq!(seen, [good(200), good(300), nothing.clone(), nothing]);
    }
}
