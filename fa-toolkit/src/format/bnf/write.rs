//! Grammars as `.bnf` text. Names are bare where that reads back as the same grammar, and in angle
//! brackets otherwise.

use std::fmt;

use super::symbols::{is_identifier, is_name_of_nothing};
use crate::collections::CollectVec;
use crate::format::scan::{escaped, is_epsilon, quote};
use crate::label::{by_code, is_visible};
use crate::numbering::Map;
use crate::{CharSet, Grammar, Rule, Symbol};

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Bare,
    Angles,
}

fn in_angles(name: &str) -> String {
    let mut letters = name.chars();
    let Some(first) = letters.next() else { return "<unnamed>".to_owned() };
    // To be taken for a name it needs a letter, a digit or an escape, no blank first, and no arrow.
    let special =
        if name.ends_with('-') || name.contains("::=") { "\\<>|→⟶-:" } else { "\\<>|→⟶" };
    let is_plain =
        first != ' ' && name.contains(char::is_alphanumeric) && !is_name_of_nothing(name);
    let first = if is_plain { escaped(&first.to_string(), special) } else { by_code(first) };
    format!("<{first}{}>", escaped(letters.as_str(), special))
}

#[derive(Clone, Copy, PartialEq)]
enum Quotes {
    WhereNeeded,
    /// For a text in which some bare terminal would get a warning, or end a rule.
    Everywhere,
}

fn terminal(set: &CharSet, quotes: Quotes) -> String {
    let Some(letter) = set.single() else {
        // In a class these would be taken for the start of something else.
        return escaped(&set.to_string(), "'“‘<|").replace('"', r"\x22");
    };
    let text = letter.to_string();
    let is_plain =
        is_visible(letter) && !letter.is_uppercase() && !"\"'“‘|#;<>[]\\→⟶∅⌀∣⟨〈%".contains(letter);
    if is_plain && !is_epsilon(&text) && quotes == Quotes::WhereNeeded {
        text
    } else {
        quote(&text)
    }
}

impl Grammar {
    /// Symbols with blanks between them, or `ε`, for people to read.
    pub fn show(&self, symbols: &[Symbol]) -> String {
        joined(symbols, |symbol| match symbol {
            Symbol::Terminal(set) => set.to_string(),
            Symbol::Nonterminal(id) => match self.name(*id) {
                name if name.is_empty() || name.contains(' ') => in_angles(name),
                name => escaped(name, ""),
            },
        })
    }

    /// The rule with this number as `left → right`, for people to read.
    ///
    /// # Panics
    ///
    /// If there is no such rule.
    pub fn show_rule(&self, number: usize) -> String {
        let rule = &self.rules()[number];
        format!("{} → {}", self.show(&rule.left), self.show(&rule.right))
    }

    fn text(&self, style: Style, quotes: Quotes) -> String {
        let mut words = Map::new();
        let mut side = |symbols: &[Symbol]| {
            joined(symbols, |symbol| {
                let word = || match symbol {
                    Symbol::Terminal(set) => terminal(set, quotes),
                    Symbol::Nonterminal(id) if style == Style::Bare => self.name(*id).to_owned(),
                    Symbol::Nonterminal(id) => in_angles(self.name(*id)),
                };
                words.entry(symbol.clone(), word).clone()
            })
        };
        let start = [Symbol::Nonterminal(self.start())];
        let mut text = match self.rules().first() {
            None => format!("{} -> ∅\n", side(&start)),
            Some(first) if first.left != start => format!("%start {}\n", side(&start)),
            Some(_) => String::new(),
        };
        for group in self.rules().chunk_by(|one, other| one.left == other.left) {
            let rights: Vec<String> = group.iter().map_vec(|rule| side(&rule.right));
            text += &format!("{} -> {}\n", side(&group[0].left), rights.join(" | "));
        }
        text
    }

    /// Whether the two have the same start and rules, name for name.
    fn is_written_like(&self, other: &Self) -> bool {
        let same_symbol = |(one, two): (&Symbol, &Symbol)| match (one, two) {
            (Symbol::Nonterminal(one), Symbol::Nonterminal(two)) => {
                self.name(*one) == other.name(*two)
            }
            _ => one.terminal().is_some() && one == two,
        };
        let same_side = |one: &[Symbol], two: &[Symbol]| {
            one.len() == two.len() && one.iter().zip(two).all(same_symbol)
        };
        let same_rule = |(one, two): (&Rule, &Rule)| {
            same_side(&one.left, &two.left) && same_side(&one.right, &two.right)
        };
        self.name(self.start()) == other.name(other.start())
            && self.rules().len() == other.rules().len()
            && self.rules().iter().zip(other.rules()).all(same_rule)
    }
}

fn joined(symbols: &[Symbol], word: impl FnMut(&Symbol) -> String) -> String {
    if symbols.is_empty() { "ε".to_owned() } else { symbols.iter().map_vec(word).join(" ") }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_plain = |name: &str| is_identifier(name) && name.chars().all(is_visible);
        let styles = [Style::Bare, Style::Angles];
        let styles = &styles[usize::from(!self.nonterminals().all(|id| is_plain(self.name(id))))..];
        // A rule `A -> A` gets its warning however it is written.
        let idle_rules = self.rules().iter().filter(|rule| rule.left == rule.right).count();
        let reads_back = |text: &String| {
            Self::read(text).is_ok_and(|(read, warnings)| {
                self.is_written_like(&read) && warnings.len() <= idle_rules
            })
        };
        for &style in styles {
            let text = self.text(style, Quotes::WhereNeeded);
            if reads_back(&text) {
                return f.write_str(&text);
            }
        }
        let quoted = |style| self.text(style, Quotes::Everywhere);
        f.write_str(
            &Some(quoted(styles[0])).filter(reads_back).unwrap_or_else(|| quoted(Style::Angles)),
        )
    }
}
