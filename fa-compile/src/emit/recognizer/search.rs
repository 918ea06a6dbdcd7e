//! The items behind `find` and `find_iter`.

use super::{code, number, table};
use crate::collections::CollectVec;
use crate::emit::data::byte_set;
use crate::plan::recognizer::{Machine, Pivots, Prefilter, Probe, Search};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// The struct `name`, which implements `Search`. `whole` is what `TABLE` and `longest` run.
pub fn items(search: &Search, whole: &Machine, name: &Ident) -> TokenStream {
    let Search { scanner, prefilter, patience } = search;
    let machine = scanner.as_ref().map_or(whole, |own| &own.machine);
    let constant = format_ident!("{}", if scanner.is_some() { "SEARCH_TABLE" } else { "TABLE" });
    let own_table = scanner.as_ref().map(|own| table::table(&own.machine, &constant));
    let scan =
        scanner.as_ref().map_or(quote!(longest(input, at)), |own| code::longest(own, &constant));
    let (alphabet, starts) = (table::alphabet(machine.unit), starts(prefilter));
    let (patience, words) = (number(*patience), number(machine.dfa.len().div_ceil(64)));
    let probes = prefilter.probes.iter().map(probe);
    quote! {
        #own_table
        struct #name;
        impl rt::Probes for #name {
            const PROBES: &'static [rt::Probe] = &[#(#probes),*];
        }
        impl rt::Search for #name {
            const ALPHABET: rt::Alphabet = #alphabet;
            const TABLE: &'static rt::Table = #constant;
            const STARTS: rt::Starts = #starts;
            const PATIENCE: usize = #patience;
            type States = [u64; #words];
            #[inline]
            fn scan(input: &[u8], mut at: usize) -> rt::Scan { #scan }
        }
    }
}

fn probe(&Probe { offset, bytes }: &Probe) -> TokenStream {
    let offset = Literal::isize_unsuffixed(offset);
    let ranges = byte_set(&bytes.coarsened().as_ranges(), &quote!(rt));
    let nibbles = bytes.nibbles().map(|table| Literal::byte_string(&table));
    quote!(rt::Probe { offset: #offset, ranges: #ranges, nibbles: [#(*#nibbles),*] })
}

fn starts(prefilter: &Prefilter) -> TokenStream {
    let &Prefilter { nearest, farthest, before, hopeless, pivots, .. } = prefilter;
    let pivots = match pivots {
        Pivots::Probed => quote!(rt::Pivots::Probed),
        Pivots::AtStart => quote!(rt::Pivots::AtStart),
        Pivots::AtEnd => quote!(rt::Pivots::AtEnd),
    };
    let flags = |byte| u8::from(before.contains(byte)) | u8::from(hopeless.contains(byte)) << 1;
    let bytes = Literal::byte_string(&(0..=0xFF).map(flags).collect_vec());
    let (nearest, farthest) = (number(nearest), farthest.map_or(quote!(usize::MAX), number));
    quote!(rt::Starts { nearest: #nearest, farthest: #farthest, bytes: #bytes, pivots: #pivots })
}
