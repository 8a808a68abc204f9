//! What the tests share.

use std::fs;
use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use sdi_gateware::{Core, Export, ExportOptions};
use sdi_model::analysis::Analysis;
use sdi_model::signals::{SignalKind, SignalReader, SignalWriter};
use sdi_model::{Encoder, Frame, Picture, Received, Receiver, Scrambler, Step};
use sdi_sim::{Engine, Outcome, RxProbe, Shot, SimError, VideoBench};
use sdi_spec::payload::PayloadSettings;
use sdi_spec::{Format, Line, Pattern};
use tempfile::TempDir;

/// Makes a test for each engine out of each function that takes one. Of those after `slow:`, the
/// one in Verilator is a sweep.
macro_rules! on_both_engines {
    (slow: $($body:ident),+ $(,)?) => {
        on_both_engines!(@ sweep_verilator, sweeps, "slow; run scripts/test-long": $($body)+);
    };
    ($($body:ident),+ $(,)?) => {
        on_both_engines!(@ verilator, tools, "needs Verilator; run scripts/test": $($body)+);
    };
    (@ $name:ident, $needs:ident, $why:literal: $($body:ident)+) => {$(
        mod $body {
            #[test]
            fn rust() {
                super::$body(sdi_sim::Engine::Rust);
            }

            #[test]
            #[cfg_attr(not($needs), ignore = $why)]
            fn $name() {
                super::$body(sdi_sim::Engine::Verilator);
            }
        }
    )+};
}

pub(crate) fn format(name: &str) -> Format {
    name.parse().unwrap()
}

/// One format of each raster.
pub(crate) fn distinct_rasters() -> Vec<Format> {
    let is_first = |format: &Format| {
        Format::UP_TO_3G.iter().find(|f| f.raster == format.raster) == Some(format)
    };
    Format::UP_TO_3G.iter().copied().filter(is_first).collect()
}

/// 32 by 4 progressive: 200 samples a line, 8 lines, picture on 4-7, payload ID on 2.
pub(crate) fn tiny() -> Format {
    let mut tiny = format("1080p25");
    let raster = &mut tiny.raster;
    (raster.samples_per_line, raster.active_samples, raster.lines) = (200, 32, 8);
    (raster.sync.picture_start, raster.sync.line_width) = (100, 20);
    let field = &mut raster.first_field;
    [field.payload_id_line, field.first_picture_line, field.last_picture_line] =
        [2, 4, 7].map(Line);
    tiny
}

pub(crate) fn export(core: Core, choose: impl FnOnce(&mut ExportOptions)) -> Export {
    let mut options = ExportOptions::default();
    choose(&mut options);
    Export::new(core, &options).unwrap()
}

/// A core for 4:2:2 at 10 bits on single links alone, which is quicker to simulate.
pub(crate) fn plain(core: Core) -> Export {
    export(core, |options| options.plain = true)
}

/// The model's frames of these pictures.
pub(crate) fn encode(format: &Format, pictures: impl IntoIterator<Item = Picture>) -> Vec<Frame> {
    let mut encoder = Encoder::default();
    pictures.into_iter().map(|p| encoder.encode(format, &PayloadSettings::default(), &p)).collect()
}

pub(crate) fn file_of(frames: &[Frame], kind: SignalKind) -> Vec<u8> {
    let mut file = SignalWriter::new(Vec::new(), kind);
    frames.iter().for_each(|frame| file.write(frame).unwrap());
    file.finish().unwrap()
}

pub(crate) fn analyse(signal: SignalReader) -> (Analysis, Vec<Received>) {
    let (mut analysis, mut frames) = (Analysis::default(), Vec::new());
    for step in Receiver::new(signal) {
        if let Step::Frame(frame) = step.unwrap() {
            analysis.add(&frame);
            frames.push(*frame);
        }
    }
    (analysis, frames)
}

/// The frames as a transmitter's `line_data`.
pub(crate) fn line_data(frames: &[Frame]) -> Vec<u64> {
    let mut scrambler = Scrambler::default();
    let samples = frames.iter().flat_map(|frame| frame.words().chunks(2));
    samples
        .map(|pair| scrambler.encode(u64::from(pair[1]) << 10 | u64::from(pair[0]), 20))
        .collect()
}

pub(crate) fn run_shots(
    export: &Export,
    engine: Engine,
    shots: impl IntoIterator<Item = Shot>,
    mut each: impl FnMut(Outcome),
) {
    let bench = VideoBench::new(export, engine, None).unwrap();
    let each = |outcome| {
        each(outcome);
        Ok(())
    };
    bench.run(shots.into_iter().map(Ok::<_, SimError>), each).unwrap();
}

pub(crate) fn bars(names: &[&str]) -> Vec<u16> {
    let mut encoder = Encoder::default();
    let frame = |format: Format| {
        let picture = Picture::of_pattern(Pattern::Bars75, &format, 0);
        encoder.encode(&format, &PayloadSettings::default(), &picture).words().to_vec()
    };
    names.iter().map(|name| format(name)).flat_map(frame).collect()
}

pub(crate) fn of_words(words: Vec<u16>) -> SignalReader {
    SignalReader::of_words([words].into_iter())
}

pub(crate) fn of_bytes(bytes: Vec<u8>, kind: SignalKind) -> SignalReader {
    SignalReader::new(Cursor::new(bytes), kind, None).unwrap()
}

pub(crate) fn unpacked(values: impl IntoIterator<Item = u16>, width: u16) -> Vec<bool> {
    values.into_iter().flat_map(|value| (0..width).map(move |bit| value >> bit & 1 == 1)).collect()
}

pub(crate) fn packed(bits: &[bool]) -> Vec<u8> {
    bits.chunks_exact(8)
        .map(|byte| byte.iter().rfold(0, |all, &bit| all << 1 | u8::from(bit)))
        .collect()
}

pub(crate) fn scrambled(data: &[bool]) -> Vec<bool> {
    let mut scrambler = Scrambler::default();
    data.iter().map(|&bit| scrambler.encode(bit.into(), 1) == 1).collect()
}

/// The kind, frame and line of each fault.
pub(crate) fn faults(signal: SignalReader) -> Vec<(&'static str, u64, u16)> {
    analyse(signal)
        .0
        .faults
        .iter()
        .map(|fault| (fault.detail.kind(), fault.frame, fault.place.line.0))
        .collect()
}

pub(crate) fn port(probe: &mut RxProbe, name: &str) -> u64 {
    let output = probe.device().output(name).unwrap();
    probe.device().get(output)
}

/// A frame of noise that can follow itself, and its picture as it is sent.
pub(crate) fn noise(format: &Format) -> (Frame, Picture) {
    let mut picture = Picture::noise(format, 3);
    picture.rows_mut().flatten().for_each(|word| *word = (*word).clamp(4, 1019));
    (encode(format, [picture.clone()]).remove(0), picture)
}

/// Changes the words of each line, which it is given with its number.
pub(crate) fn edit_lines(
    words: &mut [u16],
    format: &Format,
    mut edit: impl FnMut(u16, &mut [u16]),
) {
    let lines = words.chunks_mut(2 * format.raster.samples_per_line);
    lines.zip((1..=format.raster.lines).cycle()).for_each(|(words, line)| edit(line, words));
}

/// 525 lines as older equipment sends them, with V falling on this line and 263 lines later.
pub(crate) fn with_old_v(words: &mut [u16], first: u16) {
    edit_lines(words, &format("ntsc"), |line, words| {
        if (first..20).contains(&line) {
            (words[3], words[275]) = (0x274, 0x200);
        } else if (first + 263..283).contains(&line) {
            (words[3], words[275]) = (0x368, 0x31C);
        }
    });
}

pub(crate) fn assert_equal(
    export: &Export,
    engine: Engine,
    shots: impl Iterator<Item = Shot>,
    count: usize,
) {
    let mut frames = 0;
    run_shots(export, engine, shots, |outcome| {
        assert!(outcome.mismatch.is_none(), "{}", outcome.mismatch.unwrap());
        frames += 1;
    });
    assert_eq!(frames, count);
}

/// What a program did.
pub(crate) struct Run {
    pub(crate) status: Option<i32>,
    pub(crate) out: Vec<u8>,
    pub(crate) err: String,
}

impl Run {
    #[track_caller]
    pub(crate) fn succeeds(self) -> Self {
        assert_eq!(self.status, Some(0), "{}{}", self.text(), self.err);
        self
    }

    pub(crate) fn text(&self) -> String {
        String::from_utf8_lossy(&self.out).into_owned()
    }
}

/// A folder to run programs in. Its name has a space, as users' folders do.
pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self::with_prefix("sdi test ")
    }

    pub(crate) fn with_prefix(prefix: &str) -> Self {
        Self(TempDir::with_prefix(prefix).unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// A file of little-endian 16-bit values.
    pub(crate) fn words(&self, name: &str) -> Vec<u16> {
        self.read(name).as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair)).collect()
    }

    pub(crate) fn files(&self) -> Vec<String> {
        self.files_in("")
    }

    pub(crate) fn files_in(&self, folder: &str) -> Vec<String> {
        let entries =
            fs::read_dir(self.path(folder)).unwrap().map(|entry| entry.unwrap().file_name());
        let mut names: Vec<_> = entries.map(|name| name.into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Runs a command line that is split at its spaces. `sdi` is the program under test.
    pub(crate) fn run(&self, line: &str) -> Run {
        self.run_with(line, |_| ())
    }

    pub(crate) fn run_with(&self, line: &str, adjust: impl FnOnce(&mut Command)) -> Run {
        let mut words = line.split_whitespace();
        let program = words.next().unwrap();
        let mut command =
            Command::new(if program == "sdi" { env!("CARGO_BIN_EXE_sdi") } else { program });
        adjust(command.args(words).current_dir(self.0.path()).stdin(Stdio::null()));
        let output =
            command.output().unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
        let err = String::from_utf8_lossy(&output.stderr).into_owned();
        Run { status: output.status.code(), out: output.stdout, err }
    }

    /// What `sdi analyze --json` says with these arguments.
    pub(crate) fn analysis(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_slice(&self.run(&format!("sdi analyze {arguments} --json")).out).unwrap()
    }

    /// Writes these files end to end, as `cat` does.
    pub(crate) fn join(&self, name: &str, parts: &[&str]) {
        self.write(name, Vec::from_iter(parts.iter().flat_map(|part| self.read(part))));
    }

    /// Runs the Python that has the tests' packages, which need not be the first on the PATH.
    pub(crate) fn run_python(&self, arguments: &[&str]) -> Run {
        let python = self.run("cocotb-config --python-bin").succeeds().text();
        self.run_with("env", |env| _ = env.arg(python.trim()).args(arguments))
    }

    /// The command must exit with 2, say all of `words`, and leave no new file.
    #[track_caller]
    pub(crate) fn refuses(&self, line: &str, words: &[&str]) {
        let (before, run) = (self.files(), self.run(line));
        assert_eq!(run.status, Some(2), "{line}: {}", run.err);
        assert!(words.iter().all(|word| run.err.contains(word)), "{line}: {}", run.err);
        assert_eq!(self.files(), before, "{line}");
    }
}

/// A file or folder of the project.
pub(crate) fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// One in `step` of a sweep's cases. `SDI_TURN` is a number that chooses which, so that `step`
/// turns in a row take them all. Without it, the sweep has every case.
pub(crate) fn in_turn<T>(step: usize, cases: impl IntoIterator<Item = T>) -> Vec<T> {
    let cases = Vec::from_iter(cases);
    let Ok(turn) = std::env::var("SDI_TURN") else { return cases };
    let first = turn.parse::<usize>().expect("SDI_TURN is a number") % step.min(cases.len());
    cases.into_iter().skip(first).step_by(step).collect()
}
