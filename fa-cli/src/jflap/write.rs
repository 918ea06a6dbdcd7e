//! Writes machines and grammars as JFLAP 7 does, with the states laid out.

use fa_automata::collections::{CollectVec, Interner};
use fa_toolkit::{
    Acceptance, Automaton, CharSet, Grammar, Moore, Pda, StackId, StateId, Symbol, TapeAction,
    Transducer, TuringMachine, is_epsilon,
};

use super::STACK_BOTTOM;
use super::turing::WILDCARD;
use crate::context::Context;
use crate::failure::{Failure, Report};
use crate::io::escape::{quoted, visible, xml};
use crate::lang::{Language, diagram};
use crate::picture::{Diagram, layout};

/// JFLAP needs a transition for each character, so a larger class is refused.
const LARGEST_CLASS: usize = 1024;

pub fn write(language: &Language, cx: &Context) -> Result<String, Failure> {
    let (kind, body) = match language {
        Language::Transducer(machine) => ("mealy", mealy(machine)?),
        Language::Moore(machine) => ("moore", moore(machine)?),
        Language::Pushdown(machine) => ("pda", pushdown(machine)?),
        Language::Turing(machine) => ("turing", turing(machine, cx)?),
        Language::Nondeterministic(_) => {
            return Err(Failure::new("JFLAP has no transducer with a choice of moves")
                .help("keep it in a `.fa` file"));
        }
        Language::Grammar(_) | Language::Rules(_) => ("grammar", grammar(&language.grammar(cx)?)?),
        Language::Finite(machine) if machine.edges().flat_map(|edge| &edge.label).all(is_small) => {
            ("fa", finite(machine)?)
        }
        // Over Unicode, the large class is most often the one that leads to the dead state.
        Language::Finite(machine) => ("fa", finite(&machine.trim())?),
        Language::Regex(..) | Language::Bytes(..) | Language::Lexer(_) => {
            ("fa", finite(&language.smallest_automaton(cx)?)?)
        }
    };
    Ok(format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n\
         <structure>\n\t<type>{kind}</type>\n{body}</structure>\n"
    ))
}

/// The inside of an `<automaton>`.
struct Body {
    centres: Vec<(f64, f64)>,
    start: StateId,
    text: String,
}

impl Body {
    fn new(diagram: &Diagram, start: StateId) -> Self {
        let grid = || (0..diagram.state_count()).map_vec(grid_position);
        let centres = layout::place(diagram).map_or_else(|_| grid(), |layout| layout.centres());
        Self { centres, start, text: String::new() }
    }

    fn state(&mut self, state: StateId, name: &str, rest: &str) {
        let (id, name) = (state.index(), xml(&visible(name)));
        let (x, y) = self.centres.get(id).copied().unwrap_or((0.0, 0.0));
        let initial = if state == self.start { "<initial/>" } else { "" };
        self.text += &format!(
            "\t\t<state id=\"{id}\" name=\"{name}\"><x>{x:.1}</x><y>{y:.1}</y>{initial}{rest}</state>\n"
        );
    }

    /// Adds a transition for each character of `read`, or one that reads nothing.
    fn transitions(
        &mut self,
        from: StateId,
        to: StateId,
        read: Option<&CharSet>,
        rest: &str,
    ) -> Result<(), Failure> {
        for read in read.map_or(Ok(vec![String::new()]), letters)? {
            self.transition(from, to, &(element("read", &read)? + rest));
        }
        Ok(())
    }

    fn transition(&mut self, from: StateId, to: StateId, rest: &str) {
        let (from, to) = (from.index(), to.index());
        self.text +=
            &format!("\t\t<transition><from>{from}</from><to>{to}</to>{rest}</transition>\n");
    }

    fn finish(self) -> String {
        format!("\t<automaton>\n{}\t</automaton>\n", self.text)
    }
}

fn grid_position(state: usize) -> (f64, f64) {
    (60.0 + 120.0 * (state % 16) as f64, 60.0 + 120.0 * (state / 16) as f64)
}

fn is_small(class: &CharSet) -> bool {
    class.len() <= LARGEST_CLASS
}

fn letters(class: &CharSet) -> Result<Vec<String>, Failure> {
    if !is_small(class) {
        let message =
            format!("JFLAP has no classes, and `{class}` holds {} characters", class.len());
        return Err(Failure::new(message).help("name the letters that matter with `--alphabet`"));
    }
    Ok(class.chars().map_vec(String::from))
}

fn element(name: &str, text: &str) -> Result<String, Failure> {
    let forbidden = |c: &char| matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}');
    if let Some(c) = text.chars().find(forbidden) {
        let message = format!(
            "a JFLAP file is XML, which cannot hold the character {}",
            quoted(c.to_string())
        );
        return Err(Failure::new(message).help("name the letters that matter with `--alphabet`"));
    }
    Ok(match text {
        "" => format!("<{name}/>"),
        // With a reference, it is not mistaken for the empty string or for a slip.
        _ if is_epsilon(text) || text.contains([' ', '|', '∈']) => {
            let references = text.chars().map_vec(|it| format!("&#{};", u32::from(it))).join("");
            format!("<{name}>{references}</{name}>")
        }
        _ => format!("<{name}>{}</{name}>", xml(text)),
    })
}

fn final_mark(accepting: bool) -> &'static str {
    if accepting { "<final/>" } else { "" }
}

fn finite(machine: &Automaton) -> Result<String, Failure> {
    let mut body = Body::new(&diagram::finite(machine), machine.start());
    for state in machine.states() {
        body.state(state, machine.name(state), final_mark(machine.is_accepting(state)));
    }
    for edge in machine.edges() {
        body.transitions(edge.from, edge.to, edge.label.as_ref(), "")?;
    }
    Ok(body.finish())
}

fn mealy(machine: &Transducer) -> Result<String, Failure> {
    let plain = |state| machine.is_accepting(state) && machine.final_output(state).is_empty();
    if !machine.states().all(plain) {
        let message = "JFLAP's Mealy machines accept in every state and have no \
             final output, unlike this transducer";
        return Err(Failure::new(message).help("keep it in a `.fa` file"));
    }
    if !machine.initial_output().is_empty() {
        let message =
            "JFLAP's Mealy machines put out nothing before they read, unlike this transducer";
        return Err(
            Failure::new(message).help("write it as a Moore machine: `--to moore -o FILE.jff`")
        );
    }
    let mut body = Body::new(&diagram::transducer(&machine.into()), machine.start());
    machine.states().for_each(|state| body.state(state, machine.name(state), ""));
    for edge in machine.edges() {
        body.transitions(
            edge.from,
            edge.to,
            Some(&edge.input),
            &element("transout", &edge.output)?,
        )?;
    }
    Ok(body.finish())
}

fn moore(machine: &Moore) -> Result<String, Failure> {
    let mut body = Body::new(&diagram::moore(machine), machine.start());
    for state in machine.states() {
        body.state(state, machine.name(state), &element("output", machine.output(state))?);
    }
    // JFLAP repeats a state's output on each transition into it.
    for edge in machine.edges() {
        let output = element("transout", machine.output(edge.to))?;
        body.transitions(edge.from, edge.to, edge.label.as_ref(), &output)?;
    }
    Ok(body.finish())
}

/// The same language from a machine that starts with one symbol on its stack and has a final state.
fn as_jflap_runs_it(machine: &Pda) -> Pda {
    let mut machine = match machine.acceptance() {
        Acceptance::FinalState => machine.clone(),
        _ => machine.to_final_state(),
    };
    if machine.initial_stack().len() != 1 {
        let (stack, old_start) = (machine.initial_stack().to_vec(), machine.start());
        let (start, bottom) = (machine.add_state("start"), machine.stack_symbol(STACK_BOTTOM));
        machine.add_move(start, None, &[bottom], old_start, &stack);
        machine.set_start(start);
        machine.set_initial_stack(&[bottom]);
    }
    if !machine.states().any(|state| machine.is_accepting(state)) {
        let unreachable = machine.add_state("never");
        machine.set_accepting(unreachable, true);
    }
    machine
}

fn pushdown(machine: &Pda) -> Result<String, Failure> {
    let machine = as_jflap_runs_it(machine);
    let bottom = machine.initial_stack()[0];
    let wanted = machine.stack_symbols().map(|symbol| match machine.stack_name(symbol) {
        _ if symbol == bottom => STACK_BOTTOM,
        STACK_BOTTOM => "",
        name => name,
    });
    // Ideographs are the longest run of letters, for when the Latin ones run out.
    let spare = &mut ('A'..='Y').chain('0'..='9').chain('\u{4e00}'..='\u{9fff}');
    let letters = one_letter_each(&wanted.collect_vec(), char::is_ascii_graphic, spare)
        .ok_or_else(|| {
            Failure::new("this machine has more stack symbols than JFLAP has characters for")
        })?;
    let spell = |symbols: &[StackId]| {
        String::from_iter(&symbols.iter().map_vec(|symbol| letters[symbol.index()]))
    };

    let mut body = Body::new(&diagram::pushdown(&machine), machine.start());
    for state in machine.states() {
        body.state(state, machine.name(state), final_mark(machine.is_accepting(state)));
    }
    for step in machine.moves() {
        let stack = element("pop", &spell(&step.pop))? + &element("push", &spell(&step.push))?;
        body.transitions(step.from, step.to, step.read.as_ref(), &stack)?;
    }
    Ok(body.finish())
}

fn tape_symbol(letter: char) -> Result<String, Failure> {
    match letter.to_string() {
        _ if letter == TuringMachine::BLANK => Ok(String::new()),
        text if text == WILDCARD => {
            Err(Failure::new("in JFLAP `~` stands for any symbol, and here it is one"))
        }
        text => Ok(text),
    }
}

/// What transitions must read to match `class`, beside the symbols that their state has `named`.
fn tape_reads(class: &CharSet, named: &CharSet) -> Result<Vec<String>, Failure> {
    let left_out = CharSet::all().difference(class).difference(named);
    match left_out.single() {
        None if left_out.is_empty() && class.intersection(named).is_empty() => {
            Ok(vec![WILDCARD.to_owned()])
        }
        Some(letter) if class.intersection(named).is_empty() => Ok(vec![format!("!{letter}")]),
        _ => {
            let mut reads = letters(class)?;
            for (read, letter) in reads.iter_mut().zip(class.chars()) {
                *read = tape_symbol(letter)?;
            }
            Ok(reads)
        }
    }
}

fn turing(machine: &TuringMachine, cx: &Context) -> Result<String, Failure> {
    let tapes = machine.tape_count();
    let mut head = if tapes > 1 { format!("\t<tapes>{tapes}</tapes>\n") } else { String::new() };
    if let Some([left, right]) = machine.end_markers() {
        let ends = element("left", &tape_symbol(left)?)? + &element("right", &tape_symbol(right)?)?;
        head += &format!("\t<bounded>{ends}</bounded>\n");
        cx.console.report(&Report::note("JFLAP has no linear bounded automata: it runs this on an endless tape, and any end markers must be typed with the input"));
    }
    // Given the letters of the input, a tape can hold only so many symbols.
    let mut possible = CharSet::all();
    if let Some(alphabet) = machine.alphabet() {
        let members = alphabet
            .ranges()
            .map_vec(|it| {
                format!(r"\u{{{:X}}}-\u{{{:X}}}", u32::from(*it.start()), u32::from(*it.end()))
            })
            .join("");
        head += &format!(
            "\t<alphabet>[{}]</alphabet>\n",
            if members.is_empty() { r"^\s\S" } else { &members }
        );
        let mut written = vec![TuringMachine::BLANK];
        if let Some(ends) = machine.end_markers() {
            written.extend_from_slice(&ends);
        }
        for step in machine.moves() {
            written.append(&mut step.actions.iter().filter_map_vec(|it| it.write));
        }
        possible = alphabet.union(&CharSet::from_iter(written));
    }
    let mut body = Body::new(&diagram::turing(machine), machine.start());
    for state in machine.states() {
        body.state(state, machine.name(state), final_mark(machine.is_accepting(state)));
    }
    let mut named = vec![CharSet::empty(); machine.state_count()];
    for step in machine.moves().iter().filter(|step| tapes == 1 && is_small(&step.actions[0].read))
    {
        named[step.from.index()] = named[step.from.index()].union(&step.actions[0].read);
    }
    let budget = &mut cx.budget();
    for step in machine.moves() {
        let mut transitions = vec![String::new()];
        for (TapeAction { read, write, direction }, tape) in step.actions.iter().zip(1..) {
            let mut longer = Vec::new();
            for read in tape_reads(&read.intersection(&possible), &named[step.from.index()])? {
                let kept =
                    if read.chars().count() > 1 { WILDCARD.to_owned() } else { read.clone() };
                let write = write.map_or(Ok(kept), tape_symbol)?;
                let parts = [("read", read), ("write", write), ("move", direction.letter().into())];
                let mut text = String::new();
                for (name, content) in parts {
                    let attribute =
                        if tapes > 1 { format!(" tape=\"{tape}\"") } else { String::new() };
                    text +=
                        &element(name, &content)?.replacen(name, &format!("{name}{attribute}"), 1);
                }
                budget.spend(transitions.len() * tape * text.len())?;
                transitions.iter().for_each(|before| longer.push(format!("{before}{text}")));
            }
            transitions = longer;
        }
        transitions.iter().for_each(|rest| body.transition(step.from, step.to, rest));
    }
    Ok(head + &body.finish())
}

/// A different character for each name: the name itself if it is one that `fits`, else a spare one.
fn one_letter_each(
    names: &[&str],
    fits: fn(&char) -> bool,
    mut spare: &mut dyn Iterator<Item = char>,
) -> Option<Vec<char>> {
    let (mut taken, mut letters) = (Interner::default(), Vec::new());
    let mut take = |letter: char| taken.insert(&[letter as usize]);
    let own = names.iter().map_vec(|name| name.parse().ok().filter(|c| fits(c) && take(*c)));
    for letter in &own {
        letters.push(match letter {
            Some(own) => *own,
            None => (&mut spare).find(|&c| take(c))?,
        });
    }
    Some(letters)
}

fn grammar(grammar: &Grammar) -> Result<String, Failure> {
    const AS_MACHINE: &str = "write it as a machine instead: `--to pda -o FILE.jff`";
    let terminals = letters(&grammar.terminals())?;
    if let Some(capital) = terminals.iter().find(|letter| letter.starts_with(char::is_uppercase)) {
        let message =
            format!("JFLAP takes every capital for a variable, and here `{capital}` is a terminal");
        return Err(Failure::new(message).help(AS_MACHINE));
    }
    // A class gets a variable of its own, which keeps the number of productions linear.
    let mut classes: Vec<&CharSet> = Vec::new();
    for rule in grammar.rules() {
        for symbol in rule.left.iter().chain(&rule.right) {
            if let Symbol::Terminal(class) = symbol
                && class.single().is_none()
                && !classes.contains(&class)
            {
                classes.push(class);
            }
        }
    }
    if !classes.is_empty() && !grammar.is_context_free() {
        return Err(Failure::new(
            "JFLAP has no classes; write a rule for each of their characters",
        ));
    }
    let mut names = grammar.nonterminals().map_vec(|id| grammar.name(id));
    names.resize(names.len() + classes.len(), "");
    let capitals = &mut ('A'..='\u{ffff}').filter(|c| c.is_uppercase());
    let variables = one_letter_each(&names, |c| c.is_uppercase(), capitals).ok_or_else(|| {
        Failure::new("this grammar has more variables than there are capitals").help(AS_MACHINE)
    })?;
    let class_variables = &variables[names.len() - classes.len()..];
    let spell = |symbols: &[Symbol]| -> String {
        let letter = |symbol: &Symbol| match symbol {
            Symbol::Nonterminal(id) => Some(variables[id.index()]),
            Symbol::Terminal(class) => class
                .single()
                .or_else(|| Some(class_variables[classes.iter().position(|c| *c == class)?])),
        };
        String::from_iter(&symbols.iter().filter_map_vec(letter))
    };

    let mut productions: Vec<(String, String)> =
        grammar.rules().iter().map_vec(|rule| (spell(&rule.left), spell(&rule.right)));
    for (class, variable) in classes.iter().zip(class_variables) {
        for c in class.chars() {
            productions.push((variable.to_string(), c.to_string()));
        }
    }
    // JFLAP starts at the first production's left side. S → S derives nothing new.
    let start = variables[grammar.start().index()].to_string();
    let first = productions.iter().position(|(left, _)| *left == start);
    let first = first.map_or_else(|| (start.clone(), start), |index| productions.remove(index));
    productions.insert(0, first);
    let mut text = String::new();
    for (left, right) in &productions {
        let sides = element("left", left)? + &element("right", right)?;
        text += &format!("\t<production>{sides}</production>\n");
    }
    Ok(text)
}
