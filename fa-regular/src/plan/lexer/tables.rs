//! The automaton as one byte string, which the runtime's `Tables` reads and describes.

use super::automaton::{Automaton, Verdict};
use super::outcome::{Outcome, Outcomes};
use super::shared_rows::SharedRows;
use crate::collections::CollectVec;
use crate::graph::components;
use crate::plan::class_map::ClassMap;
use crate::plan::packed::Packed;
use crate::regular::{StateId, Symbol, Unit};
use crate::spec::lexer::{Change, LexerSpec};

/// The tables, and how many words the runtime needs to keep dead ends. `piece_tables` has each
/// mode's table for windows.
pub(super) fn write(
    spec: &LexerSpec,
    outcomes: &Outcomes,
    automaton: &Automaton,
    piece_tables: &[Vec<u8>],
) -> (Vec<u8>, usize) {
    let dfa = &automaton.dfa;
    let classes = dfa.classes();
    // The runtime wants the dead state first, whether or not the automaton has one, and the lingering ones next.
    let lingers = lingering(automaton);
    let (mut order, rest): (Vec<_>, Vec<_>) = dfa
        .states()
        .filter(|&state| Some(state) != automaton.dead)
        .partition(|state| lingers[state.index()]);
    let lingering = order.len();
    order.extend(rest);
    let mut numbers = vec![0; dfa.len()];
    order.iter().zip(1..).for_each(|(state, number)| numbers[state.index()] = number);
    let per_state = |dead: usize, value: &dyn Fn(StateId) -> usize| -> Vec<_> {
        [dead].into_iter().chain(order.iter().map(|&state| value(state))).collect_vec()
    };

    let looks_behind = dfa.entries().iter().any(|starts| *starts != [starts[0]; 5]);
    let eof = spec.eof.map_or(Outcome::END.0.into(), |variant| variant.index());
    let conditions = automaton.decisions.keys().collect_vec();
    let header = [
        classes.len(),
        lingering,
        usize::from(spec.unit == Unit::Char),
        looks_behind.into(),
        eof,
        usize::from(!conditions.is_empty()),
    ];
    let whole_symbols = if spec.unit == Unit::Char { 0x80 } else { 0x100 };
    let byte_class = |byte: Symbol| {
        classes.class_of(byte).filter(|_| byte < whole_symbols).map_or(0, |class| class.index())
    };
    let rows = SharedRows::new(automaton, &order, &numbers);

    let cell_bits = match order.len() {
        ..=0xFF => 8,
        0x100..=0xFFFF => 16,
        _ => 32,
    };
    let mut sections = vec![
        Packed::new(&header),
        Packed::with_bits(&(0..0x100).map_vec(byte_class), 8),
        Packed::with_bits(&rows.cells, cell_bits),
        Packed::with_bits(&rows.shapes, 32),
        Packed::with_bits(
            &per_state(code(Verdict::None), &|state| code(automaton.verdict(state))),
            16,
        ),
        Packed::new(&dfa.entries().iter().flatten().map_vec(|start| numbers[start.index()])),
        Packed::new(&per_state(0, &|state| {
            conditions.binary_search(&dfa.label(state)).unwrap_or(0)
        })),
        Packed::new(&automaton.decisions.values().flatten().map_vec(|&verdict| code(verdict))),
        Packed::new(&candidates(automaton)),
        Packed::new(&outcomes.changes().flat_map(change).collect_vec()),
    ];
    if spec.unit == Unit::Char {
        let ClassMap { top, middle, leaves, classes } = ClassMap::new(classes);
        sections.extend([top, middle, leaves, classes]);
    } else {
        sections.extend(vec![Packed::new(&[]); 4]);
    }
    let mut offsets = vec![0];
    piece_tables.iter().for_each(|table| offsets.push(offsets[offsets.len() - 1] + table.len()));
    sections.extend([Packed::new(&offsets), Packed { bits: 8, bytes: piece_tables.concat() }]);
    let mut bytes = Vec::new();
    for section in sections {
        bytes.push(section.bits as u8);
        bytes.extend((section.bytes.len() as u32).to_le_bytes());
        bytes.extend_from_slice(&section.bytes);
    }
    (bytes, 3 * lingering.div_ceil(64))
}

fn code(verdict: Verdict) -> usize {
    match verdict {
        Verdict::Match(outcome) => outcome.0.into(),
        Verdict::Conditional => 0xFFFE,
        Verdict::None => 0xFFFF,
    }
}

fn change((_, change, then): (Outcome, Change, Outcome)) -> [usize; 3] {
    match change {
        Change::Push(mode) => [0, mode.index(), then.0.into()],
        Change::Pop => [1, 0, then.0.into()],
        Change::Switch(mode) => [2, mode.index(), then.0.into()],
    }
}

/// Where each condition's candidates start, and then the candidates.
fn candidates(automaton: &Automaton) -> Vec<usize> {
    let mut numbers = vec![0; automaton.decisions.len()];
    for (condition, label) in automaton.decisions.keys().enumerate() {
        numbers[condition] = numbers.len();
        numbers.push(label.len());
        for candidate in label {
            numbers.extend([
                candidate.outcome.0.into(),
                candidate.neighbors.bits().into(),
                candidate.guards.len(),
            ]);
            numbers.extend(
                candidate.guards.iter().map(|&(entry, wanted)| 2 * entry + usize::from(wanted)),
            );
        }
    }
    numbers
}

/// For each state, whether a scan can pass it after a match and then go on without limit, matching nothing.
fn lingering(automaton: &Automaton) -> Vec<bool> {
    let dfa = &automaton.dfa;
    let may_fail = dfa.states().map_vec(|state| {
        Some(state) != automaton.dead && !matches!(automaton.verdict(state), Verdict::Match(_))
    });
    let failing_targets = |state: StateId| {
        let mut targets =
            dfa.row(state).iter().map(|to| to.index()).filter(|&to| may_fail[to]).collect_vec();
        targets.dedup();
        targets
    };
    let mut edges = vec![Vec::new(); dfa.len()];
    let mut todo = dfa
        .states()
        .filter(|&state| automaton.verdict(state) != Verdict::None)
        .flat_map(failing_targets)
        .collect_vec();
    while let Some(state) = todo.pop() {
        if edges[state].is_empty() {
            edges[state] = failing_targets(StateId::new(state));
            todo.extend(&edges[state]);
        }
    }
    let mut lingers = vec![false; dfa.len()];
    for members in components(&edges) {
        let endless = members.len() > 1
            || edges[members[0]].iter().any(|&to| to == members[0] || lingers[to]);
        members.iter().for_each(|&member| lingers[member] = endless);
    }
    lingers
}
