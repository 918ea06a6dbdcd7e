//! Collecting tokens on x86-64, where a shuffle squeezes the wanted numbers of a vector together.

use super::collect::{Bounds, Column, Offsets, Work};
use super::gaps::{self, Finder, Gaps};
use crate::vector::Avx2;
use core::arch::x86_64::*;

/// An instruction set that this processor has.
#[derive(Clone, Copy)]
pub(super) enum Squeezer {
    Avx512(Avx512),
    Avx2(Avx2),
}

/// Proof of AVX-512 F, BW and VBMI2, and of POPCNT.
#[derive(Clone, Copy)]
pub(super) struct Avx512(());

impl Squeezer {
    /// Those it has, the fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        use std::is_x86_feature_detected as has;
        let avx2 = Avx2::detect();
        let avx512 = avx2.is_some() && has!("avx512f") && has!("avx512bw") && has!("avx512vbmi2");
        avx512.then_some(Self::Avx512(Avx512(()))).into_iter().chain(avx2.map(Self::Avx2))
    }

    pub fn collect(self, bounds: Bounds, len: usize, work: &mut Work) -> (usize, usize) {
        #[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
        fn with_avx512(set: Avx512, bounds: Bounds, len: usize, work: &mut Work) -> (usize, usize) {
            collect(set, bounds, len, work)
        }

        #[target_feature(enable = "avx2,popcnt")]
        fn with_avx2(set: Avx2, bounds: Bounds, len: usize, work: &mut Work) -> (usize, usize) {
            collect(set, bounds, len, work)
        }

        match self {
            // SAFETY: `set` proves the features.
            Self::Avx512(set) => unsafe { with_avx512(set, bounds, len, work) },
            // SAFETY: `set` proves the features.
            Self::Avx2(set) => unsafe { with_avx2(set, bounds, len, work) },
        }
    }
}

impl Avx512 {
    /// See `Collector::shrink`.
    pub fn shrink(
        self,
        gaps: Gaps,
        text: &[u8],
        size: usize,
        symbols: &mut [u8],
        offsets: &mut Column,
    ) -> Option<(usize, usize)> {
        /// The symbols after the last that is stepped: the rest of its character, and the next one's start.
        const SPARE: usize = 4;

        #[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
        fn kernel(
            set: Avx512,
            gaps: Gaps,
            text: &[u8],
            size: usize,
            symbols: &mut [u8],
            offsets: &mut Column,
        ) -> usize {
            let (mut finder, mut count, mut places) = (Finder::default(), 0, set.load(&OFFSETS, 0));
            for chunk in text.as_chunks::<64>().0.iter().take(usize::from(u16::MAX) / 64) {
                // SAFETY: `chunk` is as long as the unaligned load.
                let mut bytes = unsafe { _mm512_loadu_si512(chunk.as_ptr().cast()) };
                let [spaces, lines, left_out] = finder
                    .next(gaps, |byte| _mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8(byte as i8)));
                bytes = _mm512_mask_set1_epi8(bytes, spaces, gaps::SPACES as i8);
                bytes = _mm512_mask_set1_epi8(bytes, lines, gaps::REST_OF_LINE as i8);
                let to = &mut symbols[count..count + 64];
                // SAFETY: `to` is as long as the unaligned store.
                unsafe {
                    _mm512_storeu_si512(
                        to.as_mut_ptr().cast(),
                        _mm512_mask_compress_epi8(bytes, !left_out, bytes),
                    )
                };
                for kept in [!left_out as u32, (!left_out >> 32) as u32] {
                    set.store(offsets, count, set.squeeze(places, kept));
                    count += kept.count_ones() as usize;
                    places = set.add(places, 32);
                }
                if count >= size + SPARE {
                    break;
                }
            }
            count
        }
        // SAFETY: `self` proves the features.
        let count = unsafe { kernel(self, gaps, text, size, symbols, offsets) };
        let count = count.saturating_sub(SPARE).min(size);
        (count >= 64).then(|| (count, offsets[count].into()))
    }

    /// Looks 32 numbers up at a time, in each 64 entries of `table` in turn.
    pub fn look_up(self, table: &[u16], count: usize, column: &mut Column) {
        #[target_feature(enable = "avx512f,avx512bw")]
        fn kernel(set: Avx512, table: &[u16], count: usize, column: &mut Column) {
            for at in (0..count).step_by(Avx512::WIDTH) {
                let (indices, mut found) = (set.load(column, at), _mm512_setzero_si512());
                let mut first = _mm512_setzero_si512();
                for part in table.as_chunks::<64>().0 {
                    let entries =
                        _mm512_permutex2var_epi16(set.load(part, 0), indices, set.load(part, 32));
                    found = _mm512_mask_mov_epi16(
                        found,
                        _mm512_cmpge_epu16_mask(indices, first),
                        entries,
                    );
                    first = set.add(first, 64);
                }
                set.store(column, at, found);
            }
        }
        // SAFETY: `self` proves the features.
        unsafe { kernel(self, table, count, column) }
    }
}

/// The kernel. No token begins in the 64 rows after `len`.
#[inline(always)]
fn collect<S: Squeeze>(
    set: S,
    bounds: Bounds,
    len: usize,
    [rows, ends, last_rows]: &mut Work,
) -> (usize, usize) {
    // `ends[0]` is the start of the first token.
    ends[0] = 0;
    let mut found = 0;
    let mut offsets = set.load(&OFFSETS, 1);
    for at in (0..len).step_by(S::WIDTH) {
        let firsts = set.below(set.load(rows, at + 1), bounds.first_end);
        if bounds.offsets == Offsets::Listed {
            offsets = set.load(ends, at + 1);
        }
        set.store(ends, found + 1, set.squeeze(offsets, firsts));
        set.store(last_rows, found, set.squeeze(set.load(rows, at), firsts));
        found += firsts.count_ones() as usize;
        offsets = set.add(offsets, S::WIDTH as u16);
    }
    let last_end = ends[found];
    let (starts, mut count) = (rows, 0);
    for at in (0..found).step_by(S::WIDTH) {
        let (start, end, row) =
            (set.load(ends, at), set.load(ends, at + 1), set.load(last_rows, at));
        let skips = set.below(set.add(row, bounds.skips_start.wrapping_neg()), bounds.skips_len);
        let kept = !skips & u32::MAX >> (32 - S::WIDTH.min(found - at));
        set.store(starts, count, set.squeeze(start, kept));
        set.store(ends, count, set.squeeze(end, kept));
        set.store(last_rows, count, set.squeeze(set.shift_right(row, bounds.shift), kept));
        count += kept.count_ones() as usize;
    }
    (count, last_end.into())
}

static OFFSETS: [u16; 33] = {
    let mut offsets = [0; 33];
    let mut at = 0;
    while at < 33 {
        offsets[at] = at as u16;
        at += 1;
    }
    offsets
};

/// Vectors of 16-bit numbers. Holding a value of the type proves its instruction set.
trait Squeeze: Copy {
    const WIDTH: usize;
    type Numbers: Copy;

    fn load(self, from: &[u16], at: usize) -> Self::Numbers;
    fn store(self, to: &mut Column, at: usize, numbers: Self::Numbers);
    fn add(self, numbers: Self::Numbers, number: u16) -> Self::Numbers;
    fn shift_right(self, numbers: Self::Numbers, bits: u32) -> Self::Numbers;
    /// A bit for each number that is less than `limit`.
    fn below(self, numbers: Self::Numbers, limit: u16) -> u32;
    /// The numbers whose bits are set, moved to the front.
    fn squeeze(self, numbers: Self::Numbers, mask: u32) -> Self::Numbers;
}

/// The methods that differ only in the names of their instructions.
macro_rules! common_methods {
    ($numbers:ty, $load:ident, $store:ident, $add:ident, $splat:ident, $shift:ident) => {
        const WIDTH: usize = size_of::<$numbers>() / 2;
        type Numbers = $numbers;

        #[inline(always)]
        fn load(self, from: &[u16], at: usize) -> $numbers {
            let from = &from[at..at + Self::WIDTH];
            // SAFETY: `self` proves the instruction set, and `from` is as long as the unaligned load.
            unsafe { $load(from.as_ptr().cast()) }
        }

        #[inline(always)]
        fn store(self, to: &mut Column, at: usize, numbers: $numbers) {
            let to = &mut to[at..at + Self::WIDTH];
            // SAFETY: `self` proves the instruction set, and `to` is as long as the unaligned store.
            unsafe { $store(to.as_mut_ptr().cast(), numbers) }
        }

        #[inline(always)]
        fn add(self, numbers: $numbers, number: u16) -> $numbers {
            // SAFETY: `self` proves the instruction set.
            unsafe { $add(numbers, $splat(number as i16)) }
        }

        #[inline(always)]
        fn shift_right(self, numbers: $numbers, bits: u32) -> $numbers {
            // SAFETY: `self` proves the instruction set.
            unsafe { $shift(numbers, _mm_cvtsi32_si128(bits as i32)) }
        }
    };
}

impl Squeeze for Avx512 {
    common_methods!(
        __m512i,
        _mm512_loadu_si512,
        _mm512_storeu_si512,
        _mm512_add_epi16,
        _mm512_set1_epi16,
        _mm512_srl_epi16
    );

    #[inline(always)]
    fn below(self, numbers: __m512i, limit: u16) -> u32 {
        // SAFETY: `self` proves the instruction set.
        unsafe { _mm512_cmplt_epu16_mask(numbers, _mm512_set1_epi16(limit as i16)) }
    }

    #[inline(always)]
    fn squeeze(self, numbers: __m512i, mask: u32) -> __m512i {
        // Merging into the source, not zeroing: on some processors that waits for the old register.
        // SAFETY: `self` proves the instruction set.
        unsafe { _mm512_mask_compress_epi16(numbers, mask, numbers) }
    }
}

/// For each mask of eight bits, the shuffle that moves those numbers to the front.
static SHUFFLES: [[u16; 8]; 256] = {
    let mut shuffles = super::collect::PLACES;
    let mut at = 0;
    while at < 256 * 8 {
        shuffles[at / 8][at % 8] = shuffles[at / 8][at % 8] * 0x0202 + 0x0100;
        at += 1;
    }
    shuffles
};

impl Squeeze for Avx2 {
    common_methods!(
        __m128i,
        _mm_loadu_si128,
        _mm_storeu_si128,
        _mm_add_epi16,
        _mm_set1_epi16,
        _mm_srl_epi16
    );

    #[inline(always)]
    fn below(self, numbers: __m128i, limit: u16) -> u32 {
        // SAFETY: `self` proves the instruction set.
        unsafe {
            let at_least =
                _mm_cmpeq_epi16(_mm_max_epu16(numbers, _mm_set1_epi16(limit as i16)), numbers);
            !_mm_movemask_epi8(_mm_packs_epi16(at_least, at_least)) as u32 & 0xFF
        }
    }

    #[inline(always)]
    fn squeeze(self, numbers: __m128i, mask: u32) -> __m128i {
        let shuffle = self.load(&SHUFFLES[mask as usize % 256], 0);
        // SAFETY: `self` proves the instruction set.
        unsafe { _mm_shuffle_epi8(numbers, shuffle) }
    }
}
