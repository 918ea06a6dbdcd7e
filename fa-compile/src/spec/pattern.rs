//! Reading a regex or a literal from a string in the user's source.

use crate::diagnostic::Diagnostic;
use crate::regular::Unit;
use proc_macro2::{Literal, Span};
use regex_syntax::ast::{self, AssertionKind, Ast};
use regex_syntax::hir::{self, Hir};
use std::fmt::{self, Write};
use std::ops::Range;
use syn::parse::{Parse, ParseStream};

/// How deep groups, classes and repetitions may nest. Passes over a regex recurse on its nesting.
const NESTING_LIMIT: u32 = 250;

/// The most bytes that a regex may have once its subpatterns are written out.
const LENGTH_LIMIT: usize = 1 << 20;

/// Whether letter case counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Case {
    /// It does.
    #[default]
    Sensitive,
    /// It does not.
    Ignored,
}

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
pub struct Subpatterns(Vec<(String, String)>);

impl Subpatterns {
    /// Checks `pattern` and gives it a name. It may use the earlier ones.
    pub fn define(&mut self, name: String, pattern: &Pattern) -> Result<(), Diagnostic> {
        let checked = pattern
            .regex_with(Unit::Byte, Case::Sensitive, self)
            .and_then(|_| pattern.expanded(self));
        let flags = if pattern.written_in == Unit::Byte { "-u" } else { "u" };
        // A faulty one still gets its name, so that its uses are not reported too.
        let text = checked.as_ref().map_or("x", |expanded| &expanded.text);
        // In verbose mode the text may end in a comment, which only a line break closes.
        let end = if text.contains('#') && text.contains("(?x") { "(?x)\n" } else { "" };
        self.0.push((name, format!("(?{flags}:{text}{end})")));
        checked.map(drop)
    }

    /// Whether the name is taken.
    pub fn contains(&self, name: &str) -> bool {
        self.0.iter().any(|known| known.0 == name)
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
            return Err(self.error(None, PatternFault::NotUtf8));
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

    /// The value as regex source: valid text goes through `convert`, and raw bytes become escapes.
    fn text(&self, convert: fn(&str) -> String) -> String {
        if self.written_in == Unit::Char {
            return convert(&String::from_utf8_lossy(&self.bytes));
        }
        let piece = |&byte: &u8| match byte {
            0x80.. => format!("\\x{byte:02X}"),
            _ => convert(char::from(byte).encode_utf8(&mut [0])),
        };
        self.bytes.iter().map(piece).collect()
    }

    fn expanded(&self, subpatterns: &Subpatterns) -> Result<Expanded, Diagnostic> {
        let source = self.text(str::to_owned);
        let mut expanded = Expanded { text: String::new(), uses: Vec::new() };
        let mut copied = 0;
        for place in subpattern_uses(&source) {
            let name = &source[place.start + "(?&".len()..place.end - 1];
            let Some((_, text)) = subpatterns.0.iter().find(|known| known.0 == name) else {
                let nearest = crate::diagnostic::nearest(
                    name,
                    subpatterns.0.iter().map(|known| known.0.as_str()),
                );
                let fault = PatternFault::UnknownSubpattern {
                    name: name.into(),
                    nearest: nearest.map(Into::into),
                };
                return Err(self.error(Some(place), fault));
            };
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
        to_hir(&source.text, self.written_in, unit, case)
            .map_err(|(place, fault)| self.error(Some(source.original(place)), fault))
    }

    /// An error at bytes `place` of the regex source. Where the compiler cannot point inside a
    /// literal, the message still shows the place.
    fn error(&self, place: Option<Range<usize>>, fault: PatternFault) -> Diagnostic {
        let text = self.text(str::to_owned);
        let written = self.literal.to_string();
        let inner = place.as_ref().and_then(|place| {
            let start = written.find('"')? + 1;
            let verbatim = written.get(start..start + place.end)? == text.get(..place.end)?;
            verbatim.then(|| {
                self.literal.subspan(start + place.start..start + place.end.max(place.start + 1))
            })?
        });
        Diagnostic::error(inner.unwrap_or(self.span()), PatternProblem { fault, text, place })
    }
}

impl fmt::Display for Pattern {
    /// The literal as the user wrote it.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.literal.fmt(f)
    }
}

/// Reads a regex over characters that is not in Rust source, or gives the bytes at fault and why.
pub fn parse_regex(text: &str) -> Result<Hir, (Range<usize>, String)> {
    to_hir(text, Unit::Char, Unit::Char, Case::Sensitive)
        .map_err(|(place, fault)| (place, fault.outside_macros()))
}

fn to_hir(
    text: &str,
    written_in: Unit,
    unit: Unit,
    case: Case,
) -> Result<Hir, (Range<usize>, PatternFault)> {
    let error = |span: &ast::Span, fault| (span.start.offset..span.end.offset, fault);
    let ast = ast::parse::ParserBuilder::new().nest_limit(NESTING_LIMIT).build().parse(text);
    let ast =
        ast.map_err(|found| error(found.span(), PatternFault::Syntax(found.kind().clone())))?;
    let mut translator = hir::translate::TranslatorBuilder::new();
    translator
        .utf8(unit == Unit::Char)
        .unicode(written_in == Unit::Char)
        .case_insensitive(case == Case::Ignored);
    let hir = translator.build().translate(text, &ast).map_err(|found| match found.kind() {
        hir::ErrorKind::InvalidUtf8 => error(found.span(), PatternFault::NotUtf8),
        kind => error(found.span(), PatternFault::Meaning(kind.clone())),
    })?;
    if hir.properties().look_set().contains_word_unicode() {
        let span = unicode_boundary(&ast, &mut (written_in == Unit::Char));
        return Err(error(span.unwrap_or(ast.span()), PatternFault::UnicodeWordBoundary));
    }
    Ok(hir)
}

/// Regex source with its subpatterns written out.
struct Expanded {
    text: String,
    /// For each subpattern, its place in `text` and the place of its `(?&name)` in the original.
    uses: Vec<(Range<usize>, Range<usize>)>,
}

impl Expanded {
    fn original(&self, place: Range<usize>) -> Range<usize> {
        let back = |at: usize, inside: fn(&Range<usize>) -> usize| match self
            .uses
            .iter()
            .rfind(|used| used.0.start < at)
        {
            Some((new, old)) if at < new.end => inside(old),
            Some((new, old)) => old.end + (at - new.end),
            None => at,
        };
        back(place.start, |old| old.start)..back(place.end, |old| old.end)
    }
}

/// The places of every `(?&name)` that is not escaped or inside a class.
fn subpattern_uses(source: &str) -> Vec<Range<usize>> {
    let mut uses = Vec::new();
    let (mut at, mut class_depth) = (0, 0);
    while let Some(rest) = source.as_bytes().get(at..) {
        at += match rest {
            [b'\\', ..] => 2,
            [b'[', inside @ ..] => {
                class_depth += 1;
                // A `]` that comes first in a class is a member of it.
                match inside {
                    [b'^', b']', ..] => 3,
                    [b']', ..] => 2,
                    _ => 1,
                }
            }
            [b']', ..] if class_depth > 0 => {
                class_depth -= 1;
                1
            }
            [b'(', b'?', b'&', ..] if class_depth == 0 => {
                uses.extend(
                    rest.iter().position(|&byte| byte == b')').map(|close| at..at + close + 1),
                );
                uses.last().map_or(0, |used| used.end.saturating_sub(at)).max(1)
            }
            _ => 1,
        };
    }
    uses
}

/// The first word boundary that stands where Unicode mode is on.
fn unicode_boundary<'a>(ast: &'a Ast, unicode: &mut bool) -> Option<&'a ast::Span> {
    use AssertionKind::{EndLine, EndText, StartLine, StartText};
    match ast {
        Ast::Flags(set) => {
            *unicode = set.flags.flag_state(ast::Flag::Unicode).unwrap_or(*unicode);
            None
        }
        Ast::Assertion(found)
            if *unicode && !matches!(found.kind, StartLine | EndLine | StartText | EndText) =>
        {
            Some(&found.span)
        }
        Ast::Repetition(repetition) => unicode_boundary(&repetition.ast, unicode),
        Ast::Group(group) => {
            let inside = group.flags().and_then(|flags| flags.flag_state(ast::Flag::Unicode));
            unicode_boundary(&group.ast, &mut inside.unwrap_or(*unicode))
        }
        Ast::Alternation(choices) => {
            choices.asts.iter().find_map(|ast| unicode_boundary(ast, unicode))
        }
        Ast::Concat(parts) => parts.asts.iter().find_map(|ast| unicode_boundary(ast, unicode)),
        _ => None,
    }
}

#[derive(Debug)]
enum PatternFault {
    Syntax(ast::ErrorKind),
    Meaning(hir::ErrorKind),
    NotUtf8,
    UnicodeWordBoundary,
    UnknownSubpattern { name: String, nearest: Option<String> },
    TooLong,
}

#[derive(Debug)]
struct PatternProblem {
    fault: PatternFault,
    text: String,
    place: Option<Range<usize>>,
}

impl PatternFault {
    /// The message without advice on attributes, for a regex that stands by itself.
    fn outside_macros(&self) -> String {
        match self {
            Self::Syntax(ast::ErrorKind::UnsupportedLookAround) => {
                "look-around is not supported: take the intersection or difference of two languages instead".into()
            }
            Self::NotUtf8 => {
                "this can match bytes that are not UTF-8, and the language is one of characters: leave out the flag `-u` here".into()
            }
            Self::UnicodeWordBoundary => {
                "a Unicode word boundary is not supported: write `(?-u:\\b)` for the ASCII one".into()
            }
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for PatternFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax(ast::ErrorKind::UnsupportedBackreference) => f.write_str(
                "a backreference is not regular: write each choice out, as in `\"[^\"]*\"|'[^']*'`, or check it in code",
            ),
            Self::Syntax(ast::ErrorKind::UnsupportedLookAround) => f.write_str(
                "look-around is not supported: on a lexer rule write `followed_by = \"…\"` or `not_followed_by = \"…\"`; \
                 in a recognizer combine languages with `&` and `-`",
            ),
            Self::Syntax(ast::ErrorKind::NestLimitExceeded(limit)) => {
                write!(f, "this regex nests more than {limit} levels deep: leave out groups that it does not need")
            }
            Self::Syntax(kind) => write!(f, "bad regex: {kind}"),
            Self::Meaning(kind) => write!(f, "bad regex: {kind}"),
            Self::NotUtf8 => f.write_str(
                "this can match bytes that are not UTF-8: to read bytes, write `#[lexer(utf8 = false)]` on a lexer or `#[bytes]` on a recognizer",
            ),
            Self::UnicodeWordBoundary => f.write_str(
                "a Unicode word boundary is not supported: write `(?-u:\\b)` for the ASCII one, \
                 or `not_followed_by = r\"\\w\"` on a lexer rule",
            ),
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
        let Some(place) = self.place.clone().filter(|place| self.text.get(place.clone()).is_some())
        else {
            return Ok(());
        };
        let visible = |char: char| if char.is_control() { ' ' } else { char };
        let skipped = self.text[..place.start].chars().count().saturating_sub(SHOWN);
        let before: String = self.text[..place.start].chars().skip(skipped).map(visible).collect();
        let width = self.text[place.clone()].chars().count().clamp(1, SHOWN);
        write!(f, "\n    {before}")?;
        self.text[place.start..]
            .chars()
            .take(width + SHOWN)
            .try_for_each(|char| f.write_char(visible(char)))?;
        write!(f, "\n    {}{}", " ".repeat(before.chars().count()), "^".repeat(width))
    }
}
