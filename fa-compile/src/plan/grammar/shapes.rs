//! What a deriver needs to make trees. fa-core's `grammar/tree/shapes.rs` describes the section.

use super::layout::{self, ENDS_EARLY, ENDS_LATE, SHAPE_WORDS};
use super::moves::Moves;
use super::sections::Heap;
use crate::collections::CollectVec;
use crate::context_free::grammar::{Grammar, Origin, Production, ProductionId, Role, Symbol};
use crate::context_free::lr::Automaton;
use crate::context_free::recursion::is_cyclic;

/// How each production shows in a tree, and the names. If the grammar is written out, the records of
/// the productions as written follow those of its own.
pub fn shapes(grammar: &Grammar, over_tokens: bool) -> Vec<u32> {
    let tokens = if over_tokens { &grammar.terminals[..] } else { &[] };
    let (own, written) = (grammar.productions.len(), grammar.as_written());
    let further = grammar.written.as_ref().map_or(0, |_| written.productions.len());
    let mut heap =
        Heap { first: SHAPE_WORDS * (1 + own + further) + tokens.len(), words: Vec::new() };
    let rule_names = (grammar.nonterminals.iter())
        .map_vec(|it| if it.role == Role::Rule { heap.text(&it.name) } else { 0 });
    let mut number = 0;
    let record = |(index, production): (usize, &Production)| {
        let left = written.nonterminal(production.left);
        number += u32::from(left.role == Role::Rule);
        let alternative = left.productions.partition_point(|earlier| earlier.index() < index);
        [
            shown_as(written, production),
            rule_names[production.left.index()],
            alternative as u32,
            number,
        ]
    };
    let records = written.productions.iter().enumerate().map_vec(record);
    let mut words = vec![(own + further) as u32, tokens.len() as u32];
    words.extend([is_cyclic(grammar), over_tokens].map(u32::from));
    for id in ProductionId::all(own) {
        let mut record = records[grammar.outermost(id).index()];
        let mut inner = inner_nodes(grammar, id, over_tokens);
        inner.reverse();
        if let inner @ [_, ..] = inner.as_flattened() {
            record[0] |= heap.add([inner.len() as u32].iter().chain(inner).copied())
                << layout::SHOWN_AS_BITS;
        }
        words.extend(record);
    }
    words.extend(records[..further].as_flattened());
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

/// The rules that are written out in a production, and over characters its literals and regexes, in
/// pre-order.
fn inner_nodes(grammar: &Grammar, id: ProductionId, over_tokens: bool) -> Vec<[u32; 3]> {
    let (written, derivation) = (grammar.as_written(), grammar.derivation(id));
    let is_text = |id| matches!(grammar.nonterminal(id).role, Role::Pattern | Role::Set);
    let is_leaf = |symbol: Symbol| !over_tokens && symbol.nonterminal().is_none_or(is_text);
    // The nodes of each applied production whose user is yet to come.
    let mut done: Vec<Vec<[u32; 3]>> = Vec::new();
    for (place, applied) in derivation.iter().enumerate() {
        let (production, symbols) = (written.production(applied.production), applied.symbols());
        let mut children = done.split_off(done.len() - applied.inner.len()).into_iter();
        let (mut nodes, mut at) = (Vec::new(), 0);
        let items = production.widths.iter().enumerate();
        for (item, &width) in items.filter(|it| *it.1 > 0 && !is_text(production.left)) {
            if applied.inner.contains(&at) {
                nodes.extend(children.next().into_iter().flatten());
            } else if is_leaf(production.right[at]) {
                nodes.push([
                    layout::INNER_LEAF
                        + production.leaves.get(item).copied().flatten().unwrap_or(0),
                    applied.bounds[at] as u32,
                    applied.bounds[at + width] as u32,
                ]);
            }
            at += width;
        }
        if place + 1 < derivation.len() && grammar.nonterminal(production.left).role == Role::Rule {
            let record = grammar.productions.len() + applied.production.index();
            nodes.insert(0, [record, symbols.start, symbols.end].map(|it| it as u32));
            nodes.push([layout::INNER_END, symbols.end as u32, nodes.len() as u32]);
        }
        done.push(nodes);
    }
    done.pop().unwrap_or_default()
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
