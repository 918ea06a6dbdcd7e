//! What the generator writes into a table is what fa-core reads from it.

use fa::__private::grammar::{Column, Move, Table};
use fa_compile::budget::Budget;
use fa_compile::context_free::grammar::{Grammar, NonterminalId, Role, Symbol, TerminalId};
use fa_compile::context_free::lr::{Action, StateId};
use fa_compile::plan::grammar::{Engine, Plan};
use fastrand::Rng;

#[test]
fn writer_and_reader_declare_the_same_layout() {
    let constants = |file: &'static str| &file[file.find("/// The words of the header").unwrap()..];
    assert_eq!(
        constants(include_str!("../../../fa-compile/src/plan/grammar/layout.rs")),
        constants(include_str!("../../../fa-core/src/grammar/layout.rs")),
    );
}

#[test]
fn writers_and_readers_of_other_tables_declare_the_same_constants() {
    macro_rules! same {
        ($writer:literal, $reader:literal, $($name:ident),+) => {$(
            let value = |file: &'static str| {
                let (_, rest) = file.split_once(concat!("const ", stringify!($name), ":")).unwrap();
                rest.split_once(';').unwrap().0
            };
            assert_eq!(
                value(include_str!(concat!("../../../fa-regular/src/plan/", $writer))),
                value(include_str!(concat!("../../../fa-core/src/", $reader))),
                stringify!($name),
            );
        )+};
    }
    same!("lexer/keywords.rs", "lexer/engine/keywords.rs", KEY_BYTES, SPREAD, FEW_BUCKETS);
    same!("lexer/tables.rs", "lexer/engine/outcome.rs", CONDITIONAL, NONE);
    same!("lexer/windows/pieces.rs", "lexer/engine/windows/table.rs", KEY_BYTES);
}

/// Statements that each begin with a keyword of their own, and names that may be any keyword, as
/// in SQL. With `conflicts`, a name may be followed by a keyword that could also begin a name.
fn query_language(keywords: usize, conflicts: bool, random: &mut Rng) -> Grammar {
    let mut grammar = Grammar::default();
    let mut terminal = |name: String| Symbol::Terminal(grammar.add_terminal(name));
    let words: Vec<_> = (0..keywords).map(|it| terminal(format!("k{it}"))).collect();
    let [comma, open, close] = [",", "(", ")"].map(|it| terminal(it.into()));
    let [all, statement, name, label, names] = ["all", "statement", "name", "label", "names"]
        .map(|it| grammar.add_nonterminal(it, Role::Rule));
    let call = Symbol::Nonterminal;
    grammar.add_production(all, vec![]);
    grammar.add_production(all, vec![call(all), call(statement)]);
    grammar.add_production(names, vec![call(name)]);
    grammar.add_production(names, vec![call(names), comma, call(name)]);
    for &word in &words {
        grammar.add_production(if random.u8(..4) == 0 { label } else { name }, vec![word]);
        let other = words[random.usize(..keywords)];
        let list = [call(names), call(label)][random.usize(..2)];
        grammar.add_production(statement, vec![word, list, open, call(name), close]);
        grammar.add_production(statement, vec![word, other, close, list]);
        if conflicts {
            grammar.add_production(statement, vec![word, call(label)]);
            grammar.add_production(statement, vec![word, list, other]);
        }
    }
    grammar
}

/// Walks the automaton and the table side by side, and compares the moves on every symbol.
fn assert_same_moves(grammar: &Grammar, plan: &Plan) {
    let (automaton, table) = (plan.automaton.as_ref().unwrap(), Table::new(&plan.deriver));
    let mut seen = vec![None; automaton.states.len()];
    let mut pending = vec![(StateId::new(0), table.start(0))];
    let mut lefts = vec![None; grammar.nonterminals.len()];
    let mut gotos = Vec::new();
    while let Some((id, row)) = pending.pop().or_else(|| {
        // A nonterminal's column is known once one of its reductions has been met.
        let is_known = |goto: &(_, NonterminalId, _)| lefts[goto.1.index()].is_some();
        let (from, left, to) = gotos.swap_remove(gotos.iter().position(is_known)?);
        let Move::Shift(row) = table.goto(from, lefts[left.index()]?).decode() else { panic!() };
        Some((to, row))
    }) {
        if let Some(earlier) = seen[id.index()].replace(row) {
            assert_eq!(earlier, row);
            continue;
        }
        let state = automaton.state(id);
        gotos.extend(state.gotos.iter().map(|&(left, to)| (row, left, to)));
        for terminal in TerminalId::all(grammar.terminals.len() + 1) {
            let is_end = terminal == grammar.end();
            let column = if is_end { Column::END } else { Column::of(terminal.index() as u32) };
            let mut expected: Vec<_> = state.actions(terminal).collect();
            if row.only_reduction().is_some() {
                assert!(state.shifts.is_empty() && state.reductions.len() == 1);
                expected = vec![Action::Reduce(state.reductions[0].0)];
            }
            let moves: Vec<_> = table.moves(table.action(row, column)).collect();
            assert_eq!(moves.len(), expected.len());
            for action in expected {
                let is_it = |found: &Move| match (action, *found) {
                    (Action::Shift(to), Move::Shift(row)) => {
                        pending.push((to, row));
                        true
                    }
                    (Action::Reduce(id), Move::Reduce(reduction)) => {
                        let production = grammar.production(id);
                        table.production(reduction) as usize == id.index() && {
                            assert_eq!(table.length(reduction) as usize, production.right.len());
                            lefts[production.left.index()] = Some(table.left(reduction));
                            true
                        }
                    }
                    (action, found) => action == Action::Accept && found == Move::Accept,
                };
                assert!(moves.iter().any(is_it), "{action:?} is not among {moves:?}");
            }
        }
    }
    assert!(seen.iter().all(Option::is_some));
}

#[test]
fn a_table_holds_exactly_the_moves_of_its_automaton_and_a_large_one_takes_little_room() {
    for (keywords, conflicts) in [(5, false), (8, true), (70, false), (70, true)] {
        let grammar = query_language(keywords, conflicts, &mut Rng::with_seed(keywords as u64));
        let (budget, engine) =
            (&mut Budget::default(), if conflicts { Engine::Glr } else { Engine::Lr });
        let plan = Plan::new(&grammar, &[grammar.start], None, engine, budget).unwrap();
        assert_same_moves(&grammar, &plan);
        if keywords == 70 && !conflicts {
            let states = plan.automaton.unwrap().states.len();
            assert!(plan.deriver.len() < states * keywords, "{} bytes", plan.deriver.len());
            assert!(plan.recognizer == plan.deriver);
        }
    }
}

#[cfg(feature = "derive")]
macro_rules! leave_with {
    ($value:expr) => {
        return $value
    };
}

/// Each keyword begins a statement, and is a name too, so the tables imply most of their moves.
#[cfg(feature = "derive")]
macro_rules! keywords {
    ($($word:literal)*) => {
        fa::grammar! {
            /// Its functions share one table. It is so large that only some actions are closures.
            #[lexer(skip " +")]
            grammar Shared {
                all: usize = counts:statement* => { leave_with!(counts.iter().sum()) };
                statement: usize = $($word names:name %% "," ";" => { names.len() })|*
                                 | "?" label => { return 7 }
                                 | "!" count:count => { count.unwrap_or(5) };
                count: Option<usize> = digits:regex("[0-9]+") => { Some(digits.parse::<u8>().ok()?.into()) };
                name = $($word)|*;
                label = $($word)|*;
            }

            /// Its `parse` has a table of its own.
            #[lexer(skip " +")]
            grammar Recovering {
                all: usize = counts:statement* => { counts.iter().sum() };
                statement: usize = $($word names:name %% "," ";" => { names.len() })|* | error ";" => { 0 };
                name = $($word)|*;
            }
        }
    };
}

#[cfg(feature = "derive")]
keywords! {
    "aa" "ab" "ac" "ad" "ae" "af" "ag" "ah" "ai" "aj" "ba" "bb" "bc" "bd" "be" "bf" "bg" "bh" "bi"
    "bj" "ca" "cb" "cc" "cd" "ce" "cf" "cg" "ch" "ci" "cj" "da" "db" "dc" "dd" "de" "df" "dg" "dh"
    "di" "dj" "ea" "eb" "ec" "ed" "ee" "ef" "eg" "eh" "ei" "ej" "fa" "fb" "fc" "fd" "fe" "ff" "fg"
    "fh" "fi" "fj" "ga" "gb" "gc" "gd" "ge" "gf" "gg" "gh" "gi" "gj" "ha" "hb" "hc" "hd" "he" "hf"
    "hg" "hh" "hi" "hj" "ia" "ib" "ic" "id" "ie" "if" "ig" "ih" "ii" "ij" "ja" "jb" "jc" "jd" "je"
    "jf" "jg" "jh" "ji" "jj"
}

#[cfg(feature = "derive")]
#[test]
fn every_function_reads_implied_moves_and_expects_exactly_what_can_come() {
    let text = "aa jj, ab; jj; cd cd;";
    assert_eq!((Shared::parse(text), Recovering::parse(text)), (Ok(3), Ok(3)));
    assert_eq!(Shared::parse("? aa ! 20 ! 300"), Ok(7 + 20 + 5));
    assert_eq!(Shared::tree(text).unwrap().root().children().count(), 3);
    for (text, expected) in [("aa", 101), ("aa bb cc", 2), ("aa bb,;", 100)] {
        let error = Shared::check(text).unwrap_err();
        assert_eq!(error.expected().len(), expected, "{text:?}");
        assert_eq!(Shared::tree(text).unwrap_err(), error);
        assert_eq!(Shared::parse(text).unwrap_err().expected(), error.expected());
        assert_eq!(Recovering::parse(text).unwrap_err().expected(), error.expected());
    }
    let (count, errors) = Recovering::parse_recovering("aa bb; cc dd ee; ff gg, hh;");
    assert_eq!((count, errors.len()), (Some(3), 1));
}
