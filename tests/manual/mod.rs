//! What the manual names must exist, what it generates must be current, and its commands must run.

mod commands;
mod core_pages;
mod timing_diagram;

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::*;

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files = Vec::from_iter(
        paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }),
    );
    files.sort();
    files
}

/// The Markdown files under a folder of the project.
pub(crate) fn pages_in(folder: &str) -> Vec<PathBuf> {
    let mut pages = files_in(&project(folder));
    pages.retain(|page| page.extension().is_some_and(|ending| ending == "md"));
    pages
}

pub(crate) fn text_of(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{path:?}: {error}"))
}

/// Holds a generated file to this text. With `SDI_WRITE_MANUAL=1` it writes the text instead.
pub(crate) fn assert_current(path: &Path, text: &str) {
    if std::env::var_os("SDI_WRITE_MANUAL").is_some() {
        fs::write(path, text).unwrap();
    } else {
        assert!(text_of(path) == text, "{path:?}: run this test with SDI_WRITE_MANUAL=1");
    }
}

#[test]
fn each_clause_of_the_standards_names_a_block_and_a_test_that_exist() {
    let files = ["spec/src", "model/src", "gateware/src", "tests"].map(|f| files_in(&project(f)));
    let is_rust = |file: &&PathBuf| file.extension().is_some_and(|ending| ending == "rs");
    let source = String::from_iter(files.iter().flatten().filter(is_rust).map(|f| text_of(f)));
    let page = text_of(&project("docs/standards.md"));
    let rows = page.lines().filter(|line| line.starts_with('|'));
    let names = Vec::from_iter(rows.flat_map(|row| row.split('`').skip(1).step_by(2)));
    assert!(names.len() > 80);
    for name in names {
        let is_block = project("gateware/src").join(name).is_file();
        assert!(is_block || source.contains(&format!("fn {name}(")), "{name}");
    }
}

fn has_heading(page: &Path, anchor: &str) -> bool {
    let anchor_of = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase();
        words.replace(' ', "-").replace(|c: char| !c.is_alphanumeric() && c != '-', "")
    };
    text_of(page).lines().any(|line| line.starts_with('#') && anchor_of(line) == anchor)
}

#[test]
fn every_link_between_the_pages_leads_somewhere() {
    let mut broken = Vec::new();
    for page in pages_in("docs").into_iter().chain(["README.md", "CHANGELOG.md"].map(project)) {
        let text = text_of(&page);
        let links = text.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0);
        for link in links.filter(|link| !link.starts_with("http")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            if !target.exists() || !anchor.is_empty() && !has_heading(&target, anchor) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert_eq!(broken, [""; 0]);
}

#[test]
#[cfg_attr(not(tools), ignore = "needs mdBook; run scripts/test")]
fn the_book_has_every_page_and_its_search_knows_the_fields_terms() {
    let (folder, docs) = (Folder::new(), project("docs"));
    let book = folder.path("book");
    let run = folder.run_with("mdbook build --dest-dir", |own| _ = own.arg(&book).arg(&docs));
    assert!(!run.succeeds().err.contains("WARN"));
    for page in pages_in("docs").iter().filter(|page| !page.ends_with("SUMMARY.md")) {
        let built = book.join(page.strip_prefix(&docs).unwrap()).with_extension("html");
        assert!(built.is_file(), "SUMMARY.md lacks {page:?}");
    }
    let index = folder.files_in("book").into_iter().find(|name| name.starts_with("searchindex"));
    let index = text_of(&book.join(index.unwrap()));
    for term in ["HANC", "VANC", "VPID", "pathological", "2SI", "VBI", "ASRC"] {
        assert!(index.contains(term), "{term}");
    }
}
