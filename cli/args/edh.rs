//! The flags that set the EDH packets of SD.

use anyhow::{Result, bail};
use sdi_spec::Format;
use sdi_spec::edh::{EdhSettings, Flags};

use super::choice::one_of;

#[derive(clap::Args)]
#[command(next_help_heading = "Error detection and handling, in SD")]
pub(crate) struct EdhArgs {
    /// Whether to send EDH packets
    #[arg(long, value_name = "HOW", ignore_case = true, default_value = "on")]
    #[arg(value_parser = one_of(&[true, false], |is_on| if is_on { "on" } else { "off" }))]
    #[arg(action = clap::ArgAction::Set)]
    edh: bool,
    /// The EDH flags to set for ancillary data, active picture and full field: eda,ida
    #[arg(long, value_name = "FLAGS", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = one_of(&Flags::NAMED, |named| named.1))]
    edh_flags: Vec<(Flags, &'static str)>,
}

impl EdhArgs {
    pub(crate) fn settings(&self, format: &Format) -> Result<EdhSettings> {
        let has_packets = self.edh && format.raster.is_sd();
        if !has_packets && !self.edh_flags.is_empty() {
            bail!("this signal has no EDH packets, which only SD can have; leave --edh-flags out");
        }
        let mut settings = EdhSettings::default();
        settings.off = !self.edh;
        settings
            .flags
            .fill(self.edh_flags.iter().fold(Flags::default(), |all, named| all | named.0));
        Ok(settings)
    }
}
