//! Any text is a grammar that reads back from its own `.bnf`, or is refused with a place.

#![no_main]

use fa_compile::toolkit::{Error, Grammar, Symbol};

/// The start and the rules, by name.
fn spelled(grammar: &Grammar) -> Vec<Vec<String>> {
    let word = |symbol: &Symbol| match symbol {
        Symbol::Terminal(set) => format!("{:?}", set.ranges().collect::<Vec<_>>()),
        Symbol::Nonterminal(id) => format!("{:?}", grammar.name(*id)),
    };
    let start = vec![Symbol::Nonterminal(grammar.start())];
    let sides = grammar.rules().iter().flat_map(|rule| [&rule.left, &rule.right]);
    sides.chain([&start]).map(|side| side.iter().map(word).collect()).collect()
}

libfuzzer_sys::fuzz_target!(|text: &str| match text.parse::<Grammar>() {
    Ok(grammar) => assert_eq!(spelled(&grammar.to_string().parse().unwrap()), spelled(&grammar)),
    Err(Error::Syntax(errors)) => assert!(errors.iter().all(|it| text.get(it.span()).is_some())),
    Err(error) => panic!("no place for: {error}"),
});
