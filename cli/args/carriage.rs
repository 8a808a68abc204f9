//! Puts a format on the link and in the sampling that the flags ask for.

use anyhow::{Result, bail};
use sdi_spec::{Format, Link, Sampling};

use crate::report::listed;

/// Without a link, the slowest single one that fits.
pub(crate) fn carried(format: &Format, link: Option<Link>, sampling: Sampling) -> Result<Format> {
    let fitting = Vec::from_iter(format.carriages().filter(|other| other.sampling == sampling));
    if let Some(found) = fitting.iter().find(|other| link.is_none_or(|link| link == other.link)) {
        return Ok(*found);
    }
    let name = format.name;
    if let Some(link) = link.filter(|_| !fitting.is_empty()) {
        let links = listed(fitting.iter().map(|other| other.link), "or");
        bail!("{name} as {sampling} goes on --link {links}, not on {link}");
    }
    let mut samplings = Vec::from_iter(format.carriages().map(|other| other.sampling));
    samplings.dedup();
    bail!("no link carries {name} as {sampling}; give --sampling {}", listed(samplings, "or"));
}
