//! What the bare words of a `.bnf` text mean.
//!
//! People write `S -> aSb`, `E -> E + T`, `expr -> (expr)` and `cB -> Bc`, so a word may be one
//! name or a run of symbols. The left sides say which names exist; the rest of a word is letters.

use std::ops::Range;

use super::syntax::{Draft, Kind, Piece, is_surely_class};
use super::vocabulary::Vocabulary;
use crate::collections::{CollectVec, Sort};
use crate::format::scan::{self, shown};
use crate::format::{Mistakes, Parsed, mistake};
use crate::numbering::Numbering;
use crate::words::{is_empty_set, is_prime};
use crate::{Grammar, Symbol};

/// What a capital letter is when no rule defines it.
#[derive(Clone, Copy, PartialEq)]
enum Capitals {
    /// Every name is like `A`, `B1` or `E'`, so it is one more.
    Nonterminals,
    /// No bare name begins with a capital.
    Terminals,
    /// Names are words like `Expr`, so it may be a misspelt one.
    Mistakes,
}

/// Whether a name is a capital with perhaps an index and primes, as textbooks have them.
fn is_letter_name(name: &str) -> bool {
    let index = name.strip_prefix(char::is_uppercase).map(|rest| rest.trim_end_matches(is_prime));
    index.is_some_and(|index| index.starts_with('_') || index.chars().all(char::is_numeric))
}

fn is_capitalised_word(word: &str) -> bool {
    word.chars().count() > 2 && word.chars().skip(1).all(char::is_lowercase)
}

fn is_name_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

pub fn is_name_of_nothing(name: &str) -> bool {
    scan::is_epsilon(name) || name.eq_ignore_ascii_case("empty")
}

/// Whether a word can be a name. It may end in an index, as `A_{p,q}` does.
pub fn is_identifier(word: &str) -> bool {
    let indexed = word.strip_suffix('}').and_then(|rest| rest.split_once("_{"));
    let (stem, index) = indexed.unwrap_or((word, ""));
    stem.starts_with(|letter: char| letter.is_alphabetic() || letter == '_')
        && stem.chars().all(|letter| is_name_letter(letter) || letter == '-' || is_prime(letter))
        && index.chars().all(|letter| is_name_letter(letter) || letter == ',')
}

pub fn lone_word<'a>(pieces: &[Piece<'a>]) -> Option<&'a str> {
    if let [Piece { kind: Kind::Word(word), .. }] = pieces { Some(word) } else { None }
}

fn words<'a>(pieces: &[Piece<'a>]) -> impl Iterator<Item = &'a str> {
    pieces.iter().filter_map(|piece| lone_word(std::slice::from_ref(piece)))
}

/// The left sides that are one name. The others, like `cB` or `CB`, are runs of symbols: the sign of
/// that is a left side whose letters all occur on their own, and that never stands as a word among
/// others.
fn defined_names<'a>(draft: &Draft<'a>) -> Vocabulary<'a> {
    let start = draft
        .start
        .as_ref()
        .map(std::slice::from_ref)
        .or(draft.rules.first().map(|rule| &rule.left[..]));
    let start = start.and_then(lone_word);
    let mut lefts = draft.rules.iter().filter_map_vec(|rule| lone_word(&rule.left));
    lefts.extend_from_slice(start.as_slice());
    lefts.retain(|word| is_identifier(word));
    let long = Vocabulary::new(&lefts, &|word| word.chars().count() > 1);
    let mut on_their_own = Numbering::new();
    for letter in lefts.iter().filter_map_vec(|word| word.parse().ok()) {
        on_their_own.insert(letter);
    }
    let (mut among_others, mut whole) = (Numbering::new(), Numbering::new());
    for alternative in draft.rules.iter().flat_map(|rule| rule.alternatives()) {
        for mut word in words(alternative) {
            whole.insert(word);
            if alternative.len() > 1 {
                among_others.insert(word);
            }
            while let Some(letter) = word.chars().next() {
                let name = long.prefixes(word).next();
                if name.is_none() {
                    on_their_own.insert(letter);
                }
                word = &word[name.map_or(letter.len_utf8(), str::len)..];
            }
        }
    }
    let may_be_run = |word: &str| {
        long.contains(word)
            && word.contains(char::is_uppercase)
            && Some(word) != start
            && !among_others.contains(word)
            && !draft.has_angles
            && start.is_none_or(is_letter_name)
    };
    let is_run = |word: &str| {
        may_be_run(word)
            && word.chars().all(|letter| on_their_own.contains(letter))
            && !(is_letter_name(word) && whole.contains(word))
            && !is_capitalised_word(word)
    };
    let has_runs = lefts.iter().any(|word| is_run(word));
    let is_name =
        |word: &str| !(is_run(word) || has_runs && may_be_run(word) && !is_letter_name(word));
    Vocabulary::new(&lefts, &is_name)
}

struct Reader<'a> {
    grammar: Grammar,
    vocabulary: Vocabulary<'a>,
    capitals: Capitals,
    /// The capitals in any left side.
    rewritten: Numbering<char>,
    /// Names like `S0`, met inside a word, that are also a name and a digit.
    doubts: Vec<(Range<usize>, &'a str)>,
    /// The terminals without quotes that the last sequence had, each with its offset.
    bare: Vec<(usize, char)>,
}

/// What a text means, and how each rule was written.
pub struct Reading<'d, 'a> {
    pub grammar: Grammar,
    /// One for each rule of the grammar.
    pub alternatives: Vec<Alternative<'d, 'a>>,
    /// Whether every name is like `A`, `B1` or `E'`.
    pub has_letter_names: bool,
}

pub struct Alternative<'d, 'a> {
    /// The position of its rule in the draft.
    pub rule: usize,
    pub pieces: &'d [Piece<'a>],
    /// Its terminals without quotes, each with its offset.
    pub bare: Vec<(usize, char)>,
}

/// The grammar is of no use if there are mistakes.
pub fn read<'d, 'a>(draft: &'d Draft<'a>, mistakes: &mut Mistakes) -> Reading<'d, 'a> {
    let vocabulary = defined_names(draft);
    let capitals = if draft.has_angles
        || !vocabulary.names().any(|name| name.starts_with(char::is_uppercase))
    {
        Capitals::Terminals
    } else if vocabulary.names().all(is_letter_name) {
        Capitals::Nonterminals
    } else {
        Capitals::Mistakes
    };
    let mut rewritten = Numbering::new();
    for rule in &draft.rules {
        for word in words(&rule.left) {
            word.chars().for_each(|letter| _ = rewritten.insert(letter));
        }
    }
    let mut reader = Reader {
        grammar: Grammar::without_symbols(),
        vocabulary,
        capitals,
        rewritten,
        doubts: Vec::new(),
        bare: Vec::new(),
    };

    // Nonterminals are numbered from the start, in the order of their rules.
    let start = draft.start.as_ref().map_or(&draft.rules[0].left[..], std::slice::from_ref);
    if mistakes
        .note(reader.sequence(start))
        .is_some_and(|symbols| !matches!(symbols[..], [Symbol::Nonterminal(_)]))
    {
        mistakes.add(
            span_of(start),
            "the first left side is the start symbol, so it must be one nonterminal",
        );
    }
    let lefts = draft.rules.iter().map_vec(|rule| mistakes.note(reader.sequence(&rule.left)));
    let mut defined = Numbering::new();
    let names = reader.grammar.nonterminals().map(|id| reader.grammar.name(id));
    names.for_each(|name| _ = defined.insert(name.to_owned()));
    let mut alternatives = Vec::new();
    for (number, (rule, left)) in draft.rules.iter().zip(lefts).enumerate() {
        if mistakes.are_enough() {
            break;
        }
        for pieces in
            rule.alternatives().filter(|pieces| !lone_word(pieces).is_some_and(is_empty_set))
        {
            let is_empty = reader.is_empty_string(pieces, &defined);
            let right = mistakes.note(reader.sequence(if is_empty { &[] } else { pieces }));
            alternatives.push(Alternative {
                rule: number,
                pieces,
                bare: std::mem::take(&mut reader.bare),
            });
            if let (Some(left), Some(right)) = (left.clone(), right)
                && let Err(error) = reader.grammar.add_rule(left, right)
            {
                mistakes.add(span_of(&rule.left), error.to_string());
            }
        }
    }
    let terminals = reader.grammar.terminals();
    for (span, name) in reader.doubts {
        if let Some((at, digit)) =
            name.char_indices().last().filter(|last| terminals.contains(last.1))
        {
            let stem = &name[..at];
            mistakes.add(span, format!("this could be `{name}`, or `{stem}` and the terminal `{digit}`: put blanks between the symbols"));
        }
    }
    let has_letter_names = capitals == Capitals::Nonterminals;
    Reading { grammar: reader.grammar, alternatives, has_letter_names }
}

pub fn span_of(pieces: &[Piece]) -> Range<usize> {
    pieces.first().zip(pieces.last()).map_or(0..0, |(first, last)| first.span.start..last.span.end)
}

impl<'a> Reader<'a> {
    /// Whether an alternative is a name for the empty string that the text does not define itself.
    fn is_empty_string(&self, pieces: &[Piece], defined: &Numbering<String>) -> bool {
        match pieces {
            [Piece { kind: Kind::Word(word), .. }] => {
                (scan::is_epsilon(word) || *word == "%empty") && !self.vocabulary.contains(word)
            }
            // Written with an escape, it is a name like any other.
            [Piece { kind: Kind::Name(name), span }] => {
                is_name_of_nothing(name)
                    && defined.find(name.as_str()).is_none()
                    && span.len() <= name.len() + "<>".len()
            }
            _ => false,
        }
    }

    fn sequence(&mut self, pieces: &[Piece<'a>]) -> Parsed<Vec<Symbol>> {
        self.bare.clear();
        let mut symbols = Vec::new();
        for Piece { kind, span } in pieces {
            match kind {
                Kind::Word(word) => symbols.append(&mut self.word(word, span.start)?),
                Kind::Quoted(text) => {
                    symbols.extend(text.chars().map(|letter| Symbol::Terminal(letter.into())))
                }
                Kind::Class(set) => symbols.push(Symbol::Terminal(set.clone())),
                Kind::Name(name) => {
                    symbols.push(Symbol::Nonterminal(self.grammar.nonterminal(name)))
                }
                Kind::Bracketed(text) => symbols.append(&mut self.bracketed(text, span.start)?),
                Kind::Bar | Kind::Arrow => {}
            }
        }
        Ok(symbols)
    }

    fn bracketed(&mut self, text: &'a str, start: usize) -> Parsed<Vec<Symbol>> {
        let inside = &text[1..text.len() - 1];
        let is_named = |(at, _): (usize, char)| self.name_at(inside, at).is_some();
        let names = inside.char_indices().filter(|&place| is_named(place)).count();
        match (is_surely_class(inside), scan::has_range(inside), names) {
            (true, ..) | (_, _, 0) => Ok(vec![Symbol::Terminal(scan::class(text, start)?)]),
            (_, false, _) => self.word(text, start),
            _ if inside.split('-').all(|part| self.vocabulary.contains(part)) => mistake(
                start..start + text.len(),
                "this could be a class, or brackets around nonterminals: put blanks inside for brackets, or write a letter of the class as `\\x41`",
            ),
            _ => Ok(vec![Symbol::Terminal(scan::class(text, start)?)]),
        }
    }

    /// The defined name at byte `at` of a word. One that begins with a capital may touch its
    /// neighbours, as in `aSb`; any other must stand free.
    fn name_at(&self, word: &'a str, at: usize) -> Option<&'a str> {
        self.vocabulary.prefixes(&word[at..]).find(|name| {
            let after = &word[at + name.len()..];
            let tail = after.chars().take(3).take_while(|letter| letter.is_lowercase()).count();
            match (name.starts_with(char::is_uppercase), self.capitals) {
                (true, Capitals::Nonterminals) => true,
                (true, _) => tail == 0 || is_letter_name(name) && tail < 3,
                (false, _) => {
                    !word[..at].ends_with(is_name_letter) && !after.starts_with(is_name_letter)
                }
            }
        })
    }

    fn word(&mut self, word: &'a str, start: usize) -> Parsed<Vec<Symbol>> {
        let mut symbols = Vec::new();
        let mut at = 0;
        while let Some(letter) = word[at..].chars().next() {
            let name = match self.name_at(word, at) {
                Some(name) => Some(name),
                None => self.undefined_at(word, at, start)?,
            };
            let len = name.map_or(letter.len_utf8(), str::len);
            if let Some(name) = name.filter(|&name| name != word) {
                let stem = name.strip_suffix(|last: char| last.is_ascii_digit());
                if stem.is_some_and(|stem| self.vocabulary.contains(stem)) {
                    self.doubts.push((start + at..start + at + len, name));
                }
            }
            symbols.push(match name {
                Some(name) => {
                    Symbol::Nonterminal(self.grammar.nonterminal(self.vocabulary.spelling(name)))
                }
                None => {
                    self.bare.push((start + at, letter));
                    Symbol::Terminal(letter.into())
                }
            });
            at += len;
        }
        Ok(symbols)
    }

    /// What is at byte `at` of a word where no defined name is: a nonterminal with no rule of its
    /// own, or else a letter.
    fn undefined_at(&self, word: &'a str, at: usize, start: usize) -> Parsed<Option<&'a str>> {
        let rest = &word[at..];
        let Some(letter) = rest.chars().next() else { return Ok(None) };
        let span = |text: &str| start + at..start + at + text.len();
        let (first, after) = rest.split_at(letter.len_utf8());
        if let Some(command) = crate::words::latex_command(rest) {
            return mistake(
                span(command),
                format!("`{command}` has a meaning only as a whole alternative"),
            );
        }
        if matches!(first, "ε" | "ϵ" | "λ") || first == "Λ" && self.capitals != Capitals::Terminals
        {
            return mistake(
                span(first),
                format!(
                    "`{first}` is the empty string only on its own; for the letter, write \"{first}\""
                ),
            );
        }
        if !letter.is_uppercase() || self.capitals == Capitals::Terminals {
            return Ok(None);
        }
        let is_stray = |letter: &char| letter.is_uppercase() && !self.rewritten.contains(*letter);
        if self.capitals == Capitals::Mistakes || rest.chars().take(3).filter(is_stray).count() == 3
        {
            let name = rest.split(|letter| !is_name_letter(letter)).next().unwrap_or(rest);
            let mut known = self.vocabulary.names().collect_vec();
            known.order();
            let nearest = fa_automata::spelling::nearest(name, known);
            let hint =
                nearest.map_or(String::new(), |nearest| format!("did you mean `{nearest}`? Or "));
            let text = shown(name);
            return mistake(
                span(name),
                format!("there is no rule for `{text}`: {hint}write \"{text}\" for those letters"),
            );
        }
        let is_whole_name = at == 0 && is_letter_name(word) && !self.rewritten.contains(letter);
        let primes = after.len() - after.trim_start_matches(is_prime).len();
        Ok(Some(if is_whole_name { word } else { &rest[..first.len() + primes] }))
    }
}
