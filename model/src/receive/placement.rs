//! Finds a line's raster and number, by looking up to a frame ahead.
//!
//! Line numbers are believed unless F and V keep contradicting them, so that a fault of either is
//! reported as what it is. SD has none, and is placed by F and V alone.

use std::sync::LazyLock;

use sdi_spec::{Format, Line, Raster};

use super::window::{Bit, SAMPLE, Window};
use crate::timing_words::{Xyz, v_is_free};

/// The lines in a row without any TRS that end a signal.
pub(crate) const LOST_LINES: u64 = 4;

/// Where a line stands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Placement {
    pub(crate) raster: Raster,
    pub(crate) line: Line,
}

impl Placement {
    /// The line so many later, or earlier.
    pub(crate) fn after(self, lines: isize) -> Self {
        let from_0 = (self.line.0 as isize - 1 + lines).rem_euclid(self.raster.lines as isize);
        Self { line: Line(from_0 as u16 + 1), ..self }
    }

    pub(crate) fn flags(self) -> (bool, bool) {
        let xyz = Xyz::of(&self.raster, self.line, true);
        (xyz.f, xyz.v)
    }

    /// Whether a valid signal may have this F and V here.
    pub(crate) fn allows(self, (f, v): (bool, bool)) -> bool {
        let right = self.flags();
        f == right.0 && (v == right.1 || v_is_free(&self.raster, self.line))
    }
}

/// Each raster that a cable may have, once.
pub(crate) fn known_rasters() -> impl Iterator<Item = Raster> {
    static RASTERS: LazyLock<Vec<Raster>> = LazyLock::new(|| {
        let mut rasters = Vec::new();
        for raster in Format::variants().iter().map(Format::cable) {
            rasters.extend((!rasters.contains(&raster)).then_some(raster));
        }
        rasters
    });
    RASTERS.iter().copied()
}

pub(crate) fn line_bits(raster: &Raster) -> Bit {
    raster.samples_per_line as Bit * SAMPLE
}

pub(crate) fn sav_bit(raster: &Raster, start: Bit) -> Bit {
    start + (raster.blanking_samples() - raster.trs_samples()) as Bit * SAMPLE
}

/// What a line says about itself.
#[derive(Clone, Copy, Default)]
pub(crate) struct Claim {
    pub(crate) has_trs: bool,
    pub(crate) number: Option<Line>,
    /// F and V, unless its EAV and SAV disagree.
    pub(crate) flags: Option<(bool, bool)>,
}

impl Claim {
    pub(crate) fn at(window: &mut Window, raster: &Raster, start: Bit) -> Self {
        let places = [start, sav_bit(raster, start)];
        let flags =
            places.map(|bit| window.corrected_trs(bit, raster.streams).map(|xyz| (xyz.f, xyz.v)));
        Self {
            has_trs: places.iter().any(|&bit| window.trs(bit, raster.streams).is_some()),
            number: window
                .trs(start, raster.streams)
                .filter(|_| !raster.is_sd())
                .and_then(|_| window.line_number(start, raster.streams)),
            flags: match flags {
                [Some(eav), Some(sav)] => Some(eav).filter(|_| eav == sav),
                [eav, sav] => eav.or(sav),
            },
        }
    }
}

/// The place of the line at `start`, whose length is that of `like`. `expected` wins a tie.
pub(crate) fn place(
    window: &mut Window,
    like: &Raster,
    start: Bit,
    expected: Option<Placement>,
) -> Placement {
    let claims = look_ahead(window, like, start);
    let numbered = first_numbered(&claims, like);
    let edges = claims
        .windows(2)
        .zip(1..)
        .filter_map(|(pair, at)| Some((pair[0].flags?, pair[1].flags?, at)));
    let edges: Vec<_> = edges.filter(|edge| edge.0 != edge.1).take(2).collect();

    // Each with the disagreements, in halves, that it is behind from the start.
    let mut candidates = Vec::new();
    for raster in known_rasters().filter(|raster| raster.has_lines_of(like)) {
        let lines = || (1..=raster.lines).map(move |line| Placement { raster, line: Line(line) });
        candidates.extend(numbered.map(|line| (0, Placement { raster, line })));
        for &(before, after, at) in &edges {
            let is_edge =
                |line: &Placement| (line.after(-1).flags(), line.flags()) == (before, after);
            candidates.extend(lines().find(is_edge).map(|line| (3, line.after(-at))));
        }
        let first_flags = claims.iter().find_map(|claim| claim.flags);
        candidates.extend(
            lines()
                .find(|line| first_flags.is_none_or(|f| f == line.flags()))
                .map(|line| (4, line)),
        );
    }
    let is_numbered = |placement: Placement| numbered.is_none_or(|line| line == placement.line);
    let expected =
        expected.map(|placement| (if is_numbered(placement) { 0 } else { 1 }, placement));
    // The format may change with the next frame, so this one's lines count first.
    let this_frame = numbered.map_or(claims.len(), |line| usize::from(like.lines - line.0) + 1);
    let cost = |&(handicap, first): &(usize, Placement)| {
        let is_wrong = |&at: &usize| {
            claims[at].flags.is_some_and(|flags| !first.after(at as isize).allows(flags))
        };
        let split = this_frame.min(claims.len());
        (
            handicap + 2 * (0..split).filter(is_wrong).count(),
            (split..claims.len()).filter(is_wrong).count(),
        )
    };
    let best = expected.into_iter().chain(candidates).min_by_key(cost);
    best.map_or(Placement { raster: *like, line: Line(1) }, |best| best.1)
}

/// The lines from `start` on, as far as they keep their timing and count on without a jump.
fn look_ahead(window: &mut Window, like: &Raster, start: Bit) -> Vec<Claim> {
    let (mut claims, mut lost) = (Vec::<Claim>::new(), 0);
    while claims.len() <= usize::from(like.lines) && lost < LOST_LINES {
        let claim = Claim::at(window, like, start + claims.len() as Bit * line_bits(like));
        lost = if claim.has_trs { 0 } else { lost + 1 };
        claims.push(claim);
        if let [.., a, b, c, d] = claims[..]
            && follows(a, b, like)
            && !follows(b, c, like)
            && follows(c, d, like)
        {
            claims.truncate(claims.len() - 2);
            break;
        }
    }
    claims
}

fn follows(earlier: Claim, later: Claim, like: &Raster) -> bool {
    let valid = |claim: Claim| {
        claim.number.map(|line| line.0).filter(|line| (1..=like.lines).contains(line))
    };
    valid(earlier)
        .zip(valid(later))
        .is_some_and(|(earlier, later)| earlier % like.lines + 1 == later)
}

/// The number of the first line, by the first two that count on; or by its own, if it is alone.
fn first_numbered(claims: &[Claim], like: &Raster) -> Option<Line> {
    let counting = claims.windows(2).position(|pair| follows(pair[0], pair[1], like));
    let at = counting
        .or((claims.iter().filter(|claim| claim.number.is_some()).count() == 1).then_some(0))?;
    let line = claims[at].number.filter(|line| (1..=like.lines).contains(&line.0))?;
    Some(Placement { raster: *like, line }.after(-(at as isize)).line)
}
