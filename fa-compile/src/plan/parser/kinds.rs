//! The variants of the enum that `#[kinds(..)]` defines.

use std::collections::{HashMap, HashSet};

use super::labels::first_numbers;
use crate::collections::CollectVec;
use crate::context_free::ebnf::{Atom, Item, LeafId, LeafKind};
use crate::spec::grammar::{GrammarSpec, TerminalKind};

/// The variant for deleted text.
pub const ERROR: &str = "Error";

/// The variant for a regex that is not the whole of a rule. Later ones are numbered.
const ANONYMOUS: &str = "Regex";

/// The words for ASCII's punctuation.
#[rustfmt::skip]
const PUNCTUATION: [(char, &str); 36] = [
    ('!', "Bang"), ('"', "Quote"), ('#', "Hash"), ('$', "Dollar"), ('%', "Percent"),
    ('&', "Ampersand"), ('\'', "Apostrophe"), ('(', "OpenParen"), (')', "CloseParen"), ('*', "Star"),
    ('+', "Plus"), (',', "Comma"), ('-', "Minus"), ('.', "Dot"), ('/', "Slash"), (':', "Colon"),
    (';', "Semicolon"), ('<', "Less"), ('=', "Equals"), ('>', "Greater"), ('?', "Question"),
    ('@', "At"), ('[', "OpenBracket"), ('\\', "Backslash"), (']', "CloseBracket"), ('^', "Caret"),
    ('_', "Underscore"), ('`', "Backtick"), ('{', "OpenBrace"), ('|', "Bar"), ('}', "CloseBrace"),
    ('~', "Tilde"), (' ', "Space"), ('\t', "Tab"), ('\n', "Newline"), ('\r', "CarriageReturn"),
];

/// One variant.
pub struct Kind {
    /// An identifier that no other variant has.
    pub name: String,
    /// What the grammar calls it.
    pub written: String,
    /// The nodes that have it.
    pub nodes: Nodes,
}

/// The nodes of one kind, by the numbers of the runtime's `Symbol`.
pub enum Nodes {
    /// A rule with parameters has a number for each instance.
    Rule(Vec<usize>),
    /// One terminal.
    Terminal(usize),
}

/// The rules in order, then the terminals. [`ERROR`] is not among them.
pub fn kinds(spec: &GrammarSpec) -> Vec<Kind> {
    let mut taken = HashSet::from([ERROR.to_owned(), "Self".to_owned()]);
    let mut unique = |name: String, suffix: &str| {
        let stem = if taken.contains(&name) { name + suffix } else { name };
        let numbered = (2..).map(|number| format!("{stem}{number}"));
        [stem.clone()]
            .into_iter()
            .chain(numbered)
            .find(|it| taken.insert(it.clone()))
            .unwrap_or(stem)
    };

    let (mut rules, mut places) = (Vec::new(), HashMap::new());
    // The first rule that each regex is the whole of.
    let mut owners = HashMap::new();
    for (rule, number) in spec.ebnf.rules.iter().zip(first_numbers(&spec.ebnf)) {
        let Some(name) = &rule.name else { continue };
        let place = *places.entry(name).or_insert(rules.len());
        if place == rules.len() {
            rules.push((name, Vec::new()));
        }
        rules[place].1.extend((!rule.alternatives.is_empty()).then_some(number));
        if let [only] = &rule.alternatives[..]
            && let [Item::One(Atom::Leaf(leaf))] = only.items[..]
        {
            owners.entry(leaf).or_insert(name);
        }
    }
    let rule = |(name, numbers): (&String, _)| Kind {
        name: unique(camel_case(name), "Rule"),
        written: name.clone(),
        nodes: Nodes::Rule(numbers),
    };
    let mut kinds = rules.into_iter().map_vec(rule);

    for (id, leaf) in LeafId::all(spec.ebnf.leaves.len()).zip(&spec.ebnf.leaves) {
        let after_owner = || owners.get(&id).map_or(ANONYMOUS.into(), |rule| camel_case(rule));
        let name = match (spec.terminals.get(id.index()).map(|it| &it.kind), &leaf.kind) {
            (Some(TerminalKind::Error), _) => continue,
            (Some(TerminalKind::Variant(name) | TerminalKind::Alias(name, _)), _) => {
                name.to_string().trim_start_matches("r#").to_owned()
            }
            (Some(TerminalKind::Text(text)), _) if !text.is_regex => spelled(&text.literal.value()),
            (None, LeafKind::Text(sets)) => {
                literal(sets).map_or_else(after_owner, |it| spelled(&it))
            }
            _ => after_owner(),
        };
        let suffix = if name == ANONYMOUS { "" } else { "Token" };
        let (name, written) = (unique(name, suffix), leaf.name.clone());
        kinds.push(Kind { name, written, nodes: Nodes::Terminal(id.index()) });
    }
    kinds
}

/// The text that sets of characters from a file spell, if none of them holds a range.
fn literal(sets: &[Vec<(u32, u32)>]) -> Option<String> {
    let letter = |set: &Vec<(u32, u32)>| {
        set.last().filter(|range| range.0 == range.1).and_then(|range| char::from_u32(range.0))
    };
    sets.iter().map(letter).collect()
}

/// `last_statement` is `LastStatement`.
fn camel_case(name: &str) -> String {
    let words = name.split(['_', '-']).map(spelled_parts).collect::<String>();
    identifier(words)
}

/// `"else if"` is `ElseIf`, and `"+="` is `PlusEquals`.
fn spelled(text: &str) -> String {
    let is_words = text.split(['_', ' ']).all(|word| word.starts_with(char::is_alphanumeric));
    identifier(match is_words {
        true => text.split(['_', ' ']).map(spelled_parts).collect(),
        false => spelled_parts(text),
    })
}

/// Each run of letters and digits with a capital, and each other character by its name.
fn spelled_parts(text: &str) -> String {
    let (mut name, mut is_in_word) = (String::new(), false);
    let is_shouted = !text.contains(char::is_lowercase);
    for letter in text.chars() {
        let is_letter =
            letter.is_alphanumeric() && syn::parse_str::<syn::Ident>(&format!("A{letter}")).is_ok();
        match PUNCTUATION.iter().find(|known| known.0 == letter) {
            Some((_, word)) => name.push_str(word),
            None if !is_letter => name.push_str(&format!("U{:04X}", u32::from(letter))),
            None if !is_in_word => name.extend(letter.to_uppercase()),
            None if is_shouted => name.extend(letter.to_lowercase()),
            None => name.push(letter),
        }
        is_in_word = is_letter;
    }
    name
}

fn identifier(name: String) -> String {
    let is_valid = name == "Self" || syn::parse_str::<syn::Ident>(&name).is_ok();
    if is_valid { name } else { format!("Text{name}") }
}
