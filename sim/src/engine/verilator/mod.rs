//! The engine that runs the exported Verilog, as a library loaded into this process.

#![allow(unsafe_code, reason = "it calls the C interface of harness.cpp")]

mod build;

use std::ffi::{CString, c_char, c_void};
use std::path::Path;
use std::{io, mem, ptr};

use libloading::Library;
use sdi_netlist::Netlist;

use super::device::{Backend, Edges};
use super::error::{Result, SimError};
use super::ports::Ports;
pub(crate) use build::version;

type Handle = *mut c_void;

pub(crate) struct Verilated {
    handle: Handle,
    delete: unsafe extern "C" fn(Handle),
    step: unsafe extern "C" fn(Handle, *const u64, *mut u64, *const [u64; 2]),
    waveform: unsafe extern "C" fn(Handle, *const c_char) -> bool,
    skip_lines: unsafe extern "C" fn(Handle, u16),
    /// How many values `step` reads and writes.
    counts: [usize; 2],
}

impl Verilated {
    pub(crate) fn new(
        netlist: &Netlist,
        name: &str,
        verilog: &str,
        waveform: Option<&Path>,
        seed: Option<u32>,
        counter: Option<&str>,
    ) -> Result<Self> {
        let counts = Ports::of(netlist).map(|ports| ports.values.len());
        let is_traced = waveform.is_some();
        let core = build::with_library(netlist, name, verilog, is_traced, counter, |path| {
            Self::load(path, counts, seed).map_err(|error| SimError::Build(error.to_string()))
        })?;
        waveform.map(|path| core.open_waveform(path)).transpose()?;
        Ok(core)
    }

    fn open_waveform(&self, path: &Path) -> io::Result<()> {
        // Verilator would give a relative name that begins with "|" a meaning of its own.
        let path = CString::new(std::path::absolute(path)?.as_os_str().as_encoded_bytes())?;
        // SAFETY: the handle is live, and the path ends with a NUL.
        let is_open = unsafe { (self.waveform)(self.handle, path.as_ptr()) };
        if is_open { Ok(()) } else { Err(io::Error::other("Verilator cannot open the waveform")) }
    }

    fn load(path: &Path, counts: [usize; 2], seed: Option<u32>) -> Result<Self, libloading::Error> {
        // SAFETY: the library was built from harness.cpp, whose functions have these types. It is
        // never unloaded, so they stay valid, as do Verilator's thread-local destructors.
        unsafe {
            let library = mem::ManuallyDrop::new(Library::new(path)?);
            let new: unsafe extern "C" fn(i32) -> Handle = *library.get(b"sdi_new")?;
            let (delete, step) = (*library.get(b"sdi_delete")?, *library.get(b"sdi_step")?);
            let waveform = *library.get(b"sdi_waveform")?;
            let skip_lines = *library.get(b"sdi_skip_lines")?;
            // Verilator takes a seed of 0 for one of its own choice.
            let handle = new(seed.map_or(0, |seed| (seed % i32::MAX as u32) as i32 + 1));
            Ok(Self { handle, delete, step, waveform, skip_lines, counts })
        }
    }
}

impl Backend for Verilated {
    fn step(&mut self, inputs: &[u64], outputs: &mut [u64], edges: Edges) -> io::Result<()> {
        assert_eq!([inputs.len(), outputs.len()], self.counts, "one value for each port");
        let edges = edges.as_ref().map_or(ptr::null(), ptr::from_ref);
        // SAFETY: the handle is live, and the slices have a value for each port.
        unsafe { (self.step)(self.handle, inputs.as_ptr(), outputs.as_mut_ptr(), edges) };
        Ok(())
    }

    fn skip_lines(&mut self, lines: u16) {
        // SAFETY: the handle is live.
        unsafe { (self.skip_lines)(self.handle, lines) };
    }

    fn close_waveform(&mut self) -> io::Result<()> {
        // SAFETY: the handle is live, and a null path means close.
        unsafe { (self.waveform)(self.handle, ptr::null()) };
        Ok(())
    }
}

impl Drop for Verilated {
    fn drop(&mut self) {
        // SAFETY: the handle came from `sdi_new`, and is not used again.
        unsafe { (self.delete)(self.handle) }
    }
}

/// What a simulator needs beside the Verilog of a core with such memories.
pub(crate) fn stand_ins(ram: sdi_gateware::RamStyle) -> &'static str {
    if ram == sdi_gateware::RamStyle::Ecp5 { include_str!("dp16kd.v") } else { "" }
}
