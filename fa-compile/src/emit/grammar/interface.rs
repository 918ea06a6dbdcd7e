//! The struct and the function signatures of a grammar. They need only its syntax, so a grammar
//! with mistakes still gets them, as a stub.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Attribute, GenericParam, Generics, Ident, Lifetime, Path, Type, Visibility};

use crate::collections::{CollectVec, SortedSet};
use crate::emit::locals::reserve;
use crate::spec::fragments::grouped_throughout;
use crate::spec::grammar::types::{add_lifetimes, with_elided_lifetimes, with_input_lifetime};
use crate::spec::grammar::{Body, Item, Parameter, variant_name};

/// One of the functions that an entry rule gets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Function {
    Matches,
    Check,
    Tree(Errors, Source),
    Forest,
    Parse(Errors, Source),
}

/// What a `parse` or `tree` function does at an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Errors {
    Stop,
    Recover,
}

/// Where a `parse` or `tree` function gets its tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    Text,
    Caller,
}

/// A name under which an entry rule can be called.
struct EntryName {
    /// Its place among the grammar's entries.
    number: usize,
    /// None for the start rule's plain `parse`, `check` and so on.
    name: Option<Ident>,
    docs: Vec<Attribute>,
    value_type: Option<Type>,
}

/// What users of one grammar see.
pub struct Interface {
    library: Path,
    name: Ident,
    visibility: Visibility,
    attributes: Vec<Attribute>,
    tokens: Option<Path>,
    pub(super) is_contextual: bool,
    state: Vec<Parameter>,
    error: Option<Type>,
    entries: Vec<EntryName>,
    /// Those of `parse`: the declared ones, `'s`, and the other lifetimes that its types name.
    generics: Generics,
}

impl Interface {
    /// The interface of a grammar, with the runtime at `library`.
    pub fn new(item: &Item, library: Option<&Path>) -> Self {
        let rules = match &item.body {
            Body::Rules(rules) => &rules[..],
            Body::File { .. } => &[],
        };
        let start = rules.first().and_then(|rule| rule.value_type.clone());
        let mut entries =
            vec![EntryName { number: 0, name: None, docs: Vec::new(), value_type: start }];
        let mut names = SortedSet::new();
        let entry_rules = rules.iter().enumerate().filter(|(at, rule)| *at == 0 || rule.is_public);
        for (number, (_, rule)) in entry_rules.enumerate() {
            if rule.is_public && names.insert(rule.name.to_string()) {
                let (name, docs) = (Some(rule.name.clone()), rule.docs.clone());
                entries.push(EntryName { number, name, docs, value_type: rule.value_type.clone() });
            }
        }
        let options = &item.options;
        let types = rules.iter().filter_map(|rule| rule.value_type.as_ref());
        let types =
            types.chain(options.state.iter().map(|it| &it.value_type)).chain(&options.error);
        let mut lifetimes = SortedSet::new();
        types.for_each(|written| add_lifetimes(written.to_token_stream(), &mut lifetimes));
        add_lifetimes(item.generics.params.to_token_stream(), &mut lifetimes);
        Self {
            library: library.cloned().unwrap_or_else(|| syn::parse_quote!(::fa)),
            name: item.name.clone(),
            visibility: item.visibility.clone(),
            attributes: options.passed_on.clone(),
            tokens: options.tokens.clone(),
            is_contextual: options.is_contextual,
            state: options.state.clone(),
            error: options.error.clone(),
            entries,
            generics: with_lifetimes(item.generics.clone(), &lifetimes),
        }
    }

    /// The path of the runtime library.
    pub fn library(&self) -> &Path {
        &self.library
    }

    /// The struct with every function, none of which can run.
    pub fn stub(&self) -> TokenStream {
        self.code(&TokenStream::new(), |_, _| Some(quote!(::core::unreachable!())))
    }

    /// The struct, and beside `support` each function that `body` has code for, given the number
    /// of its entry rule.
    pub(super) fn code(
        &self,
        support: &TokenStream,
        body: impl Fn(Function, usize) -> Option<TokenStream>,
    ) -> TokenStream {
        let Self { library, name, visibility, attributes, .. } = self;
        let sources =
            [Source::Text, Source::Caller].into_iter().take(1 + usize::from(self.tokens.is_some()));
        let variants = sources
            .flat_map(|source| [Errors::Stop, Errors::Recover].map(|errors| (errors, source)))
            .flat_map(|(errors, it)| [Function::Tree(errors, it), Function::Parse(errors, it)]);
        let all = [Function::Matches, Function::Check, Function::Forest]
            .into_iter()
            .chain(variants)
            .collect_vec();
        let functions = self.entries.iter().flat_map(|entry| {
            let body = &body;
            all.iter()
                .filter_map(move |&it| Some(self.function(it, entry, &body(it, entry.number)?)))
        });
        let is_doc = |attribute: &&Attribute| attribute.path().is_ident("doc");
        let doc =
            (!attributes.iter().any(|it| is_doc(&it))).then(|| quote!(#[doc = " A grammar."]));
        let shared =
            attributes.iter().filter(|it| !is_doc(it) && !it.path().is_ident("deprecated"));
        let aliases = self.tokens.iter().map(|path| {
            let token = grouped_throughout(with_elided_lifetimes(path.to_token_stream()));
            let check = quote::quote_spanned!(variant_name(path).span()=> __fa::require_lexer::<__Lexer, __Token<'static>>());
            quote! {
                type __Token<'s> = <fn(&str) -> #token as __fa::Borrowing<'s>>::Token;
                type __Lexer = __fa::Derived<{
                    use __fa::NoLexer as _;
                    __fa::Candidate::<__Token<'static>>::IS_LEXER
                }>;
                type __LexerError<'s> = <__Lexer as __fa::Reader<'s, __Token<'s>>>::Error;
                const _: () = #check;
            }
        });
        let reserved = reserve("input tokens");
        quote! {
            #doc
            #(#attributes)*
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            #visibility struct #name;

            #(#shared)*
            #[allow(dead_code, deprecated, unused_imports, private_interfaces, private_bounds)]
            #[allow(clippy::needless_lifetimes, clippy::elidable_lifetime_names, clippy::unreadable_literal)]
            const _: () = {
                use #library::__private::parser as __fa;

                #(#aliases)*
                #support

                const _: () = {
                    #reserved

                    #[allow(unused_variables, clippy::type_complexity, clippy::too_many_arguments)]
                    #[allow(clippy::multiple_bound_locations)]
                    impl #name { #(#functions)* }
                };
            };
        }
    }

    fn function(&self, function: Function, entry: &EntryName, body: &TokenStream) -> TokenStream {
        let Self { library, .. } = self;
        let (verb, summary, failure) = function.words();
        let rule = entry.name.as_ref().map(|name| format!("_{name}")).unwrap_or_default();
        let name = format_ident!("{}{rule}{}", verb.0, verb.1, span = Span::call_site());
        let (value, lexer_error) = (self.value_type(entry.value_type.as_ref()), self.lexer_error());
        let action_error = self.action_error();
        let error = quote!(#library::ParseError<#lexer_error, #action_error>);
        let checked =
            |value| quote!(::core::result::Result<#value, #library::ParseError<#lexer_error>>);
        let output = match function {
            Function::Matches => quote!(bool),
            Function::Check => checked(quote!(())),
            Function::Tree(Errors::Stop, _) => checked(quote!(#library::Tree<'s>)),
            Function::Tree(Errors::Recover, _) => {
                quote!((#library::Tree<'s>, __fa::List<#library::ParseError<#lexer_error>>))
            }
            Function::Forest => checked(quote!(#library::Forest<'s>)),
            Function::Parse(Errors::Stop, _) => quote!(::core::result::Result<#value, #error>),
            Function::Parse(Errors::Recover, _) => {
                quote!((::core::option::Option<#value>, __fa::List<#error>))
            }
        };
        let (input, tokens, token) =
            (self.parameter("input"), self.parameter("tokens"), self.token());
        let (mut generics, mut parameters) = (syn::parse_quote!(<'s>), Vec::new());
        let mut bounds = Vec::from_iter(self.default_extras());
        if let Function::Parse(_, Source::Caller) | Function::Tree(_, Source::Caller) = function {
            let item =
                quote!((::core::result::Result<#token, #lexer_error>, ::core::ops::Range<usize>));
            parameters.push((tokens, quote!(impl ::core::iter::IntoIterator<Item = #item>)));
            bounds.clear();
        }
        if let Function::Parse(..) = function {
            generics = self.generics.clone();
            bounds.extend(self.bounds());
            let typed = |it: &Parameter| {
                (it.name.clone(), grouped_throughout(it.value_type.to_token_stream()))
            };
            parameters.extend(self.state.iter().map(typed));
        }
        let (names, types): (Vec<_>, Vec<_>) = parameters.into_iter().unzip();
        let signature = |generics: &Generics, text: TokenStream, bounds: &[TokenStream]| {
            let generics = generics.split_for_impl().0;
            let bounds = where_clause(bounds.iter().cloned());
            quote!(#generics(#input: #text, #(#names: #types),*) -> #output #bounds)
        };
        let definition = if self.tokens.is_some() {
            // Only the lexer's type says whether it reads bytes, so the input's type is a parameter.
            let source = quote!(<__Lexer as __fa::Reader<'s, __Token<'s>>>::Source);
            let text = quote!(<#source as __fa::Reads<__Text, __Derefs>>::text(#input));
            let body = if let Function::Parse(_, Source::Text) = function {
                let (inner, arguments) =
                    (signature(&generics, self.text(), &bounds), self.generic_arguments());
                quote! { fn __parse #inner { #body } __parse #arguments(#text, #(#names),*) }
            } else {
                quote! { let #input = #text; #body }
            };
            generics.params.push(syn::parse_quote!(__Text: ?::core::marker::Sized));
            generics.params.push(syn::parse_quote!(__Derefs));
            bounds.push(quote!(#source: __fa::Reads<__Text, __Derefs>));
            let signature = signature(&generics, quote!(&'s __Text), &bounds);
            quote!(#signature { #body })
        } else {
            let signature = signature(&generics, self.text(), &bounds);
            quote!(#signature { #body })
        };
        let attributes = match function {
            Function::Matches => quote!(#[inline] #[must_use] #[track_caller]),
            // The parser is compiled once, in the crate that holds the grammar.
            Function::Parse(Errors::Stop, _) => quote!(),
            Function::Parse(Errors::Recover, _) => quote!(#[must_use]),
            Function::Tree(Errors::Recover, _) => quote!(#[inline] #[must_use]),
            _ => quote!(#[inline]),
        };
        let rule = entry.name.as_ref().map(|name| format!(" The rule is `{name}`."));
        let docs = [summary].into_iter().chain(rule.as_deref()).map(|line| quote!(#[doc = #line]));
        let own = (!entry.docs.is_empty()).then(|| quote!(#[doc = ""])).into_iter();
        let own = own.chain(entry.docs.iter().map(ToTokens::to_token_stream));
        quote! {
            #(#docs)* #(#own)* #(#[doc = #failure])* #attributes
            pub fn #name #definition
        }
    }

    /// The name of one of fa's own parameters, unless the user's state has it.
    pub(super) fn parameter(&self, name: &str) -> Ident {
        let is_taken = self.state.iter().any(|parameter| parameter.name == name);
        format_ident!("{}{name}", if is_taken { "__" } else { "" })
    }

    /// A lexer whose extras have no default can be used only through `parse_from`.
    pub(super) fn default_extras(&self) -> Option<TokenStream> {
        self.tokens
            .as_ref()
            .map(|_| quote!(<__Lexer as __fa::Reader<'s, __Token<'s>>>::Extras: ::core::default::Default))
    }

    /// `<'s, ..>`, with bounds.
    pub(super) fn generics(&self) -> TokenStream {
        self.generics.split_for_impl().0.into_token_stream()
    }

    /// The entries of the grammar's `where`.
    pub(super) fn bounds(&self) -> impl Iterator<Item = TokenStream> {
        self.generics
            .where_clause
            .iter()
            .flat_map(|it| &it.predicates)
            .map(ToTokens::to_token_stream)
    }

    /// `::<B, N>`, which passes the grammar's type and constant parameters on.
    pub(super) fn generic_arguments(&self) -> Option<TokenStream> {
        let name = |parameter: &GenericParam| match parameter {
            GenericParam::Type(it) => Some(it.ident.clone()),
            GenericParam::Const(it) => Some(it.ident.clone()),
            GenericParam::Lifetime(_) => None,
        };
        let names = self.generics.params.iter().filter_map_vec(name);
        (!names.is_empty()).then(|| quote!(::<#(#names),*>))
    }

    pub(super) fn state_parameters(&self) -> Vec<TokenStream> {
        self.state.iter().map_vec(|Parameter { name, value_type }| {
            grouped_throughout(quote!(#name: #value_type))
        })
    }

    pub(super) fn state_names(&self) -> impl Iterator<Item = &Ident> {
        self.state.iter().map(|parameter| &parameter.name)
    }

    /// The type in which the input is handed on.
    pub(super) fn text(&self) -> TokenStream {
        if self.tokens.is_some() { quote!(__fa::Text<'s>) } else { quote!(&'s str) }
    }

    /// The type of the tokens that the parser reads.
    pub(super) fn token(&self) -> TokenStream {
        match (&self.tokens, self.is_contextual) {
            (Some(_), _) => quote!(__Token<'s>),
            (None, true) => quote!(u32),
            (None, false) => quote!(__Token),
        }
    }

    pub(super) fn lexer_error(&self) -> TokenStream {
        if self.tokens.is_some() { quote!(__LexerError<'s>) } else { quote!(()) }
    }

    pub(super) fn action_error(&self) -> TokenStream {
        let library = &self.library;
        self.error.as_ref().map_or(quote!(#library::ActionError), |it| self.value_type(Some(it)))
    }

    /// A rule's type, in which an elided lifetime is the input's.
    pub(super) fn value_type(&self, written: Option<&Type>) -> TokenStream {
        written.map_or(quote!(()), |written| {
            grouped_throughout(with_input_lifetime(written.to_token_stream()))
        })
    }
}

impl Function {
    /// What goes before and after the rule's name, its summary, and its section on failure.
    fn words(self) -> ((&'static str, &'static str), &'static str, &'static [&'static str]) {
        const ERRORS: &[&str] =
            &["", " # Errors", "", " At the first mistake in the input, or past a limit."];
        const PANICS: &[&str] = &[
            "",
            " # Panics",
            "",
            " If `glr` or `cyk` passes a limit, which `check` gives as an error.",
        ];
        match self {
            Self::Matches => (("matches", ""), " Whether the input is a sentence.", PANICS),
            Self::Check => (("check", ""), " Checks that the input is a sentence.", ERRORS),
            Self::Tree(Errors::Stop, Source::Text) => {
                (("tree", ""), " The syntax tree of the input.", ERRORS)
            }
            Self::Tree(Errors::Stop, Source::Caller) => {
                (("tree", "_from"), " The syntax tree of these tokens of the input.", ERRORS)
            }
            Self::Tree(Errors::Recover, Source::Text) => (
                ("tree", "_recovering"),
                " A syntax tree of any input, and its errors with their repairs.",
                &[],
            ),
            Self::Tree(Errors::Recover, Source::Caller) => (
                ("tree", "_recovering_from"),
                " A syntax tree of any tokens, and their errors with their repairs.",
                &[],
            ),
            Self::Forest => (("forest", ""), " Every syntax tree of the input.", ERRORS),
            Self::Parse(Errors::Stop, Source::Text) => {
                (("parse", ""), " Runs the actions on the input.", ERRORS)
            }
            Self::Parse(Errors::Stop, Source::Caller) => {
                (("parse", "_from"), " Runs the actions on these tokens of the input.", ERRORS)
            }
            Self::Parse(Errors::Recover, Source::Text) => (
                ("parse", "_recovering"),
                " What could be parsed of the input, and every error in it.",
                &[],
            ),
            Self::Parse(Errors::Recover, Source::Caller) => (
                ("parse", "_recovering_from"),
                " What could be parsed of these tokens, and every error.",
                &[],
            ),
        }
    }
}

/// Nothing, if there are no bounds.
pub(super) fn where_clause(bounds: impl IntoIterator<Item = TokenStream>) -> Option<TokenStream> {
    let bounds = bounds.into_iter().collect_vec();
    (!bounds.is_empty()).then(|| quote!(where #(#bounds),*))
}

/// Adds `'s`, and those of `named` that are not declared. The input outlives every other lifetime, so
/// each can borrow from it.
fn with_lifetimes(mut generics: Generics, named: &SortedSet<String>) -> Generics {
    for name in named.iter().map(String::as_str).chain(["s"]) {
        if generics.lifetimes().all(|it| it.lifetime.ident != name) {
            let lifetime = Lifetime::new(&format!("'{name}"), Span::call_site());
            let place = if name == "s" { 0 } else { generics.lifetimes().count() };
            generics.params.insert(place, syn::parse_quote!(#lifetime));
        }
    }
    let others = generics
        .lifetimes()
        .map(|it| it.lifetime.clone())
        .filter(|it| it.ident != "s")
        .collect_vec();
    if let Some(input) = generics.lifetimes_mut().find(|it| it.lifetime.ident == "s") {
        input.bounds.extend(others);
    }
    generics
}
