//! The typed parser's tables and drivers, and the conflict search, on seeded random grammars.

use crate::oracle::{Language, Oracle};
use crate::random::{LEAF_LANGUAGES, grammar, seeds};
use crate::subject::{lower, strings};
use fa::__private::grammar::{Alphabet, Deriver, Limits, Step};
use fa::__private::parser::{
    self, Actions, Driver, Entry, Parse, Recover, Shape, Spans, Vocabulary,
};
use fa::{ParseError, Terminal, TreeCount};
use fa_compile::budget::Budget;
use fa_compile::context_free::analysis::productive;
use fa_compile::context_free::conflict::{Example, Examples, Piece};
use fa_compile::context_free::grammar::{Grammar, Role, Symbol, TerminalId};
use fa_compile::context_free::lr::Automaton;
use fa_compile::plan::grammar::{Engine, Plan};
use fa_compile::plan::parser::tables::{Reduces, Tables, column};
use fa_compile::regular::SymbolSet;

/// A random grammar that derives something, with all that runs it.
struct Case {
    grammar: Grammar,
    classes: Vec<SymbolSet>,
    automaton: Automaton,
    plan: Plan,
    language: Language,
}

fn cases(count: u64) -> impl Iterator<Item = Case> {
    seeds(count).filter_map(|seed| {
        let (ebnf, budget) = (grammar(seed), &mut Budget::default());
        let (grammar, classes) = lower(&ebnf);
        productive(&grammar)[grammar.start.index()].then_some(())?;
        let automaton = Automaton::new(&grammar, &[grammar.start], budget).unwrap();
        let plan =
            Plan::new(&grammar, &[grammar.start], Some(&classes), Engine::Glr, budget).unwrap();
        let language = Oracle::new(&ebnf, &*LEAF_LANGUAGES).language().clone();
        Some(Case { grammar, classes, automaton, plan, language })
    })
}

/// Notes each reduction, and keeps a stack of symbols as generated code keeps its values.
struct Recorder<'g> {
    grammar: &'g Grammar,
    reductions: Vec<u32>,
    /// Reductions fail from this one on, every third time.
    fails_from: usize,
    /// The nonterminals whose values would be on the stacks.
    held: Vec<u16>,
}

impl Actions<u32, ()> for Recorder<'_> {
    fn shift(&mut self, _: u32) {}

    fn reduce(&mut self, production: u16, _: Spans<'_>) -> Result<Option<Shape>, ()> {
        self.reductions.push(production.into());
        let production = &self.grammar.productions[usize::from(production)];
        for &symbol in
            production.right.iter().rev().filter(|&&it| self.grammar.shifted(it).is_empty())
        {
            assert_eq!(self.held.pop(), Some(column(self.grammar, symbol)));
        }
        if self.reductions.len() >= self.fails_from && self.reductions.len().is_multiple_of(3) {
            return Err(());
        }
        self.held.push(column(self.grammar, Symbol::Nonterminal(production.left)));
        Ok(None)
    }

    fn discard(&mut self, discarded: u32) {
        let discarded = u16::try_from(discarded).unwrap();
        if discarded >= column(self.grammar, Symbol::Nonterminal(Default::default())) {
            assert_eq!(self.held.pop(), Some(discarded));
        }
    }
}

impl Case {
    fn tables(&self) -> Tables {
        let reduces = vec![Reduces::Code; self.grammar.productions.len()];
        Tables::new(&self.grammar, &self.automaton, 1, &reduces, &mut Budget::default()).unwrap()
    }

    /// Parses `text`. With `error`, that terminal stands for `error` and the parser recovers.
    fn run(
        &self,
        tables: &Tables,
        text: &str,
        error: Option<u32>,
        fails_from: usize,
    ) -> (bool, Vec<ParseError<(), ()>>, Recorder<'_>) {
        let alphabet = Alphabet::new(&self.plan.alphabet);
        let language = parser::Language {
            vocabulary: Vocabulary::Characters(alphabet),
            summaries: parser::Summaries::NONE,
            limits: Limits::DEFAULT,
        };
        let start = tables.starts[0];
        let tables = &parser::Tables::new(tables.bytes.as_ref().unwrap(), error);
        let (entry, input) = (
            Entry { language: &language, tables, start, depth: 100 },
            parser::characters(text, alphabet),
        );
        let mut recorder = Recorder {
            grammar: &self.grammar,
            reductions: Vec::new(),
            fails_from,
            held: Vec::new(),
        };
        let (is_accepted, errors) = match error {
            Some(_) => Recover(entry, input).drive(&mut recorder),
            None => Parse(entry, input, parser::Lookup).drive(&mut recorder),
        };
        (is_accepted, errors, recorder)
    }

    fn text(&self, pieces: &[Piece]) -> String {
        let letter = |piece: &Piece| match piece {
            Piece::Terminal(id) => Some(self.letter(*id)),
            _ => None,
        };
        pieces.iter().filter_map(letter).collect()
    }

    fn letter(&self, terminal: TerminalId) -> char {
        char::from_u32(self.classes[terminal.index()].example().unwrap()).unwrap()
    }
}

fn expected_letters(error: &ParseError<(), ()>) -> String {
    let letters = |terminal: &Terminal| match terminal {
        Terminal::Characters(range) => range.clone(),
        _ => '$'..='$',
    };
    error.expected().iter().flat_map(letters).collect()
}

#[test]
fn reductions_and_expected_sets_equal_those_of_the_engines_and_brute_force() {
    let mut count = 0;
    for case in cases(400).filter(|case| case.automaton.is_deterministic()) {
        count += 1;
        let tables = case.tables();
        for text in strings("abc", 4) {
            let (is_accepted, errors, recorder) = case.run(&tables, &text, None, usize::MAX);
            let verdict =
                errors.first().map_or(Ok(()), |it| Err((it.offset(), expected_letters(it))));
            assert_eq!(verdict, case.language.check(&text), "{text:?} in\n{}", case.grammar);
            assert_eq!(is_accepted, verdict.is_ok());
            let input = Alphabet::new(&case.plan.alphabet).read(&text);
            let Ok(steps) = Deriver::new(&case.plan.deriver, 0).steps(input, Limits::DEFAULT)
            else {
                continue;
            };
            let reductions = steps.iter().filter_map(|step| match step {
                Step::Reduce(production) => Some(*production),
                Step::Shift(_) | Step::Extend(_) => None,
            });
            // The engines step through a regex, with no reduction for each character.
            let is_outside = |id: &u32| {
                case.grammar.nonterminal(case.grammar.productions[*id as usize].left).role
                    != Role::Pattern
            };
            assert!(
                recorder
                    .reductions
                    .iter()
                    .copied()
                    .filter(is_outside)
                    .eq(reductions.filter(is_outside))
            );
        }
    }
    assert!(count > 80, "only {count} grammars were LR(1)");
}

/// `c` stands for `error`, and `x` is no terminal. A parser that made no progress would hang.
#[test]
fn recovery_ends_and_keeps_its_values_in_step_whatever_fails() {
    let mut recovered = 0;
    for case in cases(400).filter(|case| case.automaton.is_deterministic()) {
        let error =
            case.classes.iter().position(|class| class.contains('c'.into())).unwrap() as u32;
        let tables = case.tables();
        for (text, fails_from) in
            strings("abx", 4).iter().flat_map(|it| [(it, 0), (it, 4), (it, usize::MAX)])
        {
            let (is_accepted, errors, recorder) = case.run(&tables, text, Some(error), fails_from);
            assert!(
                errors.is_sorted_by_key(ParseError::offset) && (is_accepted || !errors.is_empty())
            );
            assert!(!is_accepted || recorder.held.len() == 1);
            recovered += usize::from(is_accepted && !errors.is_empty());
            if fails_from == usize::MAX && !text.contains('x') {
                let first = case.language.check(text).err().map(|stuck| stuck.0);
                assert_eq!(
                    errors.first().map(ParseError::offset),
                    first,
                    "{text:?} in\n{}",
                    case.grammar
                );
            }
        }
    }
    assert!(recovered > 1000, "only {recovered} inputs were recovered");
}

#[test]
fn each_conflict_s_example_is_what_it_claims_to_be() {
    let (mut ambiguous, mut prefixes) = (0, 0);
    for case in cases(400) {
        let Some(conflict) = case.automaton.conflicts().next() else { continue };
        let (starts, costs) = ([case.grammar.start], vec![1; case.classes.len()]);
        let examples = Examples::new(&case.grammar, &case.automaton, &starts, &costs);
        match examples.find(&conflict, &Budget::millions(1)) {
            Example::Ambiguous { sentence, derivations: [one, other] }
                if !sentence.contains(&Piece::Gap) =>
            {
                ambiguous += 1;
                let text = case.text(&sentence);
                assert!(case.text(&one) == case.text(&other) && text.contains(&case.text(&one)));
                let input = Alphabet::new(&case.plan.alphabet).read(&text);
                let forest =
                    Deriver::new(&case.plan.deriver, 0).forest(&text, input, Limits::DEFAULT);
                assert_ne!(
                    forest.unwrap().count(),
                    TreeCount::Exactly(1),
                    "{text:?} in\n{}",
                    case.grammar
                );
            }
            Example::Prefix(prefix) if prefix.len() < 4 => {
                prefixes += 1;
                let mut text = case.text(&prefix);
                if conflict.terminal == case.grammar.end() {
                    assert!(case.language.contains(&text));
                    continue;
                }
                text.push(case.letter(conflict.terminal));
                assert!(case.language.check(&text).err().is_none_or(|stuck| stuck.0 == text.len()));
            }
            _ => {}
        }
    }
    assert!(ambiguous > 50 && prefixes > 5, "{ambiguous} ambiguous, {prefixes} prefixes");
}
