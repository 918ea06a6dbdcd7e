//! Inlining and parameters against the same grammar written out by hand, on seeded random grammars.

use crate::subject::strings;
use fa::__private::grammar::{Deriver, Lexeme, Limits};
use fa_compile::diagnostic::Diagnostics;
use fa_compile::expand::grammar_specs;
use fa_compile::plan::parser::GrammarPlan;
use fa_compile::spec::grammar::GrammarSpec;
use fastrand::Rng;
use std::path::Path;

/// The spec and the plan of a grammar, unless it has an error.
pub fn planned(attributes: &str, rules: &str) -> Option<(GrammarSpec, GrammarPlan)> {
    let source = format!("{attributes} grammar G {{ {rules} }}");
    let spec = grammar_specs(source.parse().unwrap(), Path::new(".")).0.pop()?;
    let plan = GrammarPlan::new(&spec, &mut spec.options.budget(), &mut Diagnostics::default())?;
    Some((spec, plan))
}

enum Symbol {
    Letter(char),
    /// `pair<A, B>`, which is `A B | B |` and is marked `#[inline]`.
    Pair(Box<[Symbol; 2]>),
    Group(Vec<Vec<Symbol>>),
    Optional(Box<Symbol>),
    List(char, &'static str),
}

fn alternatives(random: &mut Rng, depth: usize) -> Vec<Vec<Symbol>> {
    let count = random.usize(1..3);
    (0..count).map(|_| (0..random.usize(1..3)).map(|_| symbol(random, depth)).collect()).collect()
}

fn symbol(random: &mut Rng, depth: usize) -> Symbol {
    let letter = random.char('a'..='c');
    match random.u8(..if depth == 0 { 6 } else { 12 }) {
        0..5 => Symbol::Letter(letter),
        5 => Symbol::List(letter, ["*", "+"][random.usize(..2)]),
        6 | 7 => Symbol::Pair([(); 2].map(|()| symbol(random, depth - 1)).into()),
        8 => Symbol::Group(alternatives(random, depth - 1)),
        _ => Symbol::Optional(symbol(random, depth - 1).into()),
    }
}

/// How `pair` is spelled: with its arguments, or as a rule of its own for each use.
struct Speller {
    instances: Option<Vec<String>>,
}

impl Speller {
    fn alternatives(&mut self, all: &[Vec<Symbol>]) -> String {
        let mut one =
            |symbols: &Vec<Symbol>| symbols.iter().map(|it| self.symbol(it) + " ").collect();
        all.iter().map(&mut one).collect::<Vec<String>>().join("| ")
    }

    fn symbol(&mut self, symbol: &Symbol) -> String {
        match symbol {
            Symbol::Letter(letter) => format!("'{letter}'"),
            Symbol::Group(all) => format!("({})", self.alternatives(all)),
            Symbol::Optional(inner) => self.symbol(inner) + " ?",
            Symbol::List(letter, operator) => format!("('{letter}'{operator})"),
            Symbol::Pair(both) => {
                let [a, b] = both.each_ref().map(|it| self.symbol(it));
                let Some(rules) = &mut self.instances else { return format!("pair<{a}, {b}>") };
                rules.push(format!("pair{} = {a} {b} | {b} | ;", "_".repeat(rules.len())));
                format!("pair{}", "_".repeat(rules.len() - 1))
            }
        }
    }
}

/// Every alternative, with all but `x+` written out.
fn by_hand(all: &[Vec<Symbol>]) -> Vec<String> {
    let sequence = |symbols: &Vec<Symbol>| {
        symbols.iter().fold(vec![String::new()], |so_far, it| joined(&so_far, &ways(it)))
    };
    all.iter().flat_map(sequence).collect()
}

fn ways(symbol: &Symbol) -> Vec<String> {
    let nothing = vec![String::new()];
    match symbol {
        Symbol::Letter(letter) => vec![format!("'{letter}'")],
        Symbol::Group(all) => by_hand(all),
        Symbol::Optional(inner) => [nothing, ways(inner)].concat(),
        Symbol::List(letter, "+") => vec![format!("'{letter}'+")],
        Symbol::List(letter, _) => vec![String::new(), format!("'{letter}'+")],
        Symbol::Pair(both) => {
            let [a, b] = both.each_ref().map(ways);
            [joined(&a, &b), b, nothing].concat()
        }
    }
}

fn joined(left: &[String], right: &[String]) -> Vec<String> {
    left.iter().flat_map(|one| right.iter().map(move |other| format!("{one} {other}"))).collect()
}

/// Each node of the tree of a text, whose letters stand two bytes apart; or nothing if it has none.
fn nodes((spec, plan): &(GrammarSpec, GrammarPlan), letters: &str) -> Option<Vec<String>> {
    let terminal =
        |letter: char| spec.terminals.iter().position(|it| it.example().starts_with(letter));
    let lexemes = letters.chars().zip((1..).step_by(2)).map(|(letter, start)| Lexeme {
        terminal: terminal(letter).map_or(Lexeme::INVALID, |it| it as u32),
        start,
        end: start + 1,
    });
    let text = " ".repeat(2 * letters.len());
    let tree = Deriver::new(&plan.engines.deriver, 0).tree(&text, lexemes, Limits::DEFAULT).ok()?;
    let describe = |node: fa::Node<'_, '_>| {
        let rule = node.rule().map(|it| it.trim_end_matches('_'));
        format!("{rule:?} {:?} {:?} {}", node.alternative(), node.span(), node.children().count())
    };
    Some(tree.root().descendants().map(describe).collect())
}

#[test]
fn what_is_lr_when_written_out_by_hand_builds_and_keeps_its_own_trees() {
    let (mut built, mut written_out) = (0, 0);
    for seed in 0..150 {
        // The alternatives end differently, so that most conflicts are only of look-ahead.
        let random = &mut Rng::with_seed(seed);
        let all = ['x', 'y'].map(|last| {
            vec![symbol(random, 1 + seed as usize % 2), symbol(random, 1), Symbol::Letter(last)]
        });
        let expanded = by_hand(&all);
        if expanded.len() > 20 {
            continue;
        }
        let rules = format!(
            "s = {}; #[inline] pair<A, B> = A B | B | ;",
            Speller { instances: None }.alternatives(&all)
        );
        let subject = planned("#[lexer] #[engine(lr)]", &rules);
        let expanded = planned("#[lexer] #[engine(lr)]", &format!("s = {};", expanded.join(" | ")));
        assert_eq!(subject.is_some(), expanded.is_some(), "{rules}");
        let (Some(subject), Some(expanded)) = (subject, expanded) else { continue };
        built += 1;
        written_out += usize::from(subject.1.lowered.grammar.written.is_some());

        // Under `glr` nothing is written out unasked.
        let mut speller = Speller { instances: Some(Vec::new()) };
        let plain =
            format!("s = {}; {}", speller.alternatives(&all), speller.instances.unwrap().concat());
        let plain = planned("#[lexer] #[engine(glr)]", &plain).unwrap();
        for text in strings("abc", 3).iter().flat_map(|it| [format!("{it}x"), format!("{it}y")]) {
            let tree = nodes(&subject, &text);
            assert_eq!(tree.is_some(), nodes(&expanded, &text).is_some(), "{text:?} in {rules}");
            assert_eq!(tree, nodes(&plain, &text), "{text:?} in {rules}");
        }
    }
    assert!(built > 40 && written_out > 15, "{built} built, {written_out} written out");
}
