//! `#[kinds(Kind)]`: the enum, and the grammar's function `kind`.

use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::Ident;

use super::interface::Interface;
use crate::plan::parser::kinds::{self, ERROR, Kind, Nodes};
use crate::spec::grammar::GrammarSpec;

/// The code, if the grammar asks for it. It needs no tables, so a grammar with conflicts has it too.
pub fn kinds(spec: &GrammarSpec, interface: &Interface) -> Option<TokenStream> {
    let (kind, GrammarSpec { name, visibility, .. }) = (spec.options.kinds.as_ref()?, spec);
    let (library, all) = (interface.library(), kinds::kinds(spec));
    let variant = |name: &str| Ident::new(name, Span::call_site());
    let (mut variants, mut values, mut arms) = (quote!(), quote!(), quote!());
    let symbol = quote!(#library::__private::parser::Symbol);
    for Kind { name, written, nodes, .. } in &all {
        let (doc, pattern) = match nodes {
            Nodes::Rule(rules) => {
                let numbers = super::numbers(rules, '|');
                (
                    format!(" The rule `{written}`."),
                    (!rules.is_empty()).then_some(quote!(Rule(#numbers))),
                )
            }
            Nodes::Terminal(number) => {
                let (number, written) =
                    (Literal::usize_unsuffixed(*number), written.replace(['\n', '\r'], " "));
                // Two backticks and a space let the text hold a backtick of its own.
                (format!(" The terminal `` {written} ``."), Some(quote!(Terminal(#number))))
            }
        };
        let variant = variant(name);
        variants.extend(quote!(#[doc = #doc] #variant,));
        values.extend(quote!(Self::#variant,));
        if pattern.is_some() {
            arms.extend(quote!(#symbol::#pattern => #kind::#variant,));
        }
    }
    let (error, shared) = (variant(ERROR), interface.shared_attributes());
    let (summary, count) = (format!(" What a node of a tree of `{name}` is."), all.len() + 1);
    Some(quote! {
        #[doc = #summary]
        #shared
        #[allow(dead_code, non_camel_case_types, clippy::enum_variant_names, clippy::upper_case_acronyms)]
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::hash::Hash)]
        #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord)]
        #visibility enum #kind {
            #variants
            /// Text that a repair deleted.
            #error,
        }

        #shared
        #[allow(dead_code, deprecated, clippy::too_many_lines, clippy::manual_range_patterns)]
        const _: () = {
            impl #kind {
                /// Every variant, so that `ALL[kind as usize] == kind`.
                pub const ALL: [Self; #count] = [#values Self::#error];
            }

            impl #name {
                /// What a node of one of this grammar's trees is. A missing token has its own kind.
                #[must_use]
                pub fn kind(fa_node: #library::Node<'_, '_>) -> #kind {
                    match #symbol::from(fa_node) {
                        #arms
                        _ => #kind::#error,
                    }
                }
            }
        };
    })
}
