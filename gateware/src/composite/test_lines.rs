//! Plays the insertion test signals and the ghost-cancelling reference from a table.

use sdi_spec::Line;
use sdi_spec::composite::interval::{self, Service};
use sdi_spec::composite::{Signal as Form, System, test_lines};

use super::inserter::Inserted;
use super::line_clock::{ByLine, Clocks, Place};
use super::ports::IntervalPort;
use crate::prelude::*;

type Address = Bits<13>;

/// The clocks of a line that are not blank, and where its clock 0 would stand in the table.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Entry {
    is_ghost: bool,
    start: Clocks,
    end: Clocks,
    origin: Address,
}

#[derive(Block)]
pub(super) struct TestLines {
    pub(super) clock: Signal<In, Domain>,
    pub(super) place: Signal<In, Place>,
    pub(super) settings: Signal<In, IntervalPort>,
    pub(super) inserted: Signal<Out, Inserted>,
    entry: ByLine<Entry>,
    samples: Rom<13, Inserted>,
    address: Reg<Address>,
    sample: Reg<Inserted>,
}

impl TestLines {
    const LATENCY: isize = 2;

    /// Its output is `stage` clocks behind `place`.
    pub(super) fn new(system: System, form: Form, stage: isize) -> Self {
        let (mut samples, mut entries) = (vec![Inserted::default()], Vec::new());
        let mut entry_of = |frame, line: Line| {
            let all = test_lines::waveform(system, frame, line, interval::white(system, form))?;
            if let Some((_, entry)) = entries.iter().find(|(known, _)| *known == all) {
                return Some(*entry);
            }
            let start = all.iter().position(|own| *own != [0; 2])?;
            let end = all.iter().rposition(|own| *own != [0; 2])? + 1;
            let early = |clock: usize| clock.saturating_add_signed(stage - Self::LATENCY);
            let entry = Entry {
                is_ghost: Service::on(system, line) == Some(Service::Ghost),
                start: sized(early(start)),
                end: sized(early(end)),
                origin: sized(samples.len().wrapping_sub(early(start)) % (1 << 13)),
            };
            samples.extend(
                all[start..end]
                    .iter()
                    .map(|own| Inserted { luma: sized(own[0]), chroma: sized(own[1]) }),
            );
            entries.push((all, entry));
            Some(entry)
        };
        let entry = ByLine::new(system, |frame, line| entry_of(frame, line).unwrap_or_default());
        Self { entry, samples: Rom::new(samples.into_iter().enumerate()), ..Self::blank() }
    }
}

impl Logic for TestLines {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, address, sample);
        self.entry.place.next = self.place.val();
        self.address.d.next = 0.into();
        if ((self.entry.row.val().is_ghost && self.settings.val().ghost)
            || (!self.entry.row.val().is_ghost && self.settings.val().test_lines))
            && self.place.val().clock >= self.entry.row.val().start
            && self.place.val().clock < self.entry.row.val().end
        {
            self.address.d.next =
                self.entry.row.val().origin + bit_cast::<13, 11>(self.place.val().clock);
        }
        self.samples.address.next = self.address.q.val();
        self.sample.d.next = self.samples.data.val();
        self.inserted.next = self.sample.q.val();
    }
}
