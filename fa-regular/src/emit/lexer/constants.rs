//! The items that direct code names: its outcomes, and each of its tables once.

use crate::collections::{Sort, TextInterner};
use crate::emit::data::byte_ranges;
use crate::emit::{commas, number};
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
    /// The names of the variants.
    variants: TextInterner,
    /// The numbers of the outcomes that have been named, once for each use.
    named: RefCell<Vec<usize>>,
    /// The number of each table by the text of its value, and the definitions.
    tables: RefCell<(TextInterner, TokenStream)>,
}

impl<'a> Constants<'a> {
    pub fn new(spec: &'a LexerSpec, outcomes: &'a Outcomes, direct: &'a Direct) -> Self {
        let mut variants = TextInterner::default();
        for variant in &spec.variants {
            variants.insert(&variant.name.unraw().to_string());
        }
        let (named, tables) =
            (RefCell::new(Vec::new()), RefCell::new((TextInterner::default(), quote!())));
        Self { spec, outcomes, direct, variants, named, tables }
    }

    /// An outcome, named after its variant. One with a callback or a change of mode has its number too.
    pub fn outcome(&self, outcome: Outcome) -> TokenStream {
        match outcome {
            Outcome::SKIP => return quote!(SKIP),
            Outcome::ERROR => return quote!(ERROR),
            Outcome::UNSETTLED => return quote!(UNSETTLED),
            _ => {}
        }
        self.named.borrow_mut().push(outcome.0.into());
        let name = self.name(outcome);
        quote!(outcome::#name)
    }

    fn name(&self, outcome: Outcome) -> Ident {
        let stem = match self.outcomes.variant(self.spec, outcome) {
            Some(id) => {
                let mut name = self.spec.variants[id.index()].name.clone();
                if let Effect::Give(_) = self.outcomes.effect(outcome) {
                    name.set_span(Span::call_site());
                    return name;
                }
                name.unraw().to_string()
            }
            None => "skip".into(),
        };
        let mut name = format!("{stem}_{}", outcome.0);
        while self.variants.contains(&name) {
            name.push('_');
        }
        format_ident!("{name}")
    }

    /// A statement that moves `at` past a run.
    pub fn pass(&self, run: &Run) -> TokenStream {
        let ranges = byte_ranges(&run.set);
        let form = if run.set.inverted { quote!(until) } else { quote!(of) };
        let name = self.table("RUN", &quote!(Run<DEBUG>), &quote!(Run::#form(&[#ranges])));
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
        let (kind, ranges) = (quote!([::core::primitive::u16; 256]), commas(ranges));
        self.table("FIRST_BYTES", &kind, &quote!(first_bytes(&[#ranges])))
    }

    /// The argument of `pass_letters`.
    pub fn letters(&self, non_ascii: &NonAscii) -> Ident {
        let [first, rest] = non_ascii.ranks;
        let (first, rest) = (Literal::u64_unsuffixed(first), Literal::u64_unsuffixed(rest));
        let mut blocks = &non_ascii.blocks[..];
        while let [before @ .., 0] = blocks {
            blocks = before;
        }
        let blocks = Literal::byte_string(blocks);
        self.table("LETTERS", &quote!(Letters), &quote!(Letters::new(#first, #rest, #blocks)))
    }

    /// The table of keywords with this number.
    pub fn keywords(number: usize) -> Ident {
        format_ident!("KEYWORDS_{number}")
    }

    fn table(&self, stem: &str, kind: &TokenStream, value: &TokenStream) -> Ident {
        let (numbers, items) = &mut *self.tables.borrow_mut();
        let (count, number) = (numbers.all().len(), numbers.intern(&value.to_string()));
        let name = format_ident!("{stem}_{number}");
        if number == count {
            items.extend(quote!(const #name: &#kind = &#value;));
        }
        name
    }

    /// The definitions.
    pub fn items(self) -> TokenStream {
        let library = &self.spec.library;
        let (mut named, mut outcomes) = (self.named.take(), TokenStream::new());
        named.order();
        named.dedup();
        for &outcome in &named {
            let (name, number) = (self.name(Outcome(outcome as u16)), number(outcome));
            outcomes.extend(quote!(pub const #name: ::core::primitive::u16 = #number;));
        }
        let mut tables = self.tables.into_inner().1;
        for (number, table) in self.direct.keywords.iter().enumerate() {
            tables.extend(keywords(number, table));
        }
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
            mod outcome { #outcomes }
            #tables
            #pass_letters
        }
    }
}

fn keywords(number: usize, table: &Keywords) -> TokenStream {
    // The lowest `width` bytes of each of `count` numbers.
    let column = |count: usize, width: usize, number: &dyn Fn(usize) -> u128| {
        let mut bytes = Vec::new();
        for at in 0..count {
            bytes.extend_from_slice(&number(at).to_le_bytes()[..width]);
        }
        Literal::byte_string(&bytes)
    };
    let (name, hashes_low_half) = (Constants::keywords(number), table.hashes_low_half);
    let factors = column(table.factors.len(), 8, &|at| table.factors[at].into());
    let keys = column(table.keys.len(), 16, &|at| table.keys[at]);
    let case_bits = column(table.case_bits.len(), 16, &|at| table.case_bits[at]);
    let outcomes = column(table.outcomes.len(), 2, &|at| table.outcomes[at].0.into());
    quote!(const #name: &Keywords = &Keywords::new(#factors, #keys, #case_bits, #outcomes, #hashes_low_half);)
}
