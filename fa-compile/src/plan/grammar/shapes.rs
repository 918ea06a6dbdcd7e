//! What a deriver needs to make trees. fa-core's `grammar/tree/shapes.rs` describes the section.

use super::layout::{self, ENDS_EARLY, ENDS_LATE, SHAPE_WORDS};
use super::moves::Moves;
use super::sections::Heap;
use crate::collections::CollectVec;
use crate::context_free::grammar::{Grammar, Origin, Production, Role, Symbol};
use crate::context_free::lr::Automaton;
use crate::context_free::recursion::is_cyclic;

/// How each production shows in a tree, and the names.
pub fn shapes(grammar: &Grammar, over_tokens: bool) -> Vec<u32> {
    let tokens = if over_tokens { &grammar.terminals[..] } else { &[] };
    let fixed = SHAPE_WORDS * (1 + grammar.productions.len()) + tokens.len();
    let mut heap = Heap { first: fixed, words: Vec::new() };
    let rule_names = (grammar.nonterminals.iter())
        .map(|it| if it.role == Role::Rule { heap.text(&it.name) } else { 0 })
        .collect_vec();
    let mut words = vec![grammar.productions.len() as u32, tokens.len() as u32];
    words.extend([is_cyclic(grammar), over_tokens].map(u32::from));
    let mut written = 0;
    for (index, production) in grammar.productions.iter().enumerate() {
        let left = grammar.nonterminal(production.left);
        written += u32::from(left.role == Role::Rule);
        let mut inner = if over_tokens { Vec::new() } else { leaves(grammar, production) };
        inner.reverse();
        let inner = match inner.as_flattened() {
            [] => 0,
            inner => heap.add([inner.len() as u32].iter().chain(inner).copied()),
        };
        words.extend([
            inner << layout::SHOWN_AS_BITS | shown_as(grammar, production),
            rule_names[production.left.index()],
            left.productions.partition_point(|earlier| earlier.index() < index) as u32,
            written,
        ]);
    }
    words.extend(tokens.iter().map(|token| heap.text(&token.name)));
    words.extend(heap.words);
    words
}

fn shown_as(grammar: &Grammar, production: &Production) -> u32 {
    match grammar.nonterminal(production.left).role {
        Role::Rule => layout::SHOWN_AS_RULE,
        Role::Helper | Role::Set if production.origin == Origin::Next => layout::SHOWN_AS_LIST_TAIL,
        Role::Helper | Role::Set => layout::SHOWN_AS_CHILDREN,
        Role::Pattern => layout::SHOWN_AS_PATTERN,
    }
}

/// The literals and regexes of a production over characters.
fn leaves(grammar: &Grammar, production: &Production) -> Vec<[u32; 3]> {
    let is_text = |id| matches!(grammar.nonterminal(id).role, Role::Pattern | Role::Set);
    let is_leaf = |symbol: Symbol| symbol.nonterminal().is_none_or(is_text);
    let (mut leaves, mut from) = (Vec::new(), 0);
    for &width in production.widths.iter().filter(|_| !is_text(production.left)) {
        if width > 0 && is_leaf(production.right[from]) {
            leaves.push([layout::INNER_LEAF, from as u32, (from + width) as u32]);
        }
        from += width;
    }
    leaves
}

/// Flags each state whose items agree on whether the default tree ends the symbol before their dot
/// early or late. It is early only in a list, where the last item takes as much as it can.
pub fn flag_preferred_ends(grammar: &Grammar, automaton: &Automaton, moves: &mut Moves) {
    for (row, state) in moves.rows.iter_mut().zip(&automaton.states) {
        let mut flags = ENDS_EARLY | ENDS_LATE;
        for item in state.kernel.iter().filter(|item| item.next(grammar).is_some()) {
            let shown_as = shown_as(grammar, grammar.production(item.production));
            flags &= if shown_as == layout::SHOWN_AS_LIST_TAIL { ENDS_EARLY } else { ENDS_LATE };
        }
        row.flags |= flags;
    }
}
