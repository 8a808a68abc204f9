//! Builds a core with Verilator into a shared library, and keeps it for the next run.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use sdi_netlist::{Direction, Netlist};
use sha2::{Digest, Sha256};
use tempfile::NamedTempFile;

use crate::engine::error::{Result, SimError};

const HARNESS: &str = include_str!("harness.cpp");
const LIBRARY: &str = "core.so";
/// Hidden symbols keep the run-time libraries of two cores in one process apart.
const ARGUMENTS: &str = "--cc --exe --build -j 0 -O3 --prefix Vcore --timescale 1ps/1ps -Wno-fatal \
    -CFLAGS -fPIC -CFLAGS -fvisibility=hidden -CFLAGS -std=c++17 -LDFLAGS -shared \
    -MAKEFLAGS OPT_FAST=-O2 -MAKEFLAGS OPT_GLOBAL=-O1 core.vlt core.v harness.cpp";
/// Lines of a failed build's output that go into the error.
const LOG_LINES: usize = 20;

fn first_line_of(program: &str) -> Option<String> {
    let output = Command::new(program).arg("--version").stdin(Stdio::null()).output().ok()?;
    let line = String::from_utf8_lossy(&output.stdout).lines().next()?.to_string();
    output.status.success().then_some(line)
}

/// "Verilator" and its version, if all that a build needs is installed.
pub(crate) fn version() -> Result<String> {
    let banner = first_line_of("verilator").ok_or(SimError::MissingTool("Verilator"))?;
    let number = banner.split_whitespace().nth(1).unwrap_or_default();
    if number.split('.').next().and_then(|major| major.parse::<u32>().ok()) < Some(5) {
        return Err(SimError::MissingTool("Verilator 5 or later"));
    }
    first_line_of("make").ok_or(SimError::MissingTool("make, which Verilator needs,"))?;
    let compiler = ["c++", "g++", "clang++"].into_iter().find_map(first_line_of);
    compiler.ok_or(SimError::MissingTool("a C++ compiler, which Verilator needs,"))?;
    Ok(format!("Verilator {number}"))
}

/// Calls `load` with the library of this design: from the cache, or built and then cached.
/// `counter` is the path of a register that the harness may write.
pub(super) fn with_library<T>(
    netlist: &Netlist,
    name: &str,
    verilog: &str,
    traced: bool,
    counter: Option<&str>,
    load: impl Fn(&Path) -> Result<T>,
) -> Result<T> {
    let (configuration, skip_lines) = counter_access(name, counter);
    let ports = ports_header(netlist) + &skip_lines;
    let sources = [
        ("core.v", verilog),
        ("core.vlt", &configuration),
        ("harness.cpp", HARNESS),
        ("ports.h", &ports),
    ];
    let flags = traced.then_some("--trace").into_iter().chain(counter.map(|_| "--flatten"));
    let own = ["-o", LIBRARY, "--top-module", name].into_iter().chain(flags);
    let arguments = Vec::from_iter(ARGUMENTS.split(' ').chain(own));
    let key =
        Sha256::digest(format!("{:?}", (version()?, env::consts::ARCH, &arguments, &sources)));
    let file: String = key[..16].iter().map(|byte| format!("{byte:02x}")).collect();
    let cached = cache_folder().map(|folder| folder.join(file + ".so"));
    if let Some(Ok(loaded)) = cached.as_deref().map(&load) {
        return Ok(loaded);
    }

    let folder = tempfile::Builder::new().prefix("sdi-verilator-").tempdir_in(build_place())?;
    for (file, text) in sources {
        fs::write(folder.path().join(file), text)?;
    }
    let mut verilator = Command::new("verilator");
    verilator.env("TMPDIR", folder.path());
    let output = verilator.args(arguments).current_dir(&folder).stdin(Stdio::null()).output()?;
    if !output.status.success() {
        let log = String::from_utf8_lossy(&output.stderr);
        return Err(SimError::Build(log.lines().take(LOG_LINES).collect::<Vec<_>>().join("\n")));
    }
    let built = folder.path().join("obj_dir").join(LIBRARY);
    // Without a cache the next run is only slower.
    let _ = cached.map(|cached| store(&built, &cached));
    load(&built)
}

/// make cannot work under a path with spaces, or with signs that it or a shell would read.
fn build_place() -> PathBuf {
    let is_plain = |sign: char| sign.is_alphanumeric() || "/._-".contains(sign);
    let places = [env::temp_dir(), "/tmp".into(), "/var/tmp".into()];
    let mut places = places.into_iter().filter_map(|place| fs::canonicalize(place).ok());
    let plain = places.find(|place| place.to_str().is_some_and(|own| own.chars().all(is_plain)));
    plain.unwrap_or_else(env::temp_dir)
}

fn cache_folder() -> Option<PathBuf> {
    let chosen =
        env::var_os("SDI_CACHE_DIR").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    chosen.or_else(|| Some(dirs::cache_dir()?.join("sdi-hdl")))
}

fn store(built: &Path, cached: &Path) -> io::Result<()> {
    let folder = cached.parent().ok_or(io::ErrorKind::InvalidInput)?;
    fs::create_dir_all(folder)?;
    let copy = NamedTempFile::new_in(folder)?;
    fs::copy(built, &copy)?;
    copy.persist(cached)?;
    Ok(())
}

/// The configuration file that makes the register at `path` writable, and the function that adds
/// to it. The Verilog itself stays as it is exported.
fn counter_access(top: &str, path: Option<&str>) -> (String, String) {
    let (mut configuration, mut body) = (String::from("`verilator_config\n"), String::new());
    if let Some((blocks, register)) = path.and_then(|path| path.rsplit_once('.')) {
        configuration +=
            &format!("public_flat_rw -module \"*line_counter*\" -var \"{register}\"\n");
        let instances = String::from_iter(blocks.split('.').map(|own| format!("u_{own}__DOT__")));
        body = format!("core.rootp->{top}__DOT__{instances}{register} += lines;");
    }
    (configuration, format!("static void skip_lines(Vcore& core, int lines) {{ {body} }}\n"))
}

fn ports_header(netlist: &Netlist) -> String {
    let (mut inputs, mut outputs, mut clocks) = (String::new(), String::new(), String::new());
    let (side_clocks, mut next_places) = (netlist.side_clocks(), [0; 2]);
    for port in netlist.ports() {
        let (name, is_input) = (&port.name, port.direction == Direction::Input);
        let place = next_places[usize::from(is_input)];
        next_places[usize::from(is_input)] += port.limbs().count();
        // Verilator has a port of over 64 bits as words of 32.
        let words = (0..port.width.div_ceil(32))
            .map(|word| (format!("core.{name}[{word}]"), place + word / 2, word % 2 * 32));
        match (is_input, port.width) {
            (true, _) if name == "clk" => clocks += "core.clk = level;",
            (true, _) if side_clocks.contains(name) => {
                clocks += &format!("core.{name} = level & values[{place}];")
            }
            (true, ..=64) => inputs += &format!("core.{name} = values[{place}];\n"),
            (false, ..=64) => outputs += &format!("values[{place}] = core.{name};\n"),
            (true, _) => inputs
                .extend(words.map(|(word, at, low)| format!("{word} = values[{at}] >> {low};\n"))),
            (false, _) => outputs.extend(words.map(|(word, at, low)| match low {
                0 => format!("values[{at}] = {word};\n"),
                _ => format!("values[{at}] |= std::uint64_t{{{word}}} << {low};\n"),
            })),
        }
    }
    format!(
        "static void write_inputs(Vcore& core, const std::uint64_t* values) {{\n{inputs}}}\n\
         static void read_outputs(Vcore& core, std::uint64_t* values) {{\n{outputs}}}\n\
         static void set_clocks(Vcore& core, int level, const std::uint64_t* values) {{\n\
         {clocks}\n}}\n"
    )
}
