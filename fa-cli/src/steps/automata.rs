//! The work on finite automata: closures, subsets, rounds, pairs, classes and equations.

use fa_automata::collections::CollectVec;
use fa_toolkit::{
    Arden, Automaton, Dfa, Equation, Kleene, NerodeClass, PairTable, Refinement, StateId,
    SubsetConstruction,
};

use super::{growth, set};
use crate::answer::Section;
use crate::context::{Context, Syntax};
use crate::failure::Failure;
use crate::io::escape::quoted;
use crate::io::table::Table;
use crate::lang::diagram::class;

/// Printing a cell of a table costs a budget far more than filling it.
const CELL_COST: usize = 32;

pub fn state_set(machine: &Automaton, states: &[StateId]) -> String {
    set(&states.iter().map_vec(|&state| machine.name(state)))
}

fn marks(start: bool, accepting: bool) -> String {
    format!("{}{}", if start { '→' } else { ' ' }, if accepting { "*" } else { "" })
}

/// A machine that the user did not write, so that its states can be told in the steps that follow.
pub fn machine(title: &str, machine: &Automaton) -> Section {
    Section::lines(title, &machine.to_string().lines().collect_vec())
}

pub fn transitions(
    title: &str,
    dfa: &Dfa,
    starts: &[StateId],
    cx: &Context,
) -> Result<Section, Failure> {
    cx.budget().spend(dfa.state_count() * (2 + dfa.columns().len()) * CELL_COST)?;
    let mut table = Table::with_columns(&["", "state"], dfa.columns().iter().map_vec(class));
    for state in dfa.states() {
        let marks = marks(starts.contains(&state), dfa.is_accepting(state));
        let targets =
            (0..dfa.columns().len()).map_vec(|column| dfa.name(dfa.target(state, column)));
        table.long_row(&[&marks, &dfa.name(state)], targets);
    }
    Ok(Section::new(title, table))
}

pub fn useful_states_by_rounds(machine: &Automaton) -> Vec<Section> {
    let name = |state| machine.name(state);
    vec![
        growth("Reachable states, by rounds from the start", &machine.reachable_rounds(), &name),
        growth(
            "Live states, by rounds back from the accepting ones",
            &machine.live_rounds(),
            &name,
        ),
    ]
}

pub fn closures(machine: &Automaton) -> Section {
    let mut table = Table::new(&["state", "closure"]);
    for state in machine.states() {
        table.row(&[machine.name(state), &state_set(machine, &machine.epsilon_closure(&[state]))]);
    }
    Section::new("ε-closures", table)
}

pub fn useful_states(machine: &Automaton) -> Section {
    let mut table = Table::default();
    table.row(&["reachable", &state_set(machine, &machine.reachable())]);
    table.row(&["live", &state_set(machine, &machine.live())]);
    Section::new("Useful states", table)
}

/// `names` are for the subsets, when more work follows that has to refer to them.
pub fn subsets(
    machine: &Automaton,
    construction: &SubsetConstruction,
    names: Option<&[String]>,
) -> Section {
    let dfa = &construction.dfa;
    let subset = |state: StateId| state_set(machine, &construction.subsets[state.index()]);
    let mut table = Table::with_columns(&["", "subset"], dfa.columns().iter().map_vec(class));
    for state in dfa.states() {
        let name = |state: StateId| names.map(|names| names[state.index()].clone());
        let row =
            name(state).map_or_else(|| subset(state), |name| format!("{name} = {}", subset(state)));
        let cell = |target| name(target).unwrap_or_else(|| subset(target));
        let targets = (0..dfa.columns().len()).map_vec(|column| cell(dfa.target(state, column)));
        table.long_row(&[&marks(state == dfa.start(), dfa.is_accepting(state)), &row], targets);
    }
    Section::new("Subset construction", table)
}

fn partition(dfa: &Dfa, classes: &[Vec<StateId>]) -> String {
    let class = |states: &Vec<StateId>| set(&states.iter().map_vec(|&state| dfa.name(state)));
    classes.iter().map_vec(class).join(" ")
}

pub fn rounds(dfa: &Dfa, refinement: &Refinement) -> Section {
    let mut table = Table::new(&["round", "classes", "partition"]);
    for (round, classes) in refinement.rounds.iter().enumerate() {
        table.row(&[&round.to_string(), &classes.len().to_string(), &partition(dfa, classes)]);
    }
    Section::new("Refinement by rounds", table)
}

pub fn pairs(dfa: &Dfa, pairs: &PairTable, cx: &Context) -> Result<Vec<Section>, Failure> {
    cx.budget().spend(dfa.state_count().saturating_pow(2).saturating_mul(CELL_COST))?;
    let columns = dfa.states().take(dfa.state_count() - 1).map_vec(|state| dfa.name(state));
    let mut table = Table::with_columns(&[""], columns);
    for row in dfa.states().skip(1) {
        let cell = |column| pairs.witness(column, row).map_or("=".to_owned(), quoted);
        table.long_row(&[&dfa.name(row)], dfa.states().take(row.index()).map_vec(cell));
    }
    Ok(vec![
        Section::new("Table filling, with a string that tells each pair apart", table),
        Section::lines("Classes", &[partition(dfa, &pairs.classes())]),
    ])
}

pub fn nerode_classes(classes: &[NerodeClass]) -> Section {
    let mut table = Table::new(&["shortest member", "kind"]);
    for class in classes {
        let kind = match (class.accepting, class.dead) {
            (true, _) => "in the language",
            (_, true) => "no prefix of a member",
            _ => "prefix of a member",
        };
        table.row(&[&quoted(&class.shortest), kind]);
    }
    Section::new(format!("Myhill-Nerode classes ({})", classes.len()), table)
}

pub fn equations(
    machine: &Automaton,
    arden: &Arden,
    cx: &Context,
) -> Result<Vec<Section>, Failure> {
    let union = if cx.has_syntax(Syntax::Textbook) { '+' } else { '|' };
    let unknown = |state| format!("X_{}", machine.name(state));
    let show = |equation: &Equation| {
        let mut terms = Vec::new();
        for (factor, state) in &equation.terms {
            terms.push(match cx.written_regex(factor)? {
                factor if factor == "ε" => unknown(*state),
                factor if factor.contains(union) => format!("({factor}) {}", unknown(*state)),
                factor => format!("{factor} {}", unknown(*state)),
            });
        }
        if let Some(constant) = &equation.constant {
            terms.push(cx.written_regex(constant)?);
        }
        let sum =
            if terms.is_empty() { "∅".to_owned() } else { terms.join(&format!(" {union} ")) };
        Ok::<_, Failure>(format!("{} = {sum}", unknown(equation.state)))
    };
    let section = |title: &str, first: Option<&Equation>, rest: &[Equation]| {
        let mut table = Table::default();
        for equation in first.into_iter().chain(rest) {
            table.row(&[&show(equation)?]);
        }
        Ok::<_, Failure>(Section::new(title, table))
    };
    let mut sections = vec![section("Equations", None, &arden.equations)?];
    for step in &arden.steps {
        let title = format!("Solve for {} and substitute", unknown(step.solved.state));
        sections.push(section(&title, Some(&step.solved), &step.substituted)?);
    }
    Ok(sections)
}

pub fn recurrence(
    machine: &Automaton,
    kleene: &Kleene,
    cx: &Context,
) -> Result<Vec<Section>, Failure> {
    let names: Vec<String> = machine.states().map_vec(|state| machine.name(state).to_owned());
    let mut sections = Vec::new();
    for (k, rows) in kleene.tables.iter().enumerate() {
        let mut table = Table::with_columns(&["i \\ j"], names.clone());
        for (name, cells) in names.iter().zip(rows) {
            let mut row = Vec::new();
            for cell in cells {
                row.push(cx.written_regex(cell)?);
            }
            table.long_row(&[name], row);
        }
        let title = format!("R(i, j, {k}), the paths through {}", set(&names[..k]));
        sections.push(Section::new(title, table));
    }
    Ok(sections)
}
