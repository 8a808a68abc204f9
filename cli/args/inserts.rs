//! The flags for a picture's shape and for the vertical blanking.

use std::io::Read;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use sdi_model::composite::{Inserts, Label};
use sdi_model::timecode::Timecode;
use sdi_spec::composite::interval::{Service, WSS_ASPECT_BITS, WSS_FLAGS, teletext_bytes};
use sdi_spec::composite::{Aspect, Signal, System};

use super::choice::one_of;
use super::embedded::parse_user_bits;
use crate::files::captions::Captions;
use crate::files::input::{self, Input};

#[derive(clap::Args)]
pub(crate) struct InsertArgs {
    /// The aspect ratio. Whatever lies outside the picture is blanked [default: 4:3, or 16:9 if the
    /// input says so]
    #[arg(long, value_name = "SHAPE", ignore_case = true)]
    #[arg(value_parser = one_of(Aspect::ALL, Aspect::name))]
    aspect: Option<Aspect>,
    /// Send the aspect ratio in AFD packets (sd-sdi)
    #[arg(long)]
    afd: bool,
    /// Send the aspect ratio in wide-screen signalling, with any of these flags (625 lines)
    #[arg(long, value_name = "FLAGS", num_args = 0.., value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = one_of(WSS_FLAGS, |flag| flag.1))]
    wss: Option<Vec<(u32, &'static str)>>,
    /// Send VITC from this value: 10:00:00:00, or '10:00:00;00' for drop frame
    #[arg(long, value_name = "TC")]
    timecode: Option<Timecode>,
    /// The user bits of the timecode, as up to eight hexadecimal digits
    #[arg(long, value_name = "HEX", requires = "timecode", value_parser = parse_user_bits)]
    user_bits: Option<u32>,
    /// Send the captions of an .scc file on line 21, timed from --timecode (525 lines)
    #[arg(long, value_name = "SCC")]
    captions: Option<PathBuf>,
    /// Send the packets of a .t42 file, or in 525 lines of a .t34
    #[arg(long, value_name = "FILE")]
    teletext: Option<PathBuf>,
    /// Send VPS with this network and announced start: DC1,12-24,20:15 (625 lines)
    #[arg(long, value_name = "CNI,MM-DD,HH:MM", value_parser = parse_label)]
    vps: Option<Label>,
    /// Send the insertion test signals
    #[arg(long)]
    test_lines: bool,
    /// Send the ghost-cancelling reference (625 lines)
    #[arg(long)]
    ghost_reference: bool,
}

fn parse_label(text: &str) -> Result<Label, &'static str> {
    let parse = || {
        let (network, time) = text.split_once(',')?;
        let parts = time.split([',', '-', ':']).map(|part| part.trim().parse().ok());
        let [month @ ..16, day @ ..32, hour @ ..32, minute @ ..64_u32] =
            parts.collect::<Option<Vec<_>>>()?[..]
        else {
            return None;
        };
        let mut label = Label::default();
        label.network = u16::from_str_radix(network.trim().trim_start_matches("0x"), 16)
            .ok()
            .filter(|&code| code < 1 << 12)?;
        (label.start, label.kind) = (day << 15 | month << 11 | hour << 6 | minute, u8::MAX);
        Some(label)
    };
    parse().ok_or("give three hexadecimal digits, a month and a day, and a time: DC1,12-24,20:15")
}

/// Gives each frame its share.
pub(crate) struct InsertSource {
    system: System,
    inserts: Inserts,
    /// The timecode of the next frame, whether it is sent or not.
    time: Timecode,
    captions: Option<Captions>,
    teletext: Option<(PathBuf, Box<dyn Read>)>,
}

impl InsertArgs {
    pub(crate) fn inputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.captions.iter().chain(&self.teletext)
    }

    pub(crate) fn open(
        &self,
        system: System,
        signal: Signal,
        is_widescreen: bool,
    ) -> Result<InsertSource> {
        for (flag, is_given, service) in [
            ("wss", self.wss.is_some(), Service::Wss),
            ("captions", self.captions.is_some(), Service::Captions),
            ("vps", self.vps.is_some(), Service::Vps),
            ("ghost-reference", self.ghost_reference, Service::Ghost),
        ] {
            if is_given && service.lines(system).is_empty() {
                let lines = system.format().raster.lines;
                bail!("{lines} lines have no {}; leave --{flag} out", service.name());
            }
        }
        if self.afd && signal != Signal::SdSdi {
            bail!("only sd-sdi has packets; leave --afd out, or give --signal sd-sdi");
        }
        let mut captions = self.captions.as_deref().map(Captions::read).transpose()?;
        let mut time = self.timecode.unwrap_or_default();
        time.user_bits = self.user_bits.unwrap_or(0);
        time.drops |= self.timecode.is_none() && captions.as_ref().is_some_and(Captions::drops);
        let format = system.format();
        time.check(&format).with_context(|| format!("{format} has no timecode {time}"))?;

        captions.iter_mut().for_each(|captions| captions.begin_at(&time, &format));
        let mut inserts = Inserts::default();
        let usual = if is_widescreen { Aspect::Anamorphic } else { Aspect::Full };
        (inserts.aspect, inserts.afd) = (self.aspect.unwrap_or(usual), self.afd);
        let bits = |flags: &Vec<(u32, _)>| {
            flags.iter().fold(0, |all, flag| all | 1 << (flag.0 - WSS_ASPECT_BITS))
        };
        (inserts.wss, inserts.timecode) = (self.wss.as_ref().map(bits), self.timecode);
        (inserts.label, inserts.test_lines, inserts.ghost) =
            (self.vps, self.test_lines, self.ghost_reference);
        let open = |path: &PathBuf| -> Result<_> {
            Ok((path.clone(), Input::open(path).with_context(|| input::cannot_read(path))?.from))
        };
        let teletext = self.teletext.as_ref().map(open).transpose()?;
        Ok(InsertSource { system, inserts, time, captions, teletext })
    }
}

impl InsertSource {
    pub(crate) fn next_frame(&mut self) -> Result<Inserts> {
        let mut inserts = self.inserts.clone();
        inserts.timecode = inserts.timecode.and(Some(self.time));
        inserts.captions = self.captions.as_mut().map(|captions| captions.at(&self.time));
        self.time = self.time.next(&self.system.format());
        if let Some((path, from)) = &mut self.teletext {
            let packet = teletext_bytes(self.system);
            let most = packet * Service::Teletext.lines(self.system).len();
            let read = from.take(most as u64).read_to_end(&mut inserts.teletext);
            if !read.with_context(|| input::cannot_read(path))?.is_multiple_of(packet) {
                bail!(
                    "{} ends within a packet; it must hold packets of {packet} bytes",
                    input::name(path)
                );
            }
        }
        Ok(inserts)
    }

    pub(crate) fn finish(self) {
        self.captions.into_iter().for_each(Captions::finish);
    }
}
