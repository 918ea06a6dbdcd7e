//! Reading a regex or a literal from a string in the user's source.

use crate::collections::CollectVec;
use crate::diagnostic::{Diagnostic, suggestion};
use crate::regular::{RegexFault, Unit, to_ast, to_hir};
use proc_macro2::{Literal, Span};
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{Capture, Hir, HirKind, Repetition};
use std::fmt::{self, Write};
use std::ops::Range;
use syn::parse::{Parse, ParseStream};

pub use crate::regular::{Case, parse_regex};

/// The most bytes that a regex may have once its subpatterns are written out.
const LENGTH_LIMIT: usize = 1 << 20;

/// A `"…"` or `b"…"` literal that holds a pattern.
#[derive(Clone, Debug)]
pub struct Pattern {
    bytes: Vec<u8>,
    /// [`Unit::Byte`] for `b"…"`, which turns Unicode mode off.
    written_in: Unit,
    literal: Literal,
}

/// Named regexes that others take in with `(?&name)`.
#[derive(Clone, Debug, Default)]
pub struct Subpatterns {
    names: Vec<String>,
    /// For each name, the group that stands for it.
    groups: Vec<String>,
    substitution: Substitution,
}

/// Where `(?&name)` stands for a subpattern.
#[derive(Clone, Copy, Debug, Default)]
pub enum Substitution {
    /// Where it is a group: not in a class or a comment, nor after a backslash.
    #[default]
    Groups,
    /// Wherever that text is, as in logos.
    Everywhere,
}

impl Subpatterns {
    /// None so far.
    pub fn new(substitution: Substitution) -> Self {
        Self { names: Vec::new(), groups: Vec::new(), substitution }
    }

    /// Checks `pattern` and gives it a name. It may use the earlier ones.
    pub fn define(&mut self, name: String, pattern: &Pattern) -> Result<(), Diagnostic> {
        // A faulty one still gets its name, so that its uses are not reported too.
        let (text, outcome) = match pattern.checked(self) {
            Ok(text) => (text, Ok(())),
            Err(error) => ("x".to_owned(), Err(error)),
        };
        let flags = if pattern.written_in == Unit::Byte { "-u" } else { "u" };
        let end = if ends_in_comment(&text) { "\n" } else { "" };
        self.names.push(name);
        self.groups.push(format!("(?{flags}:{text}{end})"));
        outcome
    }

    /// Whether the name is taken.
    pub fn contains(&self, name: &str) -> bool {
        self.position(name).is_some()
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|known| known == name)
    }
}

impl Parse for Pattern {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let span = input.span();
        match input.parse() {
            Ok(syn::Lit::Str(text)) => Ok(Self {
                bytes: text.value().into(),
                written_in: Unit::Char,
                literal: text.token(),
            }),
            Ok(syn::Lit::ByteStr(text)) => {
                Ok(Self { bytes: text.value(), written_in: Unit::Byte, literal: text.token() })
            }
            _ => {
                Err(syn::Error::new(span, "expected a pattern in quotes: \"…\", r\"…\" or b\"…\""))
            }
        }
    }
}

impl Pattern {
    /// A pattern that was computed, not written.
    pub fn new(text: &str, span: Span) -> Self {
        let mut literal = Literal::string(text);
        literal.set_span(span);
        Self { bytes: text.into(), written_in: Unit::Char, literal }
    }

    /// Where it was written.
    pub fn span(&self) -> Span {
        self.literal.span()
    }

    /// Its value.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Reads it as text to be matched as it stands.
    pub fn literal(&self, unit: Unit, case: Case) -> Result<Hir, Diagnostic> {
        if unit == Unit::Char && std::str::from_utf8(&self.bytes).is_err() {
            return Err(self.error(None, PatternFault::Regex(RegexFault::NotUtf8)));
        }
        if case == Case::Sensitive {
            return Ok(Hir::literal(self.bytes.as_slice()));
        }
        let text = self.text(regex_syntax::escape);
        self.translate(&Expanded { text, uses: Vec::new() }, unit, case)
    }

    /// Reads it as a regex over `unit`.
    pub fn regex(&self, unit: Unit) -> Result<Hir, Diagnostic> {
        self.regex_with(unit, Case::Sensitive, &Subpatterns::default())
    }

    /// Reads it as a regex that may use `subpatterns`.
    pub fn regex_with(
        &self,
        unit: Unit,
        case: Case,
        subpatterns: &Subpatterns,
    ) -> Result<Hir, Diagnostic> {
        self.translate(&self.expanded(subpatterns)?, unit, case)
    }

    /// Its source with `subpatterns` written out, if that is a regex.
    fn checked(&self, subpatterns: &Subpatterns) -> Result<String, Diagnostic> {
        let expanded = self.expanded(subpatterns)?;
        self.translate(&expanded, Unit::Byte, Case::Sensitive)?;
        Ok(expanded.text)
    }

    /// The value as regex source: valid text goes through `convert`, and raw bytes become escapes.
    fn text(&self, convert: fn(&str) -> String) -> String {
        if self.written_in == Unit::Char {
            return convert(&String::from_utf8_lossy(&self.bytes));
        }
        let mut text = String::new();
        for &byte in &self.bytes {
            text += &match byte {
                0x80.. => format!("\\x{byte:02X}"),
                _ => convert(char::from(byte).encode_utf8(&mut [0])),
            };
        }
        text
    }

    fn expanded(&self, subpatterns: &Subpatterns) -> Result<Expanded, Diagnostic> {
        let source = self.text(str::to_owned);
        let mut expanded = Expanded { text: String::new(), uses: Vec::new() };
        let mut copied = 0;
        let uses = match subpatterns.substitution {
            Substitution::Groups => match uses_as_groups(&source) {
                Ok(uses) => uses,
                Err((place, fault)) => {
                    return Err(self.error(Some(place), PatternFault::Regex(fault)));
                }
            },
            Substitution::Everywhere => uses_everywhere(&source),
        };
        for place in uses {
            let name = &source[place.start + "(?&".len()..place.end - 1];
            let Some(known) = subpatterns.position(name) else {
                let nearest = suggestion(name, &subpatterns.names);
                let fault = PatternFault::UnknownSubpattern { name: name.into(), nearest };
                return Err(self.error(Some(place), fault));
            };
            let text = &subpatterns.groups[known];
            expanded.text.push_str(&source[copied..place.start]);
            expanded
                .uses
                .push((expanded.text.len()..expanded.text.len() + text.len(), place.clone()));
            expanded.text.push_str(text);
            copied = place.end;
            if expanded.text.len() > LENGTH_LIMIT {
                return Err(self.error(Some(place), PatternFault::TooLong));
            }
        }
        expanded.text.push_str(&source[copied..]);
        Ok(expanded)
    }

    fn translate(&self, source: &Expanded, unit: Unit, case: Case) -> Result<Hir, Diagnostic> {
        to_hir(&source.text, self.written_in, unit, case).map_err(|(place, fault)| {
            self.error(Some(source.original(place)), PatternFault::Regex(fault))
        })
    }

    /// An error at bytes `place` of the regex source. Where the compiler cannot point inside a
    /// literal, the message still shows the place.
    fn error(&self, place: Option<Range<usize>>, fault: PatternFault) -> Diagnostic {
        let text = self.text(str::to_owned);
        let span = self.span_inside(&text, place.clone()).unwrap_or(self.span());
        Diagnostic::error(span, PatternProblem { fault, text, place })
    }

    /// Where `place` of `text` is in the literal, if that has no escape before its end.
    fn span_inside(&self, text: &str, place: Option<Range<usize>>) -> Option<Span> {
        let (place, written) = (place?, self.literal.to_string());
        let start = written.find('"')? + 1;
        if written.get(start..start + place.end)? != text.get(0..place.end)? {
            return None;
        }
        self.literal.subspan(start + place.start..start + place.end.max(place.start + 1))
    }
}

impl fmt::Display for Pattern {
    /// The literal as the user wrote it.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.literal.fmt(f)
    }
}

/// Regex source with its subpatterns written out.
struct Expanded {
    text: String,
    /// For each subpattern, its place in `text` and the place of its `(?&name)` in the original.
    uses: Vec<(Range<usize>, Range<usize>)>,
}

impl Expanded {
    fn original(&self, place: Range<usize>) -> Range<usize> {
        let back = |at: usize, inside: fn(&Range<usize>) -> usize| {
            let mut original = at;
            for (new, old) in &self.uses {
                if new.start < at {
                    original = if at < new.end { inside(old) } else { old.end + (at - new.end) };
                }
            }
            original
        };
        back(place.start, |old| old.start)..back(place.end, |old| old.end)
    }
}

/// The places of every `(?&name)` that is a group, in order. regex-syntax finds them, once each
/// has been turned into a plain group of the same length.
fn uses_as_groups(source: &str) -> Result<Vec<Range<usize>>, (Range<usize>, RegexFault)> {
    let candidates = uses_everywhere(source);
    if candidates.is_empty() {
        return Ok(candidates);
    }
    let mut masked = String::new();
    for place in candidates {
        masked += &source[masked.len()..place.start];
        masked += &format!("(?:{})", "x".repeat(place.len() - "(?:)".len()));
    }
    masked += &source[masked.len()..];
    let mut uses = Vec::new();
    add_uses(&to_ast(&masked)?.ast, source, &mut uses);
    Ok(uses)
}

/// Adds the places of the groups that are `(?&name)` in `source`. The parser limits the depth.
fn add_uses(part: &Ast, source: &str, uses: &mut Vec<Range<usize>>) {
    let inside = match part {
        Ast::Group(group) if source[group.span.start.offset..].starts_with("(?&") => {
            return uses.push(group.span.start.offset..group.span.end.offset);
        }
        Ast::Group(group) => return add_uses(&group.ast, source, uses),
        Ast::Repetition(repetition) => return add_uses(&repetition.ast, source, uses),
        Ast::Alternation(choices) => &choices.asts,
        Ast::Concat(parts) => &parts.asts,
        _ => return,
    };
    for part in inside {
        add_uses(part, source, uses);
    }
}

/// The places of the text `(?&name)`, in order.
fn uses_everywhere(source: &str) -> Vec<Range<usize>> {
    let mut uses = Vec::new();
    for (start, opening) in source.match_indices("(?&") {
        let mut end = start + opening.len();
        for char in source[end..].chars() {
            end += char.len_utf8();
            match char {
                ')' => uses.push(start..end),
                '_' | '#' => continue,
                _ if char.is_alphanumeric() => continue,
                _ => {}
            }
            break;
        }
    }
    uses
}

/// Whether a regex ends in a comment of verbose mode, which only a line break would close.
fn ends_in_comment(source: &str) -> bool {
    let Ok(parsed) = to_ast(source) else { return false };
    matches!(&parsed.comments[..], [.., last] if last.span.end.offset == source.len())
}

/// `regex` with each part replaced for which `replacement` gives one. It is asked about the parts
/// from left to right, outer before inner, and not about those inside a replaced part.
pub fn rewritten(regex: &Hir, replacement: &mut dyn FnMut(&Hir) -> Option<Hir>) -> Hir {
    if let Some(replaced) = replacement(regex) {
        return replaced;
    }
    let mut all = |parts: &[Hir]| parts.iter().map_vec(|part| rewritten(part, replacement));
    match regex.kind() {
        HirKind::Repetition(old) => {
            Hir::repetition(Repetition { sub: Box::new(rewritten(&old.sub, replacement)), ..*old })
        }
        HirKind::Capture(old) => Hir::capture(Capture {
            sub: Box::new(rewritten(&old.sub, replacement)),
            name: old.name.clone(),
            ..*old
        }),
        HirKind::Concat(parts) => Hir::concat(all(parts)),
        HirKind::Alternation(choices) => Hir::alternation(all(choices)),
        _ => regex.clone(),
    }
}

enum PatternFault {
    Regex(RegexFault),
    UnknownSubpattern { name: String, nearest: Option<String> },
    TooLong,
}

struct PatternProblem {
    fault: PatternFault,
    text: String,
    place: Option<Range<usize>>,
}

impl fmt::Display for PatternFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Regex(RegexFault::Syntax(ast::ErrorKind::UnsupportedLookAround)) => f.write_str(
                "look-around is not supported: on a lexer rule write `followed_by = \"…\"` or `not_followed_by = \"…\"`; \
                 in a recognizer combine languages with `&` and `-`",
            ),
            Self::Regex(RegexFault::NotUtf8) => f.write_str(
                "this can match bytes that are not UTF-8: to read bytes, write `#[lexer(utf8 = false)]` on a lexer or `#[bytes]` on a recognizer",
            ),
            Self::Regex(RegexFault::UnicodeWordBoundary) => f.write_str(
                "a Unicode word boundary is not supported: write `(?-u:\\b)` for the ASCII one, \
                 or `not_followed_by = r\"\\w\"` on a lexer rule",
            ),
            Self::Regex(fault) => fault.fmt(f),
            Self::UnknownSubpattern { name, nearest: Some(nearest) } => {
                write!(f, "there is no subpattern `{name}` before this; did you mean `{nearest}`?")
            }
            Self::UnknownSubpattern { name, nearest: None } => {
                write!(f, "there is no subpattern `{name}` before this: a lexer defines one with `#[lexer(subpattern {name} = \"…\")]`")
            }
            Self::TooLong => write!(f, "with its subpatterns written out, this regex is longer than {LENGTH_LIMIT} bytes"),
        }
    }
}

impl fmt::Display for PatternProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// Characters shown on each side of the place, and of the place itself.
        const SHOWN: usize = 40;
        write!(f, "{}", self.fault)?;
        let Some(place) = &self.place else { return Ok(()) };
        let Some(marked) = self.text.get(place.clone()) else { return Ok(()) };
        let before = self.text[..place.start].chars().count();
        let (indent, width) = (before.min(SHOWN), marked.chars().count().clamp(1, SHOWN));
        f.write_str("\n    ")?;
        for (at, char) in self.text.chars().enumerate() {
            if before - indent <= at && at < before + width + SHOWN {
                f.write_char(if char.is_control() { ' ' } else { char })?;
            }
        }
        write!(f, "\n    {}{}", " ".repeat(indent), "^".repeat(width))
    }
}
