//! The `sdi` command. Exit status: 0 success, 1 faults or a mismatch, 2 it could not run.

mod args;
mod commands;
mod files;
mod report;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use commands::{
    Verdict, analyze, build, completions, composite, convert, decode, doctor, encode, export,
    formats, frontpanel, sim_rx, sim_tx, sync,
};
use report::{advice, note};

/// Open SDI gateware: exports Verilog cores, and checks them against a software model.
#[derive(Parser)]
#[command(name = "sdi", version, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Write a core as Verilog, with templates, constraints and a testbench
    Export(export::Args),
    /// Make a bitstream of a ready design for a board
    Build(build::Args),
    /// Load an XEM7010 over USB, set its format and pattern, and read its counts
    Frontpanel(frontpanel::Args),
    /// Make a signal from pictures or a pattern, with the software model
    Encode(encode::Args),
    /// Decode a signal into pictures, audio and ancillary packets, with the software model
    Decode(decode::Args),
    /// Write a signal as another type of file, or convert it to another link
    Convert(convert::Args),
    /// Say what a signal is, and what is wrong with it
    #[command(alias = "analyse")]
    Analyze(analyze::Args),
    /// Run the gateware, and compare it with the model
    #[command(subcommand)]
    Sim(Sim),
    /// Write one frame of analogue sync as CSV, or draw it as SVG
    Sync(sync::Args),
    /// Make composite or analogue component video, with VBI signals
    Composite(Box<composite::Args>),
    /// List the video formats
    Formats(formats::Args),
    /// Say which outside tools are installed, and what each missing one would add
    Doctor,
    /// Print the completions for a shell
    Completions(completions::Args),
}

#[derive(Subcommand)]
enum Sim {
    /// Send pictures or a pattern through the transmitter
    Tx(sim_tx::Args),
    /// Send a signal through the receiver
    Rx(sim_rx::Args),
}

fn main() -> ExitCode {
    files::heap::keep_large_blocks();
    let result = match Cli::parse().command {
        Command::Export(args) => export::run(args),
        Command::Build(args) => build::run(args),
        Command::Frontpanel(args) => frontpanel::run(args),
        Command::Encode(args) => encode::run(args),
        Command::Decode(args) => decode::run(args),
        Command::Convert(args) => convert::run(args),
        Command::Analyze(args) => analyze::run(args),
        Command::Sim(Sim::Tx(args)) => sim_tx::run(args),
        Command::Sim(Sim::Rx(args)) => sim_rx::run(args),
        Command::Sync(args) => sync::run(args),
        Command::Composite(args) => composite::run(*args),
        Command::Formats(args) => formats::run(args),
        Command::Doctor => doctor::run(),
        Command::Completions(args) => completions::run(args, Cli::command()),
    };
    match result {
        Ok(Verdict::Pass) => ExitCode::SUCCESS,
        Ok(Verdict::Faulty) => ExitCode::FAILURE,
        // The reader has all that it wants, as with `| head`.
        Err(error) if advice::is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            note!("error: {error:#}{}", advice::way_out(&error));
            ExitCode::from(2)
        }
    }
}
