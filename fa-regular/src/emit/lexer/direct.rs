//! `Machine::direct`: the graph of a [`Direct`] as blocks, loops and matches.

use super::constants::Constants;
use crate::collections::{CollectVec, Sort};
use crate::emit::data::{byte, byte_pattern};
use crate::emit::flow::Nodes;
use crate::emit::{either, number};
use crate::plan::flow::Flow;
use crate::plan::lexer::{Direct, Habit, LexerPlan, Node, NonAscii, Outcome, Step};
use crate::spec::lexer::LexerSpec;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// Code of at most this many nodes is copied into each loop over tokens.
const SMALL_NODES: usize = 32;

/// How many arms of a start get a branch of their own before the jump table.
const BRANCHES: usize = 4;

/// With more callbacks than this, no lexer is small.
const FEW_CALLBACKS: usize = 8;

/// The items that direct code names, and the method `direct` with its constant.
pub(super) fn items(
    spec: &LexerSpec,
    plan: &LexerPlan,
    direct: &Direct,
) -> (TokenStream, TokenStream) {
    let emitter = Emitter { direct, constants: Constants::new(spec, &plan.outcomes, direct) };
    let (mut modes, mut starts) = (Vec::new(), Vec::new());
    for roots in &direct.roots {
        let (mut patterns, mut jumps) = (Vec::new(), Vec::new());
        for (root, neighbors) in &Direct::distinct(roots) {
            patterns.push(either(&neighbors.iter().map_vec(|&neighbor| number(neighbor))));
            jumps.push(emitter.jump(None, *root));
        }
        modes.push(number(modes.len()));
        starts.push(switch(quote!(neighbor_before(bytes, at)), &patterns, jumps));
    }
    let graph = emitter.graph(switch(quote!(mode), &modes, starts));
    let is_small =
        direct.nodes.len() <= SMALL_NODES && plan.outcomes.calls().count() <= FEW_CALLBACKS;
    let small = is_small.then(|| {
        quote!(
            const SMALL: ::core::primitive::bool = !DEBUG;
        )
    });
    let method = quote! {
        #small

        #[inline(always)]
        fn direct(bytes: &[::core::primitive::u8], from: ::core::primitive::usize, mode: ::core::primitive::u8) -> Found {
            let (mut start, mut at) = (from, from);
            let outcome = 'found: loop {
                let Some(first) = byte_at(bytes, at) else { seldom(); break END };
                start = at;
                #graph
            };
            Found { outcome, start, end: at }
        }
    };
    (emitter.constants.items(), method)
}

/// A `match` on a number whose last arm takes all that is left, or that arm alone.
fn switch(
    number: TokenStream,
    patterns: &[TokenStream],
    mut arms: Vec<TokenStream>,
) -> TokenStream {
    let last = arms.pop().unwrap_or_default();
    if arms.is_empty() {
        return last;
    }
    quote!(match #number { #(#patterns => { #arms })* _ => { #last } })
}

/// Sorts positions of arms by `key`, and keeps the order of those that tie.
fn ordered(mut arms: Vec<usize>, key: &dyn Fn(usize) -> (usize, usize)) -> Vec<usize> {
    arms.order_by_key(|&arm| key(arm));
    arms
}

struct Emitter<'a> {
    direct: &'a Direct,
    constants: Constants<'a>,
}

impl Nodes for Emitter<'_> {
    fn flow(&self) -> &Flow {
        &self.direct.flow
    }

    fn node(&self, number: usize) -> TokenStream {
        let node = &self.direct.nodes[number];
        if self.direct.roots.as_flattened().contains(&number) {
            return self.root(number, node);
        }
        let (run, mut covered) = match &node.run {
            Some(run) => (self.constants.pass(run), run.bytes.len()),
            None => (TokenStream::new(), 0),
        };
        let otherwise = self.step(number, node.otherwise);
        if let ([_, ..], [(last, step)]) = (&node.literal[..], &node.arms[..]) {
            let mut word = node.literal.clone();
            word.push(last.ranges()[0].0 as u8);
            let word = Literal::byte_string(&word);
            let (len, step) =
                (Literal::usize_unsuffixed(node.literal.len()), self.step(number, *step));
            return quote! {
                if !bytes[at..].starts_with(#word) { #otherwise }
                at += #len;
                #step
            };
        }
        if node.arms.is_empty() {
            return quote!(#run #otherwise);
        }
        let mut arms = TokenStream::new();
        for arm in ordered((0..node.arms.len()).collect_vec(), &|arm| (node.arms[arm].0.len(), 0)) {
            let (bytes, step) = &node.arms[arm];
            covered += bytes.len();
            // The largest set is tested last, where it needs no pattern.
            let pattern = if covered == 256 { quote!(_) } else { byte_pattern(bytes) };
            let step = self.step(number, *step);
            arms.extend(quote!(Some(#pattern) => { #step }));
        }
        quote!(#run match byte_at(bytes, at) { #arms _ => { #otherwise } })
    }
}

impl Emitter<'_> {
    /// A start looks its byte up. Tokens of one byte share a branch, the ways into runs get one
    /// each, and only the rest take a jump table, which processors predict less well.
    fn root(&self, number: usize, node: &Node) -> TokenStream {
        let run_of =
            |step| if let Step::Go(to) = step { self.direct.nodes[to].run.as_ref() } else { None };
        // Blanks come first, then other runs, and within each kind the larger sets.
        let arms = ordered((0..node.arms.len()).collect_vec(), &|arm| {
            let (bytes, step) = &node.arms[arm];
            let kind = match run_of(*step) {
                Some(run) => usize::from(run.habit != Habit::Blank),
                None => 2,
            };
            (kind, 256 - bytes.len())
        });
        let (mut table, mut branches, mut others) = (Vec::new(), Vec::new(), Vec::new());
        let mut steps = vec![TokenStream::new(); arms.len()];
        // The tightest limit tells the optimiser most about the outcome.
        let mut last_outcome = None;
        for arm in arms {
            let (bytes, step) = &node.arms[arm];
            let entry = match *step {
                Step::Take(outcome) if outcome.is_the_users() => {
                    last_outcome = last_outcome.max(Some(outcome));
                    self.constants.outcome(outcome)
                }
                _ if run_of(*step).is_some() && branches.len() < BRANCHES => {
                    let bit = Literal::u16_unsuffixed(1 << branches.len());
                    let step = self.step(number, *step);
                    branches.push(quote!(if kind & #bit != 0 { #step }));
                    quote!(READ_ON | #bit)
                }
                _ => {
                    others.push(arm);
                    steps[arm] = self.step(number, *step);
                    continue;
                }
            };
            for &(first, last) in bytes.ranges() {
                let (first, last) = (byte(first as u8), byte(last as u8));
                table.push(quote!((#first, #last, #entry)));
            }
        }
        // Arms are tried in order. Single bytes become one jump table if they come before all ranges.
        let others = ordered(others, &|arm| {
            let bytes = &node.arms[arm].0;
            (usize::from(bytes.len() > bytes.ranges().len()), bytes.len())
        });
        let mut arms = TokenStream::new();
        for arm in others {
            let (pattern, step) = (byte_pattern(&node.arms[arm].0), &steps[arm]);
            arms.extend(quote!(#pattern => { #step }));
        }
        let whole_token = last_outcome.map(|last| {
            let last = self.constants.outcome(last);
            quote!(if kind <= #last { at += 1; break 'found kind; })
        });
        let (table, otherwise) =
            (self.constants.first_bytes(&table), self.step(number, node.otherwise));
        quote! {
            let kind = #table[first as ::core::primitive::usize];
            #whole_token
            #(#branches)*
            match first { #arms _ => { #otherwise } }
        }
    }

    fn decode(&self, from: usize, non_ascii: &NonAscii) -> TokenStream {
        let letters = self.constants.letters(non_ascii);
        let jump = self.jump(Some(from), non_ascii.to);
        let otherwise = self.step(from, non_ascii.otherwise);
        quote! {
            let end = pass_letters(bytes, at, #letters);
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
            Step::Take(outcome) => {
                let finish = self.finish(outcome);
                quote!(at += 1; #finish)
            }
            Step::Finish(outcome, 0) => self.finish(outcome),
            Step::Finish(outcome, back) => {
                let (back, finish) = (Literal::usize_unsuffixed(back), self.finish(outcome));
                quote!(at -= #back; #finish)
            }
            Step::Lookup(table) => {
                let name = self.constants.outcome(self.direct.keywords[table].name);
                let table = Constants::keywords(table);
                quote!(break 'found #table.find(bytes, start, at, #name);)
            }
            Step::Decode => match &self.direct.nodes[from].non_ascii {
                Some(non_ascii) => self.decode(from, non_ascii),
                None => self.finish(Outcome::UNSETTLED),
            },
            Step::Unsettled => self.finish(Outcome::UNSETTLED),
        }
    }

    fn finish(&self, outcome: Outcome) -> TokenStream {
        if outcome == Outcome::SKIP {
            return quote!(continue 'found;);
        }
        let outcome = self.constants.outcome(outcome);
        quote!(break 'found #outcome;)
    }
}
