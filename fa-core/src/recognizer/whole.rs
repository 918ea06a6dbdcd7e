//! Tests on bytes that generated `const` functions call.

/// Whether each of the `N` bytes from `at` lies in one of its ranges, given as firsts and lasts.
///
/// It has no branch on a byte, and the optimiser makes vector comparisons of it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn fits<const N: usize, const RANGES: usize>(
    input: &[u8],
    at: usize,
    ranges: &[([u8; N], [u8; N]); RANGES],
) -> bool {
    let Some((_, rest)) = input.split_at_checked(at) else { return false };
    let Some(bytes) = rest.first_chunk::<N>() else { return false };
    let (mut inside, mut rank) = ([0; N], 0);
    while rank < RANGES {
        let ((firsts, lasts), mut place) = (&ranges[rank], 0);
        while place < N {
            let holds = bytes[place].wrapping_sub(firsts[place]) <= lasts[place] - firsts[place];
            inside[place] |= (holds as u8).wrapping_neg();
            place += 1;
        }
        rank += 1;
    }
    let (mut all, mut place) = (0xFF, 0);
    while place < N {
        all &= inside[place];
        place += 1;
    }
    all == 0xFF
}

/// Whether the bytes are text.
#[inline]
pub const fn is_utf8(input: &[u8]) -> bool {
    input.is_ascii() || str::from_utf8(input).is_ok()
}
