//! Kleene's recurrence: R(i,j,k) is what leads from state i to state j with only the first k states
//! in between, and R(i,j,k+1) = R(i,j,k) | R(i,k,k) R(k,k,k)* R(k,j,k). There are n³ regexes.

use super::terms::{Term, Terms};
use crate::collections::CollectVec;
use crate::error::{Result, try_map};
use crate::{Automaton, Budget};

/// The R(i,j,k) recurrence, with its working.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Kleene {
    /// `tables[k][i][j]` is R(i,j,k), for `k` from 0 to the number of states. A cell may be `ε`, the
    /// empty string, or `∅`, no string.
    pub tables: Vec<Vec<Vec<String>>>,
    /// The language: the union of the last table's cells from the start to an accepting state.
    pub regex: String,
}

impl Automaton {
    /// A regex for the language by the R(i,j,k) recurrence, with each table.
    ///
    /// # Errors
    ///
    /// As [`to_regex`](Self::to_regex).
    pub fn kleene(&self, budget: &mut Budget) -> Result<Kleene> {
        let count = self.state_count();
        budget.spend(count.saturating_pow(3))?;
        let mut regexes = Terms::new(budget);
        let mut table = vec![vec![Term::NOTHING; count]; count];
        (0..count).for_each(|state| table[state][state] = Term::EMPTY);
        for edge in self.edges() {
            let cell = &mut table[edge.from.index()][edge.to.index()];
            let label = regexes.label(edge.label.as_ref())?;
            *cell = regexes.union(&[*cell, label])?;
        }
        let mut tables = vec![show(&table, &mut regexes)?];
        for via in 0..count {
            table = through(&table, via, &mut regexes)?;
            tables.push(show(&table, &mut regexes)?);
        }
        let accepting = self.states().filter(|&state| self.is_accepting(state));
        let ends: Vec<Term> = accepting.map_vec(|state| table[self.start().index()][state.index()]);
        let language = regexes.union(&ends)?;
        Ok(Kleene { tables, regex: regexes.finish(language)? })
    }
}

/// The next table, whose paths may also pass through `via`.
fn through(table: &[Vec<Term>], via: usize, regexes: &mut Terms) -> Result<Vec<Vec<Term>>> {
    let again = regexes.star(table[via][via])?;
    // A path that begins or ends at `via` needs no union: the loop may be taken no times.
    let mut cell = |from: usize, to: usize| match (from == via, to == via) {
        (true, true) => Ok(again),
        (true, false) => regexes.concat(&[again, table[via][to]]),
        (false, true) => regexes.concat(&[table[from][via], again]),
        (false, false) => match regexes.concat(&[table[from][via], again, table[via][to]])? {
            Term::NOTHING => Ok(table[from][to]),
            detour => regexes.union(&[table[from][to], detour]),
        },
    };
    try_map(0..table.len(), |from| try_map(0..table.len(), |to| cell(from, to)))
}

fn show(table: &[Vec<Term>], regexes: &mut Terms) -> Result<Vec<Vec<String>>> {
    try_map(table.iter(), |row| try_map(row.iter(), |&cell| regexes.show(cell)))
}
