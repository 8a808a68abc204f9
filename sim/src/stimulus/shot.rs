//! What a transmitter is to send in one frame, and the model's words for that.

use std::borrow::Cow;

use sdi_gateware::Export;
use sdi_model::color::RgbPicture;
use sdi_model::{Embedded, Encoder, Frame, Picture, Timecoding};
use sdi_spec::conversion::Range;
use sdi_spec::edh::EdhSettings;
use sdi_spec::payload::PayloadSettings;
use sdi_spec::{Format, Pattern, Window};

use super::pixels::on_ports;
use crate::engine::names;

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

/// One frame for a transmitter to send: its format, its pictures, and all its settings.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Shot {
    /// Its format.
    pub format: Format,
    /// What it shows.
    pub content: Content,
    /// Its second picture, if it [has two](Format::pictures) and that is not of `content` too.
    pub second: Option<Content>,
    /// Its payload ID.
    pub payload: PayloadSettings,
    /// Its EDH packets, in SD.
    pub edh: EdhSettings,
    /// The rows of a picture that are sent; all by default.
    pub window: Option<Window>,
    /// Its audio, timecode and other packets; none by default.
    pub embedded: Embedded,
    /// In 6G and 12G, it has no sync bits.
    pub no_sync_bits: bool,
}

impl Shot {
    /// A frame with the default packets.
    pub fn new(format: Format, content: Content) -> Self {
        let (second, payload, edh, window, embedded) = Default::default();
        Self { format, content, second, payload, edh, window, embedded, no_sync_bits: false }
    }

    /// The inputs that a transmitter samples at the start of a frame, and their values.
    pub(crate) fn choices(&self) -> Vec<(&'static str, u32)> {
        let (format, timecode) = (&self.format, self.embedded.timecode);
        let mut choices = vec![
            ("format", format.code.into()),
            ("link", format.link.code().into()),
            ("sampling", format.sampling.code().into()),
            ("picture_rows", self.window.map_or(0, |window| window.code.into())),
            ("audio_channels", self.embedded.audio.channels as u32),
            ("no_sync_bits", self.no_sync_bits.into()),
            ("timecode_off", (timecode == Timecoding::Off).into()),
        ];
        if let Content::Pattern(pattern) = self.content {
            choices.push(("pattern", pattern.code().into()));
        }
        if let Timecoding::From(start) = timecode {
            let values = [start.digits(), start.drops.into(), start.user_bits];
            choices.extend(names!(timecode: start drop user).into_iter().zip(values));
        }
        choices
    }

    /// The inputs that act at once: those of the payload ID, EDH and the range.
    pub(crate) fn settings(&self) -> [(&'static str, u32); 15] {
        let is_full = matches!(&self.content, Content::Rgb(own) if own.range() == Range::Full);
        let (payload, flags) = (&self.payload, self.edh.flags.map(|flags| flags.bits().into()));
        [
            ("payload_off", payload.off.into()),
            ("payload_both_streams", payload.both_streams.into()),
            ("payload_transfer", payload.transfer as u32),
            ("payload_colorimetry", payload.colorimetry as u32),
            ("payload_aspect_unknown", payload.aspect_unknown.into()),
            ("payload_widescreen", payload.widescreen.into()),
            ("payload_ictcp", payload.ictcp.into()),
            ("payload_coding", payload.coding as u32),
            ("payload_use_bytes", payload.bytes.is_some().into()),
            ("payload_bytes", u32::from_be_bytes(payload.bytes.unwrap_or_default())),
            ("edh_off", self.edh.off.into()),
            ("edh_ancillary", flags[0]),
            ("edh_picture", flags[1]),
            ("edh_field", flags[2]),
            ("rgb_full", is_full.into()),
        ]
    }

    /// Its pictures, if it has any. `index` counts the frames before it, and a split one twice.
    pub(crate) fn pictures(&self, index: u64) -> Option<Vec<Cow<'_, Picture>>> {
        let contents = [&self.content, self.second.as_ref().unwrap_or(&self.content)];
        let indices = [index, index + u64::from(self.format.is_split())];
        let signal = self.payload.stated_in(&self.format);
        let picture = |place: usize| {
            Some(match contents[place] {
                Content::Picture(picture) => Cow::Borrowed(picture),
                Content::Rgb(picture) => Cow::Owned(picture.to_picture(&self.format, &signal)),
                &Content::Pattern(pattern) => Cow::Owned(Picture::of_pattern_in(
                    pattern,
                    &self.format,
                    &signal,
                    indices[place],
                )),
                Content::Blank => return None,
            })
        };
        (0..self.format.pictures()).map(picture).collect()
    }

    /// What a receiver's picture ports show of it. `rgb-rx` is to give full range.
    pub(crate) fn as_received(&self, export: &Export) -> Cow<'_, Self> {
        let (Content::Picture(picture), true) = (&self.content, export.core().has_rgb()) else {
            return Cow::Borrowed(self);
        };
        let signal = self.payload.stated_in(&self.format);
        let depth = export.options().depth.unwrap_or_default();
        let picture = picture.to_rgb(&self.format, &signal, Range::Full, depth);
        Cow::Owned(Self::new(on_ports(export, self.format), Content::Picture(picture)))
    }

    /// By how much it moves a pattern on: 2 if it [is split](Format::is_split), and else 1.
    pub fn frames(&self) -> u64 {
        1 + u64::from(self.format.is_split())
    }

    /// The model's words for it, if it has a picture. `index` is the sum of the
    /// [`frames`](Self::frames) before it.
    pub fn encode(&self, encoder: &mut Encoder, index: u64) -> Option<Frame> {
        self.with_pictures(encoder, index, |encoder, pictures| {
            encoder.encode_all(&self.format, &self.payload, pictures)
        })
    }

    /// The frame's words, as [`Encoder::encode_lines`] gives them.
    pub fn encode_lines<E>(
        &self,
        encoder: &mut Encoder,
        index: u64,
        take: impl FnMut(&mut [u16]) -> Result<(), E>,
    ) -> Option<Result<(), E>> {
        self.with_pictures(encoder, index, |encoder, pictures| {
            encoder.encode_lines(&self.format, &self.payload, pictures, take)
        })
    }

    fn with_pictures<T>(
        &self,
        encoder: &mut Encoder,
        index: u64,
        encode: impl FnOnce(&mut Encoder, &[&Picture]) -> T,
    ) -> Option<T> {
        let mut pictures = self.pictures(index)?;
        let is_narrowed = |window: &Window| window.rows < self.format.raster.rows();
        if let Some(window) = self.window.filter(is_narrowed)
            && !matches!(self.content, Content::Pattern(_))
        {
            pictures[0] = Cow::Owned(pictures[0].within(&self.format, window));
        }
        encoder.set_edh(self.edh);
        encoder.embed(self.embedded.clone());
        Some(encode(encoder, &Vec::from_iter(pictures.iter().map(Cow::as_ref))))
    }

    /// Its frame in a signal that has had nothing else, so that EDH tells of a frame like it.
    pub(crate) fn repeated(&self, index: u64) -> Option<Frame> {
        let mut encoder = Encoder::default();
        if index > 0 && self.format.raster.is_sd() {
            self.encode(&mut encoder, index - 1);
        }
        self.encode(&mut encoder, index)
    }

    /// The same of a shot that has a picture, well into its signal.
    pub(crate) fn endless(&self) -> Frame {
        self.repeated(1).expect("the shot has a picture")
    }
}
