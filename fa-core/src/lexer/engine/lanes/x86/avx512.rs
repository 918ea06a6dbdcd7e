//! Listing tokens with AVX-512, where one instruction squeezes the wanted numbers of a vector together.
//!
//! The passes are those of `collect`. Between the first two, `ends` begins with the first token's
//! start, and `outcomes` holds rows or marks.

use super::super::collect::Legend;
use super::super::queue::{Column, FULL, Queue};
use super::super::trace::Trace;
use super::avx2::look_up;
use super::shuffles::SKIP_MARK;
use super::{Avx512, load as load_bytes};
use core::arch::x86_64::*;
use core::ops::Range;

/// The numbers in a vector.
const WIDTH: usize = 32;

impl Avx512 {
    /// See `collect::list`.
    pub(super) fn list_rows(self, legend: &Legend, trace: &mut Trace, queue: &mut Queue) {
        let Legend { first_end, skips, outcomes, shift } = legend;
        // SAFETY: `self` proves the features.
        unsafe {
            finish(ends_of_rows(*first_end, trace, queue), skips.clone(), *shift, outcomes, queue)
        }
    }

    /// Lists the next tokens of a trace of marks, each of which has its entry in `outcomes`.
    pub(super) fn list_marks(self, outcomes: &[u16], trace: &mut Trace, queue: &mut Queue) {
        let skips = SKIP_MARK.into()..u16::from(SKIP_MARK) + 1;
        // SAFETY: `self` proves the features.
        unsafe { finish(ends_of_marks(trace, queue), skips, 0, outcomes, queue) }
    }
}

/// The first pass over rows. Returns how many ends it found.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
fn ends_of_rows(first_end: u16, trace: &mut Trace, queue: &mut Queue) -> usize {
    let (mut found, mut at) = (0, trace.searched);
    let mut offsets =
        add(load(&core::array::from_fn::<_, WIDTH, _>(|place| place as u16), 0), at as u16 + 1);
    while found < FULL && at < trace.len {
        let rows = &trace.rows[at..][..=WIDTH];
        let firsts = below(load(rows, 1), first_end);
        put(&mut queue.ends, found + 1, offsets, firsts);
        put(&mut queue.outcomes, found, load(rows, 0), firsts);
        found += firsts.count_ones() as usize;
        (at, offsets) = (at + WIDTH, add(offsets, WIDTH as u16));
    }
    trace.note_search(at, found, queue);
    found
}

/// The first pass over marks. Returns how many ends it found.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
fn ends_of_marks(trace: &mut Trace, queue: &mut Queue) -> usize {
    let places = load_bytes(&core::array::from_fn(|place| place as u8));
    let mut offset = _mm512_set1_epi16(trace.searched as i16);
    let (mut found, mut at) = (0, trace.searched);
    for chunk in trace.marks[at..trace.len.next_multiple_of(64)].as_chunks().0 {
        if found >= FULL {
            break;
        }
        let marks = load_bytes(chunk);
        let ends = _mm512_test_epi8_mask(marks, marks);
        let marks = _mm512_mask_compress_epi8(marks, ends, marks);
        let places = _mm512_mask_compress_epi8(places, ends, places);
        let mut put = |at: usize, marks, places| {
            store(&mut queue.outcomes, at, _mm512_cvtepu8_epi16(marks));
            store(&mut queue.ends, at + 1, _mm512_add_epi16(_mm512_cvtepu8_epi16(places), offset));
        };
        put(found, _mm512_castsi512_si256(marks), _mm512_castsi512_si256(places));
        if ends.count_ones() > 32 {
            let upper = _mm512_extracti64x4_epi64::<1>;
            put(found + 32, upper(marks), upper(places));
        }
        (found, at, offset) = (found + ends.count_ones() as usize, at + 64, add(offset, 64));
    }
    trace.note_search(at, found, queue);
    found
}

/// The second and third pass. `table` is looked up 64 entries at a time, unless it is long.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
fn finish(found: usize, skips: Range<u16>, shift: u32, table: &[u16], queue: &mut Queue) {
    let (Queue { starts, ends, outcomes, .. }, mut count) = (&mut *queue, 0);
    for at in (0..found).step_by(WIDTH) {
        let (start, end, row) = (load(ends, at), load(ends, at + 1), load(outcomes, at));
        let skipped = below(add(row, skips.start.wrapping_neg()), skips.len() as u16);
        let kept = !skipped & u32::MAX >> (WIDTH - WIDTH.min(found - at));
        put(starts, count, start, kept);
        put(ends, count, end, kept);
        put(outcomes, count, _mm512_srl_epi16(row, _mm_cvtsi32_si128(shift as i32)), kept);
        count += kept.count_ones() as usize;
    }
    if table.len() > 1024 {
        look_up(table, outcomes, count);
        return queue.close(count);
    }
    for at in (0..count).step_by(WIDTH) {
        let (indices, mut found) = (load(outcomes, at), _mm512_setzero_si512());
        let mut first = _mm512_setzero_si512();
        for part in table.as_chunks::<64>().0 {
            let entries = _mm512_permutex2var_epi16(load(part, 0), indices, load(part, WIDTH));
            found = _mm512_mask_mov_epi16(found, _mm512_cmpge_epu16_mask(indices, first), entries);
            first = add(first, 64);
        }
        store(outcomes, at, found);
    }
    queue.close(count);
}

#[inline]
#[target_feature(enable = "avx512f")]
fn load(from: &[u16], at: usize) -> __m512i {
    // SAFETY: the slice is as long as the unaligned load.
    unsafe { _mm512_loadu_si512(from[at..at + WIDTH].as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn store(to: &mut Column, at: usize, numbers: __m512i) {
    // SAFETY: the slice is as long as the unaligned store.
    unsafe { _mm512_storeu_si512(to[at..at + WIDTH].as_mut_ptr().cast(), numbers) }
}

/// Writes the `numbers` whose bits are set at `at`, and spoils the rest of a vector.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi2")]
fn put(to: &mut Column, at: usize, numbers: __m512i, mask: u32) {
    // Merging into the source, not zeroing: on some processors that waits for the old register.
    store(to, at, _mm512_mask_compress_epi16(numbers, mask, numbers));
}

#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn add(numbers: __m512i, number: u16) -> __m512i {
    _mm512_add_epi16(numbers, _mm512_set1_epi16(number as i16))
}

/// A bit for each number that is less than `limit`.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn below(numbers: __m512i, limit: u16) -> u32 {
    _mm512_cmplt_epu16_mask(numbers, _mm512_set1_epi16(limit as i16))
}
