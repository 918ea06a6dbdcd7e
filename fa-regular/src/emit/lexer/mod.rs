//! A lexer as Rust: its machine, and the impls that tie the user's enum to it.

mod actions;
mod constants;
mod direct;
mod fields;
mod indentation;
mod interface;
mod picture;

pub use picture::{Notation, picture};

use crate::emit::data::sparse;
use crate::emit::locals::reserve;
use crate::emit::number;
use crate::plan::lexer::{LexerPlan, Outcomes};
use crate::spec::lexer::{Change, LexerSpec, ModeId};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// The items that follow the enum, with the tables last, since they are long and nobody reads them.
/// Without a plan they are a stub with the same interface.
pub fn lexer(spec: &LexerSpec, plan: Option<&LexerPlan>) -> TokenStream {
    let library = &spec.library;
    let private = quote!(#library::__private::lexer);
    let mode_enum = interface::mode_enum(spec);
    let machine = machine(spec, plan, &private);
    let mut methods = actions::methods(spec, plan, &private);
    indentation::methods(spec, &private).to_tokens(&mut methods);
    let impls = interface::impls(spec, methods, &private);
    quote! {
        #mode_enum
        const _: () = {
            #impls
            #machine
        };
    }
}

fn machine(spec: &LexerSpec, plan: Option<&LexerPlan>, private: &TokenStream) -> TokenStream {
    let library = &spec.library;
    let modes = if spec.modes.is_empty() { quote!(OneMode) } else { quote!(ModeStack) };
    let modes = if spec.indentation.is_some() { quote!(Indented<#private::#modes>) } else { modes };
    let (mut words, mut windows) = (0, false);
    let (mut change, mut items, mut table_item) = (None, None, None);
    let mut tables = quote!(::core::unreachable!("this lexer has errors"));
    if let Some(plan) = plan {
        let bytes = sparse(&plan.tables, &quote!(#library::__private));
        table_item =
            Some(quote!(static TABLES: #private::Tables<'static> = #private::Tables::new(#bytes);));
        tables = quote!(&TABLES);
        (words, windows) = (plan.dead_end_words, plan.windows);
        change = change_method(&plan.outcomes, private);
        if let Some(direct) = &plan.direct {
            items = Some(direct::items(spec, plan, direct));
        }
    }
    let (words, has_direct) = (number(words), items.is_some());
    let (constants, direct) = items.unwrap_or_default();
    // Without the optimiser, the plain loops of direct code are faster than windows.
    let windows = if windows && has_direct { quote!(!DEBUG) } else { quote!(#windows) };
    let locals = reserve("bytes from mode start at first kind end found outcome letters");
    let eof = spec.eof.map_or(quote!(None), |variant| {
        let number = number(variant.index());
        quote!(Some(#number))
    });
    let implementation = quote! {
        #[automatically_derived]
        impl #private::Machine for FaMachine {
            type Modes = #private::#modes;
            type DeadEndSets = [::core::primitive::u64; #words];
            const WINDOWS: ::core::primitive::bool = #windows;
            const DIRECT: ::core::primitive::bool = #has_direct;

            #[inline]
            fn eof(&self) -> ::core::option::Option<::core::primitive::u16> {
                ::core::option::Option::#eof
            }

            #[inline]
            fn tables(&self) -> &#private::Tables<'_> {
                #tables
            }

            #[inline]
            fn dead_end_sets(&self) -> Self::DeadEndSets {
                [0; #words]
            }

            #change
            #direct
        }
    };
    quote! {
        #[doc(hidden)]
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::default::Default)]
        pub struct FaMachine;

        #[allow(clippy::all, clippy::pedantic, non_upper_case_globals, unreachable_patterns, unused)]
        const _: () = {
            #locals
            #implementation
            #constants
            #table_item
        };
    }
}

/// The method `change`, which the optimiser can see through where the tables' would be a look-up.
fn change_method(outcomes: &Outcomes, private: &TokenStream) -> Option<TokenStream> {
    let with_mode = |name: TokenStream, mode: ModeId| {
        let mode = number(mode.index());
        quote!(#name(#mode))
    };
    let (mut numbers, mut changes) = (Vec::new(), Vec::new());
    for (outcome, change, then) in outcomes.changes() {
        let change = match change {
            Change::Push(mode) => with_mode(quote!(Push), mode),
            Change::Pop => quote!(Pop),
            Change::Switch(mode) => with_mode(quote!(Switch), mode),
        };
        let then = number(then.0.into());
        numbers.push(number(outcome.0.into()));
        changes.push(quote!((#private::Change::#change, #then)));
    }
    let last = changes.pop()?;
    numbers.pop();
    Some(quote! {
        #[inline]
        fn change(&self, outcome: ::core::primitive::u16) -> (#private::Change, ::core::primitive::u16) {
            match outcome {
                #(#numbers => #changes,)*
                _ => #last,
            }
        }
    })
}
