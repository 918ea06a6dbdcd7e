//! The code of one reduction: pop the operands, run the action, push the result.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use std::ops::Range;
use syn::Ident;

use super::interface::Interface;
use super::values::{Source, StackNumber, Values, stack};
use super::{numbers, option};
use crate::collections::CollectVec;
use crate::context_free::grammar::{Origin, ProductionId};
use crate::plan::parser::written::Part;
use crate::spec::grammar::{Action, AlternativeSpec, Outcome};

/// An incremental build takes time quadratic in the closures of one function. So in a grammar with
/// more productions than this, an action is a closure only if it needs one for its `return`.
const MOST_CLOSURES: usize = 256;

/// Macros of the standard library that hide no `return`.
const PLAIN_MACROS: [&str; 12] = [
    "vec",
    "format",
    "matches",
    "panic",
    "unreachable",
    "todo",
    "assert",
    "assert_eq",
    "debug_assert",
    "println",
    "eprintln",
    "write",
];

/// The statements of a production's reduction. There are none if it moves no value.
pub(super) fn reduction(
    values: &Values<'_>,
    interface: &Interface,
    id: ProductionId,
) -> TokenStream {
    let production = values.grammar.production(id);
    let result = values.stacks[production.left.index()];
    let reduction = Reduction {
        values,
        interface,
        parts: values.written.parts(id),
        length: production.right.len(),
        used: values.used(id, result.is_some()),
        result,
        value_type: match values.spec.rules.get(production.left.index()) {
            Some(rule) if rule.name.is_some() => {
                Some(interface.value_type(rule.value_type.as_ref()))
            }
            _ => None,
        },
    };
    match values.alternative(id) {
        Some(alternative) => reduction.written(alternative),
        None if result.is_none() => reduction.operands(None, &operand),
        None => reduction.helper(production.origin, values.is_star(production.left)),
    }
}

struct Reduction<'a> {
    values: &'a Values<'a>,
    interface: &'a Interface,
    parts: &'a [Part],
    /// How many symbols its right side has.
    length: usize,
    /// The parts whose values it uses.
    used: Vec<usize>,
    result: Option<StackNumber>,
    /// That of a group is inferred.
    value_type: Option<TokenStream>,
}

impl Reduction<'_> {
    fn written(&self, alternative: &AlternativeSpec) -> TokenStream {
        let value = match &alternative.outcome {
            Outcome::Action(action) => return self.action(alternative, action),
            _ if self.result.is_none() => return self.operands(None, &operand),
            Outcome::Operands(kept) if kept.len() == 1 && self.can_stay(kept[0]) => {
                return self.operands(Some(kept[0]), &operand);
            }
            Outcome::Operands(kept) => {
                // A value of the wrong type is reported at the alternative.
                let span = Span::call_site().located_at(alternative.span);
                let names = kept.iter().map_vec(|at| format_ident!("__item{at}", span = span));
                if let [only] = &names[..] {
                    quote!(#only)
                } else {
                    quote::quote_spanned!(span=> (#(#names),*))
                }
            }
            Outcome::EmptyList => quote!(__fa::List::new()),
        };
        let (operands, keep) = (self.operands(None, &operand), self.keep());
        let value_type = &self.value_type;
        let colon = value_type.is_some().then_some(quote!(:));
        quote! { #operands let __value #colon #value_type = #value; #keep }
    }

    /// Whether a part's value is already where the result belongs, once the others are popped.
    fn can_stay(&self, kept: usize) -> bool {
        let Some(result) = self.result else { return false };
        let is_there = |at: usize| self.values.source(&self.parts[at]) == Source::Stack(result);
        (0..self.parts.len()).all(|at| is_there(at) == (at == kept))
    }

    fn action(
        &self,
        alternative: &AlternativeSpec,
        Action { block, is_fallible }: &Action,
    ) -> TokenStream {
        let operands =
            self.operands(None, &|at| alternative.operands[at].binding.clone().unwrap_or_default());
        let mut spans = TokenStream::new();
        let mut bind = |name: &Option<Ident>, symbols: &Range<usize>| {
            if name.is_some() {
                let places = self.places(symbols);
                spans.extend(quote!(let #name = __spans.of(#places);));
            }
        };
        bind(&alternative.span_name, &(0..self.length));
        for (at, part) in self.parts.iter().enumerate() {
            bind(&alternative.operands[at].span_name, &part.symbols);
        }
        let value_type = self.value_type.clone().unwrap_or(quote!(_));
        let error_type = self.interface.action_error();
        let value = if *is_fallible {
            // An error of the wrong type is reported at the action.
            let convert = Ident::new("convert", block.span());
            quote! {
                __fa::act(|| -> ::core::result::Result<#value_type, #error_type> {
                    let __result: ::core::result::Result<#value_type, _> = #block;
                    __fa::Attempt::<_, _, #error_type>(__result, ::core::marker::PhantomData).#convert()
                })?
            }
        } else if self.values.grammar.productions.len() > MOST_CLOSURES && !may_return(block) {
            quote!({ let __result: #value_type = #block; __result })
        } else {
            quote!(__fa::act(|| -> #value_type #block))
        };
        let keep = self.keep();
        quote! { #operands #spans let __value = #value; #keep }
    }

    fn helper(&self, origin: Origin, is_star: bool) -> TokenStream {
        let item = operand(self.parts.len().saturating_sub(1));
        let value = match origin {
            Origin::Absent if is_star => quote!(__fa::List::new()),
            Origin::Absent => option(None),
            Origin::Present if is_star => return TokenStream::new(),
            Origin::Present => option(Some(item)),
            Origin::First => quote!(__fa::list(#item)),
            _ => {
                let (operands, lists) = (self.operands(Some(0), &operand), self.result.map(stack));
                return quote! { #operands __fa::append(&mut #lists, #item); };
            }
        };
        let (operands, results) = (self.operands(None, &operand), self.result.map(stack));
        quote! { #operands #results.push(#value); }
    }

    /// Binds the used parts and drops the others, last first. One part may stay on its stack.
    fn operands(&self, stays: Option<usize>, name: &dyn Fn(usize) -> TokenStream) -> TokenStream {
        let mut statements = TokenStream::new();
        for at in (0..self.parts.len()).rev() {
            let part = &self.parts[at];
            let (source, places) = (self.values.source(part), self.places(&part.symbols));
            let value = match source {
                _ if Some(at) == stays => continue,
                Source::Stack(number) if !self.used.contains(&at) => {
                    let stack = stack(number);
                    statements.extend(quote!(#stack.pop();));
                    continue;
                }
                _ if !self.used.contains(&at) => continue,
                Source::Stack(number) => {
                    let stack = stack(number);
                    quote!(__fa::pop(&mut #stack))
                }
                Source::Text if self.values.spec.options.tokens.is_some() => {
                    quote!(__input.get(__spans.of(#places)).unwrap_or_default())
                }
                Source::Text => quote!(__spans.text(__input, #places)),
                Source::Span => quote!(__spans.of(#places)),
                Source::Unit => quote!(()),
            };
            let name = name(at);
            statements.extend(quote!(let #name = #value;));
        }
        statements
    }

    /// How far down the stack some of the production's symbols begin and end.
    fn places(&self, symbols: &Range<usize>) -> TokenStream {
        numbers(&[self.length - symbols.start, self.length - symbols.end], ',')
    }

    fn keep(&self) -> Option<TokenStream> {
        let results = stack(self.result?);
        Some(quote!(#results.push(__value);))
    }
}

fn operand(at: usize) -> TokenStream {
    let name = format_ident!("__item{at}");
    quote!(#name)
}

/// Whether a block holds a `return`, a `?`, or a macro that may hide one.
fn may_return(block: &Group) -> bool {
    let mut pending = vec![block.stream()];
    while let Some(stream) = pending.pop() {
        let tokens = stream.into_iter().collect_vec();
        for at in 0..tokens.len() {
            match &tokens[at..] {
                [TokenTree::Ident(word), ..] if word == "return" => return true,
                [TokenTree::Punct(mark), ..] if mark.as_char() == '?' => return true,
                [TokenTree::Ident(name), TokenTree::Punct(mark), TokenTree::Group(_), ..]
                    if mark.as_char() == '!' && !PLAIN_MACROS.iter().any(|it| name == it) =>
                {
                    return true;
                }
                [TokenTree::Group(group), ..] => pending.push(group.stream()),
                _ => {}
            }
        }
    }
    false
}
