//! A [`Flow`] as Rust: the blocks, loops and jumps around the code of its nodes.

use crate::plan::flow::{Flow, Jump, Part, Target};
use proc_macro2::{Literal, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

/// A graph whose nodes can write their own code. That code must never run off its end.
pub trait Nodes: Sized {
    /// The layout.
    fn flow(&self) -> &Flow;

    /// The statements of a node. It reaches other nodes by [`Self::jump`].
    fn node(&self, node: usize) -> TokenStream;

    /// Statements that go on at `to`, from the code of `from` or from the entry code.
    fn jump(&self, from: Option<usize>, to: usize) -> TokenStream {
        let select = |target: Target| {
            let (variable, node) =
                (format_ident!("fa_entry_{}", target.label), Literal::usize_unsuffixed(to));
            target.selects.then(|| quote!(#variable = #node;))
        };
        let (select, jump, label) = match self.flow().jump(from, to) {
            Jump::Inline => return self.node(to),
            Jump::Break(target) => (select(target), quote!(break), label("to", target.label)),
            Jump::Continue(target) => {
                (select(target), quote!(continue), label("again", target.label))
            }
        };
        quote!(#select #jump #label;)
    }

    /// The statements of the whole graph, after `entry`, which jumps to its roots.
    fn graph(&self, entry: TokenStream) -> TokenStream {
        sequence(self, entry, &self.flow().parts)
    }
}

fn sequence(nodes: &impl Nodes, first: TokenStream, parts: &[Part]) -> TokenStream {
    parts.iter().fold(first, |before, part| {
        let (to, again) = (label("to", part.label), label("again", part.label));
        let variable = format_ident!("fa_entry_{}", part.label);
        let (declaration, entered) = match part.entries[..] {
            [ref others @ .., last] if !others.is_empty() => {
                let numbers = others.iter().map(|&node| Literal::usize_unsuffixed(node));
                let (others, last) =
                    (others.iter().map(|&node| nodes.node(node)), nodes.node(last));
                (
                    quote!(let mut #variable: u32;),
                    quote!(match #variable { #(#numbers => { #others })* _ => { #last } }),
                )
            }
            _ => (TokenStream::new(), nodes.node(part.label)),
        };
        match &part.inside {
            None => quote!(#to: { #before } #entered),
            Some(inside) => {
                let body = sequence(nodes, entered, inside);
                quote!(#declaration #to: { #before } #again: loop { #body })
            }
        }
    })
}

fn label(word: &str, number: usize) -> Lifetime {
    Lifetime::new(&format!("'{word}_{number}"), Span::call_site())
}
