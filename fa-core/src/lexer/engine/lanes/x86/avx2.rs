//! Listing tokens with AVX2, where a shuffle from a table squeezes eight numbers together.
//!
//! The passes are those of `collect`. Between the first two, `ends` begins with the first token's
//! start, and `outcomes` holds rows.

use super::super::collect::{Legend, PLACES, look_up};
use super::super::queue::{Column, FULL, Queue};
use super::super::trace::Trace;
use crate::vector::Avx2;
use alloc::boxed::Box;
use core::arch::x86_64::*;

/// For each mask of eight bits, the shuffle that moves those numbers to the front.
pub struct Squeezes {
    /// Proof that the kernel may run.
    _set: Avx2,
    shuffles: [[u16; 8]; 256],
}

impl Squeezes {
    /// Made at run time, so that programs stay small.
    pub fn new(set: Avx2) -> Box<Self> {
        let mut this = Box::new(Self { _set: set, shuffles: [[0; 8]; 256] });
        for (bytes, &place) in
            this.shuffles.as_flattened_mut().iter_mut().zip(PLACES.as_flattened())
        {
            *bytes = u16::from(place) * 0x0202 + 0x0100;
        }
        this
    }

    /// See `collect::list`.
    pub fn list_rows(&self, legend: &Legend, trace: &mut Trace, queue: &mut Queue) {
        // SAFETY: `self` proves the features.
        let count =
            unsafe { self.drop_skips(self.ends(legend.first_end, trace, queue), legend, queue) };
        look_up(&legend.outcomes, &mut queue.outcomes[..count]);
        queue.close(count);
    }

    /// The first pass. Returns how many ends it found.
    #[target_feature(enable = "avx2,popcnt")]
    fn ends(&self, first_end: u16, trace: &mut Trace, queue: &mut Queue) -> usize {
        let (mut found, mut at) = (0, trace.searched);
        let mut offsets = _mm_add_epi16(load(&[1, 2, 3, 4, 5, 6, 7, 8]), _mm_set1_epi16(at as i16));
        // If the optimiser saw that the loads overlap, it would piece some together from others.
        let next_rows = core::hint::black_box(&trace.rows[1..]);
        while found < FULL
            && at < trace.len
            && let Some(rows) = trace.rows[at..].first_chunk::<32>()
            && let Some(next_rows) = next_rows[at..].first_chunk()
        {
            let firsts = within(next_rows, 0, first_end);
            for (rows, mask) in rows.as_chunks().0.iter().zip(firsts.to_le_bytes()) {
                self.put(&mut queue.ends, found + 1, offsets, mask);
                self.put(&mut queue.outcomes, found, load(rows), mask);
                found += mask.count_ones() as usize;
                offsets = _mm_add_epi16(offsets, _mm_set1_epi16(8));
            }
            at += 32;
        }
        trace.note_search(at, found, queue);
        found
    }

    /// The second pass, which also shifts the rows right. Returns how many tokens are left.
    #[target_feature(enable = "avx2,popcnt")]
    fn drop_skips(&self, found: usize, legend: &Legend, queue: &mut Queue) -> usize {
        let (Queue { starts, ends, outcomes, .. }, mut count) = (queue, 0);
        let (shift, found) = (_mm_cvtsi32_si128(legend.shift as i32), found.min(FULL + 32));
        for at in (0..found).step_by(32) {
            let rows = outcomes[at..].first_chunk().expect("the queue is longer");
            let skipped = within(rows, legend.skips.start, legend.skips.len() as u16);
            let kept = !skipped & u32::MAX >> (32 - 32.min(found - at));
            // Nothing is written past what has been read.
            for (part, mask) in kept.to_le_bytes().into_iter().enumerate() {
                let read = |column: &Column, at: usize| {
                    load(column[at..].first_chunk().expect("the queue is longer"))
                };
                let at = at + 8 * part;
                let (start, end, row) = (read(ends, at), read(ends, at + 1), read(outcomes, at));
                self.put(starts, count, start, mask);
                self.put(ends, count, end, mask);
                self.put(outcomes, count, _mm_srl_epi16(row, shift), mask);
                count += mask.count_ones() as usize;
            }
        }
        count
    }

    /// Writes the `numbers` whose bits are set at `at`, and spoils the rest of eight.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn put(&self, column: &mut Column, at: usize, numbers: __m128i, mask: u8) {
        let squeezed = _mm_shuffle_epi8(numbers, load(&self.shuffles[usize::from(mask)]));
        // SAFETY: the slice is as long as the unaligned store.
        unsafe { _mm_storeu_si128(column[at..at + 8].as_mut_ptr().cast(), squeezed) }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn load(numbers: &[u16; 8]) -> __m128i {
    // SAFETY: `numbers` is as long as the unaligned load.
    unsafe { _mm_loadu_si128(numbers.as_ptr().cast()) }
}

/// A bit for each of `numbers` that is one of the `len` from `first`.
#[inline]
#[target_feature(enable = "avx2")]
fn within(numbers: &[u16; 32], first: u16, len: u16) -> u32 {
    // The comparison is signed, so `first` is moved to the least signed number.
    let (shift, limit) = (0x8000_u16.wrapping_sub(first) as i16, (len ^ 0x8000) as i16);
    let half = |half: usize| {
        // SAFETY: each half of `numbers` is as long as the unaligned load.
        let numbers = unsafe { _mm256_loadu_si256(numbers[16 * half..].as_ptr().cast()) };
        _mm256_cmpgt_epi16(
            _mm256_set1_epi16(limit),
            _mm256_add_epi16(numbers, _mm256_set1_epi16(shift)),
        )
    };
    _mm256_movemask_epi8(_mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packs_epi16(
        half(0),
        half(1),
    ))) as u32
}
