//! The function `__direct`: whether a text is a sentence, or `None` if only the tables can say.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::Path;

use crate::emit::data::{byte_pattern, byte_set};
use crate::emit::flow::Nodes;
use crate::plan::flow::Flow;
use crate::plan::grammar::direct::{Direct, Edge, Node, Otherwise, State};
use crate::regular::SymbolSet;

pub(super) fn function(direct: &Direct, library: &Path) -> TokenStream {
    let writer = Writer { direct, private: quote!(#library::__private) };
    let numbers = (0..direct.entries.len()).map(Literal::usize_unsuffixed);
    let jumps = direct.entries.iter().map(|&entry| writer.jump(None, entry));
    let graph = writer.graph(quote! {
        match __entry { #(#numbers => { #jumps })* _ => return None, }
    });
    quote! {
        #[inline]
        #[allow(unreachable_code, unreachable_patterns, unused, clippy::all, clippy::pedantic)]
        fn __direct(__text: &str, __entry: usize) -> ::core::option::Option<bool> {
            use ::core::option::Option::{None, Some};
            let (__bytes, mut __at) = (__text.as_bytes(), 0_usize);
            let mut __callers = __fa::List::<u16>::new();
            #graph
        }
    }
}

struct Writer<'a> {
    direct: &'a Direct,
    private: TokenStream,
}

impl Nodes for Writer<'_> {
    fn flow(&self) -> &Flow {
        &self.direct.flow
    }

    fn node(&self, node: usize) -> TokenStream {
        match &self.direct.nodes[node] {
            Node::State(state) => self.state(node, state),
            Node::Return(callers) => {
                let numbers = callers.iter().map(|caller| Literal::usize_unsuffixed(caller.0));
                let edges = callers.iter().map(|&(caller, edge)| self.edge(node, caller, edge));
                quote!(match __callers.pop() { #(Some(#numbers) => { #edges })* _ => return None, })
            }
        }
    }
}

impl Writer<'_> {
    fn state(&self, node: usize, state: &State) -> TokenStream {
        let arm = |(bytes, edge): &(SymbolSet, Edge)| {
            let advance = match &state.run {
                Some(run) if edge.to == node && !edge.is_call => {
                    let run = byte_set(run, &self.private);
                    quote!(__at = #run.skip(__bytes, __at + 1);)
                }
                _ if bytes.contains(0x80) => quote!(__at = __fa::after_character(__text, __at);),
                _ => quote!(__at += 1;),
            };
            let (pattern, edge) = (byte_pattern(bytes), self.edge(node, node, *edge));
            quote!(Some(#pattern) => { #advance #edge })
        };
        let arms = state.edges.iter().map(arm);
        let unsettled = state.is_unsettled.then(|| quote!(Some(0x80..) => return None,));
        let otherwise = match state.otherwise {
            Otherwise::Reject => quote!(return Some(false);),
            Otherwise::Accept => quote!(return Some(__at == __bytes.len());),
            Otherwise::Return(to) => self.jump(Some(node), to),
        };
        quote!(match __bytes.get(__at) { #(#arms)* #unsettled _ => { #otherwise } })
    }

    fn edge(&self, from: usize, caller: usize, edge: Edge) -> TokenStream {
        let (caller, jump) = (Literal::usize_unsuffixed(caller), self.jump(Some(from), edge.to));
        let push = edge.is_call.then(|| quote!(__callers.push(#caller);));
        quote!(#push #jump)
    }
}
