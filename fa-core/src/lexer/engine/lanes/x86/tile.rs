//! Moving 16 bytes of each of 64 lanes into 16 vectors that hold one byte of each, and back.

use core::arch::x86_64::*;

/// The bytes of each lane in a tile.
pub(super) const TILE: usize = 16;

/// A tile, with lane `16 * q + v` in quarter `q` of vector `v`.
///
/// # Safety
///
/// There are 16 bytes to read at each of `starts` from `text`.
#[inline]
#[target_feature(enable = "avx512f")]
pub(super) unsafe fn gather(text: *const u8, starts: &[usize; 64]) -> [__m512i; TILE] {
    let mut tile = [_mm512_setzero_si512(); TILE];
    for (index, vector) in tile.iter_mut().enumerate() {
        // SAFETY: the caller's promise.
        let part = |quarter: usize| unsafe {
            _mm_loadu_si128(text.add(starts[TILE * quarter + index]).cast())
        };
        *vector = _mm512_inserti32x4::<1>(_mm512_castsi128_si512(part(0)), part(1));
        *vector = _mm512_inserti32x4::<3>(_mm512_inserti32x4::<2>(*vector, part(2)), part(3));
    }
    tile
}

/// The inverse of [`gather`].
///
/// # Safety
///
/// There are 16 bytes to write at each of `starts` from `marks`.
#[inline]
#[target_feature(enable = "avx512f")]
pub(super) unsafe fn scatter(marks: *mut u8, starts: &[usize; 64], tile: [__m512i; TILE]) {
    for (index, vector) in tile.into_iter().enumerate() {
        // SAFETY: the caller's promise.
        let put = |quarter: usize, part| unsafe {
            _mm_storeu_si128(marks.add(starts[TILE * quarter + index]).cast(), part)
        };
        put(0, _mm512_castsi512_si128(vector));
        put(1, _mm512_extracti32x4_epi32::<1>(vector));
        put(2, _mm512_extracti32x4_epi32::<2>(vector));
        put(3, _mm512_extracti32x4_epi32::<3>(vector));
    }
}

/// Transposes each quarter's square of 16 by 16 bytes. A round turns the bits of each byte's place by one.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
pub(super) fn transposed(mut tile: [__m512i; TILE]) -> [__m512i; TILE] {
    for _ in 0..TILE.ilog2() {
        let before = tile;
        for index in 0..TILE / 2 {
            let (left, right) = (before[index], before[index + TILE / 2]);
            tile[2 * index] = _mm512_unpacklo_epi8(left, right);
            tile[2 * index + 1] = _mm512_unpackhi_epi8(left, right);
        }
    }
    tile
}
