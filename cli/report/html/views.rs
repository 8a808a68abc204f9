//! The four views of a frame, each an SVG drawing over a PNG.

use anyhow::Result;
use base64::prelude::*;
use sdi_model::pictures::to_rgb;
use sdi_model::{Picture, Place, Received};
use sdi_spec::ancillary::PacketKind;
use sdi_spec::pattern::Fill;
use sdi_spec::payload::PayloadSettings;
use sdi_spec::{Format, Pattern, Raster, Sampling, word};

/// The size of a scope's drawing.
const WIDTH: usize = 960;
const HEIGHT: usize = 540;
/// A scope has a row or column for every two codes.
const SCOPE: usize = 512;
const MARGIN: usize = (HEIGHT - SCOPE) / 2;
/// Marks of each kind past this many are left out of the raster.
const MAX_MARKS: usize = 5000;

pub(super) fn all(frame: &Received) -> Result<String> {
    let (picture, signal) = (frame.picture(), frame.settings.unwrap_or_default());
    let picture = picture.resampled(Sampling::Ycbcr422, &frame.format, &signal);
    let which_colors = if signal.ictcp { ", with the intensity of ICtCp alone" } else { "" };
    let size = (picture.width(), picture.height());
    let key = "<p class=\"key\">Blanking is tinted. Packets in <span class=\"Y\">Y</span> and \
        <span class=\"C\">C</span> and <span class=\"fault\">faults</span> have their names under \
        the pointer.</p>";
    let raster = &shown_raster(&frame.format);
    let which = match frame.format.link {
        link if link.has_sub_images() => " of sub-image 1",
        link => {
            if link.is_paired() {
                " of link A"
            } else {
                ""
            }
        }
    };
    let views = [
        (
            format!("Picture of frame {}{which_colors}", frame.number),
            size,
            halved(picture.rows(), size, &frame.format, &signal)?,
            "",
        ),
        (
            format!("Whole raster{which}, from EAV"),
            (raster.samples_per_line, raster.lines.into()),
            raster_view(frame, &signal)?,
            key,
        ),
        ("Luma waveform".into(), (WIDTH, HEIGHT), waveform(&picture)?, ""),
        (
            "Vectorscope, with targets for 75 % bars".into(),
            (WIDTH, HEIGHT),
            vectorscope(&picture, &frame.format)?,
            "",
        ),
    ];
    let section =
        |(title, (width, height), drawing, key): (String, (usize, usize), String, &str)| {
            format!(
                "<section><h2>{title}</h2>\n<svg viewBox=\"0 0 {width} {height}\" \
             preserveAspectRatio=\"none\" aria-label=\"{title}\">\n{drawing}</svg>{key}</section>\n"
            )
        };
    Ok(views.map(section).concat())
}

/// An SVG image of R'G'B' bytes that are `width` pixels wide, stretched over `[x, y, w, h]`.
fn image(pixels: &[u8], width: usize, [x, y, w, h]: [usize; 4]) -> Result<String> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width as u32, (pixels.len() / 3 / width) as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.write_header()?.write_image_data(pixels)?;
    Ok(format!(
        "<image x=\"{x}\" y=\"{y}\" width=\"{w}\" height=\"{h}\" preserveAspectRatio=\"none\" \
         href=\"data:image/png;base64,{}\"/>\n",
        BASE64_STANDARD.encode(file)
    ))
}

/// Every other sample of every other row.
fn halved<'a>(
    rows: impl Iterator<Item = &'a [u16]>,
    (width, height): (usize, usize),
    format: &Format,
    signal: &PayloadSettings,
) -> Result<String> {
    let levels = rows.step_by(2).flat_map(|row| to_rgb(row, format, signal).step_by(2)).flatten();
    let pixels: Vec<_> = levels.map(|level| (level * 255.0 + 0.5) as u8).collect();
    image(&pixels, width / 2, [0, 0, width, height])
}

/// The raster of one link or sub-image. Its words are drawn as 4:2:2, whatever they are.
fn shown_raster(format: &Format) -> Raster {
    if format.link.is_paired() { format.transport().raster } else { format.sub_image().wire() }
}

fn raster_view(received: &Received, signal: &PayloadSettings) -> Result<String> {
    let (frame, raster) = (received.frame(), &shown_raster(&received.format));
    let (width, height, blanking) =
        (raster.samples_per_line, raster.lines.into(), raster.blanking_samples());
    let links = frame.raster().samples_per_line / width;
    let words = Vec::from_iter(frame.words().iter().copied().skip(links - 1).step_by(links));
    // The blanking may be of odd length, and Cb begins the active part.
    let lines =
        words.chunks(width * word::PER_SAMPLE).map(|line| &line[blanking % 2 * word::PER_SAMPLE..]);
    let mut drawing = halved(lines, (width, height), &received.format, signal)?;
    let hole = |field: sdi_spec::Field| {
        format!(
            "M{blanking} {}H{width}v{}H{blanking}z",
            field.first_picture_line.0 - 1,
            field.rows()
        )
    };
    let holes: String = raster.fields().map(hole).collect();
    drawing += &format!(
        "<path class=\"blanking\" fill-rule=\"evenodd\" d=\"M0 0H{width}V{height}H0z{holes}\"/>\n"
    );

    let mark = |class: &str, place: Place, [length, thickness]: [usize; 2], text: String| {
        let (x, y) = (place.sample.min(width - length), place.line.0 - 1);
        format!(
            "<rect class=\"{class}\" x=\"{x}\" y=\"{y}\" width=\"{length}\" height=\"{thickness}\">\
             <title>{text}</title></rect>\n"
        )
    };
    // Luma's packets are few, so they are drawn thick and last.
    for (stream, thickness) in [(sdi_model::Stream::C, 1), (sdi_model::Stream::Y, 6)] {
        for packet in
            received.packets.iter().filter(|packet| packet.place.stream == stream).take(MAX_MARKS)
        {
            let text = format!(
                "line {}: {}",
                packet.place.line,
                PacketKind::of(packet.did, packet.sdid).name
            );
            let samples = (packet.length * raster.streams).div_ceil(word::PER_SAMPLE);
            drawing += &mark(&stream.to_string(), packet.place, [samples, thickness], text);
        }
    }
    let faults = received.faults.iter().take(MAX_MARKS);
    drawing
        .extend(faults.map(|fault| mark("fault", fault.place, [width / 40, 8], fault.to_string())));
    Ok(drawing)
}

/// The hits on a screen `width` by [`SCOPE`], as a `beam` so wide would draw them.
fn trace(
    hits: impl Iterator<Item = (usize, u16)>,
    width: usize,
    left: usize,
    beam: usize,
) -> Result<String> {
    let mut counts = vec![0_u32; width * SCOPE];
    for (x, code) in hits {
        let corner = |centre: usize, size: usize| centre.saturating_sub(beam / 2).min(size - beam);
        let (x, y) = (corner(x, width), corner(SCOPE - usize::from(code) / 2, SCOPE));
        for row in counts.chunks_mut(width).skip(y).take(beam) {
            row[x..x + beam].iter_mut().for_each(|count| *count += 1);
        }
    }
    let glow = |&count: &u32| {
        let level = if count == 0 { 0.0 } else { (0.25 + f64::from(count).ln() / 7.0).min(1.0) };
        [110.0, 255.0, 140.0].map(|full| (full * level) as u8)
    };
    image(&counts.iter().flat_map(glow).collect::<Vec<_>>(), width, [left, MARGIN, width, SCOPE])
}

fn scope_y(code: u16) -> usize {
    MARGIN + SCOPE - usize::from(code) / 2
}

fn waveform(picture: &Picture) -> Result<String> {
    let (left, samples) = (70, picture.width());
    let luma = picture
        .rows()
        .flat_map(|row| row.chunks(word::PER_SAMPLE).map(|sample| sample[1]).enumerate());
    let mut drawing =
        trace(luma.map(|(x, y)| (x * (WIDTH - left) / samples, y)), WIDTH - left, left, 2)?;
    for quarter in 0..=4 {
        let y = scope_y(word::BLACK + word::LUMA_SPAN / 4 * quarter);
        drawing += &format!(
            "<path class=\"rule\" stroke-dasharray=\"2 6\" d=\"M{left} {y}H{WIDTH}\"/>\
             <text x=\"{}\" y=\"{}\" text-anchor=\"end\">{} %</text>\n",
            left - 8,
            y + 6,
            25 * quarter
        );
    }
    Ok(drawing)
}

fn vectorscope(picture: &Picture, format: &Format) -> Result<String> {
    let left = (WIDTH - SCOPE) / 2;
    let pairs = picture
        .rows()
        .flat_map(|row| row.chunks(4))
        .map(|pair| (usize::from(pair[0]) / 2, pair[2]));
    let (x, y, radius) = (WIDTH / 2, HEIGHT / 2, SCOPE / 2);
    let mut drawing = trace(pairs, SCOPE, left, 5)?;
    drawing += &format!(
        "<circle class=\"rule\" cx=\"{x}\" cy=\"{y}\" r=\"{radius}\"/>\
         <path class=\"rule\" stroke-dasharray=\"2 6\" \
         d=\"M{left} {y}h{SCOPE}M{x} {MARGIN}v{SCOPE}\"/>\n"
    );
    let bars = Pattern::Bars75.bands(format).remove(0).bars;
    for (bar, name) in bars[1..].iter().zip(["Yl", "Cy", "G", "Mg", "R", "B"]) {
        if let Fill::Flat(color) = bar.fill {
            let (x, y) = (left + usize::from(color.cb) / 2, scope_y(color.cr));
            drawing += &format!(
                "<path class=\"rule\" d=\"M{x} {y}m-10 -10h20v20h-20z\"/>\
                 <text x=\"{}\" y=\"{}\">{name}</text>\n",
                x + 16,
                y + 7
            );
        }
    }
    Ok(drawing)
}
