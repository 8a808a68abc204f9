//! The flags that name a pattern or pictures, and the reading of those.

use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use sdi_model::pictures::{PictureKind, PictureReader};
use sdi_sim::Content;
use sdi_spec::payload::PayloadSettings;
use sdi_spec::{Format, Pattern};

use super::choice::{by_extension, extensions, one_of};
use super::shape::ShapeArgs;
use crate::files::input::{self, Input};
use crate::report::{count, note};

pub(crate) type Contents = Box<dyn Iterator<Item = Result<Content>>>;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("source").required(true).args(["pattern", "input"]))]
#[command(mut_arg("rows", |arg| arg.conflicts_with("pattern")))]
#[command(mut_arg("field_order", |arg| arg.conflicts_with("pattern")))]
pub(crate) struct ContentArgs {
    /// Send a test pattern
    #[arg(long, value_name = "P", ignore_case = true)]
    #[arg(value_parser = one_of(Pattern::ALL, Pattern::name))]
    pub(crate) pattern: Option<Pattern>,
    /// Send the pictures of a .y4m, .v210, .uyvy, .png, .jpg, .tif, .bmp, .yuv, .img or .dat file,
    /// or of standard input (-). Give it twice for the two signals of --link 3g-b-ds
    #[arg(long, value_name = "PICTURES")]
    pub(crate) input: Vec<PathBuf>,
    /// The type of the picture file, overriding its extension
    #[arg(long, value_name = "KIND", requires = "input", ignore_case = true)]
    #[arg(value_parser = one_of(PictureKind::READ, PictureKind::name))]
    input_type: Option<PictureKind>,
    #[command(flatten)]
    shape: ShapeArgs,
    /// Frames to send [default: all of a clip; one of a pattern or a still]
    #[arg(long, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=u32::MAX.into()))]
    pub(crate) frames: Option<u64>,
}

impl ContentArgs {
    /// `carry` puts the format on its link, and gives its settings.
    pub(crate) fn pictures(
        &self,
        path: &Path,
        format: Option<Format>,
        carry: impl Fn(&Format) -> Result<(Format, PayloadSettings)>,
    ) -> Result<(Format, PayloadSettings, Contents)> {
        let (name, failure) = (input::name(path), input::cannot_read(path));
        let (kind, mut reader) = self.reader(path).context(failure.clone())?;
        reader.assume(self.shape.shape());
        let format = format.map_or_else(|| reader.format(), Ok).context(failure.clone())?;
        let (format, mut settings) = carry(&format)?;
        let rate = reader.frame_rate().filter(|&rate| !format.rate.matches(rate));
        settings.widescreen |= reader.is_widescreen();
        let mut pictures = reader.pictures(&format, &settings).context(failure.clone())?;
        if let Some(rate) = rate {
            note!(
                "note: {name} has {rate:.2} frames a second; each is sent as one frame of {format}"
            );
        }

        let (wanted, mut read, mut still) = (self.frames, 0, None);
        let contents = std::iter::from_fn(move || match pictures.next() {
            Some(picture) => {
                read += 1;
                if let Some([(width, height), to]) = pictures.refitted().filter(|_| read == 1) {
                    let how =
                        if to.0 > width { "padded with black" } else { "cropped at the bottom" };
                    note!("note: {name} is {width}x{height}, and is {how} to {}x{}", to.0, to.1);
                }
                let content = picture.map(Content::Picture).context(failure.clone());
                still = content.as_ref().ok().filter(|_| kind.is_still() && read == 1).cloned();
                Some(content)
            }
            None if wanted.is_some() && still.is_none() => {
                note!("note: {name} has only {}", count(read, "frame"));
                None
            }
            None => wanted.and(still.clone()).map(Ok),
        });
        Ok((format, settings, Box::new(contents)))
    }

    fn reader(
        &self,
        path: &Path,
    ) -> Result<(PictureKind, PictureReader<impl io::BufRead + use<>>)> {
        let Input { start, length, from } = Input::open(path)?;
        let by_name = || by_extension(PictureKind::READ, PictureKind::name, path);
        // An empty file is reported as that, whatever it was meant to be.
        let if_empty = || start.is_empty().then_some(PictureKind::Y4m);
        let Some(kind) =
            self.input_type.or(PictureKind::of_content(&start)).or_else(by_name).or_else(if_empty)
        else {
            bail!(
                "it is not {}\n  Say which raw kind it is with --input-type, or let FFmpeg \
                 decode it: ffmpeg -i INPUT -pix_fmt yuv422p10le -strict -1 -f yuv4mpegpipe - | \
                 sdi ... --input -",
                extensions(PictureKind::READ, PictureKind::name)
            );
        };
        Ok((kind, PictureReader::new(BufReader::new(from), kind, length)?))
    }
}
