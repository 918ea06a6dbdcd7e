//! The code of a `grammar!`: a struct whose functions hand tables and actions to the runtime.

mod contextual;
mod direct;
mod interface;
mod kinds;
mod lists;
mod moves;
mod parser;
mod reduce;
mod scripts;
mod trees;
mod values;

use proc_macro2::{Literal, Punct, Spacing, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Path, PathArguments};

use crate::budget::{Budget, OverBudget};
use crate::collections::CollectVec;
use crate::emit::{commas, option};
use crate::plan::parser::labels::Labels;
use crate::plan::parser::rivals::Rivals;
use crate::plan::parser::summaries::Summaries;
use crate::plan::parser::{GrammarPlan, Strategy};
use crate::spec::grammar::{GrammarSpec, Input, Terminal, TerminalKind, Wording};
pub use interface::Interface;
use interface::{Errors, Function, Source, where_clause};
pub use kinds::kinds;

/// A grammar's own lexer. It is empty if the grammar has none.
#[derive(Default)]
pub struct OwnLexer {
    /// The enum `__Token`, and the code that the derive would give it.
    pub code: TokenStream,
    /// If it is contextual, the tables that read a token again.
    pub rivals: Option<Rivals>,
}

/// All code of one grammar.
///
/// # Errors
///
/// When packing the typed parser's tables passes the budget.
pub fn grammar(
    spec: &GrammarSpec,
    interface: &Interface,
    plan: &GrammarPlan,
    lexer: &OwnLexer,
    budget: &mut Budget,
) -> Result<TokenStream, OverBudget> {
    let reader = match &lexer.rivals {
        Some(rivals) => contextual::reader(spec, interface, rivals),
        None => reader(spec, interface),
    };
    let (rivals, lexer, language) = (lexer.rivals.as_ref(), &lexer.code, language(spec, plan));
    let parser = |strategy| parser::parser(spec, interface, plan, strategy, rivals, budget);
    let parser = plan.parser.as_ref().map(parser).transpose()?;
    let labels = trees::labels(&Labels::new(spec, budget)?);
    let refusal = trees::refusal(spec, plan);
    let direct = plan.engines.direct.as_ref().map(|it| direct::function(it, interface.library()));
    let support = quote! { #lexer #language #direct #labels #refusal #reader #parser };
    Ok(interface.code(&support, &|function, number| body(interface, plan, function, number)))
}

fn body(
    interface: &Interface,
    plan: &GrammarPlan,
    function: Function,
    number: usize,
) -> Option<TokenStream> {
    let (input, tokens) = (interface.parameter("input"), interface.parameter("tokens"));
    let (place, number) = (syn::Index::from(number), Literal::usize_unsuffixed(number));
    let recognizer = quote!(const { __fa::Recognizer::new(__RECOGNIZER, #number) });
    let new_deriver = quote!(__fa::Deriver::new(__DERIVER, #number));
    let labelled = quote!(const { #new_deriver.with_labels(&__LABELS) });
    let direct = |answer: TokenStream, result: TokenStream| {
        let answer = option(Some(answer));
        let code = quote!(if let #answer = __direct(#input, #number) { return #result; });
        plan.engines.direct.is_some().then_some(code)
    };
    if interface.is_contextual && !matches!(function, Function::Parse(..)) {
        return contextual::body(interface, function, &recognizer, &labelled);
    }
    let (errors, source) = match function {
        Function::Matches => {
            let direct = direct(quote!(__answer), quote!(__answer));
            return Some(quote!(#direct __LANGUAGE.matches(#recognizer, __read(#input))));
        }
        Function::Check => {
            let direct = direct(quote!(true), quote!(::core::result::Result::Ok(())));
            return Some(quote!(#direct __LANGUAGE.check(#recognizer, __read(#input))));
        }
        Function::Tree(errors, source) => {
            return trees::body(interface, plan, errors, source, &labelled);
        }
        Function::Forest => return Some(quote!(__LANGUAGE.forest(#labelled, __read(#input)))),
        Function::Parse(errors, source) => (errors, source),
    };
    let read = match source {
        Source::Text => quote!(__read(#input)),
        Source::Caller => {
            quote!(__read_from(#input, ::core::iter::IntoIterator::into_iter(#tokens)))
        }
    };
    let driver = match (errors, plan.parser.as_ref()?) {
        (Errors::Recover, _) if plan.lowered.recovering.is_none() => return None,
        (Errors::Recover, _) => quote!(Recover(__entry(#number), #read)),
        (Errors::Stop, Strategy::Deterministic(_)) => {
            quote!(Parse(__entry(#number), #read, __Moves))
        }
        (Errors::Stop, Strategy::Replay) => {
            quote!(Replay(__entry(#number), #read, const { #new_deriver }))
        }
    };
    let result = match errors {
        Errors::Stop => quote!(__fa::value_or_error(__values.#place, __errors)),
        Errors::Recover => quote!((__values.#place, __errors)),
    };
    let (state, arguments) = (interface.state_names(), interface.generic_arguments());
    Some(quote! {
        let __driver = __fa::#driver;
        let (__values, __errors) = __run #arguments(#input, #number, __driver, #state);
        #result
    })
}

/// The engines' tables, each a static of its own so that the linker drops what is not used.
fn language(spec: &GrammarSpec, plan: &GrammarPlan) -> TokenStream {
    let engines = &plan.engines;
    let (deriver, alphabet) =
        (Literal::byte_string(&engines.deriver), Literal::byte_string(&engines.alphabet));
    let recognizer = match engines.recognizer == engines.deriver {
        true => quote!(__DERIVER),
        false => Literal::byte_string(&engines.recognizer).to_token_stream(),
    };
    let name = |terminal: &Terminal| match (&terminal.kind, &terminal.wording) {
        (TerminalKind::Error, _) => option(None),
        (_, Wording::Literal(text)) => option(Some(quote!(__fa::Terminal::Literal(#text)))),
        (_, Wording::Named(name)) => option(Some(quote!(__fa::Terminal::Named(#name)))),
    };
    let (alphabet, vocabulary) = match spec.options.input() {
        Input::Characters => (
            Some(
                quote!(static __ALPHABET: __fa::Alphabet<'static> = __fa::Alphabet::new(#alphabet);),
            ),
            quote!(Characters(__ALPHABET)),
        ),
        Input::OwnLexer | Input::Tokens(_) => {
            let names = commas(&spec.terminals.iter().map_vec(name));
            (None, quote!(Tokens(&[#names])))
        }
    };
    let limits = spec.options.limits;
    let millions = |count: u64| count.saturating_mul(1_000_000);
    let memory = limits.memory.map(millions).map_or(quote!(__fa::Limits::DEFAULT.memory), size);
    let work =
        limits.work.map(millions).map_or(quote!(__fa::Limits::DEFAULT.work), |it| quote!(#it));
    let summaries = trees::summaries(&Summaries::of_spec(spec, plan));
    quote! {
        #alphabet
        static __RECOGNIZER: &[u8] = #recognizer;
        static __DERIVER: &[u8] = #deriver;
        static __LANGUAGE: __fa::Language<'static> = __fa::Language {
            vocabulary: __fa::Vocabulary::#vocabulary,
            summaries: #summaries,
            limits: __fa::Limits { memory: #memory, work: #work },
        };
    }
}

/// A `usize`, or the largest one where the target's are too small.
fn size(value: u64) -> TokenStream {
    quote!(__fa::saturated(#value))
}

/// `1, 2, 3` or `1 | 2 | 3`
fn numbers(values: &[usize], separator: char) -> TokenStream {
    let mut code = TokenStream::new();
    for (at, &value) in values.iter().enumerate() {
        if at > 0 {
            Punct::new(separator, Spacing::Alone).to_tokens(&mut code);
        }
        Literal::usize_unsuffixed(value).to_tokens(&mut code);
    }
    code
}

/// The function `__read`, which makes a text the input of the runtime's parsers, and for a derived
/// lexer `__read_from`.
fn reader(spec: &GrammarSpec, interface: &Interface) -> TokenStream {
    let (token, error) = (interface.token(), interface.lexer_error());
    let input = quote!(impl __fa::Input<'s, Token = #token, Error = #error>);
    let tokens = match spec.options.input() {
        Input::Characters => {
            return quote! {
                type __Token = u32;

                #[inline]
                fn __read<'s>(__input: &'s str) -> #input { __fa::characters(__input, __ALPHABET) }
            };
        }
        Input::OwnLexer => syn::parse_quote!(__Token),
        Input::Tokens(path) => without_arguments(path),
    };
    let mut arms = TokenStream::new();
    for (number, terminal) in spec.terminals.iter().enumerate() {
        let variant = match &terminal.kind {
            TerminalKind::Text(_) => format_ident!("T{number}"),
            TerminalKind::Variant(name) | TerminalKind::Alias(name, _) => name.clone(),
            TerminalKind::Error => continue,
        };
        let number = Literal::usize_unsuffixed(number);
        arms.extend(quote!(#tokens::#variant { .. } => #number,));
    }
    let (bound, text) = (where_clause(interface.default_extras().as_slice()), interface.text());
    let own = matches!(spec.options.input(), Input::OwnLexer)
        .then_some(quote! { type __Lexer = __fa::Derived<true>; });
    quote! {
        #own

        #[inline]
        fn __read<'s>(__input: #text) -> #input #bound {
            __read_from(__input, <__Lexer as __fa::Reader<'s, #token>>::read(__input))
        }

        #[inline]
        #[allow(unreachable_patterns, clippy::match_wildcard_for_single_variants, clippy::unneeded_struct_pattern)]
        fn __read_from<'s>(
            __input: #text,
            __tokens: impl ::core::iter::Iterator<
                Item = (::core::result::Result<#token, #error>, ::core::ops::Range<usize>),
            >,
        ) -> #input {
            use __fa::NoWords as _;
            __fa::tokens(
                __input,
                __tokens,
                |__token| match __token { #arms _ => __fa::Lexeme::INVALID },
                |__error| __fa::Words(__error).words(),
            )
        }
    }
}

/// `Token` for `Token<'s>`.
fn without_arguments(path: &Path) -> Path {
    let mut path = path.clone();
    for at in 0..path.segments.len() {
        path.segments[at].arguments = PathArguments::None;
    }
    path
}
