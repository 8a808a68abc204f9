//! `sdi convert`: the model writes a signal as another kind of file, or moves it to another link.

use anyhow::{Context, Result, bail};
use sdi_model::link_conversion::LinkConverter;
use sdi_model::{Detail, Frame, Received, Step};
use sdi_spec::{Division, Format, Link};

use super::{Verdict, decode};
use crate::args::carriage::division_on;
use crate::args::choice::one_of;
use crate::args::signal::{Reception, SignalArgs};
use crate::args::signal_sink::{SignalSink, SignalSinkArgs};
use crate::files::pipeline::overlapped;
use crate::report::{count, note};

const LINKS: &[Link] =
    &[Link::LevelA, Link::LevelB, Link::Dual, Link::SixG, Link::TwelveG, Link::Quad, Link::Dual3g];

#[derive(clap::Args)]
#[command(mut_arg("input_division", |arg| arg.long("input-division").requires("link")))]
pub(crate) struct Args {
    #[command(flatten)]
    signal: SignalArgs,
    /// The link to convert to, with audio, timecode and ancillary packets [default: the input's
    /// link, copied word for word]
    #[arg(long, value_name = "L", ignore_case = true)]
    #[arg(value_parser = one_of(LINKS, Link::name))]
    link: Option<Link>,
    /// How the new quad link divides the picture [default: 2si]
    #[arg(long, value_name = "D", requires = "link", ignore_case = true)]
    #[arg(value_parser = one_of(Division::ALL, Division::name))]
    division: Option<Division>,
    #[command(flatten)]
    sink: SignalSinkArgs,
}

/// The whole pictures that were written, and the last format.
#[derive(Default)]
struct Written {
    pictures: u64,
    format: Option<Format>,
}

impl Written {
    fn add(&mut self, format: Format, is_whole: bool) {
        self.pictures += u64::from(is_whole) << u8::from(format.is_split());
        self.format = Some(format);
    }
}

pub(crate) fn run(args: Args) -> Result<Verdict> {
    let (cables, division) = (args.signal.paths.len(), division_on(args.link, args.division)?);
    let link = args.link.or(Link::ALL.iter().copied().find(|link| link.cables() == cables));
    let mut sink = args.sink.open(link, &args.signal.paths)?;
    let mut reception = args.signal.open("Converting")?;
    // Only their time stamps keep the frames of several captures together.
    let needs_frames = sink.has_captures() || cables > 1 && reception.receiver.reads_captures();
    let written = match args.link {
        Some(link) => {
            change_link(LinkConverter::divided(link, division), &mut reception, &mut sink)?
        }
        None if needs_frames => copy_frames(&mut reception, &mut sink)?,
        None => copy_words(&mut reception, &mut sink)?,
    };
    let is_clean = decode::conclude(reception, None)?;
    let format = written.format.context(
        "the signal has no whole frame to move to another link; without --link it is copied",
    )?;
    sink.finish()?;
    note!("Wrote {} of {format} to {}", count(written.pictures, "frame"), args.sink.names());
    Ok(Verdict::pass_if(is_clean))
}

fn copy_words(reception: &mut Reception, sink: &mut SignalSink) -> Result<Written> {
    let mut written = Written::default();
    loop {
        sink.write_words(&reception.receiver.take_words())?;
        match reception.next_step()? {
            Some(Step::Frame(frame)) => written.add(frame.format, frame.is_whole()),
            Some(_) => {}
            None => return sink.write_words(&reception.receiver.take_words()).map(|()| written),
        }
    }
}

fn copy_frames(reception: &mut Reception, sink: &mut SignalSink) -> Result<Written> {
    let mut written = Written::default();
    reception.each_frame(|frame| {
        if sink.has_captures() {
            check_regular(&frame)?;
        }
        sink.write_received(&frame)?;
        written.add(frame.format, frame.is_whole());
        Ok(())
    })?;
    Ok(written)
}

/// A flow of ST 2022-6 is whole lines in frames of one length.
fn check_regular(frame: &Received) -> Result<()> {
    let has_lost_datagrams = frame.faults.iter().any(|f| matches!(f.detail, Detail::PacketLoss(_)));
    let jump =
        frame.faults.iter().find(|f| matches!(f.detail, Detail::Timing(_) | Detail::SignalLost(_)));
    let line = jump.map(|fault| fault.place.line).or(frame.switches.first().copied());
    if let Some(line) = line.filter(|_| !has_lost_datagrams) {
        bail!(
            "the signal jumps on line {line} of frame {}, which a capture cannot hold word for \
             word; write .words or .bits",
            frame.number
        );
    }
    Ok(())
}

/// A damaged frame keeps its time. The parts of frames at the two ends have no whole picture.
fn change_link(
    mut converter: LinkConverter,
    reception: &mut Reception,
    sink: &mut SignalSink,
) -> Result<Written> {
    let mut written = Written::default();
    let mut write = |frames: Vec<Frame>| {
        frames.into_iter().try_for_each(|frame| {
            written.add(*frame.format(), true);
            sink.write(frame)
        })
    };
    let mut left_out = 0;
    let mut convert = |frame: Box<Received>, is_last: bool| {
        if frame.is_cut_off(is_last) {
            left_out += frame.whole_lines().count();
            return Ok(());
        }
        write(converter.add(&frame)?)
    };
    // A frame with no end waits, since only the signal's last frame is left out for that.
    let mut waiting = None;
    // Conversion is the longer job, so the analysis stays with the reception on this core.
    overlapped(std::iter::from_fn(|| reception.next_frame().transpose()), |frame| {
        waiting.take().map_or(Ok(()), |earlier| convert(earlier, false))?;
        if frame.is_whole() {
            return convert(frame, false);
        }
        waiting = Some(frame);
        Ok(())
    })?;
    waiting.map_or(Ok(()), |last| convert(last, true))?;
    write(converter.finish()?)?;
    if left_out > 0 && written.format.is_some() {
        note!(
            "note: {} at the signal's ends are of no whole frame, and are left out",
            count(left_out, "line")
        );
    }
    if converter.repeated() > 0 {
        note!("note: this link carries frames in pairs, so the last is sent twice");
    }
    Ok(written)
}
