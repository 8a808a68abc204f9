//! Whatever is lost of a signal, what is left keeps its time.
#![expect(clippy::single_range_in_vec_init, reason = "they are lists of spans")]

use std::ops::Range;

use serde_json::json;

use crate::support::*;

const PCAP_HEADER: usize = 24;
const RECORD: usize = 16 + 1442;
const WAV_HEADER: usize = 104;

/// A copy of one of our captures without these spans of datagrams.
fn without(folder: &Folder, from: &str, lost: impl AsRef<[Range<usize>]>, to: &str) {
    let file = folder.read(from);
    let records = file[PCAP_HEADER..].chunks(RECORD).enumerate();
    let kept = records.filter(|(at, _)| !lost.as_ref().iter().any(|span| span.contains(at)));
    folder.write(
        to,
        Vec::from_iter(file[..PCAP_HEADER].iter().chain(kept.flat_map(|record| record.1)).copied()),
    );
}

/// The samples of two channels that `decode` gives, and how many pictures.
fn decoded(folder: &Folder, signal: &str) -> (Vec<[u8; 6]>, usize) {
    let said = folder.run(&format!("sdi decode {signal} --audio a.wav --out p.uyvy")).err;
    let pictures =
        said.split("Wrote ").nth(1).and_then(|rest| rest.split(' ').next()?.parse().ok());
    (folder.read("a.wav")[WAV_HEADER..].as_chunks().0.to_vec(), pictures.expect(&said))
}

/// Each sample is the right one or silence, and at most so many are silent that were not.
#[track_caller]
fn assert_level(found: &[[u8; 6]], whole: &[[u8; 6]], most_lost: usize) {
    assert_eq!(found.len(), whole.len());
    let wrong = Vec::from_iter(found.iter().zip(whole).filter(|pair| pair.0 != pair.1));
    assert!(wrong.iter().all(|pair| *pair.0 == [0; 6]), "a sample is out of its place");
    assert!((1..=most_lost).contains(&wrong.len()), "{} are lost", wrong.len());
}

#[test]
fn audio_stays_level_with_the_pictures_when_datagrams_are_lost() {
    let folder = Folder::new();
    for (name, frame, lost) in [("720p59.94", 2249, 50), ("525i59.94", 819, 20)] {
        folder
            .run(&format!(
                "sdi encode --format {name} --pattern black --frames 3 --tone 2 --out s.pcap"
            ))
            .succeeds();
        let (whole, _) = decoded(&folder, "s.pcap");
        let at = |start: usize| start..start + lost;
        let mut cases = vec![vec![at(frame + frame / 3)], vec![at(frame + 100)]];
        if name.starts_with("720") {
            assert_eq!(whole.len(), 2402);
            // Over the edge of a frame, twice in one, and for longer than the block numbers count.
            cases.extend([
                vec![at(2 * frame - 25)],
                vec![at(2500), at(3500)],
                vec![at(2400), 2600..3500],
            ]);
        }
        for spans in cases {
            without(&folder, "s.pcap", &spans, "cut.pcap");
            let (found, pictures) = decoded(&folder, "cut.pcap");
            let share =
                spans.iter().map(|span| span.len() + 6).sum::<usize>() * whole.len() / (3 * frame);
            assert_eq!(pictures, 3, "{name}: {spans:?}");
            assert_level(&found, &whole, share);
        }
    }
}

#[test]
fn a_frame_that_is_cut_short_has_all_its_samples() {
    let folder = Folder::new();
    folder
        .run("sdi encode --format 720p50 --pattern black --frames 3 --tone 2 --out s.words")
        .succeeds();
    let ((whole, _), file, line) = (decoded(&folder, "s.words"), folder.read("s.words"), 4 * 1980);
    folder.write("cut.words", [&file[..1250 * line], &file[1500 * line..]].concat());
    assert_level(&decoded(&folder, "cut.words").0, &whole, 321);
    folder.write("part.words", &file[100 * line..600 * line]);
    let (found, pictures) = decoded(&folder, "part.words");
    // With no control packet, all four channels of the group are written.
    assert_eq!((found.len(), pictures), (2 * 960, 1));
}

#[test]
fn channels_that_begin_later_are_in_the_file_too() {
    let folder = Folder::new();
    for (channels, file) in [(2, "2.words"), (4, "4.words")] {
        folder
            .run(&format!(
                "sdi encode --format 720p50 --pattern black --tone {channels} --out {file}"
            ))
            .succeeds();
    }
    folder.join("both.words", &["2.words", "4.words"]);
    folder.run("sdi decode both.words --audio a.wav").succeeds();
    let file = folder.read("a.wav");
    let (first, second) = file[WAV_HEADER..].as_chunks::<12>().0.split_at(960);
    assert!(
        first.iter().zip(second).all(|(two, four)| two[..6] == four[6..] && two[6..] == [0; 6])
    );
    assert!(second.len() == 960 && second[1] != [0; 12]);
    folder.refuses("sdi decode both.words --audio -", &["channel 4 begins in frame 2", "a file"]);
}

#[test]
fn two_captures_of_a_dual_link_are_paired_by_their_time_stamps() {
    let folder = Folder::new();
    let encode = "sdi encode --format 1080p50 --link dual --pattern moving --frames 6";
    folder.run(&format!("{encode} --out a.pcap --out b.pcap")).succeeds();
    let last_four = folder.run("sdi decode a.pcap b.pcap --skip 2 --out -").succeeds().out;
    // A frame of 40 ms has 5397 datagrams.
    without(&folder, "b.pcap", [0..5397 * 28 / 40], "late.pcap");
    assert!(folder.run("sdi decode a.pcap late.pcap --out -").succeeds().out == last_four);
    folder.run("sdi convert a.pcap late.pcap --out a.words --out b.words").succeeds();
    assert!(folder.run("sdi decode a.words b.words --out -").succeeds().out == last_four);

    without(&folder, "a.pcap", [5397..usize::MAX], "first.pcap");
    without(&folder, "b.pcap", [0..2 * 5397], "last.pcap");
    folder.refuses("sdi decode first.pcap last.pcap --out x.y4m", &["0.080 s apart", "editcap -t"]);
}

#[test]
fn a_sender_that_begins_its_sequence_numbers_anew_loses_no_frame() {
    let folder = Folder::new();
    // The second begins among the datagrams that are held, before them, and ahead of them.
    for (name, frames) in [("625i50", 1), ("720p60", 1), ("720p60", 15)] {
        folder
            .run(&format!(
                "sdi encode --format {name} --pattern black --frames {frames} --out 1.pcap"
            ))
            .succeeds();
        let first = folder.read("1.pcap");
        let second = &first[PCAP_HEADER..][..(first.len() - PCAP_HEADER) / frames];
        folder.write("both.pcap", [&first, second].concat());
        let found = folder.analysis("both.pcap");
        assert_eq!(
            ["frames", "fault_count", "notes"].map(|key| &found[key]),
            [&json!(frames + 1), &json!(0), &json!(["1 restart of the sequence numbers"])],
            "{name}"
        );
    }
}

#[test]
fn composite_sdi_that_lacks_lines_or_a_field_is_faulty() {
    let folder = Folder::new();
    for (system, line, lost) in
        [("pal", 1135, [100..200, 400..500]), ("ntsc-m", 910, [100..200, 263..525])]
    {
        let frames = if system == "pal" { 1 } else { 2 };
        folder
            .run(&format!(
                "sdi composite --system {system} --pattern black --frames {frames} --out s.words"
            ))
            .succeeds();
        let (file, decode) = (
            folder.read("s.words"),
            format!("sdi composite --system {system} --out s.wav --decode"),
        );
        folder.write("late.words", &file[2 * line * 100..]);
        folder.run(&format!("{decode} late.words")).succeeds();
        for Range { start, end } in lost {
            // The second field of PAL is two samples on.
            let at = |lines: usize| {
                2 * (line * lines + if system == "pal" && lines > 313 { 2 } else { 0 })
            };
            folder.write("cut.words", [&file[..at(start)], &file[at(end)..]].concat());
            let run = folder.run(&format!("{decode} cut.words"));
            assert!(
                run.status == Some(1) && run.err.contains("missing lines"),
                "{start}: {}",
                run.err
            );
        }
    }
}

#[test]
fn captions_from_before_the_timecode_are_not_sent_in_place_of_the_due_ones() {
    let folder = Folder::new();
    let rows = ["00:00:00:00\tc1c1 c1c1", "00:59:59:28\tc2c2 c2c2 4343", "01:00:00:01\tc4c4"];
    folder.write("all.scc", format!("Scenarist_SCC V1.0\n\n{}\n", rows.join("\n\n")));
    folder.write("due.scc", "Scenarist_SCC V1.0\n\n01:00:00:00\t4343 c4c4\n");
    let [all, due] = ["all", "due"].map(|name| {
        let flags = "--system ntsc-m --pattern black --frames 2 --timecode 01:00:00:00 --out -";
        folder.run(&format!("sdi composite {flags} --captions {name}.scc")).succeeds()
    });
    assert!(
        all.out == due.out && all.err.contains("4 pairs of captions are due before"),
        "{}",
        all.err
    );
}
