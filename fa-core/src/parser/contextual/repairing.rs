//! Contextual tokens for the search for a repair, which reads the same places again and again.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::{Rivals, Scanner};
use crate::grammar::{Deriver, Lexeme, Tree};
use crate::parser::{Input, Language, ParseError};
use crate::repair::{LEXER_ERROR, Place, Tokens, repair};

/// What matches at one place, the best first: a terminal or a skip, and its end.
struct Choices {
    start: usize,
    matches: Vec<(Option<u32>, usize)>,
}

/// A scanner that scans each place once. A place is an offset.
struct Remembering<'s> {
    scanner: Scanner<'s>,
    known: BTreeMap<usize, Choices>,
}

/// The choices at the first place from `start` on where no skip beats all. At the end there are none.
/// Errors of the lexer that touch count as one.
#[inline]
fn choices(scanner: &mut Scanner<'_>, mut start: usize) -> Choices {
    let mut end = start;
    while end < scanner.text().len() {
        scanner.offset = end;
        let error_end = scanner.scan();
        let best = scanner.matches().next();
        match best {
            None => end = error_end,
            Some(_) if start < end => break,
            Some((None, skipped)) => (start, end) = (skipped, skipped),
            Some(_) => return Choices { start, matches: scanner.matches().collect() },
        }
    }
    Choices {
        start,
        matches: (start < end).then_some((Some(LEXER_ERROR), end)).into_iter().collect(),
    }
}

impl Tokens for Remembering<'_> {
    fn read(
        &mut self,
        Place(mut at): Place,
        mut can_take: impl FnMut(u32) -> bool,
    ) -> Option<(Lexeme, Place)> {
        loop {
            let Choices { start, matches } =
                self.known.entry(at).or_insert_with(|| choices(&mut self.scanner, at));
            let fits =
                |it: &&(Option<u32>, usize)| matches.len() == 1 || it.0.is_none_or(&mut can_take);
            match *matches.iter().find(fits).or(matches.first())? {
                (Some(terminal), end) => {
                    return Some((Lexeme { terminal, start: *start, end }, Place(end)));
                }
                (None, end) => at = end,
            }
        }
    }
}

impl<'s> Language<'s> {
    /// [`Language::tree_recovering`] for a contextual text that is no sentence.
    #[inline]
    pub fn tree_repaired(
        self,
        deriver: Deriver<'s>,
        text: &'s str,
        rivals: &'s Rivals<'s>,
    ) -> (Tree<'s>, Vec<ParseError>) {
        let tokens = Remembering { scanner: Scanner::new(text, rivals), known: BTreeMap::new() };
        self.mended(deriver, text.into(), repair(deriver, tokens, text.as_bytes()), |_| {
            Some((None, ()))
        })
    }
}
