//! Makes a mode and a transport of the inputs `format`, `link` and `sampling`. A choice that the
//! design does not have for the format gives its first. Latency: two clocks.

use sdi_spec::Link;

use crate::prelude::*;

/// Clocks from reset until the raster has the mode.
const START: usize = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct OfFormat {
    code: FormatCode,
    split_transport: FormatCode,
    /// Which of the design's sets of modes it has, one-hot.
    set: Bits<8>,
    first: Mode,
    /// It is 2160p up to 30 frames a second, whose sub-images are HD in 4:2:2 at 10 bits.
    is_slow_2160p: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct OfChoice {
    mode: Mode,
    /// The sets that have it.
    sets: Bits<8>,
}

#[derive(Block)]
pub(crate) struct ModeSelector {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) format: Signal<In, FormatCode>,
    pub(crate) link: Signal<In, Bits<3>>,
    pub(crate) sampling: Signal<In, Bits<5>>,
    pub(crate) transport: Signal<Out, FormatCode>,
    pub(crate) mode: Signal<Out, Mode>,
    /// The design does not have the choice. Latency: one clock.
    pub(crate) lacks_choice: Signal<Out, bool>,
    /// Low from reset until the raster has them.
    pub(crate) is_settled: Signal<Out, bool>,
    by_format: FormatRom<OfFormat>,
    by_choice: Rom<8, OfChoice>,
    of_format: Reg<OfFormat>,
    of_choice: Reg<OfChoice>,
    taken: Signal<Local, Mode>,
    chosen_transport: Reg<FormatCode>,
    chosen: Reg<Mode>,
    start: Reg<Bits<START>>,
}

impl ModeSelector {
    pub(crate) fn new(formats: &[Format]) -> Self {
        let variants =
            |of: &Format| Vec::from_iter(formats.iter().copied().filter(|f| f.code == of.code));
        // A choice is the same for 2160p as for any format, which then settles the rest.
        let asked = |format: &Format| Mode {
            has_sub_images: false,
            has_hd_sub_images: false,
            ..Mode::of(format)
        };
        let modes = |of: &Format| distinct(&variants(of), asked);
        let sets = distinct(formats, modes);
        let those = |fits: &dyn Fn(&Vec<Mode>) -> bool| {
            sized(
                sets.iter()
                    .enumerate()
                    .map(|(place, set)| u64::from(fits(set)) << place)
                    .sum::<u64>(),
            )
        };
        let by_format = by_format(formats, |format| OfFormat {
            code: sized(format.sub_image().code),
            split_transport: sized(
                variants(format)
                    .into_iter()
                    .find(Format::is_split)
                    .map_or(0, |f| f.transport().code),
            ),
            set: those(&|set| *set == modes(format)),
            first: Mode::of(format),
            is_slow_2160p: format.plain().link == Link::SixG,
        });
        let choice = |mode: Mode| {
            (mode.address(), OfChoice { mode, sets: those(&|set| set.contains(&mode)) })
        };
        let choices = distinct(formats, asked).into_iter().map(choice);
        Self {
            of_format: Reg::new(by_format.first_row()),
            by_format,
            by_choice: Rom::new([(0xFF, OfChoice::default())].into_iter().chain(choices)),
            chosen_transport: Reg::new(sized(formats[0].transport().code)),
            chosen: Reg::new(Mode::of(&formats[0])),
            ..Self::blank()
        }
    }
}

impl Logic for ModeSelector {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, of_format, of_choice, chosen_transport, chosen, start);
        self.by_format.address.next = self.format.val();
        self.of_format.d.next = self.by_format.data.val();
        self.by_choice.address.next =
            (bit_cast::<8, 3>(self.link.val()) << 5) | bit_cast::<8, 5>(self.sampling.val());
        self.of_choice.d.next = self.by_choice.data.val();

        self.taken.next = self.of_format.q.val().first;
        self.lacks_choice.next = self.start.q.val().get_bit(0);
        if (self.of_format.q.val().set & self.of_choice.q.val().sets).any() {
            self.lacks_choice.next = false;
            self.taken.next = self.of_choice.q.val().mode;
        }
        self.chosen.d.next = self.taken.val();
        self.chosen.d.next.has_sub_images = self.of_format.q.val().first.has_sub_images;
        self.chosen.d.next.has_hd_sub_images =
            self.of_format.q.val().is_slow_2160p && !self.taken.val().is_wide;
        self.chosen_transport.d.next = self.of_format.q.val().code;
        if self.taken.val().is_split {
            self.chosen_transport.d.next = self.of_format.q.val().split_transport;
        }
        self.start.d.next = (self.start.q.val() << 1) | 1;
        self.transport.next = self.chosen_transport.q.val();
        self.mode.next = self.chosen.q.val();
        self.is_settled.next = self.start.q.val().get_bit(3);
    }
}
