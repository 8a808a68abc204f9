//! Composite SDI at 143 and 177 Mb/s: the words TRS and ID within the tip of sync (SMPTE ST 259).

use sdi_spec::composite::digital::{ID_FIELD_BITS, ID_LAST_LINE, Lattice, TRS};
use sdi_spec::word;

use crate::ancillary::with_parity;
use crate::signals::{SignalError, SignalReader};

/// So long after 0H an equalising pulse is over, and a line's sync pulse is not.
const EQUALISED_SECONDS: f64 = 3.5e-6;

/// The words of the link for the samples of a frame, which is this one of its colour sequence.
///
/// # Panics
/// If they are fewer than a frame has.
pub fn with_trs(lattice: &Lattice, frame: u64, samples: &[u16]) -> Vec<u16> {
    let mut words =
        Vec::from_iter(samples.iter().map(|&code| code.clamp(word::LOWEST, word::HIGHEST)));
    let [middle, last] = lattice.last_lines.map(|line| line.0);
    for line in 1..=last {
        let field = u16::from(line > middle);
        let id =
            (line - field * middle).min(ID_LAST_LINE) << ID_FIELD_BITS | (2 * frame as u16 + field);
        let start = usize::from(line - 1) * lattice.line_samples
            + usize::from(field) * lattice.extra_samples();
        let marks = TRS.into_iter().chain([with_parity(id as u8)]);
        words[start + lattice.trs_start..].iter_mut().zip(marks).for_each(|(to, mark)| *to = mark);
    }
    words
}

/// A line of the link.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SerialLine {
    /// The field of the colour sequence, from 1.
    pub field: u8,
    /// The line in the field. 31 also stands for all later ones.
    pub line: u8,
    /// Its ID has the right parity and follows from the lines before, and the next TRS or the
    /// signal's end stands where it should.
    pub is_sound: bool,
    /// From the first after 0H, with the tip of sync in place of TRS and ID.
    pub samples: Vec<u16>,
}

/// Finds the lines of a signal that starts at any bit, in bounded memory.
pub struct SerialReader {
    from: SignalReader,
    lattice: Lattice,
    units: Vec<u16>,
    /// The bit at which the next line may begin.
    place: usize,
    has_more: bool,
    /// The last line's field from 0, and its number in that field if that is known.
    last: Option<(u8, Option<u16>)>,
}

impl SerialReader {
    /// A reader of one system.
    pub fn new(from: SignalReader, lattice: Lattice) -> Self {
        Self { from, lattice, units: Vec::new(), place: 0, has_more: true, last: None }
    }

    /// The word that is so many after `place`.
    fn word(&self, later: usize) -> Option<u16> {
        let (unit, shift) = (self.place / word::BITS + later, self.place % word::BITS);
        let high = if shift == 0 { 0 } else { *self.units.get(unit + 1)? };
        Some((self.units.get(unit)? >> shift | high << (word::BITS - shift)) & 0x3FF)
    }

    fn has_trs(&self, later: usize) -> bool {
        TRS.iter()
            .zip(later + self.lattice.trs_start..)
            .all(|(&mark, at)| self.word(at) == Some(mark))
    }

    fn take_line(&mut self) -> Option<SerialLine> {
        let Lattice { line_samples, trs_start, codes, .. } = self.lattice;
        let longest = line_samples + self.lattice.extra_samples();
        let is_last = !self.has_more && self.word(longest + trs_start + TRS.len()).is_none();
        let found = [line_samples, longest].into_iter().find(|&length| self.has_trs(length));
        let length = found.unwrap_or(if is_last { longest } else { line_samples });
        let mut samples = Vec::from_iter((0..length).map_while(|at| self.word(at)));
        let id = *samples.get(trs_start + TRS.len())?;
        samples[trs_start..=trs_start + TRS.len()].fill(codes[0]);
        // After a slip the next TRS may be early.
        self.place += word::BITS * if found.is_some() { length } else { length / 2 };
        let (field, line) = (id as u8 % (1 << ID_FIELD_BITS), id as u8 >> ID_FIELD_BITS);
        let has_parity = id == with_parity(id as u8);
        let follows = self.follow(has_parity.then_some((field, line.into())), &samples);
        let is_sound = has_parity && follows && (found.is_some() || is_last);
        Some(SerialLine { field: field + 1, line, is_sound, samples })
    }

    /// Counts a line, and returns whether its ID is the one that is due. An ID says 31 for most of
    /// a field, so only the count shows that lines are missing there.
    fn follow(&mut self, id: Option<(u8, u16)>, samples: &[u16]) -> bool {
        let [middle, last] = self.lattice.last_lines.map(|line| line.0);
        let length = |field: u8| if field.is_multiple_of(2) { middle } else { last - middle };
        let next_field = |field: u8| (field + 1) % self.lattice.fields();
        let due = self.last.map(|(field, line)| match line {
            Some(line) if line == length(field) => (next_field(field), Some(1)),
            None if id.is_some_and(|id| id.1 == 1) => (next_field(field), Some(1)),
            _ => (field, line.map(|line| line + 1)),
        });
        self.last = due;
        let Some((field, line)) = id else { return false };
        // A field's last lines may begin with an equalising pulse, and no others after line 31 do.
        let [tip, blanking, _] = self.lattice.codes;
        let in_sync = samples.get((EQUALISED_SECONDS * self.lattice.hertz()) as usize);
        let is_equalised = in_sync.is_some_and(|&code| code > tip.midpoint(blanking));
        let fits = due.is_none_or(|(due_field, due_line)| {
            let is_mid_field =
                due_line.is_some_and(|due| (ID_LAST_LINE..length(field) - 2).contains(&due));
            due_field == field
                && due_line.map_or(ID_LAST_LINE, |due| due.min(ID_LAST_LINE)) == line
                && !(is_mid_field && is_equalised)
        });
        if !fits || due.is_none() {
            self.last = Some((field, (line < ID_LAST_LINE).then_some(line)));
        }
        fits
    }
}

impl Iterator for SerialReader {
    type Item = Result<SerialLine, SignalError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if self.has_more && self.word(2 * self.lattice.line_samples).is_none() {
                self.units.drain(..self.place / word::BITS);
                self.place %= word::BITS;
                match self.from.read(&mut self.units) {
                    Ok(has_more) => self.has_more = has_more,
                    Err(error) => return Some(Err(error)),
                }
            } else if self.has_trs(0) {
                return self.take_line().map(Ok);
            } else {
                self.word(0)?;
                self.place += 1;
            }
        }
    }
}
