//! A memory behind AXI4, on a clock of its own, with a latency and random stalls.

use std::collections::VecDeque;

use super::clock::SideClock;
use crate::engine::{Device, Result, SimError};

const BURST: usize = 16;

type Beat = [u64; 4];

pub(crate) struct AxiMemory {
    clock: SideClock,
    /// The share of its clocks on which each channel stalls.
    pub(crate) stalls: f64,
    /// The clocks from a request to its answer.
    pub(crate) latency: u64,
    /// It answers every request with an error.
    pub(crate) fails: bool,
    first: usize,
    beat_bytes: usize,
    cells: Vec<Beat>,
    now: u64,
    /// What it drives: awready, wready, bvalid, arready and rvalid.
    levels: [bool; 5],
    write_addresses: VecDeque<usize>,
    write_beats: VecDeque<Beat>,
    /// Each with the clock on which it is due.
    responses: VecDeque<u64>,
    reads: VecDeque<(u64, usize)>,
}

impl AxiMemory {
    /// The bytes from this address on.
    pub(crate) fn new(rate: f64, first: usize, bytes: usize, beat_bytes: usize) -> Self {
        let (now, levels, write_addresses, write_beats, responses, reads) = Default::default();
        let (clock, cells) =
            (SideClock::new("m_axi_aclk", rate), vec![[u64::MAX; 4]; bytes / beat_bytes]);
        Self {
            clock,
            stalls: 0.0,
            latency: 8,
            fails: false,
            first,
            beat_bytes,
            cells,
            now,
            levels,
            write_addresses,
            write_beats,
            responses,
            reads,
        }
    }

    pub(crate) fn drive(&mut self, device: &mut Device, random: &mut fastrand::Rng) {
        if !self.clock.advance(device) {
            return;
        }
        self.now += 1;
        let read = self.reads.front().filter(|read| read.0 <= self.now);
        let has_response = self.responses.front().is_some_and(|&due| due <= self.now);
        self.levels = [true, true, has_response, true, read.is_some()]
            .map(|level| level && (self.stalls == 0.0 || random.f64() >= self.stalls));
        device.put_all(
            &["m_axi_awready", "m_axi_wready", "m_axi_bvalid", "m_axi_arready", "m_axi_rvalid"],
            self.levels,
        );
        device.put_all(&["m_axi_bresp", "m_axi_rresp"], [2 * u8::from(self.fails); 2]);
        if let Some(&(_, cell)) = read {
            device.put_limbs("m_axi_rdata", &self.cells[cell]);
        }
    }

    /// A burst must lie within the memory, and have its `wlast` in place.
    pub(crate) fn see(&mut self, device: &Device) -> Result {
        if !self.clock.rises {
            return Ok(());
        }
        let [awready, wready, bvalid, arready, rvalid] = self.levels;
        let cell_of = |port| {
            let cell = (device.peek(port) as usize)
                .checked_sub(self.first)
                .map(|byte| byte / self.beat_bytes);
            cell.filter(|cell| cell % BURST == 0 && cell + BURST <= self.cells.len())
                .ok_or(SimError::Stuck("an address within the memory"))
        };
        if rvalid {
            self.reads.pop_front();
        }
        if bvalid {
            self.responses.pop_front();
        }
        if arready && device.is_high("m_axi_arvalid") {
            let cell = cell_of("m_axi_araddr")?;
            self.reads.extend((cell..cell + BURST).map(|cell| (self.now + self.latency, cell)));
        }
        if awready && device.is_high("m_axi_awvalid") {
            self.write_addresses.push_back(cell_of("m_axi_awaddr")?);
        }
        if wready && device.is_high("m_axi_wvalid") {
            self.write_beats.push_back(device.limbs("m_axi_wdata"));
            if device.is_high("m_axi_wlast") != self.write_beats.len().is_multiple_of(BURST) {
                return Err(SimError::Stuck("m_axi_wlast"));
            }
        }
        if let Some(cell) = self.write_addresses.pop_front_if(|_| self.write_beats.len() >= BURST) {
            self.cells.splice(cell..cell + BURST, self.write_beats.drain(..BURST));
            self.responses.push_back(self.now + self.latency);
        }
        Ok(())
    }
}
