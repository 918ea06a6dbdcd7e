//! Reading a regex, with the limits that every part of fa shares.

use super::Unit;
use regex_syntax::ast::{self, AssertionKind, Ast};
use regex_syntax::hir::{self, Hir};
use std::fmt;
use std::ops::Range;

/// How deep groups, classes and repetitions may nest. Passes over a regex recurse on its nesting.
const NESTING_LIMIT: u32 = 250;

/// Whether letter case counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Case {
    /// It does.
    #[default]
    Sensitive,
    /// It does not.
    Ignored,
}

/// Reads a regex over characters that is not in Rust source, or gives the bytes at fault and why.
pub fn parse_regex(text: &str) -> Result<Hir, (Range<usize>, String)> {
    to_hir(text, Unit::Char, Unit::Char, Case::Sensitive)
        .map_err(|(place, fault)| (place, fault.to_string()))
}

/// Parses a regex into its syntax tree and its comments, or gives the bytes at fault and why.
pub fn to_ast(text: &str) -> Result<ast::WithComments, (Range<usize>, RegexFault)> {
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(NESTING_LIMIT).build();
    parser.parse_with_comments(text).map_err(|found| {
        let span = found.span();
        (span.start.offset..span.end.offset, RegexFault::Syntax(found.kind().clone()))
    })
}

/// Reads a regex that is `written_in` characters or bytes and matches text made of `unit`.
pub fn to_hir(
    text: &str,
    written_in: Unit,
    unit: Unit,
    case: Case,
) -> Result<Hir, (Range<usize>, RegexFault)> {
    let error = |span: &ast::Span, fault| (span.start.offset..span.end.offset, fault);
    let ast = to_ast(text)?.ast;
    let mut translator = hir::translate::TranslatorBuilder::new();
    translator
        .utf8(unit == Unit::Char)
        .unicode(written_in == Unit::Char)
        .case_insensitive(case == Case::Ignored);
    let hir = translator.build().translate(text, &ast).map_err(|found| match found.kind() {
        hir::ErrorKind::InvalidUtf8 => error(found.span(), RegexFault::NotUtf8),
        kind => error(found.span(), RegexFault::Meaning(kind.clone())),
    })?;
    if hir.properties().look_set().contains_word_unicode() {
        let span = unicode_boundary(&ast, &mut (written_in == Unit::Char));
        return Err(error(span.unwrap_or(ast.span()), RegexFault::UnicodeWordBoundary));
    }
    Ok(hir)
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

/// What is wrong with a regex. `Display` words it for one that stands by itself, outside a macro.
#[derive(Debug)]
pub enum RegexFault {
    /// It does not parse.
    Syntax(ast::ErrorKind),
    /// It parses and means nothing, as with an unknown Unicode property.
    Meaning(hir::ErrorKind),
    /// It can match bytes that are no character.
    NotUtf8,
    /// It has `\b` or the like in Unicode mode.
    UnicodeWordBoundary,
}

impl fmt::Display for RegexFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax(ast::ErrorKind::UnsupportedBackreference) => f.write_str(
                "a backreference is not regular: write each choice out, as in `\"[^\"]*\"|'[^']*'`, or check it in code",
            ),
            Self::Syntax(ast::ErrorKind::UnsupportedLookAround) => f.write_str(
                "look-around is not supported: take the intersection or difference of two languages instead",
            ),
            Self::Syntax(ast::ErrorKind::NestLimitExceeded(limit)) => {
                write!(f, "this regex nests more than {limit} levels deep: leave out groups that it does not need")
            }
            Self::Syntax(kind) => write!(f, "bad regex: {kind}"),
            Self::Meaning(kind) => write!(f, "bad regex: {kind}"),
            Self::NotUtf8 => f.write_str(
                "this can match bytes that are not UTF-8, and the language is one of characters: leave out the flag `-u` here",
            ),
            Self::UnicodeWordBoundary => f.write_str(
                "a Unicode word boundary is not supported: write `(?-u:\\b)` for the ASCII one",
            ),
        }
    }
}
