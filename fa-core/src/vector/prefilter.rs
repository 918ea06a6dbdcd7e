//! Finding the positions whose surrounding bytes are in given sets, 64 positions at a time.

use super::simd::Widest;
use super::{ByteSet, Native, Vector};
use core::ops::Range;

/// How many positions one mask covers.
const BLOCK: usize = 64;
/// How many it covers in an input too short for that.
const SMALL_BLOCK: usize = 16;

/// A test on the byte at a fixed distance from a position.
///
/// At offsets -1 and `input.len()` it passes, since an anchor may match there. Further out it fails.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    /// The distance.
    pub offset: isize,
    /// The set, or a larger one that takes fewer comparisons.
    pub ranges: ByteSet<'static>,
    /// The exact set: it holds `byte` if `nibbles[byte >> 7][byte & 15]` has bit `byte >> 4 & 7`.
    pub nibbles: [[u8; 16]; 2],
}

impl Probe {
    #[inline(always)]
    fn passes(&self, input: &[u8], at: usize) -> bool {
        let place = at.wrapping_add_signed(self.offset);
        input.get(place).map_or(place == input.len() || place == usize::MAX, |&byte| {
            self.nibbles[usize::from(byte >> 7)][usize::from(byte & 15)] >> (byte >> 4 & 7) & 1 == 1
        })
    }
}

/// Probes as constants, so that each kernel is compiled for its own.
pub trait Probes {
    /// At most six tests, all of which a position must pass.
    const PROBES: &'static [Probe];
}

/// Every position that passes the probes, from where the search began up to `end`. There may be
/// others among them, since [`Probe::ranges`] may be larger than the exact set.
#[derive(Clone, Copy, Debug, Default)]
pub struct Candidates {
    /// A bit for each of the 64 positions before `end`, the last one's highest.
    pub mask: u64,
    /// The first position that has not been looked at.
    pub end: usize,
}

impl Candidates {
    /// The first position in it from `from` on.
    #[inline(always)]
    pub fn first_from(self, from: usize) -> Option<usize> {
        let left = self.end.checked_sub(from).filter(|&left| left > 0)?.min(BLOCK);
        let mask = self.mask >> (BLOCK - left);
        (mask != 0).then(|| self.end - left + mask.trailing_zeros() as usize)
    }
}

/// The first candidates from `from` on, or `None` if there are none. `input.len()` is a position too.
#[inline]
pub fn prefilter<P: Probes>(input: &[u8], from: usize) -> Option<Candidates> {
    if let Some(widest) = Widest::detect() {
        return widest.enable(
            #[inline(always)]
            || prefilter_with::<P, _>(widest, input, from),
        );
    }
    prefilter_natively::<P>(input, from)
}

#[inline(never)]
fn prefilter_natively<P: Probes>(input: &[u8], from: usize) -> Option<Candidates> {
    prefilter_with::<P, _>(Native {}, input, from)
}

impl Probe {
    /// A bit for each of `bytes` that fails the probe.
    ///
    /// With more than two ranges it looks bytes up in `nibbles`, if `vector` can. Else it tests `ranges`.
    #[inline(always)]
    fn misses<V: Vector>(&self, vector: V, bytes: V::Bytes) -> u32 {
        if self.ranges.ranges.len() > 2
            && let Some(found) = vector.within(bytes, &self.nibbles)
        {
            return vector.mask(found) ^ u32::MAX >> (32 - V::WIDTH);
        }
        self.ranges.misses(vector, bytes)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn prefilter_with<P: Probes, V: Vector>(
    vector: V,
    input: &[u8],
    from: usize,
) -> Option<Candidates> {
    let (behind, ahead) = const { reach(P::PROBES) };
    // Blocks cover `inner..beyond`, where all probes lie inside the input. Only one position on each
    // side of that can pass: the one whose furthest probe is just outside.
    let (inner, beyond) = (from.max(behind), input.len().saturating_sub(ahead));
    if from < behind
        && let Some(found) = one_by_one::<P>(input, behind - 1..behind)
    {
        return Some(found);
    }
    let (found, rest) = match beyond.saturating_sub(behind) {
        BLOCK.. => (blocks::<P, V, BLOCK>(vector, input, inner..beyond), beyond),
        SMALL_BLOCK.. => {
            (blocks::<P, Native, SMALL_BLOCK>(Native {}, input, inner..beyond), beyond)
        }
        _ => (None, inner),
    };
    found.or_else(|| one_by_one::<P>(input, inner.max(rest)..beyond + 1))
}

#[inline(never)]
fn one_by_one<P: Probes>(input: &[u8], mut positions: Range<usize>) -> Option<Candidates> {
    let passes = |&at: &usize| P::PROBES.iter().all(|probe| probe.passes(input, at));
    let at = positions.find(passes).filter(|&at| at <= input.len())?;
    Some(Candidates { mask: 1 << (BLOCK - 1), end: at + 1 })
}

/// The first block of `positions` that has a candidate. The probes of the last `SIZE` positions
/// before `positions.end` must lie inside `input`, even if the range is shorter.
#[cfg_attr(not(debug_assertions), inline(always))]
fn blocks<P: Probes, V: Vector, const SIZE: usize>(
    vector: V,
    input: &[u8],
    positions: Range<usize>,
) -> Option<Candidates> {
    let (mut at, last) = (positions.start, positions.end - SIZE);
    while at <= last {
        let mask = !block_misses::<P, V, SIZE>(vector, input, at) << (BLOCK - SIZE);
        at += SIZE;
        if mask != 0 {
            return Some(Candidates { mask, end: at });
        }
    }
    // The last block overlaps the one before it. `unseen` has the bits of its positions from `at` on.
    let unseen = u64::MAX.checked_shl((at - last).min(BLOCK) as u32)?;
    let mask = (!block_misses::<P, V, SIZE>(vector, input, last) & unseen) << (BLOCK - SIZE);
    (mask != 0).then_some(Candidates { mask, end: positions.end })
}

/// A bit for each of the positions from `at` that fails a probe.
#[cfg_attr(not(debug_assertions), inline(always))]
fn block_misses<P: Probes, V: Vector, const SIZE: usize>(
    vector: V,
    input: &[u8],
    at: usize,
) -> u64 {
    let (behind, ahead) = const { reach(P::PROBES) };
    let window = &input[at - behind..][..behind + SIZE + ahead];
    let mut all = 0;
    for part in 0..SIZE / V::WIDTH {
        let mut here = 0;
        // Written out, because the sets fold into the code only if no loop over them is left.
        macro_rules! probe {
            ($($index:literal)*) => {$(
                if let Some(probe) = P::PROBES.get($index) {
                    let from = (behind + part * V::WIDTH).wrapping_add_signed(probe.offset);
                    if let Some(bytes) = vector.load(&window[from..]) {
                        here |= probe.misses(vector, bytes);
                    }
                }
            )*};
        }
        probe!(0 1 2 3 4 5);
        all |= u64::from(here) << (part * V::WIDTH);
    }
    all
}

/// How many bytes the probes look behind a position, and ahead of it.
const fn reach(mut probes: &[Probe]) -> (usize, usize) {
    let (mut least, mut most) = (0, 0);
    while let [Probe { offset, .. }, rest @ ..] = probes {
        least = if *offset < least { *offset } else { least };
        most = if *offset > most { *offset } else { most };
        probes = rest;
    }
    (least.unsigned_abs(), most.unsigned_abs())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vector::Word;
    use std::vec::Vec;

    const fn probe(offset: isize, ranges: &'static [(u8, u8)]) -> Probe {
        let (mut nibbles, mut index) = ([[0; 16]; 2], 0);
        while index < ranges.len() {
            let mut byte = ranges[index].0 as usize;
            while byte <= ranges[index].1 as usize {
                nibbles[byte >> 7][byte & 15] |= 1 << (byte >> 4 & 7);
                byte += 1;
            }
            index += 1;
        }
        Probe { offset, ranges: ByteSet { ranges, inverted: false }, nibbles }
    }

    struct Around;

    impl Probes for Around {
        const PROBES: &'static [Probe] = &[
            probe(-3, &[(b'a', b'a')]),
            probe(5, &[(0, 0), (b'0', b'9'), (0x7F, 0x81), (0xFE, 0xFF)]),
        ];
    }

    fn positions(prefilter: impl Fn(usize) -> Option<Candidates>) -> Vec<usize> {
        let next = |from| prefilter(from).map(|candidates| candidates.first_from(from).unwrap());
        core::iter::successors(next(0), |at| next(at + 1)).collect()
    }

    #[test]
    fn every_instruction_set_passes_the_same_positions_as_a_plain_loop() {
        let places = (1..210).flat_map(|len| (0..len).map(move |place| (len, place, b'7')));
        for (len, place, byte) in places.chain((0..=255).map(|byte| (150, 70, byte))) {
            // Boxed, so that a memory checker sees any read past the end.
            let mut input = std::vec![b'a'; len].into_boxed_slice();
            input[place] = byte;
            let holds = |at: usize| {
                Around::PROBES.iter().all(|probe| {
                    let place = at as isize + probe.offset;
                    let byte = usize::try_from(place).ok().and_then(|place| input.get(place));
                    byte.map_or([-1, len as isize].contains(&place), |&byte| {
                        probe.ranges.contains(byte)
                    })
                })
            };
            let expected: Vec<_> = (0..=len).filter(|&at| holds(at)).collect();
            assert_eq!(positions(|from| prefilter::<Around>(&input, from)), expected);
            assert_eq!(positions(|from| prefilter_with::<Around, _>(Word, &input, from)), expected);
            assert_eq!(
                positions(|from| prefilter_with::<Around, _>(Native {}, &input, from)),
                expected
            );
        }
    }
}
