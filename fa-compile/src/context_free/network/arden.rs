//! The two steps of solving a system of language equations, on machines.

use super::Machine;
use super::wiring::{Gap, Wiring};
use crate::budget::{Budget, OverBudget};
use crate::context_free::grammar::{Grammar, NonterminalId};

/// `user`, with a copy of `body` in place of each call of `callee`.
pub fn substitute(
    grammar: &Grammar,
    user: &Machine,
    callee: NonterminalId,
    body: &Machine,
    budget: &mut Budget,
) -> Result<Machine, OverBudget> {
    let mut wiring = Wiring::new(grammar);
    wiring.copy_with(user, wiring.whole(), budget, |wiring, called, gap, budget| {
        if called == callee {
            return wiring.copy(body, gap, budget);
        }
        wiring.call(called, gap);
        Ok(())
    })?;
    wiring.finish(budget)
}

/// Arden's rule on both sides: `A = A x | y A | z` becomes `A = y* z x*`.
pub fn solve(
    grammar: &Grammar,
    own: NonterminalId,
    machine: &Machine,
    budget: &mut Budget,
) -> Result<Machine, OverBudget> {
    let machine = without_left_recursion(grammar, own, machine, budget)?;
    without_right_recursion(grammar, own, machine, budget)
}

fn without_left_recursion(
    grammar: &Grammar,
    own: NonterminalId,
    machine: &Machine,
    budget: &mut Budget,
) -> Result<Machine, OverBudget> {
    let Some(&(_, after_call)) = machine.states[0].calls.iter().find(|call| call.0 == own) else {
        return Ok(machine.clone());
    };
    let mut first = machine.states[0].clone();
    first.calls.retain(|call| call.0 != own);
    let mut wiring = Wiring::new(grammar);
    let (whole, between) = (wiring.whole(), wiring.state());
    wiring.copy(&begun_with(first, machine), Gap { to: between, ..whole }, budget)?;
    let again = begun_with(machine.states[after_call].clone(), machine);
    wiring.copy(&again, Gap { from: between, to: between }, budget)?;
    wiring.skip(Gap { from: between, ..whole });
    wiring.finish(budget)
}

/// `machine` with a new start state, whose edges name the old states.
fn begun_with(start: super::MachineState, machine: &Machine) -> Machine {
    let mut states: Vec<_> = [start].into_iter().chain(machine.states.iter().cloned()).collect();
    for state in &mut states {
        state.reads.iter_mut().for_each(|read| read.1 += 1);
        state.calls.iter_mut().for_each(|call| call.1 += 1);
    }
    Machine { states }
}

/// Takes only calls after which the machine must stop. One that may go on would remain anyway.
fn without_right_recursion(
    grammar: &Grammar,
    own: NonterminalId,
    machine: Machine,
    budget: &mut Budget,
) -> Result<Machine, OverBudget> {
    let stops = machine.states.iter().position(|it| it.reads.is_empty() && it.calls.is_empty());
    let Some(last_call) = stops.map(|state| (own, state)) else { return Ok(machine) };
    if !machine.states.iter().any(|state| state.calls.contains(&last_call)) {
        return Ok(machine);
    }
    let (mut before_call, mut rest) = (machine.clone(), machine);
    for (before_call, rest) in before_call.states.iter_mut().zip(&mut rest.states) {
        before_call.accepts = before_call.calls.contains(&last_call);
        rest.calls.retain(|&call| call != last_call);
    }
    let mut wiring = Wiring::new(grammar);
    let (whole, between) = (wiring.whole(), wiring.state());
    wiring.skip(Gap { to: between, ..whole });
    wiring.copy(&before_call, Gap { from: between, to: between }, budget)?;
    wiring.copy(&rest, Gap { from: between, ..whole }, budget)?;
    wiring.finish(budget)
}
