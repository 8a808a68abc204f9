//! A picture of 4:2:2 as files hold it: all its Y, then all its Cb, then all its Cr.

use std::borrow::Cow;
use std::sync::Arc;

use crate::frame::BLANK;
use crate::vector::vectorised;

/// Each code has two bytes, with the low one first. The reader of the file fills the same bytes
/// again if the picture has been dropped by then.
#[derive(Clone, Debug)]
pub(crate) struct Planar {
    pub(crate) width: usize,
    pub(crate) bytes: Arc<Vec<u8>>,
}

impl Planar {
    /// A picture of these rows, each with its number and in the order Cb Y Cr Y. What they leave
    /// out is black.
    pub(crate) fn of_rows<'a>(
        width: usize,
        height: usize,
        rows: impl Iterator<Item = (usize, Cow<'a, [u16]>)>,
    ) -> Self {
        let (mut bytes, mut is_set) = (vec![0; 4 * width * height], vec![false; height]);
        let black = BLANK.repeat(width);
        for (row, mut codes) in rows {
            let came = codes.len();
            if came < black.len() {
                codes.to_mut().extend(&black[came..]);
            }
            unweave(&codes, row, &mut bytes);
            is_set[row] = true;
        }
        (0..height).filter(|&row| !is_set[row]).for_each(|row| unweave(&black, row, &mut bytes));
        Self { width, bytes: bytes.into() }
    }

    pub(crate) fn height(&self) -> usize {
        self.bytes.len() / (4 * self.width)
    }

    /// Sets the codes of a row, in the order Cb Y Cr Y.
    pub(crate) fn weave(&self, row: usize, codes: &mut [u16]) {
        let (luma, chroma) = self.bytes.split_at(self.bytes.len() / 2);
        let (cb, cr) = chroma.split_at(chroma.len() / 2);
        let [cb, cr] = [cb, cr].map(|plane| plane[row * self.width..].as_chunks().0);
        let luma = luma[2 * row * self.width..].as_chunks().0;
        let pairs = codes.as_chunks_mut().0.iter_mut().zip(luma).zip(cb).zip(cr);
        vectorised(
            #[inline(always)]
            || {
                for (((pair, &luma), &cb), &cr) in pairs {
                    // As two numbers of 32 bits, this takes few vector instructions.
                    let [cb, cr] = [cb, cr].map(|code| u32::from(u16::from_le_bytes(code)));
                    let luma = u32::from_le_bytes(luma);
                    let halves = [cb | luma << 16, cr | luma & 0xFFFF_0000].map(u32::to_le);
                    *pair = bytemuck::cast::<_, [u16; 4]>(halves).map(u16::from_le);
                }
            },
        );
    }
}

/// The inverse of [`Planar::weave`].
fn unweave(codes: &[u16], row: usize, bytes: &mut [u8]) {
    let width = codes.len() / 2;
    let (luma, chroma) = bytes.split_at_mut(bytes.len() / 2);
    let (cb, cr) = chroma.split_at_mut(chroma.len() / 2);
    let [cb, cr] = [cb, cr].map(|plane| plane[row * width..].as_chunks_mut().0);
    let luma = luma[2 * row * width..].as_chunks_mut().0;
    vectorised(
        #[inline(always)]
        || {
            for (to, [_, y]) in luma.iter_mut().zip(codes.as_chunks().0) {
                *to = y.to_le_bytes();
            }
            for ((cb, cr), pair) in cb.iter_mut().zip(cr).zip(codes.as_chunks::<4>().0) {
                [*cb, *cr] = [pair[0].to_le_bytes(), pair[2].to_le_bytes()];
            }
        },
    );
}
