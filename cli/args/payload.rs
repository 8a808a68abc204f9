//! The flags that set the payload ID.

use anyhow::{Result, bail};
use clap::ValueEnum;
use sdi_spec::payload::{self, Coding, Colorimetry, Layout, PayloadSettings, Transfer};
use sdi_spec::{Format, Pattern};

use crate::files::hex;

#[derive(clap::Args)]
#[command(next_help_heading = "Payload ID (VPID)")]
pub(crate) struct PayloadArgs {
    /// The ST 352 payload ID (VPID): `on`, `off`, `both` (in Y and C), or four bytes to send
    /// unchanged: 85,C6,20,01
    #[arg(long, value_name = "HOW", default_value = "on", value_parser = parse_mode)]
    payload_id: Mode,
    /// The transfer characteristic to state; the pictures are not converted
    #[arg(long, value_enum, ignore_case = true, default_value = "sdr")]
    transfer: TransferArg,
    /// The colorimetry to state, and the matrix for patterns and stills; bt709 means the format's
    /// own matrix
    #[arg(long, value_enum, ignore_case = true, default_value = "bt709")]
    colorimetry: ColorimetryArg,
    /// The range and depth to state; patterns, y4m and PNG are converted to them
    #[arg(long, value_enum, ignore_case = true, default_value = "narrow")]
    coding: CodingArg,
    /// State that the components are I, Ct and Cp; the input must already be ICtCp
    #[arg(long)]
    ictcp: bool,
    /// Do not state that the picture is 16:9
    #[arg(long)]
    aspect_unknown: bool,
    /// State that a picture at 270 Mb/s is 16:9, as a y4m file can too
    #[arg(long, conflicts_with = "aspect_unknown")]
    widescreen: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    On,
    Off,
    Both,
    Bytes([u8; payload::BYTES]),
}

#[derive(Clone, Copy, ValueEnum)]
enum TransferArg {
    Sdr,
    Hlg,
    Pq,
    Unspecified,
}

#[derive(Clone, Copy, ValueEnum)]
enum ColorimetryArg {
    Bt709,
    Bt2020,
    Unknown,
}

#[derive(Clone, Copy, ValueEnum)]
enum CodingArg {
    Narrow,
    Full,
    #[value(name = "8-bit")]
    EightBit,
}

fn parse_mode(text: &str) -> Result<Mode, &'static str> {
    let plain = text.to_lowercase().replace("0x", " ").replace([',', ':', '-', '_'], " ");
    match (plain.trim(), hex::bytes(&plain).as_deref()) {
        ("on", _) => Ok(Mode::On),
        ("off", _) => Ok(Mode::Off),
        ("both", _) => Ok(Mode::Both),
        (_, Ok(&[a, b, c, d])) => Ok(Mode::Bytes([a, b, c, d])),
        _ => Err("give on, off, both, or four bytes of two hexadecimal digits: 85,C6,20,01"),
    }
}

fn labelled(pattern: Pattern, format: &Format, asked: PayloadSettings) -> Result<PayloadSettings> {
    let own = pattern.labelled(asked);
    if ![Transfer::Sdr, own.transfer].contains(&asked.transfer)
        || asked.colorimetry == Colorimetry::Unknown
        || (asked.coding, asked.ictcp) != (own.coding, own.ictcp)
    {
        bail!(
            "{pattern} has its own transfer, colorimetry and range; leave the flags for those out"
        );
    }
    if !pattern.fits(format) {
        bail!(
            "{pattern} is of BT.2020, which {format} cannot state; give a format of 1080 or 2160 \
            lines"
        );
    }
    Ok(own)
}

impl PayloadArgs {
    /// A pattern of high dynamic range brings its own labels.
    pub(crate) fn settings(
        &self,
        format: &Format,
        pattern: Option<Pattern>,
    ) -> Result<PayloadSettings> {
        let mut settings = PayloadSettings::default();
        settings.off = self.payload_id == Mode::Off;
        settings.both_streams = self.payload_id == Mode::Both;
        settings.bytes = if let Mode::Bytes(bytes) = self.payload_id { Some(bytes) } else { None };
        settings.transfer = match self.transfer {
            TransferArg::Sdr => Transfer::Sdr,
            TransferArg::Hlg => Transfer::Hlg,
            TransferArg::Pq => Transfer::Pq,
            TransferArg::Unspecified => Transfer::Unspecified,
        };
        settings.colorimetry = match self.colorimetry {
            ColorimetryArg::Bt709 => Colorimetry::Bt709,
            ColorimetryArg::Bt2020 => Colorimetry::Bt2020,
            ColorimetryArg::Unknown => Colorimetry::Unknown,
        };
        settings.coding = match self.coding {
            CodingArg::Narrow => Coding::Narrow,
            CodingArg::Full => Coding::Full,
            CodingArg::EightBit => Coding::EightBit,
        };
        (settings.ictcp, settings.aspect_unknown) = (self.ictcp, self.aspect_unknown);

        settings.widescreen = self.widescreen;

        if settings.ictcp && format.sampling.is_rgb() {
            bail!(
                "--sampling {} is not ICtCp; give a ycbcr sampling, or leave --ictcp out",
                format.sampling
            );
        }
        if let Some(pattern) = pattern.filter(|own| own.transfer().is_some()) {
            return labelled(pattern, format, settings);
        }
        let stated = settings.stated_in(format);
        let coding = if settings.coding == Coding::Full { "full range" } else { "8 bits" };
        for (is_lost, what, flag) in [
            (settings.colorimetry != stated.colorimetry, "BT.2020", "colorimetry"),
            (settings.transfer != stated.transfer, "a transfer", "transfer"),
            (settings.coding != stated.coding, coding, "coding"),
            (settings.ictcp != stated.ictcp, "ICtCp", "ictcp"),
        ] {
            let cause = match Layout::of(format) {
                Some(_) => format!("the payload ID of {format} cannot state {what}"),
                None => format!("{format} has no payload ID, so it cannot state {what}"),
            };
            if is_lost {
                bail!("{cause}; leave --{flag} out, or give the bytes with --payload-id");
            }
        }
        Ok(settings)
    }
}
