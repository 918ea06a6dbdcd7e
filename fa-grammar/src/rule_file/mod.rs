//! Grammars over characters as standards write them: ABNF, and the dialects of EBNF.
//!
//! Each notation has a scanner, [`abnf`] or `ebnf`, and both give the same kinds of `token`. From
//! those, `rules` and `body` build an [`Ebnf`]. Two passes follow for EBNF: `difference` replaces
//! each `A - B`, and `skip` puts in what may stand between terminals. Nothing recurses on nesting.

pub mod abnf;
mod body;
mod difference;
mod ebnf;
mod problem;
mod rules;
mod skip;
mod token;

pub use difference::{NotRegular, regular};
pub use problem::{Mistake, Problem, Remark};

use crate::budget::Budget;
use crate::collections::Sort;
use crate::ebnf::Ebnf;
use std::ops::Range;

/// How deep brackets may nest.
pub const DEEPEST_NESTING: usize = 10_000;

/// What a file is known to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// RFC 5234 and 7405, with the lists of RFC 9110.
    Abnf,
    /// W3C's notation, ISO 14977, GBNF or BNF with brackets, whichever the text shows.
    Ebnf,
    /// The notation of llama.cpp.
    Gbnf,
}

impl Notation {
    /// The most bytes of a file. EBNF is read several times over to tell its dialect; SQL's
    /// grammar has a fifth of what it allows.
    pub fn largest_file(self) -> usize {
        if self == Self::Abnf { 4_000_000 } else { 1_000_000 }
    }

    /// The notation that a text is in, or is nearest to if it has rules and mistakes.
    pub fn of(text: &str) -> Option<Self> {
        if text.len() > Self::Ebnf.largest_file() {
            return None;
        }
        let (abnf, ebnf) = (abnf::draft(text, None), ebnf::draft(text, Self::Ebnf, None));
        // To ABNF the `;` that ends an ISO rule is an empty comment.
        let ends_as_iso =
            text.lines().any(|line| line.contains('=') && line.trim_end().ends_with(';'));
        let faults = |draft: &rules::Draft| (draft.ebnf.rules.is_empty(), draft.mistakes.len());
        match (faults(&abnf), faults(&ebnf)) {
            ((true, _), (true, _)) => None,
            (abnf, ebnf) if abnf < ebnf || abnf == ebnf && !ends_as_iso => Some(Self::Abnf),
            _ => Some(Self::Ebnf),
        }
    }

    /// The same, made more exact by the name of the file.
    pub fn for_file(self, path: &std::path::Path) -> Self {
        let is_gbnf = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gbnf"));
        if self == Self::Ebnf && is_gbnf { Self::Gbnf } else { self }
    }
}

/// A file that has no mistakes.
#[derive(Clone, Debug)]
pub struct Reading {
    /// Its rules.
    pub ebnf: Ebnf,
    /// Where it could have been read otherwise.
    pub remarks: Vec<(Remark, Range<usize>)>,
}

/// Reads a file. The start rule is `start`, else `root` in GBNF, else the first rule or,
/// in ISO 14977, the outermost rule that uses it.
///
/// # Errors
///
/// Every mistake, in the order of the text.
pub fn read(
    text: &str,
    notation: Notation,
    start: Option<&str>,
    budget: &mut Budget,
) -> Result<Reading, Vec<Mistake>> {
    if text.len() > notation.largest_file() {
        return Err(vec![Mistake {
            span: None,
            problem: Problem::TooLarge(notation.largest_file()),
        }]);
    }
    let mut draft = match notation {
        Notation::Abnf => abnf::draft(text, start),
        Notation::Ebnf | Notation::Gbnf => ebnf::draft(text, notation, start),
    };
    if draft.mistakes.is_empty() {
        difference::replace_all(&mut draft, budget);
        skip::insert(&mut draft);
    }
    draft.check_start();
    let rules::Draft { ebnf, mut mistakes, remarks, .. } = draft;
    mistakes.order_by_key(|mistake| Some(mistake.span.as_ref()?.start));
    if mistakes.is_empty() { Ok(Reading { ebnf, remarks }) } else { Err(mistakes) }
}
