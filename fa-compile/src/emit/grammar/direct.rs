//! The function `__direct`: whether a text is a sentence, or `None` if only the tables can say.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::Path;

use crate::emit::data::{byte_pattern, byte_set};
use crate::emit::flow::Nodes;
use crate::plan::flow::Flow;
use crate::plan::grammar::direct::{Direct, Edge, Node, Otherwise, State};

pub(super) fn function(direct: &Direct, library: &Path) -> TokenStream {
    let writer = Writer { direct, private: quote!(#library::__private) };
    let mut arms = TokenStream::new();
    for (number, &entry) in direct.entries.iter().enumerate() {
        let (number, jump) = (Literal::usize_unsuffixed(number), writer.jump(None, entry));
        arms.extend(quote!(#number => { #jump }));
    }
    let graph = writer.graph(quote!(match __entry { #arms _ => return None, }));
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
                let mut arms = TokenStream::new();
                for &(caller, edge) in callers {
                    let (number, edge) =
                        (Literal::usize_unsuffixed(caller), self.edge(node, caller, edge));
                    arms.extend(quote!(Some(#number) => { #edge }));
                }
                quote!(match __callers.pop() { #arms _ => return None, })
            }
        }
    }
}

impl Writer<'_> {
    fn state(&self, node: usize, state: &State) -> TokenStream {
        let mut arms = TokenStream::new();
        for (bytes, edge) in &state.edges {
            let advance = match &state.run {
                Some(run) if edge.to == node && !edge.is_call => {
                    let run = byte_set(run, &self.private);
                    quote!(__at = #run.skip(__bytes, __at + 1);)
                }
                _ if bytes.contains(0x80) => quote!(__at = __fa::after_character(__text, __at);),
                _ => quote!(__at += 1;),
            };
            let (pattern, edge) = (byte_pattern(bytes), self.edge(node, node, *edge));
            arms.extend(quote!(Some(#pattern) => { #advance #edge }));
        }
        if state.is_unsettled {
            arms.extend(quote!(Some(0x80..) => return None,));
        }
        let otherwise = match state.otherwise {
            Otherwise::Reject => quote!(return Some(false);),
            Otherwise::Accept => quote!(return Some(__at == __bytes.len());),
            Otherwise::Return(to) => self.jump(Some(node), to),
        };
        quote!(match __bytes.get(__at) { #arms _ => { #otherwise } })
    }

    fn edge(&self, from: usize, caller: usize, edge: Edge) -> TokenStream {
        let (caller, jump) = (Literal::usize_unsuffixed(caller), self.jump(Some(from), edge.to));
        if edge.is_call { quote!(__callers.push(#caller); #jump) } else { jump }
    }
}
