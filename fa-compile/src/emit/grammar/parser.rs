//! The typed parser of one grammar: its tables, and the function that holds its actions.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::interface::Interface;
use super::reduce::reduction;
use super::values::{Values, stack};
use crate::budget::{Budget, OverBudget};
use crate::collections::CollectVec;
use crate::context_free::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::plan::parser::tables::{Reduces, Tables, column};
use crate::plan::parser::{GrammarPlan, Lowered, Strategy};
use crate::spec::grammar::{GrammarSpec, TerminalKind};

/// The items `__entry`, `__Moves` and `__run`.
pub(super) fn parser(
    spec: &GrammarSpec,
    interface: &Interface,
    plan: &GrammarPlan,
    strategy: &Strategy,
    budget: &mut Budget,
) -> Result<TokenStream, OverBudget> {
    let (lowered, grammar) = (&plan.lowered, plan.lowered.for_parser());
    let values = Values::new(spec, grammar, &lowered.written);
    let mut runs_code = vec![false; grammar.productions.len()];
    let mut arms = Vec::new();
    for &id in values.order.iter().flat_map(|&id| &grammar.nonterminal(id).productions) {
        let code = reduction(&values, interface, id);
        runs_code[id.index()] = !code.is_empty();
        arms.extend((!code.is_empty()).then(|| arm(&values, id, &code)));
    }
    let count = spec.entries.len();
    let tables = match (strategy, &plan.engines.shared_starts) {
        (Strategy::Replay, _) => Tables::shared(vec![0; count]),
        (_, Some(starts)) if lowered.recovering.is_none() => Tables::shared(starts.clone()),
        (Strategy::Deterministic(automaton), _) => {
            let reduces =
                runs_code.iter().map(|&it| if it { Reduces::Code } else { Reduces::Idle });
            Tables::new(grammar, automaton, count, &reduces.collect_vec(), budget)?
        }
    };
    let moves = super::moves::moves(&values, &tables, &runs_code);
    let (entries, run) = (entries(spec, lowered, &tables), run(&values, interface, &arms));
    Ok(quote! { #entries #moves #run })
}

fn arm(values: &Values<'_>, id: ProductionId, code: &TokenStream) -> TokenStream {
    let production = values.grammar.production(id);
    let left =
        Literal::u16_unsuffixed(column(values.grammar, Symbol::Nonterminal(production.left)));
    let [number, length] = [id.index(), production.right.len()].map(Literal::usize_unsuffixed);
    quote!(#number => { #code __fa::Shape(#length, #left) })
}

fn entries(spec: &GrammarSpec, lowered: &Lowered, tables: &Tables) -> TokenStream {
    let bytes = tables.bytes.as_deref().map(Literal::byte_string);
    let bytes = bytes.map_or(quote!(__DERIVER), |bytes| quote!(#bytes));
    let error = match lowered.recovering.as_ref().map(|it| Literal::usize_unsuffixed(it.1.index()))
    {
        Some(error) => quote!(::core::option::Option::Some(#error)),
        None => quote!(::core::option::Option::None),
    };
    let depth = spec.options.limits.depth.map_or(quote!(__fa::DEFAULT_DEPTH), super::size);
    let starts = tables.starts.iter().copied().map(Literal::u32_unsuffixed);
    quote! {
        static __TABLES: __fa::Tables<'static> = __fa::Tables::new(#bytes, #error);
        const __STARTS: &[u32] = &[#(#starts),*];

        #[inline]
        fn __entry(number: usize) -> __fa::Entry<'static> {
            __fa::Entry { language: &__LANGUAGE, tables: &__TABLES, start: __STARTS[number], depth: #depth }
        }
    }
}

/// `__run` gives the value of entry rule `n` in place `n` of a tuple.
fn run(values: &Values<'_>, interface: &Interface, arms: &[TokenStream]) -> TokenStream {
    let (token, lexer_error, action_error) =
        (interface.token(), interface.lexer_error(), interface.action_error());
    let (generics, state) = (interface.generics(), interface.state_parameters());
    let stacks = values.types.iter().map(|value_type| match value_type {
        Some(_) => interface.value_type(*value_type),
        None => quote!(_),
    });
    let entries = &values.spec.entries;
    let result_types = entries
        .iter()
        .map(|id| interface.value_type(values.spec.rules[id.index()].value_type.as_ref()));
    let results = entries.iter().enumerate().map(|(number, id)| {
        let number = Literal::usize_unsuffixed(number);
        let value = values.stacks[id.index()]
            .map(stack)
            .map_or(quote!(()), |it| quote!(__fa::pop(&mut #it)));
        quote!((__is_accepted && __number == #number).then(|| #value))
    });
    let (shift, discard, uses_spans) = (shift(values), discard(values), values.uses_spans());
    quote! {
        #[allow(unused_braces, unreachable_code, unreachable_patterns, clippy::type_complexity)]
        #[allow(clippy::let_unit_value, clippy::unused_unit, clippy::unit_arg, clippy::blocks_in_conditions)]
        #[allow(clippy::single_match, clippy::match_single_binding, clippy::diverging_sub_expression)]
        #[allow(clippy::too_many_lines, clippy::too_many_arguments, clippy::match_same_arms)]
        #[allow(clippy::unnecessary_lazy_evaluations)]
        fn __run #generics(
            __input: &'s str,
            __number: usize,
            __driver: impl __fa::Driver<Token = #token, Error = #lexer_error>,
            #(#state,)*
        ) -> (
            (#(::core::option::Option<#result_types>,)*),
            __fa::List<__fa::ParseError<#lexer_error, #action_error>>,
        ) {
            use __fa::Convert as _;
            let mut __actions = __fa::Closures::<#uses_spans, _, _, _, _>::new(
                ::core::marker::PhantomData::<(#token, #action_error)>,
                (#(__fa::List::<#stacks>::new(),)*),
                |__stacks, __token| match __token { #(#shift)* _ => {} },
                |__stacks, __production, __spans| {
                    let __shape = match __production {
                        #(#arms)*
                        _ => return ::core::result::Result::Ok(::core::option::Option::None),
                    };
                    ::core::result::Result::Ok(::core::option::Option::Some(__shape))
                },
                |__stacks, __column| match __column { #(#discard)* _ => {} },
            );
            let (__is_accepted, __errors) = __driver.drive(&mut __actions);
            let __stacks = &mut __actions.stacks;
            ((#(#results,)*), __errors)
        }
    }
}

fn shift(values: &Values<'_>) -> Vec<TokenStream> {
    let tokens = &values.spec.options.tokens;
    let arm = |(terminal, field): (&crate::spec::grammar::Terminal, &Option<usize>)| {
        let (TerminalKind::Variant(name), Some(fields)) = (&terminal.kind, field.map(stack)) else {
            return None;
        };
        // A variant with no field is reported where the grammar first names it.
        let mut path = super::without_arguments(tokens.as_ref()?);
        path.segments
            .iter_mut()
            .for_each(|it| it.ident.set_span(it.ident.span().located_at(name.span())));
        let field = quote!(__field);
        let pattern = quote::quote_spanned!(name.span()=> #path::#name(#field));
        Some(quote!(#pattern => #fields.push(#field),))
    };
    values.spec.terminals.iter().zip(&values.fields).filter_map(arm).collect_vec()
}

/// Only recovery drops values one at a time.
fn discard(values: &Values<'_>) -> Vec<TokenStream> {
    if values.spec.error_leaf().is_none() {
        return Vec::new();
    }
    let terminals = TerminalId::all(values.fields.len()).map(Symbol::Terminal).zip(&values.fields);
    let nonterminals =
        NonterminalId::all(values.stacks.len()).map(Symbol::Nonterminal).zip(&values.stacks);
    let mut columns = vec![Vec::new(); values.types.len()];
    for (symbol, number) in terminals.chain(nonterminals) {
        number.iter().for_each(|&it| {
            columns[it].push(Literal::u16_unsuffixed(column(values.grammar, symbol)))
        });
    }
    let arm = |(number, columns): (usize, &Vec<Literal>)| {
        let stack = stack(number);
        quote!(#(#columns)|* => { #stack.pop(); })
    };
    columns.iter().enumerate().map(arm).collect_vec()
}
