//! The data words of each kind of audio packet, as steps in a table (SMPTE ST 299-1 and ST 272).

use sdi_spec::audio::{self, GROUP_CHANNELS, SD_SUBFRAME_WORDS};

use crate::prelude::*;

/// The kinds of packet. Those of SD have [`SD`] more.
pub(crate) const DATA: usize = 0;
pub(crate) const CONTROL: usize = 1;
pub(crate) const EXTENDED: usize = 2;
const SD: usize = 4;

/// A word that is from nowhere is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Step {
    pub(crate) has_word: bool,
    pub(crate) is_raw: bool,
    pub(crate) is_check: bool,
    pub(crate) closes: bool,
    /// Begin again with the next sample, if there is one. The step after this is still made.
    pub(crate) repeats: bool,
    pub(crate) channel: Bits<2>,
    pub(crate) part: Bits<2>,
    pub(crate) from_hd: bool,
    pub(crate) from_sd: bool,
    pub(crate) from_low_bits: bool,
    pub(crate) from_phase: bool,
    pub(crate) from_frame_number: bool,
    pub(crate) from_rate: bool,
    pub(crate) from_active: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Entry {
    pub(crate) did: Bits<8>,
    pub(crate) first_step: Bits<7>,
}

pub(crate) struct Program {
    pub(crate) steps: Rom<7, Step>,
    /// By kind above group.
    pub(crate) entries: Rom<6, Entry>,
    /// Data words, by kind above samples.
    pub(crate) counts: Rom<6, Bits<8>>,
}

/// The steps that make data words: all of them, or in SD those of one sample.
fn body(kind: usize) -> Vec<Step> {
    let byte = Step { has_word: true, ..Step::default() };
    let raw = Step { is_raw: true, ..byte };
    let parts = |count: usize, like: Step| {
        let of =
            move |at: usize| Step { channel: sized(at / count), part: sized(at % count), ..like };
        (0..GROUP_CHANNELS * count).map(of)
    };
    let control = |numbers: usize, words: usize| {
        let mut steps = vec![Step { from_frame_number: true, ..raw }; numbers];
        steps.extend([Step { from_rate: true, ..raw }, Step { from_active: true, ..byte }]);
        steps.resize(words, raw);
        steps
    };
    match (kind & SD != 0, kind % SD) {
        (false, DATA) => {
            let phase = [0, 1].map(|part| Step { from_phase: true, part: bits(part), ..byte });
            let checks = [Step { is_check: true, ..byte }; audio::ECC_WORDS];
            phase
                .into_iter()
                .chain(parts(4, Step { from_hd: true, ..byte }))
                .chain(checks)
                .collect()
        }
        (false, _) => control(1, audio::HD_CONTROL_WORDS),
        (true, DATA) => parts(SD_SUBFRAME_WORDS, Step { from_sd: true, ..raw }).collect(),
        (true, CONTROL) => control(2, audio::SD_CONTROL_WORDS),
        (true, _) => {
            let both_read = |step: Step| Step { has_word: step.channel.get_bit(0), ..step };
            parts(1, Step { from_low_bits: true, ..raw }).map(both_read).collect()
        }
    }
}

impl Program {
    pub(crate) fn new(formats: &[Format], groups: usize) -> Self {
        let kinds = [
            (DATA, &audio::HD_DATA[..groups]),
            (CONTROL, &audio::HD_CONTROL[..groups]),
            (SD + DATA, &audio::SD_DATA),
            (SD + CONTROL, &audio::SD_CONTROL),
            (SD + EXTENDED, &audio::SD_EXTENDED),
        ];
        let is_needed = |kind: usize| formats.iter().any(|f| f.raster.is_sd() == (kind & SD != 0));
        let (mut steps, mut entries, mut counts) = (vec![], vec![], vec![]);
        let idle = Step::default();
        for (kind, dids) in kinds.into_iter().filter(|kind| is_needed(kind.0)) {
            let (first_step, mut body) = (sized(steps.len()), body(kind));
            let entry = |group: usize| Entry { did: sized(dids[group]), first_step };
            entries.extend((0..dids.len()).map(|group| (kind << 3 | group, entry(group))));
            let words = body.iter().filter(|step| step.has_word).count();
            let repeats = kind & SD != 0 && kind != SD + CONTROL;
            let count = |samples: usize| sized(if repeats { samples * words } else { words });
            counts.extend((0..8).map(|samples| (kind << 3 | samples, count(samples))));
            body.last_mut().into_iter().for_each(|last| last.repeats = repeats);
            // Two idle steps give the sample's time and place their way out of memory.
            steps.extend(
                [&[idle, idle][..], &body, &[idle, Step { closes: true, ..idle }]].concat(),
            );
        }
        let steps = Rom::new(steps.into_iter().enumerate());
        Self { steps, entries: Rom::new(entries), counts: Rom::new(counts) }
    }
}
