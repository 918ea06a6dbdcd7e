//! Patterns with groups, each as a recognizer with fields and as a token, on both back ends.

use crate::draw::{
    ATOMS, BYTE_ATOMS, LARGE_CLASSES, LOOKS, group_names, pattern_with_groups, seed,
};
use fastrand::Rng;
use regex_syntax::ast::{self, Ast, GroupKind};
use std::fmt::Write;

/// Shapes that chance seldom makes: a chain with groups inside it, runs, registers that change
/// places, and a group that depends on the text after the match.
const CHOSEN: &[&str] = &[
    "a*-(?<g1>[a-c]{2})(?<g2>[ab]{3})b*",
    "(?<g1>[^-]*)-(?<g2>(?s:.*))",
    "(?<g1>.*)(?<g2>a.{2})(?<g3>b*)",
    "(?:(?<g1>a+)|(?<g2>[ab]b))*c?",
    r"(?<g1>a+)(?:(?<g2>(?-u:\b))|(?<g3>(?m:$))|)",
];

/// The most modes of a lexer here.
const MODES: usize = 200;

/// A pattern whose groups all have names.
pub struct Subject {
    pattern: String,
    bytes: bool,
    /// The texts that the regex crate's cases have for it.
    haystacks: Vec<Vec<u8>>,
}

/// The chosen patterns and the random ones.
pub fn drawn() -> Vec<Subject> {
    let rng = &mut Rng::with_seed(seed());
    let subject = |pattern, bytes| Subject { pattern, bytes, haystacks: Vec::new() };
    let mut subjects: Vec<_> = CHOSEN.iter().map(|&it| subject(it.into(), false)).collect();
    let kinds =
        [(ATOMS, 5, false), (LOOKS, 5, false), (LARGE_CLASSES, 1, false), (BYTE_ATOMS, 2, true)];
    for (extra, count, bytes) in kinds {
        subjects.extend((0..count).map(|_| subject(pattern_with_groups(rng, 2, extra), bytes)));
    }
    subjects
}

/// Adds one of the regex crate's cases, if it has a group.
pub fn add_case(subjects: &mut Vec<Subject>, pattern: &str, bytes: bool, haystack: &[u8]) {
    let pattern = with_names(pattern);
    if group_names(&pattern).is_empty() {
        return;
    }
    match subjects.iter_mut().find(|known| known.pattern == pattern && known.bytes == bytes) {
        Some(known) => known.haystacks.push(haystack.into()),
        None => subjects.push(Subject { pattern, bytes, haystacks: vec![haystack.into()] }),
    }
}

/// The pattern with a name for each group that has none.
fn with_names(pattern: &str) -> String {
    let tree = ast::parse::Parser::new().parse(pattern).expect("a valid regex");
    let (mut named, mut todo) = (pattern.to_owned(), vec![&tree]);
    let mut unnamed = Vec::new();
    while let Some(tree) = todo.pop() {
        match tree {
            Ast::Group(group) => {
                if let GroupKind::CaptureIndex(number) = group.kind {
                    unnamed.push((group.span.start.offset + 1, number));
                }
                todo.push(&group.ast);
            }
            Ast::Repetition(repetition) => todo.push(&repetition.ast),
            Ast::Alternation(choices) => todo.extend(&choices.asts),
            Ast::Concat(parts) => todo.extend(&parts.asts),
            _ => {}
        }
    }
    unnamed.sort();
    for (at, number) in unnamed.into_iter().rev() {
        named.insert_str(at, &format!("?<g{number}>"));
    }
    named
}

/// The definitions, and the constant `GROUPED`.
pub fn lists(subjects: &[Subject]) -> String {
    let (mut code, mut list) = (String::new(), String::new());
    for (backend, bytes) in [("match", false), ("match", true), ("table", false), ("table", true)] {
        let subjects: Vec<_> = subjects.iter().filter(|subject| subject.bytes == bytes).collect();
        for (chunk, subjects) in subjects.chunks(MODES).enumerate() {
            let lexer = format!("L{backend}{bytes}{chunk}");
            write_lexer(&mut code, &lexer, backend, subjects);
            for (number, subject) in subjects.iter().enumerate() {
                let Subject { pattern, haystacks, .. } = subject;
                let (name, names) = (format!("{lexer}R{number}"), group_names(pattern).join(", "));
                let (unit, view) = if bytes { ("#[bytes]", "as_is") } else { ("", "as_text") };
                let _ = writeln!(
                    code,
                    "fa::recognizer! {{ {unit} #[allow_empty] #[search] #[backend({backend})] \
                     {name} {} = {pattern:?}; }}",
                    fields(pattern)
                );
                let haystacks: String = haystacks.iter().map(|it| format!("&{it:?},")).collect();
                let _ = writeln!(
                    list,
                    "Grouped {{ name: {name:?}, pattern: {pattern:?}, bytes: {bytes}, haystacks: &[{haystacks}], \
                     parse: |input| {name}::parse({view}(input)).map(|{name} {{ {names} }}| [{names}].into()), \
                     parse_iter: |input| groups::collect(&mut {name}::parse_iter({view}(input)).map(|(span, value)| \
                        {{ let {name} {{ {names} }} = value.unwrap(); (span, [{names}].into()) }})), \
                     tokens: |input| {lexer}::spans({view}(input), {lexer}Mode::M{number}) }},"
                );
            }
        }
    }
    code + &format!("const GROUPED: &[Grouped] = &[{list}];")
}

fn fields(pattern: &str) -> String {
    let field = |name: &String| format!("{name}: Option<fa::Span>,");
    format!("{{ {} }}", group_names(pattern).iter().map(field).collect::<String>())
}

/// A lexer with a mode for each subject, in which that is the only rule.
fn write_lexer(code: &mut String, name: &str, backend: &str, subjects: &[&Subject]) {
    let (mut modes, mut variants, mut arms) = (String::new(), String::new(), String::new());
    for (number, Subject { pattern, .. }) in subjects.iter().enumerate() {
        let (fields, names) = (fields(pattern), group_names(pattern).join(", "));
        modes += &format!("M{number},");
        variants +=
            &format!("#[regex({pattern:?}, except = \"\", mode = M{number})] T{number} {fields},");
        arms += &format!("Self::T{number} {{ {names} }} => [{names}].into(),");
    }
    let (utf8, source) = if subjects[0].bytes { (false, "[u8]") } else { (true, "str") };
    let _ = writeln!(
        code,
        "#[derive(Lexer)] #[lexer(utf8 = {utf8}, backend = {backend}, modes({modes}))] \
         #[lexer(allow(never_entered, matches_nothing, never_wins, never_repeats))] \
         enum {name} {{ {variants} }} \
         impl {name} {{ fn spans(input: &{source}, mode: {name}Mode) -> Vec<(fa::Span, Spans)> {{ \
             let mut lexer = Self::lexer(input); \
             lexer.switch_mode(mode); \
             lexer.spanned().filter_map(|(token, span)| Some((span, match token.ok()? {{ {arms} }}))).collect() \
         }} }}"
    );
}
