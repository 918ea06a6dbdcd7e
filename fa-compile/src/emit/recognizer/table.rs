//! A recognizer's tables, as constants of the runtime's types. `rt` is its module for recognizers.

use super::number;
use crate::collections::CollectVec;
use crate::emit::data::{byte_set, class_map};
use crate::plan::class_map::ClassMap;
use crate::plan::recognizer::{Machine, NonAscii, Steps, Stride};
use crate::regular::{Neighbor, Unit};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

/// The constant `name`, a `&Table`, and its runs. Its cells are a `static`, which is never copied.
pub fn table(machine: &Machine, name: &Ident) -> TokenStream {
    let (cells, targets) = (machine.targets(), format_ident!("{name}_TARGETS"));
    let (length, cells) = (number(cells.len()), Literal::byte_string(&cells));
    let classes = Literal::byte_string(&machine.byte_classes());
    let non_ascii = match machine.non_ascii {
        NonAscii::Bytes => quote!(rt::NonAscii::Bytes),
        NonAscii::Alike(class) => {
            let class = number(class.index());
            quote!(rt::NonAscii::Alike(#class))
        }
        NonAscii::Mapped => {
            let map = class_map(&ClassMap::new(machine.classes()), &quote!(rt));
            let short = Literal::byte_string(&machine.short_classes());
            quote!(rt::NonAscii::Mapped { short: #short, map: &#map })
        }
    };
    let [states, start, first_accepting] =
        [machine.dfa.len(), machine.dfa.start().index(), machine.first_accepting].map(number);
    let contexts = option(machine.has_contexts().then(|| contexts(machine)));
    let run_names = (0..machine.runs.len()).map(|run| format_ident!("{name}_RUN_{run}"));
    let runs = machine.runs.iter().map(|run| byte_set(&run.as_ranges(), &quote!(rt)));
    quote! {
        #(const #run_names: rt::ByteSet<'static> = #runs;)*
        static #targets: [u8; #length] = *#cells;
        const #name: &rt::Table = &rt::Table {
            classes: #classes,
            non_ascii: #non_ascii,
            targets: &#targets,
            states: #states,
            start: #start,
            first_accepting: #first_accepting,
            contexts: #contexts,
        };
    }
}

fn contexts(machine: &Machine) -> TokenStream {
    let of_byte = (0..=0xFF).map(|byte| Neighbor::of(byte) as u8).collect_vec();
    let accepts = &machine.dfa.labels()[machine.first_accepting..];
    let accepts = accepts.iter().map(|neighbors| neighbors.bits()).collect_vec();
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
    Literal::byte_string(&bytes.collect_vec())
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

/// The offset after the run with this number at `at` in `input`. `table` names the `Table`.
pub fn skip(table: &Ident, run: usize) -> TokenStream {
    let set = format_ident!("{table}_RUN_{run}");
    quote!(#set.skip(input, at))
}

/// The closure that `Table::walk` takes to pass over runs.
pub fn skipper(machine: &Machine, table: &Ident) -> TokenStream {
    /// Each set is a kernel to compile, so a large automaton gets them only for its first states.
    const MOST_SETS: usize = 12;
    if machine.runs.is_empty() {
        return quote!(|_, _, at| at);
    }
    let arms = (0..machine.runs.len().min(MOST_SETS)).map(|run| {
        let states = machine.dfa.states().filter(|&state| machine.run(state) == Some(run));
        let (states, skip) = (states.map(|state| number(state.index())), skip(table, run));
        quote!(#(#states)|* => #skip,)
    });
    quote!(|state, input, at| match state { #(#arms)* _ => at, })
}
