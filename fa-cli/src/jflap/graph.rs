//! What all of JFLAP's machines share: states, and transitions between them.

use std::collections::HashMap;

use fa_automata::collections::CollectVec;
use fa_toolkit::StateId;

use super::definition::{Definition, Version};
use super::xml::Element;
use crate::failure::{Failure, MOST_REPORTS, Report};

pub struct State<'a> {
    pub element: Element<'a>,
    pub name: String,
    pub accepts: bool,
}

/// States are numbered in the order of the file; in JFLAP 8, whose order is random, by their ids.
pub struct Graph<'a> {
    pub states: Vec<State<'a>>,
    pub start: StateId,
    pub transitions: Vec<(StateId, Element<'a>, StateId)>,
    by_id: HashMap<String, StateId>,
}

/// The id that an element gives: as an attribute, as a child, or as its text.
fn id_of(element: Element<'_>) -> String {
    let child = || element.child("id").map(Element::text);
    element
        .attribute("id")
        .map(str::to_owned)
        .or_else(child)
        .unwrap_or_else(|| element.text())
        .trim()
        .to_owned()
}

pub fn stop_at_many(errors: &mut Vec<Report>) -> Result<(), Failure> {
    if errors.len() < MOST_REPORTS { Ok(()) } else { Err(Failure::Reports(std::mem::take(errors))) }
}

impl<'a> Graph<'a> {
    pub fn read(definition: &Definition<'a>) -> Result<Self, Failure> {
        let root = definition.element;
        if definition.version == Version::Seven {
            // JFLAP 4 has no `<automaton>` around the states.
            return Self::of_version_seven(root.child("automaton").unwrap_or(root));
        }
        let mut states: Vec<Element<'a>> = definition
            .members("state_set", "state")
            .chain(definition.members("block_set", "block"))
            .collect_vec();
        states.sort_by_cached_key(|&state| id_of(state).parse::<u64>().ok());
        let marked = |part| {
            definition.members(part, "state").chain(definition.members(part, "block")).collect_vec()
        };
        let transitions = ["transition", "fsa_trans"]
            .into_iter()
            .flat_map(|name| definition.members("transition_set", name));
        Self::new(
            root,
            states,
            marked("start_state"),
            marked("final_states"),
            transitions.collect_vec(),
        )
    }

    /// The states and transitions within `body`. From JFLAP 6 on, a Turing machine's states are blocks.
    pub fn of_version_seven(body: Element<'a>) -> Result<Self, Failure> {
        let states: Vec<Element<'a>> =
            body.children("state").chain(body.children("block")).collect_vec();
        let marked =
            |mark| states.iter().copied().filter(|state| state.child(mark).is_some()).collect_vec();
        let (initial, accepting) = (marked("initial"), marked("final"));
        Self::new(body, states, initial, accepting, body.children("transition").collect_vec())
    }

    fn new(
        body: Element<'a>,
        states: Vec<Element<'a>>,
        initial: Vec<Element<'a>>,
        accepting: Vec<Element<'a>>,
        transitions: Vec<Element<'a>>,
    ) -> Result<Self, Failure> {
        let mut graph = Self {
            states: Vec::new(),
            start: StateId::new(0),
            transitions: Vec::new(),
            by_id: HashMap::new(),
        };
        let mut errors = Vec::new();
        for (state, element) in StateId::all(states.len()).zip(states) {
            let id = id_of(element);
            let name = element
                .attribute("name")
                .map(str::to_owned)
                .or_else(|| element.child("name").map(Element::text));
            let name = name.filter(|name| !name.is_empty()).unwrap_or_else(|| format!("q{id}"));
            graph.states.push(State { element, name, accepts: false });
            if id.is_empty() {
                errors.push(element.error("this state has no `id`"));
            } else if graph.by_id.insert(id.clone(), state).is_some() {
                errors.push(element.error(format!("an earlier state has the id `{id}` too")));
            }
            stop_at_many(&mut errors)?;
        }
        for other in initial.iter().skip(1) {
            errors.push(other.error("an earlier state is `<initial/>` too; there can be only one"));
            stop_at_many(&mut errors)?;
        }
        // A state without an id has its error already.
        let mut named = |element: &Element<'a>| {
            Some(*element)
                .filter(|&it| errors.len() < MOST_REPORTS && !id_of(it).is_empty())
                .and_then(|it| graph.find(it, &mut errors))
        };
        let start = initial.first().and_then(&mut named);
        let accepting: Vec<StateId> = accepting.iter().filter_map_vec(named);
        accepting.iter().for_each(|state| graph.states[state.index()].accepts = true);
        match start {
            Some(start) => graph.start = start,
            None if initial.is_empty() || errors.is_empty() => {
                errors.push(
                    body.error("no state is `<initial/>`")
                        .help("in JFLAP, right-click a state and tick Initial"),
                );
            }
            None => {}
        }
        for element in transitions {
            stop_at_many(&mut errors)?;
            let ends = ["from", "to"].map(|name| {
                let end = element.child(name);
                errors.extend(end.is_none().then(|| element.lacks(name)));
                graph.find(end?, &mut errors)
            });
            if let [Some(from), Some(to)] = ends {
                graph.transitions.push((from, element, to));
            }
        }
        if errors.is_empty() { Ok(graph) } else { Err(Failure::Reports(errors)) }
    }

    /// The state that an element names by its id; if there is none, that joins `errors`.
    pub fn find(&self, element: Element<'_>, errors: &mut Vec<Report>) -> Option<StateId> {
        let id = id_of(element);
        let state = self.by_id.get(&id).copied();
        errors
            .extend(state.is_none().then(|| element.error(format!("no state has the id `{id}`"))));
        state
    }

    pub fn finals(&self) -> impl Iterator<Item = StateId> {
        StateId::all(self.states.len()).filter(|state| self.states[state.index()].accepts)
    }
}
