//! Moves optional padding out of the rules that nest.
//!
//! Standards write `array = ws "[" values "]" ws` and put more `ws` around it, so no parser can
//! tell where an `array` begins. With `array = ws core ws` and `core = "[" values "]"`, only `core`
//! has to be called, and the runs of `ws` meet within one automaton, where they merge.

use crate::analysis::nullable;
use crate::collections::Interner;
use crate::grammar::{Grammar, NonterminalId, Role, Symbol};
use crate::recursion::{Groups, Recursion};

/// How many rules deep to look for padding at each end of a production.
const DEPTH: usize = 8;

/// A grammar for the same language, with the padding of self-embedding rules hoisted.
pub fn hoist(grammar: &Grammar) -> Grammar {
    let (groups, nullable) = (Groups::new(grammar), nullable(grammar));
    let mut result = grammar.without_productions();
    for left in NonterminalId::all(grammar.nonterminals.len()) {
        let is_padding = |symbol| !groups.together(left, symbol) && symbol.is_among(&nullable);
        // The paddings that `left` has, each around `left` itself, and the core of each.
        let (mut paddings, mut cores) = (Interner::default(), Vec::new());
        for right in grammar.alternatives(left) {
            if groups.recursion(left) != Recursion::Embedding {
                result.add_production(left, right.to_vec());
                continue;
            }
            let right = with_ends_expanded(grammar, &groups, &nullable, right);
            let (mut start, mut end) = (0, right.len());
            while start < end && is_padding(right[start]) {
                start += 1;
            }
            while start < end && is_padding(right[end - 1]) {
                end -= 1;
            }
            if end - start == right.len() {
                result.add_production(left, right);
                continue;
            }
            let mut padded = right[..start].to_vec();
            padded.push(Symbol::Nonterminal(left));
            padded.extend_from_slice(&right[end..]);
            let number = paddings.intern(&grammar.numbers(&padded));
            if number == cores.len() {
                cores.push(result.add_nonterminal("core".to_owned(), Role::Helper));
                padded[start] = Symbol::Nonterminal(cores[number]);
                result.add_production(left, padded);
            }
            result.add_production(cores[number], right[start..end].to_vec());
        }
    }
    result
}

/// `right`, with each end that merely names a sequence replaced by that sequence.
fn with_ends_expanded(
    grammar: &Grammar,
    groups: &Groups,
    nullable: &[bool],
    right: &[Symbol],
) -> Vec<Symbol> {
    let sequence = |symbol: Option<&Symbol>| {
        let id = symbol?.nonterminal()?;
        let is_plain = groups.recursion(id) != Recursion::Embedding && !nullable[id.index()];
        match grammar.nonterminal(id).productions[..] {
            [only] if is_plain => Some(&grammar.production(only).right),
            _ => None,
        }
    };
    let mut right = right.to_vec();
    for _ in 0..DEPTH {
        if let Some(first) = sequence(right.first()) {
            let rest = std::mem::replace(&mut right, first.clone());
            right.extend_from_slice(&rest[1..]);
        }
        if let Some(last) = sequence(right.last()) {
            right.pop();
            right.extend_from_slice(last);
        }
    }
    right
}

/// Whether each production of `id` begins and ends with something outside its own group that is
/// not empty.
pub fn is_bracketed(
    grammar: &Grammar,
    groups: &Groups,
    nullable: &[bool],
    id: NonterminalId,
) -> bool {
    let is_bracket = |symbol| !groups.together(id, symbol) && !symbol.is_among(nullable);
    for right in grammar.alternatives(id) {
        if right.is_empty() || !is_bracket(right[0]) || !is_bracket(right[right.len() - 1]) {
            return false;
        }
    }
    true
}
