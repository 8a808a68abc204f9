//! The groups of a generator's ports. A field's comment is its text in the Verilog header.

#![allow(missing_docs, reason = "LogicStruct derives accessors that have none")]

use documented::DocumentedFieldsOpt;
use rust_hdl_core::prelude::*;

/// What the vertical blanking carries. All zeros leave it blank.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct IntervalPort {
    /// The aspect ratio: 0 4:3, 1 letterbox 14:9, 2 letterbox 16:9, 3 16:9, 4 pillarbox 4:3, 5
    /// pillarbox 14:9. All interval ports are sampled at the start of a frame.
    pub aspect: Bits<3>,
    /// Send the aspect ratio in an AFD packet.
    pub afd: bool,
    /// Send the aspect ratio in wide-screen signalling (WSS), on line 23.
    pub wss: bool,
    /// Bits 13:4 of WSS.
    pub wss_flags: Bits<10>,
    /// Send timecode as VITC.
    pub vitc: bool,
    /// Send captions on lines 21 and 284.
    pub captions: bool,
    /// Their four bytes, with parity, the first in bits 7:0.
    pub caption_bytes: Bits<32>,
    /// Send VPS on line 16.
    pub vps: bool,
    /// The country and network identification (CNI) of VPS.
    pub vps_network: Bits<12>,
    /// The programme identification label (PIL) of VPS: 5 bits of day above 4 of month, 5 of hour
    /// and 6 of minute.
    pub vps_start: Bits<20>,
    /// The programme type (PTY) of VPS.
    pub vps_kind: Bits<8>,
    /// The audio mode of VPS: 0 unknown, 1 mono, 2 stereo, 3 two languages.
    pub vps_sound: Bits<2>,
    /// Send the insertion test signals.
    pub test_lines: bool,
    /// Send the ghost-cancelling reference on line 318.
    pub ghost: bool,
}

/// Packets of teletext, without run-in and framing code.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct TeletextPort {
    /// A teletext byte is offered. Within a packet, each byte must come two clocks after the last.
    pub valid: bool,
    /// The byte is the first of a packet, which goes on the next teletext line.
    pub start: bool,
    /// The teletext byte.
    pub data: Bits<8>,
}

/// Codes for DACs at 27 MHz. 700 mV are 1752 of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct CompositeDac {
    /// Composite video. Blanking is 1024, and 700 mV are 1752 codes.
    pub composite: Bits<12>,
    /// Luma with sync. Blanking is 1024, and 700 mV are 1752 codes.
    pub luma: Bits<12>,
    /// Chroma with burst. 0 mV is 2048.
    pub chroma: Bits<12>,
    /// Pb. 0 mV is 2048.
    pub pb: Bits<12>,
    /// Pr. 0 mV is 2048.
    pub pr: Bits<12>,
}
