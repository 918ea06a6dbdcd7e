//! Skipping a run of bytes from one set, a vector at a time.

use super::{Native, Vector};
use crate::hint::seldom;

/// A set of bytes, as the few ranges that a vector test needs.
///
/// Generated code passes constants, so each use compiles to just the comparisons of its set.
#[derive(Clone, Copy, Debug)]
pub struct ByteSet<'a> {
    /// Inclusive ranges, each of fewer than 256 values.
    pub ranges: &'a [(u8, u8)],
    /// Whether the set is everything but the ranges.
    pub inverted: bool,
}

impl ByteSet<'_> {
    /// Whether it holds `byte`.
    #[inline]
    pub fn contains(self, byte: u8) -> bool {
        self.ranges.iter().any(|&(first, last)| first <= byte && byte <= last) != self.inverted
    }

    /// Which of `bytes` are in the ranges.
    #[inline(always)]
    fn in_ranges<V: Vector>(self, vector: V, bytes: V::Bytes) -> V::Bytes {
        let mut found = vector.none();
        for &(first, last) in self.ranges {
            let here = if first == last {
                vector.equal(bytes, first)
            } else {
                vector.between(bytes, first, last)
            };
            found = vector.either(found, here);
        }
        found
    }

    /// A bit for each of `bytes` that is not in the set.
    #[inline(always)]
    pub fn misses<V: Vector>(self, vector: V, bytes: V::Bytes) -> u32 {
        let flip = if self.inverted { 0 } else { u32::MAX >> (32 - V::WIDTH) };
        vector.mask(self.in_ranges(vector, bytes)) ^ flip
    }

    /// The first offset from `at` whose byte is not in the set, or the length of `bytes`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip(self, bytes: &[u8], at: usize) -> usize {
        self.skip_with(Native {}, bytes, at)
    }

    /// [`Self::skip`] on a given instruction set.
    #[inline(always)]
    pub fn skip_with<V: Vector>(self, vector: V, bytes: &[u8], mut at: usize) -> usize {
        let Some(last) = bytes.len().checked_sub(V::WIDTH) else {
            return self.skip_short(bytes, at);
        };
        while at <= last {
            let Some(loaded) = vector.load(&bytes[at..]) else { return at };
            // The run ends at the first byte outside the ranges, or inside them if the set is inverted.
            if let Some(place) = vector.first(self.in_ranges(vector, loaded), self.inverted) {
                return at + place;
            }
            at += V::WIDTH;
        }
        seldom();
        // The last load overlaps bytes before `at`, whose bits are shifted out. The end counts as a miss.
        let Some(loaded) = vector.load(&bytes[last..]) else { return at };
        let misses = u64::from(self.misses(vector, loaded)) | 1 << V::WIDTH;
        if at < bytes.len() { at + (misses >> (at - last)).trailing_zeros() as usize } else { at }
    }

    /// For a text shorter than a vector. It is marked as rare so that its constants are loaded only
    /// here, and inlined so that its callers need save no registers.
    #[inline(always)]
    fn skip_short(self, bytes: &[u8], mut at: usize) -> usize {
        seldom();
        while at < bytes.len() && self.contains(bytes[at]) {
            at += 1;
        }
        at
    }
}

/// The end of the spaces at `at`. It may stop early, once fewer than 16 bytes are left.
///
/// Comparing integers gives that offset sooner than a vector does.
#[inline(always)]
pub fn skip_spaces(bytes: &[u8], mut at: usize) -> usize {
    const SPACES: [u8; 16] = [b' '; 16];
    let Some(last) = bytes.len().checked_sub(SPACES.len()) else { return at };
    while at <= last
        && let Some(chunk) = bytes[at..].first_chunk()
    {
        let others = u128::from_le_bytes(*chunk) ^ u128::from_le_bytes(SPACES);
        if others != 0 {
            return at + others.trailing_zeros() as usize / 8;
        }
        at += SPACES.len();
    }
    at
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vector::Word;

    fn agrees_with_a_plain_loop<V: Vector>(vector: V) {
        let sets: [&[(u8, u8)]; 6] = [
            &[],
            &[(0, 0)],
            &[(1, 255)],
            &[(0, 254)],
            &[(b'0', b'9'), (b'_', b'_')],
            &[(0x7F, 0x80), (0xF0, 0xFF)],
        ];
        for (ranges, inverted) in
            sets.into_iter().flat_map(|ranges| [(ranges, false), (ranges, true)])
        {
            let set = ByteSet { ranges, inverted };
            let member = |byte: u8| {
                ranges.iter().any(|range| (range.0..=range.1).contains(&byte)) != inverted
            };
            let filler = (0..=255).find(|&byte| member(byte)).unwrap_or(0);
            let check = |len: usize, place: usize, byte: u8, at: usize| {
                // Boxed, so that a memory checker sees any read past the end.
                let mut bytes = std::vec![filler; len].into_boxed_slice();
                bytes[place] = byte;
                let expected = (at..len).find(|&at| !member(bytes[at])).unwrap_or(len);
                assert_eq!(
                    set.skip_with(vector, &bytes, at),
                    expected,
                    "{set:?} from {at} in {bytes:?}"
                );
            };
            (0..=255).for_each(|byte| check(40, usize::from(byte) % 40, byte, 0));
            let stop = (0..=255).find(|&byte| !member(byte)).unwrap_or(0);
            for len in 1..70 {
                for place in 0..len {
                    [0, 1, place, place + 1, len]
                        .into_iter()
                        .for_each(|at| check(len, place, stop, at));
                }
            }
        }
    }

    #[test]
    fn only_spaces_are_skipped_and_all_of_them_unless_the_end_is_near() {
        for (spaces, after) in (0..50).flat_map(|spaces| (0..18).map(move |after| (spaces, after)))
        {
            for other in [0, b'\t', b'!', b' ' | 0x80] {
                let bytes = [&b"x"[..], &[b' '; 50][..spaces], &[other; 18][..after]].concat();
                let end = skip_spaces(&bytes, 1);
                assert!(end == 1 + spaces || end <= spaces && end + 16 > bytes.len(), "{bytes:?}");
            }
        }
    }

    #[test]
    fn every_instruction_set_finds_the_end_of_a_run() {
        agrees_with_a_plain_loop(Word);
        agrees_with_a_plain_loop(Native {});
        crate::vector::simd::Widest::detect().into_iter().for_each(agrees_with_a_plain_loop);
    }
}
