//! Lays out the work that the toolkit records, as a textbook would print it.
//!
//! Rules and moves are numbered from 1, `→` marks a start state and `*` an accepting one.

pub mod automata;
pub mod grammars;
pub mod runs;

/// `{a, b}`, or `∅`.
fn set(members: impl IntoIterator<Item = impl Into<String>>) -> String {
    let members: Vec<String> = members.into_iter().map(Into::into).collect();
    if members.is_empty() { "∅".to_owned() } else { format!("{{{}}}", members.join(", ")) }
}

/// A header row that begins with fixed titles.
fn header(first: &[&str], rest: impl IntoIterator<Item = String>) -> Vec<String> {
    first.iter().map(|&title| title.to_owned()).chain(rest).collect()
}
