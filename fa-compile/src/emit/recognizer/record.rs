//! `parse` and `parse_iter`, for a recognizer with fields.

use super::input;
use crate::emit::dfa::constants::Constants;
use crate::emit::dfa::groups;
use crate::emit::number;
use crate::plan::dfa::Finder;
use crate::plan::recognizer::Plan;
use crate::regular::Unit;
use crate::spec::recognizer::Record;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

/// The items that the functions call, and the functions. `searcher` is the type that implements
/// `Search`, if there is one. After an error they are stubs.
pub fn parts(
    record: &Record,
    plan: &Plan,
    searcher: Option<&Ident>,
    constants: &mut Constants,
) -> (TokenStream, TokenStream) {
    let unit = plan.whole.machine.unit;
    let (written, _) = input(unit);
    let (source, view) = match unit {
        Unit::Char => (quote!(str), TokenStream::new()),
        Unit::Byte => (quote!([u8]), quote!(let input: &[u8] = input.as_ref();)),
    };
    let bytes = quote!(rt::Input::as_bytes(input));
    let (lifetime, declared) = match record.generics.lifetimes().next() {
        Some(parameter) => (parameter.lifetime.to_token_stream(), None),
        None => (quote!('input), Some(quote!(<'input>))),
    };

    let mut items = TokenStream::new();
    let mut define = |finder: &Option<Finder>, name: &str| {
        let name = format_ident!("{name}");
        items.extend(groups::function(finder.as_ref()?, &name, constants));
        Some(name)
    };
    // Where every group has a fixed place, it is enough to know that the input matches.
    let checked = define(&plan.groups, "groups");
    let known = define(&plan.known_groups, "known_groups");
    let in_whole = match &checked {
        Some(groups) => quote!(#groups(#bytes, 0, input.len())),
        None => quote!(whole(#bytes).then_some([])),
    };
    let in_match = match known.or(checked) {
        Some(groups) => quote!(#groups(#bytes, span.start, span.end).expect("a match has groups")),
        None => quote!([]),
    };
    let (columns, value) = match &record.automaton {
        Some(automaton) => {
            let values = groups::field_values(&record.fields, &automaton.places);
            (automaton.columns(), quote!(::core::result::Result::Ok(Self { #values })))
        }
        None => (0, quote!(::core::unreachable!("this recognizer has errors"))),
    };
    let columns = number(columns);

    let parse_iter = searcher.map(|searcher| {
        quote! {
            /// Every match in `input` that does not overlap an earlier one, with its fields.
            #[inline]
            pub fn parse_iter #declared(input: &#lifetime #written) -> impl ::core::iter::FusedIterator<
                Item = (::core::ops::Range<usize>, ::core::result::Result<Self, rt::FieldError>),
            > + ::core::clone::Clone + #lifetime
            where
                Self: #lifetime,
            {
                #view
                ::core::iter::Iterator::map(rt::Matches::<#searcher>::new(#bytes), move |span| {
                    let value = Self::fa_from_groups(input, span.start, span.end, #in_match);
                    (span, value)
                })
            }
        }
    });
    let functions = quote! {
        /// The fields of `input`, all of which must be in the language.
        ///
        /// # Errors
        ///
        /// With the place where it left the language, or the first field whose type refused its text.
        #[inline]
        pub fn parse #declared(input: &#lifetime #written) -> ::core::result::Result<Self, rt::MatchError> {
            #view
            let ::core::option::Option::Some(found) = #in_whole else {
                return ::core::result::Result::Err(rt::MatchError::Mismatch(LANGUAGE.mismatch(#bytes)));
            };
            Self::fa_from_groups(input, 0, input.len(), found).map_err(rt::MatchError::Field)
        }

        #parse_iter

        #[inline(always)]
        fn fa_from_groups #declared(
            input: &#lifetime #source,
            start: usize,
            end: usize,
            found: [usize; #columns],
        ) -> ::core::result::Result<Self, rt::FieldError> {
            let base = 0;
            #value
        }
    };
    (items, functions)
}
