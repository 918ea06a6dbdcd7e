//! Seeded random rule sets over a few characters, with every form of rule.

use super::{Change, Rule, RuleSet};
use fastrand::Rng;

#[rustfmt::skip]
const ATOMS: &[&str] = &[
    "a", "a", "b", "b", "c", "k", "B", "ab", "abc", "0", "é", "語", "-", " ", r"\n", r"\r", "[ab]", "[a-c]",
    "[a-z0-9]", "[^a]", "[^- ]", ".", "(?s:.)", "[bé]", "[é語😀]", r"[^\né]", "(?i:a)", r"[ \n]", "",
];
const BYTE_ATOMS: &[&str] = &[r"(?-u:\xFF)", "(?-u:[^a])", r"(?-u:[\x80-\xC3])", r"\x00"];
#[rustfmt::skip]
const LOOKS: &[&str] = &[
    "^", "$", r"\A", r"\z", "(?m:^)", "(?m:$)", "(?Rm:^)", "(?Rm:$)", r"(?-u:\b)", r"(?-u:\b)", r"(?-u:\B)",
    r"(?-u:\<)", r"(?-u:\>)", r"(?-u:\b{start-half})", r"(?-u:\b{end-half})",
];
const GREEDY: &[&str] = &["*", "*", "+", "+", "+", "?", "{2}", "{1,3}", "{2,}"];
const LAZY: &[&str] = &["*?", "+?", "??", "{0,2}?", "{2,}?"];
const LETTERS: &[&str] = &["a", "a", "b", "b", "c", "k", "B", "-", " ", "\n", "é", "語", ".", "*"];

/// The lexers that are compiled. `FA_SEED` at build time draws others.
pub fn random_batch() -> Vec<RuleSet> {
    let seed = option_env!("FA_SEED").map_or(1, |seed| seed.parse().expect("FA_SEED is a number"));
    let rng = &mut Rng::with_seed(seed);
    (0..24).map(|_| random_set(rng).0).collect()
}

/// A rule set without ties, and its tables.
pub fn random_set(rng: &mut Rng) -> (RuleSet, Vec<u8>) {
    let mut drawer = Drawer::new(rng);
    loop {
        let set = drawer.set();
        match set.tables() {
            Ok(tables) => return (set, tables),
            Err(errors) => assert!(
                errors.iter().all(|error| error.contains("both match")),
                "{errors:?} in\n{}",
                set.source("auto")
            ),
        }
    }
}

/// Each set uses only some forms, so that the plain paths get their turn too.
struct Drawer<'a> {
    rng: &'a mut Rng,
    bytes: bool,
    looks: bool,
    lazy: bool,
    filters: bool,
    contexts: bool,
    modes: usize,
}

impl<'a> Drawer<'a> {
    fn new(rng: &'a mut Rng) -> Self {
        let [bytes, looks, lazy, filters, contexts, modal] = [(); 6].map(|()| rng.u8(..4) == 0);
        let modes = if modal { rng.usize(1..4) } else { 0 };
        Self { rng, bytes, looks, lazy, filters, contexts, modes }
    }

    fn one_in(&mut self, chances: u8) -> bool {
        self.rng.u8(..chances) == 0
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn set(&mut self) -> RuleSet {
        let count = self.rng.usize(1..7) + 2 * self.modes;
        let mut rules: Vec<_> = (0..count).map(|_| self.rule()).collect();
        if !self.one_in(3) {
            let mut priorities: Vec<_> = (0..count).collect();
            self.rng.shuffle(&mut priorities);
            rules.iter_mut().zip(priorities).for_each(|(rule, it)| rule.priority = Some(it));
        }
        RuleSet { rules, bytes: self.bytes, modes: self.modes, eof: self.one_in(4) }
    }

    fn rule(&mut self) -> Rule {
        let mut rule = loop {
            let depth = self.rng.u32(1..4);
            let rule = match self.rng.u8(..8) {
                0 | 1 => Rule::token(&(0..depth).map(|_| self.pick(LETTERS)).collect::<String>()),
                2 => Rule::skip(&self.pattern(depth)),
                _ => Rule::regex(&self.pattern(depth)),
            };
            if rule.hir().properties().minimum_len() != Some(0) {
                break rule;
            }
        };
        rule.ignore_case = self.one_in(8);
        while self.filters && self.one_in(3) {
            rule.filters.push((format!("(?:{})+", self.pattern(2)), self.one_in(3)));
        }
        while self.contexts && self.one_in(3) {
            let depth = self.rng.u32(..3);
            rule.contexts.push((self.pattern(depth), self.rng.bool()));
        }
        if self.modes > 0 {
            rule.modes = (0..self.modes).filter(|_| !self.one_in(3)).collect();
            let target = self.rng.usize(..self.modes);
            let changes = [Change::Push(target), Change::Pop, Change::Switch(target)];
            rule.change = changes.get(self.rng.usize(..7)).copied();
        }
        rule
    }

    fn pattern(&mut self, depth: u32) -> String {
        match if depth == 0 { 0 } else { self.rng.u8(1..8) } {
            0 if self.looks && self.one_in(5) => self.pick(LOOKS).into(),
            0 if self.bytes && self.one_in(5) => self.pick(BYTE_ATOMS).into(),
            0 => self.pick(ATOMS).into(),
            1 | 2 => format!("(?:{}|{})", self.pattern(depth - 1), self.pattern(depth - 1)),
            3..6 => {
                let counts = if self.lazy && self.rng.bool() { LAZY } else { GREEDY };
                format!("(?:{}){}", self.pattern(depth - 1), self.pick(counts))
                    + &if self.one_in(3) { self.pattern(0) } else { String::new() }
            }
            _ => self.pattern(depth - 1) + &self.pattern(depth - 1),
        }
    }
}
