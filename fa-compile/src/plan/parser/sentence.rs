//! Example sentences and derivations, as text that a user could type.

use super::Lowered;
use super::written::show_item;
use crate::collections::CollectVec;
use crate::context_free::conflict::Piece;
use crate::context_free::ebnf::{Atom, Item};
use crate::context_free::grammar::{NonterminalId, Role};
use crate::spec::grammar::GrammarSpec;

/// Writes out the examples of one grammar.
pub(super) struct Speller<'a> {
    spec: &'a GrammarSpec,
    lowered: &'a Lowered,
    /// By terminal.
    samples: Vec<String>,
}

impl<'a> Speller<'a> {
    pub(super) fn new(spec: &'a GrammarSpec, lowered: &'a Lowered) -> Self {
        let mut samples = match &lowered.classes {
            Some(classes) => {
                classes.iter().map_vec(|set| match set.example().and_then(char::from_u32) {
                    Some(letter) => letter.into(),
                    None => String::new(),
                })
            }
            None => spec.terminals.iter().map_vec(|terminal| terminal.example()),
        };
        samples.resize(lowered.for_parser().terminals.len(), "⟨error⟩".into());
        Self { spec, lowered, samples }
    }

    /// By terminal: how unwelcome it is in an example.
    pub(super) fn costs(&self) -> Vec<u64> {
        let mut costs = Vec::new();
        for sample in &self.samples {
            costs.push(if sample.as_bytes().iter().all(u8::is_ascii_graphic) { 2 } else { 3 });
        }
        if let Some((_, error)) = &self.lowered.recovering {
            costs[error.index()] = 1000;
        }
        costs
    }

    /// The terminals among the pieces.
    pub(super) fn text(&self, pieces: &[Piece]) -> String {
        let words = pieces.iter().filter_map_vec(|&piece| self.word(piece));
        words.join(if self.lowered.classes.is_some() { "" } else { " " })
    }

    /// Two derivations in the user's rules, or if those look alike, with every list and group too.
    pub(super) fn derivations(&self, both: &[Vec<Piece>; 2]) -> [String; 2] {
        let showing =
            |roles: &[Role]| [self.derivation(&both[0], roles), self.derivation(&both[1], roles)];
        let in_rules = showing(&[Role::Rule]);
        if in_rules[0] != in_rules[1] {
            return in_rules;
        }
        showing(&[Role::Rule, Role::Helper, Role::Pattern])
    }

    fn derivation(&self, pieces: &[Piece], roles: &[Role]) -> String {
        // For each open node, whether it is shown and whether it is part of a regex.
        let (mut text, mut shown, mut patterns) = (String::new(), Vec::new(), Vec::new());
        for &piece in pieces {
            let word = match piece {
                Piece::Open(id) => {
                    let role = self.lowered.grammar.nonterminal(id).role;
                    // A regex is one piece of text, however many states it passes through.
                    let is_shown = roles.contains(&role) && !matches!(patterns[..], [.., true]);
                    shown.push(is_shown);
                    patterns.push(role == Role::Pattern);
                    if !is_shown {
                        continue;
                    }
                    self.name(id) + "⟨"
                }
                Piece::Close => {
                    patterns.pop();
                    if let Some(true) = shown.pop() {
                        text.push('⟩');
                    }
                    continue;
                }
                _ => match self.word(piece) {
                    Some(word) if word == " " => "␣".into(),
                    Some(word) => word,
                    None => continue,
                },
            };
            if !text.is_empty() && !text.ends_with('⟨') {
                text.push(' ');
            }
            text.push_str(&word);
        }
        text
    }

    fn word(&self, piece: Piece) -> Option<String> {
        let id = match piece {
            Piece::Terminal(id) => id,
            Piece::Gap => return Some("…".into()),
            Piece::Open(_) | Piece::Close | Piece::Dot => return None,
        };
        let mut word = String::new();
        for letter in self.samples[id.index()].chars() {
            match letter {
                '"' | '\'' | '\\' => word.push(letter),
                _ => word.push_str(&letter.escape_debug().to_string()),
            }
        }
        Some(word)
    }

    /// A rule's name, or a group, option or list as it was written.
    pub(super) fn name(&self, id: NonterminalId) -> String {
        match self.lowered.written.item(id) {
            _ if id.index() < self.spec.rules.len() => {
                show_item(self.spec, Item::One(Atom::Rule(id)))
            }
            Some(item) => show_item(self.spec, item),
            None => self.lowered.grammar.nonterminal(id).name.clone(),
        }
    }
}
