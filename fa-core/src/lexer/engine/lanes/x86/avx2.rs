//! Listing tokens with AVX2, where a shuffle from a table squeezes eight numbers together.
//!
//! The passes are those of `collect`. The first writes each end and its row as one number of 32
//! bits: on some processors a store that is not aligned to four bytes takes several cycles.

use super::super::collect::{Legend, PLACES};
use super::super::queue::{Column, FULL, Queue};
use super::super::trace::{Trace, room};
use crate::vector::Avx2;
use core::arch::x86_64::*;
use core::hint::black_box;

/// How many rows are searched at once.
const CHUNK: usize = 32;

/// The ends that the first pass finds: each an offset in the high half, and a row in the low.
type Ends = [u32; FULL + CHUNK];

/// See `collect::list`.
pub(super) fn list_rows(_: Avx2, legend: &Legend, trace: &mut Trace, queue: &mut Queue) {
    let ends = room(&mut trace.ends, FULL).first_chunk_mut().expect("the padding");
    let (from, rows) = (trace.searched, &trace.rows[..=trace.len.next_multiple_of(CHUNK)]);
    // SAFETY: an `Avx2` proves the features.
    let (searched, found, count) = unsafe {
        let (searched, found) = find_ends(rows, from, legend.first_end, ends);
        let count = drop_skips(trace.last_end as u16, ends, found, legend, queue);
        look_up(&legend.outcomes, &mut queue.outcomes, count);
        (searched, found, count)
    };
    queue.close(count);
    trace.searched = searched;
    trace.last_end = ends[..found].last().map_or(trace.last_end, |end| (end >> 16) as usize);
}

/// The first pass, over `rows` from `at`. Returns how far it searched, and how many ends it found.
#[target_feature(enable = "avx2,popcnt")]
fn find_ends(rows: &[u16], mut at: usize, first_end: u16, ends: &mut Ends) -> (usize, usize) {
    let places = _mm256_setr_epi32(1, 2, 3, 4, 5, 6, 7, 8);
    let mut offsets =
        _mm256_slli_epi32::<16>(_mm256_add_epi32(places, _mm256_set1_epi32(at as i32)));
    // If the optimiser saw that the loads overlap, it would piece some together from others. If it
    // saw the stride, it would permute the offsets apart from the rows.
    let (next_rows, stride) = (black_box(&rows[at + 1..]), _mm256_set1_epi32(black_box(8 << 16)));
    let mut found = 0;
    for (rows, next_rows) in rows[at..].as_chunks::<CHUNK>().0.iter().zip(next_rows.as_chunks().0) {
        if found >= FULL {
            break;
        }
        for (rows, mask) in rows.as_chunks().0.iter().zip(below(next_rows, first_end).to_le_bytes())
        {
            let numbers = _mm256_or_si256(offsets, _mm256_cvtepu16_epi32(load(rows)));
            let numbers =
                _mm256_permutevar8x32_epi32(numbers, _mm256_cvtepu8_epi32(places_of(mask)));
            // SAFETY: the slice is as long as the unaligned store.
            unsafe { _mm256_storeu_si256(ends[found..found + 8].as_mut_ptr().cast(), numbers) };
            found += mask.count_ones() as usize;
            offsets = _mm256_add_epi32(offsets, stride);
        }
        at += CHUNK;
    }
    (at, found)
}

/// The second pass, which also shifts the rows right. Returns how many tokens are left.
#[target_feature(enable = "avx2,popcnt")]
fn drop_skips(start: u16, ends: &Ends, found: usize, legend: &Legend, queue: &mut Queue) -> usize {
    // The comparison is signed, so the first row of a skip is moved to the least signed number.
    let bias = _mm_set1_epi16(0x8000_u16.wrapping_sub(legend.skips.start) as i16);
    let limit = _mm_set1_epi16((legend.skips.len() ^ 0x8000) as i16);
    let shift = _mm_cvtsi32_si128(legend.shift as i32);
    let (mut before, mut kept, mut count) = (_mm_set1_epi16(start as i16), 0, 0);
    for eight in &ends.as_chunks().0[..found.div_ceil(8)] {
        let (rows, ends) = halves(eight);
        let skipped = _mm_cmpgt_epi16(limit, _mm_add_epi16(rows, bias));
        kept = !_mm_movemask_epi8(_mm_packs_epi16(skipped, skipped)) as u8;
        let low_bytes = _mm_slli_epi16::<1>(places_of(kept));
        let order = _mm_unpacklo_epi8(low_bytes, _mm_add_epi8(low_bytes, _mm_set1_epi8(1)));
        let put = |column, numbers| store(column, count, _mm_shuffle_epi8(numbers, order));
        put(&mut queue.starts, _mm_alignr_epi8::<14>(ends, before));
        put(&mut queue.ends, ends);
        put(&mut queue.outcomes, _mm_srl_epi16(rows, shift));
        (before, count) = (ends, count + kept.count_ones() as usize);
    }
    // The last eight may reach past the ends that were found.
    count - (u32::from(kept) >> ((found + 7) % 8 + 1)).count_ones() as usize
}

/// The third pass, which spoils the rest of the last eight. The table's length is a power of two.
#[target_feature(enable = "avx2")]
pub(super) fn look_up(table: &[u16], rows: &mut Column, count: usize) {
    let Some(last) = table.len().checked_sub(1) else { return };
    for at in (0..count.min(rows.len())).step_by(8) {
        // SAFETY: a number masked with the last index is no greater than that.
        let entry = |place: usize| unsafe {
            *table.get_unchecked(usize::from(rows[at + place]) & last) as i16
        };
        let [a, b, c, d, e, f, g, h] = core::array::from_fn(entry);
        store(rows, at, _mm_setr_epi16(a, b, c, d, e, f, g, h));
    }
}

/// The places of the bits that are set, a byte each.
#[inline]
#[target_feature(enable = "avx2")]
fn places_of(mask: u8) -> __m128i {
    _mm_cvtsi64_si128(i64::from_le_bytes(PLACES[usize::from(mask)]))
}

/// The low halves of eight numbers, and the high ones.
#[inline]
#[target_feature(enable = "avx2")]
fn halves(numbers: &[u32; 8]) -> (__m128i, __m128i) {
    // SAFETY: `numbers` is as long as the unaligned load.
    let numbers = unsafe { _mm256_loadu_si256(numbers.as_ptr().cast()) };
    let order = _mm_setr_epi8(0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15);
    let sorted = _mm256_shuffle_epi8(numbers, _mm256_broadcastsi128_si256(order));
    let (left, right) = (_mm256_castsi256_si128(sorted), _mm256_extracti128_si256::<1>(sorted));
    (_mm_unpacklo_epi64(left, right), _mm_unpackhi_epi64(left, right))
}

#[inline]
#[target_feature(enable = "avx2")]
fn load(numbers: &[u16; 8]) -> __m128i {
    // SAFETY: `numbers` is as long as the unaligned load.
    unsafe { _mm_loadu_si128(numbers.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn store(column: &mut Column, at: usize, numbers: __m128i) {
    // SAFETY: the slice is as long as the unaligned store.
    unsafe { _mm_storeu_si128(column[at..at + 8].as_mut_ptr().cast(), numbers) }
}

/// A bit for each of `numbers` that is less than `limit`.
#[inline]
#[target_feature(enable = "avx2")]
fn below(numbers: &[u16; CHUNK], limit: u16) -> u32 {
    // The comparison is signed.
    let (bias, limit) = (_mm256_set1_epi16(i16::MIN), _mm256_set1_epi16((limit ^ 0x8000) as i16));
    let half = |half: usize| {
        // SAFETY: each half of `numbers` is as long as the unaligned load.
        let numbers = unsafe { _mm256_loadu_si256(numbers[16 * half..].as_ptr().cast()) };
        _mm256_cmpgt_epi16(limit, _mm256_add_epi16(numbers, bias))
    };
    let bytes = _mm256_packs_epi16(half(0), half(1));
    _mm256_movemask_epi8(_mm256_permute4x64_epi64::<0b11_01_10_00>(bytes)) as u32
}
