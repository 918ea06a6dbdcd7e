//! Each kind of machine as a state diagram.

use fa_automata::collections::{CollectVec, Sort};
use fa_toolkit::{
    Acceptance, Automaton, CharSet, Moore, NondeterministicTransducer, Pda, StackId, StateId,
    TapeAction, TuringMachine,
};

use crate::picture::{Diagram, State};

/// A class this small is shown as a list, as textbooks do: `a, b`.
const LONGEST_LIST: usize = 3;
/// A class that takes more characters to write is shown by its beginning and its size.
const LONGEST_CLASS: usize = 32;

pub fn finite(machine: &Automaton) -> Diagram {
    annotated(machine, &|state| state == machine.start(), &|_| Vec::new())
}

/// An automaton with any number of start states, and more lines of text in some states.
pub fn annotated(
    machine: &Automaton,
    is_start: &dyn Fn(StateId) -> bool,
    notes: &dyn Fn(StateId) -> Vec<String>,
) -> Diagram {
    let mut diagram = Diagram::default();
    for state in machine.states() {
        let mut lines = vec![machine.name(state).to_owned()];
        lines.append(&mut notes(state));
        diagram.add_state(State {
            lines,
            start: is_start(state),
            accepting: machine.is_accepting(state),
        });
    }
    add_moves(
        &mut diagram,
        machine.edges().map_vec(|edge| (edge.from, edge.to, edge.label.as_ref(), None)),
    );
    diagram
}

/// Arrows read `in/out`. Output before the first letter and after the last is shown in the state.
pub fn transducer(machine: &NondeterministicTransducer) -> Diagram {
    let mut diagram = Diagram::default();
    // In a Mealy machine every state accepts, and nobody draws the rings.
    let all_accept = machine.states().all(|state| machine.is_accepting(state));
    let starts = machine.starts();
    for state in machine.states() {
        let start = starts.contains(&state);
        let mut lines = vec![machine.name(state).to_owned()];
        if start && !machine.initial_output().is_empty() {
            lines.push(format!("start/{}", machine.initial_output()));
        }
        if !machine.final_output(state).is_empty() {
            lines.push(format!("end/{}", machine.final_output(state)));
        }
        diagram.add_state(State {
            lines,
            start,
            accepting: machine.is_accepting(state) && !all_accept,
        });
    }
    let moves = machine
        .edges()
        .map_vec(|edge| (edge.from, edge.to, edge.input.as_ref(), Some(word(&edge.output))));
    add_moves(&mut diagram, moves);
    diagram
}

/// A state's output stands under its name.
pub fn moore(machine: &Moore) -> Diagram {
    let mut diagram = Diagram::default();
    for state in machine.states() {
        let lines =
            vec![machine.name(state).to_owned(), format!("/{}", word(machine.output(state)))];
        diagram.add_state(State { lines, start: state == machine.start(), accepting: false });
    }
    add_moves(
        &mut diagram,
        machine.edges().map_vec(|edge| (edge.from, edge.to, edge.label.as_ref(), None)),
    );
    diagram
}

/// Arrows read `letter, popped → pushed`.
pub fn pushdown(machine: &Pda) -> Diagram {
    let mut diagram = Diagram::default();
    let by_state = machine.acceptance() == Acceptance::FinalState;
    diagram.add_caption(&format!("stack starts with {}", stack(machine, machine.initial_stack())));
    diagram.add_caption(if by_state { "accepts by final state" } else { "accepts by empty stack" });
    for state in machine.states() {
        let lines = vec![machine.name(state).to_owned()];
        diagram.add_state(State {
            lines,
            start: state == machine.start(),
            accepting: by_state && machine.is_accepting(state),
        });
    }
    for (index, step) in machine.moves().iter().enumerate() {
        diagram.add_move(step.from.index(), step.to.index(), &pushdown_move(machine, index));
    }
    diagram
}

pub fn pushdown_move(machine: &Pda, index: usize) -> String {
    let step = &machine.moves()[index];
    let read = step.read.as_ref().map_or("ε".to_owned(), class);
    format!("{read}, {} → {}", stack(machine, &step.pop), stack(machine, &step.push))
}

/// Arrows read `read → written, direction`, with a `|` between tapes.
pub fn turing(machine: &TuringMachine) -> Diagram {
    let mut diagram = Diagram::default();
    if let Some([left, right]) = machine.end_markers() {
        let (left, right) = (class(&left.into()), class(&right.into()));
        diagram
            .add_caption(&format!("linear bounded: the input stands between {left} and {right}"));
    }
    for state in machine.states() {
        let lines = vec![machine.name(state).to_owned()];
        diagram.add_state(State {
            lines,
            start: state == machine.start(),
            accepting: machine.is_accepting(state),
        });
    }
    for (index, step) in machine.moves().iter().enumerate() {
        diagram.add_move(step.from.index(), step.to.index(), &turing_move(machine, index));
    }
    diagram
}

pub fn turing_move(machine: &TuringMachine, index: usize) -> String {
    let action = |TapeAction { read, write, direction }: &TapeAction| {
        let write = write.map(|letter| class(&letter.into()) + ", ").unwrap_or_default();
        format!("{} → {write}{}", class(read), direction.letter())
    };
    machine.moves()[index].actions.iter().map_vec(action).join(" | ")
}

/// Stack symbols, the top first.
pub fn stack(machine: &Pda, symbols: &[StackId]) -> String {
    let names: Vec<&str> = symbols.iter().map_vec(|&symbol| machine.stack_name(symbol));
    word(&names.join(" ")).to_owned()
}

fn word(text: &str) -> &str {
    if text.is_empty() { "ε" } else { text }
}

/// A move's ends, what it reads, and what it writes if the machine has output.
type Move<'a> = (StateId, StateId, Option<&'a CharSet>, Option<&'a str>);

/// Adds one line for all the moves that differ only in what they read.
fn add_moves<'a>(diagram: &mut Diagram, mut moves: Vec<Move<'a>>) {
    let key = |&(from, to, _, output): &Move<'a>| (from.index(), to.index(), output);
    moves.order_by_key(key);
    for alike in moves.chunk_by(|one, next| key(one) == key(next)) {
        let (mut items, mut letters) = (Vec::new(), CharSet::empty());
        for (_, _, read, _) in alike {
            match read {
                Some(read) => letters = letters.union(read),
                None => items = vec!["ε".to_owned()],
            }
        }
        if letters.len() <= LONGEST_LIST && !letters.contains(',') {
            for letter in letters.chars() {
                items.push(class(&letter.into()));
            }
        } else {
            items.push(class(&letters));
        }
        let (from, to, output) = key(&alike[0]);
        let suffix = output.map_or(String::new(), |output| format!("/{output}"));
        diagram.add_move(from, to, &(items.join(",") + &suffix));
    }
}

/// A class in regex syntax, but a lone mark such as `+` as itself: on an arrow it needs no escape.
pub fn class(letters: &CharSet) -> String {
    match letters.single() {
        Some(' ') => "␣".to_owned(),
        Some('ε') => "[ε]".to_owned(),
        Some(letter) if letter.is_ascii_graphic() => letter.to_string(),
        _ if *letters == CharSet::all() => "any".to_owned(),
        _ => {
            let exact = letters.to_string();
            match exact
                .char_indices()
                .nth(LONGEST_CLASS / 2)
                .filter(|_| exact.chars().count() > LONGEST_CLASS)
            {
                Some((cut, _)) => format!("{}… {} letters]", &exact[..cut], letters.len()),
                None => exact,
            }
        }
    }
}
