//! Turing machines and linear bounded automata, against a plain search of their configurations.

use std::collections::{BTreeMap, BTreeSet};

use fa_toolkit::{Budget, Direction, Error, StateId, TapeAction, TuringMachine, TuringOutcome};
use fastrand::Rng;

use crate::random::{pick, seeds};
use crate::{budget, oracle};

const BLANK: char = TuringMachine::BLANK;

fn machine(text: &str) -> TuringMachine {
    text.parse().unwrap_or_else(|error| panic!("{text}\n{error}"))
}

fn random(rng: &mut Rng) -> TuringMachine {
    let mut machine = TuringMachine::new("p", pick(rng, &[1, 1, 2]));
    let states =
        [machine.start(), machine.add_state("q"), machine.add_state("r"), machine.add_state("yes")];
    machine.set_accepting(states[3], true);
    if rng.bool() {
        machine.set_end_markers(pick(rng, &['<', BLANK]), BLANK);
    }
    for _ in 0..9 {
        let mut action = |_| TapeAction {
            read: pick(rng, &["a", "b", "□", "ab", "a□", "<b□", "_a"]).chars().collect(),
            write: pick(rng, &[None, Some('a'), Some('b'), Some('_'), Some(BLANK)]),
            direction: pick(
                rng,
                &[Direction::Left, Direction::Right, Direction::Right, Direction::Stay],
            ),
        };
        let actions = (0..machine.tape_count()).map(&mut action).collect();
        machine.add_move(pick(rng, &states[..3]), actions, pick(rng, &states));
    }
    machine
}

/// Whether some run accepts, or `None` if that is not known after 200 configurations.
fn accepts(machine: &TuringMachine, input: &str) -> Option<bool> {
    type Tapes = Vec<(i64, BTreeMap<i64, char>)>;
    let end = input.len() as i64;
    let mut tapes: Tapes = vec![(0, BTreeMap::new()); machine.tape_count()];
    tapes[0].1.extend((0..).zip(input.chars()));
    for (_, cells) in &mut tapes {
        cells.extend(
            machine.end_markers().into_iter().flat_map(|[left, right]| [(-1, left), (end, right)]),
        );
    }
    let mut round: Vec<(StateId, Tapes)> = vec![(machine.start(), tapes)];
    let mut seen = BTreeSet::new();
    while !round.is_empty() {
        for (state, tapes) in std::mem::take(&mut round) {
            if machine.is_accepting(state) {
                return Some(true);
            }
            let is_off = machine.end_markers().is_some()
                && tapes.iter().any(|it| !(-1..=end).contains(&it.0));
            if is_off || !seen.insert((state, tapes.clone())) {
                continue;
            }
            for step in machine.moves().iter().filter(|step| step.from == state) {
                let after =
                    |(action, (head, cells)): (&TapeAction, &(i64, BTreeMap<i64, char>))| {
                        let (mut cells, shift) =
                            (cells.clone(), "LSR".find(action.direction.letter())? as i64 - 1);
                        let cell = cells.entry(*head).or_insert(BLANK);
                        let read = std::mem::replace(cell, action.write.unwrap_or(*cell));
                        action.read.contains(read).then_some((head + shift, cells))
                    };
                round.extend(
                    step.actions
                        .iter()
                        .zip(&tapes)
                        .map(after)
                        .collect::<Option<Tapes>>()
                        .map(|it| (step.to, it)),
                );
            }
        }
        if seen.len() > 200 {
            return None;
        }
    }
    Some(false)
}

#[test]
fn random_machines_agree_with_a_plain_search() {
    let mut verdicts = [0, 0];
    seeds(60, |rng| {
        let built = random(rng);
        let read = machine(&built.to_string());
        assert_eq!((read.moves(), read.end_markers()), (built.moves(), built.end_markers()));
        for input in ["", "a", "ba", "abb"] {
            let Some(expected) = accepts(&built, input) else { continue };
            let run = built.run(input, &mut budget()).unwrap();
            assert_eq!(run.accepts(), expected, "{built}{input}");
            assert_eq!(
                built.configurations(&run, input).last(),
                Some((run.last.clone(), None)),
                "{built}{input}"
            );
            verdicts[usize::from(expected)] += 1;
        }
    });
    assert!(verdicts.iter().all(|&count| count > 40), "{verdicts:?}");
}

#[test]
fn equal_numbers_of_three_letters() {
    let moves = "accept yes
        s a -> b X R \n s Y -> end Y R
        b [aY] -> b ε R \n b b -> c Y R
        c [bZ] -> c ε R \n c c -> back Z L
        back [abYZ] -> back ε L \n back X -> s X R
        end [YZ] -> end ε R \n end _ -> yes _ S";
    for heading in ["turing", "lba"] {
        let machine = machine(&format!("{heading}\n{moves}"));
        let mut members = oracle::words(6);
        members.retain(|word| machine.run(word, &mut budget()).unwrap().accepts());
        assert_eq!(members, ["abc", "aabbcc"]);
        assert_eq!(machine.conflict(), None);
    }
}

#[test]
fn how_runs_end() {
    let outcome =
        |text: &str| machine(text).run("aaaa", &mut Budget::millions(1)).map(|run| run.outcome);
    assert_eq!(outcome("turing\np a -> p a R"), Ok(TuringOutcome::Halts));
    assert_eq!(outcome("turing\np a -> q a R\nq a -> p a L"), Ok(TuringOutcome::Loops));
    assert_eq!(outcome("turing\nalphabet b\np a -> p a R"), Ok(TuringOutcome::NotAnInput));
    assert!(matches!(outcome("turing\np [a_] -> p a R"), Err(Error::OverBudget(_))));
    assert_eq!(outcome("lba\np [a_] -> p a R"), Ok(TuringOutcome::LeavesTape));
    // A counter that wraps round loops only after many steps.
    let counter = "lba\nr [ab] -> r ε R\nr _ -> c _ L\nc b -> c a L\nc a -> r b R\nc _ -> r _ R";
    assert_eq!(outcome(counter), Ok(TuringOutcome::Loops));
    // The run that never ends does not keep the other from its turn.
    let fork = "turing\naccept y\np a -> away a L\np a -> q a R\naway _ -> away a L\nq a -> q a R\nq _ -> y _ S";
    assert_eq!(outcome(fork), Ok(TuringOutcome::Accepts));
}

#[test]
fn other_ways_to_write_a_move() {
    for (written, meant) in [
        ("turing\np a / b, R -> q", "turing\np a -> q b R"),
        ("turing\nδ(p, □) = {(q, ⊔, left), (p, #, N)}", "turing\np _ -> q _ L\np _ -> p \"#\" S"),
        ("turing\nblank B\np B -> q   # R  // a comment", "turing\np _ -> q \"#\" R"),
        ("turing\np a b -> q c L d R", "turing\np a b -> q c d L R"),
        ("lba\np > -> q > L", "lba\nends < >\np > -> q > L"),
    ] {
        assert_eq!(machine(written).to_string(), machine(meant).to_string());
    }
}
