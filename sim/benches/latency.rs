//! Counts the clocks that one sample takes through the transmitter, and then through the receiver.

use sdi_gateware::{Core, Export, ExportOptions};
use sdi_model::Descrambler;
use sdi_sim::{Device, Engine};
use sdi_spec::{Format, Link, word};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const GREY: u64 = 512;
/// The luma of one sample in each frame.
const MARK: u64 = 700;
const MARKED_SAMPLE: usize = 100;
/// The receiver spends the first on locking.
const FRAMES: usize = 5;

fn started(core: Core, options: &ExportOptions) -> Result<Device> {
    Ok(Device::new(&Export::new(core, options)?, Engine::Rust, None)?)
}

fn latencies(options: &ExportOptions, format: &Format) -> Result<[usize; 2]> {
    let (mut tx, mut rx) = (started(Core::Tx, options)?, started(Core::Rx, options)?);
    tx.set(tx.input("format")?, format.code);
    if let Ok(link) = tx.input("link") {
        tx.set(link, format.link.code());
    }
    tx.set(tx.input("picture_valid")?, true);
    tx.set(tx.input("picture_c")?, GREY);
    tx.reset()?;
    rx.reset()?;
    let (start, luma_in) = (tx.input("picture_start")?, tx.input("picture_y")?);
    let (ready, line_out) = (tx.output("picture_ready")?, tx.output("line_data")?);
    let (line_in, luma_out) = (rx.input("line_data")?, rx.output("picture_y")?);
    let valid = rx.output("picture_valid")?;

    let samples = format.raster.rows() * format.raster.active_samples;
    let (mut sample, mut taken_at, mut sent_at) = (0, 0, None);
    let mut descrambler = Descrambler::default();
    for clock in 0..FRAMES * format.raster.samples_per_frame() {
        tx.set(start, sample == 0);
        tx.set(luma_in, if sample == MARKED_SAMPLE { MARK } else { GREY });
        tx.step()?;
        if tx.get(ready) == 1 {
            if sample == MARKED_SAMPLE {
                (taken_at, sent_at) = (clock, None);
            }
            sample = (sample + 1) % samples;
        }
        let words = descrambler.decode(tx.get(line_out), word::BITS_PER_SAMPLE as u32);
        sent_at = sent_at.or((words >> word::BITS == MARK).then_some(clock));
        rx.set(line_in, tx.get(line_out));
        rx.step()?;
        if let (Some(sent_at), 1, MARK) = (sent_at, rx.get(valid), rx.get(luma_out)) {
            return Ok([sent_at - taken_at, clock - sent_at]);
        }
    }
    Err(format!("the marked sample of {format} never arrived").into())
}

/// The same for a word of data stream 1, in lines that have only their TRS.
fn link_latencies() -> Result<[usize; 2]> {
    let mut options = ExportOptions::default();
    options.links = vec![Link::Sd, Link::Hd, Link::LevelA, Link::LevelB];
    let (mut tx, mut rx) = (started(Core::LinkTx, &options)?, started(Core::LinkRx, &options)?);
    let (data_in, line_out) = (tx.input("stream_data")?, tx.output("line_data")?);
    let (line_in, data_out) = (rx.input("line_data")?, rx.output("stream_data")?);
    let (mut descrambler, mut sent_at) = (Descrambler::default(), None);
    let taken_at = 20 * 2200 + 1000;
    for clock in 0..2 * taken_at {
        let both = match clock % 2200 {
            0 | 276 => 0x3FF,
            1 | 2 | 277 | 278 => 0,
            3 => 0x274,
            279 => 0x200,
            _ if clock == taken_at => MARK,
            _ => GREY,
        };
        tx.set(data_in, both << word::BITS | both);
        tx.step()?;
        let words = descrambler.decode(tx.get(line_out), word::BITS_PER_SAMPLE as u32);
        sent_at = sent_at.or((clock >= taken_at && words >> word::BITS == MARK).then_some(clock));
        rx.set(line_in, tx.get(line_out));
        rx.step()?;
        if let (Some(sent_at), MARK) = (sent_at, rx.get(data_out) % (1 << word::BITS)) {
            return Ok([sent_at - taken_at, clock - sent_at]);
        }
    }
    Err("the marked word never arrived".into())
}

fn main() -> Result<()> {
    let [tx, rx] = link_latencies()?;
    println!("| `link-tx`, `link-rx` with `--link sd,hd,3g-a,3g-b` | {tx} | {rx} |");
    for (flags, plain) in [("`tx`, `rx` with `--plain`", true), ("`tx`, `rx`", false)] {
        let mut options = ExportOptions::default();
        options.plain = plain;
        let [tx, rx] = latencies(&options, &"720p60".parse()?)?;
        if latencies(&options, &"1080p60".parse()?)? != [tx, rx] {
            return Err(format!("in {flags}, HD and 3G differ").into());
        }
        println!("| {flags} | {tx} | {rx} |");
    }
    Ok(())
}
