//! The scripts that reduce written-out productions. The runtime's `parser/inlined.rs` runs them.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::values::{StackNumber, Values};
use crate::collections::CollectVec;
use crate::context_free::grammar::{Applied, Grammar, ProductionId, Symbol};

/// The tasks of a production of the parser's grammar, or none if it moves no value. `arms` has the
/// number of each written production that runs code.
pub(super) fn tasks(
    values: &Values<'_>,
    grammar: &Grammar,
    id: ProductionId,
    arms: &[Option<usize>],
) -> Vec<TokenStream> {
    let (derivation, right) = (grammar.derivation(id), &grammar.production(id).right);
    let written = |applied: &Applied| values.grammar.production(applied.production);
    let symbols = |applied| {
        let production = written(applied);
        production.right.iter().copied().chain([Symbol::Nonterminal(production.left)])
    };
    // A value is in the way only on a stack that an inner production uses.
    let inner = derivation[..derivation.len() - 1]
        .iter()
        .filter(|it| arms[it.production.index()].is_some());
    let used = inner.flat_map(symbols).filter_map_vec(|it| values.stack_of(it));
    let stacks = |symbols: &[Symbol], is_used: bool| {
        let all = symbols.iter().filter_map(|&it| values.stack_of(it));
        all.filter(|it| used.contains(it) == is_used).map_vec(Literal::usize_unsuffixed)
    };
    // `held` follows the parser of the grammar as written, which has read `read` of the symbols.
    let (mut tasks, mut held, mut read) = (Vec::new(), Vec::<Option<StackNumber>>::new(), 0);
    let mut present = right.len();
    for applied in derivation.iter() {
        let (end, production) = (applied.symbols().end, written(applied));
        held.extend(right[read..end].iter().map(|&it| values.stack_of(it)));
        held.truncate(held.len() - production.right.len());
        read = end;
        if let Some(arm) = arms[applied.production.index()].map(Literal::usize_unsuffixed) {
            let aside = stacks(&right[end.min(present)..present], true).into_iter().rev();
            let back = stacks(&right[end.min(present)..end], true).into_iter();
            tasks.extend(aside.map(|it| quote!(__fa::Task::SetAside(#it))));
            tasks.extend(back.map(|it| quote!(__fa::Task::PutBack(#it))));
            present = end;
            let places =
                applied.bounds.iter().map(|at| Literal::usize_unsuffixed(right.len() - at));
            let below = held.iter().flatten().copied().map(Literal::usize_unsuffixed);
            let others = below.chain(stacks(&right[end..], false));
            tasks.push(quote!(__fa::Task::Reduce(#arm, &[#(#places),*], &[#(#others),*])));
        }
        held.push(values.stacks[production.left.index()]);
    }
    tasks.extend(
        stacks(&right[present..], true).into_iter().map(|it| quote!(__fa::Task::PutBack(#it))),
    );
    tasks
}

/// The actions `__actions`, with these arms to find the script of a production.
pub(super) fn with_scripts(values: &Values<'_>, arms: &[TokenStream]) -> TokenStream {
    let empty = values.types.iter().map(|_| quote!(__fa::List::new()));
    let numbers = (0..values.types.len()).map(syn::Index::from);
    quote! {
        __fa::Inlined::new(
            &mut __actions,
            (#(#empty,)*),
            |__production| ::core::option::Option::Some(match __production {
                #(#arms)*
                _ => return ::core::option::Option::None,
            }),
            |__from, __to, __stack| match __stack {
                #(#numbers => __to.#numbers.push(__fa::pop(&mut __from.#numbers)),)*
                _ => {}
            },
        )
    }
}
