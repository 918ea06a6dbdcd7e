//! A [`Flow`] as Rust: the blocks, loops and jumps around the code of its nodes.

use super::number;
use crate::plan::flow::{Flow, Jump, Part, Target};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

/// A graph whose nodes can write their own code. That code must never run off its end.
pub trait Nodes {
    /// The layout.
    fn flow(&self) -> &Flow;

    /// The statements of a node. It reaches other nodes by [`Self::jump`].
    fn node(&self, node: usize) -> TokenStream;

    /// Statements that go on at `to`, from the code of `from` or from the entry code.
    fn jump(&self, from: Option<usize>, to: usize) -> TokenStream {
        match self.flow().jump(from, to) {
            Jump::Inline => self.node(to),
            Jump::Break(target) => leave(quote!(break), "to", target, to),
            Jump::Continue(target) => leave(quote!(continue), "again", target, to),
        }
    }

    /// The statements of the whole graph, after `entry`, which jumps to its roots.
    fn graph(&self, entry: TokenStream) -> TokenStream {
        sequence(&|node| self.node(node), entry, &self.flow().parts)
    }
}

/// A `break` or `continue` to the label of `target` that begins with `word`, on the way to `node`.
fn leave(keyword: TokenStream, word: &str, target: Target, node: usize) -> TokenStream {
    let label = label(word, target.label);
    if !target.selects {
        return quote!(#keyword #label;);
    }
    let (variable, node) = (entry_variable(target.label), number(node));
    quote!(#variable = #node; #keyword #label;)
}

fn sequence(
    code_of: &dyn Fn(usize) -> TokenStream,
    mut before: TokenStream,
    parts: &[Part],
) -> TokenStream {
    for part in parts {
        let (to, again) = (label("to", part.label), label("again", part.label));
        let (declaration, entered) = match part.entries[..] {
            [ref others @ .., last] if !others.is_empty() => {
                let (variable, last) = (entry_variable(part.label), code_of(last));
                let mut arms = TokenStream::new();
                for &node in others {
                    let (number, code) = (number(node), code_of(node));
                    arms.extend(quote!(#number => { #code }));
                }
                (quote!(let mut #variable: u32;), quote!(match #variable { #arms _ => { #last } }))
            }
            _ => (TokenStream::new(), code_of(part.label)),
        };
        before = match &part.inside {
            None => quote!(#to: { #before } #entered),
            Some(inside) => {
                let body = sequence(code_of, entered, inside);
                quote!(#declaration #to: { #before } #again: loop { #body })
            }
        };
    }
    before
}

fn entry_variable(label: usize) -> Ident {
    format_ident!("fa_entry_{label}")
}

fn label(word: &str, number: usize) -> Lifetime {
    Lifetime::new(&format!("'{word}_{number}"), Span::call_site())
}
