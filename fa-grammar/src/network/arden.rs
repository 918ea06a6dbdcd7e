//! The two steps of solving a system of language equations, on machines.

use super::wiring::{EDGE_STEPS, Gap, Wiring};
use super::{Machine, MachineState};
use crate::budget::{Budget, OverBudget};
use crate::grammar::{Grammar, NonterminalId};

/// `user`, with a copy of `body` in place of each call of `callee`.
pub fn substitute(
    grammar: &Grammar,
    user: &Machine,
    callee: NonterminalId,
    body: &Machine,
    budget: &mut Budget,
) -> Result<Machine, OverBudget> {
    let mut wiring = Wiring::new(grammar);
    wiring.copy_with(user, wiring.whole(), budget, &|wiring, called, gap, budget| {
        if called == callee {
            return wiring.copy(body, gap, budget);
        }
        wiring.call(called, gap);
        Ok(())
    })?;
    wiring.finish(budget)
}

/// Arden's rule on both sides at once: `A = p A | A q | A x A | z` becomes `A = o (x o)*`, where an
/// operand `o` is `p* z q*`. Calls of `A` that are neither first nor last remain.
pub fn solve(
    grammar: &Grammar,
    own: NonterminalId,
    machine: &Machine,
    budget: &mut Budget,
) -> Result<Machine, OverBudget> {
    let after_own = |state: &MachineState| Some(state.calls.iter().find(|call| call.0 == own)?.1);
    let may_end_with_own =
        |state: &MachineState| matches!(after_own(state), Some(to) if machine.states[to].accepts);
    if after_own(&machine.states[0]).is_none() && !machine.states.iter().any(may_end_with_own) {
        return Ok(machine.clone());
    }
    let mut wiring = Wiring::new(grammar);
    let (whole, before_operand, after_operand) = (wiring.whole(), wiring.state(), wiring.state());
    wiring.skip(Gap { to: before_operand, ..whole });
    wiring.skip(Gap { from: after_operand, ..whole });
    // Each state has a twin that cannot stop, for a call of `A` that more must follow.
    let (twins, copies) = (wiring.states(machine), wiring.states(machine));
    let add_other_edges = |wiring: &mut Wiring, state: &MachineState, from| {
        for (set, to) in &state.reads {
            wiring.read(set.clone(), Gap { from, to: copies[*to] });
        }
        for &(callee, to) in &state.calls {
            if callee != own {
                wiring.call(callee, Gap { from, to: copies[to] });
            }
        }
    };
    for (index, state) in machine.states.iter().enumerate() {
        budget.spend(EDGE_STEPS * (2 + state.reads.len() + state.calls.len()))?;
        let (copy, twin) = (copies[index], twins[index]);
        wiring.skip(Gap { from: copy, to: twin });
        add_other_edges(&mut wiring, state, twin);
        if let Some(to) = after_own(state) {
            wiring.call(own, Gap { from: twin, to: twins[to] });
        }
        if may_end_with_own(state) {
            wiring.skip(Gap { from: twin, to: before_operand });
        }
        if state.accepts {
            wiring.skip(Gap { from: copy, to: after_operand });
        }
    }
    let start = &machine.states[0];
    add_other_edges(&mut wiring, start, before_operand);
    if start.accepts {
        wiring.skip(Gap { from: before_operand, to: after_operand });
    }
    if let Some(to) = after_own(start) {
        wiring.skip(Gap { from: after_operand, to: twins[to] });
    }
    wiring.finish(budget)
}
