//! A recognizer's tables, as constants of the runtime's types. `rt` is its module for recognizers.

use super::number;
use crate::emit::data::{byte_set, class_map};
use crate::plan::class_map::ClassMap;
use crate::plan::recognizer::{Bytes, Machine, Steps, Stride, Wide};
use crate::regular::{Neighbor, Unit};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::collections::BTreeMap;

/// The constant `name`, a `&Table`. Its cells are a `static`, which is never copied.
pub fn table(machine: &Machine, name: &Ident) -> TokenStream {
    let (cells, targets) = (machine.targets(), format_ident!("{name}_TARGETS"));
    let (length, cells) = (number(cells.len()), Literal::byte_string(&cells));
    let classes = Literal::byte_string(&machine.byte_classes());
    let wide = match machine.wide {
        Wide::Bytes => quote!(rt::Wide::Bytes),
        Wide::Alike(class) => {
            let class = number(class.index());
            quote!(rt::Wide::Alike(#class))
        }
        Wide::Mapped => {
            let map = class_map(&ClassMap::new(machine.classes()), &quote!(rt));
            let short = Literal::byte_string(&machine.short_classes());
            quote!(rt::Wide::Mapped { short: #short, map: &#map })
        }
    };
    let [states, start, first_accepting] =
        [machine.dfa.len(), machine.dfa.start().index(), machine.first_accepting].map(number);
    let contexts = option(machine.has_contexts().then(|| contexts(machine)));
    quote! {
        static #targets: [u8; #length] = *#cells;
        const #name: &rt::Table = &rt::Table {
            classes: #classes,
            wide: #wide,
            targets: &#targets,
            states: #states,
            start: #start,
            first_accepting: #first_accepting,
            contexts: #contexts,
        };
    }
}

fn contexts(machine: &Machine) -> TokenStream {
    let of_byte: Vec<_> = (0..=0xFF).map(|byte| Neighbor::of(byte) as u8).collect();
    let accepts = &machine.dfa.labels()[machine.first_accepting..];
    let accepts: Vec<_> = accepts.iter().map(|neighbors| neighbors.bits()).collect();
    let [of_byte, accepts] = [of_byte, accepts].map(|bytes| Literal::byte_string(&bytes));
    let starts = Neighbor::ALL.map(|kind| number(machine.start_after(kind).index()));
    quote!(rt::Contexts { of_byte: #of_byte, starts: &[#(#starts),*], accepts: #accepts })
}

/// The user may have a recognizer named `Some` or `None`.
fn option(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(
        quote!(::core::option::Option::None),
        |value| quote!(::core::option::Option::Some(#value)),
    )
}

/// An `Alphabet`.
pub fn alphabet(unit: Unit) -> TokenStream {
    match unit {
        Unit::Char => quote!(rt::Alphabet::Text),
        Unit::Byte => quote!(rt::Alphabet::Bytes),
    }
}

/// The `ranges` of a `Language`.
pub fn ranges(machine: &Machine) -> Literal {
    let pieces = machine.classes().pieces().iter();
    let numbers = pieces.flat_map(|&(first, _, class)| [first, class.index() as u32]);
    let bytes = numbers.flat_map(|number| number.to_le_bytes().into_iter().take(3));
    Literal::byte_string(&bytes.collect::<Vec<_>>())
}

/// A `Stride` over `TABLE`.
pub fn stride(stride: &Stride, unit: Unit) -> TokenStream {
    let steps = match &stride.steps {
        Steps::Shift(rows) => {
            let rows = Literal::byte_string(rows);
            quote!(rt::Steps::Shift(#rows))
        }
        Steps::Pairs { firsts, seconds, targets } => {
            let [firsts, seconds, targets] =
                [firsts, seconds, targets].map(|it| Literal::byte_string(it));
            quote!(rt::Steps::Pairs { firsts: #firsts, seconds: #seconds, targets: #targets })
        }
    };
    let alphabet = alphabet(unit);
    let stand_ins = option(stride.stand_ins.as_deref().map(Literal::byte_string));
    quote!(rt::Stride { alphabet: #alphabet, table: TABLE, steps: #steps, stand_ins: #stand_ins })
}

/// The offset after the run of these bytes at `at` in `input`.
pub fn skip(run: Bytes) -> TokenStream {
    let set = byte_set(&run.as_ranges(), &quote!(rt));
    quote!((#set).skip(input, at))
}

/// The closure that `Table::walk` takes to pass over runs.
pub fn skipper(machine: &Machine) -> TokenStream {
    /// Each set is a kernel to compile, so a large automaton gets them only for its first states.
    const MOST_SETS: usize = 12;
    let mut states = BTreeMap::<_, Vec<_>>::new();
    for (state, run) in machine.dfa.states().filter_map(|state| Some((state, machine.run(state)?)))
    {
        if states.len() < MOST_SETS || states.contains_key(&run) {
            states.entry(run).or_default().push(number(state.index()));
        }
    }
    if states.is_empty() {
        return quote!(|_, _, at| at);
    }
    let arms = states.into_iter().map(|(run, states)| {
        let skip = skip(run);
        quote!(#(#states)|* => #skip,)
    });
    quote!(|state, input, at| match state { #(#arms)* _ => at, })
}
