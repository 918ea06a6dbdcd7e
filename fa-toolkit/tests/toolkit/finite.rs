//! Each construction on finite automata, against brute force on short strings.

use std::collections::BTreeMap;

use fa_toolkit::{Automaton, CharSet, Dfa, Error, Verdict};

use crate::oracle::{self, Language, accepts, members, words};
use crate::random::{self, seeds};
use crate::{assert_equivalent, automaton, budget, regex};

#[test]
fn regexes_mean_what_the_regex_crate_says() {
    seeds(150, |rng| {
        let pattern = random::regex(rng, 4);
        let (ours, theirs) =
            (regex(&pattern), ::regex::Regex::new(&format!("^(?:{pattern})$")).unwrap());
        for word in words(3).into_iter().chain(["é".into(), "a\n".into()]) {
            assert_eq!(ours.accepts(&word), theirs.is_match(&word), "{pattern} on {word:?}");
        }
        assert_equivalent(&regex(&ours.to_regex(&mut budget()).unwrap()), &ours);
    });
}

#[test]
fn conversions_keep_the_language_and_give_their_form() {
    seeds(150, |rng| {
        let nfa = random::automaton(rng);
        let budget = &mut budget();
        let (solid, complete, trimmed) =
            (nfa.remove_epsilon(budget).unwrap(), nfa.complete(), nfa.trim());
        assert!(!solid.has_epsilon() && complete.is_complete());
        assert!(
            trimmed.live().is_empty()
                || trimmed.live() == trimmed.reachable()
                    && trimmed.live().len() == trimmed.state_count()
        );
        let (right, left) =
            (nfa.to_right_linear(budget).unwrap(), nfa.to_left_linear(budget).unwrap());
        assert!(right.is_right_linear() && left.is_left_linear());
        let language = members(&nfa, 4);
        assert_eq!(
            [oracle::sentences(&right, 4), oracle::sentences(&left, 4)],
            [language.clone(), language.clone()]
        );
        let dfas = [
            nfa.determinize(budget),
            nfa.minimal_dfa(budget),
            nfa.to_dfa(budget),
            nfa.subset_construction(budget).map(|it| it.dfa),
        ];
        let dfas = dfas.map(|dfa| dfa.unwrap().to_automaton());
        assert!(dfas.iter().all(|dfa| dfa.is_deterministic() && dfa.is_complete()));
        let back = [
            right.to_automaton(budget).unwrap(),
            left.to_automaton(budget).unwrap(),
            automaton(&nfa.to_string()),
        ];
        for converted in [solid, complete, trimmed].iter().chain(&dfas).chain(&back) {
            assert_eq!(members(converted, 4), language, "{nfa}\n{converted}");
        }
    });
}

#[test]
fn a_trace_holds_the_states_that_each_prefix_reaches() {
    seeds(100, |rng| {
        let (nfa, word) = (random::automaton(rng), random::word(rng, 5));
        let run = nfa.run(&word, &mut budget()).unwrap();
        assert_eq!([run.accepted, nfa.accepts(&word)], [accepts(&nfa, &word); 2]);
        assert_eq!(run.steps[0].states, nfa.epsilon_closure(&[nfa.start()]));
        for (step, state) in
            run.steps.iter().flat_map(|step| nfa.states().map(move |state| (step, state)))
        {
            let mut only = nfa.clone();
            nfa.states().for_each(|other| only.set_accepting(other, other == state));
            assert_eq!(step.states.contains(&state), accepts(&only, &word[..step.offset]));
        }
    });
}

#[test]
fn every_regex_found_is_equivalent() {
    seeds(250, |rng| {
        let nfa = random::automaton(rng);
        let budget = &mut budget();
        let (arden, kleene) = (nfa.arden(budget).unwrap(), nfa.kleene(budget).unwrap());
        assert_eq!(arden.steps.len(), arden.equations.len());
        assert_eq!(kleene.tables.len(), nfa.state_count() + 1);
        for found in [nfa.to_regex(budget).unwrap(), arden.regex, kleene.regex] {
            println!("{found}");
            assert_equivalent(&regex(&found), &nfa);
        }
    });
}

#[test]
fn each_solved_equation_is_true() {
    seeds(60, |rng| {
        let nfa = random::automaton(rng);
        let from = |state| {
            let mut shifted = nfa.clone();
            shifted.set_start(state);
            shifted
        };
        let read = |text: &str| regex(if text == "ε" { "" } else { text });
        let arden = nfa.arden(&mut budget()).unwrap();
        let worked =
            arden.steps.iter().flat_map(|step| step.substituted.iter().chain([&step.solved]));
        for equation in arden.equations.iter().chain(worked) {
            let terms = equation.terms.iter().map(|(text, state)| read(text).concat(&from(*state)));
            let constant = equation.constant.as_deref().map_or(Automaton::new("none"), read);
            assert_equivalent(
                &terms.fold(constant, |sum, term| sum.union(&term)),
                &from(equation.state),
            );
        }
    });
}

#[test]
fn regexes_are_readable() {
    for (pattern, expected) in [
        ("a*a", "a+"),
        ("(a|b)*abb", "[ab]*abb"),
        ("(ab)*ab", "(ab)+"),
        ("[0-9]{4}-[0-9]{2}", "[0-9]{4}-[0-9]{2}"),
        ("a{0,400}", "a{0,400}"),
        (r"\w+@\w+", r"\w+@\w+"),
        ("@a|@b", r"\@[ab]"),
        (r"\p{XID_Start}\p{XID_Continue}*", r"\p{XID_Start}\p{XID_Continue}*"),
        (r#""[^"\n]*""#, r#""[^\n"]*""#),
        ("cat|car|cart", "ca(t|rt?)"),
        ("", "()"),
        ("a&&b|[a&&b]", "a&&b"),
        ("[a&&b]", r"[^\s\S]"),
    ] {
        assert_eq!(regex(pattern).to_regex(&mut budget()).unwrap(), expected);
    }
}

#[test]
fn the_three_minimisations_agree_with_brute_force() {
    seeds(150, |rng| {
        let count = rng.usize(1..=6);
        let targets: Vec<usize> = (0..3 * count).map(|_| rng.usize(..count)).collect();
        let accepting: Vec<bool> = (0..count).map(|_| rng.u8(..3) == 0).collect();
        let dfa = Dfa::from_table(&['c', 'a', 'b'], &targets, &accepting).unwrap();
        assert_eq!(dfa.accepts("c"), accepting[targets[0]]);
        let (machine, words) = (dfa.to_automaton(), words(4));
        let table = dfa.fill_table(&mut budget()).unwrap();
        for (p, q) in dfa.states().flat_map(|p| dfa.states().map(move |q| (p, q))) {
            let differs = |word: &String| {
                oracle::accepts_from(&machine, p, word) != oracle::accepts_from(&machine, q, word)
            };
            let witness = table.witness(p, q);
            assert_eq!(
                witness.as_ref().map(String::len),
                words.iter().find(|word| differs(word)).map(String::len)
            );
            assert!(witness.iter().all(differs));
        }
        assert_eq!(dfa.refine(&mut budget()).unwrap().rounds.last(), Some(&table.classes()));
        let reachable = machine.reachable();
        let index = table
            .classes()
            .iter()
            .filter(|class| class.iter().any(|it| reachable.contains(it)))
            .count();
        let minimal = dfa.minimize(&mut budget()).unwrap();
        assert_eq!(minimal.state_count(), index);
        assert_eq!(members(&minimal.to_automaton(), 4), members(&machine, 4));
        let classes = dfa.nerode_classes(&mut budget()).unwrap();
        assert_eq!(classes.iter().filter(|class| !class.dead).count(), minimal.live_state_count());
        assert!(
            classes.len() == index
                && classes.iter().all(|class| class.accepting == dfa.accepts(&class.shortest))
        );
    });
}

#[test]
fn closure_operations() {
    seeds(120, |rng| {
        let (left, right) = (random::automaton(rng), random::automaton(rng));
        let (one, two, all) =
            (members(&left, 4), members(&right, 4), Language::from_iter(words(4)));
        let star = (0..4).fold(Language::from([String::new()]), |made, _| {
            &made | &oracle::concat(&made, &one, 4)
        });
        let budget = &mut budget();
        for (made, expected) in [
            (left.union(&right), &one | &two),
            (left.concat(&right), oracle::concat(&one, &two, 4)),
            (left.star(), star),
            (left.reverse(), one.iter().map(|word| word.chars().rev().collect()).collect()),
            (left.complement(budget).unwrap(), &all - &one),
            (left.intersection(&right, budget).unwrap(), &one & &two),
            (left.difference(&right, budget).unwrap(), &one - &two),
            (left.symmetric_difference(&right, budget).unwrap(), &one ^ &two),
        ] {
            assert_eq!(members(&made, 4), expected, "{left}\n{right}\n{made}");
        }
    });
}

#[test]
fn boolean_operations_span_both_alphabets() {
    let (zeros, ones) = (automaton("accept q \n q 0 -> q"), automaton("accept q \n q 1 -> q"));
    assert_equivalent(&zeros.symmetric_difference(&ones, &mut budget()).unwrap(), &regex("0+|1+"));
    assert_eq!(zeros.is_universal(&mut budget()), Ok(Verdict::Yes));
    assert_eq!(regex("0*").is_universal(&mut budget()).unwrap().counterexample(), Some("a"));
    assert_eq!(zeros.is_subset(&ones, &mut budget()).unwrap().counterexample(), Some("0"));
}

#[test]
fn homomorphisms_and_substitutions() {
    seeds(100, |rng| {
        let nfa = random::automaton(rng);
        let apply = |images: &BTreeMap<char, String>, word: &str| -> String {
            word.chars()
                .map(|letter| images.get(&letter).cloned().unwrap_or(letter.into()))
                .collect()
        };
        let any: BTreeMap<char, String> =
            ('a'..='c').map(|letter| (letter, random::word(rng, 2))).collect();
        let expected: Language =
            words(4).into_iter().filter(|word| accepts(&nfa, &apply(&any, word))).collect();
        assert_eq!(members(&nfa.inverse_homomorphism(&any, &mut budget()).unwrap(), 4), expected);

        // Images that never shorten a word keep the brute force finite.
        let growing: BTreeMap<char, String> =
            ('a'..='b').map(|letter| (letter, random::word(rng, 1) + "c")).collect();
        let images = members(&nfa, 4).into_iter().map(|word| apply(&growing, &word));
        assert_eq!(
            members(&nfa.homomorphism(&growing, &mut budget()).unwrap(), 4),
            images.filter(|word| word.len() <= 4).collect()
        );

        let image = random::automaton(rng).concat(&regex("b"));
        let of_letter = |letter| {
            if letter == 'a' { members(&image, 3) } else { Language::from([String::from(letter)]) }
        };
        let of_word = |word: &String| {
            word.chars().fold(Language::from([String::new()]), |made, it| {
                oracle::concat(&made, &of_letter(it), 3)
            })
        };
        let expected: Language = members(&nfa, 3).iter().flat_map(of_word).collect();
        assert_eq!(
            members(&nfa.substitute(&[('a', image)].into(), &mut budget()).unwrap(), 3),
            expected
        );
    });
}

#[test]
fn decisions_give_the_first_counterexample() {
    let words = words(4);
    seeds(300, |rng| {
        let (left, right) = (random::automaton(rng), random::automaton(rng));
        let budget = &mut budget();
        type Refutes = fn(bool, bool) -> bool;
        let questions: [(_, Refutes); 5] = [
            (left.is_empty(budget), |left, _| left),
            (left.is_universal(budget), |left, _| !left),
            (left.is_subset(&right, budget), |left, right| left && !right),
            (left.is_equivalent(&right, budget), |left, right| left != right),
            (left.is_disjoint(&right, budget), |left, right| left && right),
        ];
        for (verdict, refutes) in questions {
            let refutes = |word: &str| refutes(accepts(&left, word), accepts(&right, word));
            match (verdict.unwrap(), words.iter().find(|word| refutes(word))) {
                (Verdict::No(long), None) => assert!(long.len() > 4 && refutes(&long)),
                (verdict, first) => assert_eq!(verdict.counterexample(), first.map(String::as_str)),
            }
        }
        let too_long = regex(&format!("[abc]{{{},}}", left.state_count()));
        assert_eq!(left.is_finite(), left.is_disjoint(&too_long, budget).unwrap().is_yes());
    });
}

#[test]
fn members_are_listed_counted_drawn_and_pumped() {
    seeds(150, |rng| {
        let nfa = random::automaton(rng);
        let budget = &mut budget();
        let (dfa, short) =
            (nfa.determinize(budget).unwrap(), oracle::in_length_order(&members(&nfa, 4)));
        let listed = dfa.members(short.len() + 1, budget).unwrap();
        assert_eq!(listed[..short.len()], short);
        assert!(listed[short.len()..].iter().all(|long| long.len() > 4 && accepts(&nfa, long)));
        for (length, count) in dfa.counts(4, budget).unwrap().iter().enumerate() {
            assert_eq!(
                count.to_u128(),
                Some(short.iter().filter(|word| word.len() == length).count() as u128)
            );
        }
        let drawn = dfa.random_members(2..=4, 9, 7, budget).unwrap();
        assert_eq!(drawn.len(), if short.iter().any(|word| word.len() >= 2) { 9 } else { 0 });
        assert!(drawn.iter().all(|word| word.len() >= 2 && short.contains(word)));
        assert_eq!(dfa.random_members(2..=4, 9, 7, budget).unwrap(), drawn);
        let bound = dfa.pumping_length(budget).unwrap();
        for word in short.iter().step_by(7) {
            match dfa.pump(word, budget) {
                Ok(cut) => {
                    assert!(!cut.y.is_empty() && cut.x.len() + cut.y.len() <= bound);
                    assert_eq!(format!("{}{}{}", cut.x, cut.y, cut.z), *word);
                    assert!((0..4).all(|times| accepts(
                        &nfa,
                        &format!("{}{}{}", cut.x, cut.y.repeat(times), cut.z)
                    )));
                }
                Err(error) => {
                    assert!(matches!(error, Error::TooShortToPump { .. }) && word.len() < bound)
                }
            }
        }
    });
}

#[test]
fn large_counts_are_exact_and_draws_are_even() {
    let dfa = |pattern| regex(pattern).minimal_dfa(&mut budget()).unwrap();
    let count = dfa("[0-9]*").counts(60, &mut budget()).unwrap().pop().unwrap();
    assert_eq!((count.to_string(), count.to_u128()), (format!("1{}", "0".repeat(60)), None));
    let drawn = dfa("a[a-i]|zz").random_members(0..=usize::MAX, 2000, 1, &mut budget()).unwrap();
    assert!((150..250).contains(&drawn.iter().filter(|word| *word == "zz").count()));
    assert_eq!(
        dfa(".*|x").random_members(500..=500, 1, 1, &mut budget()).unwrap()[0].chars().count(),
        500
    );
    assert_eq!(dfa("ab").pump("a", &mut budget()), Err(Error::NotAMember));
}

#[test]
fn a_trimmed_minimal_dfa_has_no_gap_in_its_names() {
    let trimmed = regex("ab").minimal_dfa(&mut budget()).unwrap().to_automaton().trim();
    assert!(trimmed.to_string().ends_with("accept q2\nq0 a -> q1\nq1 b -> q2\n"), "{trimmed}");
}

#[test]
fn labels_are_short_and_exact() {
    let written = [
        r"\w",
        r"[\w--\d]",
        r"[\p{Greek}0-9]",
        r"[^\w\s]",
        r"[\pL\pN_]",
        r"[\p{XID_Continue}--\p{XID_Start}]",
        r"[\w--a-f]",
        r"[\w.\-]",
        r"[\s\S]",
        r"[\]\^\\&~ ]",
    ];
    for text in written {
        let set: CharSet = text.parse().unwrap();
        assert!(set.to_string().len() <= text.len() + 8, "{text} is {set}");
        assert_eq!(set.to_string().parse(), Ok(set));
    }
    assert_eq!(CharSet::from('\u{1b}').to_string(), r"\x1B");
}

#[test]
fn bad_tables_and_regexes_are_errors() {
    for (letters, targets, accepting) in [
        ("a", &[][..], &[][..]),
        ("aa", &[0, 0], &[true]),
        ("a", &[0, 0], &[true]),
        ("a", &[1], &[true]),
    ] {
        let letters: Vec<char> = letters.chars().collect();
        assert!(matches!(
            Dfa::from_table(&letters, targets, accepting),
            Err(Error::InvalidTable { .. })
        ));
    }
    let Err(Error::Syntax(errors)) = Automaton::from_regex("é(b", &mut budget()) else {
        panic!("accepted")
    };
    assert_eq!((errors[0].span(), errors[0].column()), (2..3, 2));
}
