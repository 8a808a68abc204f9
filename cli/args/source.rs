//! The flags that say what to send, which `encode` and `sim tx` share.

use anyhow::{Context, Result, anyhow, bail};
use sdi_gateware::Core;
use sdi_sim::{Content, Shot};
use sdi_spec::{Division, Format, Link, Pattern, Sampling};

use super::carriage::{carried, division_on};
use super::choice::one_of;
use super::content::{ContentArgs, Contents};
use super::edh::EdhArgs;
use super::payload::PayloadArgs;
use crate::report::note;

#[derive(clap::Args)]
pub(crate) struct SourceArgs {
    /// The video format, such as 1080i59.94; a y4m file can say it. `sdi formats` lists them
    #[arg(long, value_name = "F")]
    format: Option<Format>,
    #[command(flatten)]
    pub(crate) content: ContentArgs,
    /// The link [default: the slowest that fits]
    #[arg(long, value_name = "L", ignore_case = true)]
    #[arg(value_parser = one_of(Link::ALL, Link::name))]
    pub(crate) link: Option<Link>,
    /// How a quad link divides the picture: by two-sample interleave, or into squares [default:
    /// 2si]
    #[arg(long, value_name = "D", ignore_case = true)]
    #[arg(value_parser = one_of(Division::ALL, Division::name))]
    division: Option<Division>,
    /// The sampling on the link
    #[arg(long, value_name = "S", ignore_case = true)]
    #[arg(value_parser = one_of(Sampling::ALL, Sampling::name), default_value = "ycbcr422-10")]
    sampling: Sampling,
}

/// The frames to send, read as they are needed.
pub(crate) struct Source {
    pub(crate) format: Format,
    /// It is a pattern that the core `pattern-tx` can paint.
    pub(crate) is_painted: bool,
    /// How many there are at most, if that is known.
    pub(crate) frames: Option<u64>,
    pub(crate) shots: Box<dyn Iterator<Item = Result<Shot>>>,
}

impl SourceArgs {
    pub(crate) fn open(&self, payload: &PayloadArgs, edh: &EdhArgs) -> Result<Source> {
        let has_two_signals = self.link == Some(Link::DualStream);
        if self.content.input.len() > 1 + usize::from(has_two_signals) {
            bail!("give --input once, or twice with --link 3g-b-ds");
        }
        let carry = |format: &Format| {
            let format = carried(format, self.link, self.sampling)?;
            let format = format.divided(division_on(self.link, self.division)?);
            Ok((format, payload.settings(&format, self.content.pattern)?))
        };
        let (format, settings, contents, frames) = match self.content.input.first() {
            Some(path) => {
                let (format, settings, contents) =
                    self.content.pictures(path, self.format, carry)?;
                (format, settings, contents, self.content.frames)
            }
            None => {
                let format =
                    self.format.context("a pattern needs --format; `sdi formats` lists them")?;
                let (format, settings) = carry(&format)?;
                let pattern = self.content.pattern.context("give --pattern or --input")?;
                if settings.ictcp && pattern.has_colors() {
                    bail!(
                        "the colours of {pattern} are not converted to ICtCp; leave --ictcp out, \
                         or give --input with a .y4m file of ICtCp"
                    );
                }
                let content = Content::Pattern(pattern);
                let contents: Contents = Box::new(std::iter::repeat(content).map(Ok));
                (format, settings, contents, self.content.frames.or(Some(1)))
            }
        };
        let other =
            self.content.input.get(1).map(|path| self.content.pictures(path, Some(format), carry));
        let mut other = other.transpose()?.map(|opened| opened.2);
        let mut contents = contents.take(frames.map_or(usize::MAX, |n| n as usize)).fuse();
        let edh = edh.settings(&format)?;
        let shots = std::iter::from_fn(move || {
            let first = contents.next()?;
            let second = match &mut other {
                Some(other) => Some(other.next().unwrap_or_else(|| Err(second_is_short()))),
                None if format.is_split() => contents.next(),
                None => None,
            };
            if format.is_split() && second.is_none() && !matches!(first, Ok(Content::Pattern(_))) {
                note!("note: this link carries frames in pairs, so the last is sent twice");
            }
            Some(first.and_then(|content| {
                let mut shot = Shot::new(format, content);
                (shot.second, shot.payload, shot.edh) = (second.transpose()?, settings, edh);
                Ok(shot)
            }))
        });
        Ok(Source {
            format,
            is_painted: self.content.input.is_empty()
                && Core::PatternTx.carries(&format)
                && (format.has_sub_images()
                    || self.content.pattern.and_then(Pattern::transfer).is_none())
                && self.content.pattern.is_some_and(|own| {
                    own.labelled(Core::PatternTx.payload_sent(&format, &settings)) == settings
                }),
            frames,
            shots: Box::new(shots),
        })
    }
}

fn second_is_short() -> anyhow::Error {
    anyhow!("the second --input ends before the first; give --frames, no more than both have")
}
