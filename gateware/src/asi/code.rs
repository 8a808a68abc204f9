//! The 8b/10b code, both ways. Latency: two clocks each.

use sdi_spec::asi::{BALANCED_TWINS, COMMA, FOURS, OTHER_SEVEN, SIXES};

use super::queue::SpiPort;
use crate::prelude::*;

/// A code as the standard writes it, with its first bit lowest.
pub(super) fn on_wire(code: impl Into<u64>, width: u32) -> u64 {
    code.into().reverse_bits() >> (u64::BITS - width)
}

/// Six bits or four, for a negative running disparity.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Half {
    code: Bits<6>,
    flips: bool,
    /// It is inverted for a positive one.
    has_twin: bool,
    /// Six bits that are balanced and end with two ones, or with two zeros.
    ends_high: bool,
    ends_low: bool,
    is_seven: bool,
}

impl Half {
    fn of(code: u8, width: u32) -> Self {
        let flips = 2 * code.count_ones() != width;
        let has_twin = flips || code == BALANCED_TWINS[usize::from(width == 4)];
        Self {
            code: bits(on_wire(code, width)),
            flips,
            has_twin,
            ends_high: !has_twin && code & 3 == 3,
            ends_low: !has_twin && code & 3 == 0,
            is_seven: code == FOURS[7],
        }
    }

    /// By the bits of a byte, and above those for a comma.
    fn table<const N: usize>(codes: &[u8], comma: u8, width: u32) -> Rom<N, Self> {
        let comma = Self { has_twin: true, ..Self::of(comma, width) };
        let bytes = codes.iter().map(|&code| Self::of(code, width)).enumerate();
        Rom::new([(codes.len(), comma)].into_iter().chain(bytes))
    }
}

/// Codes bytes as 8b/10b characters.
/// It sends a comma when it has no byte.
#[derive(Block)]
pub(super) struct Encoder {
    pub(super) clock: Signal<In, Domain>,
    pub(super) from: Signal<In, SpiPort>,
    pub(super) code: Signal<Out, Word>,
    other_seven: Constant<Bits<4>>,
    sixes: Rom<6, Half>,
    fours: Rom<4, Half>,
    six: Reg<Half>,
    four: Reg<Half>,
    is_positive: Reg<bool>,
    between: Signal<Local, bool>,
    first: Signal<Local, Bits<6>>,
    second: Signal<Local, Bits<4>>,
    result: Reg<Word>,
}

impl Encoder {
    pub(super) fn new() -> Self {
        // The disparity is positive after the first six bits of the comma.
        let (sixes, fours) =
            (Half::table(&SIXES, (COMMA >> 4) as u8, 6), Half::table(&FOURS, !COMMA as u8 & 15, 4));
        let first = (sixes.first_row(), fours.first_row());
        Self {
            other_seven: constant(on_wire(OTHER_SEVEN, 4)),
            sixes,
            fours,
            six: Reg::new(first.0),
            four: Reg::new(first.1),
            ..Self::blank()
        }
    }
}

impl Logic for Encoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, six, four, is_positive, result);
        self.sixes.address.next = bit_cast::<6, 5>(self.from.val().data.get_bits::<5>(0))
            .replace_bit(5, !self.from.val().valid);
        self.fours.address.next = bit_cast::<4, 3>(self.from.val().data.get_bits::<3>(5))
            .replace_bit(3, !self.from.val().valid);
        self.six.d.next = self.sixes.data.val();
        self.four.d.next = self.fours.data.val();

        self.first.next = self.six.q.val().code;
        if self.is_positive.q.val() && self.six.q.val().has_twin {
            self.first.next = !self.first.val();
        }
        self.between.next = self.is_positive.q.val() ^ self.six.q.val().flips;
        self.second.next = self.four.q.val().code.get_bits::<4>(0);
        if self.four.q.val().is_seven
            && ((self.six.q.val().ends_low && self.between.val())
                || (self.six.q.val().ends_high && !self.between.val()))
        {
            self.second.next = self.other_seven.val();
        }
        if self.between.val() && self.four.q.val().has_twin {
            self.second.next = !self.second.val();
        }
        self.is_positive.d.next = self.between.val() ^ self.four.q.val().flips;
        self.result.d.next =
            (bit_cast::<10, 4>(self.second.val()) << 6) | bit_cast::<10, 6>(self.first.val());
        self.code.next = self.result.q.val();
    }
}

/// What six bits or four stand for. Those of no byte fit neither disparity.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Meaning {
    value: Bits<5>,
    /// That of their complement.
    inverse: Bits<5>,
    needs_negative: bool,
    needs_positive: bool,
    flips: bool,
    /// Six that may come before the other seven; four that are it.
    goes_with_other: bool,
}

impl Meaning {
    fn table<const N: usize>(codes: &[u8], other: Option<u8>) -> Rom<N, Self> {
        let (width, mask) = (N as u32, (1 << N) - 1);
        let all = || codes.iter().copied().enumerate().chain(other.map(|code| (7, code)));
        let find = |code: u8| {
            all().find(|own| {
                own.1 == code || (own.1 == code ^ mask && Half::of(own.1, width).has_twin)
            })
        };
        let meaning = |code: u8| {
            let value = |code| sized(find(code).map_or(0, |own| own.0));
            let own = find(code).map(|own| own.1);
            let half = Half::of(own.unwrap_or(0), width);
            Self {
                value: value(code),
                inverse: value(code ^ mask),
                needs_negative: half.has_twin && own != Some(code ^ mask),
                needs_positive: half.has_twin && own != Some(code),
                flips: half.flips,
                goes_with_other: other
                    .map_or(half.ends_high || half.ends_low, |other| own == Some(other)),
            }
        };
        Rom::new((0..=mask).map(|code| (on_wire(code, width) as usize, meaning(code))))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Character {
    pub(super) is_comma: bool,
    pub(super) is_wrong: bool,
    pub(super) byte: Bits<8>,
    /// What it is if the line is inverted.
    pub(super) inverse: Bits<8>,
}

/// Decodes 8b/10b characters.
#[derive(Block)]
pub(super) struct Decoder {
    pub(super) clock: Signal<In, Domain>,
    pub(super) code: Signal<In, Word>,
    pub(super) is_comma: Signal<In, bool>,
    pub(super) character: Signal<Out, Character>,
    #[init(Meaning::table(&SIXES, None))]
    sixes: Rom<6, Meaning>,
    #[init(Meaning::table(&FOURS, Some(OTHER_SEVEN)))]
    fours: Rom<4, Meaning>,
    six: Reg<Meaning>,
    four: Reg<Meaning>,
    was_comma: Reg<bool>,
    comma_is_high: Reg<bool>,
    is_positive: Reg<bool>,
    between: Signal<Local, bool>,
    result: Reg<Character>,
}

impl Logic for Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, six, four, was_comma, comma_is_high, is_positive, result);
        self.sixes.address.next = self.code.val().get_bits::<6>(0);
        self.fours.address.next = self.code.val().get_bits::<4>(6);
        self.six.d.next = self.sixes.data.val();
        self.four.d.next = self.fours.data.val();
        self.was_comma.d.next = self.is_comma.val();
        self.comma_is_high.d.next = self.code.val().get_bit(2);

        self.between.next = self.is_positive.q.val();
        if self.six.q.val().flips {
            self.between.next = self.six.q.val().needs_negative;
        }
        self.is_positive.d.next = self.between.val();
        if self.four.q.val().flips {
            self.is_positive.d.next = self.four.q.val().needs_negative;
        }
        self.result.d.next.is_wrong = (self.six.q.val().needs_negative && self.is_positive.q.val())
            || (self.six.q.val().needs_positive && !self.is_positive.q.val())
            || (self.four.q.val().needs_negative && self.between.val())
            || (self.four.q.val().needs_positive && !self.between.val())
            || (self.four.q.val().goes_with_other && !self.six.q.val().goes_with_other);
        if self.was_comma.q.val() {
            self.is_positive.d.next = self.comma_is_high.q.val();
            self.result.d.next.is_wrong = self.comma_is_high.q.val() == self.is_positive.q.val();
        }
        self.result.d.next.is_comma = self.was_comma.q.val();
        self.result.d.next.byte = (bit_cast::<8, 5>(self.four.q.val().value) << 5)
            | bit_cast::<8, 5>(self.six.q.val().value);
        self.result.d.next.inverse = (bit_cast::<8, 5>(self.four.q.val().inverse) << 5)
            | bit_cast::<8, 5>(self.six.q.val().inverse);
        self.character.next = self.result.q.val();
    }
}
