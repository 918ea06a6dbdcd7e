//! The variants of the enum that `#[kinds(..)]` defines.

use super::labels::first_numbers;
use crate::collections::TextInterner;
use crate::context_free::ebnf::{Atom, Item, LeafKind};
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
    let mut taken = TextInterner::default();
    taken.insert(ERROR);
    taken.insert("Self");
    let mut unique = |name: String, suffix: &str| {
        let stem = if taken.contains(&name) { name + suffix } else { name };
        let (mut name, mut number) = (stem.clone(), 1_usize);
        while !taken.insert(&name) {
            number += 1;
            name = format!("{stem}{number}");
        }
        name
    };

    let (mut kinds, mut places) = (Vec::new(), TextInterner::default());
    // By leaf: the kind of the first rule that it is the whole of.
    let mut owners = vec![None; spec.ebnf.leaves.len()];
    let numbers = first_numbers(&spec.ebnf);
    for (index, rule) in spec.ebnf.rules.iter().enumerate() {
        let Some(written) = &rule.name else { continue };
        let place = places.intern(written);
        if place == kinds.len() {
            let name = unique(camel_case(written), "Rule");
            kinds.push(Kind { name, written: written.clone(), nodes: Nodes::Rule(Vec::new()) });
        }
        if let Nodes::Rule(instances) = &mut kinds[place].nodes
            && !rule.alternatives.is_empty()
        {
            instances.push(numbers[index]);
        }
        if let [only] = &rule.alternatives[..]
            && let [Item::One(Atom::Leaf(leaf))] = only.items[..]
            && owners[leaf.index()].is_none()
        {
            owners[leaf.index()] = Some(place);
        }
    }

    for (index, leaf) in spec.ebnf.leaves.iter().enumerate() {
        let after_owner = || match owners[index] {
            Some(place) => camel_case(&kinds[place].written),
            None => ANONYMOUS.to_owned(),
        };
        let name = match (spec.terminals.get(index).map(|it| &it.kind), &leaf.kind) {
            (Some(TerminalKind::Error), _) => continue,
            (Some(TerminalKind::Variant(name) | TerminalKind::Alias(name, _)), _) => {
                name.to_string().trim_start_matches("r#").to_owned()
            }
            (Some(TerminalKind::Text(text)), _) if !text.is_regex => spelled(&text.literal.value()),
            (None, LeafKind::Text(sets)) => match literal(sets) {
                Some(text) => spelled(&text),
                None => after_owner(),
            },
            _ => after_owner(),
        };
        let suffix = if name == ANONYMOUS { "" } else { "Token" };
        let (name, written) = (unique(name, suffix), leaf.name.clone());
        kinds.push(Kind { name, written, nodes: Nodes::Terminal(index) });
    }
    kinds
}

/// The text that sets of characters from a file spell, if none of them holds a range.
fn literal(sets: &[Vec<(u32, u32)>]) -> Option<String> {
    let mut text = String::new();
    for set in sets {
        match set[..] {
            [.., (first, last)] if first == last => text.push(char::from_u32(first)?),
            _ => return None,
        }
    }
    Some(text)
}

/// `last_statement` is `LastStatement`.
fn camel_case(name: &str) -> String {
    let mut words = String::new();
    for word in name.split(['_', '-']) {
        words += &spelled_parts(word);
    }
    identifier(words)
}

/// `"else if"` is `ElseIf`, and `"+="` is `PlusEquals`.
fn spelled(text: &str) -> String {
    let mut words = String::new();
    for word in text.split(['_', ' ']) {
        match word.chars().next() {
            Some(first) if first.is_alphanumeric() => words += &spelled_parts(word),
            _ => return identifier(spelled_parts(text)),
        }
    }
    identifier(words)
}

/// Each run of letters and digits with a capital, and each other character by its name.
fn spelled_parts(text: &str) -> String {
    let (mut name, mut is_in_word) = (String::new(), false);
    let is_shouted = !text.chars().any(char::is_lowercase);
    for letter in text.chars() {
        let is_letter =
            letter.is_alphanumeric() && syn::parse_str::<syn::Ident>(&format!("A{letter}")).is_ok();
        match PUNCTUATION.iter().find(|known| known.0 == letter) {
            Some((_, word)) => name.push_str(word),
            None if !is_letter => name.push_str(&format!("U{:04X}", u32::from(letter))),
            None if !is_in_word => name.push_str(&String::from(letter).to_uppercase()),
            None if is_shouted => name.push_str(&String::from(letter).to_lowercase()),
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
