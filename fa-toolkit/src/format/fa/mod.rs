//! `.fa`: machines as text.
//!
//! `syntax` reads the lines into a `draft`, with the help of `table` and `function` for those two
//! notations. `names` settles which words are one state, `build` makes the machine, with
//! `pushdown` and `turing` for those kinds, and `write` is the way back.

mod build;
mod draft;
mod function;
mod names;
mod pushdown;
mod syntax;
mod table;
mod tokens;
mod turing;
mod write;

use std::fmt;
use std::str::FromStr;

use super::Mistakes;
use crate::error::{Error, Result};
use crate::{
    Automaton, Moore, NondeterministicTransducer, Pda, SyntaxError, Transducer, TuringMachine,
};
use draft::Kind;

/// A `.fa` text of one of these four kinds. It parses from that text and prints as it, as does
/// each kind of machine on its own, a [`TuringMachine`] and a [`NondeterministicTransducer`] too.
///
/// ```
/// # use fa_toolkit::Machine;
/// let machine: Machine = "accept q \n p a -> q".parse()?;
/// assert!(matches!(machine, Machine::Finite(automaton) if automaton.accepts("a")));
/// # Ok::<(), fa_toolkit::Error>(())
/// ```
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

/// Whatever a `.fa` text holds. [`Machine`] cannot gain a variant, since programs match on it.
#[expect(missing_docs, reason = "the types say it")]
pub enum AnyMachine {
    Classic(Machine),
    Nondeterministic(NondeterministicTransducer),
    Turing(TuringMachine),
}

impl AnyMachine {
    /// The machine, and the warnings about its text.
    pub fn read(text: &str) -> Result<(Self, Vec<SyntaxError>)> {
        read(text, |kind| kind)
    }
}

fn read(text: &str, treat_as: fn(Kind) -> Kind) -> Result<(AnyMachine, Vec<SyntaxError>)> {
    let mut mistakes = Mistakes::default();
    let mut draft = syntax::read(text, &mut mistakes);
    draft.kind = treat_as(draft.kind);
    names::settle(&mut draft, &mut mistakes);
    let machine = build::machine(&draft, &mut mistakes);
    Ok((machine, mistakes.finish(text)?))
}

fn other_kind<T>(text: &str, expected: &str) -> Result<T> {
    let first = super::scan::lines(text).next().map_or(0..0, |line| line.rest_span());
    Err(SyntaxError::new(text, first, format!("this is another kind of machine: {expected}"))
        .into())
}

impl FromStr for Machine {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        // Read so, a choice in a transducer is an error at its own place.
        match read(text, |kind| if kind == Kind::Transducer { Kind::Mealy } else { kind })?.0 {
            AnyMachine::Classic(machine) => Ok(machine),
            _ => other_kind(text, "it parses as a `TuringMachine`"),
        }
    }
}

impl FromStr for NondeterministicTransducer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match AnyMachine::read(text)?.0 {
            AnyMachine::Nondeterministic(machine) => Ok(machine),
            AnyMachine::Classic(Machine::Transducer(machine)) => Ok(Self::from(&machine)),
            _ => other_kind(text, "expected the heading `transducer`"),
        }
    }
}

impl FromStr for TuringMachine {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match AnyMachine::read(text)?.0 {
            AnyMachine::Turing(machine) => Ok(machine),
            _ => other_kind(text, "expected the heading `turing` or `lba`"),
        }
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
                match text.parse()? {
                    Machine::$variant(machine) => Ok(machine),
                    _ => other_kind(text, concat!("expected the heading `", $heading, "`")),
                }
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
