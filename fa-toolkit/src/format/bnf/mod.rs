//! `.bnf`: grammars as textbooks write them. `syntax` cuts the text into rules, `margins` takes off
//! what only numbers or ends them, `symbols` decides what their words mean, `doubts` warns of what
//! may have been meant otherwise, and `write` is the way back.

mod doubts;
mod margins;
mod symbols;
mod syntax;
mod vocabulary;
mod write;

use std::str::FromStr;

use super::Mistakes;
use crate::error::{Error, Result};
use crate::{Grammar, SyntaxError};

impl Grammar {
    /// The grammar, and the warnings about its text.
    #[doc(hidden)]
    pub fn read(text: &str) -> Result<(Self, Vec<SyntaxError>)> {
        let mut mistakes = Mistakes::default();
        let draft = syntax::read(text, &mut mistakes);
        // What words mean depends on all the left sides, so a broken one would mislead.
        mistakes.check(text)?;
        let reading = symbols::read(&draft, &mut mistakes);
        mistakes.check(text)?;
        doubts::raise(text, &draft, &reading, &mut mistakes);
        Ok((reading.grammar, mistakes.finish(text)?))
    }
}

impl FromStr for Grammar {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(Self::read(text)?.0)
    }
}
