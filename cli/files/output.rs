//! Output files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use tempfile::TempPath;

use super::interrupt::remove_if_interrupted;

pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A file that is written under a temporary name, and takes its own in [`Output::commit`].
/// Standard output, pipes and devices are written directly.
pub(crate) struct Output {
    to: Box<dyn Write + Send>,
    /// The same file again, if it is one that can seek.
    seekable: Option<File>,
    path: PathBuf,
    /// The temporary file, and the file that it will replace.
    pending: Option<(TempPath, PathBuf)>,
}

impl Output {
    pub(crate) fn create(path: &Path) -> Result<Self> {
        Self::open(path).with_context(|| cannot_write(path))
    }

    fn open(path: &Path) -> Result<Self> {
        let direct = |to: Box<dyn Write + Send>| {
            Ok(Self { to, seekable: None, path: path.into(), pending: None })
        };
        let existing = fs::metadata(path).ok();
        match &existing {
            _ if is_standard_stream(path) => return direct(standard_output()?),
            Some(folder) if folder.is_dir() => bail!("it is a folder; name a file"),
            Some(device) if !device.is_file() => return direct(Box::new(File::create(path)?)),
            _ => {}
        }
        // Through a symbolic link, not over it.
        let target = resolved(path)?;
        let folder = target.parent().unwrap_or(&target);
        if !folder.is_dir() {
            bail!("there is no folder {}; make it first", folder.display());
        }
        let create = |name: &Path| File::create_new(name);
        let temporary =
            tempfile::Builder::new().prefix(".sdi-").suffix(".part").make_in(folder, create)?;
        let (file, temporary) = temporary.into_parts();
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        remove_if_interrupted(&temporary);
        let seekable = Some(file.try_clone()?);
        Ok(Self {
            to: Box::new(file),
            seekable,
            path: path.into(),
            pending: Some((temporary, target)),
        })
    }

    /// The name under which another writer can fill this file.
    pub(crate) fn working_path(&self) -> &Path {
        self.pending.as_ref().map_or(&self.path, |pending| &pending.0)
    }

    pub(crate) fn commit(mut self) -> Result<()> {
        self.to.flush().with_context(|| cannot_write(&self.path))?;
        drop((self.to, self.seekable));
        if let Some((temporary, target)) = self.pending {
            temporary
                .persist(target)
                .map_err(|e| e.error)
                .with_context(|| cannot_write(&self.path))?;
        }
        Ok(())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let named = |error: io::Error| {
            io::Error::new(error.kind(), format!("{}: {error}", cannot_write(&self.path)))
        };
        self.to.write(bytes).map_err(named)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.to.flush()
    }
}

impl Seek for Output {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.seekable.as_mut().ok_or(io::ErrorKind::NotSeekable)?.seek(to)
    }
}

/// Rust's own would search every picture for line ends, and write it in pieces.
fn standard_output() -> io::Result<Box<dyn Write + Send>> {
    #[cfg(unix)]
    return Ok(Box::new(File::from(std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned()?)));
    #[cfg(not(unix))]
    Ok(Box::new(io::stdout()))
}

pub(crate) fn make_folder(path: &Path) -> Result<()> {
    if is_standard_stream(path) {
        bail!("several files cannot go to standard output; name a folder");
    }
    let new = Vec::from_iter(path.ancestors().take_while(|folder| !folder.exists()));
    new.into_iter().rev().for_each(remove_if_interrupted);
    fs::create_dir_all(path).with_context(|| format!("cannot make the folder {}", path.display()))
}

/// The file that `path` leads to, which need not exist yet.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path).or_else(|_| std::path::absolute(path))
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

pub(crate) fn check_not_a_terminal(path: &Path) -> Result<()> {
    if is_standard_stream(path) && io::stdout().is_terminal() {
        bail!("the output is binary; send it to a file or a pipe");
    }
    Ok(())
}

/// Refuses to write over a file that the command reads or also writes.
pub(crate) fn check_distinct(output: &Path, others: &[PathBuf]) -> Result<()> {
    let is_file = fs::metadata(output).map_or(!is_standard_stream(output), |found| found.is_file());
    if is_file && others.iter().any(|other| resolved(other).ok() == resolved(output).ok()) {
        bail!("{} is named twice; give the output a name of its own", output.display());
    }
    Ok(())
}

/// Refuses outputs that are inputs or each other, or that share standard output.
pub(crate) fn check_all_distinct(outputs: &[PathBuf], inputs: &[PathBuf]) -> Result<()> {
    check_one_stream(outputs, "output")?;
    outputs.iter().enumerate().try_for_each(|(place, output)| {
        check_distinct(output, inputs)?;
        check_distinct(output, &outputs[..place])
    })
}

/// Refuses `-` twice among `paths`, which are for "input" or for "output".
pub(crate) fn check_one_stream(paths: &[PathBuf], direction: &str) -> Result<()> {
    if paths.iter().filter(|path| is_standard_stream(path)).count() > 1 {
        bail!("two files cannot share standard {direction}; name a file for one of them");
    }
    Ok(())
}
