//! The struct and the function signatures of a grammar. They need only its syntax, so a grammar
//! with mistakes still gets them, as a stub.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{
    Attribute, GenericParam, Generics, Ident, Lifetime, Path, Type, Visibility, WhereClause,
};

use super::commas;
use crate::collections::{CollectVec, Sort, TextInterner};
use crate::emit::locals::reserve;
use crate::spec::fragments::grouped_throughout;
use crate::spec::grammar::types::{add_lifetimes, with_elided_lifetimes, with_input_lifetime};
use crate::spec::grammar::{Body, Item, Parameter, variant_name};

/// One of the functions that an entry rule gets.
#[derive(Clone, Copy)]
pub(super) enum Function {
    Matches,
    Check,
    Tree(Errors, Source),
    Forest,
    Parse(Errors, Source),
}

/// What a `parse` or `tree` function does at an error.
#[derive(Clone, Copy)]
pub(super) enum Errors {
    Stop,
    Recover,
}

/// Where a `parse` or `tree` function gets its tokens.
#[derive(Clone, Copy)]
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
    /// The doc comments of a named one.
    docs: TokenStream,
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
            vec![EntryName { number: 0, name: None, docs: quote!(), value_type: start }];
        let (mut names, mut number, mut lifetimes) = (TextInterner::default(), 0, Vec::new());
        for (at, rule) in rules.iter().enumerate() {
            if rule.is_public && names.insert(&rule.name.to_string()) {
                let (name, docs) = (Some(rule.name.clone()), attributes(&rule.docs));
                entries.push(EntryName { number, name, docs, value_type: rule.value_type.clone() });
            }
            number += usize::from(at == 0 || rule.is_public);
            add_lifetimes(rule.value_type.to_token_stream(), &mut lifetimes);
        }
        let options = &item.options;
        for parameter in &options.state {
            add_lifetimes(parameter.value_type.to_token_stream(), &mut lifetimes);
        }
        add_lifetimes(options.error.to_token_stream(), &mut lifetimes);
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
            generics: with_lifetimes(item.generics.clone(), lifetimes),
        }
    }

    /// The path of the runtime library.
    pub fn library(&self) -> &Path {
        &self.library
    }

    /// The struct with every function, none of which can run.
    pub fn stub(&self) -> TokenStream {
        self.code(&TokenStream::new(), &|_, _| Some(quote!(::core::unreachable!())))
    }

    /// The struct, and beside `support` each function that `body` has code for, given the number
    /// of its entry rule.
    pub(super) fn code(
        &self,
        support: &TokenStream,
        body: &dyn Fn(Function, usize) -> Option<TokenStream>,
    ) -> TokenStream {
        let Self { library, name, visibility, .. } = self;
        let all = if self.tokens.is_some() {
            &Function::ALL
        } else {
            &Function::ALL[..Function::OF_TEXT]
        };
        let mut functions = TokenStream::new();
        for entry in &self.entries {
            for &function in all {
                if let Some(body) = body(function, entry.number) {
                    functions.extend(self.function(function, entry, &body));
                }
            }
        }
        let has_doc = self.attributes.iter().any(|attribute| attribute.path().is_ident("doc"));
        let doc = (!has_doc).then_some(quote!(#[doc = " A grammar."]));
        let (attributes, shared) = (attributes(&self.attributes), self.shared_attributes());
        let aliases = self.tokens.as_ref().map(|path| {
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
            #attributes
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            #visibility struct #name;

            #shared
            #[allow(dead_code, deprecated, unused_imports, private_interfaces, private_bounds)]
            #[allow(clippy::needless_lifetimes, clippy::elidable_lifetime_names, clippy::unreadable_literal)]
            const _: () = {
                use #library::__private::parser as __fa;

                #aliases
                #support

                const _: () = {
                    #reserved

                    #[allow(unused_variables, clippy::type_complexity, clippy::too_many_arguments)]
                    #[allow(clippy::multiple_bound_locations)]
                    impl #name { #functions }
                };
            };
        }
    }

    /// The attributes of the grammar that the items beside its struct get too.
    pub(super) fn shared_attributes(&self) -> TokenStream {
        let mut shared = TokenStream::new();
        for attribute in &self.attributes {
            if !attribute.path().is_ident("doc") && !attribute.path().is_ident("deprecated") {
                attribute.to_tokens(&mut shared);
            }
        }
        shared
    }

    fn function(&self, function: Function, entry: &EntryName, body: &TokenStream) -> TokenStream {
        let Self { library, .. } = self;
        let (verb, summary, failure) = function.words();
        let rule = if let Some(name) = &entry.name { format!("_{name}") } else { String::new() };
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
        let mut bounds = Vec::new();
        if let Function::Parse(_, Source::Caller) | Function::Tree(_, Source::Caller) = function {
            let item =
                quote!((::core::result::Result<#token, #lexer_error>, ::core::ops::Range<usize>));
            parameters.push(quote!(#tokens: impl ::core::iter::IntoIterator<Item = #item>));
        } else if let Some(bound) = self.default_extras() {
            bounds.push(bound);
        }
        if let Function::Parse(..) = function {
            generics = self.generics.clone();
            bounds.append(&mut self.bounds());
            for Parameter { name, value_type } in &self.state {
                let value_type = grouped_throughout(value_type.to_token_stream());
                parameters.push(quote!(#name: #value_type));
            }
        }
        let parameters = commas(&parameters);
        let signature = |generics: &Generics, text: TokenStream, bounds: &[TokenStream]| {
            let (generics, bounds) = (generics.split_for_impl().0, where_clause(bounds));
            quote!(#generics(#input: #text, #parameters) -> #output #bounds)
        };
        let definition = if self.tokens.is_some() {
            // Only the lexer's type says whether it reads bytes, so the input's type is a parameter.
            let source = quote!(<__Lexer as __fa::Reader<'s, __Token<'s>>>::Source);
            let text = quote!(<#source as __fa::Reads<__Text, __Derefs>>::text(#input));
            let body = if let Function::Parse(_, Source::Text) = function {
                let (inner, arguments) =
                    (signature(&generics, self.text(), &bounds), self.generic_arguments());
                let state = self.state_names();
                quote! { fn __parse #inner { #body } __parse #arguments(#text, #state) }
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
        let doc = |line: &str| quote!(#[doc = #line]);
        let mut docs = doc(summary);
        if let Some(name) = &entry.name {
            docs.extend(doc(&format!(" The rule is `{name}`.")));
        }
        if !entry.docs.is_empty() {
            docs.extend(doc(""));
            docs.extend(entry.docs.clone());
        }
        for line in failure {
            docs.extend(doc(line));
        }
        quote! { #docs #attributes pub fn #name #definition }
    }

    /// The name of one of fa's own parameters, unless the user's state has it.
    pub(super) fn parameter(&self, name: &str) -> Ident {
        let is_taken = self.state.iter().any(|parameter| parameter.name == name);
        format_ident!("{}{name}", if is_taken { "__" } else { "" })
    }

    /// A lexer whose extras have no default can be used only through `parse_from`.
    pub(super) fn default_extras(&self) -> Option<TokenStream> {
        let bound =
            quote!(<__Lexer as __fa::Reader<'s, __Token<'s>>>::Extras: ::core::default::Default);
        self.tokens.is_some().then_some(bound)
    }

    /// `<'s, ..>`, with bounds.
    pub(super) fn generics(&self) -> TokenStream {
        self.generics.split_for_impl().0.into_token_stream()
    }

    /// The entries of the grammar's `where`.
    pub(super) fn bounds(&self) -> Vec<TokenStream> {
        let Some(WhereClause { predicates, .. }) = &self.generics.where_clause else {
            return Vec::new();
        };
        (0..predicates.len()).map_vec(|at| predicates[at].to_token_stream())
    }

    /// `::<B, N>`, which passes the grammar's type and constant parameters on.
    pub(super) fn generic_arguments(&self) -> Option<TokenStream> {
        let name = |parameter: &GenericParam| match parameter {
            GenericParam::Type(it) => Some(it.ident.to_token_stream()),
            GenericParam::Const(it) => Some(it.ident.to_token_stream()),
            GenericParam::Lifetime(_) => None,
        };
        let names = commas(&self.generics.params.iter().filter_map_vec(name));
        (!names.is_empty()).then_some(quote!(::<#names>))
    }

    /// `a: A, b: B,`
    pub(super) fn state_parameters(&self) -> TokenStream {
        let mut parameters = TokenStream::new();
        for Parameter { name, value_type } in &self.state {
            let parameter = grouped_throughout(quote!(#name: #value_type));
            parameters.extend(quote!(#parameter,));
        }
        parameters
    }

    /// `a, b`
    pub(super) fn state_names(&self) -> TokenStream {
        commas(&self.state.iter().map_vec(|parameter| parameter.name.to_token_stream()))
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
    /// In the order that they are written.
    const ALL: [Self; 11] = [
        Self::Matches,
        Self::Check,
        Self::Forest,
        Self::Tree(Errors::Stop, Source::Text),
        Self::Parse(Errors::Stop, Source::Text),
        Self::Tree(Errors::Recover, Source::Text),
        Self::Parse(Errors::Recover, Source::Text),
        Self::Tree(Errors::Stop, Source::Caller),
        Self::Parse(Errors::Stop, Source::Caller),
        Self::Tree(Errors::Recover, Source::Caller),
        Self::Parse(Errors::Recover, Source::Caller),
    ];
    /// How many of the first take no tokens from the caller.
    const OF_TEXT: usize = 7;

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

fn attributes(all: &[Attribute]) -> TokenStream {
    quote!(#(#all)*)
}

/// Nothing, if there are no bounds.
pub(super) fn where_clause(bounds: &[TokenStream]) -> Option<TokenStream> {
    let bounds = commas(bounds);
    (!bounds.is_empty()).then_some(quote!(where #bounds))
}

/// Adds `'s`, and those of `named` that are not declared. The input outlives every other lifetime, so
/// each can borrow from it.
fn with_lifetimes(mut generics: Generics, mut named: Vec<String>) -> Generics {
    named.push("s".into());
    named.order();
    for name in &named {
        let declared = lifetimes(&generics);
        if declared.iter().all(|lifetime| lifetime.ident != name) {
            let lifetime = Lifetime::new(&format!("'{name}"), Span::call_site());
            let place = if name == "s" { 0 } else { declared.len() };
            generics.params.insert(place, syn::parse_quote!(#lifetime));
        }
    }
    let declared = lifetimes(&generics);
    if let Some(input) = generics.lifetimes_mut().find(|it| it.lifetime.ident == "s") {
        for lifetime in &declared {
            if lifetime.ident != "s" {
                input.bounds.push(lifetime.clone());
            }
        }
    }
    generics
}

fn lifetimes(generics: &Generics) -> Vec<Lifetime> {
    generics.lifetimes().map_vec(|parameter| parameter.lifetime.clone())
}
