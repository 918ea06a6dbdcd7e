//! Pushdown automata and transducers, against brute force on short strings.

use fa_toolkit::{Acceptance, Error, Moore, Pda, PdaRun, Transducer};

use crate::oracle::{self, Language, accepts, members, words};
use crate::random::{self, seeds};
use crate::{budget, regex};

#[track_caller]
fn check_run(pda: &Pda, run: &PdaRun, word: &str) {
    let trace: Vec<_> = pda.configurations(run, word).collect();
    assert_eq!(trace.len(), run.moves.len() + 1);
    for (before, &index) in trace.iter().zip(&run.moves) {
        let step = &pda.moves()[index];
        assert!(step.from == before.state && before.stack.starts_with(&step.pop));
        assert!(
            step.read.iter().all(|read| word[before.offset..].starts_with(|it| read.contains(it)))
        );
    }
    let last = trace.last().unwrap();
    assert_eq!(last.offset, word.len());
    assert!(if pda.acceptance() == Acceptance::EmptyStack {
        last.stack.is_empty()
    } else {
        pda.is_accepting(last.state)
    });
}

fn accepted(pda: &Pda) -> Language {
    let is_accepted = |word: &String| {
        pda.run(word, &mut budget()).unwrap().inspect(|run| check_run(pda, run, word)).is_some()
    };
    words(3).into_iter().filter(is_accepted).collect()
}

#[test]
fn pushdown_runs_and_conversions() {
    let mut deterministic = 0;
    seeds(250, |rng| {
        let pda = random::pushdown(rng);
        deterministic += usize::from(pda.is_deterministic());
        // Each run found has been replayed, so brute force need only show that none was missed.
        let language = accepted(&pda);
        assert!(
            words(3)
                .iter()
                .all(|word| language.contains(word) || !oracle::pushdown_accepts(&pda, word, 6)),
            "{pda}"
        );
        let (by_state, by_stack) = (pda.to_final_state(), pda.to_empty_stack());
        assert_eq!(
            [by_state.acceptance(), by_stack.acceptance()],
            [Acceptance::FinalState, Acceptance::EmptyStack]
        );
        for converted in [by_state, by_stack, pda.to_string().parse().unwrap()] {
            assert_eq!(accepted(&converted), language, "{pda}\n{converted}");
        }
        let grammar = pda.to_grammar(&mut budget()).unwrap();
        assert_eq!(oracle::sentences(&grammar, 3), language, "{pda}\n{grammar}");
        assert_eq!(
            oracle::sentences(&crate::grammar(&grammar.to_string()), 2),
            oracle::sentences(&grammar, 2)
        );
    });
    assert!(deterministic > 25);
}

#[test]
fn a_conflict_is_two_moves_that_can_both_apply() {
    seeds(300, |rng| {
        let pda = random::pushdown(rng);
        let clash = |one: usize, two: usize| {
            let (one, two) = (&pda.moves()[one], &pda.moves()[two]);
            let both_read = |letter| {
                [one, two].iter().all(|step| step.read.iter().all(|read| read.contains(letter)))
            };
            one != two
                && one.from == two.from
                && ('a'..='c').any(both_read)
                && one.pop.iter().zip(&two.pop).all(|(x, y)| x == y)
        };
        match pda.conflict() {
            Some((one, two)) => assert!(clash(one, two)),
            None => assert!((0..pda.moves().len()).all(|one| (0..one).all(|two| !clash(one, two)))),
        }
    });
}

#[test]
fn grammars_and_finite_automata_become_pushdown_automata() {
    seeds(100, |rng| {
        let (grammar, nfa) = (random::grammar(rng), random::automaton(rng));
        assert_eq!(
            accepted(&grammar.to_pda().unwrap()),
            oracle::sentences(&grammar, 3),
            "{grammar}"
        );
        assert_eq!(accepted(&Pda::from(&nfa)), members(&nfa, 3));
    });
}

#[test]
fn epsilon_loops_end() {
    for moves in [
        "p ε -> p A",
        "p ε Z -> p Z",
        "p ε Z -> p Z Z",
        "p ε Z -> q A Z \n q ε A -> p",
        "p ε -> p A \n p ε -> p B",
    ] {
        let pda: Pda =
            format!("pda \n states end \n start p \n accept end \n {moves}").parse().unwrap();
        assert_eq!(pda.accepts("", &mut budget()), Ok(false));
        assert_eq!(pda.accepts("a", &mut budget()), Ok(false));
    }
}

#[test]
fn translations_and_their_images() {
    seeds(150, |rng| {
        let (transducer, language) = (random::transducer(rng), random::automaton(rng));
        let translate = |word: &str| {
            let (mut state, mut output) =
                (transducer.start(), transducer.initial_output().to_owned());
            for letter in word.chars() {
                let edge = transducer
                    .edges()
                    .find(|edge| edge.from == state && edge.input.contains(letter))?;
                (state, output) = (edge.to, output + &edge.output);
            }
            transducer.is_accepting(state).then(|| output + transducer.final_output(state))
        };
        let read_back: Transducer = transducer.to_string().parse().unwrap();
        for word in words(3) {
            assert_eq!(
                [transducer.translate(&word).ok(), read_back.translate(&word).ok()],
                [translate(&word), translate(&word)]
            );
        }
        let sources = words(4)
            .into_iter()
            .filter(|word| translate(word).is_some_and(|output| accepts(&language, &output)));
        assert_eq!(
            members(&transducer.inverse_image(&language, &mut budget()).unwrap(), 4),
            sources.collect()
        );

        let finite = language.intersection(&regex("[abc]{0,3}"), &mut budget()).unwrap();
        let image =
            transducer.image(&finite, &mut budget()).unwrap().determinize(&mut budget()).unwrap();
        let expected: Language =
            members(&language, 3).iter().filter_map(|word| translate(word)).collect();
        assert_eq!(
            Language::from_iter(image.members(usize::MAX, &mut budget()).unwrap()),
            expected
        );
    });
}

#[test]
fn mealy_and_moore_translate_alike() {
    seeds(150, |rng| {
        let mealy = random::transducer(rng);
        let moore = match mealy.to_moore(&mut budget()) {
            Ok(moore) => moore,
            Err(error) => {
                assert!(matches!(error, Error::NoMooreForm { .. }));
                return assert!(
                    mealy
                        .states()
                        .any(|it| !mealy.is_accepting(it) || !mealy.final_output(it).is_empty())
                );
            }
        };
        let read_back: Moore = moore.to_string().parse().unwrap();
        for word in words(3) {
            let by_states = word.chars().try_fold(
                (moore.start(), moore.output(moore.start()).to_owned()),
                |(state, output), letter| {
                    let edge = moore.edges().find(|edge| {
                        edge.from == state && edge.label.as_ref().unwrap().contains(letter)
                    })?;
                    Some((edge.to, output + moore.output(edge.to)))
                },
            );
            let expected = mealy.translate(&word).ok();
            assert_eq!(by_states.map(|end| end.1), expected);
            assert_eq!(read_back.to_transducer().translate(&word).ok(), expected);
        }
    });
}

#[test]
fn a_stuck_translation_says_where() {
    let machine: Transducer = "mealy \n p é/x -> q \n q b/y -> p".parse().unwrap();
    assert!(machine.is_mealy());
    assert_eq!(machine.run("ébc").len(), 2);
    assert_eq!(machine.translate("ébc").unwrap_err().to_string(), "no edge reads 'c' at offset 3");
}
