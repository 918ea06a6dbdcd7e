//! `#[kinds(Kind)]`: the enum, and the grammar's function `kind`.

use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::Ident;

use super::interface::Interface;
use crate::collections::CollectVec;
use crate::plan::parser::kinds::{self, ERROR, Kind, Nodes};
use crate::spec::grammar::GrammarSpec;

/// The code, if the grammar asks for it. It needs no tables, so a grammar with conflicts has it too.
pub fn kinds(spec: &GrammarSpec, interface: &Interface) -> Option<TokenStream> {
    let (kind, GrammarSpec { name, visibility, .. }) = (spec.options.kinds.as_ref()?, spec);
    let (library, all) = (interface.library(), kinds::kinds(spec));
    let variant = |name: &str| Ident::new(name, Span::call_site());
    let (variants, error) = (all.iter().map_vec(|it| variant(&it.name)), variant(ERROR));
    // Two backticks and a space let the text hold a backtick of its own.
    let docs = all.iter().map(|Kind { written, nodes, .. }| match nodes {
        Nodes::Rule(_) => format!(" The rule `{written}`."),
        Nodes::Terminal(_) => {
            format!(" The terminal `` {} ``.", written.replace(['\n', '\r'], " "))
        }
    });
    let arms = all.iter().zip(&variants).filter_map(|(Kind { nodes, .. }, variant)| {
        let pattern = match nodes {
            Nodes::Rule(numbers) if numbers.is_empty() => return None,
            Nodes::Rule(numbers) => {
                let numbers = numbers.iter().copied().map(Literal::usize_unsuffixed);
                quote!(Rule(#(#numbers)|*))
            }
            Nodes::Terminal(number) => {
                let number = Literal::usize_unsuffixed(*number);
                quote!(Terminal(#number))
            }
        };
        Some(quote!(#library::__private::parser::Symbol::#pattern => #kind::#variant,))
    });
    let is_shared =
        |it: &&syn::Attribute| !it.path().is_ident("doc") && !it.path().is_ident("deprecated");
    let shared = spec.options.passed_on.iter().filter(is_shared).collect_vec();
    let (summary, count) = (format!(" What a node of a tree of `{name}` is."), variants.len() + 1);
    Some(quote! {
        #[doc = #summary]
        #(#shared)*
        #[allow(dead_code, non_camel_case_types, clippy::enum_variant_names, clippy::upper_case_acronyms)]
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::hash::Hash)]
        #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord)]
        #visibility enum #kind {
            #(#[doc = #docs] #variants,)*
            /// Text that a repair deleted.
            #error,
        }

        #(#shared)*
        #[allow(dead_code, deprecated, clippy::too_many_lines, clippy::manual_range_patterns)]
        const _: () = {
            impl #kind {
                /// Every variant, so that `ALL[kind as usize] == kind`.
                pub const ALL: [Self; #count] = [#(Self::#variants,)* Self::#error];
            }

            impl #name {
                /// What a node of one of this grammar's trees is. A missing token has its own kind.
                #[must_use]
                pub fn kind(fa_node: #library::Node<'_, '_>) -> #kind {
                    match #library::__private::parser::Symbol::from(fa_node) {
                        #(#arms)*
                        _ => #kind::#error,
                    }
                }
            }
        };
    })
}
