//! A temporary folder in which tools are run.

use std::fs::{self, File};
use std::io::{Read, Seek};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

use super::{FlowError, Outcome};

/// Lines of a failed tool's output that go into the error.
const COMPLAINT_LINES: usize = 12;
/// How often a running tool is looked at.
const PATIENCE: Duration = Duration::from_millis(20);

/// A tool and its arguments, none of which has a space.
pub(super) struct Job {
    pub(super) tool: &'static str,
    pub(super) arguments: String,
}

/// The program that a build would run. YoWASP's come first: who has installed them has newer ones
/// than the system's.
pub fn find_tool(tool: &str) -> Option<PathBuf> {
    let found = which::which(format!("yowasp-{tool}")).or_else(|_| which::which(tool));
    std::path::absolute(found.ok()?).ok()
}

pub(super) struct Workshop<'a> {
    folder: TempDir,
    is_stopped: &'a AtomicBool,
    starting: &'a mut dyn FnMut(&str),
    /// The last tool, and its output.
    last: (&'static str, String),
    pub(super) outcome: Outcome,
}

impl<'a> Workshop<'a> {
    pub(super) fn new(
        files: &[(String, String)],
        is_stopped: &'a AtomicBool,
        starting: &'a mut dyn FnMut(&str),
    ) -> Result<Self, FlowError> {
        let folder = TempDir::with_prefix("sdi-build-")?;
        for (name, text) in files {
            fs::write(folder.path().join(name), text)?;
        }
        Ok(Self {
            folder,
            is_stopped,
            starting,
            last: Default::default(),
            outcome: Outcome::default(),
        })
    }

    /// Returns whether the tool has succeeded. What it prints becomes a product.
    pub(super) fn run(&mut self, job: &Job) -> Result<bool, FlowError> {
        (self.starting)(job.tool);
        let mut command = Command::new(find_tool(job.tool).unwrap_or(job.tool.into()));
        command.args(job.arguments.split(' ')).current_dir(&self.folder).stdin(Stdio::null());
        let mut printed: File = tempfile::tempfile_in(&self.folder)?;
        command.stdout(printed.try_clone()?).stderr(printed.try_clone()?);
        // What the tool puts into the temporary folder then goes with ours.
        let mut tool = (command.env("TMPDIR", self.folder.path()).spawn())
            .map_err(|error| FlowError::Tool { tool: job.tool, complaint: error.to_string() })?;
        let status = loop {
            std::thread::sleep(PATIENCE);
            let status = tool.try_wait()?;
            if self.is_stopped.load(Ordering::Relaxed) {
                tool.kill().and_then(|()| tool.wait())?;
                return Err(FlowError::Stopped);
            } else if let Some(status) = status {
                break status;
            }
        };
        let mut log = Vec::new();
        printed.rewind().and_then(|()| printed.read_to_end(&mut log))?;
        self.last = (job.tool, String::from_utf8_lossy(&log).into_owned());
        self.outcome.tools.push(job.tool);
        self.outcome.products.push((format!("{}.log", job.tool), log));
        Ok(status.success())
    }

    /// Runs a tool that must succeed.
    pub(super) fn complete(&mut self, job: &Job) -> Result<(), FlowError> {
        if self.run(job)? { Ok(()) } else { Err(self.failure()) }
    }

    /// A report that the last tool should have written.
    pub(super) fn json(&self, name: &str) -> Result<Value, FlowError> {
        let text = fs::read(self.folder.path().join(name)).map_err(|_| self.failure())?;
        serde_json::from_slice(&text).map_err(|_| self.failure())
    }

    /// Makes a product of a file that the last tool should have written.
    pub(super) fn keep(&mut self, name: &str) -> Result<(), FlowError> {
        let content = fs::read(self.folder.path().join(name)).map_err(|_| self.failure())?;
        self.outcome.products.push((name.into(), content));
        Ok(())
    }

    pub(super) fn failure(&self) -> FlowError {
        let (tool, log) = &self.last;
        let mut lines: Vec<_> = log.lines().filter(|line| line.contains("ERROR")).collect();
        if lines.is_empty() {
            lines = log.lines().collect();
            lines.drain(..lines.len().saturating_sub(COMPLAINT_LINES));
        }
        lines.truncate(COMPLAINT_LINES);
        let complaint =
            if lines.is_empty() { "it has said nothing".into() } else { lines.join("\n") };
        FlowError::Tool { tool, complaint }
    }
}
