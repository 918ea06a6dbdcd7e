//! The items behind `find` and `find_iter`.

use crate::collections::CollectVec;
use crate::emit::data::{byte, byte_set};
use crate::emit::dfa::code;
use crate::emit::dfa::constants::{Constants, by_byte};
use crate::emit::dfa::table::{self, Table};
use crate::emit::{commas, number};
use crate::plan::dfa::Bytes;
use crate::plan::recognizer::{Pivots, Prefilter, Probe, Search};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

/// The struct `name`, which implements `Search`. `whole` is what `longest` runs.
pub fn items(
    search: &Search,
    whole: &Table,
    name: &Ident,
    constants: &mut Constants,
) -> TokenStream {
    let Search { scanner, prefilter, patience } = search;
    let (machine, constant, scan) = match scanner {
        Some(own) => {
            let table = Table::new(&own.machine, "SEARCH_TABLE", constants);
            (&own.machine, table.name.clone(), code::longest(&table, own.code.as_ref()))
        }
        None => (whole.machine, whole.name.clone(), quote!(longest(input, at))),
    };
    let (alphabet, starts) = (table::alphabet(machine.unit), starts(prefilter));
    let (patience, words) = (number(*patience), number(machine.dfa.len().div_ceil(64)));
    let probes = commas(&prefilter.probes.iter().map_vec(probe));
    quote! {
        struct #name;
        impl rt::Probes for #name {
            const PROBES: &'static [rt::Probe] = &[#probes];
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
    let members = bytes.symbols();
    let members = commas(&members.ranges().iter().map_vec(|&(first, last)| {
        let (first, last) = (byte(first as u8), byte(last as u8));
        quote!(#first..=#last)
    }));
    quote!(rt::Probe { offset: #offset, ranges: #ranges, nibbles: rt::nibbles(&[#members]) })
}

fn starts(prefilter: &Prefilter) -> TokenStream {
    let &Prefilter { nearest, farthest, before, hopeless, pivots, .. } = prefilter;
    let pivots = match pivots {
        Pivots::Probed => quote!(rt::Pivots::Probed),
        Pivots::AtStart => quote!(rt::Pivots::AtStart),
        Pivots::AtEnd => quote!(rt::Pivots::AtEnd),
    };
    let members = |set: Bytes| by_byte(&|byte| set.contains(byte).into());
    let (before, hopeless) = (members(before), members(hopeless));
    let (nearest, farthest) = (number(nearest), farthest.map_or(quote!(usize::MAX), number));
    quote!(rt::Starts { nearest: #nearest, farthest: #farthest, before: #before, hopeless: #hopeless, pivots: #pivots })
}
