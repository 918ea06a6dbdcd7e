//! The grammars in docs/ebnf.md.

use fa_compile::budget::Budget;
use fa_compile::context_free::rule_file::{Notation, read, regular};
use fa_compile::regular::Unit;

#[test]
fn each_notation_says_the_same() {
    let blocks = include_str!("../../../docs/ebnf.md").split("```");
    let files: Vec<_> = blocks.filter_map(|block| block.strip_prefix("ebnf\n")).collect();
    assert_eq!(files.len(), 5);
    for file in files {
        let budget = &mut Budget::default();
        let reading = read(file, Notation::Ebnf, None, budget).unwrap();
        assert_eq!(reading.remarks, [], "{file}");
        let dfa = regular(&reading.ebnf, Unit::Char, budget).unwrap();
        let has = |text: &str| dfa.accepts(text.chars().map(u32::from));
        assert!(has("()") && has("(b, ac,aa)") && !has("(a)") && !has("(b,)"), "{file}");
        assert_eq!(has(" ( b , c ) "), file.contains("@pass"), "{file}");
    }
}
