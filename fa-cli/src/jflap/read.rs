//! Reads a JFLAP file into the toolkit's machines and grammars.

use std::collections::HashMap;

use fa_automata::collections::{CollectVec, Interner, TextInterner};
use fa_toolkit::{
    Acceptance, Automaton, Budget, CharSet, Grammar, Moore, Pda, StackId, StateId, Symbol,
    Transducer, is_epsilon,
};

use super::definition::{Definition, Version};
use super::graph::{Graph, stop_at_many};
use super::xml::{self, Element};
use super::{STACK_BOTTOM, turing};
use crate::failure::{Failure, Report};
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
    let definition = &Definition::find(Element::root(&document, source))?;
    let mut reader = Reader { definition, warnings };
    let graph = || Graph::read(definition);
    Ok(match definition.kind.as_str() {
        "fa" | "fsa" => Language::Finite(reader.finite(&graph()?)),
        "pda" => Language::Pushdown(reader.pushdown(&graph()?)),
        "mealy" | "mealy_machine" => Language::Transducer(reader.mealy(&graph()?)?),
        "moore" | "moore_machine" => Language::Moore(reader.moore(&graph()?)?),
        "turing" | "turingbb" | "block_tm" => Language::Turing(turing::read(definition, budget)?),
        "grammar" => Language::Grammar(reader.grammar()?),
        "re" | "regex" => reader.expression(budget)?,
        other => {
            let place = definition.element.child("type").unwrap_or(definition.element);
            let report = place.error(format!("fa does not read JFLAP files of type `{other}`"));
            return Err(report
                .help("it reads `fa`, `pda`, `turing`, `mealy`, `moore`, `grammar` and `re`")
                .into());
        }
    })
}

/// Makes a machine with a graph's states. The four kinds have these methods but share no trait.
macro_rules! with_states {
    ($kind:ident, $graph:expr) => {{
        let mut machine = $kind::new(&$graph.states[0].name);
        for state in &$graph.states[1..] {
            machine.add_state(&state.name);
        }
        machine.set_start($graph.start);
        machine
    }};
}

struct Reader<'r, 'a> {
    definition: &'r Definition<'a>,
    warnings: &'r mut Vec<Report>,
}

impl Reader<'_, '_> {
    fn label(&mut self, element: Element<'_>, tag: &'static str) -> String {
        self.definition.label(element, tag, self.warnings)
    }

    /// What a transition reads.
    fn input(&mut self, transition: Element<'_>) -> String {
        self.label(transition, self.definition.tag("read", "input"))
    }

    fn symbols(&mut self, element: Element<'_>, tag: &'static str) -> Vec<String> {
        self.label(element, tag);
        self.definition.symbols(element, tag)
    }

    fn finite(&mut self, graph: &Graph<'_>) -> Automaton {
        let mut machine = with_states!(Automaton, graph);
        graph.finals().for_each(|state| machine.set_accepting(state, true));
        for &(from, element, to) in &graph.transitions {
            let read = self.input(element);
            match read.chars().collect_vec()[..] {
                // JFLAP 7.1 reads one character of the range.
                ['[', first, '-', last, ']'] if first <= last => {
                    machine.add_edge(from, first..=last, to)
                }
                _ => machine.add_word(from, &read, to),
            }
        }
        let listed = self.definition.members("input_alph", "symbol").map_vec(Element::text);
        let listed = CharSet::from_iter(listed.join("").chars().collect_vec());
        machine.with_alphabet(&listed.union(machine.alphabet()))
    }

    fn pushdown(&mut self, graph: &Graph<'_>) -> Pda {
        let mut machine = with_states!(Pda, graph);
        let bottom = machine
            .stack_symbol(self.definition.value("BOS_symbol").as_deref().unwrap_or(STACK_BOTTOM));
        machine.set_initial_stack(&[bottom]);
        graph.finals().for_each(|state| machine.set_accepting(state, true));
        if graph.finals().next().is_none() {
            machine.set_acceptance(Acceptance::EmptyStack);
        }
        for &(from, element, to) in &graph.transitions {
            let letters: Vec<char> = self.input(element).chars().collect_vec();
            let mut stack = |tag| -> Vec<StackId> {
                self.symbols(element, tag).iter().map_vec(|name| machine.stack_symbol(name))
            };
            let (pop, push) = (stack("pop"), stack("push"));
            // A read of several characters pops on the first and pushes on the last. The guard keeps
            // the stack from being empty in between, where that would accept.
            let (mut at, mut pop) = (from, pop);
            for &letter in letters.iter().take(letters.len().saturating_sub(1)) {
                let next =
                    machine.add_state(&format!("{}_{letter}", graph.states[from.index()].name));
                machine.add_move(at, Some(letter.into()), &pop, next, &[bottom]);
                (at, pop) = (next, vec![bottom]);
            }
            machine.add_move(at, letters.last().map(|&letter| letter.into()), &pop, to, &push);
        }
        machine
    }

    /// JFLAP 8 lists outputs apart: each with its state, and in a Mealy machine with its input.
    fn listed_outputs(
        &mut self,
        graph: &Graph<'_>,
    ) -> Result<HashMap<(StateId, String), String>, Failure> {
        let mut outputs = HashMap::new();
        for element in self.definition.members("output_set", "output_func") {
            let (named, mut errors) =
                (element.child("state").ok_or_else(|| element.lacks("state"))?, Vec::new());
            let state = graph.find(named, &mut errors).ok_or(Failure::Reports(errors))?;
            let input = self.definition.symbols(element, "input").concat();
            outputs.insert((state, input), self.label(element, "output"));
        }
        Ok(outputs)
    }

    fn mealy(&mut self, graph: &Graph<'_>) -> Result<Transducer, Failure> {
        let mut machine = with_states!(Transducer, graph);
        let listed = self.listed_outputs(graph)?;
        // A read of several characters goes through states that do not accept, shared between reads
        // that begin alike, and gives its output at the end. This has the state that each edge
        // enters if the read goes on, and the transition that made the edge.
        let mut edges: Vec<(Option<StateId>, usize)> = Vec::new();
        let mut numbers = Interner::default();
        let mut reads: Vec<String> = Vec::new();
        for &(from, element, to) in &graph.transitions {
            let read = self.input(element);
            if read.is_empty() {
                return Err(element
                    .error("a Mealy machine's transition must read something")
                    .into());
            }
            let output = listed
                .get(&(from, read.clone()))
                .cloned()
                .unwrap_or_else(|| self.label(element, "transout"));
            let mut at = from;
            for (offset, letter) in read.char_indices() {
                let is_last = offset + letter.len_utf8() == read.len();
                at = match edges.get(numbers.intern(&[at.index(), letter as usize])) {
                    Some(&(Some(next), _)) if !is_last => next,
                    Some(&(_, other)) => {
                        return Err(clash(element, machine.name(from), &read, &reads[other]));
                    }
                    None => {
                        let next = if is_last {
                            to
                        } else {
                            machine
                                .add_state(&format!("{}_{letter}", graph.states[from.index()].name))
                        };
                        machine.set_accepting(next, is_last);
                        machine.add_edge(at, letter, if is_last { &output } else { "" }, next)?;
                        edges.push(((!is_last).then_some(next), reads.len()));
                        next
                    }
                };
            }
            reads.push(read);
        }
        Ok(machine)
    }

    fn moore(&mut self, graph: &Graph<'_>) -> Result<Moore, Failure> {
        let mut machine = with_states!(Moore, graph);
        let listed = self.listed_outputs(graph)?;
        for (id, state) in StateId::all(graph.states.len()).zip(&graph.states) {
            let output = listed.get(&(id, String::new())).cloned();
            machine.set_output(id, &output.unwrap_or_else(|| self.label(state.element, "output")));
        }
        for &(from, element, to) in &graph.transitions {
            let Ok(letter) = self.input(element).parse::<char>() else {
                return Err(element
                    .error("a Moore machine's transition must read one character")
                    .into());
            };
            machine.add_edge(from, letter, to).map_err(|error| element.error(error.to_string()))?;
        }
        Ok(machine)
    }

    fn grammar(&mut self) -> Result<Grammar, Failure> {
        let (definition, root) = (self.definition, self.definition.element);
        let mut productions = root.children("production").collect_vec();
        productions.append(&mut definition.members("production_set", "production").collect_vec());
        let first =
            productions.first().ok_or_else(|| root.error("this grammar has no `<production>`"))?;
        let tags = [definition.tag("left", "lhs"), definition.tag("right", "rhs")];
        let mut listed = TextInterner::default();
        for symbol in definition.members("variable_alph", "symbol") {
            listed.insert(&symbol.text());
        }
        let is_variable = |symbol: &str| {
            if listed.all().is_empty() {
                symbol.starts_with(char::is_uppercase)
            } else {
                listed.contains(symbol)
            }
        };
        let start = match (definition.value("start_var"), &definition.symbols(*first, tags[0])[..])
        {
            (Some(start), _) => start,
            _ if definition.version == Version::Eight => {
                return Err(root.error("this grammar has no start variable").into());
            }
            (None, [only]) if is_variable(only) => only.clone(),
            (None, _) => {
                let message = "the left side of the first production is the start, so it must be one capital letter";
                return Err(first.error(message).into());
            }
        };
        let mut grammar = Grammar::new(&start);
        let mut errors = Vec::new();
        for production in productions {
            let mut side = |tag| {
                let mut symbols = Vec::new();
                for name in &self.symbols(production, tag) {
                    match is_variable(name) {
                        true => symbols.push(Symbol::Nonterminal(grammar.nonterminal(name))),
                        false => {
                            name.chars().for_each(|it| symbols.push(Symbol::Terminal(it.into())))
                        }
                    }
                }
                symbols
            };
            let (left, right) = (side(tags[0]), side(tags[1]));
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
    fn expression(&mut self, budget: &mut Budget) -> Result<Language, Failure> {
        let root = self.definition.element;
        let element =
            root.child("expression").or_else(|| self.definition.members("exp", "exp").next());
        let element =
            element.ok_or_else(|| root.lacks(self.definition.tag("expression", "exp")))?;
        let text = element.text();
        if let Some(letter) = text.chars().find(|letter| " |".contains(*letter)) {
            let message =
                format!("in JFLAP's expressions {} is a symbol", quoted(letter.to_string()));
            self.warnings.push(element.warning(message).help("a choice is `a+b`, with no blanks"));
        }
        let translate = |c: char| match c {
            '+' => "|".to_owned(),
            '∅' => r"[^\s\S]".to_owned(),
            '(' | ')' | '*' => c.to_string(),
            _ if c == '!' || is_epsilon(&c.to_string()) => "(?:)".to_owned(),
            _ => format!("\\x{{{:x}}}", u32::from(c)),
        };
        let mut regex = String::new();
        text.chars().for_each(|c| regex += &translate(c));
        match Automaton::from_regex(&regex, budget) {
            Ok(machine) => Ok(Language::Regex(machine, Origin::Regex(regex))),
            Err(fa_toolkit::Error::Syntax(errors)) => {
                Err(Failure::Reports(errors.iter().map_vec(|error| element.error(error.message()))))
            }
            Err(other) => Err(other.into()),
        }
    }
}

fn clash(element: Element<'_>, state: &str, read: &str, other: &str) -> Failure {
    let message = match read == other {
        true => format!("the state `{state}` has two transitions on `{read}`"),
        false => format!(
            "the state `{state}` has transitions on `{other}` and on `{read}`, and one label begins the other"
        ),
    };
    element
        .error(message)
        .help("a Mealy machine never has a choice; a `.fa` file with the heading `transducer` may")
        .into()
}
