//! The typed parser of one grammar: its tables, and the function that holds its actions.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::interface::{Interface, where_clause};
use super::reduce::reduction;
use super::values::{Values, stack};
use super::{lists, scripts};
use crate::budget::{Budget, OverBudget};
use crate::collections::CollectVec;
use crate::context_free::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::plan::parser::rivals::Rivals;
use crate::plan::parser::tables::{Reduces, Tables, column};
use crate::plan::parser::{GrammarPlan, Lowered, Strategy, doubtful_lookaheads};
use crate::spec::grammar::{GrammarSpec, TerminalKind};

/// The items `__entry`, `__Moves` and `__run`.
pub(super) fn parser(
    spec: &GrammarSpec,
    interface: &Interface,
    plan: &GrammarPlan,
    strategy: &Strategy,
    rivals: Option<&Rivals>,
    budget: &mut Budget,
) -> Result<TokenStream, OverBudget> {
    let (lowered, grammar) = (&plan.lowered, plan.lowered.for_parser());
    let values = Values::new(spec, grammar.as_written(), &lowered.written);
    let Reductions { arms, scripts, runs_code } = reductions(&values, interface, grammar);
    let count = spec.entries.len();
    let tables = match (strategy, &plan.engines.shared_starts) {
        (Strategy::Replay, _) => Tables::shared(vec![0; count]),
        (_, Some(starts)) if lowered.recovering.is_none() && rivals.is_none() => {
            Tables::shared(starts.clone())
        }
        (Strategy::Deterministic(automaton), _) => {
            let waits =
                lowered.recovering.as_ref().map(|it| lists::waiting(&values, grammar, it.1));
            let reduces =
                |(id, &runs_code): (usize, &bool)| match waits.as_ref().is_some_and(|it| it[id]) {
                    true => Reduces::Waits,
                    false if runs_code => Reduces::Code,
                    false => Reduces::Idle,
                };
            Tables::new(
                grammar,
                automaton,
                count,
                &runs_code.iter().enumerate().map_vec(reduces),
                budget,
            )?
        }
    };
    let doubtful = match (strategy, rivals) {
        (Strategy::Deterministic(automaton), Some(rivals)) => {
            doubtful_lookaheads(grammar, automaton, rivals)
        }
        _ => Vec::new(),
    };
    let moves = super::moves::moves(&values, grammar, &tables, &runs_code, &doubtful);
    let (entries, run) =
        (entries(&values, lowered, &tables), run(&values, interface, &tables, &arms, &scripts));
    Ok(quote! { #entries #moves #run })
}

/// The code that reduces the productions of the parser's grammar.
struct Reductions {
    /// One for each written production that runs code.
    arms: Vec<TokenStream>,
    /// One for each production that is written out and runs code.
    scripts: Vec<TokenStream>,
    /// By production.
    runs_code: Vec<bool>,
}

fn reductions(values: &Values<'_>, interface: &Interface, grammar: &Grammar) -> Reductions {
    let all = || ProductionId::all(grammar.productions.len());
    let is_plain = |id: &ProductionId| grammar.derivation(*id).len() == 1;
    // A written production that only scripts run is numbered after all of the parser's.
    let mut numbers = (all().count()..).take(values.grammar.productions.len()).collect_vec();
    all().filter(is_plain).for_each(|id| numbers[grammar.outermost(id).index()] = id.index());
    let (mut arms, mut with_code) = (Vec::new(), vec![None; numbers.len()]);
    for &id in values.order.iter().flat_map(|&id| &values.grammar.nonterminal(id).productions) {
        let code = reduction(values, interface, id);
        if !code.is_empty() {
            let (number, shape) =
                (Literal::usize_unsuffixed(numbers[id.index()]), shape(values.grammar, id));
            arms.push(quote!(#number => { #code #shape }));
            with_code[id.index()] = Some(numbers[id.index()]);
        }
    }
    let mut runs_code = all().map_vec(|id| with_code[grammar.outermost(id).index()].is_some());
    let mut scripts = Vec::new();
    for id in all().filter(|id| !is_plain(id)) {
        let (tasks, shape) = (scripts::tasks(values, grammar, id, &with_code), shape(grammar, id));
        let number = Literal::usize_unsuffixed(id.index());
        runs_code[id.index()] = !tasks.is_empty();
        scripts.extend(
            (!tasks.is_empty()).then(|| quote!(#number => &__fa::Script(#shape, &[#(#tasks),*]),)),
        );
    }
    Reductions { arms, scripts, runs_code }
}

fn shape(grammar: &Grammar, id: ProductionId) -> TokenStream {
    let production = grammar.production(id);
    let left = Literal::u16_unsuffixed(column(grammar, Symbol::Nonterminal(production.left)));
    let length = Literal::usize_unsuffixed(production.right.len());
    quote!(__fa::Shape(#length, #left))
}

fn entries(values: &Values<'_>, lowered: &Lowered, tables: &Tables) -> TokenStream {
    let bytes = tables.bytes.as_deref().map(Literal::byte_string);
    let bytes = bytes.map_or(quote!(__DERIVER), |bytes| quote!(#bytes));
    let error = match lowered.recovering.as_ref().map(|it| Literal::usize_unsuffixed(it.1.index()))
    {
        Some(error) => quote!(::core::option::Option::Some(#error)),
        None => quote!(::core::option::Option::None),
    };
    let separators = lowered.recovering.as_ref().map(|_| lists::separators(values));
    let separators = separators.map(|all| quote!(.with_separators(&[#(#all),*])));
    let depth = values.spec.options.limits.depth.map_or(quote!(__fa::DEFAULT_DEPTH), super::size);
    let starts = tables.starts.iter().copied().map(Literal::u32_unsuffixed);
    quote! {
        static __TABLES: __fa::Tables<'static> = __fa::Tables::new(#bytes, #error) #separators;
        const __STARTS: &[u32] = &[#(#starts),*];

        #[inline]
        fn __entry(__number: usize) -> __fa::Entry<'static> {
            __fa::Entry { language: &__LANGUAGE, tables: &__TABLES, start: __STARTS[__number], depth: #depth }
        }
    }
}

/// `__run` gives the value of entry rule `n` in place `n` of a tuple.
fn run(
    values: &Values<'_>,
    interface: &Interface,
    tables: &Tables,
    arms: &[TokenStream],
    scripts: &[TokenStream],
) -> TokenStream {
    let (token, lexer_error, action_error) =
        (interface.token(), interface.lexer_error(), interface.action_error());
    let (generics, bounds, state) =
        (interface.generics(), where_clause(interface.bounds()), interface.state_parameters());
    let stacks = values.types.iter().map(|value_type| match value_type {
        Some(_) => interface.value_type(*value_type),
        None => quote!(_),
    });
    let (entries, text) = (&values.spec.entries, interface.text());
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
    // A small automaton's code names each production, so that inlining leaves only its arm.
    let inline = (!tables.rows.is_empty())
        .then(|| quote!(#[cfg_attr(not(debug_assertions), inline(always))]));
    let actions =
        if scripts.is_empty() { quote!(__actions) } else { scripts::with_scripts(values, scripts) };
    quote! {
        #[allow(unused_braces, unreachable_code, unreachable_patterns, clippy::type_complexity)]
        #[allow(clippy::let_unit_value, clippy::unused_unit, clippy::unit_arg, clippy::blocks_in_conditions)]
        #[allow(clippy::single_match, clippy::match_single_binding, clippy::diverging_sub_expression)]
        #[allow(clippy::too_many_lines, clippy::too_many_arguments, clippy::match_same_arms)]
        #[allow(clippy::unnecessary_lazy_evaluations, clippy::multiple_bound_locations, clippy::extra_unused_type_parameters)]
        fn __run #generics(
            __input: #text,
            __number: usize,
            __driver: impl __fa::Driver<Token = #token, Error = #lexer_error>,
            #(#state,)*
        ) -> (
            (#(::core::option::Option<#result_types>,)*),
            __fa::List<__fa::ParseError<#lexer_error, #action_error>>,
        ) #bounds {
            use __fa::Convert as _;
            let mut __actions = __fa::Closures::<#uses_spans, _, _, _, _>::new(
                ::core::marker::PhantomData::<(#token, #action_error)>,
                (#(__fa::List::<#stacks>::new(),)*),
                |__stacks, __token| match __token { #(#shift)* _ => {} },
                #inline |__stacks, __production, __spans| {
                    let __shape = match __production {
                        #(#arms)*
                        _ => return ::core::result::Result::Ok(::core::option::Option::None),
                    };
                    ::core::result::Result::Ok(::core::option::Option::Some(__shape))
                },
                |__stacks, __column| match __column { #(#discard)* _ => {} },
            );
            let (__is_accepted, __errors) = __driver.drive(&mut #actions);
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
    values.spec.terminals.iter().zip(&values.fields).filter_map_vec(arm)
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
    columns.iter().enumerate().map_vec(arm)
}
