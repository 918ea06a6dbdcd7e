//! Seeded random patterns and combinations of them, over a few characters.

use crate::Batch;
use crate::draw::{ATOMS, BYTE_ATOMS, LARGE_CLASSES, LOOKS, pattern, pick, seed};
use fastrand::Rng;

/// Shapes that chance seldom makes: long chains, wide tables, and long failures.
const CHOSEN: &[&str] = &[
    "[a-c]{20}-[ab]{17}",
    "[abc ]{2}|[ab]{260}-",
    "a+b|a",
    "(?s:.*)[^a]|a",
    "(aaa)+b|(aa)+c",
    r"\w+-\w+",
    "[^-]*-a",
    "(?m)^a[^c]*c$",
    "[ab]*a[ab]{4}",
    "[^c]{5,}",
    "(a|bé?)+ ?$",
    "[aé]{2,3}$",
];

/// A combined language in the macro's notation, and as an expression of type `Set`.
fn combination(rng: &mut Rng, depth: u32) -> (String, String) {
    if depth == 0 {
        // Two narrow patterns seldom share a string, and would make most intersections empty.
        let pattern = pattern(rng, 2, ATOMS) + pick(rng, &["", ".?", "[^c]*", "|.b.*"]);
        return (format!("{pattern:?}"), format!("Set::Pattern({pattern:?})"));
    }
    let (left, left_set) = combination(rng, depth - 1);
    let shallower = rng.u32(..depth);
    let (right, right_set) = combination(rng, shallower);
    let operators = [("|", "Union"), ("&", "Both"), ("-", "Minus"), ("", "Then"), ("!", "")];
    match operators[rng.usize(..operators.len())] {
        ("!", _) => (format!("!({left})"), format!("Set::Not(&{left_set})")),
        (operator, variant) => (
            format!("({left}) {operator} ({right})"),
            format!("Set::{variant}(&{left_set}, &{right_set})"),
        ),
    }
}

/// The constants `PATTERNS` and `COMBINATIONS`. `FA_SEED` draws another batch.
pub fn lists(batch: &mut Batch) -> String {
    println!("cargo::rerun-if-env-changed=FA_SEED");
    let rng = &mut Rng::with_seed(seed());
    let kinds =
        [(ATOMS, 20, false), (LOOKS, 24, false), (LARGE_CLASSES, 6, false), (BYTE_ATOMS, 8, true)];
    let mut patterns: Vec<_> = CHOSEN.iter().map(|&pattern| (pattern.to_owned(), false)).collect();
    for (extra, count, bytes) in kinds {
        patterns.extend((0..count).map(|index| (pattern(rng, 2 + index % 2, extra), bytes)));
    }
    let mut lists = "const PATTERNS: &[(&str, bool, [Compiled; 2])] = &[".to_owned();
    for (pattern, bytes) in patterns {
        let compiled = batch.both(&format!("{pattern:?}"), bytes);
        lists += &format!("({pattern:?}, {bytes}, {compiled}),");
    }
    lists += "]; const COMBINATIONS: &[(Set, [Compiled; 2])] = &[";
    for index in 0..24 {
        let (language, set) = combination(rng, 1 + index % 3);
        lists += &format!("({set}, {}),", batch.both(&language, false));
    }
    lists + "];"
}
