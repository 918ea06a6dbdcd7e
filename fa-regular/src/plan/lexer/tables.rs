//! The automaton as one byte string, which the runtime's `Tables` reads and describes.

use super::automaton::{Automaton, Verdict};
use super::outcome::{Outcome, Outcomes, change_code};
use super::shared_rows::SharedRows;
use crate::collections::CollectVec;
use crate::graph::components;
use crate::plan::class_map::ClassMap;
use crate::plan::packed::Packed;
use crate::regular::{StateId, Unit};
use crate::spec::lexer::LexerSpec;

/// The verdicts that are no outcome.
const CONDITIONAL: u16 = 0xFFFE;
const NONE: u16 = 0xFFFF;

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
    let (mut order, mut rest) = (Vec::new(), Vec::new());
    for state in dfa.states() {
        if lingers[state.index()] {
            order.push(state);
        } else if Some(state) != automaton.dead {
            rest.push(state);
        }
    }
    let lingering = order.len();
    order.extend_from_slice(&rest);
    let mut numbers = vec![0; dfa.len()];
    let (mut verdicts, mut conditions) = (vec![code(Verdict::None)], vec![0]);
    for &state in &order {
        numbers[state.index()] = verdicts.len();
        verdicts.push(code(automaton.verdict(state)));
        conditions.push(automaton.condition(state));
    }
    let (mut entries, mut looks_behind) = (Vec::new(), false);
    for starts in dfa.entries() {
        for &start in starts {
            entries.push(numbers[start.index()]);
            looks_behind |= start != starts[0];
        }
    }
    let mut changes = Vec::new();
    for (_, change, then) in outcomes.changes() {
        changes.extend_from_slice(&change_code(change, then));
    }
    let (mut offsets, mut pieces) = (vec![0], Vec::new());
    for table in piece_tables {
        pieces.extend_from_slice(table);
        offsets.push(pieces.len());
    }

    let eof = spec.eof.map_or(Outcome::END.0.into(), |variant| variant.index());
    let header = [
        classes.len(),
        lingering,
        usize::from(spec.unit == Unit::Char),
        looks_behind.into(),
        eof,
        usize::from(!automaton.conditions.is_empty()),
    ];
    let whole_symbols = if spec.unit == Unit::Char { 0x80 } else { 0x100 };
    let byte_class = |byte| match classes.class_of(byte) {
        Some(class) if byte < whole_symbols => class.index(),
        _ => 0,
    };
    let rows = SharedRows::new(automaton, &order, &numbers);
    let cell_bits = match order.len() {
        ..=0xFF => 8,
        0x100..=0xFFFF => 16,
        _ => 32,
    };

    let mut bytes = Vec::new();
    let mut section = |section: Packed| {
        bytes.push(section.bits as u8);
        bytes.extend_from_slice(&(section.bytes.len() as u32).to_le_bytes());
        bytes.extend_from_slice(&section.bytes);
    };
    section(Packed::new(&header));
    section(Packed::with_bits(&(0..0x100).map_vec(byte_class), 8));
    section(Packed::with_bits(&rows.cells, cell_bits));
    section(Packed::with_bits(&rows.shapes, 32));
    section(Packed::with_bits(&verdicts, 16));
    section(Packed::new(&entries));
    section(Packed::new(&conditions));
    section(Packed::new(&automaton.decisions.iter().map_vec(|&verdict| code(verdict))));
    section(Packed::new(&candidates(automaton)));
    section(Packed::new(&changes));
    if spec.unit == Unit::Char {
        let map = ClassMap::new(classes);
        section(map.top);
        section(map.middle);
        section(map.leaves);
        section(map.classes);
    } else {
        (0..4_usize).for_each(|_| section(Packed::new(&[])));
    }
    section(Packed::new(&offsets));
    section(Packed { bits: 8, bytes: pieces });
    (bytes, 3 * lingering.div_ceil(64))
}

fn code(verdict: Verdict) -> usize {
    match verdict {
        Verdict::Match(outcome) => outcome.0.into(),
        Verdict::Conditional => CONDITIONAL.into(),
        Verdict::None => NONE.into(),
    }
}

/// Where each condition's candidates start, and then the candidates.
fn candidates(automaton: &Automaton) -> Vec<usize> {
    let mut numbers = vec![0; automaton.conditions.len()];
    for condition in 0..automaton.conditions.len() {
        let label = &automaton.conditions[condition];
        numbers[condition] = numbers.len();
        numbers.push(label.len());
        for candidate in label {
            numbers.push(candidate.outcome.0.into());
            numbers.push(candidate.neighbors.bits().into());
            numbers.push(candidate.guards.len());
            for &(entry, wanted) in &candidate.guards {
                numbers.push(2 * entry + usize::from(wanted));
            }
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
        let failing = |to: &StateId| may_fail[to.index()].then_some(to.index());
        let mut targets = dfa.row(state).iter().filter_map_vec(failing);
        targets.dedup();
        targets
    };
    // The graph of the states that may fail, as far as a scan reaches them after a match.
    let mut edges = vec![Vec::new(); dfa.len()];
    let mut todo = Vec::new();
    for state in dfa.states() {
        if automaton.verdict(state) != Verdict::None {
            todo.extend_from_slice(&failing_targets(state));
        }
    }
    while let Some(state) = todo.pop() {
        if edges[state].is_empty() {
            edges[state] = failing_targets(StateId::new(state));
            todo.extend_from_slice(&edges[state]);
        }
    }
    let mut lingers = vec![false; dfa.len()];
    // A state lingers if it is on a cycle or leads to one. Each component comes after all that it reaches.
    for members in &components(&edges) {
        let endless = members.len() > 1
            || edges[members[0]].iter().any(|&to| to == members[0] || lingers[to]);
        members.iter().for_each(|&member| lingers[member] = endless);
    }
    lingers
}
