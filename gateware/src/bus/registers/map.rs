//! The description of the registers. An export has the fields whose ports it has.

use super::Access::{self, *};
use super::Source::{self, Change, Crossed, Fall, Rise, Stop, Upper};
use super::{Field, Register};

const fn port(name: &'static str, low: usize, width: usize, meaning: &'static str) -> Field {
    Field { name, low, width, meaning, source: Source::Port, is_live: false }
}

const fn live(name: &'static str, low: usize, width: usize, meaning: &'static str) -> Field {
    Field { is_live: true, ..port(name, low, width, meaning) }
}

const fn upper(field: Field, port: &'static str, from: usize) -> Field {
    Field { source: Upper(port, from), ..field }
}

const fn crossed(field: Field, port: &'static str) -> Field {
    Field { source: Crossed(port), ..field }
}

const fn own(name: &'static str, low: usize, width: usize, meaning: &'static str) -> Field {
    Field { name, low, width, meaning, source: Source::Own, is_live: false }
}

const fn event(name: &'static str, low: usize, source: Source, meaning: &'static str) -> Field {
    Field { name, low, width: 1, meaning, source, is_live: false }
}

#[rustfmt::skip]
const EVENTS: &[Field] = &[
    event("lock_found", 0, Rise("locked"), "The core has found lock"),
    event("lock_lost", 1, Fall("locked"), "The core has lost lock"),
    event("format_changed", 2, Change("current"),
        "The format, the link or the sampling has changed; on a receiver, under lock"),
    event("payload_changed", 3, Change("payload_received"),
        "The received payload ID has changed"),
    event("crc_error", 4, Rise("crc_error"), "A CRC was wrong, or in SD that of EDH"),
    event("trs_error", 5, Rise("trs_error"), "An EAV or SAV was out of place"),
    event("frame_sent", 6, Rise("frame_start"), "The transmitter has begun a frame"),
    event("frame_received", 7, Rise("picture_start"), "The receiver has begun a picture"),
    event("picture_underflow", 8, Rise("picture_underflow"), "The source has become late"),
    event("picture_wrong_length", 9, Rise("picture_wrong_length"),
        "The source's frames have a wrong length"),
    event("video_wrong_width", 10, Rise("video_wrong_width"), "A row's tlast was out of place"),
    event("video_overflow", 11, Rise("video_overflow"), "The sink has become late"),
    event("audio_underflow", 12, Rise("audio_underflow"), "The transmitter's audio FIFO ran empty"),
    event("ancillary_refused", 13, Rise("ancillary_refused"), "A packet had no place"),
    event("genlock_measured", 14, Rise("genlock_error_valid"), "genlock_error is new"),
    event("genlock_jumped", 15, Rise("genlock_jumped"), "The raster has jumped"),
    event("genlock_lost", 16, Fall("genlock_locked"),
        "Genlock is lost"),
    event("clock_lost", 17, Stop, "clk has stopped"),
    event("unsupported", 18, Rise("unsupported_any"), "A setting cannot be honoured"),
    event("packet_lost", 19, Rise("packet_lost"), "Packets had no room, and were left out"),
    event("frame_dropped", 20, Rise("frame_dropped"), "The synchronizer has dropped a frame"),
    event("frame_repeated", 21, Rise("frame_repeated"), "The synchronizer has repeated a frame"),
    event("frame_cut", 22, Rise("frame_cut"), "The rest of a frame is black: the memory was late"),
    event("edh_error", 23, Rise("edh_error"), "A field had a wrong EDH CRC"),
    event("audio_error", 24, Rise("audio_packet_error"), "An audio packet had wrong bits left"),
    event("audio_corrected", 25, Rise("audio_packet_corrected"),
        "The ECC has corrected an audio packet"),
    event("timecode_received", 26, Rise("timecode_valid"), "A timecode packet has come"),
    event("audio_overflow", 27, Rise("queue_overflow"), "The audio FIFO overflowed"),
    event("audio_sink_starved", 28, Rise("queue_underflow"), "A receiver had no audio to give"),
];

#[rustfmt::skip]
const MAP: &[(&str, u8, Access, &[Field])] = &[
    ("id", 0x00, About, &[
        own("id", 0, 32, "0x53444901: \"SDI\", and the version of this map"),
    ]),
    ("clock", 0x04, About, &[
        own("clock_running", 0, 1,
            "clk has run within 1024 bus clocks. If not, there is no signal and settings wait"),
    ]),
    ("irq_enable", 0x08, Enable, EVENTS),
    ("irq_pending", 0x0C, Pending, EVENTS),
    ("command", 0x10, Command, &[
        port("clear_counts", 0, 1, "Sets the error counts to 0"),
        port("timecode_load", 1, 1, "Gives the next frame timecode_start"),
    ]),
    ("format", 0x20, Setting, &[
        port("format", 0, 8, "The format to send, from `sdi formats`"),
        port("link", 8, 3, "0 single, 1 level B, 2 dual link, 3 two signals, 4 quad, 5 dual 3G"),
        port("sampling", 16, 5,
            "0 4:2:2, 1 4:4:4, 2 R'G'B'; 4 more with alpha, 8 with data, 16 at 12 bits"),
        port("no_sync_bits", 24, 1, "Send 6G and 12G without sync bits"),
    ]),
    ("picture", 0x24, Setting, &[
        port("pattern", 0, 4, "The pattern to send"),
        port("picture_rows", 8, 3, "Which rows of 525 lines a picture has"),
        port("rgb_full", 16, 1, "R, G and B are of full range"),
    ]),
    ("payload", 0x28, Setting, &[
        port("payload_off", 0, 1, "Send no payload ID"),
        port("payload_both_streams", 1, 1, "Send the payload ID in the C data stream too"),
        port("payload_use_bytes", 2, 1, "Send payload_bytes in place of the fields"),
        port("payload_transfer", 8, 2, "0 SDR, 1 HLG, 2 PQ, 3 unspecified"),
        port("payload_colorimetry", 10, 2, "0 BT.709, 2 BT.2020, 3 unknown"),
        port("payload_coding", 12, 2, "0 narrow range, 1 full range, 2 eight bits"),
        port("payload_ictcp", 14, 1, "The components are I, Ct and Cp"),
        port("payload_aspect_unknown", 15, 1, "Do not claim 16:9"),
        port("payload_widescreen", 16, 1, "Claim 16:9 at 270 Mb/s"),
    ]),
    ("payload_bytes", 0x2C, Setting, &[
        port("payload_bytes", 0, 32, "The payload ID to send, with byte 1 on top"),
    ]),
    ("edh", 0x30, Setting, &[
        port("edh_ancillary", 0, 5, "The EDH flags to send for ancillary data"),
        port("edh_picture", 8, 5, "The EDH flags to send for the active picture"),
        port("edh_field", 16, 5, "The EDH flags to send for the full field"),
        port("edh_off", 24, 1, "Send no EDH"),
    ]),
    ("audio", 0x34, Setting, &[
        port("audio_channels", 0, 6, "The channels to send, from 0 to 16 or 32"),
    ]),
    ("timecode", 0x38, Setting, &[
        port("timecode_off", 0, 1, "Send no timecode"),
        port("timecode_drop", 1, 1, "Count in drop frame"),
    ]),
    ("timecode_start", 0x3C, Setting, &[
        port("timecode_start", 0, 32, "Eight decimal digits"),
    ]),
    ("timecode_user", 0x40, Setting, &[
        port("timecode_user", 0, 32, "The user bits to send"),
    ]),
    ("genlock", 0x44, Setting, &[
        port("genlock_off", 0, 1, "Ignore the reference"),
        port("genlock_steered", 1, 1, "The clock is steered by genlock_error"),
    ]),
    ("genlock_offset", 0x48, Setting, &[
        port("genlock_offset_samples", 0, 13, "Sample periods after the reference, signed"),
        port("genlock_offset_lines", 16, 12, "Lines after the reference, signed"),
    ]),
    ("receiver", 0x4C, Setting, &[
        port("rate_skip", 0, 5, "Rates not to try; from bit 0: HD, 3G, SD, 6G, 12G"),
        port("ancillary_removes", 8, 1, "Mark the packets that fit `remove` for deletion"),
    ]),
    ("filter", 0x50, Setting, &[
        port("ancillary_filter_did", 0, 8, "The DID of the packets to give"),
        port("ancillary_filter_did_mask", 8, 8, "The bits that are compared"),
        port("ancillary_filter_sdid", 16, 8, "Their SDID"),
        port("ancillary_filter_sdid_mask", 24, 8, "The bits that are compared"),
    ]),
    ("remove", 0x54, Setting, &[
        port("ancillary_remove_did", 0, 8, "The DID of the packets to remove"),
        port("ancillary_remove_did_mask", 8, 8, "The bits that are compared"),
        port("ancillary_remove_sdid", 16, 8, "Their SDID"),
        port("ancillary_remove_sdid_mask", 24, 8, "The bits that are compared"),
    ]),
    ("rate_converter", 0x58, Setting, &[
        port("clock_rate", 0, 3,
            "0 148.5 MHz, 1 148.5/1.001, 2 74.25, 3 74.25/1.001; in pass-through 4 72, 5 198"),
    ]),
    ("level_converter", 0x5C, Setting, &[
        port("to_level_b", 0, 1, "Send level B, and not level A"),
        port("to_dual_link", 1, 1, "Send a dual link"),
    ]),
    ("synchronizer", 0x60, Setting, &[
        port("freeze", 0, 1, "Take no new frame"),
        port("black_on_loss", 1, 1, "Send black, not the last picture, while the input is lost"),
        port("select_other", 2, 1, "Send the other input"),
        port("memory_page", 12, 20, "The address of the buffers, in pages of 4096 bytes"),
    ]),
    ("pass_through", 0x64, Setting, &[
        port("audio_remove", 0, 8, "A bit for each group of audio to take out"),
        port("audio_insert", 8, 4, "A bit for each group to replace or add"),
        port("timecode_replaces", 16, 1, "Give each timecode packet timecode_new"),
    ]),
    ("payload_mask", 0x68, Setting, &[
        port("payload_mask", 0, 32, "The bits of the payload ID that payload_bytes replaces"),
    ]),
    ("timecode_new", 0x6C, Setting, &[
        port("timecode_new", 0, 32, "Eight decimal digits"),
    ]),
    ("state", 0x80, Status, &[
        live("locked", 0, 1, "The core has lock"),
        live("rate_known", 1, 1, "The frame rate is measured or stated"),
        live("link_swapped", 2, 1, "Links or cables are in each other's place"),
        live("link_missing", 3, 1, "One of several cables is missing"),
        live("status", 4, 3,
            "0 no signal, 1 no TRS, 2 unstable, 3 unknown raster, 4 locking, 5 locked, 6 no link"),
        port("rate", 8, 2, "The rate being tried: 0 HD, 1 3G, 2 SD, 3 6G"),
        live("crc_unchecked", 10, 1, "The bus has eight bits a word, so no CRC is checked"),
        upper(port("rate_upper", 11, 1, "The rate being tried is 12G, and `rate` is 0"), "rate", 2),
        live("converting", 12, 1, "The level converter sends another link than it receives"),
        live("tx_remade", 13, 1, "The pass-through has lock, and makes its changes"),
        live("picture_underflow", 16, 1, "The source is late, so black is sent"),
        live("picture_wrong_length", 17, 1, "The source's frame had too few or too many samples"),
        live("video_wrong_width", 18, 1, "A row's tlast was out of place"),
        live("video_overflow", 19, 1, "The sink is late, so a frame is cut short"),
        live("audio_underflow", 20, 1, "The transmitter's audio FIFO ran empty"),
        live("audio_asynchronous", 21, 1, "The audio source is not locked to the video"),
        live("video_lines_short", 22, 1, "Black is sent, and the source's lines are too short"),
        live("video_lines_long", 23, 1, "Black is sent, and the source's lines are too long"),
        port("unsupported_settings", 24, 8, "A bit for each setting that cannot be honoured"),
    ]),
    ("current", 0x84, Status, &[
        port("current_format", 0, 8, "The format in force, or the last that had lock"),
        port("current_link", 8, 3, "The link in force"),
        port("current_sampling", 16, 5, "The sampling in force"),
    ]),
    ("payload_state", 0x88, Status, &[
        live("payload_present", 0, 1, "A payload ID is received"),
        live("payload_mismatch", 1, 1, "The payload ID contradicts the signal"),
        live("timecode_present", 8, 1, "Timecode is received"),
        live("timecode_drop", 9, 1, "The received timecode is drop frame"),
        live("timecode_kind", 10, 2, "0 LTC, 1 VITC of a first field, 2 VITC of a second"),
        live("payload_transfer", 16, 2, "Received transfer: 0 SDR, 1 HLG, 2 PQ, 3 unspecified"),
        live("payload_colorimetry", 18, 2, "Received colorimetry: 0 BT.709, 2 BT.2020, 3 unknown"),
        live("payload_full_range", 20, 1, "The payload ID states full range"),
        live("payload_ictcp", 21, 1, "The payload ID states ICtCp"),
        live("payload_aspect_unknown", 22, 1, "The payload ID does not state 16:9"),
    ]),
    ("payload_received", 0x8C, Status, &[
        live("payload_bytes", 0, 32, "The received payload ID, with byte 1 on top"),
    ]),
    ("crc_counts", 0x90, Status, &[
        port("crc_count_y", 0, 16, "Lines with a wrong CRC in Y"),
        port("crc_count_c", 16, 16, "Lines with a wrong CRC in C"),
    ]),
    ("crc_b_counts", 0x94, Status, &[
        port("crc_b_count_y", 0, 16, "Lines with a wrong CRC in Y of link B"),
        port("crc_b_count_c", 16, 16, "Lines with a wrong CRC in C of link B"),
    ]),
    ("crc_lines", 0x98, Status, &[
        port("crc_error_line", 0, 11, "The last line with a wrong CRC"),
        port("crc_b_error_line", 16, 11, "The last line of link B with a wrong CRC"),
    ]),
    ("edh_state", 0x9C, Status, &[
        port("edh_count", 0, 16, "Fields with a wrong EDH CRC"),
        live("edh_ancillary", 16, 5, "The EDH flags of ancillary data"),
        live("edh_picture", 21, 5, "The EDH flags of the active picture"),
        live("edh_field", 26, 5, "The EDH flags of the full field"),
        live("edh_present", 31, 1, "The last field had a valid EDH packet"),
    ]),
    ("audio_state", 0xA0, Status, &[
        live("audio_active", 0, 16, "A bit for each active channel"),
        live("audio_pairs", 16, 8, "A bit for each pair that is received"),
        live("audio_other_rate", 24, 1, "A group is not at 48 kHz"),
        live("audio_packet_error", 25, 1, "The last audio packet had wrong bits left"),
        live("audio_packet_corrected", 26, 1, "The ECC has corrected the last audio packet"),
        live("audio_groups", 28, 4, "A bit for each group that a passing signal has"),
    ]),
    ("timecode_now", 0xA4, Status, &[
        live("timecode_now", 0, 32, "The timecode sent or received, as eight decimal digits"),
    ]),
    ("genlock_state", 0xA8, Status, &[
        port("genlock_error", 0, 13, "Sample periods by which the raster was late, signed"),
        live("genlock_present", 16, 1, "There is a reference"),
        live("genlock_locked", 17, 1, "The raster is in step with the reference"),
        port("genlock_holdover", 18, 1, "The reference is lost, and the raster runs on"),
    ]),
    ("audio_upper", 0xAC, Status, &[
        upper(live("audio_active_upper", 0, 16, "Channels 17 to 32"), "audio_active", 16),
        upper(live("audio_pairs_upper", 16, 8, "Pairs 9 to 16"), "audio_pairs", 8),
    ]),
    ("rate_converter_state", 0xB0, Status, &[
        live("rate_ratio", 0, 30, "The source's rate over 48 kHz, with 28 bits below the point"),
        live("rate_unsupported", 30, 1, "The converter has no filter for that rate"),
        live("audio_muted", 31, 1, "The rate converter gives silence"),
    ]),
    ("synchronizer_state", 0xB4, Status, &[
        live("showing", 0, 1, "The output is the input's signal"),
        live("frozen", 1, 1, "The input is lost, so the last frame is repeated"),
        live("wrong_format", 2, 1, "The input has another format, link or sampling"),
        live("rx_in_step", 4, 1, "The first input is in step with the output"),
        live("other_in_step", 5, 1, "The second input is in step with the output"),
        port("other_selected", 6, 1, "The second input is being sent"),
    ]),
    ("synchronizer_counts", 0xB8, Status, &[
        port("drop_count", 0, 16, "Frames that were dropped"),
        port("repeat_count", 16, 16, "Frames that were repeated"),
    ]),
    ("size", 0xBC, Status, &[
        port("current_width", 0, 13, "The pixels of a row in the current format"),
        port("current_height", 16, 12, "The rows of a frame, as picture_rows chooses them"),
        port("current_scan", 28, 2, "0 progressive, 1 interlaced, 2 PsF"),
    ]),
    ("frame_rate", 0xC0, Status, &[
        port("current_rate_numerator", 0, 16, "The numerator of the frame rate"),
        port("current_rate_denominator", 16, 10, "1, or 1001"),
    ]),
    ("timecode_user_received", 0xC4, Status, &[
        live("timecode_user", 0, 32, "The user bits of the received timecode"),
    ]),
    ("streams", 0xC8, Status, &[
        live("active_length", 0, 15, "The words of each data stream from SAV to EAV"),
    ]),
    ("audio_queue", 0xCC, Status, &[
        crossed(live("queue_fill", 0, 6, "A receiver's audio_fill"), "audio_fill"),
        crossed(live("queue_underflow", 8, 1, "A receiver's audio_underflow"), "audio_underflow"),
        crossed(live("queue_overflow", 9, 1, "audio_overflow"), "audio_overflow"),
    ]),
];

pub(super) fn all() -> Vec<Register> {
    let register = |&(name, address, access, fields): &(_, _, _, &[_])| Register {
        name,
        address,
        access,
        fields: fields.to_vec(),
    };
    MAP.iter().map(register).collect()
}

/// The address of a register in words.
pub(super) fn word_of(name: &str) -> u8 {
    MAP.iter().find(|row| row.0 == name).expect("it is in the map").1 / 4
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_rise_by_whole_words_and_no_two_fields_share_a_bit() {
        assert!(MAP.is_sorted_by(|a, b| a.1 < b.1 && b.1 % 4 == 0));
        for (name, .., fields) in MAP {
            assert!(fields.is_sorted_by(|a, b| a.low + a.width <= b.low), "{name}");
            assert!(fields.iter().all(|field| field.low + field.width <= 32), "{name}");
        }
    }
}
