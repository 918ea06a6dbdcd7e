//! The items that direct code names: its outcomes, and each of its tables once.

use crate::collections::{CollectVec, SortedMap, SortedSet};
use crate::emit::data::byte;
use crate::plan::lexer::{Direct, Effect, Habit, Keywords, NonAscii, Outcome, Outcomes, Run};
use crate::spec::lexer::LexerSpec;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};
use std::cell::RefCell;
use syn::ext::IdentExt;

/// Gives out names while the code is written, and then defines them.
pub(super) struct Constants<'a> {
    spec: &'a LexerSpec,
    outcomes: &'a Outcomes,
    direct: &'a Direct,
    variant_names: SortedSet<String>,
    named: RefCell<SortedMap<Outcome, Ident>>,
    /// The name of each table by the text of its value, and the definitions.
    tables: RefCell<(SortedMap<String, Ident>, TokenStream)>,
}

impl<'a> Constants<'a> {
    pub fn new(spec: &'a LexerSpec, outcomes: &'a Outcomes, direct: &'a Direct) -> Self {
        let variant_names = spec.variants.iter().map(|it| it.name.unraw().to_string()).collect();
        let (named, tables) = (SortedMap::new().into(), (SortedMap::new(), quote!()).into());
        Self { spec, outcomes, direct, variant_names, named, tables }
    }

    /// An outcome, named after its variant. One with a callback or a change of mode has its number too.
    pub fn outcome(&self, outcome: Outcome) -> TokenStream {
        match outcome {
            Outcome::SKIP => return quote!(SKIP),
            Outcome::ERROR => return quote!(ERROR),
            Outcome::UNSETTLED => return quote!(UNSETTLED),
            _ => {}
        }
        let mut named = self.named.borrow_mut();
        let name = named.get_or_insert_with(outcome, |_| {
            let variant = self.outcomes.variant(self.spec, outcome);
            let variant = variant.map(|id| &self.spec.variants[id.index()].name);
            if let (Effect::Give(_), Some(variant)) = (self.outcomes.effect(outcome), variant) {
                let mut name = variant.clone();
                name.set_span(Span::call_site());
                return name;
            }
            let stem = variant.map_or("skip".into(), |variant| variant.unraw().to_string());
            let mut name = format!("{stem}_{}", outcome.0);
            while self.variant_names.contains(&name) {
                name.push('_');
            }
            format_ident!("{name}")
        });
        quote!(outcome::#name)
    }

    /// A statement that moves `at` past a run.
    pub fn pass(&self, run: &Run) -> TokenStream {
        let ranges = run.set.ranges.iter().map(|&(first, last)| {
            let (first, last) = (byte(first), byte(last));
            quote!((#first, #last))
        });
        let form = if run.set.inverted { quote!(until) } else { quote!(of) };
        let name = self.table("RUN", &quote!(Run<DEBUG>), &quote!(Run::#form(&[#(#ranges),*])));
        let method = match run.habit {
            Habit::Blank => quote!(pass_blanks),
            Habit::Short => quote!(pass_short),
            Habit::Long => quote!(pass_long),
            Habit::Scattered => quote!(pass_bytewise),
        };
        quote!(at = #name.#method(bytes, at);)
    }

    /// The table of a token's first byte, from its ranges.
    pub fn first_bytes(&self, ranges: &[TokenStream]) -> Ident {
        let kind = quote!([::core::primitive::u16; 256]);
        self.table("FIRST_BYTES", &kind, &quote!(first_bytes(&[#(#ranges),*])))
    }

    /// The argument of `pass_letters`.
    pub fn letters(&self, non_ascii: &NonAscii) -> Ident {
        let [first, rest] = non_ascii.ranks.map(Literal::u64_unsuffixed);
        let len = non_ascii.blocks.iter().rposition(|&bits| bits != 0).map_or(0, |last| last + 1);
        let blocks = Literal::byte_string(&non_ascii.blocks[..len]);
        self.table("LETTERS", &quote!(Letters), &quote!(Letters::new(#first, #rest, #blocks)))
    }

    /// The table of keywords with this number.
    pub fn keywords(number: usize) -> Ident {
        format_ident!("KEYWORDS_{number}")
    }

    fn table(&self, stem: &str, kind: &TokenStream, value: &TokenStream) -> Ident {
        let (names, items) = &mut *self.tables.borrow_mut();
        let number = names.len();
        let define = |_: &String| {
            let name = format_ident!("{stem}_{number}");
            items.extend(quote!(const #name: &#kind = &#value;));
            name
        };
        names.get_or_insert_with(value.to_string(), define).clone()
    }

    /// The definitions.
    pub fn items(self) -> TokenStream {
        let library = &self.spec.library;
        let outcomes = self.named.into_inner().into_vec().into_iter().map(|(outcome, name)| {
            let number = Literal::u16_unsuffixed(outcome.0);
            quote!(pub const #name: ::core::primitive::u16 = #number;)
        });
        let tables = self.tables.into_inner().1;
        let keywords = self.direct.keywords.iter().enumerate().map(keywords);
        // A function of this crate, so that the widths of the class map's numbers are constants.
        let pass_letters = self.direct.nodes.iter().any(|node| node.non_ascii.is_some()).then(|| quote! {
            #[inline(never)]
            fn pass_letters(bytes: &[::core::primitive::u8], at: ::core::primitive::usize, letters: &Letters) -> ::core::primitive::usize {
                #library::__private::lexer::Machine::tables(&FaMachine).class_map().pass(bytes, at, letters)
            }
        });
        quote! {
            use ::core::option::Option::Some;
            use #library::__private::lexer::direct::{
                END, ERROR, Found, Keywords, Letters, READ_ON, Run, SKIP, UNSETTLED, byte_at,
                first_bytes, neighbor_before, seldom,
            };
            const DEBUG: ::core::primitive::bool = ::core::cfg!(debug_assertions);
            mod outcome { #(#outcomes)* }
            #tables
            #(#keywords)*
            #pass_letters
        }
    }
}

fn keywords((number, table): (usize, &Keywords)) -> TokenStream {
    fn joined<const N: usize>(numbers: impl Iterator<Item = [u8; N]>) -> Literal {
        Literal::byte_string(numbers.collect_vec().as_flattened())
    }
    let (name, by_halves) = (Constants::keywords(number), table.by_halves);
    let factors = joined(table.factors.iter().map(|factor| factor.to_le_bytes()));
    let [keys, case_bits] = [&table.keys, &table.case_bits]
        .map(|column| joined(column.iter().map(|key| key.to_le_bytes())));
    let outcomes = joined(table.outcomes.iter().map(|outcome| outcome.0.to_le_bytes()));
    quote!(const #name: &Keywords = &Keywords::new(#factors, #keys, #case_bits, #outcomes, #by_halves);)
}
