//! `Machine::direct`: the graph of a [`Direct`] as blocks, loops and matches.

use crate::collections::{CollectVec, Sort};
use crate::emit::data::{byte, byte_pattern, byte_set};
use crate::emit::flow::Nodes;
use crate::plan::flow::Flow;
use crate::plan::lexer::{Direct, Habit, Keywords, Node, Outcome, Run, Step, Wide};
use crate::regular::SymbolSet;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use std::cmp::Reverse;

/// Code of at most this many nodes is copied into each loop over tokens.
const SMALL_NODES: usize = 32;

/// How many arms of a start get a branch of their own before the jump table.
const BRANCHES: usize = 4;

/// In a start's table, the bit that marks a byte which is not a whole token.
const NOT_A_TOKEN: u16 = 0xC000;

/// The method `direct`.
pub(super) fn function(direct: &Direct, library: &TokenStream) -> TokenStream {
    let emitter = Emitter { direct };
    let mode_roots = direct.roots.iter().map(|roots| {
        let arms = Direct::distinct(roots)
            .into_iter()
            .map(|(root, neighbors)| (neighbors, emitter.jump(None, root)));
        switch(quote!(neighbor_before(bytes, at)), arms.collect_vec())
    });
    let graph = emitter.graph(switch(
        quote!(mode),
        mode_roots.enumerate().map(|(mode, code)| (vec![mode], code)).collect_vec(),
    ));
    let tables = direct.keywords.iter().enumerate().map(|(number, table)| keywords(number, table));
    // A function of this crate, so that the widths of the class map's numbers are constants.
    let pass_wide = direct.nodes.iter().any(|node| node.wide.is_some()).then(|| quote! {
        #[inline(never)]
        fn pass_wide(bytes: &[::core::primitive::u8], at: ::core::primitive::usize, letters: &kernels::Letters) -> ::core::primitive::usize {
            kernels::lexer::Machine::tables(&FaMachine).class_map().pass(bytes, at, letters)
        }
    });
    let suits_patterns = direct.keywords.is_empty();
    let small = direct.nodes.len() <= SMALL_NODES;
    quote! {
        const SMALL: ::core::primitive::bool = #small;
        const SUITS_PATTERNS: ::core::primitive::bool = #suits_patterns;

        #[inline(always)]
        fn direct(bytes: &[::core::primitive::u8], from: ::core::primitive::usize, mode: ::core::primitive::u8) -> (#library::__private::lexer::Found, #library::__private::lexer::outcome::Reach) {
            use #library::__private::{self as kernels, lexer::{Found, Keywords, neighbor_before, outcome}};
            use ::core::option::Option::Some;
            #(#tables)*
            #pass_wide
            let (mut start, mut at) = (from, from);
            let found = 'found: loop {
                let Some(&first) = bytes.get(at) else { kernels::seldom(); break outcome::END };
                start = at;
                #graph
            };
            (Found { outcome: found, start, end: at }, outcome::Reach::Open)
        }
    }
}

/// A `match` on a number whose last arm takes all that is left, or that arm alone.
fn switch(number: TokenStream, mut arms: Vec<(Vec<usize>, TokenStream)>) -> TokenStream {
    let last = arms.pop().unwrap_or_default().1;
    if arms.is_empty() {
        return last;
    }
    let arms = arms.into_iter().map(|(values, code)| {
        let values = values.into_iter().map(Literal::usize_unsuffixed);
        quote!(#(#values)|* => { #code })
    });
    quote!(match #number { #(#arms)* _ => { #last } })
}

fn keywords(number: usize, table: &Keywords) -> TokenStream {
    let (name, slots) =
        (format_ident!("KEYWORDS_{number}"), Literal::usize_unsuffixed(table.keys.len()));
    let factors = table.factors.map(Literal::u64_unsuffixed);
    let wide = |column: &[u128]| {
        Literal::byte_string(&column.iter().flat_map(|key| key.to_le_bytes()).collect_vec())
    };
    let (keys, case_bits) = (wide(&table.keys), wide(&table.case_bits));
    let (moves, outcomes) = (
        halves(table.moves.iter().copied()),
        halves(table.outcomes.iter().map(|outcome| outcome.0)),
    );
    quote! {
        const #name: Keywords<#slots> = Keywords { factors: [#(#factors),*], moves: #moves, keys: #keys, case_bits: #case_bits, outcomes: #outcomes };
    }
}

fn halves(numbers: impl Iterator<Item = u16>) -> Literal {
    Literal::byte_string(&numbers.flat_map(u16::to_le_bytes).collect_vec())
}

struct Emitter<'a> {
    direct: &'a Direct,
}

impl Nodes for Emitter<'_> {
    fn flow(&self) -> &Flow {
        &self.direct.flow
    }

    fn node(&self, number: usize) -> TokenStream {
        let node = &self.direct.nodes[number];
        if self.direct.roots.iter().flatten().any(|&root| root == number) {
            return self.root(number, node);
        }
        let run = node.run.as_ref().map(run);
        let otherwise = self.step(number, node.otherwise);
        if let ([_, ..], [(last, step)]) = (&node.word[..], &node.arms[..]) {
            let word =
                Literal::byte_string(&[&node.word[..], &[last.ranges()[0].0 as u8]].concat());
            let (len, step) =
                (Literal::usize_unsuffixed(node.word.len()), self.step(number, *step));
            return quote! {
                if !bytes[at..].starts_with(#word) { #otherwise }
                at += #len;
                #step
            };
        }
        // The largest set is tested last, where it needs no pattern.
        let largest = node.arms.iter().map(|arm| arm.0.len()).sum::<usize>()
            + node.run.as_ref().map_or(0, |run| run.bytes.len())
            == 256;
        let mut arms = node.arms.iter().collect_vec();
        arms.order_by_key(|arm| arm.0.len());
        let arms = arms.iter().enumerate().map(|(index, (bytes, step))| {
            let pattern = if largest && index + 1 == node.arms.len() {
                quote!(_)
            } else {
                byte_pattern(bytes)
            };
            let step = self.step(number, *step);
            quote!(Some(#pattern) => { #step })
        });
        if node.arms.is_empty() {
            quote!(#run #otherwise)
        } else {
            quote!(#run match bytes.get(at) { #(#arms)* _ => { #otherwise } })
        }
    }
}

impl Emitter<'_> {
    /// A start looks its byte up. Tokens of one byte share a branch, the ways into runs get one
    /// each, and only the rest take a jump table, which processors predict less well.
    fn root(&self, number: usize, node: &Node) -> TokenStream {
        let mut table = [NOT_A_TOKEN; 256];
        let mut mark = |bytes: &SymbolSet, value| {
            bytes.symbols().for_each(|byte| table[byte as usize] = value)
        };
        let run_of =
            |step| if let Step::Go(to) = step { self.direct.nodes[to].run.as_ref() } else { None };
        let mut arms = node.arms.iter().collect_vec();
        arms.order_by_key(|(bytes, step)| {
            Reverse((run_of(*step).map(|run| run.habit == Habit::Blank), bytes.len()))
        });
        let (mut branches, mut others) = (Vec::new(), Vec::new());
        for (bytes, step) in arms {
            match *step {
                Step::Take(Outcome(outcome @ ..NOT_A_TOKEN)) => mark(bytes, outcome),
                _ if run_of(*step).is_some() && branches.len() < BRANCHES => {
                    let bit = 1 << branches.len();
                    mark(bytes, NOT_A_TOKEN | bit);
                    let (bit, step) = (Literal::u16_unsuffixed(bit), self.step(number, *step));
                    branches.push(quote!(if kind & #bit != 0 { #step }));
                }
                _ => {
                    // Listed one by one, the bytes become one jump table.
                    let listed = bytes.symbols().map(|symbol| byte(symbol as u8));
                    let pattern =
                        if bytes.len() <= 64 { quote!(#(#listed)|*) } else { byte_pattern(bytes) };
                    let step = self.step(number, *step);
                    others.push(quote!(#pattern => { #step }));
                }
            }
        }
        // Arms are tried in order, and the large ones, such as that of errors, compare ranges.
        others.reverse();
        // The tightest limit tells the optimiser most about the outcome.
        let limit =
            table.iter().filter(|&&kind| kind < NOT_A_TOKEN).max().map_or(1, |last| last + 1);
        let (table, limit) = (halves(table.into_iter()), Literal::u16_unsuffixed(limit));
        let (take, otherwise) = (take(&quote!(kind)), self.step(number, node.otherwise));
        quote! {
            let kind = ::core::primitive::u16::from_le_bytes(#table.as_chunks().0[first as ::core::primitive::usize]);
            if kind < #limit { #take }
            #(#branches)*
            match first { #(#others)* _ => { #otherwise } }
        }
    }

    fn decode(&self, from: usize, wide: &Wide) -> TokenStream {
        let [first, rest] = wide.ranks.map(Literal::u64_unsuffixed);
        let blocks = Literal::byte_string(&wide.blocks);
        let (jump, otherwise) = (self.jump(Some(from), wide.to), self.step(from, wide.otherwise));
        quote! {
            let end = pass_wide(bytes, at, &kernels::Letters { first: #first, rest: #rest, blocks: *#blocks });
            if end == at { #otherwise }
            at = end;
            #jump
        }
    }

    fn step(&self, from: usize, step: Step) -> TokenStream {
        match step {
            Step::Go(to) => {
                let jump = self.jump(Some(from), to);
                quote!(at += 1; #jump)
            }
            Step::Take(found @ Outcome(..NOT_A_TOKEN)) => take(&outcome(found)),
            Step::Take(outcome) => {
                let finish = finish(outcome);
                quote!(at += 1; #finish)
            }
            Step::Finish(outcome, 0) => finish(outcome),
            Step::Finish(outcome, back) => {
                let (back, finish) = (Literal::usize_unsuffixed(back), finish(outcome));
                quote!(at -= #back; #finish)
            }
            Step::Lookup(table) => {
                let (name, outcome) =
                    (format_ident!("KEYWORDS_{table}"), outcome(self.direct.keywords[table].name));
                quote!(break 'found #name.find(bytes, start, at, #outcome);)
            }
            Step::Decode => self.direct.nodes[from]
                .wide
                .as_ref()
                .map_or_else(|| finish(Outcome::UNSETTLED), |wide| self.decode(from, wide)),
            Step::Unsettled => finish(Outcome::UNSETTLED),
        }
    }
}

fn run(run: &Run) -> TokenStream {
    let pattern = byte_pattern(&run.bytes);
    let Some(set) = run.vector.as_ref().map(|set| byte_set(set, &quote!(kernels))) else {
        return quote!(while let Some(#pattern) = bytes.get(at) { at += 1; });
    };
    match run.habit {
        Habit::Blank => quote! {
            if let Some(b' ') = bytes.get(at) { at = kernels::skip_spaces(bytes, at + 1); }
            if let Some(..=b' ') = bytes.get(at) { at = (#set).skip(bytes, at); }
        },
        Habit::Short => quote! {
            if let Some(#pattern) = bytes.get(at) {
                at += 1;
                if let Some(#pattern) = bytes.get(at) { at = (#set).skip(bytes, at + 1); }
            }
        },
        Habit::Long => quote!(at = (#set).skip(bytes, at);),
    }
}

/// Ends a token with the next byte, after which no rule goes on.
fn take(outcome: &TokenStream) -> TokenStream {
    quote!(return (Found { outcome: #outcome, start, end: at + 1 }, outcome::Reach::Closed);)
}

fn finish(found: Outcome) -> TokenStream {
    let outcome = outcome(found);
    if found == Outcome::SKIP { quote!(continue 'found;) } else { quote!(break 'found #outcome;) }
}

fn outcome(outcome: Outcome) -> TokenStream {
    let number = Literal::u16_unsuffixed(outcome.0);
    match outcome {
        Outcome::SKIP => quote!(outcome::SKIP),
        Outcome::ERROR => quote!(outcome::ERROR),
        Outcome::UNSETTLED => quote!(outcome::UNSETTLED),
        _ => quote!(#number),
    }
}
