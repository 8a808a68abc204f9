//! The 10-bit words of a data stream (BT.1120 annex 1, sections 2 and 4.1).

/// Bits in a word.
pub const BITS: usize = 10;
/// Words in a luma sample period: colour difference, then luma. In HD each is of its own data
/// stream (section 4.2.1); in SD both are of the one.
pub const PER_SAMPLE: usize = 2;
/// Bits that one luma sample period puts on the wire.
pub const BITS_PER_SAMPLE: usize = BITS * PER_SAMPLE;
/// The two low bits, which 8-bit equipment lacks. So its 3FF may arrive as 3FC (BT.656).
pub const EIGHT_BIT_FRACTION: u16 = 0x003;

/// The lowest picture word; those below are reserved (section 2.1).
pub const LOWEST: u16 = 0x004;
/// The highest picture word; those above are reserved (section 2.1).
pub const HIGHEST: u16 = 0x3FB;

/// Luma of black, and of blanking (table 2, section 2.5).
pub const BLACK: u16 = 0x040;
/// Luma of nominal white (table 2).
pub const WHITE: u16 = 0x3AC;
/// Colour difference of grey, and of blanking (table 2, section 2.5).
pub const NEUTRAL: u16 = 0x200;
/// Codes from black to white.
pub const LUMA_SPAN: u16 = WHITE - BLACK;
/// Codes between the nominal peaks of a colour difference (table 2).
pub const CHROMA_SPAN: u16 = 896;

/// The three words that open EAV and SAV (table 5).
pub const TRS_PREAMBLE: [u16; 3] = [0x3FF, 0x000, 0x000];
/// The bit that 6G and 12G invert in 3FF and in 000, to break up the long runs that eight data
/// streams would have (sync bit insertion, SMPTE ST 2081-10 and ST 2082-10).
pub const SYNC_BIT: u16 = 0x002;
/// Words in EAV or SAV.
pub const TRS_WORDS: usize = 4;
/// Words in the sequence EAV, LN0, LN1, CR0, CR1 that opens a line (figure 3).
pub const HEADER_WORDS: usize = 8;

/// The three words that open an ancillary packet (BT.1364, SMPTE ST 291-1).
pub const ANCILLARY_FLAG: [u16; 3] = [0x000, 0x3FF, 0x3FF];
/// Words of an ancillary packet beside its user data: flag, DID, SDID, count and checksum.
pub const ANCILLARY_OVERHEAD: usize = 7;
