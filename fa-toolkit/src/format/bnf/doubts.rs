//! Warnings about a `.bnf` text that is well-formed and may have been meant otherwise. Quotes
//! always settle the matter, so each concerns terminals that have none.

use std::ops::Range;

use fa_automata::spelling::edit_distance;

use super::symbols::{Alternative, Reading, lone_word, span_of};
use super::syntax::{Draft, Kind};
use crate::collections::{CollectVec, Sort};
use crate::format::Mistakes;
use crate::format::scan::{has_range, shown};
use crate::numbering::{Map, Numbering};
use crate::words::{resembles_empty_set, resembles_epsilon, subscript_digit};
use crate::{Rule, Symbol};

/// The most words that are each compared with every name, and the longest.
const MOST_WORDS: usize = 200;
const LONGEST_WORD: usize = 64;

struct Doubts<'r> {
    text: &'r str,
    draft: &'r Draft<'r>,
    reading: &'r Reading<'r, 'r>,
    /// How often each terminal stands without quotes.
    uses: Map<char, usize>,
    has_quotes: bool,
    mistakes: &'r mut Mistakes,
}

pub fn raise(text: &str, draft: &Draft, reading: &Reading, mistakes: &mut Mistakes) {
    let mut uses = Map::new();
    for &(_, letter) in reading.alternatives.iter().flat_map(|it| &it.bare) {
        *uses.entry(letter, || 0) += 1;
    }
    let has_quotes = draft.rules.iter().any(|rule| {
        rule.right.iter().any(|piece| matches!(&piece.kind, Kind::Quoted(text) if !text.is_empty()))
    });
    let mut doubts = Doubts { text, draft, reading, uses, has_quotes, mistakes };
    doubts.bars();
    doubts.empty_alternatives();
    doubts.indices();
    doubts.left_sides();
    doubts.ranges();
    doubts.comments();
    doubts.operators();
    if !reading.has_letter_names {
        doubts.words();
    }
}

fn span_at(&(at, letter): &(usize, char)) -> Range<usize> {
    at..at + letter.len_utf8()
}

impl<'r> Doubts<'r> {
    fn rules(&self) -> impl Iterator<Item = (&'r Alternative<'r, 'r>, &'r Rule)> + use<'r> {
        self.reading.alternatives.iter().zip(self.reading.grammar.rules())
    }

    fn letters(&self) -> impl Iterator<Item = &'r (usize, char)> + use<'r> {
        self.reading.alternatives.iter().flat_map(|it| &it.bare)
    }

    fn has_any(&self, letters: &str) -> bool {
        letters.chars().any(|letter| self.uses.get(&letter).is_some())
    }

    /// A `|` meant as a terminal, or a `/` meant as a `|`.
    fn bars(&mut self) {
        for (alternative, rule) in self.rules().filter(|(_, rule)| rule.left == rule.right) {
            let side = shown(&self.reading.grammar.show(&rule.left));
            let message =
                format!("`{side} -> {side}` does nothing; for a bar as a terminal, write \"|\"");
            self.mistakes.warn(span_of(alternative.pieces), message);
        }
        let is_double = |pair: &&[super::syntax::Piece]| {
            pair.iter().all(|it| it.kind == Kind::Bar) && pair[0].span.end == pair[1].span.start
        };
        if let Some(pair) =
            self.draft.rules.iter().find_map(|rule| rule.right.windows(2).find(is_double))
        {
            self.mistakes.warn(span_of(pair), "`||` is read as two bars with an empty alternative between them: write \"||\" for the terminal");
        }
        let has_bars = self.draft.rules.iter().any(|rule| rule.alternatives().nth(1).is_some());
        let is_inside = |alternative: &Alternative, slash: &(usize, char)| {
            let span = span_of(alternative.pieces);
            slash.1 == '/' && span.start < slash.0 && slash.0 + 1 < span.end
        };
        if !has_bars
            && !self.has_any("+-*")
            && let Some(slash) = self
                .reading
                .alternatives
                .iter()
                .find_map(|it| it.bare.iter().find(|slash| is_inside(it, slash)))
        {
            self.mistakes.warn(span_at(slash), "this `/` is read as a terminal: write `|` between alternatives, or \"/\" for the terminal");
        }
    }

    /// A whole alternative that some people write for ε or ∅.
    fn empty_alternatives(&mut self) {
        let (mut recursive, mut alone) = (Numbering::new(), Map::new());
        for (alternative, rule) in self.rules() {
            if rule.right.contains(&rule.left[0]) {
                recursive.insert(&rule.left[0]);
            }
            if let Some(word) = lone_word(alternative.pieces) {
                *alone.entry(word, || 0) += 1;
            }
        }
        for (alternative, rule) in self.rules() {
            let Some(word) = lone_word(alternative.pieces)
                .filter(|word| word.chars().count() == alternative.bare.len())
            else {
                continue;
            };
            let first = alternative.bare[0].1;
            // It ends a recursion, and has no other use.
            let is_base_case =
                recursive.contains(&rule.left[0]) && self.uses.get(&first) == alone.get(&word);
            let meant = match word {
                "empty" | "Empty" | "EMPTY" => "ε",
                "e" if is_base_case && !self.has_any("df") => "ε",
                "^" | "_" | "&" | "~" if is_base_case => "ε",
                "null" | "nil" | "NULL"
                    if recursive.contains(&rule.left[0]) && self.reading.has_letter_names =>
                {
                    "ε"
                }
                "{}" if self.uses.get(&'{') == alone.get(&word) => "∅",
                _ if word.len() > first.len_utf8() => continue,
                _ if resembles_epsilon(first) => "ε",
                _ if resembles_empty_set(first) => "∅",
                _ => continue,
            };
            let what = if meant == "ε" { "the empty string" } else { "no alternative" };
            self.mistakes.warn(
                span_of(alternative.pieces),
                format!(
                    "`{word}` is read as text: write {meant} for {what}, or \"{word}\" for the text"
                ),
            );
        }
    }

    /// `S₁` or `S_1`, where only `S` has a rule.
    fn indices(&mut self) {
        let is_index = |&&(at, letter): &&(usize, char)| {
            let is_mark = subscript_digit(letter).is_some()
                || letter == '_'
                    && self.text[at + 1..].starts_with(|it: char| it.is_ascii_digit() || it == '{');
            is_mark
                && self.reading.has_letter_names
                && self.text[..at].ends_with(char::is_uppercase)
        };
        if let Some(letter) = self.letters().find(is_index) {
            self.mistakes.warn(
                span_at(letter),
                "no name with this index has a rule, so the index is read as terminals",
            );
        }
    }

    /// A left side such as `S^1` or `S*`, which is no name and so is several symbols.
    fn left_sides(&mut self) {
        let is_marked = |word: &str| {
            word.strip_prefix(char::is_uppercase)
                .is_some_and(|rest| rest.starts_with(['`', '^', '*', '~', '°', '"', '_']))
        };
        for (alternative, _) in self.rules().filter(|(_, rule)| rule.left.len() > 1) {
            let left = &self.draft.rules[alternative.rule].left;
            if let Some(word) = lone_word(left).filter(|word| is_marked(word)) {
                let word = shown(word);
                self.mistakes.warn(span_of(left), format!("`{word}` is read as several symbols: write `<{word}>` for a name, or put blanks between them"));
            }
        }
    }

    /// `0 | 1 | ... | 9`, `"a".."z"` or `a-z`.
    fn ranges(&mut self) {
        let is_range = |alternative: &&Alternative| {
            let written = &self.text[span_of(alternative.pieces)];
            let letters: String = alternative.bare.iter().map(|it| it.1).collect();
            let is_between_quotes = matches!(alternative.pieces, [first, _, last] if [first, last].iter().all(|it| matches!(&it.kind, Kind::Quoted(text) if text.chars().count() == 1)));
            let ends: Vec<&str> = written
                .split(['.', '-', '…'])
                .map(str::trim)
                .filter(|it| !it.is_empty())
                .collect_vec();
            let is_between_letters = written.chars().filter(|it| !it.is_whitespace()).count()
                == alternative.bare.len()
                && (letters.contains("..") || letters.contains(['-', '…']))
                && matches!(ends[..], [first, last] if has_range(&format!("{first}-{last}")) && first.len() + last.len() == 2);
            matches!(written, "..." | "…")
                || is_between_quotes && matches!(letters.as_str(), ".." | "..." | "…" | "-")
                || is_between_letters
        };
        if let Some(alternative) = self.reading.alternatives.iter().find(is_range) {
            self.mistakes.warn(span_of(alternative.pieces), "this is read as text: write a class such as `[a-z]` for a range, or quotes around the text");
        }
    }

    fn comments(&mut self) {
        for alternative in &self.reading.alternatives {
            let end = span_of(alternative.pieces).end;
            let opens = |&&(at, _): &&(usize, char)| {
                let rest = &self.text[at..end];
                rest.starts_with("/* ") && rest.ends_with(" */")
                    || rest.starts_with("(* ") && rest.ends_with(" *)")
            };
            if let Some(&(at, _)) = alternative.bare.iter().find(opens) {
                self.mistakes
                    .warn(at..end, "this is read as terminals: a comment begins with `//`");
            }
        }
    }

    /// Brackets and signs that are operators in EBNF. In a grammar with one-letter names and no
    /// quotes they are the language's own, unless parentheses reach across a bar.
    fn operators(&mut self) {
        let may_be_ebnf =
            !self.reading.has_letter_names || self.has_quotes || self.text.contains("::=");
        let in_rule = |alternatives: &'r [Alternative]| {
            let letters = alternatives.iter().flat_map(|it| &it.bare).collect_vec();
            let is_alone = |letter: &(usize, char)| {
                alternatives.iter().any(|it| span_of(it.pieces) == span_at(letter))
            };
            let pair = |open, close| {
                let first = letters.iter().find(|it| it.1 == open)?;
                let last = letters.iter().rfind(|it| it.1 == close)?;
                (first.0 < last.0
                    && !self.text[first.0 + 1..last.0].trim().is_empty()
                    && !is_alone(first))
                .then_some(*first)
            };
            let postfix = || {
                letters
                    .iter()
                    .enumerate()
                    .find(|&(index, &&(at, letter))| {
                        let follows_terminal = index > 0
                            && span_at(letters[index - 1]).end == at
                            && letters[index - 1].1 != ')';
                        "*+?".contains(letter)
                            && !follows_terminal
                            && !self.text[..at]
                                .ends_with(|it: char| it.is_whitespace() || "|=→".contains(it))
                            && !self.text[..at].ends_with("->")
                            && self.text[at + 1..]
                                .chars()
                                .next()
                                .is_none_or(|it| it.is_whitespace() || ")|;".contains(it))
                    })
                    .map(|(_, letter)| *letter)
            };
            let brackets = || pair('{', '}').or_else(|| pair('[', ']')).or_else(postfix);
            may_be_ebnf.then(brackets).flatten().or_else(|| parenthesis_across_bar(alternatives))
        };
        if let Some(letter) = self
            .reading
            .alternatives
            .chunk_by(|one, other| one.rule == other.rule)
            .find_map(in_rule)
        {
            let sign = letter.1;
            let message = format!(
                "`{sign}` is read as a terminal: for the operator of EBNF give `--syntax ebnf`, and for the terminal write \"{sign}\""
            );
            self.mistakes.warn(span_at(letter), message);
        }
    }

    /// Bare words that have no rule, and so are letters, where they look like names.
    fn words(&mut self) {
        let grammar = &self.reading.grammar;
        let is_word_letter = |letter: char| letter.is_alphanumeric() || letter == '_';
        let quotes_all_signs =
            self.has_quotes && self.uses.keys().iter().all(|&it| is_word_letter(it));
        let mut used = vec![false; grammar.nonterminals().len()];
        used[grammar.start().index()] = true;
        for rule in grammar.rules() {
            for symbol in &rule.right {
                if let Symbol::Nonterminal(id) = symbol {
                    used[id.index()] |= *symbol != rule.left[0];
                }
            }
        }
        let mut seen = Numbering::new();
        for (alternative, rule) in self.rules() {
            let runs = alternative.bare.chunk_by(|one, next| {
                span_at(one).end == next.0 && is_word_letter(one.1) && is_word_letter(next.1)
            });
            for run in runs
                .filter(|run| (2..=LONGEST_WORD).contains(&run.len()) && run[0].1.is_alphabetic())
            {
                let span = run[0].0..span_at(&run[run.len() - 1]).end;
                let word = &self.text[span.clone()];
                if seen.keys().len() == MOST_WORDS || !seen.insert(word).1 {
                    continue;
                }
                // In `<while> ::= while …` the word is a keyword.
                let is_keyword = |id| {
                    rule.left[0] == Symbol::Nonterminal(id)
                        && grammar.name(id).eq_ignore_ascii_case(word)
                };
                let near = grammar
                    .nonterminals()
                    .find(|&id| is_slip(word, grammar.name(id)) && !is_keyword(id));
                let hint = near.map_or(String::new(), |id| {
                    let name = shown(grammar.name(id));
                    if self.draft.has_angles {
                        format!("did you mean `<{name}>`? Or ")
                    } else {
                        format!("did you mean `{name}`? Or ")
                    }
                });
                let message = format!(
                    "there is no rule for `{word}`: {hint}write \"{word}\" for those letters"
                );
                match near {
                    // Nothing else uses that name, and the text quotes its terminals.
                    Some(id) if quotes_all_signs && !used[id.index()] => {
                        self.mistakes.add(span, message)
                    }
                    _ if near.is_some() || quotes_all_signs => self.mistakes.warn(span, message),
                    _ => {}
                }
            }
        }
    }
}

/// The `(` of `a (b | c)`.
fn parenthesis_across_bar<'r>(alternatives: &'r [Alternative]) -> Option<&'r (usize, char)> {
    let count = |it: &Alternative, sign| it.bare.iter().filter(|letter| letter.1 == sign).count();
    let at = alternatives.iter().position(|it| count(it, '(') > count(it, ')'))?;
    let open = alternatives[at].bare.iter().rfind(|letter| letter.1 == '(')?;
    let closes = |it: &Alternative| {
        count(it, ')') > count(it, '(')
            && it.bare.iter().any(|letter| letter.1 == ')' && letter.0 > span_of(it.pieces).start)
    };
    (open.0 + 1 < span_of(alternatives[at].pieces).end && alternatives[at + 1..].iter().any(closes))
        .then_some(open)
}

/// Whether at most one letter in four is wrong, or the same letters stand in another order.
fn is_slip(word: &str, name: &str) -> bool {
    let sorted = |text: &str| {
        let mut bytes = text.as_bytes().to_vec();
        bytes.order();
        bytes
    };
    let longer = word.len().max(name.len());
    word.len().abs_diff(name.len()) <= 2
        && longer > 2
        && (4 * edit_distance(word, name) <= longer || longer > 3 && sorted(word) == sorted(name))
}
