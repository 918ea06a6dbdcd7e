//! A recognizer's tables, as constants of the runtime's types. `rt` is its module for recognizers.

use super::constants::{Constants, by_byte, number_pattern};
use crate::collections::CollectVec;
use crate::emit::data::{byte_set, class_map};
use crate::emit::{commas, number, option};
use crate::plan::class_map::ClassMap;
use crate::plan::dfa::stride::{Steps, Stride};
use crate::plan::dfa::{Bytes, Machine, NonAscii};
use crate::regular::{Neighbor, Unit};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

/// A machine whose constants have been written.
pub struct Table<'a> {
    /// The machine.
    pub machine: &'a Machine,
    /// The name of its `&Table`.
    pub name: Ident,
    /// For each of its runs, the offset in `input` after that run at `at`.
    pub skips: Vec<TokenStream>,
}

impl<'a> Table<'a> {
    /// Adds the constants of `machine`, and names its table after `word`.
    pub fn new(machine: &'a Machine, word: &'static str, constants: &mut Constants) -> Self {
        let classes = machine.byte_classes();
        let classes = by_byte(&|byte| classes[usize::from(byte)].into());
        let classes = constants.constant("CLASSES", quote!(&[u8; 256]), classes);
        let non_ascii = match machine.non_ascii {
            NonAscii::Bytes => quote!(rt::NonAscii::Bytes),
            NonAscii::Alike(class) => {
                let class = number(class.index());
                quote!(rt::NonAscii::Alike(#class))
            }
            NonAscii::Mapped => {
                let map = class_map(&ClassMap::new(machine.classes()), &quote!(rt));
                let map =
                    constants.constant("CLASS_MAP", quote!(&rt::ClassMap<'static>), quote!(&#map));
                let short = constants.bytes("SHORT_CLASSES", &machine.short_classes());
                quote!(rt::NonAscii::Mapped { short: &#short, map: #map })
            }
        };
        let targets = constants.bytes("TARGETS", &machine.targets());
        let (states, start) = (number(machine.dfa.len()), number(machine.dfa.start().index()));
        let first_accepting = number(machine.first_accepting);
        let contexts = option(machine.has_contexts().then(|| contexts(machine)));
        let table = quote! {
            &rt::Table {
                classes: #classes,
                non_ascii: #non_ascii,
                targets: &#targets,
                states: #states,
                start: #start,
                first_accepting: #first_accepting,
                contexts: #contexts,
            }
        };
        let name = constants.constant(word, quote!(&rt::Table), table);
        let mut skips = Vec::new();
        for &run in &machine.runs {
            if run == !Bytes::NONE {
                skips.push(quote!(input.len()));
            } else {
                let set = byte_set(&run.as_ranges(), &quote!(rt));
                let set = constants.constant("RUN", quote!(rt::ByteSet<'static>), set);
                skips.push(quote!(#set.skip(input, at)));
            }
        }
        Self { machine, name, skips }
    }

    /// The closure that the runtime's walks take to pass over runs.
    pub fn skipper(&self) -> TokenStream {
        /// Each set is a kernel to compile, so a large automaton gets them only for its first states.
        const MOST_SETS: usize = 12;
        if self.skips.is_empty() {
            return quote!(|_, _, at| at);
        }
        let mut arms = TokenStream::new();
        for run in 0..self.skips.len().min(MOST_SETS) {
            let states = self.machine.dfa.states().filter_map_vec(|state| {
                (self.machine.run(state) == Some(run)).then_some(state.index())
            });
            let (states, skip) = (number_pattern(&states), &self.skips[run]);
            arms.extend(quote!(#states => #skip,));
        }
        quote!(|state, input, at| match state { #arms _ => at, })
    }
}

fn contexts(machine: &Machine) -> TokenStream {
    let accepts = &machine.dfa.labels()[machine.first_accepting..];
    let accepts = Literal::byte_string(&accepts.iter().map_vec(|it| it.bits()));
    let starts =
        commas(&Neighbor::ALL.iter().map_vec(|&kind| number(machine.start_after(kind).index())));
    quote!(rt::Contexts { starts: [#starts], accepts: #accepts })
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
    let mut bytes = Vec::new();
    for &(first, _, class) in machine.classes().pieces() {
        bytes.extend_from_slice(&first.to_le_bytes()[..3]);
        bytes.extend_from_slice(&class.index().to_le_bytes()[..3]);
    }
    Literal::byte_string(&bytes)
}

/// A `Stride` over `TABLE`.
pub fn stride(stride: &Stride, unit: Unit) -> TokenStream {
    let steps = match &stride.steps {
        Steps::Shift(rows) => {
            let rows = by_byte(&|byte| rows[usize::from(byte)]);
            quote!(rt::Steps::Shift(#rows))
        }
        Steps::Pairs { firsts, alone, seconds, targets } => {
            let firsts = by_byte(&|byte| firsts[usize::from(byte)] as u64);
            let seconds = by_byte(&|byte| seconds[usize::from(byte)] as u64);
            let (alone, targets) = (number(*alone), Literal::byte_string(targets));
            quote! {
                rt::Steps::Pairs { firsts: #firsts, alone: #alone, seconds: #seconds, targets: #targets }
            }
        }
    };
    let alphabet = alphabet(unit);
    let stand_ins = option(
        stride.stand_ins.as_ref().map(|bytes| Literal::byte_string(bytes).into_token_stream()),
    );
    quote!(rt::Stride { alphabet: #alphabet, table: TABLE, steps: #steps, stand_ins: #stand_ins })
}
