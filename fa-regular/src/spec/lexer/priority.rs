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
        HirKind::Literal(literal) => match std::str::from_utf8(&literal.0) {
            Ok(text) => 2 * text.chars().count(),
            Err(_) => 2 * literal.0.len(),
        },
        HirKind::Class(_) => 2,
        HirKind::Repetition(repetition) => {
            of_regex(&repetition.sub).saturating_mul(repetition.min as usize)
        }
        HirKind::Capture(capture) => of_regex(&capture.sub),
        HirKind::Concat(parts) => {
            parts.iter().fold(0, |sum, part| of_regex(part).saturating_add(sum))
        }
        HirKind::Alternation(choices) => {
            choices.iter().fold(usize::MAX, |least, choice| of_regex(choice).min(least))
        }
    }
}
