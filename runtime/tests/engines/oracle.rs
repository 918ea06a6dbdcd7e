//! Brute force: a grammar's short sentences, their prefixes and their trees, found by enumeration.

use crate::subject::{Stuck, strings};
use fa::TreeCount;
use fa_compile::context_free::ebnf::{Atom, Ebnf, Item};
use fa_compile::context_free::grammar::{Grammar, NonterminalId, Symbol};
use fa_compile::regular::SymbolSet;
use std::collections::HashMap;
use std::sync::LazyLock;

pub const LETTERS: &str = "abc";
/// The longest string that the oracle knows about.
const LONGEST: usize = 5;

pub static STRINGS: LazyLock<Vec<String>> = LazyLock::new(|| strings(LETTERS, LONGEST));

/// A string's place in `STRINGS`: its value in bijective base 3.
fn number(text: &str) -> usize {
    text.bytes().fold(0, |number, letter| 3 * number + usize::from(letter - b'a') + 1)
}

/// By place in `STRINGS`.
#[derive(Clone, PartialEq)]
pub struct Language {
    members: Vec<bool>,
    /// The strings that some member begins with, however long that member is.
    prefixes: Vec<bool>,
}

impl Language {
    fn of(member: impl Fn(&str) -> bool, prefix: impl Fn(&str) -> bool) -> Self {
        let members = STRINGS.iter().map(|text| member(text)).collect();
        Self { members, prefixes: STRINGS.iter().map(|text| prefix(text)).collect() }
    }

    /// For a regex whose every prefix is at most two letters short of a match.
    pub fn of_regex(pattern: &str) -> Self {
        let regex = regex::Regex::new(&format!("^(?:{pattern})$")).unwrap();
        let endings = strings(LETTERS, 2);
        let completes =
            |text: &str| endings.iter().any(|end| regex.is_match(&format!("{text}{end}")));
        Self::of(|text| regex.is_match(text), completes)
    }

    fn then(&self, other: &Self) -> Self {
        let joined = |mut all: Vec<bool>, seconds: &[bool]| {
            for first in (0..all.len()).filter(|&first| self.members[first]) {
                let fitting = (3_usize.pow((LONGEST - STRINGS[first].len() + 1) as u32) - 1) / 2;
                for second in (0..fitting).filter(|&second| seconds[second]) {
                    all[first * 3_usize.pow(STRINGS[second].len() as u32) + second] = true;
                }
            }
            all
        };
        let none = vec![false; STRINGS.len()];
        let cut_short = if other.prefixes[0] { self.prefixes.clone() } else { none.clone() };
        Self { members: joined(none, &other.members), prefixes: joined(cut_short, &other.prefixes) }
    }

    fn add(&mut self, other: &Self) -> bool {
        let before = self.clone();
        for index in 0..STRINGS.len() {
            self.members[index] |= other.members[index];
            self.prefixes[index] |= other.prefixes[index];
        }
        *self != before
    }

    pub fn contains(&self, text: &str) -> bool {
        self.members[number(text)]
    }

    /// What `check` must say, for a text shorter than the longest.
    pub fn check(&self, text: &str) -> Result<(), Stuck> {
        if self.contains(text) {
            return Ok(());
        }
        let offset =
            (0..=text.len()).rfind(|&end| self.prefixes[number(&text[..end])]).unwrap_or(0);
        let read = &text[..offset];
        let next = LETTERS.chars().filter(|next| self.prefixes[number(&format!("{read}{next}"))]);
        Err((offset, next.chain(self.contains(read).then_some('$')).collect()))
    }
}

/// Plain rules. A symbol without rules is a leaf, whose language is given.
pub struct Oracle {
    rules: Vec<Vec<Vec<usize>>>,
    languages: Vec<Language>,
    start: usize,
}

impl Oracle {
    /// Spells repetitions out in unary and to the right, unlike fa.
    pub fn new(ebnf: &Ebnf, leaves: &[Language]) -> Self {
        let symbol = |atom| match atom {
            Atom::Leaf(leaf) => leaf.index(),
            Atom::Rule(rule) => leaves.len() + rule.index(),
        };
        let mut rules = vec![Vec::new(); leaves.len() + ebnf.rules.len()];
        for (index, rule) in ebnf.rules.iter().enumerate() {
            for alternative in &rule.alternatives {
                let mut right = Vec::new();
                for &item in &alternative.items {
                    let (atom, separator, min, max) = match item {
                        Item::One(atom) => (atom, None, 1, Some(1)),
                        Item::Optional(atom) => (atom, None, 0, Some(1)),
                        Item::Star(atom, separator) => (atom, separator, 0, None),
                        Item::Plus(atom, separator) => (atom, separator, 1, None),
                        Item::Counted { atom, min, max } => (atom, None, min, max),
                    };
                    right.extend(repeat(&mut rules, symbol(atom), separator.map(symbol), min, max));
                }
                rules[leaves.len() + index].push(right);
            }
        }
        Self::solve(rules, leaves.to_vec(), leaves.len() + ebnf.start.index())
    }

    pub fn of_grammar(grammar: &Grammar, classes: &[SymbolSet]) -> Self {
        let letter = |class: &SymbolSet| {
            let member = |text: &str| text.len() == 1 && class.contains(text.as_bytes()[0].into());
            Language::of(member, |text| text.is_empty() || member(text))
        };
        let symbol = |symbol: &Symbol| match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Nonterminal(id) => classes.len() + id.index(),
        };
        let mut rules = vec![Vec::new(); classes.len()];
        for id in NonterminalId::all(grammar.nonterminals.len()) {
            rules
                .push(grammar.alternatives(id).map(|it| it.iter().map(symbol).collect()).collect());
        }
        Self::solve(
            rules,
            classes.iter().map(letter).collect(),
            classes.len() + grammar.start.index(),
        )
    }

    fn solve(rules: Vec<Vec<Vec<usize>>>, mut languages: Vec<Language>, start: usize) -> Self {
        languages.resize(rules.len(), Language::of(|_| false, |_| false));
        let empty = Language::of(str::is_empty, str::is_empty);
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for (left, alternatives) in rules.iter().enumerate().rev() {
                for right in alternatives {
                    let whole =
                        right.iter().fold(empty.clone(), |all, &it| all.then(&languages[it]));
                    grew |= languages[left].add(&whole);
                }
            }
        }
        Self { rules, languages, start }
    }

    pub fn language(&self) -> &Language {
        &self.languages[self.start]
    }

    /// Whether rule `index` of a grammar with `leaves` leaves derives the text.
    pub fn derives(&self, leaves: usize, index: usize, text: &str) -> bool {
        self.languages[leaves + index].contains(text)
    }

    pub fn count(&self, sentence: &str) -> TreeCount {
        let count = self.count_of(self.start, sentence, &mut HashMap::new());
        count.map_or(TreeCount::Infinite, TreeCount::Exactly)
    }

    /// `None` is infinitely many, which a derivation has if it meets itself.
    fn count_of<'t>(
        &self,
        symbol: usize,
        text: &'t str,
        known: &mut HashMap<(usize, &'t str), Option<u128>>,
    ) -> Option<u128> {
        if self.rules[symbol].is_empty() {
            return Some(1);
        } else if let Some(&count) = known.get(&(symbol, text)) {
            return count;
        }
        known.insert((symbol, text), None);
        let mut total = 0;
        for right in &self.rules[symbol] {
            for parts in self.splits(right, text) {
                let counts =
                    right.iter().zip(parts).map(|(&it, part)| self.count_of(it, part, known));
                total += counts.product::<Option<u128>>()?;
            }
        }
        known.insert((symbol, text), Some(total));
        Some(total)
    }

    fn splits<'t>(&self, symbols: &[usize], text: &'t str) -> Vec<Vec<&'t str>> {
        let Some((&last, rest)) = symbols.split_last() else {
            return vec![Vec::new(); usize::from(text.is_empty())];
        };
        let cuts = (0..=text.len()).filter(|&cut| self.languages[last].contains(&text[cut..]));
        let ending_at = |cut| {
            let heads = self.splits(rest, &text[..cut]).into_iter();
            heads.map(move |head| [head, vec![&text[cut..]]].concat())
        };
        cuts.flat_map(ending_at).collect()
    }
}

fn repeat(
    rules: &mut Vec<Vec<Vec<usize>>>,
    symbol: usize,
    separator: Option<usize>,
    min: u32,
    max: Option<u32>,
) -> Vec<usize> {
    let mut add = |right: &dyn Fn(usize) -> Vec<usize>| {
        rules.push(vec![Vec::new(), right(rules.len())]);
        vec![rules.len() - 1]
    };
    let more = match (max, separator) {
        (Some(max), _) => {
            (min..max).fold(Vec::new(), |rest, _| add(&|_| [&[symbol], &rest[..]].concat()))
        }
        (None, None) => add(&|own| vec![symbol, own]),
        (None, Some(separator)) => {
            let rest = add(&|own| vec![separator, symbol, own]);
            if min == 0 { add(&|_| vec![symbol, rest[0]]) } else { rest }
        }
    };
    [vec![symbol; min as usize], more].concat()
}
