//! The words for what a payload ID says of range, colour and shape.

use sdi_spec::Format;
use sdi_spec::payload::{Coding, Colorimetry, PayloadSettings, Transfer};

/// Each field's key in JSON, and its value.
pub(crate) fn of(format: &Format, settings: &PayloadSettings) -> [(&'static str, &'static str); 5] {
    let transfer = match settings.transfer {
        Transfer::Sdr => "SDR",
        Transfer::Hlg => "HLG",
        Transfer::Pq => "PQ",
        Transfer::Unspecified => "transfer not stated",
    };
    let colorimetry = match settings.colorimetry {
        Colorimetry::Bt709 if format.raster.is_sd() => "BT.601",
        Colorimetry::Bt709 => "BT.709",
        Colorimetry::Bt2020 => "BT.2020",
        _ => "colorimetry not stated",
    };
    let coding = match settings.coding {
        Coding::Full => "full range",
        Coding::EightBit => "8 bits",
        _ => "narrow range",
    };
    let components = match (settings.ictcp, format.sampling.is_rgb()) {
        (true, _) => "ICtCp",
        (_, true) => "R'G'B'",
        _ => "Y'CbCr",
    };
    let aspect = match settings.is_wide(format) {
        false => "4:3",
        true if settings.aspect_unknown => "aspect not stated",
        true if format.raster.active_samples == 2048 => "256:135",
        true => "16:9",
    };
    [
        ("transfer", transfer),
        ("colorimetry", colorimetry),
        ("coding", coding),
        ("components", components),
        ("aspect", aspect),
    ]
}

/// What there was before a change and what there is after it, each as a list of what differs.
pub(crate) fn contrast(signals: [(&Format, &PayloadSettings); 2]) -> [String; 2] {
    let [before, after] = signals;
    let differs = |format: &Format| {
        let [old, new] = [before.1, after.1].map(|settings| of(format, settings));
        std::array::from_fn::<_, 5, _>(|field| old[field] != new[field])
    };
    signals.map(|(format, settings)| {
        let labels = of(format, settings).into_iter().zip(differs(format));
        let labels = labels.filter(|label| label.1).map(|label| label.0.1.to_string());
        let name = (before.0 != after.0).then(|| format.to_string());
        Vec::from_iter(name.into_iter().chain(labels)).join(", ")
    })
}
