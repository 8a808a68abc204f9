//! What every block needs in scope.

mod stream;
mod streams;

pub(crate) use rust_hdl_core::prelude::*;
pub(crate) use rust_hdl_widgets::dff_setup;
pub(crate) use sdi_netlist::{
    Blank, Block, Domain, Optional, Ram, Reg, Rom, Synchronizer, optional, optional_input,
};
pub(crate) use sdi_spec::{Format, SUB_IMAGES, word};

pub(crate) use stream::{
    EightWords, FormatCode, FormatRom, LineBits, Mode, Overlay, Pace, Pixel, SampleBits,
    SampleWords, Stream, Structure, Timing, UpperWords, Video, Word,
};
pub(crate) use streams::Streams;

/// A number from `sdi-spec` as bits.
pub(crate) fn sized<const N: usize>(value: impl TryInto<u64>) -> Bits<N> {
    match value.try_into() {
        Ok(value) if value.checked_shr(N as u32).unwrap_or(0) == 0 => bits(value),
        _ => panic!("a value of the design does not fit its {N} bits"),
    }
}

/// A number from `sdi-spec` as a named constant.
pub(crate) fn constant<const N: usize>(value: impl TryInto<u64>) -> Constant<Bits<N>> {
    Constant::new(sized(value))
}

/// A table with a row for each format that the design is built for, from its first variant. Any
/// other code reads as the first format, so a design for one has constants in place of its tables.
pub(crate) fn by_format<T: Synth>(formats: &[Format], row: impl Fn(&Format) -> T) -> FormatRom<T> {
    let first_of = |code: u8| formats.iter().find(|format| format.code == code);
    let firsts = distinct(formats, |format| format.code).into_iter().filter_map(first_of);
    Rom::new(firsts.map(|format| (usize::from(format.code), row(format))))
}

/// So many signals or registers.
pub(crate) fn several<T: Default>(count: usize) -> Vec<T> {
    std::iter::repeat_with(T::default).take(count).collect()
}

/// Whether a design for these formats needs the blocks of SD.
pub(crate) fn has_sd(formats: &[Format]) -> bool {
    formats.iter().any(|format| format.raster.is_sd())
}

/// Whether it needs those of level B, dual link or the other samplings.
pub(crate) fn has_wide(formats: &[Format]) -> bool {
    !formats.iter().all(|format| format.sub_image().is_plain())
}

/// Whether it needs those of 2160p.
pub(crate) fn has_sub_images(formats: &[Format]) -> bool {
    formats.iter().any(Format::has_sub_images)
}

/// The formats, with that of its sub-images in the place of each 2160p.
pub(crate) fn of_sub_images(formats: &[Format]) -> Vec<Format> {
    distinct(formats, Format::sub_image)
}

/// The different values that the formats have, in their order.
pub(crate) fn distinct<T: PartialEq>(formats: &[Format], value: impl Fn(&Format) -> T) -> Vec<T> {
    variants::<_, 1>(formats, value).0
}

/// The plain formats whose rasters their links have.
pub(crate) fn transports(formats: &[Format]) -> Vec<Format> {
    distinct(formats, Format::transport)
}

/// The different values that the formats have, in their order, and for each format the place of
/// its own among them.
pub(crate) fn variants<T: PartialEq, const N: usize>(
    formats: &[Format],
    value: impl Fn(&Format) -> T,
) -> (Vec<T>, impl Fn(&Format) -> Bits<N>) {
    let (mut values, mut places) = (Vec::new(), [0; 1 << u8::BITS]);
    for format in formats {
        places[usize::from(format.code)] = place_in(&mut values, value(format));
    }
    (values, move |format: &Format| sized(places[usize::from(format.code)]))
}

/// The place of a value in a list, at whose end it is put if it is new.
pub(crate) fn place_in<T: PartialEq>(list: &mut Vec<T>, value: T) -> usize {
    let place = list.iter().take_while(|known| **known != value).count();
    list.extend((place == list.len()).then_some(value));
    place
}
