//! `.bnf`: grammars as textbooks write them. `syntax` cuts the text into rules, `symbols` decides
//! what their words mean, and `write` is the way back.

mod symbols;
mod syntax;
mod write;

use std::str::FromStr;

use super::Mistakes;
use crate::Grammar;
use crate::error::{Error, Result};

impl FromStr for Grammar {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut mistakes = Mistakes::default();
        let draft = syntax::read(text, &mut mistakes);
        // What words mean depends on all the left sides, so a broken one would mislead.
        mistakes.check(text)?;
        let grammar = symbols::grammar(&draft, &mut mistakes);
        mistakes.check(text)?;
        Ok(grammar)
    }
}
