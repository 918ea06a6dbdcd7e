//! Settles the conflicts that precedence leaves as yacc does: shift, else the earlier production.

use super::{Action, State, StateId};
use crate::budget::{Budget, OverBudget};
use crate::grammar::{Grammar, TerminalId};
use crate::recursion::{hides_left_recursion, is_cyclic};
use crate::terminal_set::TerminalSet;

/// Keeps one action on each look-ahead, and says whether that removed any.
pub fn settle(state: &mut State) -> bool {
    let has_conflict = !state.contested().is_empty();
    let mut taken: TerminalSet = state.shifts.iter().map(|it| it.0).chain(state.accepts).collect();
    for (_, lookaheads) in &mut state.reductions {
        *lookaheads = lookaheads.difference(&taken);
        taken.union_with(lookaheads);
    }
    has_conflict
}

/// Whether a parser on these states, which have no conflict, could go on reducing for ever. That
/// takes a nonterminal which derives itself before any terminal is read.
pub fn can_loop(
    grammar: &Grammar,
    states: &[State],
    budget: &mut Budget,
) -> Result<bool, OverBudget> {
    if !is_cyclic(grammar) && !hides_left_recursion(grammar) {
        return Ok(false);
    }
    for (below, state) in StateId::all(states.len()).zip(states) {
        for &(_, top) in &state.gotos {
            for terminal in states[top.index()].reductions.iter().flat_map(|it| it.1.iter()) {
                let count = reductions_above(grammar, states, [below, top], terminal);
                budget.spend(count.unwrap_or(0))?;
                if count.is_none() {
                    return Ok(true);
                }
            }
        }
    }
    Ok(false)
}

/// How many reductions a look-ahead calls for until one takes the lower state off the stack. `None`
/// if they are more than only a cycle or an absurd grammar would need.
fn reductions_above(
    grammar: &Grammar,
    states: &[State],
    stack: [StateId; 2],
    terminal: TerminalId,
) -> Option<usize> {
    let mut stack = stack.to_vec();
    (0..4 * states.len()).find(|_| {
        let top = &states[stack[stack.len() - 1].index()];
        let Some(Action::Reduce(id)) = top.actions(terminal).next() else { return true };
        let production = grammar.production(id);
        stack.truncate(stack.len().saturating_sub(production.right.len()));
        let next = stack.last().and_then(|below| states[below.index()].goto(production.left));
        stack.extend(next);
        next.is_none()
    })
}
