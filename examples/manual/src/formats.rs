//! The `.fa` and `.bnf` examples in docs/formats.md.

use fa_compile::toolkit::{Automaton, Budget, Grammar, Machine, Search, Verdict};

fn blocks(kind: &str) -> impl Iterator<Item = &str> {
    let page = include_str!("../../../docs/formats.md");
    page.split("```").filter_map(move |block| block.strip_prefix(kind))
}

#[test]
fn the_machines_read_and_run() {
    let budget = &mut Budget::default();
    let machines: Vec<Machine> = blocks("fa\n").map(|text| text.parse().unwrap()).collect();
    let [
        Machine::Finite(edges),
        Machine::Finite(table),
        Machine::Transducer(mealy),
        Machine::Moore(moore),
        Machine::Pushdown(pda),
    ] = &machines[..]
    else {
        panic!("the manual's examples have changed")
    };
    for (automaton, regex) in [(edges, "[ab]*abb"), (table, "[ab]*ab")] {
        let expected = Automaton::from_regex(regex, budget).unwrap();
        assert_eq!(automaton.is_equivalent(&expected, budget), Ok(Verdict::Yes), "{regex}");
    }
    assert_eq!(
        [mealy.translate("aba"), moore.translate("aa")],
        [Ok("xyy".into()), Ok("010".into())]
    );
    assert_eq!(pda.accepts("0011", budget), Ok(true));
}

#[test]
fn the_grammars_read_and_derive() {
    for (text, sentence) in blocks("bnf\n").zip(["abab", "if (1)+2", "-42", "aabbcc"]) {
        let grammar: Grammar = text.parse().unwrap();
        let search = grammar.derive(sentence, &mut Budget::default());
        assert!(matches!(search, Search::Found(_)), "{text}");
    }
}

#[test]
fn the_turing_machine_adds_one() {
    let machine: fa_compile::toolkit::TuringMachine =
        blocks("turing\n").next().unwrap().parse().unwrap();
    let run = machine.run("111", &mut Budget::default()).unwrap();
    assert_eq!((run.accepts(), &*run.last.tapes[0].contents()), (true, "1000"));
}
