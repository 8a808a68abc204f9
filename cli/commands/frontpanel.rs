//! `sdi frontpanel`: loads an XEM7010 over USB, sets its format and pattern, and reads its counts.

use std::io::{self, Write};
use std::path::PathBuf;
use std::thread::sleep;
use std::time::Duration;

use anyhow::Result;
use sdi_boards::frontpanel::{self, Reception, Status};
use sdi_spec::{Format, Pattern};
use serde_json::json;

use super::Verdict;
use super::usb_board::UsbBoard;
use crate::args::choice::one_of;
use crate::report::{count, note};

/// Time for the PLLs, and for the receiver to lock to a new format.
const SETTLING: Duration = Duration::from_millis(250);
/// By the receiver's port `status`.
const UNLOCKED: [&str; 5] =
    ["no signal", "no TRS", "unstable timing", "an unknown raster", "locking"];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Load this bitstream first
    #[arg(long, value_name = "FILE")]
    load: Option<PathBuf>,
    /// Send this format. It must have the bit rate that the design was built for
    #[arg(long, value_name = "F")]
    format: Option<Format>,
    /// Send this pattern
    #[arg(long, value_name = "P", ignore_case = true)]
    #[arg(value_parser = one_of(Pattern::SDR, Pattern::name))]
    pattern: Option<Pattern>,
    /// Set the counts to 0
    #[arg(long)]
    clear: bool,
    /// The board's serial number [default: the first board]
    #[arg(long)]
    serial: Option<String>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Result<Verdict> {
    let mut board = UsbBoard::open(args.serial.as_deref())?;
    if let Some(bitstream) = &args.load {
        board.load(bitstream)?;
        note!("Loaded {}", bitstream.display());
        // It may be a design without FrontPanel.
        if args.format.is_none() && args.pattern.is_none() && !args.clear && !args.json {
            return Ok(Verdict::Pass);
        }
        sleep(SETTLING);
    }
    if let Some(format) = &args.format {
        frontpanel::set_format(&mut board, format)?;
        sleep(SETTLING);
    }
    if let Some(pattern) = args.pattern {
        frontpanel::set_pattern(&mut board, pattern)?;
    }
    if args.clear {
        frontpanel::clear_counts(&mut board)?;
    }
    let status = frontpanel::status(&mut board)?;
    writeln!(io::stdout(), "{}", if args.json { as_json(&status) } else { as_text(&status) })?;
    Ok(Verdict::Pass)
}

fn as_json(status: &Status) -> String {
    let received = status.reception.map(|found| {
        json!({
            "status": found.status,
            "format": found.format.map(|format| format.name),
            "crc_errors": found.crc_errors,
            "trs_errors": found.trs_errors,
            "drops": found.drops,
        })
    });
    let (format, pattern) = (status.format.name, status.pattern.name());
    format!("{:#}", json!({ "format": format, "pattern": pattern, "received": received }))
}

fn as_text(status: &Status) -> String {
    let sending = format!("Sends     {} in {}", status.pattern.name(), status.format);
    let Some(Reception { status, format, crc_errors, trs_errors, drops, .. }) = status.reception
    else {
        return sending;
    };
    let state = match format {
        Some(format) => format!("locked to {format}"),
        None => UNLOCKED.get(usize::from(status)).unwrap_or(&UNLOCKED[3]).to_string(),
    };
    let counts = [(crc_errors, "CRC error"), (trs_errors, "TRS error"), (drops, "drop")];
    let counts = counts.map(|(number, noun)| count(number, noun)).join(", ");
    format!("{sending}\nReceives  {state}\nCounts    {counts}")
}
