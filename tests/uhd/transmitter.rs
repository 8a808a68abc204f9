//! The transmitters against the model, on small pictures.

use sdi_sim::{Content, Engine, Shot};

use super::*;

on_both_engines!(
    slow: every_link_and_sampling_equals_the_model_after_every_other,
    sync_bits_go_off_and_on_with_either_width_of_port,
);

fn shots(formats: impl IntoIterator<Item = Format>) -> impl Iterator<Item = Shot> {
    let shot = |(format, seed)| Shot::new(format, Content::Picture(Picture::noise(&format, seed)));
    formats.into_iter().zip(1..).map(shot)
}

fn every_link_and_sampling_equals_the_model_after_every_other(engine: Engine) {
    for (name, count) in [("2160p25", 24), ("2160p50", 2)] {
        let export = export_for(Core::Tx, tiny_2160(name), |_| ());
        let all = export.formats();
        let pairs = all.iter().flat_map(|&first| all.iter().flat_map(move |&next| [first, next]));
        assert_equal(&export, engine, shots(pairs), 2 * count * count);
    }
}

fn sync_bits_go_off_and_on_with_either_width_of_port(engine: Engine) {
    for (export, format) in each_width(Core::Tx) {
        let shots = shots([format; 4]).zip([false, true, true, false]).map(|(mut shot, is_off)| {
            shot.no_sync_bits = is_off;
            shot
        });
        assert_equal(&export, engine, shots, 4);
    }
}
