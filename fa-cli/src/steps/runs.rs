//! A machine's run on some input, a row per step.

use fa_toolkit::{Automaton, Budget, OverBudget, Pda, PdaRun, Run, Transducer};

use super::automata::state_set;
use crate::answer::Section;
use crate::io::escape::quoted;
use crate::io::table::Table;
use crate::lang::diagram::{class, pushdown_move, stack};

/// How much of the unread input a row shows.
const INPUT_SHOWN: usize = 24;

pub fn finite(machine: &Automaton, run: &Run) -> Section {
    let deterministic = machine.is_deterministic();
    let mut table = Table::new(["offset", "read", if deterministic { "state" } else { "states" }]);
    for step in &run.steps {
        let states = match step.states[..] {
            [state] if deterministic => machine.name(state).to_owned(),
            _ => state_set(machine, &step.states),
        };
        table.row([
            step.offset.to_string(),
            step.read.map(|c| class(&c.into())).unwrap_or_default(),
            states,
        ]);
    }
    Section::new("Run", table)
}

pub fn transducer(machine: &Transducer, input: &str) -> Section {
    let mut table = Table::new(["read", "output", "state"]);
    table.row(["", &quoted(machine.initial_output()), machine.name(machine.start())]);
    let (run, mut last) = (machine.run(input), machine.start());
    for step in &run {
        table.row([&class(&step.read.into()), &quoted(&step.output), machine.name(step.state)]);
        last = step.state;
    }
    if run.len() == input.chars().count() && !machine.final_output(last).is_empty() {
        table.row(["end", &quoted(machine.final_output(last)), machine.name(last)]);
    }
    Section::new("Run", table)
}

pub fn pushdown(
    machine: &Pda,
    run: &PdaRun,
    input: &str,
    budget: &mut Budget,
) -> Result<Section, OverBudget> {
    let mut table = Table::new(["state", "input", "stack", "move", ""]);
    for (step, now) in machine.configurations(run, input).enumerate() {
        budget.spend(INPUT_SHOWN + now.stack.len())?;
        let rest = &input[now.offset..];
        let shown = rest
            .char_indices()
            .nth(INPUT_SHOWN)
            .map_or(quoted(rest), |(cut, _)| quoted(&rest[..cut]) + "…");
        let next = run
            .moves
            .get(step)
            .map(|&index| [(index + 1).to_string(), pushdown_move(machine, index)]);
        table.row(
            [machine.name(now.state).to_owned(), shown, stack(machine, &now.stack)]
                .into_iter()
                .chain(next.into_iter().flatten()),
        );
    }
    Ok(Section::new("Accepting run", table))
}
