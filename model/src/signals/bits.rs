//! Reads `.bits`.

use std::io::Read;

use sdi_spec::word;

use super::SignalError;
use super::reader::{BLOCK_BYTES, Side, Source};
use crate::Descrambler;
use crate::blocks::read_block;
use crate::packing::{GROUP_BYTES, unpack};

pub(super) struct BitSource {
    from: Box<dyn Read>,
    descrambler: Descrambler,
    bytes: Vec<u8>,
    data: Vec<u8>,
}

impl BitSource {
    pub(super) fn new(from: Box<dyn Read>) -> Self {
        Self { from, descrambler: Descrambler::default(), bytes: Vec::new(), data: Vec::new() }
    }
}

impl Source for BitSource {
    fn read(&mut self, units: &mut Vec<u16>, side: &mut Side) -> Result<bool, SignalError> {
        let (block, first) = (BLOCK_BYTES - BLOCK_BYTES % GROUP_BYTES, units.len());
        let is_start = self.bytes.is_empty();
        read_block(&mut self.from, block, &mut self.bytes)?;
        self.descrambler.decode_bytes(&self.bytes, &mut self.data);
        unpack(&self.data, units);
        side.padding_bits = ((units.len() - first) * word::BITS - 8 * self.bytes.len()) as u64;
        // The first ten bits depend on the wire's past, which the file does not have. If a TRS
        // begins among them, they are known all the same.
        if let (true, [lost, 0x3FF, ones, 0, 0, 0, ..] | [lost, ones, 0, ..]) =
            (is_start, &mut units[first..])
            && (*ones + 1).is_power_of_two()
        {
            *lost |= 0x3FF & !*ones;
        }
        if let (true, [lost, ones @ (0x3FD | 0x3FF), _, _, _, _, _, 0x3FF, 0, 0, ..]) =
            (is_start, &mut units[first..])
        {
            *lost = *ones;
        }
        Ok(self.bytes.len() == block)
    }
}
