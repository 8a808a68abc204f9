//! A picture of 4:2:2 as files hold it: all its Y, then all its Cb, then all its Cr.

use std::sync::Arc;

use crate::vector::vectorised;

/// Each code has two bytes, with the low one first. The reader of the file fills the same bytes
/// again if the picture has been dropped by then.
#[derive(Clone, Debug)]
pub(crate) struct Planar {
    pub(crate) width: usize,
    pub(crate) bytes: Arc<Vec<u8>>,
}

impl Planar {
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
        vectorised(|| {
            for (((pair, &luma), &cb), &cr) in pairs {
                // As two numbers of 32 bits, this takes few vector instructions.
                let [cb, cr] = [cb, cr].map(|code| u32::from(u16::from_le_bytes(code)));
                let luma = u32::from_le_bytes(luma);
                let halves = [cb | luma << 16, cr | luma & 0xFFFF_0000].map(u32::to_le);
                *pair = bytemuck::cast::<_, [u16; 4]>(halves).map(u16::from_le);
            }
        });
    }
}
