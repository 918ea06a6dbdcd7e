//! Lays out the work that the toolkit records, as a textbook would print it.
//!
//! Rules and moves are numbered from 1, `→` marks a start state and `*` an accepting one.

pub mod automata;
pub mod grammars;
pub mod pairs;
pub mod runs;

use std::borrow::Borrow;

use crate::answer::Section;
use crate::io::table::Table;
use fa_automata::collections::{CollectVec, Sort};

/// `{a, b}`, or `∅`.
fn set(members: &[impl Borrow<str>]) -> String {
    if members.is_empty() { "∅".to_owned() } else { format!("{{{}}}", members.join(", ")) }
}

/// A set that grows by rounds: what each round adds, and while the set is small, all of it so far.
fn growth<'a, T: Copy + Ord>(
    title: &str,
    rounds: &[Vec<T>],
    name: &dyn Fn(T) -> &'a str,
) -> Section {
    const LARGEST_REPEATED: usize = 64;
    let mut table = Table::new(&["round", "adds", "so far"]);
    let names = |members: &[T]| set(&members.iter().map_vec(|&member| name(member)));
    let mut all = Vec::new();
    for number in 0..rounds.len() + 1 {
        let round = rounds.get(number).map_or(&[][..], Vec::as_slice);
        all.extend_from_slice(round);
        let so_far = if all.len() <= LARGEST_REPEATED {
            all.order();
            names(&all)
        } else {
            format!("{} in all", all.len())
        };
        table.row(&[&number.to_string(), &names(round), &so_far]);
    }
    Section::new(title, table)
}
