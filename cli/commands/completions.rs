//! `sdi completions`: prints the script with which a shell completes commands and flags.

use std::io::{self, Write};

use anyhow::Result;
use clap_complete::Shell;

use super::Verdict;

#[derive(clap::Args)]
#[command(after_help = "For this session of Bash: source <(sdi completions bash)")]
pub(crate) struct Args {
    /// The shell
    #[arg(ignore_case = true)]
    shell: Shell,
}

pub(crate) fn run(args: Args, mut command: clap::Command) -> Result<Verdict> {
    // The generator panics if it cannot write.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "sdi", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Verdict::Pass)
}
