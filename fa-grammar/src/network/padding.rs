//! Moves optional padding out of the rules that nest.
//!
//! Standards write `array = ws "[" values "]" ws` and put more `ws` around it, so no parser can
//! tell where an `array` begins. With `array = ws core ws` and `core = "[" values "]"`, only `core`
//! has to be called, and the runs of `ws` meet within one automaton, where they merge.

use crate::analysis::nullable;
use crate::collections::{CollectVec, SortedMap};
use crate::grammar::{Grammar, NonterminalId, Role, Symbol};
use crate::recursion::{Groups, Recursion};

/// How many rules deep to look for padding at each end of a production.
const DEPTH: usize = 8;

/// A grammar for the same language, with the padding of self-embedding rules hoisted.
pub fn hoist(grammar: &Grammar) -> Grammar {
    let (groups, nullable) = (Groups::new(grammar), nullable(grammar));
    let mut result = grammar.without_productions();
    for left in NonterminalId::all(grammar.nonterminals.len()) {
        let is_padding = |symbol: &&Symbol| {
            !groups.together(left, **symbol)
                && symbol.nonterminal().is_some_and(|id| nullable[id.index()])
        };
        let mut cores = SortedMap::new();
        for right in grammar.alternatives(left) {
            if groups.recursion(left) != Recursion::Embedding {
                result.add_production(left, right.to_vec());
                continue;
            }
            let mut core = with_ends_expanded(grammar, &groups, &nullable, right);
            let before = core.drain(..core.iter().take_while(is_padding).count()).collect_vec();
            let after =
                core.split_off(core.len() - core.iter().rev().take_while(is_padding).count());
            let owner = match before.is_empty() && after.is_empty() {
                true => left,
                false => *cores.get_or_insert_with((before, after), |(before, after)| {
                    let core = result.add_nonterminal("core", Role::Helper);
                    result.add_production(
                        left,
                        [before, &[Symbol::Nonterminal(core)][..], after].concat(),
                    );
                    core
                }),
            };
            result.add_production(owner, core);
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
    let sequence = |symbol: &Symbol| {
        let id = symbol.nonterminal()?;
        let is_plain = groups.recursion(id) != Recursion::Embedding && !nullable[id.index()];
        match grammar.nonterminal(id).productions[..] {
            [only] if is_plain => Some(&grammar.production(only).right),
            _ => None,
        }
    };
    let mut right = right.to_vec();
    for _ in 0..DEPTH {
        if let Some(first) = right.first().and_then(sequence) {
            right.splice(..1, first.iter().copied());
        }
        if let Some(last) = right.last().and_then(sequence) {
            right.splice(right.len() - 1.., last.iter().copied());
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
    let is_bracket = |end: Option<&Symbol>| {
        end.is_some_and(|&symbol| {
            !groups.together(id, symbol)
                && symbol.nonterminal().is_none_or(|it| !nullable[it.index()])
        })
    };
    grammar.alternatives(id).all(|right| is_bracket(right.first()) && is_bracket(right.last()))
}
