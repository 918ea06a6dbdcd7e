//! What all of JFLAP's machines share: states, and transitions between them.

use fa_automata::collections::{CollectVec, Sort, TextInterner};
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
    ids: TextInterner,
    /// The last state with each of `ids`.
    by_id: Vec<StateId>,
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
        let both = |one: [&'static str; 2], other: [&'static str; 2]| {
            let mut all = definition.members(one[0], one[1]).collect_vec();
            all.append(&mut definition.members(other[0], other[1]).collect_vec());
            all
        };
        let states = both(["state_set", "state"], ["block_set", "block"]);
        let mut numbered =
            states.iter().map_vec(|&state| (id_of(state).parse::<u64>().ok(), state));
        numbered.order_by_key(|&(id, _)| id);
        let marked = |part| both([part, "state"], [part, "block"]);
        Self::new(
            root,
            numbered.iter().map_vec(|&(_, state)| state),
            marked("start_state"),
            marked("final_states"),
            both(["transition_set", "transition"], ["transition_set", "fsa_trans"]),
        )
    }

    /// The states and transitions within `body`. From JFLAP 6 on, a Turing machine's states are blocks.
    pub fn of_version_seven(body: Element<'a>) -> Result<Self, Failure> {
        let mut states = body.children("state").collect_vec();
        states.append(&mut body.children("block").collect_vec());
        let marked =
            |mark| states.iter().filter_map_vec(|&state| state.child(mark).and(Some(state)));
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
            ids: TextInterner::default(),
            by_id: Vec::new(),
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
            } else if let Some(known) = graph.by_id.get_mut(graph.ids.intern(&id)) {
                *known = state;
                errors.push(element.error(format!("an earlier state has the id `{id}` too")));
            } else {
                graph.by_id.push(state);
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
            let mut end = |name| {
                let end = element.child(name);
                if end.is_none() {
                    errors.push(element.lacks(name));
                }
                graph.find(end?, &mut errors)
            };
            if let (Some(from), Some(to)) = (end("from"), end("to")) {
                graph.transitions.push((from, element, to));
            }
        }
        if errors.is_empty() { Ok(graph) } else { Err(Failure::Reports(errors)) }
    }

    /// The state that an element names by its id; if there is none, that joins `errors`.
    pub fn find(&self, element: Element<'_>, errors: &mut Vec<Report>) -> Option<StateId> {
        let id = id_of(element);
        let state = self.ids.find(&id).map(|number| self.by_id[number]);
        if state.is_none() {
            errors.push(element.error(format!("no state has the id `{id}`")));
        }
        state
    }

    pub fn finals(&self) -> impl Iterator<Item = StateId> {
        StateId::all(self.states.len()).filter(|state| self.states[state.index()].accepts)
    }
}
