//! The reader of a grammar with `#[lexer(contextual)]`, and the functions that run an engine on it.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::interface::{Errors, Function, Interface};
use crate::plan::packed::Packed;
use crate::plan::parser::rivals::Rivals;
use crate::spec::grammar::GrammarSpec;

/// The static `__RIVALS` and the function `__read`.
pub(super) fn reader(spec: &GrammarSpec, interface: &Interface, rivals: &Rivals) -> TokenStream {
    let library = interface.library();
    let packed = |Packed { bits, bytes }: &Packed| {
        let (bits, bytes) = (Literal::usize_unsuffixed(*bits), Literal::byte_string(bytes));
        quote!(#library::__private::Packed { bits: #bits, bytes: #bytes })
    };
    let (alphabet, moves, facts) =
        (Literal::byte_string(&rivals.alphabet), packed(&rivals.moves), packed(&rivals.facts));
    let mut arms = TokenStream::new();
    for leaf in 0..spec.terminals.len() {
        let Some((variant, _)) = spec.own_token(leaf) else { continue };
        let (terminal, rivalry) = (Literal::usize_unsuffixed(leaf), rivals.of_terminal.get(leaf));
        let is_contested = matches!(rivalry, Some(it) if it.has_skip || !it.terminals.is_empty());
        arms.extend(quote!(__Token::#variant => (#terminal, #is_contested),));
    }
    quote! {
        static __RIVALS: __fa::Rivals<'static> =
            __fa::Rivals { alphabet: __fa::Alphabet::new(#alphabet), moves: #moves, facts: #facts };

        #[inline]
        fn __read<'s>(__input: &'s str) -> impl __fa::Input<'s, Token = u32, Error = ()> {
            __fa::Contextual::new(__input, &__RIVALS, |__token: &__Token| match *__token { #arms })
        }
    }
}

/// The body of a function other than `parse`. If the ordinary tokens are a sentence, the parser could
/// take each, and so they are the contextual ones too.
pub(super) fn body(
    interface: &Interface,
    function: Function,
    recognizer: &TokenStream,
    deriver: &TokenStream,
) -> Option<TokenStream> {
    let input = interface.parameter("input");
    let (ordinary, guided) =
        (quote!(__read(#input)), quote!(__fa::Guided::new(__read(#input), #deriver)));
    let either = |name, engine| quote!(__LANGUAGE.#name(#engine, #ordinary).or_else(|_| __LANGUAGE.#name(#engine, #guided)));
    Some(match function {
        Function::Matches => {
            quote!(__LANGUAGE.matches(#recognizer, #ordinary) || __LANGUAGE.matches(#recognizer, #guided))
        }
        Function::Check => either(quote!(check), recognizer),
        Function::Forest => either(quote!(forest), deriver),
        Function::Tree(Errors::Stop, _) => either(quote!(tree), deriver),
        Function::Tree(Errors::Recover, _) => {
            let tree = either(quote!(tree), deriver);
            quote! {
                #tree.map_or_else(
                    |_| __LANGUAGE.tree_repaired(#deriver, #input, &__RIVALS),
                    |__tree| (__tree, __fa::List::new()),
                )
            }
        }
        Function::Parse(..) => return None,
    })
}
