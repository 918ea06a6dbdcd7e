//! Small random machines and grammars over `a`, `b` and `c`.

use fa_toolkit::{
    Acceptance, Automaton, CharSet, Grammar, Pda, StackId, StateId, Symbol, Transducer,
};
use fastrand::Rng;

/// Runs `case` on each of `count` seeds.
pub fn seeds(count: u64, mut case: impl FnMut(&mut Rng)) {
    for seed in 0..count {
        println!("seed {seed}");
        case(&mut Rng::with_seed(seed));
    }
}

pub fn pick<T: Clone>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())].clone()
}

pub fn label(rng: &mut Rng) -> CharSet {
    pick(rng, &["a", "a", "a", "b", "b", "b", "c", "ab", "ac", "abc"]).chars().collect()
}

pub fn word(rng: &mut Rng, longest: usize) -> String {
    (0..rng.usize(..=longest)).map(|_| rng.char('a'..='c')).collect()
}

fn state(rng: &mut Rng, count: usize) -> StateId {
    StateId::new(rng.usize(..count))
}

pub fn automaton(rng: &mut Rng) -> Automaton {
    let count = rng.usize(1..=5);
    let mut automaton = Automaton::new("p").with_alphabet(&('a'..='c').into());
    (1..count).for_each(|_| _ = automaton.add_state("p"));
    automaton.set_start(state(rng, count));
    automaton.states().for_each(|state| automaton.set_accepting(state, rng.u8(..5) < 2));
    for _ in 0..rng.usize(count..=3 * count) {
        match rng.u8(..6) {
            0 => automaton.add_epsilon(state(rng, count), state(rng, count)),
            _ => automaton.add_edge(state(rng, count), label(rng), state(rng, count)),
        }
    }
    automaton
}

pub fn regex(rng: &mut Rng, depth: usize) -> String {
    match rng.u8(..if depth == 0 { 1 } else { 7 }) {
        0 => pick(rng, &["a", "b", "c", "a", "b", "ab", "[ab]", "[^a]", ".", "()", "^", "$"])
            .to_owned(),
        1 | 2 => format!("{}{}", regex(rng, depth - 1), regex(rng, depth - 1)),
        3 | 4 => format!("({}|{})", regex(rng, depth - 1), regex(rng, depth - 1)),
        _ => format!(
            "({}){}",
            regex(rng, depth - 1),
            pick(rng, &["*", "+", "?", "*?", "{2}", "{1,3}"])
        ),
    }
}

pub fn grammar(rng: &mut Rng) -> Grammar {
    let mut grammar = Grammar::new("S");
    let names = &["S", "A", "B", "C"][..rng.usize(1..=4)];
    let ids: Vec<Symbol> =
        names.iter().map(|name| Symbol::Nonterminal(grammar.nonterminal(name))).collect();
    for _ in 0..rng.usize(2..=3 * ids.len()) {
        let length = pick(rng, &[0, 1, 1, 2, 2, 2, 3, 4]);
        let right = (0..length)
            .map(|_| if rng.bool() { pick(rng, &ids) } else { Symbol::Terminal(label(rng)) });
        let right = right.collect();
        grammar.add_rule(vec![pick(rng, &ids)], right).unwrap();
    }
    grammar
}

pub fn pushdown(rng: &mut Rng) -> Pda {
    let count = rng.usize(1..=3);
    let mut pda = Pda::new("p");
    (1..count).for_each(|_| _ = pda.add_state("p"));
    pda.states().for_each(|state| pda.set_accepting(state, rng.bool()));
    pda.set_acceptance(pick(rng, &[Acceptance::FinalState, Acceptance::EmptyStack]));
    let symbols = [pda.stack_symbol("Z"), pda.stack_symbol("A")];
    let stack = |rng: &mut Rng, lengths: &[usize]| -> Vec<StackId> {
        (0..pick(rng, lengths)).map(|_| pick(rng, &symbols)).collect()
    };
    pda.set_initial_stack(&stack(rng, &[0, 1, 1, 1, 2]));
    for _ in 0..rng.usize(2..=8) {
        let read = (rng.u8(..3) > 0).then(|| label(rng));
        let (pop, push) = (stack(rng, &[0, 1, 1, 1, 2]), stack(rng, &[0, 0, 1, 2, 3]));
        pda.add_move(state(rng, count), read, &pop, state(rng, count), &push);
    }
    pda
}

pub fn transducer(rng: &mut Rng) -> Transducer {
    let count = rng.usize(1..=3);
    let mut transducer = Transducer::new("t");
    (1..count).for_each(|_| _ = transducer.add_state("t"));
    transducer.set_initial_output(&word(rng, 1));
    let minds_the_end = rng.bool();
    for from in transducer.states() {
        if minds_the_end {
            transducer.set_accepting(from, rng.u8(..4) > 0);
            transducer.set_final_output(from, &word(rng, 1));
        }
        for _ in 0..4 {
            // An edge that clashes with an earlier one is refused.
            _ = transducer.add_edge(from, label(rng), &word(rng, 2), state(rng, count));
        }
    }
    transducer
}
