//! What a deriver needs to make trees. fa-core's `grammar/tree/shapes.rs` describes the section.

use super::layout::{self, ENDS_EARLY, ENDS_LATE, SHAPE_WORDS};
use super::moves::Moves;
use super::sections::Heap;
use crate::context_free::grammar::{Grammar, Origin, Production, ProductionId, Role};
use crate::context_free::lr::Automaton;
use crate::context_free::recursion::is_cyclic;

/// The words of an inner node.
const NODE_WORDS: usize = 3;

/// How each production shows in a tree, and the names. If the grammar is written out, the records of
/// the productions as written follow those of its own.
pub fn shapes(grammar: &Grammar, over_tokens: bool) -> Vec<u32> {
    let tokens = if over_tokens { &grammar.terminals[..] } else { &[] };
    let (own, written) = (grammar.productions.len(), grammar.as_written());
    let further = if grammar.written.is_some() { written.productions.len() } else { 0 };
    let mut heap =
        Heap { first: SHAPE_WORDS * (1 + own + further) + tokens.len(), words: Vec::new() };
    let (mut rule_names, mut records, mut number) = (Vec::new(), Vec::new(), 0);
    for left in &grammar.nonterminals {
        rule_names.push(if left.role == Role::Rule { heap.text(&left.name) } else { 0 });
    }
    for (index, production) in written.productions.iter().enumerate() {
        let left = written.nonterminal(production.left);
        number += u32::from(left.role == Role::Rule);
        let alternative = left.productions.partition_point(|earlier| earlier.index() < index);
        let name = rule_names[production.left.index()];
        records.extend_from_slice(&[
            shown_as(written, production),
            name,
            alternative as u32,
            number,
        ]);
    }
    let mut words = vec![(own + further) as u32, tokens.len() as u32];
    words.extend_from_slice(&[is_cyclic(grammar) as u32, over_tokens as u32]);
    for id in ProductionId::all(own) {
        let (at, record) = (words.len(), SHAPE_WORDS * grammar.outermost(id).index());
        words.extend_from_slice(&records[record..record + SHAPE_WORDS]);
        let (inner, mut last_first) = (inner_nodes(grammar, id, over_tokens), Vec::new());
        while last_first.len() < inner.len() {
            let end = inner.len() - last_first.len();
            last_first.extend_from_slice(&inner[end - NODE_WORDS..end]);
        }
        if !inner.is_empty() {
            words[at] |= heap.list(&last_first) << layout::SHOWN_AS_BITS;
        }
    }
    words.extend_from_slice(&records[..SHAPE_WORDS * further]);
    for token in tokens {
        words.push(heap.text(&token.name));
    }
    words.extend_from_slice(&heap.words);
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

/// The rules that are written out in a production, and over characters its literals and regexes, in
/// pre-order.
fn inner_nodes(grammar: &Grammar, id: ProductionId, over_tokens: bool) -> Vec<u32> {
    let (written, derivation) = (grammar.as_written(), grammar.derivation(id));
    let is_text = |id| matches!(grammar.nonterminal(id).role, Role::Pattern | Role::Set);
    // The nodes of each applied production whose user is yet to come.
    let mut done: Vec<Vec<u32>> = Vec::new();
    for (place, applied) in derivation.iter().enumerate() {
        let (production, symbols) = (written.production(applied.production), applied.symbols());
        let is_node =
            place + 1 < derivation.len() && grammar.nonterminal(production.left).role == Role::Rule;
        let first_child = done.len() - applied.inner.len();
        let (mut nodes, mut child, mut at) = (Vec::new(), first_child, 0);
        if is_node {
            let record = grammar.productions.len() + applied.production.index();
            nodes.extend_from_slice(&[record as u32, symbols.start as u32, symbols.end as u32]);
        }
        for (item, &width) in production.widths.iter().enumerate() {
            if width == 0 || is_text(production.left) {
                continue;
            }
            if applied.inner.contains(&at) {
                nodes.extend_from_slice(&done[child]);
                child += 1;
            } else if !over_tokens && production.right[at].nonterminal().is_none_or(is_text) {
                let leaf =
                    if let Some(&Some(leaf)) = production.leaves.get(item) { leaf } else { 0 };
                let (start, end) = (applied.bounds[at] as u32, applied.bounds[at + width] as u32);
                nodes.extend_from_slice(&[layout::INNER_LEAF + leaf, start, end]);
            }
            at += width;
        }
        if is_node {
            let count = nodes.len() / NODE_WORDS;
            nodes.extend_from_slice(&[layout::INNER_END, symbols.end as u32, count as u32]);
        }
        done.truncate(first_child);
        done.push(nodes);
    }
    done.pop().unwrap_or_default()
}

/// Flags each state whose items agree on whether the default tree ends the symbol before their dot
/// early or late. It is early only in a list, where the last item takes as much as it can.
pub fn flag_preferred_ends(grammar: &Grammar, automaton: &Automaton, moves: &mut Moves) {
    for (index, state) in automaton.states.iter().enumerate() {
        let mut flags = ENDS_EARLY | ENDS_LATE;
        for item in &state.kernel {
            if item.next(grammar).is_some() {
                let shown_as = shown_as(grammar, grammar.production(item.production));
                flags &=
                    if shown_as == layout::SHOWN_AS_LIST_TAIL { ENDS_EARLY } else { ENDS_LATE };
            }
        }
        moves.rows[index].flags |= flags;
    }
}
