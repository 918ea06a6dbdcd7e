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
        let mut samples: Vec<String> = match &lowered.classes {
            Some(classes) => classes
                .iter()
                .map(|set| set.example().and_then(char::from_u32).into_iter().collect())
                .collect(),
            None => spec.terminals.iter().map_vec(|terminal| terminal.example()),
        };
        samples.resize(lowered.for_parser().terminals.len(), "⟨error⟩".into());
        Self { spec, lowered, samples }
    }

    /// By terminal: how unwelcome it is in an example.
    pub(super) fn costs(&self) -> Vec<u64> {
        let cost =
            |sample: &String| if sample.chars().all(|it| it.is_ascii_graphic()) { 2 } else { 3 };
        let mut costs = self.samples.iter().map_vec(cost);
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
        let [one, other] = both.each_ref().map(|pieces| self.derivation(pieces, &[Role::Rule]));
        if one != other {
            return [one, other];
        }
        both.each_ref().map(|it| self.derivation(it, &[Role::Rule, Role::Helper, Role::Pattern]))
    }

    fn derivation(&self, pieces: &[Piece], shown: &[Role]) -> String {
        let (mut text, mut open) = (String::new(), Vec::new());
        for &piece in pieces {
            let word = match piece {
                Piece::Open(id) => {
                    // A regex is one piece of text, however many states it passes through.
                    let role = self.lowered.grammar.nonterminal(id).role;
                    let is_shown = shown.contains(&role)
                        && open.last().is_none_or(|(outer, _)| *outer != Role::Pattern);
                    open.push((role, is_shown));
                    is_shown.then(|| self.name(id) + "⟨")
                }
                Piece::Close => {
                    text.extend(open.pop().is_some_and(|(_, is_shown)| is_shown).then_some('⟩'));
                    None
                }
                _ => self.word(piece).map(|word| if word == " " { "␣".into() } else { word }),
            };
            if let Some(word) = word {
                text.extend((!text.is_empty() && !text.ends_with('⟨')).then_some(' '));
                text.push_str(&word);
            }
        }
        text
    }

    fn word(&self, piece: Piece) -> Option<String> {
        let visible = |letter: char| match letter {
            '"' | '\'' | '\\' => letter.to_string(),
            _ => letter.escape_debug().to_string(),
        };
        match piece {
            Piece::Terminal(id) => Some(self.samples[id.index()].chars().map(visible).collect()),
            Piece::Gap => Some("…".into()),
            Piece::Open(_) | Piece::Close | Piece::Dot => None,
        }
    }

    /// A rule's name, or a group, option or list as it was written.
    pub(super) fn name(&self, id: NonterminalId) -> String {
        let group = (id.index() < self.spec.rules.len()).then_some(Item::One(Atom::Rule(id)));
        match group.or(self.lowered.written.item(id)) {
            Some(item) => show_item(self.spec, item),
            None => self.lowered.grammar.nonterminal(id).name.clone(),
        }
    }
}
