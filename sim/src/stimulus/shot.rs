//! What a transmitter is to send in one frame, and the model's words for that.

use std::borrow::Cow;

use sdi_model::color::RgbPicture;
use sdi_model::{Embedded, Encoder, Frame, Picture};
use sdi_spec::edh::EdhSettings;
use sdi_spec::payload::PayloadSettings;
use sdi_spec::{Format, Pattern, Window};

/// What a frame shows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Content {
    /// A picture, for `tx`.
    Picture(Picture),
    /// A picture, for `rgb-tx`.
    Rgb(RgbPicture),
    /// A pattern, for `pattern-tx`. `tx` is given its pictures.
    Pattern(Pattern),
    /// Nothing, for `sync`.
    Blank,
}

/// One frame to send.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Shot {
    /// Its format.
    pub format: Format,
    /// What it shows.
    pub content: Content,
    /// Its second picture, if it [has two](Format::pictures) and that is not of `content` too.
    pub second: Option<Content>,
    /// Its payload identifier.
    pub payload: PayloadSettings,
    /// Its EDH packets, in SD.
    pub edh: EdhSettings,
    /// The rows of a picture that are sent; all by default.
    pub window: Option<Window>,
    /// Its sound, timecode and other packets; none by default.
    pub embedded: Embedded,
}

impl Shot {
    /// A frame with the default packets.
    pub fn new(format: Format, content: Content) -> Self {
        Self {
            format,
            content,
            second: None,
            payload: PayloadSettings::default(),
            edh: EdhSettings::default(),
            window: None,
            embedded: Embedded::default(),
        }
    }

    /// Its pictures, if it has any. `index` counts the frames before it, and a split one twice.
    pub(crate) fn pictures(&self, index: u64) -> Option<Vec<Cow<'_, Picture>>> {
        let contents = [&self.content, self.second.as_ref().unwrap_or(&self.content)];
        let indices = [index, index + u64::from(self.format.is_split())];
        let signal = self.payload.stated_in(&self.format);
        let picture = |place: usize| {
            Some(match contents[place] {
                Content::Picture(picture) => Cow::Borrowed(picture),
                Content::Rgb(picture) => Cow::Owned(picture.to_4_2_2(&self.format, &signal)),
                Content::Pattern(pattern) => Cow::Owned(Picture::of_pattern_in(
                    *pattern,
                    &self.format,
                    &signal,
                    indices[place],
                )),
                Content::Blank => return None,
            })
        };
        (0..self.format.pictures()).map(picture).collect()
    }

    /// By how much it moves a pattern on: 2 if it [is split](Format::is_split), and else 1.
    pub fn frames(&self) -> u64 {
        1 + u64::from(self.format.is_split())
    }

    /// The model's words for it, if it has a picture. `index` is the sum of the
    /// [`frames`](Self::frames) before it.
    pub fn encode(&self, encoder: &mut Encoder, index: u64) -> Option<Frame> {
        let mut pictures = self.pictures(index)?;
        let is_narrowed = |window: &Window| window.rows < self.format.raster.rows();
        if let Some(window) = self.window.filter(is_narrowed)
            && !matches!(self.content, Content::Pattern(_))
        {
            pictures[0] = Cow::Owned(pictures[0].within(&self.format, window));
        }
        encoder.set_edh(self.edh);
        encoder.embed(self.embedded.clone());
        let pictures = Vec::from_iter(pictures.iter().map(Cow::as_ref));
        Some(encoder.encode_all(&self.format, &self.payload, &pictures))
    }
}
