//! "Did you mean …?" for a misspelt name.

use crate::collections::CollectVec;

/// Longer words get no suggestion, since comparing two costs the product of their lengths.
const LONGEST_WORD: usize = 80;

/// The known word that `word` is most likely a slip for, if any is near.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    nearest_of(word, &known.into_iter().collect_vec())
}

fn nearest_of<'a>(word: &str, known: &[&'a str]) -> Option<&'a str> {
    let (mut least, mut best) = (usize::MAX, "");
    for &candidate in known {
        if word.len().max(candidate.len()) <= LONGEST_WORD
            && let distance = edit_distance(word, candidate)
            && distance < least
        {
            (least, best) = (distance, candidate);
        }
    }
    if least <= word.len().max(best.len()).div_ceil(2) { Some(best) } else { None }
}

/// Levenshtein distance, blind to ASCII letter case.
pub fn edit_distance(from: &str, to: &str) -> usize {
    let mut row = (0..to.len() + 1).collect_vec();
    for (done, old) in from.as_bytes().iter().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], done + 1);
        for (at, new) in to.as_bytes().iter().enumerate() {
            let replaced = diagonal + usize::from(!old.eq_ignore_ascii_case(new));
            diagonal = row[at + 1];
            row[at + 1] = replaced.min(diagonal + 1).min(row[at] + 1);
        }
    }
    row[to.len()]
}
