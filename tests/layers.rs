//! Imports point down the list of folders, and never up or in a circle.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use syn::visit::{self, Visit};

use crate::support::project;

/// From the top down. Of two folders in a row of the architecture, only the first may use the
/// other.
const GATEWARE: &str = "export cores inline bus composite asi mapping ancillary picture audio \
    link line raster parts prelude";
const SIM: &str = "testbench verify observe stimulus engine";
const CLI: &str = "commands args files report";

/// The names that a file reaches through the root of its crate.
struct Reached {
    /// So many times `super` is the root.
    depth: usize,
    names: BTreeSet<String>,
}

impl Reached {
    fn add(&mut self, path: &[String]) {
        let ups = path.iter().take_while(|step| *step == "super").count();
        let start = if path[0] == "crate" { Some(1) } else { (ups == self.depth).then_some(ups) };
        self.names.extend(start.and_then(|start| path.get(start)).cloned());
    }

    fn add_tree(&mut self, path: &[String], tree: &syn::UseTree) {
        let with = |step: &dyn ToString| [path, &[step.to_string()]].concat();
        match tree {
            syn::UseTree::Path(step) => self.add_tree(&with(&step.ident), &step.tree),
            syn::UseTree::Group(group) => {
                group.items.iter().for_each(|own| self.add_tree(path, own))
            }
            syn::UseTree::Name(last) => self.add(&with(&last.ident)),
            syn::UseTree::Rename(last) => self.add(&with(&last.ident)),
            syn::UseTree::Glob(_) => self.add(&with(&"*")),
        }
    }
}

impl Visit<'_> for Reached {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_tree(&[], &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.add(&Vec::from_iter(path.segments.iter().map(|step| step.ident.to_string())));
        visit::visit_path(self, path);
    }

    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        self.depth += 1;
        visit::visit_item_mod(self, module);
        self.depth -= 1;
    }
}

/// What a file of `folder`, so many modules deep, uses that is not below it in `order`.
fn wrong_imports(order: &str, folder: &str, depth: usize, source: &str) -> Vec<String> {
    let mut reached = Reached { depth, names: BTreeSet::new() };
    reached.visit_file(&syn::parse_file(source).unwrap());
    let allowed = Vec::from_iter(order.split(' ').skip_while(|own| *own != folder));
    reached.names.into_iter().filter(|name| !allowed.contains(&name.as_str())).collect()
}

fn walk(order: &str, folder: &str, path: &Path, depth: usize) -> Vec<String> {
    if path.is_dir() {
        let entries = fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path());
        return entries.flat_map(|entry| walk(order, folder, &entry, depth + 1)).collect();
    }
    if path.extension().is_none_or(|extension| extension != "rs") {
        return Vec::new();
    }
    let depth = depth - usize::from(path.ends_with("mod.rs"));
    let wrong = wrong_imports(order, folder, depth, &fs::read_to_string(path).unwrap());
    wrong.iter().map(|name| format!("{} uses {name}", path.display())).collect()
}

#[test]
fn imports_point_down_and_no_file_is_loose() {
    let mut wrong = Vec::new();
    for (root, order) in [("gateware/src", GATEWARE), ("sim/src", SIM), ("cli", CLI)] {
        for entry in fs::read_dir(project(root)).unwrap().map(Result::unwrap) {
            let name = entry.file_name().into_string().unwrap();
            if !["lib.rs", "main.rs"].contains(&name.as_str()) {
                assert!(order.split(' ').any(|folder| folder == name), "{root}/{name} is loose");
                wrong.extend(walk(order, &name, &entry.path(), 1));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn each_way_to_reach_up_is_found() {
    let source = "use crate::{parts::Delay, cores::Receiver, Interface}; use super::super::bus::*;
        use super::crc; fn f() { crate::mapping::f() } mod tests { use super::super::crc; }";
    assert_eq!(
        wrong_imports(GATEWARE, "link", 2, source),
        ["Interface", "bus", "cores", "mapping"]
    );
}
