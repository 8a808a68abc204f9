//! Reads the names of formats as people spell them.

use std::str::FromStr;

use crate::{Format, Link, Scan};

/// A name that is no format's.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown format {name:?}; the nearest are {}", nearest.join(", "))]
#[non_exhaustive]
pub struct UnknownFormat {
    /// The name as it was given.
    pub name: String,
    /// The names most like it, the likeliest first.
    pub nearest: Vec<&'static str>,
}

impl FromStr for Format {
    type Err = UnknownFormat;

    /// Takes any letter case and the usual spellings: `1080p2398`, `1080p23.976`, `1080i/25`,
    /// `1080sf24`, `1280x720p50`, `576i50`, `pal`, `2kp24`, `uhd50`, `4kp24`.
    fn from_str(name: &str) -> Result<Self, UnknownFormat> {
        let plain: String = name
            .chars()
            .filter(|c| !c.is_whitespace() && !"/@_-".contains(*c))
            .map(|c| if c == ',' { '.' } else { c.to_ascii_lowercase() })
            .collect();
        find(&plain).ok_or_else(|| UnknownFormat { name: name.into(), nearest: nearest(&plain) })
    }
}

fn find(plain: &str) -> Option<Format> {
    let (plain, is_360) = plain.strip_suffix("360").map_or((plain, false), |rest| (rest, true));
    let plain = match plain {
        "pal" | "secam" | "625i" | "576i" | "62550" => "625i50",
        "ntsc" | "525i" | "480i" | "486i" | "487i" | "525i60" | "480i60" => "525i59.94",
        "125050" | "1250i" => "1250i50",
        other => other,
    };
    let plain = &match plain.strip_prefix("uhd") {
        Some(rate) => format!("2160p{}", rate.trim_start_matches("2160").trim_start_matches('p')),
        None => plain.into(),
    };
    let (size, rest) = plain.split_at(plain.find(['p', 'i', 's'])?);
    let (scan, rate) = rest.split_at(rest.find(|c: char| c.is_ascii_digit())?);
    let scan = match scan {
        "p" => Scan::Progressive,
        "i" => Scan::Interlaced,
        "psf" | "sf" => Scan::Segmented,
        _ => return None,
    };
    let hertz = hertz(rate)?;
    Format::ALL.iter().copied().find(|format| {
        let raster = &format.raster;
        let cinema_names = match raster.active_samples {
            2048 => &["2k", "2048"][..],
            4096 => &["4k", "4096"],
            _ => &[],
        };
        let by_lines =
            Some(raster.lines.into()).filter(|_| ![750, 1125, 2250].contains(&raster.lines));
        let has_size = |rows: usize| {
            size == format!("{}x{rows}", raster.active_samples)
                || cinema_names.contains(&size)
                || cinema_names.is_empty()
                    && size == rows.to_string()
                    && is_360 == (format.link == Link::Sd360)
        };
        // An interlaced format goes by its field rate in SMPTE's names, its frame rate in EBU's.
        let field_rate_matches = scan == Scan::Interlaced && format.rate.matches(hertz / 2.0);
        raster.windows().map(|window| window.rows).chain(by_lines).any(has_size)
            && (!is_360 || format.link == Link::Sd360)
            && format.scan == scan
            && (format.rate.matches(hertz) || field_rate_matches)
    })
}

fn hertz(text: &str) -> Option<f64> {
    let text = text.trim_end_matches("hz").trim_end_matches("fps");
    match text {
        // Capture cards cut the fraction off.
        "23" | "29" | "47" | "59" => Some((text.parse::<f64>().ok()? + 1.0) / 1.001),
        _ if text.len() > 3 && text.bytes().all(|byte| byte.is_ascii_digit()) => {
            format!("{}.{}", &text[..2], &text[2..]).parse().ok()
        }
        _ => text.parse().ok(),
    }
}

fn nearest(plain: &str) -> Vec<&'static str> {
    let start: String = plain.chars().take(32).collect();
    let likeness = |name: &str| strsim::jaro_winkler(&start, name);
    let mut names: Vec<_> = Format::ALL.iter().map(|format| format.name).collect();
    names.sort_by(|a, b| likeness(b).total_cmp(&likeness(a)));
    names.truncate(3);
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_format_is_found_by_its_own_name_in_any_case() {
        for format in Format::ALL {
            assert_eq!(format.name.parse().as_ref(), Ok(format));
            assert_eq!(format.name.to_uppercase().parse().as_ref(), Ok(format));
        }
    }

    #[test]
    fn usual_spellings_are_understood() {
        for (spelling, name) in [
            ("1080p2398", "1080p23.98"),
            ("1080p23.976", "1080p23.98"),
            ("1080p23976", "1080p23.98"),
            ("1080p23", "1080p23.98"),
            ("1080i5994", "1080i59.94"),
            ("1080i29.97", "1080i59.94"),
            ("1080i/25", "1080i50"),
            ("1080sF24", "1080psf24"),
            (" 1280x720p 59,94 Hz", "720p59.94"),
            ("720p60.00", "720p60"),
            ("1080p3000", "1080p30"),
            ("PAL", "625i50"),
            ("576i50", "625i50"),
            ("576i25", "625i50"),
            ("ntsc", "525i59.94"),
            ("480i29.97", "525i59.94"),
            ("720x486i5994", "525i59.94"),
            ("960x576i50", "625i50-360"),
            ("ntsc-360", "525i59.94-360"),
            ("1250/50", "1250i50"),
            ("1152i50", "1250i50"),
            ("2Kp24", "2048x1080p24"),
            ("2048p4795", "2048x1080p47.95"),
        ] {
            assert_eq!(spelling.parse::<Format>().map(|format| format.name), Ok(name));
        }
    }

    #[test]
    fn an_unknown_name_gets_the_nearest() {
        assert!("720p61".parse::<Format>().unwrap_err().nearest.contains(&"720p60"));
        for name in ["", "p", "1080", "1080p", "720i50", "1080p48", "1280x1080p25", "1080pé25"] {
            assert_eq!(name.parse::<Format>().unwrap_err().nearest.len(), 3, "{name}");
        }
    }
}
