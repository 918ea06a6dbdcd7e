//! The toolkit through its public interface: worked examples, seeded comparisons with brute force,
//! the text formats, and the budgets.

mod budgets;
mod finite;
mod formats;
mod grammars;
mod machines;
mod notations;
mod oracle;
mod quotients;
mod random;
mod textbook;
mod turing;

use fa_toolkit::{Automaton, Budget, Grammar, Verdict};

fn budget() -> Budget {
    Budget::default()
}

fn regex(pattern: &str) -> Automaton {
    Automaton::from_regex(pattern, &mut budget())
        .unwrap_or_else(|error| panic!("{pattern}: {error}"))
}

fn automaton(text: &str) -> Automaton {
    text.parse().unwrap_or_else(|error| panic!("{text}\n{error}"))
}

fn grammar(text: &str) -> Grammar {
    text.parse().unwrap_or_else(|error| panic!("{text}\n{error}"))
}

#[track_caller]
fn assert_equivalent(one: &Automaton, other: &Automaton) {
    assert_eq!(one.is_equivalent(other, &mut budget()), Ok(Verdict::Yes), "{one}\n{other}");
}
