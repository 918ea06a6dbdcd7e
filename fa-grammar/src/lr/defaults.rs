//! Settles the conflicts that precedence leaves as yacc does: shift, else the earlier production.

use super::{Action, State, StateId};
use crate::budget::{Budget, OverBudget};
use crate::grammar::{Grammar, TerminalId};
use crate::recursion::{hides_left_recursion, is_cyclic};

/// Keeps one action on each look-ahead, and says whether that removed any.
pub fn settle(state: &mut State) -> bool {
    let has_conflict = !state.contested().is_empty();
    let mut taken = state.read();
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
    for (below, state) in states.iter().enumerate() {
        for &(_, top) in &state.gotos {
            for (_, lookaheads) in &states[top.index()].reductions {
                for terminal in lookaheads.iter() {
                    match reductions_above(grammar, states, [StateId::new(below), top], terminal) {
                        Some(count) => budget.spend(count)?,
                        None => return Ok(true),
                    }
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
    for count in 0..4 * states.len() {
        let top = &states[stack[stack.len() - 1].index()];
        let Some(Action::Reduce(id)) = top.actions(terminal).next() else { return Some(count) };
        let production = grammar.production(id);
        stack.truncate(stack.len().saturating_sub(production.right.len()));
        let Some(below) = stack.last() else { return Some(count) };
        let Some(next) = states[below.index()].goto(production.left) else { return Some(count) };
        stack.push(next);
    }
    None
}
