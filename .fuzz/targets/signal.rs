//! `.words` and `.bits`, through the receiver, the analysis and the diagnosis.

#![no_main]

use std::sync::LazyLock;

use sdi_fuzz::{analyse, spliced, valid_file};
use sdi_model::signals::SignalKind::{Bits, Words};

static FILES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let words = ["720p60", "1080i60", "1080p60", "ntsc", "pal"].map(|format| (format, Words));
    let all = words.into_iter().chain([("720p60", Bits), ("pal", Bits)]);
    all.map(|(format, kind)| valid_file(format, kind)).collect()
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [mode, script @ ..] = data else { return };
    let lines = [6600, 8800, 8800, 3432, 3456, 4125, 2160];
    let sources: Vec<_> = FILES.iter().map(Vec::as_slice).zip(lines).collect();
    let (sources, kind) =
        if mode & 1 == 0 { (&sources[..5], Words) } else { (&sources[5..], Bits) };
    let file = if mode & 6 == 0 { script.to_vec() } else { spliced(sources, script) };
    analyse(file, kind, *mode >= 248);
});
