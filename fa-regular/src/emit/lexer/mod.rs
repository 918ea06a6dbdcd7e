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
use crate::plan::lexer::{LexerPlan, Outcomes};
use crate::spec::lexer::{Change, LexerSpec, ModeId};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The items that follow the enum. Without a plan they are a stub with the same interface.
pub fn lexer(spec: &LexerSpec, plan: Option<&LexerPlan>) -> TokenStream {
    let library = &spec.library;
    let private = quote!(#library::__private::lexer);
    let mode_enum = interface::mode_enum(spec);
    let machine = machine(spec, plan, &private);
    let mut methods = actions::methods(spec, plan, &private);
    methods.extend(indentation::methods(spec, &private));
    let impls = interface::impls(spec, methods, &private);
    quote! {
        #mode_enum
        const _: () = {
            #machine
            #impls
        };
    }
}

fn machine(spec: &LexerSpec, plan: Option<&LexerPlan>, private: &TokenStream) -> TokenStream {
    let library = &spec.library;
    let modes = if spec.modes.is_empty() { quote!(OneMode) } else { quote!(ModeStack) };
    let modes = if spec.indentation.is_some() { quote!(Indented<#private::#modes>) } else { modes };
    let words = Literal::usize_unsuffixed(plan.map_or(0, |plan| plan.dead_end_words));
    let tables = match plan.map(|plan| sparse(&plan.tables, &quote!(#library::__private))) {
        Some(bytes) => quote! {
            static TABLES: #private::Tables<'static> = #private::Tables::new(#bytes);
            &TABLES
        },
        None => quote!(::core::unreachable!("this lexer has errors")),
    };
    let direct = plan.and_then(|plan| Some(direct::items(spec, plan, plan.direct.as_ref()?)));
    let change = plan.and_then(|plan| change(&plan.outcomes, private));
    let has_direct = direct.is_some();
    let (constants, direct) = direct.unzip();
    // Without the optimiser, the plain loops of direct code are faster than windows.
    let windows = match plan.is_some_and(|plan| plan.windows) {
        true if has_direct => quote!(!DEBUG),
        windows => quote!(#windows),
    };
    let locals = reserve("bytes from mode start at first kind end found outcome letters");
    let eof = spec.eof.map_or(quote!(None), |variant| {
        let number = Literal::usize_unsuffixed(variant.index());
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
        };
    }
}

/// The method `change`, which the optimiser can see through where the tables' would be a look-up.
fn change(outcomes: &Outcomes, private: &TokenStream) -> Option<TokenStream> {
    let number = |mode: ModeId| Literal::usize_unsuffixed(mode.index());
    let arms = outcomes.changes().map(|(outcome, change, then)| {
        let (name, mode) = match change {
            Change::Push(mode) => (quote!(Push), Some(number(mode))),
            Change::Pop => (quote!(Pop), None),
            Change::Switch(mode) => (quote!(Switch), Some(number(mode))),
        };
        let (mode, then) = (mode.map(|mode| quote!((#mode))), Literal::u16_unsuffixed(then.0));
        (Literal::u16_unsuffixed(outcome.0), quote!((#private::Change::#name #mode, #then)))
    });
    let (mut numbers, mut changes): (Vec<_>, Vec<_>) = arms.unzip();
    let (_, last) = numbers.pop().zip(changes.pop())?;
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
