//! The columns of characters beyond ASCII, 64 bytes at a time.
//!
//! Most scripts fill whole ranges with one class, so a character's first byte or two mostly decide.

use super::{Avx512, load};
use alloc::boxed::Box;
use core::arch::x86_64::*;

/// In place of a column: the next byte decides.
const MIXED: u8 = 0;

/// Tables by the low six bits of a byte.
pub struct Shortcuts {
    /// Proof that the kernel may run.
    _set: Avx512,
    by_first: [u8; 64],
    /// For each first byte, the column by the second.
    by_second: [[u8; 64]; 64],
}

impl Shortcuts {
    /// `None` if the processor lacks the instructions. `leaf` gives the columns of each 64 code points below 2¹⁶.
    pub fn new<'a>(leaf: &dyn Fn(usize) -> &'a [u8; 64]) -> Option<Box<Self>> {
        let common =
            |columns: &[u8; 64]| if columns[1..] == columns[..63] { columns[0] } else { MIXED };
        let mut this = Box::new(Self {
            _set: Avx512::detect()?,
            by_first: [MIXED; 64],
            by_second: [[MIXED; 64]; 64],
        });
        // Characters of two bytes have the first 32 of these, and those of three the next 16.
        for block in 0..1024 {
            if block < 32 {
                this.by_second[block] = *leaf(block);
            }
            this.by_second[32 + block / 64][block % 64] = common(leaf(block));
        }
        for (column, columns) in this.by_first.iter_mut().zip(&this.by_second) {
            *column = common(columns);
        }
        Some(this)
    }

    /// Replaces the leading bytes in each 64 of `text` from `from` up to `len`, until it must leave
    /// some as they are. Returns the offset of those 64, and a bit for each that is left.
    pub fn replace(&self, text: &mut [u8], from: usize, len: usize) -> (usize, u64) {
        // SAFETY: `self` proves the features.
        unsafe { self.kernel(text, from, len) }
    }

    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn kernel(&self, text: &mut [u8], from: usize, len: usize) -> (usize, u64) {
        for at in (from..len).step_by(64) {
            let Some(chunk) = text[at..].first_chunk_mut::<65>() else { break };
            let bytes = load(&chunk.as_chunks().0[0]);
            let leading = _mm512_cmpge_epu8_mask(bytes, _mm512_set1_epi8(0xC0_u8 as i8));
            if leading == 0 {
                continue;
            }
            let mut columns =
                _mm512_mask_permutexvar_epi8(bytes, leading, bytes, load(&self.by_first));
            let mut open = _mm512_mask_testn_epi8_mask(leading, columns, columns);
            while open != 0 {
                let first = chunk[open.trailing_zeros() as usize];
                let same = _mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8(first as i8));
                let (seconds, table) =
                    (load(&chunk.as_rchunks().1[0]), &self.by_second[usize::from(first) % 64]);
                columns = _mm512_mask_permutexvar_epi8(columns, same, seconds, load(table));
                open &= !same;
            }
            let left = _mm512_mask_testn_epi8_mask(leading, columns, columns);
            let columns = _mm512_mask_mov_epi8(columns, left, bytes);
            // SAFETY: `chunk` is longer than the unaligned store.
            unsafe { _mm512_storeu_si512(chunk.as_mut_ptr().cast(), columns) };
            if left != 0 {
                return (at, left);
            }
        }
        (len, 0)
    }
}
