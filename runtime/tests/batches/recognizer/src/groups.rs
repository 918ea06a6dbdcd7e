//! The fields of generated recognizers and tokens against the groups of the regex crates.

use crate::GROUPED;
use crate::draw::group_names;
use crate::patterns::inputs;
use fa::{MatchError, Span};
use regex_automata::nfa::thompson::{self, pikevm};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};

/// The place of each named group, in order.
pub type Spans = Vec<Option<Span>>;

/// The functions that were generated for a pattern on one back end.
pub struct Grouped {
    pub name: &'static str,
    pub pattern: &'static str,
    pub bytes: bool,
    /// The texts of the regex crate's cases, if it comes from there.
    pub haystacks: &'static [&'static [u8]],
    pub parse: fn(&[u8]) -> Result<Spans, MatchError>,
    pub parse_iter: fn(&[u8]) -> Vec<(Span, Spans)>,
    /// The tokens, without the errors between them, of a lexer that has this one rule.
    pub tokens: fn(&[u8]) -> Vec<(Span, Spans)>,
}

pub fn collect(matches: &mut dyn Iterator<Item = (Span, Spans)>) -> Vec<(Span, Spans)> {
    matches.collect()
}

/// Gives the groups of the best way to match exactly a part of a text.
pub struct Oracle {
    machine: pikevm::PikeVM,
    cache: pikevm::Cache,
    names: Vec<String>,
}

impl Oracle {
    pub fn new(pattern: &str, bytes: bool) -> Self {
        // With every match counted, the search goes on to the longest, and there takes the best path.
        let machine = pikevm::PikeVM::builder()
            .configure(pikevm::Config::new().match_kind(MatchKind::All))
            .syntax(syntax::Config::new().utf8(!bytes))
            .thompson(thompson::Config::new().utf8(false))
            .build(pattern)
            .unwrap();
        Self { cache: machine.create_cache(), machine, names: group_names(pattern) }
    }

    pub fn groups(&mut self, text: &[u8], span: Span) -> Option<Spans> {
        let mut found = self.machine.create_captures();
        let input = Input::new(text).span(span.clone()).anchored(Anchored::Yes);
        self.machine.search(&mut self.cache, &input, &mut found);
        let place = |name: &String| found.get_group_by_name(name).map(|span| span.range());
        (found.get_match()?.range() == span).then(|| self.names.iter().map(place).collect())
    }
}

/// Every match of the regex crate, with its groups.
fn searcher(pattern: &str, bytes: bool) -> impl Fn(&[u8]) -> Vec<(Span, Spans)> + use<> {
    let (regex, names) = (regex::bytes::Regex::new(pattern).unwrap(), group_names(pattern));
    move |text| {
        let spans = |found: regex::bytes::Captures| {
            let place = |name: &String| found.name(name).map(|group| group.range());
            (found.get_match().range(), names.iter().map(place).collect())
        };
        let is_whole = |(span, _): &(Span, Spans)| {
            bytes || text.get(span.start).is_none_or(|byte| byte & 0xC0 != 0x80)
        };
        regex.captures_iter(text).map(spans).filter(is_whole).collect()
    }
}

/// Compares all three ways to get fields, and counts the matches and the tokens.
fn compare(subject: &Grouped, texts: &[&[u8]]) -> [usize; 2] {
    let &Grouped { name, pattern, bytes, .. } = subject;
    let (mut oracle, search) = (Oracle::new(pattern, bytes), searcher(pattern, bytes));
    let whole = searcher(&format!(r"\A(?:{pattern})\z"), bytes);
    let mut counts = [0; 2];
    for &text in texts {
        let case = format!("{name} = {pattern} on {}", text.escape_ascii());
        let (matches, tokens) = (search(text), (subject.tokens)(text));
        assert_eq!((subject.parse_iter)(text), matches, "{case}");
        for part in matches.iter().take(3).map(|found| &text[found.0.clone()]).chain([text]) {
            let expected = whole(part).pop().map(|found| found.1);
            assert_eq!((subject.parse)(part).ok(), expected, "{case}: {}", part.escape_ascii());
        }
        counts = [counts[0] + matches.len(), counts[1] + tokens.len()];
        for (span, spans) in tokens {
            assert_eq!(Some(spans), oracle.groups(text, span.clone()), "{case}: token {span:?}");
        }
        // A match at the start of the text must not be lost as an error token.
        if matches.first().is_some_and(|found| found.0.start == 0 && found.0.end > 0) {
            assert_eq!(
                (subject.tokens)(text).first().map(|token| token.0.start),
                Some(0),
                "{case}"
            );
        }
    }
    counts
}

#[test]
fn fields_of_random_patterns_are_the_groups_of_the_regex_crate() {
    let mut tokens = 0;
    for subject in GROUPED.iter().filter(|subject| subject.haystacks.is_empty()) {
        let texts = inputs(subject.bytes);
        tokens +=
            compare(subject, &texts.iter().take(50).map(Vec::as_slice).collect::<Vec<_>>())[1];
    }
    assert!(tokens > 1000, "only {tokens} tokens were compared");
}

#[test]
#[ignore = "needs FA_TESTDATA"]
fn fields_in_every_supported_case_are_the_groups_of_the_regex_crate() {
    let subjects = GROUPED.iter().filter(|subject| !subject.haystacks.is_empty());
    let (mut cases, mut matches, mut tokens) = (0, 0, 0);
    for subject in subjects {
        let counts = compare(subject, subject.haystacks);
        (cases, matches, tokens) =
            (cases + subject.haystacks.len(), matches + counts[0], tokens + counts[1]);
    }
    assert_ne!(cases, 0, "FA_TESTDATA was not set when this was built");
    println!("{cases} cases ran, counting each back end: {matches} matches and {tokens} tokens");
}
