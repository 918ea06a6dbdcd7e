//! Reads JFLAP's Turing machines. A building block is a machine within a state; each is copied
//! in, between a state that enters it and one that leaves it.

use fa_automata::collections::CollectVec;
use fa_toolkit::{Budget, CharSet, Direction, StateId, TapeAction, TuringMachine};

use super::definition::{Definition, Version};
use super::graph::Graph;
use super::xml::Element;
use crate::failure::Failure;
use crate::io::escape::quoted;

const BLANK: char = TuringMachine::BLANK;
/// Read, it is any symbol; written, it leaves the cell as it is.
pub const WILDCARD: &str = "~";
/// How deep building blocks may nest. A block that holds itself nests without end.
const DEEPEST: usize = 32;
/// What a state or a move costs the budget.
const COST: usize = 200;

struct Reader<'r, 'a> {
    machine: Option<TuringMachine>,
    file: &'r Definition<'a>,
    tapes: usize,
    budget: &'r mut Budget,
}

/// A graph's copy in the machine.
struct Copied {
    start: StateId,
    /// For each of its states, the one that its transitions leave.
    exits: Vec<StateId>,
    /// For each of its states, the symbols that some transition reads on the first tape.
    handled: Vec<CharSet>,
}

pub fn read(file: &Definition<'_>, budget: &mut Budget) -> Result<TuringMachine, Failure> {
    let tapes = match file.element.child("tapes") {
        None => 1,
        Some(count) => {
            let most = TuringMachine::MOST_TAPES;
            let number = count.text().trim().parse().ok().filter(|it| (1..=most).contains(it));
            number.ok_or_else(|| {
                count.error(format!("expected a number of tapes from 1 to {most}"))
            })?
        }
    };
    let graph = Graph::read(file)?;
    let mut reader = Reader { machine: None, file, tapes, budget };
    let copy = reader.copy(&graph, file, "", 0)?;
    let mut machine = reader.machine.expect("a graph has a state");
    machine.set_start(copy.start);
    graph.finals().for_each(|state| machine.set_accepting(copy.exits[state.index()], true));
    // These two are fa's own, for what JFLAP cannot say. JFLAP passes them over.
    if let Some(ends) = file.element.child("bounded") {
        machine.set_end_markers(
            symbol(ends.child("left"), BLANK)?,
            symbol(ends.child("right"), BLANK)?,
        );
    }
    if let Some(alphabet) = file.element.child("alphabet") {
        machine.set_alphabet(
            alphabet.text().parse().map_err(|_| alphabet.error("expected a class of letters"))?,
        );
    }
    Ok(machine)
}

fn passing(read: CharSet) -> Vec<TapeAction> {
    vec![TapeAction { read, write: None, direction: Direction::Stay }]
}

impl<'a> Reader<'_, 'a> {
    fn add_state(&mut self, name: &str) -> Result<StateId, Failure> {
        self.budget.spend(COST + name.len())?;
        Ok(match &mut self.machine {
            Some(machine) => machine.add_state(name),
            None => self.machine.insert(TuringMachine::new(name, self.tapes)).start(),
        })
    }

    fn add_move(
        &mut self,
        from: StateId,
        actions: Vec<TapeAction>,
        to: StateId,
    ) -> Result<(), Failure> {
        self.budget.spend(COST)?;
        self.machine.as_mut().expect("a move has states").add_move(from, actions, to);
        Ok(())
    }

    /// Copies a graph in, with `prefix` before the names of its states.
    fn copy(
        &mut self,
        graph: &Graph<'a>,
        definition: &Definition<'a>,
        prefix: &str,
        depth: usize,
    ) -> Result<Copied, Failure> {
        let (mut entries, mut exits) = (Vec::new(), Vec::new());
        for state in &graph.states {
            let name = format!("{prefix}{}", state.name);
            let exit = self.add_state(&name)?;
            entries.push(self.copy_block(state.element, &name, exit, depth)?.unwrap_or(exit));
            exits.push(exit);
        }
        let blank =
            definition.value("blank_symbol").and_then(|it| it.parse().ok()).unwrap_or(BLANK);
        let mut moves = Vec::new();
        let mut named = vec![CharSet::empty(); exits.len()];
        for &(from, element, to) in &graph.transitions {
            let mut actions = Vec::with_capacity(self.tapes);
            for tape in 0..self.tapes {
                actions.push(action(element, tape, definition, blank)?);
            }
            if actions[0].read.len() == 1 {
                named[from.index()] = named[from.index()].union(&actions[0].read);
            }
            moves.push((from.index(), actions, entries[to.index()]));
        }
        let mut handled = named.clone();
        for (from, mut actions, to) in moves {
            // `~` and `!a` give way to a transition that names its symbol.
            if let [only] = &mut actions[..]
                && only.read.len() > 1
            {
                only.read = only.read.difference(&named[from]);
                handled[from] = handled[from].union(&only.read);
            }
            self.add_move(exits[from], actions, to)?;
        }
        Ok(Copied { start: entries[graph.start.index()], exits, handled })
    }

    /// Copies in the machine that a state holds, if any, so that it ends in `exit`. Gives its start.
    fn copy_block(
        &mut self,
        state: Element<'a>,
        name: &str,
        exit: StateId,
        depth: usize,
    ) -> Result<Option<StateId>, Failure> {
        let (root, inner) =
            (self.file.element, state.child("structure").map(Definition::of_version_eight));
        let mut graph = match (&inner, state.child("tag").map(Element::text)) {
            (Some(inner), _) => Graph::read(inner)?,
            (None, Some(tag)) => {
                let places = [state.parent(), root.child("automaton"), Some(root)];
                let body = places.into_iter().flatten().find_map(|place| place.child(tag.trim()));
                self.budget.spend(root.child("automaton").unwrap_or(root).child_count())?;
                match body.filter(|body| body.child("state").or(body.child("block")).is_some()) {
                    Some(body) => Graph::of_version_seven(body)?,
                    None => return Ok(None),
                }
            }
            (None, None) => return Ok(None),
        };
        if depth == DEEPEST {
            return Err(state
                .error(format!("building blocks nest more than {DEEPEST} deep here"))
                .into());
        }
        if self.tapes > 1 {
            return Err(state
                .error("fa reads building blocks only in a machine with one tape")
                .into());
        }
        // In JFLAP 8 a block is done in a final state; before that, wherever it has no move.
        let ends_when_final = self.file.version == Version::Eight;
        let finals: Vec<StateId> = graph.finals().filter(|_| ends_when_final).collect_vec();
        graph.transitions.retain(|(from, ..)| finals.binary_search(from).is_err());
        let copy =
            self.copy(&graph, inner.as_ref().unwrap_or(self.file), &format!("{name}."), depth + 1)?;
        for (state, (&from, handled)) in
            graph.states.iter().zip(copy.exits.iter().zip(&copy.handled))
        {
            if state.accepts || !ends_when_final {
                self.add_move(from, passing(CharSet::all().difference(handled)), exit)?;
            }
        }
        Ok(Some(copy.start))
    }
}

/// What a transition does on one tape. One between blocks only reads.
fn action(
    transition: Element<'_>,
    tape: usize,
    definition: &Definition<'_>,
    blank: char,
) -> Result<TapeAction, Failure> {
    let part = |name: &str| {
        let is_for_tape =
            |it: &Element<'_>| it.attribute("tape").unwrap_or("1").trim() == (tape + 1).to_string();
        transition
            .child(&format!("{name}{tape}"))
            .or_else(|| transition.children(name).find(is_for_tape))
    };
    let text = |name| part(name).map(Element::own_symbols).unwrap_or_default();
    let read = match (text("read").as_str(), part("read")) {
        (WILDCARD, _) => CharSet::all(),
        (text, _) if text.starts_with('!') && text.chars().count() == 2 => {
            let but = text.chars().last().filter(|&it| it != blank).unwrap_or(BLANK);
            CharSet::all().difference(&but.into())
        }
        (_, element) => symbol(element, blank)?.into(),
    };
    if definition.kind == "block_tm" || transition.attribute("block") == Some("true") {
        return Ok(passing(read).remove(0));
    }
    let write = if text("write") == WILDCARD { None } else { Some(symbol(part("write"), blank)?) };
    let element = part("move").ok_or_else(|| transition.lacks("move"))?;
    let direction = Direction::from_name(element.text().trim());
    Ok(TapeAction {
        read,
        write,
        direction: direction.ok_or_else(|| element.error("expected `L`, `R` or `S`"))?,
    })
}

/// One tape symbol. None is the blank.
fn symbol(element: Option<Element<'_>>, blank: char) -> Result<char, Failure> {
    let Some(element) = element else { return Ok(BLANK) };
    let text = element.own_symbols();
    match text.parse::<char>() {
        _ if text.is_empty() => Ok(BLANK),
        Ok(letter) => Ok(if letter == blank { BLANK } else { letter }),
        Err(_) if text.contains('}') => {
            let report = element
                .error(format!("fa does not read JFLAP's variables, as in {}", quoted(&text)));
            Err(report.help("give each symbol its own states and transitions").into())
        }
        Err(_) => Err(element
            .error(format!("a tape symbol is one character, and {} is not", quoted(&text)))
            .into()),
    }
}
