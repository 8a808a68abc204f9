//! Chooses which of an export's variants to verify, since the whole core has some nine hundred.

use std::collections::BTreeSet;

use sdi_spec::{Format, Link, Sampling};

/// Each format once and each link in each sampling at least once, in their order. A format that
/// can takes a link and a sampling that no other has had.
pub(crate) fn covering(all: &[Format]) -> Vec<Format> {
    let mode = |format: &Format| -> (Link, Sampling) { (format.link, format.sampling) };
    let mut chosen = Vec::<Format>::new();
    let is_new =
        |chosen: &[Format], format: &Format| chosen.iter().all(|other| mode(other) != mode(format));
    for variants in all.chunk_by(|a, b| a.code == b.code) {
        chosen.push(*variants.iter().find(|own| is_new(&chosen, own)).unwrap_or(&variants[0]));
    }
    for format in all {
        if is_new(&chosen, format) {
            chosen.push(*format);
        }
    }
    chosen.sort_by_key(|format| format.code);
    chosen
}

/// How many formats there are among these variants.
pub(super) fn count_formats(variants: &[Format]) -> usize {
    BTreeSet::from_iter(variants.iter().map(|format| format.code)).len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_format_and_every_mode_is_among_few() {
        let chosen = covering(Format::variants());
        for format in Format::variants() {
            assert!(chosen.iter().any(|other| other.code == format.code), "{format}");
            let has_mode =
                |other: &Format| (other.link, other.sampling) == (format.link, format.sampling);
            assert!(chosen.iter().any(has_mode), "{format}");
        }
        assert!(chosen.len() < 100);
        assert_eq!(covering(Format::ALL), Format::ALL);
    }
}
