//! Drawing random patterns, for the build script and for the tests that compile none.

use fastrand::Rng;

pub const ATOMS: &[&str] = &[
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
pub const LARGE_CLASSES: &[&str] = &[r"\w", r"\p{L}", r"\S"];
pub const BYTE_ATOMS: &[&str] = &[r"(?-u:\xFF)", "(?-u:[^a])", r"(?-u:[\x80-\xC3])"];
pub const LOOKS: &[&str] = &[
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
pub const COUNTS: &[&str] =
    &["*", "+", "+", "?", "*?", "+?", "??", "{2}", "{1,3}", "{2,}", "{0,2}?"];

pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// A pattern whose leaves are mostly `ATOMS`, and sometimes of `extra`.
pub fn pattern(rng: &mut Rng, depth: u32, extra: &[&str]) -> String {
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

/// A pattern with groups, which are named by their order: `g1`, `g2`.
pub fn pattern_with_groups(rng: &mut Rng, depth: u32, extra: &[&str]) -> String {
    let plain = format!("(?:{}){}", pattern(rng, depth, extra), pattern(rng, depth - 1, extra));
    let mut pieces = plain.split("(?:");
    let mut named = pieces.next().unwrap_or_default().to_owned();
    for (number, piece) in (1..).zip(pieces) {
        named +=
            &if rng.u8(..4) == 0 { format!("(?:{piece}") } else { format!("(?<g{number}>{piece}") };
    }
    named
}

/// The names of a pattern's groups, in order.
pub fn group_names(pattern: &str) -> Vec<String> {
    let parser = &mut regex_syntax::ParserBuilder::new().utf8(false).build();
    fa_regular::tagged::group_names(&parser.parse(pattern).expect("a valid regex"))
}

/// `FA_SEED`, which draws another batch.
pub fn seed() -> u64 {
    std::env::var("FA_SEED").map_or(1, |seed| seed.parse().expect("FA_SEED is a number"))
}
