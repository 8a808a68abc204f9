//! Runs the shell blocks of each page, in an empty folder of its own.
//!
//! A block that needs hardware is marked `console`, and is not run.

use std::path::{Path, PathBuf};

use sdi_model::signals::SignalKind;

use super::{pages_in, text_of};
use crate::support::*;

/// The pages that have a test of their own.
const CHECKED: [&str; 3] = ["README.md", "docs/tutorial.md", "docs/guides/hdmi.md"];

/// Returns the folder, and what the commands print. Lines that need the checkout are left to
/// `scripts/test-packages`, which also names the folder of an installed `sdi` in `SDI_INSTALLED`.
fn run_commands(page: &Path) -> (Folder, String) {
    let text = text_of(page);
    let blocks = text.split("```sh\n").skip(1).map(|block| block.split_once("```").unwrap().0);
    let needs_checkout =
        |line: &&str| ["cargo ", "pip ", "scripts/"].iter().any(|s| line.starts_with(s));
    let lines = Vec::from_iter(blocks.flat_map(str::lines).filter(|line| !needs_checkout(line)));
    let folder = Folder::with_prefix("sdi-test-");
    let built = Path::new(env!("CARGO_BIN_EXE_sdi")).parent().unwrap();
    let programs = std::env::var_os("SDI_INSTALLED").map_or(built.into(), PathBuf::from);
    folder.write("page.sh", format!("PATH=$1:$PATH\n{}\n", lines.join("\n")));
    let run = folder.run_with("bash -eu -o pipefail page.sh", |bash| _ = bash.arg(programs));
    assert_eq!(run.status, Some(0), "{page:?}: {}", run.err);
    (folder, run.text())
}

/// Runs the pages that have no test of their own, and holds each to what it says is printed.
fn run_others(is_chosen: impl Fn(&Path) -> bool) {
    let is_new = |page: &PathBuf| !CHECKED.map(project).contains(page) && is_chosen(page);
    let pages = Vec::from_iter(pages_in("docs").into_iter().filter(is_new));
    assert!(pages.len() > 5);
    pages.iter().for_each(|page| assert_prints_what_it_says(page));
}

fn assert_prints_what_it_says(page: &Path) {
    let (text, printed) = (text_of(page), run_commands(page).1);
    for rest in text.split(" prints `").skip(1) {
        let promised = rest.split('`').next().unwrap().replace('\n', " ");
        assert!(printed.contains(&promised), "{page:?} does not print {promised:?}: {printed}");
    }
}

#[test]
#[cfg_attr(not(tools), ignore = "needs FFmpeg; run scripts/test")]
fn as_a_new_user_the_readme_runs() {
    let (folder, _) = run_commands(&project(CHECKED[0]));
    assert!(["clip.html", "build/sdi_rx.h"].iter().all(|file| folder.path(file).is_file()));
}

#[test]
#[cfg_attr(not(tools), ignore = "needs Verilator; run scripts/test")]
fn as_a_new_user_the_tutorial_does_what_it_says() {
    let (folder, printed) = run_commands(&project(CHECKED[1]));
    for words in ["equal to the model", "PASS", "720p60", "SDI_RX_REG_CRC_COUNTS"] {
        assert!(printed.contains(words), "{words}: {printed}");
    }
    let frames = analyse(of_bytes(folder.read("top.bits"), SignalKind::Bits)).1;
    let picture = frames.iter().find(|frame| frame.is_whole()).unwrap().picture();
    assert_eq!(picture.row(719)[2556..], [869, 703, 512, 703]);
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_as_a_new_user_the_converters_to_and_from_hdmi_print_what_their_page_says() {
    assert!(text_of(&project(CHECKED[2])).contains(" prints `"));
    assert_prints_what_it_says(&project(CHECKED[2]));
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_as_a_new_user_the_other_guides_do_what_they_say() {
    run_others(|page| page.starts_with(project("docs/guides")));
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_the_commands_of_the_reference_run() {
    run_others(|page| !page.starts_with(project("docs/guides")));
}
