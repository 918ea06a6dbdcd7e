//! Textbook rules as a `grammar!` over characters.

use fa_automata::collections::CollectVec;
use fa_grammar::analysis::productive;
use fa_grammar::ebnf::{Alternative, Atom, Ebnf, Item, LeafKind};
use fa_grammar::grammar::NonterminalId;
use fa_grammar::lower::lower_tokens;
use fa_toolkit::{Grammar, Symbol};

/// The grammar must be context-free. There is no `grammar!` for the empty language.
pub fn write(grammar: &Grammar) -> Option<String> {
    let mut ebnf = Ebnf { start: NonterminalId::new(grammar.start().index()), ..Ebnf::default() };
    for id in grammar.nonterminals() {
        ebnf.add_rule(Some(grammar.name(id).to_owned()), Vec::new());
    }
    let is_letter = |symbol: &Symbol| symbol.terminal().is_some_and(|set| set.single().is_some());
    for rule in grammar.rules() {
        // Letters in a row are one literal.
        let runs = rule.right.chunk_by(|one, next| is_letter(one) && is_letter(next));
        let item = |run: &[Symbol]| {
            let sets = run.iter().filter_map(Symbol::terminal);
            let text = LeafKind::Text(sets.map_vec(|set| set.to_pipeline().ranges().to_vec()));
            Item::One(match run[0].nonterminal() {
                Some(id) => Atom::Rule(NonterminalId::new(id.index())),
                None => Atom::Leaf(ebnf.add_leaf("", text)),
            })
        };
        let alternative = Alternative::from(runs.map_vec(item));
        let left = rule.left[0].nonterminal().expect("the grammar is context-free");
        ebnf.rules[left.index()].alternatives.push(alternative);
    }
    productive(&lower_tokens(&ebnf))[ebnf.start.index()].then(|| super::characters::write(&ebnf))
}
