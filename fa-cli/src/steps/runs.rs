//! A machine's run on some input, a row per step.

use fa_automata::collections::CollectVec;
use fa_toolkit::{
    Automaton, Budget, OverBudget, Pda, PdaRun, Run, Tape, Transducer, TuringConfiguration,
    TuringMachine, TuringRun,
};

use super::automata::state_set;

use crate::answer::Section;
use crate::io::escape::quoted;
use crate::io::table::Table;
use crate::lang::diagram::{class, pushdown_move, stack, turing_move};

/// How much of the unread input a row shows.
const INPUT_SHOWN: usize = 24;

pub fn finite(machine: &Automaton, run: &Run) -> Section {
    let deterministic = machine.is_deterministic();
    let mut table = Table::new(&["offset", "read", if deterministic { "state" } else { "states" }]);
    for step in &run.steps {
        let states = match step.states[..] {
            [state] if deterministic => machine.name(state).to_owned(),
            _ => state_set(machine, &step.states),
        };
        table.row(&[
            &step.offset.to_string(),
            &step.read.map(|c| class(&c.into())).unwrap_or_default(),
            &states,
        ]);
    }
    Section::new("Run", table)
}

pub fn transducer(machine: &Transducer, input: &str) -> Section {
    let mut table = Table::new(&["read", "output", "state"]);
    table.row(&["", &quoted(machine.initial_output()), machine.name(machine.start())]);
    let (run, mut last) = (machine.run(input), machine.start());
    for step in &run {
        table.row(&[&class(&step.read.into()), &quoted(&step.output), machine.name(step.state)]);
        last = step.state;
    }
    if run.len() == input.chars().count() && !machine.final_output(last).is_empty() {
        table.row(&["end", &quoted(machine.final_output(last)), machine.name(last)]);
    }
    Section::new("Run", table)
}

pub fn pushdown(
    machine: &Pda,
    run: &PdaRun,
    input: &str,
    budget: &mut Budget,
) -> Result<Section, OverBudget> {
    let mut table = Table::new(&["state", "input", "stack", "move", ""]);
    for (step, now) in machine.configurations(run, input).enumerate() {
        budget.spend(INPUT_SHOWN + now.stack.len())?;
        let rest = &input[now.offset..];
        let shown = rest
            .char_indices()
            .nth(INPUT_SHOWN)
            .map_or(quoted(rest), |(cut, _)| quoted(&rest[..cut]) + "…");
        let next = match run.moves.get(step) {
            Some(&index) => vec![(index + 1).to_string(), pushdown_move(machine, index)],
            None => Vec::new(),
        };
        table.long_row(&[machine.name(now.state), &shown, &stack(machine, &now.stack)], next);
    }
    Ok(Section::new("Accepting run", table))
}

/// A row for each of the first steps, and one for the last. The head's cell is in brackets.
pub fn turing(machine: &TuringMachine, run: &TuringRun, input: &str) -> Section {
    const MOST_ROWS: usize = 2000;
    let mut titles = (1..=machine.tape_count()).map_vec(|tape| match machine.tape_count() {
        1 => "tape".to_owned(),
        _ => format!("tape {tape}"),
    });
    titles.push("move".to_owned());
    let mut table = Table::with_columns(&["step", "state"], titles);
    let row = |table: &mut Table, step: usize, now: &TuringConfiguration, next: Option<usize>| {
        let mut cells = now.tapes.iter().map_vec(around_head);
        cells.extend(next.map(|index| turing_move(machine, index)));
        table.long_row(&[&step.to_string(), machine.name(now.state)], cells);
    };
    for (step, (now, next)) in machine.configurations(run, input).take(MOST_ROWS).enumerate() {
        row(&mut table, step, &now, next);
    }
    if run.steps >= MOST_ROWS {
        table.row(&["…"]);
        row(&mut table, run.steps, &run.last, None);
    }
    Section::new(if run.accepts() { "Accepting run" } else { "Run" }, table)
}

fn around_head(tape: &Tape) -> String {
    let shown = tape.head().saturating_sub(INPUT_SHOWN)..tape.head() + INPUT_SHOWN + 1;
    let cell = |(at, letter): (usize, char)| {
        if at == tape.head() { format!("[{letter}]") } else { letter.into() }
    };
    let cells = tape.cells().enumerate().take(shown.end).skip(shown.start).map_vec(cell).join("");
    let cut = |is_cut: bool| if is_cut { "…" } else { "" };
    format!("{}{cells}{}", cut(shown.start > 0), cut(shown.end < tape.cells().len()))
}
