//! What the fuzz targets share.

use std::io::Cursor;

use sdi_model::analysis::{Analysis, Diagnosis};
use sdi_model::signals::{SignalKind, SignalReader, SignalWriter};
use sdi_model::{Encoder, Picture, Receiver, Step};
use sdi_spec::{Format, Pattern};

/// A frame of bars as a file.
pub fn valid_file(format: &str, kind: SignalKind) -> Vec<u8> {
    let format: Format = format.parse().unwrap();
    let picture = Picture::of_pattern(Pattern::Bars75, &format, 0);
    let mut writer = SignalWriter::new(Vec::new(), kind);
    writer.write(&Encoder::default().encode(&format, &Default::default(), &picture)).unwrap();
    writer.finish().unwrap()
}

/// A file that `script` pieces together from valid ones and then damages. Random bytes alone would
/// never be long and right enough to lock. Pieces begin and end on multiples of a source's grain.
pub fn spliced(sources: &[(&[u8], usize)], script: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    for &[kind, a, b, c, d] in script.as_chunks().0.iter().take(40) {
        let (source, grain) = sources[usize::from(kind / 8) % sources.len()];
        let place = usize::from(u16::from_le_bytes([a, b]));
        let from_end = file.len().saturating_sub(place + 1);
        match kind % 8 {
            0 | 1 if file.len() < 200_000 => {
                let pieces = source.chunks(grain).cycle().skip(place % (source.len() / grain));
                pieces
                    .take(usize::from(c) % (1 + 40_000 / grain))
                    .for_each(|piece| file.extend(piece));
            }
            2 => file.truncate(from_end),
            3 => file.extend(vec![d; usize::from(c) * 64]),
            4 => drop(file.splice(from_end..from_end, [c, d])),
            _ => file.iter_mut().skip(from_end).zip([c, d]).for_each(|(byte, new)| *byte = new),
        }
    }
    file
}

/// Reads and analyses a file to its end.
pub fn analyse(file: Vec<u8>, kind: SignalKind, explain: bool) {
    let Ok(signal) = SignalReader::new(Cursor::new(file), kind, None) else { return };
    let (mut receiver, mut analysis) = (Receiver::new(signal), Analysis::default());
    for step in receiver.by_ref() {
        if let Ok(Step::Frame(frame)) = step {
            assert!(frame.faults.is_sorted_by_key(|fault| fault.place));
            assert!(frame.faults.iter().take(9).all(|fault| !fault.to_string().is_empty()));
            assert!(!explain || frame.picture().height() == frame.format.raster.rows());
            analysis.add(&frame);
        }
    }
    if explain && analysis.identity.is_none() {
        assert!(!Diagnosis::of(&receiver).suspicion.is_empty());
    }
}
