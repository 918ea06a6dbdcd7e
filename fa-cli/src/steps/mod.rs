//! Lays out the work that the toolkit records, as a textbook would print it.
//!
//! Rules and moves are numbered from 1, `→` marks a start state and `*` an accepting one.

pub mod automata;
pub mod grammars;
pub mod pairs;
pub mod runs;

use crate::answer::Section;
use crate::io::table::Table;
use fa_automata::collections::CollectVec;

/// `{a, b}`, or `∅`.
fn set(members: impl IntoIterator<Item = impl Into<String>>) -> String {
    let members: Vec<String> = members.into_iter().map_vec(Into::into);
    if members.is_empty() { "∅".to_owned() } else { format!("{{{}}}", members.join(", ")) }
}

/// A header row that begins with fixed titles.
fn header(first: &[&str], rest: impl IntoIterator<Item = String>) -> Vec<String> {
    first.iter().map(|&title| title.to_owned()).chain(rest).collect_vec()
}

/// A set that grows by rounds: what each round adds, and while the set is small, all of it so far.
fn growth<'a, T: Copy + Ord>(
    title: &str,
    rounds: &[Vec<T>],
    name: impl Fn(T) -> &'a str,
) -> Section {
    const LARGEST_REPEATED: usize = 64;
    let mut table = Table::new(["round", "adds", "so far"]);
    let mut all = Vec::new();
    for (number, round) in rounds.iter().map(Vec::as_slice).chain([&[][..]]).enumerate() {
        all.extend(round);
        let so_far = if all.len() <= LARGEST_REPEATED {
            all.sort_unstable();
            set(all.iter().map(|&member| name(member)))
        } else {
            format!("{} in all", all.len())
        };
        table.row([number.to_string(), set(round.iter().map(|&member| name(member))), so_far]);
    }
    Section::new(title, table)
}
