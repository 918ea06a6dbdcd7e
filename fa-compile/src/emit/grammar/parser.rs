//! The typed parser of one grammar: its tables, and the function that holds its actions.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::interface::{Interface, where_clause};
use super::reduce::reduction;
use super::values::{Values, stack};
use super::{commas, lists, numbers, option, scripts};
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
            let waits = match &lowered.recovering {
                Some((_, error)) => lists::waiting(&values, grammar, *error),
                None => vec![false; runs_code.len()],
            };
            let reduces = (0..runs_code.len()).map_vec(|id| match waits[id] {
                true => Reduces::Waits,
                false if runs_code[id] => Reduces::Code,
                false => Reduces::Idle,
            });
            Tables::new(grammar, automaton, count, &reduces, budget)?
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
    arms: TokenStream,
    /// One for each production that is written out and runs code.
    scripts: TokenStream,
    /// By production.
    runs_code: Vec<bool>,
}

fn reductions(values: &Values<'_>, interface: &Interface, grammar: &Grammar) -> Reductions {
    let count = grammar.productions.len();
    let is_plain = |id| grammar.derivation(ProductionId::new(id)).len() == 1;
    let outermost = |id| grammar.outermost(ProductionId::new(id)).index();
    // A written production that only scripts run is numbered after all of the parser's.
    let mut numbers = (count..count + values.grammar.productions.len()).collect_vec();
    for id in 0..count {
        if is_plain(id) {
            numbers[outermost(id)] = id;
        }
    }
    let (mut arms, mut with_code) = (TokenStream::new(), vec![None; numbers.len()]);
    for &left in &values.order {
        for &id in &values.grammar.nonterminal(left).productions {
            let code = reduction(values, interface, id);
            if !code.is_empty() {
                let (number, shape) =
                    (Literal::usize_unsuffixed(numbers[id.index()]), shape(values.grammar, id));
                arms.extend(quote!(#number => { #code #shape }));
                with_code[id.index()] = Some(numbers[id.index()]);
            }
        }
    }
    let (mut scripts, mut runs_code) = (TokenStream::new(), Vec::new());
    for id in ProductionId::all(count) {
        if is_plain(id.index()) {
            runs_code.push(with_code[outermost(id.index())].is_some());
            continue;
        }
        let (tasks, shape) = (scripts::tasks(values, grammar, id, &with_code), shape(grammar, id));
        runs_code.push(!tasks.is_empty());
        if !tasks.is_empty() {
            let (number, tasks) = (Literal::usize_unsuffixed(id.index()), commas(&tasks));
            scripts.extend(quote!(#number => &__fa::Script(#shape, &[#tasks]),));
        }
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
    let (error, separators) = match &lowered.recovering {
        Some((_, error)) => {
            let (error, all) =
                (Literal::usize_unsuffixed(error.index()), commas(&lists::separators(values)));
            (option(Some(quote!(#error))), quote!(.with_separators(&[#all])))
        }
        None => (option(None), quote!()),
    };
    let depth = values.spec.options.limits.depth.map_or(quote!(__fa::DEFAULT_DEPTH), super::size);
    let starts = numbers(&tables.starts.iter().map_vec(|&start| start as usize), ',');
    quote! {
        static __TABLES: __fa::Tables<'static> = __fa::Tables::new(#bytes, #error) #separators;
        const __STARTS: &[u32] = &[#starts];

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
    arms: &TokenStream,
    scripts: &TokenStream,
) -> TokenStream {
    let (token, lexer_error, action_error) =
        (interface.token(), interface.lexer_error(), interface.action_error());
    let (generics, bounds, state) =
        (interface.generics(), where_clause(&interface.bounds()), interface.state_parameters());
    let (text, mut stacks) = (interface.text(), TokenStream::new());
    for &written in &values.types {
        let value_type = if written.is_some() { interface.value_type(written) } else { quote!(_) };
        stacks.extend(quote!(__fa::List::<#value_type>::new(),));
    }
    let (mut result_types, mut results) = (TokenStream::new(), TokenStream::new());
    for (number, id) in values.spec.entries.iter().enumerate() {
        let number = Literal::usize_unsuffixed(number);
        let value_type = interface.value_type(values.spec.rules[id.index()].value_type.as_ref());
        let value = match values.stacks[id.index()].map(stack) {
            Some(stack) => quote!(__fa::pop(&mut #stack)),
            None => quote!(()),
        };
        result_types.extend(quote!(::core::option::Option<#value_type>,));
        results.extend(quote!((__is_accepted && __number == #number).then(|| #value),));
    }
    let (shift, discard, uses_spans) = (shift(values), discard(values), values.uses_spans());
    // A small automaton's code names each production, so that inlining leaves only its arm.
    let inline = (!tables.rows.is_empty())
        .then_some(quote!(#[cfg_attr(not(debug_assertions), inline(always))]));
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
            #state
        ) -> (
            (#result_types),
            __fa::List<__fa::ParseError<#lexer_error, #action_error>>,
        ) #bounds {
            use __fa::Convert as _;
            let mut __actions = __fa::Closures::<#uses_spans, _, _, _, _>::new(
                ::core::marker::PhantomData::<(#token, #action_error)>,
                (#stacks),
                |__stacks, __token| match __token { #shift _ => {} },
                #inline |__stacks, __production, __spans| {
                    let __shape = match __production {
                        #arms
                        _ => return ::core::result::Result::Ok(::core::option::Option::None),
                    };
                    ::core::result::Result::Ok(::core::option::Option::Some(__shape))
                },
                |__stacks, __column| match __column { #discard _ => {} },
            );
            let (__is_accepted, __errors) = __driver.drive(&mut #actions);
            let __stacks = &mut __actions.stacks;
            ((#results), __errors)
        }
    }
}

fn shift(values: &Values<'_>) -> TokenStream {
    let mut arms = TokenStream::new();
    for (leaf, terminal) in values.spec.terminals.iter().enumerate() {
        if let (TerminalKind::Variant(name), Some(fields)) = (&terminal.kind, values.fields[leaf])
            && let Some(tokens) = &values.spec.options.tokens
        {
            // A variant with no field is reported where the grammar first names it.
            let mut path = super::without_arguments(tokens);
            for at in 0..path.segments.len() {
                let word = &mut path.segments[at].ident;
                word.set_span(word.span().located_at(name.span()));
            }
            let (field, fields) = (quote!(__field), stack(fields));
            let pattern = quote::quote_spanned!(name.span()=> #path::#name(#field));
            arms.extend(quote!(#pattern => #fields.push(#field),));
        }
    }
    arms
}

/// Only recovery drops values one at a time.
fn discard(values: &Values<'_>) -> TokenStream {
    let mut arms = TokenStream::new();
    if values.spec.error_leaf().is_none() {
        return arms;
    }
    let mut columns = vec![Vec::new(); values.types.len()];
    let mut add = |symbol| {
        if let Some(number) = values.stack_of(symbol) {
            columns[number].push(column(values.grammar, symbol).into());
        }
    };
    for id in TerminalId::all(values.fields.len()) {
        add(Symbol::Terminal(id));
    }
    for id in NonterminalId::all(values.stacks.len()) {
        add(Symbol::Nonterminal(id));
    }
    for (number, columns) in columns.iter().enumerate() {
        let (columns, stack) = (numbers(columns, '|'), stack(number));
        arms.extend(quote!(#columns => { #stack.pop(); }));
    }
    arms
}
