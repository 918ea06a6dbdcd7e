//! `.fa`: finite automata, transducers and pushdown automata as text. `syntax` reads the lines,
//! `build` gives them meaning, and `write` is the way back.

mod build;
mod syntax;
mod tokens;
mod write;

use std::fmt;
use std::str::FromStr;

use super::Mistakes;
use crate::error::{Error, Result};
use crate::{Automaton, Moore, Pda, SyntaxError, Transducer};

/// Whatever a `.fa` text holds. It parses from that text and prints as it, as does each kind of
/// machine on its own.
#[derive(Clone, Debug)]
pub enum Machine {
    /// A DFA, an NFA or an ε-NFA.
    Finite(Automaton),
    /// A sequential transducer or a Mealy machine.
    Transducer(Transducer),
    /// A Moore machine.
    Moore(Moore),
    /// A pushdown automaton.
    Pushdown(Pda),
}

impl FromStr for Machine {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut mistakes = Mistakes::default();
        let draft = syntax::read(text, &mut mistakes);
        let machine = build::machine(&draft, &mut mistakes);
        mistakes.check(text)?;
        Ok(machine)
    }
}

impl fmt::Display for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(machine) => machine.fmt(f),
            Self::Transducer(machine) => machine.fmt(f),
            Self::Moore(machine) => machine.fmt(f),
            Self::Pushdown(machine) => machine.fmt(f),
        }
    }
}

macro_rules! read_one_kind {
    ($($machine:ty, $variant:ident, $heading:literal;)*) => {$(
        impl FromStr for $machine {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                let Machine::$variant(machine) = text.parse()? else {
                    let first = super::scan::lines(text).next().map_or(0..0, |line| line.rest_span());
                    let message = concat!("this is another kind of machine: expected the heading `", $heading, "`");
                    return Err(SyntaxError::new(text, first, message.to_owned()).into());
                };
                Ok(machine)
            }
        }
    )*};
}

read_one_kind! {
    Automaton, Finite, "automaton";
    Transducer, Transducer, "transducer";
    Moore, Moore, "moore";
    Pda, Pushdown, "pushdown";
}
