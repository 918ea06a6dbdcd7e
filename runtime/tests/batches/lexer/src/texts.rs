//! Random texts made of a rule set's own matches, damaged here and there.

use crate::sets::{Rule, RuleSet};
use fastrand::Rng;
use regex_syntax::hir::{Class, Hir, HirKind};

const ASCII: &str = "aaabbckAB0_- \n\r\"*/(;@`{[\0";
const WIDE: &str = "éÉ語😀\u{212A}ſλ";

pub struct Texts {
    rng: Rng,
    /// Each rule's regex, and then its contexts'.
    rules: Vec<Vec<Hir>>,
    bytes: bool,
    /// The characters that the current text prefers.
    alphabet: Vec<char>,
}

impl Texts {
    pub fn new(set: &RuleSet, seed: u64) -> Self {
        let regexes = |rule: &Rule| {
            let contexts = rule.contexts.iter().map(|context| rule.parse(&context.0));
            [rule.hir()].into_iter().chain(contexts).collect()
        };
        let rules = set.rules.iter().map(regexes).collect();
        Self { rng: Rng::with_seed(seed), rules, bytes: set.bytes, alphabet: Vec::new() }
    }

    /// A text of about `len` bytes. Some have hardly any damage, so that the windows keep going.
    pub fn draw(&mut self, len: usize) -> Vec<u8> {
        let wide = if self.rng.u8(..3) == 0 { "" } else { WIDE };
        self.alphabet = ASCII.chars().chain(wide.chars()).collect();
        let rarity = [4, 12, 200][self.rng.usize(..3)];
        let spaced = self.rng.u8(..3) == 0;
        let mut text = Vec::new();
        while text.len() < len {
            let (start, rule) = (text.len(), self.rng.usize(..self.rules.len()));
            for hir in &self.rules[rule] {
                sample(hir, &self.alphabet, &mut self.rng, &mut text);
            }
            match self.rng.u32(..rarity) {
                0 => text.truncate(self.rng.usize(start..=text.len())),
                1 if self.bytes && self.rng.bool() => text.push(self.rng.u8(0x80..)),
                2 if text.len() > start && self.rng.bool() => {
                    let at = self.rng.usize(start..text.len());
                    text[at] ^= [0x20, 0x01][self.rng.usize(..2)];
                }
                1 | 2 => push(*self.rng.choice(&self.alphabet).unwrap(), &mut text),
                _ => {}
            }
            text.extend((spaced || text.len() == start).then_some(b' '));
        }
        if self.bytes {
            return text;
        }
        text.utf8_chunks().flat_map(|chunk| chunk.valid().bytes()).collect()
    }
}

fn push(char: char, text: &mut Vec<u8>) {
    text.extend(char.encode_utf8(&mut [0; 4]).bytes());
}

/// Appends a match of `hir`, but for its assertions.
fn sample(hir: &Hir, alphabet: &[char], rng: &mut Rng, text: &mut Vec<u8>) {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => text.extend_from_slice(&literal.0),
        HirKind::Class(Class::Bytes(class)) => {
            text.extend(rng.choice(class.ranges()).map(|range| rng.u8(range.start()..=range.end())))
        }
        HirKind::Class(Class::Unicode(class)) => {
            let ranges = class.ranges();
            let holds = |char: &char| {
                let place = ranges.partition_point(|range| range.end() < *char);
                ranges.get(place).is_some_and(|range| range.start() <= *char)
            };
            let preferred = (0..4).map(|_| *rng.choice(alphabet).unwrap()).find(holds);
            let first = || rng.choice(&ranges[..ranges.len().min(2)]).map(|range| range.start());
            preferred.or_else(first).into_iter().for_each(|char| push(char, text));
        }
        HirKind::Repetition(repetition) => {
            // Long runs pass the vector widths, and the overshoot that is worth remembering.
            let most = repetition.min + if rng.u8(..24) == 0 { 70 } else { 3 };
            let limit = text.len() + 200;
            for done in 0..rng.u32(repetition.min..=repetition.max.unwrap_or(most)) {
                if done < repetition.min || text.len() < limit {
                    sample(&repetition.sub, alphabet, rng, text);
                }
            }
        }
        HirKind::Alternation(choices) => sample(rng.choice(choices).unwrap(), alphabet, rng, text),
        kind => kind.subs().iter().for_each(|part| sample(part, alphabet, rng, text)),
    }
}
