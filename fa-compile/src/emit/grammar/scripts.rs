//! The scripts that reduce written-out productions. The runtime's `parser/inlined.rs` runs them.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::numbers;
use super::values::{StackNumber, Values};
use crate::collections::CollectVec;
use crate::context_free::grammar::{Grammar, ProductionId, Symbol};

/// The tasks of a production of the parser's grammar, or none if it moves no value. `arms` has the
/// number of each written production that runs code.
pub(super) fn tasks(
    values: &Values<'_>,
    grammar: &Grammar,
    id: ProductionId,
    arms: &[Option<usize>],
) -> Vec<TokenStream> {
    let (derivation, right) = (grammar.derivation(id), &grammar.production(id).right);
    // A value is in the way only on a stack that an inner production uses.
    let mut used = Vec::new();
    for applied in &derivation[..derivation.len() - 1] {
        if arms[applied.production.index()].is_some() {
            let production = values.grammar.production(applied.production);
            used.push(values.stacks[production.left.index()]);
            for &symbol in &production.right {
                used.push(values.stack_of(symbol));
            }
        }
    }
    let stacks = |symbols: &[Symbol], is_used: bool| {
        symbols.iter().filter_map_vec(|&symbol| {
            let stack = values.stack_of(symbol);
            if used.contains(&stack) == is_used { stack } else { None }
        })
    };
    let put_back = |symbols: &[Symbol]| {
        stacks(symbols, true).iter().map_vec(|&stack| task(quote!(PutBack), stack))
    };
    // `held` follows the parser of the grammar as written, which has read `read` of the symbols.
    let (mut tasks, mut held, mut read) = (Vec::new(), Vec::<Option<StackNumber>>::new(), 0);
    let mut present = right.len();
    for applied in derivation.iter() {
        let (end, production) =
            (applied.symbols().end, values.grammar.production(applied.production));
        for &symbol in &right[read..end] {
            held.push(values.stack_of(symbol));
        }
        held.truncate(held.len() - production.right.len());
        read = end;
        if let Some(arm) = arms[applied.production.index()] {
            let mut aside = stacks(&right[end.min(present)..present], true);
            while let Some(stack) = aside.pop() {
                tasks.push(task(quote!(SetAside), stack));
            }
            tasks.append(&mut put_back(&right[end.min(present)..end]));
            present = end;
            let places = numbers(&applied.bounds.iter().map_vec(|at| right.len() - at), ',');
            let mut others = held.iter().filter_map_vec(|&stack| stack);
            others.append(&mut stacks(&right[end..], false));
            let (arm, others) = (Literal::usize_unsuffixed(arm), numbers(&others, ','));
            tasks.push(quote!(__fa::Task::Reduce(#arm, &[#places], &[#others])));
        }
        held.push(values.stacks[production.left.index()]);
    }
    tasks.append(&mut put_back(&right[present..]));
    tasks
}

fn task(name: TokenStream, stack: StackNumber) -> TokenStream {
    let stack = Literal::usize_unsuffixed(stack);
    quote!(__fa::Task::#name(#stack))
}

/// The actions `__actions`, with these arms to find the script of a production.
pub(super) fn with_scripts(values: &Values<'_>, arms: &TokenStream) -> TokenStream {
    let (mut empty, mut moves) = (TokenStream::new(), TokenStream::new());
    for number in 0..values.types.len() {
        let number = syn::Index::from(number);
        empty.extend(quote!(__fa::List::new(),));
        moves.extend(quote!(#number => __to.#number.push(__fa::pop(&mut __from.#number)),));
    }
    quote! {
        __fa::Inlined::new(
            &mut __actions,
            (#empty),
            |__production| ::core::option::Option::Some(match __production {
                #arms
                _ => return ::core::option::Option::None,
            }),
            |__from, __to, __stack| match __stack {
                #moves
                _ => {}
            },
        )
    }
}
