//! Counts the clocks that one word takes through a transmitter, and then through a receiver.

use sdi_gateware::{Core, Export, ExportOptions};
use sdi_model::Descrambler;
use sdi_sim::{Device, Engine};
use sdi_spec::{Format, Link, word};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const GREY: u64 = 512;
/// The one word of luma that is looked for.
const MARK: u64 = 700;
/// The code of 12G on `rate`.
const TWELVE_G: u8 = 4;

/// `drive` sets the transmitter's inputs for a clock, and says whether they have the mark.
fn latencies(
    cores: [Core; 2],
    options: &ExportOptions,
    output: &str,
    mut drive: impl FnMut(&mut Device, usize) -> Result<bool>,
) -> Result<[usize; 2]> {
    let [tx, rx] = cores.map(|core| Export::new(core, options));
    let [tx, rx] = [tx?, rx?].map(|export| Device::new(&export, Engine::Rust, None));
    let (mut tx, mut rx, mut descrambler) = (tx?, rx?, Descrambler::default());
    let (out, line) = (tx.wide_output("line_data")?, rx.wide_input("line_data")?);
    let (luma, samples) = (rx.wide_output(output)?[0], if out.len() > 1 { 4 } else { 1 });
    if samples > 1 {
        tx.set(tx.input("rate")?, TWELVE_G);
        rx.set(rx.input("rate_skip")?, (1_u8 << TWELVE_G) - 1);
    }
    let (mut taken_at, mut sent_at) = (None, None);
    for clock in 0..1 << 24 {
        taken_at = taken_at.or(drive(&mut tx, clock)?.then_some(clock));
        tx.step()?;
        let bits = out.iter().rfold(0, |all, &part| all << u64::BITS | u128::from(tx.get(part)));
        let words = (0..samples).fold(0, |_, sample| {
            let own = (bits >> (sample * word::BITS_PER_SAMPLE)) % (1 << word::BITS_PER_SAMPLE);
            descrambler.decode(own as u64, word::BITS_PER_SAMPLE as u32)
        });
        sent_at = sent_at.or(taken_at.and((words >> word::BITS == MARK).then_some(clock)));
        line.iter().zip(&out).for_each(|(&to, &from)| rx.set(to, tx.get(from)));
        rx.step()?;
        if let (Some(taken_at), Some(sent_at), MARK) = (taken_at, sent_at, rx.get(luma) % 1024) {
            return Ok([sent_at - taken_at, clock - sent_at]);
        }
    }
    Err("the marked word never arrived".into())
}

/// The mark is within a row, where the transmitter takes a sample on every clock.
fn of_pictures(options: &ExportOptions, format: Format) -> Result<[usize; 2]> {
    let (samples, mut taken) = (format.raster.rows() * format.raster.active_samples, 0);
    latencies([Core::Tx, Core::Rx], options, "picture_y", |tx, _| {
        taken += tx.get(tx.output("picture_ready")?) as usize;
        let is_marked = taken == 3 * samples + 100;
        tx.set(tx.input("format")?, format.code);
        tx.set(tx.input("picture_valid")?, true);
        tx.set(tx.input("picture_start")?, taken % samples == 0);
        tx.set(tx.input("picture_y")?, if is_marked { MARK } else { GREY });
        Ok(is_marked)
    })
}

/// The lines have only their TRS.
fn of_streams(options: &ExportOptions, streams: usize) -> Result<[usize; 2]> {
    latencies([Core::LinkTx, Core::LinkRx], options, "stream_data", |tx, clock| {
        let each = match clock % 2200 {
            0 | 276 => 0x3FF,
            1 | 2 | 277 | 278 => 0,
            3 => 0x274,
            279 => 0x200,
            _ => [GREY, MARK][usize::from(clock == 20 * 2200 + 1000)],
        };
        let all = (0..streams).fold(0, |all, _| all << word::BITS | u128::from(each));
        for (part, shift) in tx.wide_input("stream_data")?.into_iter().zip([0, u64::BITS]) {
            tx.set(part, (all >> shift) as u64);
        }
        Ok(each == MARK)
    })
}

fn main() -> Result<()> {
    let mut options = ExportOptions::default();
    options.links = vec![Link::Sd, Link::Hd, Link::LevelA, Link::LevelB];
    let [tx, rx] = of_streams(&options, 2)?;
    println!("| `link-tx`, `link-rx` with `--link sd,hd,3g-a,3g-b` | {tx} | {rx} |");
    options.links.extend([Link::SixG, Link::TwelveG]);
    let [tx, rx] = of_streams(&options, 8)?;
    println!("| `link-tx`, `link-rx` with `--link sd,hd,3g-a,3g-b,6g,12g`, at 12G | {tx} | {rx} |");
    for (flags, plain) in [("`tx`, `rx` with `--plain`", true), ("`tx`, `rx`", false)] {
        (options.plain, options.links) = (plain, Vec::new());
        let [tx, rx] = of_pictures(&options, "720p60".parse()?)?;
        if of_pictures(&options, "1080p60".parse()?)? != [tx, rx] {
            return Err(format!("in {flags}, HD and 3G differ").into());
        }
        println!("| {flags} | {tx} | {rx} |");
    }
    Ok(())
}
