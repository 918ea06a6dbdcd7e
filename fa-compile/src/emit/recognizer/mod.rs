//! A recognizer as a struct and its functions.
//!
//! All but the struct stands in an unnamed constant, so that no name reaches the user's module.

mod record;
mod search;

use super::commas;
use super::dfa::constants::Constants;
use super::dfa::table::{self, Table};
use super::dfa::{LOCALS_WITH_FIELDS, code};
use super::locals::reserve;
use crate::plan::recognizer::{Membership, Plan};
use crate::regular::Unit;
use crate::spec::comma;
use crate::spec::fragments::grouped_throughout;
use crate::spec::recognizer::RecognizerSpec;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Meta, Path};

/// The variables and parameters of the generated code.
const LOCALS: &str = "at class end input length state";

/// What a unit struct derives, but for those that the user asks for again.
const DERIVES: [&str; 7] = ["Clone", "Copy", "Debug", "Default", "PartialEq", "Eq", "Hash"];

/// The code of one recognizer. `library` is the path of the runtime.
pub fn recognizer(spec: &RecognizerSpec, plan: &Plan, library: &TokenStream) -> TokenStream {
    let RecognizerSpec { attributes, visibility, name, .. } = spec;
    let (mut written, mut conditions) = (TokenStream::new(), TokenStream::new());
    for attribute in attributes {
        attribute.to_tokens(&mut written);
        if attribute.path().is_ident("cfg") {
            attribute.to_tokens(&mut conditions);
        }
    }
    let is_part = spec.is_part.then(|| quote!(#[allow(dead_code)]));
    let mut constants = Constants::default();
    let table = Table::new(&plan.whole.machine, "TABLE", &mut constants);
    let (mut items, mut functions) = (items(plan, &table), functions(plan));
    let searcher = format_ident!("{name}Search");
    if let Some(search) = &plan.search {
        items.extend(search::items(search, &table, &searcher, &mut constants));
        functions.extend(search_functions(spec.unit, &searcher));
    }
    let (definition, implementation) = if let Some(record) = &spec.record {
        let searcher = plan.search.is_some().then_some(&searcher);
        let parts = record::parts(record, plan, searcher, &mut constants);
        items.extend(parts.0);
        functions.extend(parts.1);
        let (generics, body) = (&record.generics, &record.body);
        let (parameters, arguments, bounds) = generics.split_for_impl();
        (
            grouped_throughout(quote!(#visibility struct #name #generics #bounds #body)),
            quote!(impl #parameters #name #arguments #bounds),
        )
    } else {
        let derives = derives(attributes);
        (quote!(#[derive(#derives)] #visibility struct #name;), quote!(impl #name))
    };
    let reserved = reserve(if spec.record.is_some() { LOCALS_WITH_FIELDS } else { LOCALS });
    quote! {
        #written
        #is_part
        #definition

        #conditions
        #[allow(unused, deprecated, non_camel_case_types, unreachable_pub, clippy::all, clippy::pedantic, clippy::nursery)]
        const _: () = {
            use #library::__private::recognizer as rt;
            #reserved
            #constants
            #items
            #implementation { #functions }
        };
    }
}

fn derives(attributes: &[Attribute]) -> TokenStream {
    let mut asked = Vec::new();
    for attribute in attributes {
        if let Meta::List(list) = &attribute.meta
            && list.path.is_ident("derive")
            && let Ok(mut names) = trait_names.parse2(list.tokens.clone())
        {
            asked.append(&mut names);
        }
    }
    let mut derives = Vec::new();
    for &name in &DERIVES {
        if !asked.contains(&name.to_owned()) {
            derives.push(format_ident!("{name}").into_token_stream());
        }
    }
    commas(&derives)
}

/// Reads the inside of `derive(..)`, and gives the last name of each path.
fn trait_names(input: ParseStream) -> syn::Result<Vec<String>> {
    let mut names = Vec::new();
    while !input.is_empty() {
        if let Some(last) = input.parse::<Path>()?.segments.last() {
            names.push(last.ident.to_string());
        }
        comma(input)?;
    }
    Ok(names)
}

/// The functions on bytes that the public ones call. `table` is `TABLE`.
fn items(plan: &Plan, table: &Table) -> TokenStream {
    let (machine, skipper) = (table.machine, table.skipper());
    let (alphabet, ranges) = (table::alphabet(machine.unit), table::ranges(machine));
    let whole = match &plan.membership {
        Membership::Code(code) => code::body(table, code, None),
        Membership::Stride(stride) => {
            let stride = table::stride(stride, machine.unit);
            quote!(const STRIDE: rt::Stride = #stride; STRIDE.matches(input))
        }
        Membership::Table => quote!(TABLE.matches(input)),
    };
    let longest = code::longest(table, plan.whole.code.as_ref());
    quote! {
        static LANGUAGE: rt::Language =
            rt::Language { alphabet: #alphabet, table: TABLE, ranges: #ranges, walk };
        fn walk(state: &mut usize, input: &[u8]) -> rt::Scan {
            TABLE.walk(state, input, 0, #skipper)
        }
        const fn whole(input: &[u8]) -> bool { #whole }
        #[inline]
        fn longest(input: &[u8], mut at: usize) -> rt::Scan { #longest }
    }
}

/// The type that a function's `input` refers to, and its bytes.
fn input(unit: Unit) -> (TokenStream, TokenStream) {
    match unit {
        Unit::Char => (quote!(str), quote!(input.as_bytes())),
        Unit::Byte => (
            quote!((impl ::core::convert::AsRef<[u8]> + ?::core::marker::Sized)),
            quote!(input.as_ref()),
        ),
    }
}

fn functions(plan: &Plan) -> TokenStream {
    let machine = &plan.whole.machine;
    let (input, bytes) = input(machine.unit);
    // Reading text takes UTF-8 on trust.
    let is_text = (machine.unit == Unit::Char).then(|| quote!(&&rt::is_utf8(input)));
    quote! {
        /// Whether all of `input` is in the language.
        #[inline]
        #[must_use]
        pub const fn matches(input: &str) -> bool { whole(input.as_bytes()) }

        /// Whether all of `input` is in the language, for bytes that may not be UTF-8.
        #[inline]
        #[must_use]
        pub const fn matches_bytes(input: &[u8]) -> bool { whole(input) #is_text }

        /// The length in bytes of the longest prefix of `input` that is in the language.
        #[must_use]
        pub fn prefix(input: &#input) -> ::core::option::Option<usize> { longest(#bytes, 0).longest() }

        /// Checks that all of `input` is in the language.
        ///
        /// # Errors
        ///
        /// With the offset where it went wrong, and what could have come there.
        #[inline]
        pub fn check(input: &#input) -> ::core::result::Result<(), rt::Mismatch> { LANGUAGE.check(#bytes, whole) }

        /// A matcher for input that arrives in chunks.
        #[must_use]
        pub const fn matcher() -> rt::Matcher { LANGUAGE.matcher() }
    }
}

fn search_functions(unit: Unit, searcher: &syn::Ident) -> TokenStream {
    let (input, bytes) = input(unit);
    let range = quote!(::core::ops::Range<usize>);
    quote! {
        /// The leftmost match in `input`.
        #[inline]
        #[must_use]
        pub fn find(input: &#input) -> ::core::option::Option<#range> {
            ::core::iter::Iterator::next(&mut Self::find_iter(input))
        }

        /// Every match in `input` that does not overlap an earlier one, in linear time for all.
        #[inline]
        pub fn find_iter(input: &#input) -> impl ::core::iter::FusedIterator<Item = #range> + ::core::clone::Clone + '_ {
            rt::Matches::<#searcher>::new(#bytes)
        }
    }
}
