//! The `match` back end: a DFA as branches, with its state in the program counter.

use super::constants::number_pattern;
use super::groups;
use super::table::Table;
use crate::collections::CollectVec;
use crate::emit::data::byte_pattern;
use crate::emit::flow::Nodes;
use crate::emit::{commas, number};
use crate::plan::dfa::{Bytes, Code, DEAD, Edge, Finder, Goal, Node};
use crate::plan::flow::Flow;
use crate::regular::{Neighbors, StateId};
use crate::tagged::ActionId;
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
            let mut arms = TokenStream::new();
            for start in &starts {
                let (number, jump) = (number(start.index()), writer.jump(None, start.index()));
                arms.extend(quote!(#number => { #jump }));
            }
            quote!(match #table.start_at(input, at) { #arms _ => #stuck, })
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
                let mut code = quote!(if !(#test) { #stuck; });
                for (ahead, &action) in actions.iter().enumerate() {
                    code.extend(self.action(action, ahead));
                }
                quote!(#code at += #length; #jump)
            }
            Node::Step { run, edges } => {
                let state = StateId::new(node);
                let (note, read) = (self.note_match(state), self.read(state, edges));
                let Some(run) = *run else { return quote!(#note #read) };
                let skip = &self.table.skips[run];
                quote!(at = #skip; #note #read)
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

    fn action(&self, action: ActionId, ahead: usize) -> TokenStream {
        match self.finder {
            Some(finder) if action != ActionId::NONE => groups::action(finder, action, ahead),
            _ => TokenStream::new(),
        }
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
        let jump = |edge: &Edge| self.jump(Some(state.index()), edge.target.index());
        let step = match edges {
            [] => match self.code.goal {
                Goal::Whole => return quote!(return at == input.len();),
                Goal::Longest => return quote!(#stuck;),
                Goal::Groups => quote!(#stuck;),
            },
            [edge] => {
                let (pattern, action) = (reading.pattern(edge), self.action(edge.action, 0));
                let arm = match edge.action == ActionId::NONE {
                    true => quote!(#advance,),
                    false => quote!({ #action #advance; }),
                };
                let jump = jump(edge);
                quote!(#read { #pattern => #arm _ => #stuck, } #jump)
            }
            _ => {
                let mut arms = TokenStream::new();
                for edge in edges {
                    let (pattern, action) = (reading.pattern(edge), self.action(edge.action, 0));
                    let jump = jump(edge);
                    arms.extend(quote!(#pattern => { #action #advance; #jump }));
                }
                quote!(#read { #arms _ => #stuck, })
            }
        };
        quote!(if at >= input.len() { #at_end; } #step)
    }
}

/// Tests a chain in pieces the size of a vector, the last of which may overlap the one before.
fn chain_test(sets: &[Bytes]) -> TokenStream {
    let size = 1 << sets.len().ilog2().min(4);
    let mut tests = Vec::new();
    for piece in 0..sets.len().div_ceil(size) {
        let offset = (piece * size).min(sets.len() - size);
        let (ranges, ahead) = (ranges(&sets[offset..][..size]), number(offset));
        let at = if offset > 0 { quote!(at + #ahead) } else { quote!(at) };
        tests.push(quote!(rt::fits(input, #at, &[#ranges])));
    }
    quote!(#(#tests)&&*)
}

/// For each rank, the ends of that range in every set. A set with fewer repeats its last.
fn ranges(sets: &[Bytes]) -> TokenStream {
    let (sets, mut most) = (sets.iter().map_vec(|set| set.symbols()), 0);
    for set in &sets {
        most = most.max(set.ranges().len());
    }
    commas(&(0..most).map_vec(|rank| {
        let (mut firsts, mut lasts) = (Vec::new(), Vec::new());
        for set in &sets {
            let (first, last) = set.ranges()[rank.min(set.ranges().len() - 1)];
            firsts.push(first as u8);
            lasts.push(last as u8);
        }
        let (firsts, lasts) = (Literal::byte_string(&firsts), Literal::byte_string(&lasts));
        quote!((*#firsts, *#lasts))
    }))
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
