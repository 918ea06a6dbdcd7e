//! Contextual tokens against a reference that tries each terminal with the regex crate.

use crate::notation::planned;
use crate::subject::strings;
use fa::__private::Packed;
use fa::__private::grammar::{Alphabet, Deriver, Failure, Lexeme, Limits};
use fa::__private::parser::{Guided, Input, Rivals, Scanner};
use fa_compile::diagnostic::Diagnostics;
use fa_compile::plan::parser::contextual;
use fa_compile::spec::grammar::GrammarSpec;
use fastrand::Rng;
use regex::Regex;
use std::ops::Range;

/// Each with a letter that may not follow it. The earlier has the higher priority.
const PATTERNS: [(&str, Option<char>); 8] = [
    ("a", None),
    ("b", None),
    ("ab", Some('a')),
    ("aa", None),
    ("a+", None),
    ("a*b", None),
    ("[ab]+", Some('é')),
    ("b[aé]*b", None),
];
const SKIP: &str = "é|ba";

fn terminal(number: usize) -> String {
    let (pattern, barred) = PATTERNS[number];
    let condition = barred.map(|it| format!(", not_followed_by = \"{it}\"")).unwrap_or_default();
    format!("regex({pattern:?}, priority = {}{condition})", 20 - number)
}

struct Reference<'a> {
    /// By terminal, then the skip: its whole-text regex, and its place in [`PATTERNS`].
    rules: Vec<(&'a Regex, usize)>,
    deriver: Deriver<'a>,
}

impl<'a> Reference<'a> {
    fn new(spec: &GrammarSpec, deriver: Deriver<'a>, regexes: &'a [Regex]) -> Self {
        let place = |text: String| PATTERNS.iter().position(|it| it.0 == text).unwrap();
        let places = (0..spec.terminals.len())
            .filter_map(|leaf| spec.own_token(leaf))
            .map(|(_, text)| place(text.literal.value()));
        Self {
            rules: places.chain([PATTERNS.len()]).map(|it| (&regexes[it], it)).collect(),
            deriver,
        }
    }

    /// The tokens, up to the first that the parser cannot take, and where that one begins.
    fn tokens(&self, text: &str) -> (Vec<Lexeme>, Option<usize>) {
        let (mut tokens, mut start) = (Vec::new(), 0);
        while start < text.len() {
            let expected = self.expected(&tokens);
            let competes = |&terminal: &usize| {
                terminal + 1 == self.rules.len() || expected.contains(&(terminal as u32))
            };
            let longest = |terminal: usize| {
                let (regex, place) = self.rules[terminal];
                let barred = PATTERNS.get(place).and_then(|it| it.1);
                let fits = |&end: &usize| {
                    text.get(start..end).is_some_and(|it| regex.is_match(it))
                        && barred.is_none_or(|it| !text[end..].starts_with(it))
                };
                Some(((start + 1..=text.len()).rfind(fits)?, std::cmp::Reverse(place), terminal))
            };
            let Some((end, _, terminal)) =
                (0..self.rules.len()).filter(competes).filter_map(longest).max()
            else {
                return (tokens, Some(start));
            };
            tokens.extend((terminal + 1 < self.rules.len()).then_some(Lexeme {
                terminal: terminal as u32,
                start,
                end,
            }));
            start = end;
        }
        (tokens, None)
    }

    fn expected(&self, tokens: &[Lexeme]) -> Vec<u32> {
        let stop = Lexeme { terminal: Lexeme::INVALID, start: 0, end: 0 };
        match self.deriver.steps(tokens.iter().copied().chain([stop]), Limits::DEFAULT) {
            Err(Failure::Stuck { expected, .. }) => expected,
            other => panic!("{other:?}"),
        }
    }
}

fn regexes() -> Vec<Regex> {
    let patterns = PATTERNS.iter().map(|it| it.0).chain([SKIP]);
    patterns.map(|it| Regex::new(&format!("^(?:{it})$")).unwrap()).collect()
}

fn short_texts(longest: usize) -> impl Iterator<Item = String> {
    strings("abc", longest).into_iter().map(|text| text.replace('c', "é"))
}

/// Short texts, and some whose runs of one letter are long enough for a scan to be kept.
fn texts(random: &mut Rng) -> Vec<String> {
    let mut long = |_| {
        ["a", "b", "a", "é", "a", "b"]
            .map(|it| it.repeat([0, 1, 1, 35][random.usize(..4)]))
            .concat()
    };
    (0..6).map(&mut long).chain(short_texts(3)).collect()
}

#[test]
fn the_scanner_gives_the_longest_match_that_the_parser_can_take() {
    let (regexes, mut read) = (regexes(), 0);
    for seed in 0..60 {
        let mut random = Rng::with_seed(seed);
        // Each alternative begins differently, so there is no conflict.
        let mut alternative = |first| match random.usize(..2 * PATTERNS.len()) {
            second if first > 1 && second < PATTERNS.len() => {
                Some(terminal(first) + &terminal(second))
            }
            _ => (first < 2 || random.u8(..3) == 0).then(|| terminal(first)),
        };
        let alternatives: Vec<_> = (0..PATTERNS.len()).filter_map(&mut alternative).collect();
        let rules = format!("s = ({})*;", alternatives.join(" | "));
        let attribute = format!("#[lexer(skip({SKIP:?}, priority = 1), contextual)]");
        let (spec, plan) = planned(&attribute, &rules).unwrap();
        let diagnostics = &mut Diagnostics::default();
        let mut lexer = fa_compile::spec::lexer::read(spec.lexer_item(), diagnostics).unwrap();
        let tables = contextual(&spec, &plan.lowered, &mut lexer, diagnostics).unwrap();
        let [moves, facts] =
            [&tables.moves, &tables.facts].map(|it| Packed { bits: it.bits, bytes: &it.bytes });
        let rivals = Rivals { alphabet: Alphabet::new(&tables.alphabet), moves, facts };
        let deriver = Deriver::new(&plan.engines.deriver, 0);
        let reference = Reference::new(&spec, deriver, &regexes);
        for text in texts(&mut random) {
            let (tokens, stop) = reference.tokens(&text);
            let mut input = Guided::new(Scanner::new(&text, &rivals), deriver);
            for Lexeme { terminal, start, end } in &tokens {
                assert_eq!(
                    input.next(),
                    Some((Ok(*terminal), *start..*end)),
                    "{text:?} in {rules}"
                );
            }
            assert_eq!(input.next().map(|it| it.1.start), stop, "{text:?} in {rules}");
            read += tokens.len();
        }
    }
    assert!(read > 1000, "only {read} tokens were read");
}

macro_rules! compiled {
    ($($rules:tt)*) => {
        fa::grammar! {
            #[lexer(skip("é|ba", priority = 1), contextual)]
            grammar Compiled { $($rules)* }
        }
        const COMPILED: &str = stringify!($($rules)*);
    };
}

compiled! {
    s: Vec<Range<usize>> = all:(a | b | many | ending | mixed)* => { all.concat() };
    a: Vec<Range<usize>> = regex("a", priority = 20)@it => { vec![it] };
    b: Vec<Range<usize>> = regex("b", priority = 19)@it next:a => { [vec![it], next].concat() };
    many: Vec<Range<usize>> = regex("aa", priority = 17)@it regex("a+", priority = 16)?@next
        regex("b", priority = 19)@last => { vec![it, next, last] };
    ending: Vec<Range<usize>> = regex("ab", priority = 18, not_followed_by = "a")@it
        regex("a*b", priority = 15)@next => { vec![it, next] };
    mixed: Vec<Range<usize>> = regex("b[aé]*b", priority = 13)@it
        regex("[ab]+", priority = 14, not_followed_by = "é")@next => { vec![it, next] };
}

#[test]
fn generated_code_reads_the_same_tokens_and_gives_the_same_errors_in_every_function() {
    let ((spec, plan), regexes) = (planned("#[lexer(contextual)]", COMPILED).unwrap(), regexes());
    let reference = Reference::new(&spec, Deriver::new(&plan.engines.deriver, 0), &regexes);
    let mut accepted = 0;
    for text in short_texts(5) {
        let (tokens, stop) = reference.tokens(&text);
        let spans: Vec<_> = tokens.iter().map(|it| it.start..it.end).collect();
        let parsed = Compiled::parse(&text)
            .map(|all| all.into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>());
        let leaves =
            Compiled::tree(&text).map(|tree| tree.root().leaves().map(|it| it.span()).collect());
        assert_eq!(parsed, leaves, "{text:?}");
        assert_eq!(
            Compiled::check(&text),
            parsed.as_ref().map(drop).map_err(|_| Compiled::parse(&text).unwrap_err())
        );
        match parsed {
            Ok(parsed) => assert_eq!((parsed, None), (spans, stop), "{text:?}"),
            Err(error) => assert_eq!(error.offset(), stop.unwrap_or(text.len()), "{text:?}"),
        }
        accepted += usize::from(Compiled::matches(&text));
    }
    assert!(accepted > 50, "only {accepted} texts were sentences");
}
