//! Precedence means on every engine what it means to yacc on the canonical LR(1) automaton.

use crate::oracle::STRINGS;
use crate::random::{Random, grammar, seeds};
use crate::subject::{Subject, bnf, lower};
use fa::TreeCount;
use fa_compile::budget::Budget;
use fa_compile::context_free::analysis::{first, reduce};
use fa_compile::context_free::characters::lower_characters;
use fa_compile::context_free::ebnf::Ebnf;
use fa_compile::context_free::grammar::{Associativity, Grammar, Precedence, Symbol, TerminalId};
use fa_compile::context_free::lr::{Action, Automaton, StateId};
use fa_compile::plan::grammar::{Engine, PlanProblem};
use std::collections::{BTreeMap, BTreeSet};

/// Gives each level's literals their precedence, the weakest first.
pub fn ranked(mut ebnf: Ebnf, levels: &[(Associativity, &[&str])]) -> Ebnf {
    for (&(associativity, names), level) in levels.iter().zip(0..) {
        for leaf in ebnf.leaves.iter_mut().filter(|leaf| names.contains(&&leaf.name[..])) {
            leaf.precedence = Some(Precedence { level, associativity });
        }
    }
    ebnf
}

fn expressions(rules: &str) -> Ebnf {
    use Associativity::{Left, None, Right};
    ranked(bnf(rules), &[(None, &["<"]), (Left, &["+", "-"]), (Right, &["^"])])
}

#[test]
fn operators_group_alike_on_every_engine() {
    let subjects = Subject::all(&expressions("E = E < E | E + E | E - E | E ^ E | n"));
    assert_eq!(subjects.len(), 3);
    for subject in subjects {
        let tree = subject.tree("n-n+n^n^n<n").unwrap();
        let operations = tree.root().descendants().filter(|node| node.children().count() == 3);
        let texts: Vec<_> = operations.map(|node| node.text()).collect();
        assert_eq!(texts, ["n-n+n^n^n<n", "n-n+n^n^n", "n-n", "n^n^n", "n^n"]);
        assert_eq!(tree.root().descendants().find(|it| it.text() == "n^n").unwrap().span(), 6..9);
        assert!(!subject.matches("n<n<n") && subject.matches("n<n+n"));
        assert_eq!(subject.check("n<n<n"), Err((3, "+-^$".to_owned())));
    }
}

#[test]
fn precedence_leaves_other_ambiguity_alone() {
    let subject = Subject::new(&expressions("E = E + E | E ? E | n"), Engine::Auto).unwrap();
    assert_eq!(subject.plan.engine, Engine::Glr);
    assert_eq!(subject.forest("n+n+n").unwrap().count(), TreeCount::Exactly(1));
    assert_eq!(subject.forest("n?n?n").unwrap().count(), TreeCount::Exactly(2));
}

#[test]
fn a_dfa_is_refused_where_precedence_removes_sentences() {
    let ebnf = expressions("S = T + x | + + y; T = +");
    assert_eq!(Subject::new(&ebnf, Engine::Dfa).err(), Some(PlanProblem::DfaWithPrecedence));
    assert!(Subject::all(&ebnf).iter().all(|it| it.matches("++x") && !it.matches("++y")));
}

#[test]
fn operators_over_characters_must_differ_in_their_first() {
    let levels = [(Associativity::Left, &["*"][..]), (Associativity::Right, &["**"])];
    let ebnf = ranked(bnf("E = E * E | E ** E | n"), &levels);
    let problem = lower_characters(&ebnf, &mut Budget::default()).unwrap_err();
    assert!(problem.to_string().starts_with("* and ** differ in precedence"), "{problem}");
}

/// Production, dot and look-ahead. The start's own production is numbered after the others.
type ItemSet = BTreeSet<(usize, usize, TerminalId)>;

/// Knuth's construction.
struct Canonical<'g> {
    grammar: &'g Grammar,
    rights: Vec<Vec<Symbol>>,
}

impl Canonical<'_> {
    fn close(&self, mut items: ItemSet) -> ItemSet {
        let first = first(self.grammar);
        let mut pending: Vec<_> = items.iter().copied().collect();
        while let Some((production, dot, next)) = pending.pop() {
            let Some(&Symbol::Nonterminal(id)) = self.rights[production].get(dot) else { continue };
            let (starts, vanishes) = first.of(&self.rights[production][dot + 1..]);
            for next in starts.iter().chain(vanishes.then_some(next)) {
                let predicted = self.grammar.nonterminal(id).productions.iter();
                pending.extend(
                    predicted.map(|it| (it.index(), 0, next)).filter(|&it| items.insert(it)),
                );
            }
        }
        items
    }

    fn after(&self, items: &ItemSet, symbol: Symbol) -> ItemSet {
        let moved = items.iter().filter(|it| self.rights[it.0].get(it.1) == Some(&symbol));
        self.close(moved.map(|it| (it.0, it.1 + 1, it.2)).collect())
    }

    /// Whether it shifts, and what it reduces.
    fn actions(&self, items: &ItemSet, next: TerminalId) -> (bool, Vec<usize>) {
        let offered =
            items.iter().any(|it| self.rights[it.0].get(it.1) == Some(&Symbol::Terminal(next)));
        let (mut shifts, mut reductions) = (offered, Vec::new());
        for item in items.iter().filter(|it| it.1 == self.rights[it.0].len() && it.2 == next) {
            let own = self.grammar.productions.get(item.0).and_then(|it| it.precedence);
            let rival = offered.then(|| self.grammar.terminals[next.index()].precedence).flatten();
            let (reduces, may_shift) = match own.zip(rival) {
                None => (true, true),
                Some((own, rival)) if own.level != rival.level => {
                    (own.level > rival.level, own.level < rival.level)
                }
                Some((own, _)) => (
                    own.associativity == Associativity::Left,
                    own.associativity == Associativity::Right,
                ),
            };
            shifts &= may_shift;
            reductions.extend(reduces.then_some(item.0));
        }
        (shifts, reductions)
    }
}

/// Walks both automata side by side. Only a reduction that leads nowhere may be extra.
fn assert_canonical(grammar: &Grammar, automaton: &Automaton) {
    let mut rights: Vec<_> = grammar.productions.iter().map(|it| it.right.clone()).collect();
    let accept = rights.len();
    rights.push(vec![Symbol::Nonterminal(grammar.start)]);
    let canonical = Canonical { grammar, rights };
    let mut pending = vec![(canonical.close([(accept, 0, grammar.end())].into()), StateId::new(0))];
    let (mut seen, mut conflicts) = (BTreeSet::new(), BTreeMap::new());
    while let Some((items, id)) = pending.pop() {
        if !seen.insert((items.clone(), id)) {
            continue;
        }
        let state = automaton.state(id);
        for next in TerminalId::all(grammar.terminals.len() + 1) {
            let (shifts, reductions) = canonical.actions(&items, next);
            assert_eq!(state.shift(next).is_some(), shifts, "{grammar}");
            let found = |action| match action {
                Action::Reduce(production) => Some(production.index()),
                Action::Accept => Some(accept),
                Action::Shift(_) => None,
            };
            let found: Vec<_> = state.actions(next).filter_map(found).collect();
            assert!(reductions.iter().all(|it| found.contains(it)), "{grammar}");
            let is_real = conflicts.entry((id, next)).or_insert(false);
            *is_real |= usize::from(shifts) + reductions.len() > 1;
            let after = || canonical.after(&items, Symbol::Terminal(next));
            pending.extend(state.shift(next).map(|to| (after(), to)));
        }
        let after = |&(id, to): &_| (canonical.after(&items, Symbol::Nonterminal(id)), to);
        pending.extend(state.gotos.iter().map(after));
    }
    assert!(automaton.conflicts().all(|it| conflicts[&(it.state, it.terminal)]), "{grammar}");
}

#[test]
fn the_automaton_decides_as_the_canonical_one_does() {
    let mut resolved = 0;
    for seed in seeds(500) {
        let (mut ebnf, mut random) = (grammar(2 * seed), Random(seed));
        for leaf in ebnf.leaves.iter_mut().take(3).filter(|_| seed % 3 > 0) {
            let kinds = [Associativity::Left, Associativity::Right, Associativity::None];
            let level = random.below(4);
            leaf.precedence = kinds
                .get(level)
                .map(|&associativity| Precedence { level: level as u32, associativity });
        }
        let grammar = reduce(&lower(&ebnf).0);
        let automaton = Automaton::new(&grammar, &[grammar.start], &mut Budget::default()).unwrap();
        assert_canonical(&grammar, &automaton);
        if automaton.uses_precedence {
            resolved += 1;
            let subjects = Subject::all(&ebnf);
            for text in STRINGS.iter().step_by(3) {
                let expected = subjects[0].tree(text).map(drop);
                assert!(
                    subjects.iter().all(|it| it.try_check(text) == expected),
                    "{text:?}\n{grammar}"
                );
            }
        }
    }
    assert!(resolved > 20, "{resolved}");
}

#[test]
fn states_are_split_only_where_lalr_would_fail() {
    let states = |rules| {
        let grammar = lower(&bnf(rules)).0;
        let automaton = Automaton::new(&grammar, &[grammar.start], &mut Budget::default()).unwrap();
        assert_canonical(&grammar, &automaton);
        assert!(automaton.is_deterministic());
        automaton.states.len()
    };
    // Their LALR automata have 12 and 13 states, and the canonical ones 22 and 14.
    assert_eq!(states("E = E + T | T; T = T * F | F; F = ( E ) | n"), 12);
    assert_eq!(states("S = 1 U p | 1 V q | 2 V p | 2 U q; U = k; V = k"), 14);
}
