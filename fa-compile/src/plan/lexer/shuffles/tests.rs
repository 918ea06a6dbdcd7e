//! The tables, read as the runtime reads them, against the automaton that they were made from.
//! This needs no instruction of any processor.

use super::super::automaton::{Automaton, Verdict};
use super::*;
use crate::diagnostic::Diagnostics;
use std::collections::HashSet;

/// The main state, and that of each overlay.
type States = (u8, Vec<u8>);

struct Reader {
    tables: Vec<Table>,
    outcomes: Vec<u16>,
}

impl Reader {
    fn new(bytes: &[u8]) -> Self {
        let layers: usize = bytes[..3].iter().map(|&count| usize::from(count)).sum();
        let (tables, outcomes) = bytes.split_at(ENTRIES * (7 + 3 * layers + usize::from(bytes[3])));
        let outcomes = outcomes.as_chunks().0.iter().map(|pair| u16::from_le_bytes(*pair));
        Self { tables: tables.as_chunks().0.to_vec(), outcomes: outcomes.collect() }
    }

    /// How many layers of sets, layers of cells and overlays there are.
    fn counts(&self) -> [usize; 3] {
        [0, 1, 2].map(|index| self.tables[0][index].into())
    }

    /// The states after an ASCII character, and the outcome of the token that ended before it.
    fn step(&self, (state, overlays): &States, byte: u8) -> (States, Option<u16>) {
        let get = |table: usize, index: u8| self.tables[table][usize::from(index) % ENTRIES];
        let ([sets, cells, _], class) = (self.counts(), get(1, byte));
        let layer = |index: usize| 7 + 3 * index;
        let cell = |layer: usize, base: u8| {
            (get(layer + 1, base + class) == class).then(|| get(layer + 2, base + class))
        };
        let mut next = get(3, class);
        for layer in (0..sets).map(layer) {
            if get(layer, class) & get(layer + 1, *state) != 0 {
                next = get(layer + 2, *state);
            }
        }
        for layer in (sets..sets + cells).map(layer) {
            next = cell(layer, get(layer, *state)).unwrap_or(next);
        }
        let (begins, mut mark, mut overlays) = (next >= BEGINS, get(4, *state), overlays.clone());
        for (index, state) in overlays.iter_mut().enumerate() {
            let layer = layer(sets + cells + index);
            mark = mark.wrapping_add(get(layer, *state));
            *state =
                cell(layer, if begins { get(0, 4 + index as u8) } else { *state }).unwrap_or(0);
        }
        ((next & !BEGINS, overlays), begins.then(|| self.outcomes[usize::from(mark)]))
    }
}

fn automaton(keywords: &[String]) -> Automaton {
    let variant = |(number, word)| format!("#[token({word:?})] K{number},");
    let variants: String = keywords.iter().enumerate().map(variant).collect();
    let source = format!(
        r#"#[lexer(skip "[ \n]+", skip r"/\*([^*]|\*+[^*/])*\*+/")] enum Token {{
            #[regex("[a-z_][a-z0-9_]*")] Name,
            #[regex(r"0x[0-9a-f]+|[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?")] Number,
            #[regex("b?\"([^\"\\\\]|\\\\[\"n\\\\])*\"")] Text,
            #[regex(r"[-+*/=<>]=?|\.\.\.|[.;]")] Sign,
            {variants}
        }}"#
    );
    let diagnostics = &mut Diagnostics::default();
    let spec = crate::spec::lexer::read(source.parse().unwrap(), diagnostics).unwrap();
    super::super::plan(&spec, diagnostics).unwrap().automaton
}

fn keywords(seed: u64, count: usize) -> Vec<String> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut words: Vec<String> =
        (0..count).map(|_| (0..rng.usize(2..8)).map(|_| rng.char('a'..='m')).collect()).collect();
    words.sort();
    words.dedup();
    words
}

/// Walks every pair of states that some text reaches.
fn assert_agreement(automaton: &Automaton, reader: &Reader) {
    let (dfa, first) = (&automaton.dfa, (0, vec![0; reader.counts()[2]]));
    let (mut seen, mut todo) = (HashSet::new(), vec![(None, first)]);
    while let Some((state, states)) = todo.pop() {
        for byte in 0..0x80 {
            let class = dfa.classes().class_of(byte.into()).unwrap();
            let live = |from| Some(dfa.next(from, class)).filter(|&to| Some(to) != automaton.dead);
            let outcome = match state.map(|state| automaton.verdict(state)) {
                Some(Verdict::Match(outcome)) => outcome,
                _ => Outcome::UNSETTLED,
            };
            let (next, ended) = reader.step(&states, byte);
            let goes_on = state.and_then(live);
            assert_eq!(ended, goes_on.is_none().then_some(outcome.0), "{state:?} on {byte}");
            if let Some(to) = goes_on.or_else(|| live(dfa.start()))
                && seen.insert((to, next.clone()))
            {
                todo.push((Some(to), next));
            }
        }
    }
    assert!(seen.len() >= dfa.len() - 2, "every state but the start and the dead one is reached");
}

#[test]
fn the_tables_end_each_token_where_the_automaton_does() {
    for (seed, (count, overlays)) in
        (0..).zip([(0, 0..1), (20, 0..1), (45, 1..3), (110, 3..6), (200, 6..9)])
    {
        let automaton = automaton(&keywords(seed, count));
        let reader = Reader::new(&tables(&automaton, 0).unwrap());
        assert!(overlays.contains(&reader.counts()[2]), "{count} keywords: {:?}", reader.counts());
        assert_agreement(&automaton, &reader);
    }
}

#[test]
fn too_many_keywords_get_no_tables() {
    assert_eq!(tables(&automaton(&keywords(0, 300)), 0), None);
}
