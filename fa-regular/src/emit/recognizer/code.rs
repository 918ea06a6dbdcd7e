//! The `match` back end: a DFA as branches, with its state in the program counter.

use super::constants::number_pattern;
use super::table::Table;
use super::{groups, number};
use crate::collections::CollectVec;
use crate::emit::data::byte_pattern;
use crate::emit::flow::Nodes;
use crate::plan::flow::Flow;
use crate::plan::recognizer::{Bytes, Code, DEAD, Edge, Finder, Goal, Node};
use crate::regular::tagged::ActionId;
use crate::regular::{Neighbors, StateId};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

/// The body of a function of `input` and `mut at` that gives the `Scan` of the longest match.
pub fn longest(table: &Table, code: Option<&Code>) -> TokenStream {
    if let Some(code) = code {
        return body(table, code, None);
    }
    let (name, skipper) = (&table.name, table.skipper());
    quote! {
        let mut state = #name.start_at(input, at);
        #name.walk(&mut state, input, at, #skipper)
    }
}

/// The body of a function of `input`, and but for [`Goal::Whole`] of `mut at`. It returns a `bool`, a
/// `Scan`, or for [`Goal::Groups`] what `finder` finds.
pub fn body(table: &Table, code: &Code, finder: Option<&Finder>) -> TokenStream {
    let writer = Writer { table, code, finder };
    let (machine, table) = (table.machine, &table.name);
    let (starts, stuck) = (machine.starts(), writer.stop(DEAD));
    let entry = match starts[..] {
        [] => quote!(#stuck;),
        [start] if !machine.looks_behind() => writer.jump(None, start.index()),
        _ => {
            let numbers = starts.iter().map(|start| number(start.index()));
            let jumps = starts.iter().map(|start| writer.jump(None, start.index()));
            quote!(match #table.start_at(input, at) { #(#numbers => { #jumps })* _ => #stuck, })
        }
    };
    let graph = writer.graph(entry);
    match code.goal {
        Goal::Whole => quote!(let mut at: usize = 0; #graph),
        Goal::Longest => quote!(let mut end = rt::NO_END; #graph),
        Goal::Groups => graph,
    }
}

struct Writer<'a> {
    table: &'a Table<'a>,
    code: &'a Code,
    finder: Option<&'a Finder>,
}

impl Nodes for Writer<'_> {
    fn flow(&self) -> &Flow {
        &self.code.flow
    }

    fn node(&self, node: usize) -> TokenStream {
        match &self.code.nodes[node] {
            Node::Chain { sets, actions, target } => {
                let (test, stuck, length) = (chain_test(sets), self.stop(DEAD), number(sets.len()));
                let jump = self.jump(Some(node), target.index());
                let actions = actions.iter().enumerate().map(|(ahead, &it)| self.action(it, ahead));
                quote!(if !(#test) { #stuck; } #(#actions)* at += #length; #jump)
            }
            Node::Step { run, edges } => {
                let state = StateId::new(node);
                let run = run.map(|run| &self.table.skips[run]).map(|skip| quote!(at = #skip;));
                let (note, read) = (self.note_match(state), self.read(state, edges));
                quote!(#run #note #read)
            }
        }
    }
}

impl Writer<'_> {
    /// The `return` for a walk that has read all of the input and is in `state`.
    fn stop(&self, state: StateId) -> TokenStream {
        let accepts = self.table.machine.can_accept(state);
        let result = match self.finder {
            Some(finder) => groups::exit(finder, state),
            None if self.code.goal == Goal::Whole => quote!(#accepts),
            None => quote!(rt::Scan { end, stop: at }),
        };
        quote!(return #result)
    }

    fn action(&self, action: ActionId, ahead: usize) -> Option<TokenStream> {
        Some(groups::action(self.finder.filter(|_| action != ActionId::NONE)?, action, ahead))
    }

    fn note_match(&self, state: StateId) -> Option<TokenStream> {
        let (table, this) = (&self.table.name, number(state.index()));
        match (self.code.goal, *self.table.machine.dfa.label(state)) {
            (Goal::Whole | Goal::Groups, _) | (_, Neighbors::NONE) => None,
            (_, Neighbors::ALL) => Some(quote!(end = at;)),
            _ => Some(quote!(if #table.accepts_at(#this, input, at) { end = at; })),
        }
    }

    /// Reads a symbol and takes its edge. A lone edge goes on below the `match`, to keep code flat.
    fn read(&self, state: StateId, edges: &[Edge]) -> TokenStream {
        let (at_end, stuck) = (self.stop(state), self.stop(DEAD));
        let reading = Reading::of(edges);
        let (read, advance) = reading.code(&self.table.name);
        let patterns = edges.iter().map_vec(|edge| reading.pattern(edge));
        let actions = edges.iter().map(|edge| self.action(edge.action, 0));
        let jumps = edges.iter().map(|edge| self.jump(Some(state.index()), edge.target.index()));
        let step = match edges {
            [] => match self.code.goal {
                Goal::Whole => return quote!(return at == input.len();),
                Goal::Longest => return quote!(#stuck;),
                Goal::Groups => quote!(#stuck;),
            },
            [edge] if edge.action == ActionId::NONE => {
                quote!(#read { #(#patterns => #advance,)* _ => #stuck, } #(#jumps)*)
            }
            [_] => {
                quote!(#read { #(#patterns => { #actions #advance; })* _ => #stuck, } #(#jumps)*)
            }
            _ => quote!(#read { #(#patterns => { #actions #advance; #jumps })* _ => #stuck, }),
        };
        quote!(if at >= input.len() { #at_end; } #step)
    }
}

/// Tests a chain in pieces the size of a vector, the last of which may overlap the one before.
fn chain_test(sets: &[Bytes]) -> TokenStream {
    let size = 1 << sets.len().ilog2().min(4);
    let tests = (0..sets.len()).step_by(size).map(|offset| {
        let offset = offset.min(sets.len() - size);
        let sets = sets[offset..][..size].iter().map_vec(|set| set.symbols());
        let most = sets.iter().map(|set| set.ranges().len()).max().unwrap_or(0);
        let ranges = (0..most).map(|rank| {
            let ranges = sets.iter().map(|set| set.ranges()[rank.min(set.ranges().len() - 1)]);
            let (firsts, lasts): (Vec<_>, Vec<_>) =
                ranges.map(|it| (it.0 as u8, it.1 as u8)).unzip();
            let (firsts, lasts) = (Literal::byte_string(&firsts), Literal::byte_string(&lasts));
            quote!((*#firsts, *#lasts))
        });
        let offset = (offset > 0).then(|| number(offset)).map(|offset| quote!(+ #offset));
        quote!(rt::fits(input, at #offset, &[#(#ranges),*]))
    });
    quote!(#(#tests)&&*)
}

/// What a state's `match` looks at.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    /// The byte, where each edge is one range.
    Byte,
    /// The byte's class, which makes one test of a scattered set.
    Class,
    /// The class of a whole character.
    Character,
}

impl Reading {
    fn of(edges: &[Edge]) -> Self {
        if edges.iter().any(|edge| edge.is_multibyte) {
            Self::Character
        } else if edges.iter().all(|edge| edge.bytes.symbols().ranges().len() == 1) {
            Self::Byte
        } else {
            Self::Class
        }
    }

    /// The code up to the arms, and the expression that moves past what was read.
    fn code(self, table: &Ident) -> (TokenStream, TokenStream) {
        match self {
            Self::Byte => (quote!(match input[at]), quote!(at += 1)),
            Self::Class => (quote!(match #table.classes[input[at] as usize]), quote!(at += 1)),
            Self::Character => (
                quote!(let (class, length) = #table.class_at(input, at); match class),
                quote!(at += length),
            ),
        }
    }

    fn pattern(self, edge: &Edge) -> TokenStream {
        if self == Self::Byte {
            return byte_pattern(&edge.bytes.symbols());
        }
        number_pattern(&edge.classes.iter().map_vec(|class| class.index()))
    }
}
