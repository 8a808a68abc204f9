//! pcap and pcapng, through ST 2022-6 to the analysis.

#![no_main]

use std::sync::LazyLock;

use sdi_fuzz::{analyse, spliced, valid_file};
use sdi_model::signals::SignalKind::{Pcap, Pcapng};

static FILES: LazyLock<[Vec<u8>; 4]> = LazyLock::new(|| {
    [("720p60", Pcap), ("720p60", Pcapng), ("pal", Pcap), ("pal", Pcapng)]
        .map(|(format, kind)| valid_file(format, kind))
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [mode, script @ ..] = data else { return };
    let is_sd = mode & 0x20 != 0;
    let file = &FILES[usize::from(mode & 1) + 2 * usize::from(is_sd)];
    // A frame is so many packets of one size, after a shorter header.
    let count = if is_sd { 982 } else { 2249 };
    let (header, packets) = file.split_at(file.len() % count);
    let body = if mode & 6 == 0 {
        script.to_vec()
    } else {
        spliced(&[(packets, packets.len() / count)], script)
    };
    let header = &header[..if mode & 0x18 == 0 { 4 } else { header.len() }];
    analyse([header, &body].concat(), Pcap, *mode >= 248);
});
