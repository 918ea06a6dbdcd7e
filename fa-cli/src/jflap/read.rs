//! Reads a `.jff` file into the toolkit's machines and grammars.

use std::collections::hash_map::{Entry, HashMap};

use fa_toolkit::{
    Acceptance, Automaton, Budget, CharSet, Grammar, Moore, Pda, StackId, StateId, Symbol,
    Transducer,
};

use super::STACK_BOTTOM;
use super::xml::{self, Element};
use crate::failure::{Failure, MOST_REPORTS, Report};
use crate::io::escape::quoted;
use crate::io::file::Source;
use crate::lang::{Language, Origin};

pub fn read(
    source: &Source,
    budget: &mut Budget,
    warnings: &mut Vec<Report>,
) -> Result<Language, Failure> {
    let text = xml::without_declaration(source);
    let document = xml::parse(&text, source)?;
    let root = Element::root(&document, source);
    if root.name() != "structure" {
        return Err(root.error("a JFLAP file begins with `<structure>`").into());
    }
    let kind = root
        .child("type")
        .ok_or_else(|| root.lacks("type").help("fa does not read the files of JFLAP 8"))?;
    Ok(match kind.text().trim().to_lowercase().as_str() {
        "fa" => Language::Finite(finite(&Graph::read(root)?, warnings)),
        "pda" => Language::Pushdown(pushdown(&Graph::read(root)?)),
        "mealy" => Language::Transducer(mealy(&Graph::read(root)?)?),
        "moore" => Language::Moore(moore(&Graph::read(root)?)?),
        "grammar" => Language::Grammar(grammar(root)?),
        "re" => {
            let written = root.child("expression").ok_or_else(|| root.lacks("expression"))?;
            expression(written, budget)?
        }
        other => {
            let report = kind.error(format!("fa does not read JFLAP files of type `{other}`"));
            return Err(report
                .help("it reads `fa`, `pda`, `mealy`, `moore`, `grammar` and `re`")
                .into());
        }
    })
}

/// What all of JFLAP's machines share. States are numbered in the order of the file.
struct Graph<'a> {
    states: Vec<Element<'a>>,
    names: Vec<String>,
    start: StateId,
    transitions: Vec<(StateId, Element<'a>, StateId)>,
}

impl<'a> Graph<'a> {
    fn read(root: Element<'a>) -> Result<Self, Failure> {
        // JFLAP 4 has no `<automaton>` around the states.
        let body = root.child("automaton").unwrap_or(root);
        let states: Vec<Element<'a>> = body.children("state").collect();
        let (mut errors, mut names, mut by_id) = (Vec::new(), Vec::new(), HashMap::new());
        let mut start = None;
        for (state, element) in StateId::all(states.len()).zip(&states) {
            let id = element.attribute("id").unwrap_or_default().trim();
            if id.is_empty() {
                errors.push(element.error("this state has no `id`"));
            } else if by_id.insert(id, state).is_some() {
                errors.push(element.error(format!("an earlier state has the id `{id}` too")));
            }
            if element.child("initial").is_some() && start.replace(state).is_some() {
                errors.push(
                    element.error("an earlier state is `<initial/>` too; there can be only one"),
                );
            }
            let name = element.attribute("name").filter(|name| !name.is_empty());
            stop_at_many(&mut errors)?;
            names.push(name.map_or_else(|| format!("q{id}"), str::to_owned));
        }
        if start.is_none() {
            errors.push(
                body.error("no state is `<initial/>`")
                    .help("in JFLAP, right-click a state and tick Initial"),
            );
        }
        let mut transitions = Vec::new();
        for element in body.children("transition") {
            let ends = ["from", "to"].map(|name| {
                let Some(end) = element.child(name) else {
                    errors.push(element.lacks(name));
                    return None;
                };
                let state = by_id.get(end.text().trim()).copied();
                if state.is_none() {
                    errors.push(end.error(format!("no state has the id `{}`", end.text())));
                }
                state
            });
            if let [Some(from), Some(to)] = ends {
                transitions.push((from, element, to));
            }
            stop_at_many(&mut errors)?;
        }
        match start {
            Some(start) if errors.is_empty() => Ok(Self { states, names, start, transitions }),
            _ => Err(Failure::Reports(errors)),
        }
    }

    fn finals(&self) -> impl Iterator<Item = StateId> {
        StateId::all(self.states.len())
            .filter(|state| self.states[state.index()].child("final").is_some())
    }
}

fn stop_at_many(errors: &mut Vec<Report>) -> Result<(), Failure> {
    if errors.len() < MOST_REPORTS { Ok(()) } else { Err(Failure::Reports(std::mem::take(errors))) }
}

/// Makes a machine with a graph's states. The four kinds have these methods but share no trait.
macro_rules! with_states {
    ($kind:ident, $graph:expr) => {{
        let mut machine = $kind::new(&$graph.names[0]);
        for name in &$graph.names[1..] {
            machine.add_state(name);
        }
        machine.set_start($graph.start);
        machine
    }};
}

fn finite(graph: &Graph<'_>, warnings: &mut Vec<Report>) -> Automaton {
    let mut machine = with_states!(Automaton, graph);
    graph.finals().for_each(|state| machine.set_accepting(state, true));
    for &(from, element, to) in &graph.transitions {
        let read = element.symbols("read");
        match read.chars().collect::<Vec<_>>()[..] {
            // JFLAP 7.1 reads one character of the range.
            ['[', first, '-', last, ']'] if first <= last => {
                machine.add_edge(from, first..=last, to)
            }
            [_, ',', _, ..] if warnings.len() < MOST_REPORTS => {
                let message =
                    format!("this transition reads the string {}, commas included", quoted(&read));
                warnings.push(
                    element.warning(message).help("for a choice, give each symbol a transition"),
                );
                machine.add_word(from, &read, to);
            }
            _ => machine.add_word(from, &read, to),
        }
    }
    machine
}

fn pushdown(graph: &Graph<'_>) -> Pda {
    let mut machine = with_states!(Pda, graph);
    let bottom = machine.stack_symbol(STACK_BOTTOM);
    machine.set_initial_stack(&[bottom]);
    graph.finals().for_each(|state| machine.set_accepting(state, true));
    if graph.finals().next().is_none() {
        machine.set_acceptance(Acceptance::EmptyStack);
    }
    for &(from, element, to) in &graph.transitions {
        let [pop, push] = ["pop", "push"].map(|name| -> Vec<StackId> {
            element.symbols(name).chars().map(|c| machine.stack_symbol(&c.to_string())).collect()
        });
        // A read of several characters pops on the first and pushes on the last. The guard keeps
        // the stack from being empty in between, where that would accept.
        let letters: Vec<char> = element.symbols("read").chars().collect();
        let (mut at, mut pop) = (from, pop);
        for &letter in letters.iter().take(letters.len().saturating_sub(1)) {
            let next = machine.add_state(&format!("{}_{letter}", graph.names[from.index()]));
            machine.add_move(at, Some(letter.into()), &pop, next, &[bottom]);
            (at, pop) = (next, vec![bottom]);
        }
        machine.add_move(at, letters.last().map(|&letter| letter.into()), &pop, to, &push);
    }
    machine
}

fn mealy(graph: &Graph<'_>) -> Result<Transducer, Failure> {
    let mut machine = with_states!(Transducer, graph);
    // A read of several characters goes through states that do not accept, shared between reads
    // that begin alike, and gives its output at the end.
    let mut inside: HashMap<(StateId, char), StateId> = HashMap::new();
    for &(from, element, to) in &graph.transitions {
        let clash = |error| element.error(format!("{error}"));
        let mut letters: Vec<char> = element.symbols("read").chars().collect();
        let last = letters
            .pop()
            .ok_or_else(|| element.error("a Mealy machine's transition must read something"))?;
        let mut at = from;
        for letter in letters {
            if let Entry::Vacant(entry) = inside.entry((at, letter)) {
                let next = machine.add_state(&format!("{}_{letter}", machine.name(at)));
                machine.set_accepting(next, false);
                machine.add_edge(at, letter, "", next).map_err(clash)?;
                entry.insert(next);
            }
            at = inside[&(at, letter)];
        }
        machine.add_edge(at, last, &element.symbols("transout"), to).map_err(clash)?;
    }
    Ok(machine)
}

fn moore(graph: &Graph<'_>) -> Result<Moore, Failure> {
    let mut machine = with_states!(Moore, graph);
    for (state, element) in StateId::all(graph.states.len()).zip(&graph.states) {
        machine.set_output(state, &element.symbols("output"));
    }
    for &(from, element, to) in &graph.transitions {
        let [letter] = element.symbols("read").chars().collect::<Vec<_>>()[..] else {
            return Err(element
                .error("a Moore machine's transition must read one character")
                .into());
        };
        machine.add_edge(from, letter, to).map_err(|error| element.error(error.to_string()))?;
    }
    Ok(machine)
}

fn grammar(root: Element<'_>) -> Result<Grammar, Failure> {
    let productions: Vec<Element<'_>> = root.children("production").collect();
    let first =
        productions.first().ok_or_else(|| root.error("this grammar has no `<production>`"))?;
    let start = first.symbols("left");
    if !matches!(start.chars().collect::<Vec<_>>()[..], [letter] if letter.is_uppercase()) {
        let message =
            "the left side of the first production is the start, so it must be one capital letter";
        return Err(first.error(message).into());
    }
    let mut grammar = Grammar::new(&start);
    let mut errors = Vec::new();
    for production in productions {
        let [left, right] = ["left", "right"].map(|side| -> Vec<Symbol> {
            let symbol = |c: char| match c.is_uppercase() {
                true => Symbol::Nonterminal(grammar.nonterminal(&c.to_string())),
                false => Symbol::Terminal(CharSet::from(c)),
            };
            production.symbols(side).chars().map(symbol).collect()
        });
        // JFLAP saves the blank row at the end of its table as a production.
        if (!left.is_empty() || !right.is_empty())
            && let Err(error) = grammar.add_rule(left, right)
        {
            errors.push(production.error(error.to_string()));
            stop_at_many(&mut errors)?;
        }
    }
    if errors.is_empty() { Ok(grammar) } else { Err(Failure::Reports(errors)) }
}

/// In JFLAP's expressions `+` is a choice and `!` the empty string; only `*` and brackets are
/// special besides.
fn expression(element: Element<'_>, budget: &mut Budget) -> Result<Language, Failure> {
    let translate = |c| match c {
        '+' => "|".to_owned(),
        '!' | 'λ' | 'ε' => "(?:)".to_owned(),
        '(' | ')' | '*' => c.to_string(),
        _ => format!("\\x{{{:x}}}", u32::from(c)),
    };
    let regex: String = element.text().chars().map(translate).collect();
    Automaton::from_regex(&regex, budget)
        .map(|machine| Language::Regex(machine, Origin::Regex(regex)))
        .map_err(|error| match error {
            fa_toolkit::Error::Syntax(errors) => Failure::Reports(
                errors.iter().map(|error| element.error(error.message())).collect(),
            ),
            other => other.into(),
        })
}
