//! Seeded random patterns and combinations of them, over a few characters.

use crate::Batch;
use fastrand::Rng;

const ATOMS: &[&str] = &[
    "a",
    "a",
    "b",
    "b",
    "c",
    "ab",
    "abc",
    "é",
    "語",
    "-",
    " ",
    r"\n",
    "[ab]",
    "[a-c]",
    "[^a]",
    ".",
    "(?s:.)",
    "[bé]",
    "[é語😀]",
    r"[^\né]",
    "(?i:a)",
    "",
];
const LARGE_CLASSES: &[&str] = &[r"\w", r"\p{L}", r"\S"];
const BYTE_ATOMS: &[&str] = &[r"(?-u:\xFF)", "(?-u:[^a])", r"(?-u:[\x80-\xC3])"];
const LOOKS: &[&str] = &[
    "^",
    "$",
    "(?m:^)",
    "(?m:$)",
    "(?Rm:^)",
    "(?Rm:$)",
    r"(?-u:\b)",
    r"(?-u:\B)",
    r"(?-u:\<)",
    r"(?-u:\>)",
];
const COUNTS: &[&str] = &["*", "+", "+", "?", "*?", "+?", "??", "{2}", "{1,3}", "{2,}", "{0,2}?"];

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

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// A pattern whose leaves are mostly `ATOMS`, and sometimes of `extra`.
fn pattern(rng: &mut Rng, depth: u32, extra: &[&str]) -> String {
    let part = |rng: &mut Rng| pattern(rng, depth - 1, extra);
    match if depth == 0 { 0 } else { rng.u8(1..8) } {
        0 if rng.u8(..4) == 0 => pick(rng, extra).to_owned(),
        0 => pick(rng, ATOMS).to_owned(),
        1 | 2 => format!("(?:{}|{})", part(rng), part(rng)),
        3 | 4 => format!("(?:{}){}", part(rng), pick(rng, COUNTS)),
        5 => (0..3).map(|_| part(rng)).collect(),
        _ => part(rng) + &part(rng),
    }
}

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
    let seed =
        std::env::var("FA_SEED").map_or(1, |seed| seed.parse().expect("FA_SEED is a number"));
    let rng = &mut Rng::with_seed(seed);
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
