//! Puts a format on the link and in the sampling that the flags ask for.

use anyhow::{Result, bail};
use sdi_spec::{Division, Format, Link, Sampling};

use crate::report::listed;

/// The division that `--division` asks for on a link.
pub(crate) fn division_on(link: Option<Link>, division: Option<Division>) -> Result<Division> {
    match division {
        Some(Division::Squares) if link != Some(Link::Quad) => {
            bail!("only a quad link has squares; give --link quad, or leave --division out")
        }
        _ => Ok(division.unwrap_or_default()),
    }
}

/// Without a link, the slowest single one that fits.
pub(crate) fn carried(format: &Format, link: Option<Link>, sampling: Sampling) -> Result<Format> {
    let fitting = Vec::from_iter(format.carriages().filter(|other| other.sampling == sampling));
    if let Some(found) = fitting.iter().find(|other| link.is_none_or(|link| link == other.link)) {
        return Ok(*found);
    }
    let name = format.name;
    if link == Some(Link::SixG)
        && format.plain().link == Link::LevelA
        && sampling != Sampling::Ycbcr422
    {
        bail!(
            "{name} as {sampling} on 6g (ST 2081-10 mode 2) is not supported; give --sampling \
            ycbcr422-10, and leave --link out"
        );
    }
    if let Some(link) = link.filter(|_| !fitting.is_empty()) {
        let links = listed(fitting.iter().map(|other| other.link), "or");
        bail!("{name} as {sampling} goes on --link {links}, not on {link}");
    }
    let mut samplings = Vec::from_iter(format.carriages().map(|other| other.sampling));
    samplings.dedup();
    bail!("no link carries {name} as {sampling}; give --sampling {}", listed(samplings, "or"));
}
