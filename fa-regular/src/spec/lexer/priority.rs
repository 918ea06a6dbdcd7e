//! The priority of a rule that states none.

use regex_syntax::hir::{Hir, HirKind};

/// Two for each byte.
pub(super) fn of_token(text: &[u8]) -> usize {
    2 * text.len()
}

/// Two for each character or class that every match must have.
pub(super) fn of_regex(regex: &Hir) -> usize {
    match regex.kind() {
        HirKind::Empty | HirKind::Look(_) => 0,
        HirKind::Literal(literal) => {
            2 * std::str::from_utf8(&literal.0).map_or(literal.0.len(), |text| text.chars().count())
        }
        HirKind::Class(_) => 2,
        HirKind::Repetition(repetition) => {
            of_regex(&repetition.sub).saturating_mul(repetition.min as usize)
        }
        HirKind::Capture(capture) => of_regex(&capture.sub),
        HirKind::Concat(parts) => parts.iter().map(of_regex).fold(0, usize::saturating_add),
        HirKind::Alternation(choices) => choices.iter().map(of_regex).min().unwrap_or(0),
    }
}
