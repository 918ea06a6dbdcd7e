//! The columns of characters beyond ASCII, 64 bytes at a time.
//!
//! Most scripts fill whole ranges with one class, so a character's first byte or two mostly decide.
//! AVX-512 looks at two, and AVX2 at one.

use super::{InstructionSet, load};
use alloc::boxed::Box;
use core::arch::x86_64::*;

/// In place of a column: the next byte decides.
const MIXED: u8 = 0;

/// Tables by the low six bits of a byte.
pub struct Shortcuts {
    set: InstructionSet,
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
            set: InstructionSet::available().next()?,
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
        match self.set {
            // SAFETY: the set proves the features.
            InstructionSet::Avx512(_) => unsafe { self.by_two_bytes(text, from, len) },
            // SAFETY: the same.
            InstructionSet::Avx2(_) => unsafe { self.by_one_byte(text, from, len) },
        }
    }

    #[target_feature(enable = "avx2")]
    fn by_one_byte(&self, text: &mut [u8], from: usize, len: usize) -> (usize, u64) {
        for at in (from..len).step_by(64) {
            let Some(chunk) = text[at..].first_chunk_mut::<64>() else { break };
            let [low, high] = chunk.as_chunks_mut().0 else { break };
            let left = u64::from(self.replace_32(low)) | u64::from(self.replace_32(high)) << 32;
            if left != 0 {
                return (at, left);
            }
        }
        (len, 0)
    }

    /// Replaces the leading bytes that decide alone, and returns a bit for each of the others.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn replace_32(&self, text: &mut [u8; 32]) -> u32 {
        // SAFETY: `text` is as long as the unaligned load.
        let bytes = unsafe { _mm256_loadu_si256(text.as_ptr().cast()) };
        let mut columns = _mm256_setzero_si256();
        for (table, first) in self.by_first.as_chunks::<16>().0.iter().zip([0xC0_u8, 0xD0, 0xE0]) {
            // SAFETY: so is `table`.
            let table =
                _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(table.as_ptr().cast()) });
            // Any byte outside these 16 gets its top bit set, and the shuffle then gives 0.
            let places = _mm256_xor_si256(bytes, _mm256_set1_epi8(first as i8));
            let places = _mm256_adds_epu8(places, _mm256_set1_epi8(0x70));
            columns = _mm256_or_si256(columns, _mm256_shuffle_epi8(table, places));
        }
        // A column has its top bit set, and a leading byte its top two.
        let leading = _mm256_and_si256(bytes, _mm256_add_epi8(bytes, bytes));
        let replaced = _mm256_blendv_epi8(bytes, columns, columns);
        // SAFETY: `text` is as long as the unaligned store.
        unsafe { _mm256_storeu_si256(text.as_mut_ptr().cast(), replaced) };
        _mm256_movemask_epi8(_mm256_andnot_si256(columns, leading)) as u32
    }

    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn by_two_bytes(&self, text: &mut [u8], from: usize, len: usize) -> (usize, u64) {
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
