//! Names the inner modules for their blocks. Variants of one block get a word that tells them
//! apart.

use super::names::Names;
use crate::Netlist;
use crate::netlist::ScopeId;

/// An inner module, with the instances that came out as this text.
pub(super) struct Variant {
    pub(super) text: String,
    pub(super) scopes: Vec<ScopeId>,
}

/// The name of each variant.
pub(super) fn names(netlist: &Netlist, top: &str, variants: &[Variant]) -> Vec<String> {
    let kind = |variant: &Variant| netlist.scopes[variant.scopes[0]].kind();
    let mut wishes = Vec::new();
    for own in variants {
        let rivals =
            variants.iter().filter(|other| kind(other) == kind(own) && other.text != own.text);
        let theirs = rivals.flat_map(|other| &other.scopes).map(|&scope| words(netlist, scope));
        let (ours, theirs) = (words(netlist, own.scopes[0]), Vec::from_iter(theirs));
        // The nearest instance name that the fewest of the other variants also stand in.
        let shared = |word: &&String| theirs.iter().filter(|words| words.contains(word)).count();
        wishes.push(
            match ours.iter().min_by_key(shared).filter(|word| shared(word) < theirs.len()) {
                Some(word) => format!("{top}__{}_{word}", kind(own)),
                None => format!("{top}__{}", kind(own)),
            },
        );
    }
    let mut names = Names::default();
    let name = |(place, wish): (usize, &String)| {
        let alike = |others: &[String]| others.iter().filter(|other| *other == wish).count();
        match alike(&wishes) {
            1 => names.claim(wish),
            _ => names.claim(&format!("{wish}_{}", ordinal(alike(&wishes[..place]) + 1))),
        }
    };
    wishes.iter().enumerate().map(name).collect()
}

/// The names of the instances from `scope` outwards, less the block's own name.
fn words(netlist: &Netlist, scope: ScopeId) -> Vec<String> {
    let kind = netlist.scopes[scope].kind();
    let scopes = std::iter::successors(Some(scope), |&scope| netlist.scopes[scope].parent);
    let fields = scopes.filter(|&scope| scope != 0).map(|scope| netlist.scopes[scope].field());
    let word = |field: &str| {
        let own = field.split('_').filter(|part| kind.split('_').all(|known| known != *part));
        Vec::from_iter(own).join("_")
    };
    fields.map(word).filter(|word| !word.is_empty()).collect()
}

/// For the places of an array, which have no other name.
fn ordinal(number: usize) -> String {
    const SMALL: &str = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh \
        twelfth thirteenth fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth";
    const TENS: [&str; 8] = ["twent", "thirt", "fort", "fift", "sixt", "sevent", "eight", "ninet"];
    match (number / 10, number % 10) {
        (0 | 1, _) => SMALL.split(' ').nth(number - 1).unwrap_or_default().into(),
        (tens @ 2..10, 0) => format!("{}ieth", TENS[tens - 2]),
        (tens @ 2..10, units) => format!("{}y_{}", TENS[tens - 2], ordinal(units)),
        _ => number.to_string(),
    }
}
