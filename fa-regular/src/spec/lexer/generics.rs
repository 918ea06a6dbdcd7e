//! The enum's generic parameters, and the lifetime of the input.

use super::LexerProblem;
use super::callback::mentions;
use super::options::find;
use super::settings::Settings;
use crate::collections::CollectVec;
use crate::diagnostic::Diagnostics;
use crate::spec::fragments::grouped_throughout;
use crate::spec::is_one_of;
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics, Lifetime, Type, WherePredicate};

/// The type that the lexer is implemented for.
pub struct TokenType {
    /// The lifetime of the input.
    pub source: SourceLifetime,
    /// The enum's lifetimes with their bounds, but for the input's.
    pub other_lifetimes: Vec<TokenStream>,
    /// The input's lifetime with its bounds.
    pub source_parameter: TokenStream,
    /// The enum's bounds on lifetimes in its `where` clause.
    pub predicates: Vec<TokenStream>,
    /// The enum with all its arguments.
    pub whole: TokenStream,
    /// The type of the extras.
    pub extras: TokenStream,
    /// The type of errors.
    pub error: TokenStream,
    /// Whether nothing ties it to one input: neither its extras nor a bound on the input's lifetime.
    pub fits_any_input: bool,
}

/// The lifetime of the input, and the other ways to write it.
pub struct SourceLifetime {
    /// Its name in generated code.
    pub name: Lifetime,
    /// The enum's own name for it, where that is another.
    alias: Option<Ident>,
}

impl SourceLifetime {
    /// `code` with the enum's name for the input's lifetime replaced.
    pub fn in_code(&self, code: TokenStream) -> TokenStream {
        match &self.alias {
            Some(alias) if mentions(code.clone(), alias) => {
                grouped_throughout(rewrite(code, &|name| name == Some(alias), &self.name))
            }
            _ => code,
        }
    }

    /// Likewise for a type, where a lifetime that is left out is the input's too.
    fn in_type(&self, written: &Type) -> TokenStream {
        let written = self.in_code(grouped_throughout(written.to_token_stream()));
        rewrite(written, &|name| name.is_none_or(|name| name == "_"), &self.name)
    }

    /// Whether `code` names the input's lifetime.
    pub fn is_in(&self, code: &TokenStream) -> bool {
        self.replaced(code, &Lifetime::new("'__other", Span::call_site())).to_string()
            != code.to_string()
    }

    /// `code` with `new` for the input's lifetime.
    pub fn replaced(&self, code: &TokenStream, new: &Lifetime) -> TokenStream {
        rewrite(code.clone(), &|name| name == Some(&self.name.ident), new)
    }
}

/// Puts `new` for each lifetime that `wanted` picks; `None` stands for one left out after `&`.
fn rewrite(
    code: TokenStream,
    wanted: &dyn Fn(Option<&Ident>) -> bool,
    new: &Lifetime,
) -> TokenStream {
    let is = |tree: Option<&TokenTree>, char| matches!(tree, Some(TokenTree::Punct(punct)) if punct.as_char() == char);
    let trees = code.into_iter().collect_vec();
    let mut rewritten = TokenStream::new();
    // In a function's signature, a lifetime that is left out has a meaning of its own.
    let mut in_signature = false;
    for (at, tree) in trees.iter().enumerate() {
        let after_quote = at > 0 && is(trees.get(at - 1), '\'');
        match tree {
            TokenTree::Ident(name) if after_quote && wanted(Some(name)) => {
                new.ident.to_tokens(&mut rewritten)
            }
            TokenTree::Group(group) => {
                let wanted =
                    |name: Option<&Ident>| wanted(name) && (name.is_some() || !in_signature);
                let mut inner =
                    Group::new(group.delimiter(), rewrite(group.stream(), &wanted, new));
                inner.set_span(group.span());
                inner.to_tokens(&mut rewritten);
            }
            _ if is(Some(tree), '&')
                && !is(trees.get(at + 1), '\'')
                && wanted(None)
                && !in_signature =>
            {
                rewritten.extend(quote!(& #new))
            }
            _ => tree.to_tokens(&mut rewritten),
        }
        in_signature |= matches!(tree, TokenTree::Ident(name) if is_one_of(name, &["fn", "Fn", "FnMut", "FnOnce"]));
    }
    rewritten
}

impl TokenType {
    /// Settles the generics of the enum `name`. `None` if a parameter is left open.
    pub(super) fn new(
        name: &Ident,
        generics: &Generics,
        settings: &Settings,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let source = source_lifetime(generics, settings, diagnostics);
        let arguments = arguments(generics, settings, &source, diagnostics)?;
        let extras = match &settings.extras {
            Some(extras) => source.in_type(extras),
            None => quote!(()),
        };
        let error = match &settings.error {
            Some(error) => source.in_type(error),
            None => quote!(()),
        };
        let mut is_tied = source.is_in(&extras);
        let (mut source_parameter, mut other_lifetimes) = (None, Vec::new());
        for (index, parameter) in generics.lifetimes().enumerate() {
            is_tied |= !parameter.bounds.is_empty() || index > 0 && generics.where_clause.is_some();
            let code = source.in_code(parameter.to_token_stream());
            if parameter.lifetime.ident != *source.alias.as_ref().unwrap_or(&source.name.ident) {
                // An error must outlive the input, so one that borrows from elsewhere is a bound too.
                is_tied |=
                    SourceLifetime { name: parameter.lifetime.clone(), alias: None }.is_in(&error);
                other_lifetimes.push(code);
            } else if source_parameter.is_none() {
                source_parameter = Some(code);
            }
        }
        let mut predicates = Vec::new();
        if let Some(clause) = &generics.where_clause {
            // By index, since syn's iterator is dear to compile.
            for index in 0..clause.predicates.len() {
                if let predicate @ WherePredicate::Lifetime(_) = &clause.predicates[index] {
                    predicates.push(source.in_code(predicate.to_token_stream()));
                }
            }
        }
        Some(Self {
            fits_any_input: !is_tied,
            other_lifetimes,
            source_parameter: source_parameter.unwrap_or(source.name.to_token_stream()),
            predicates,
            whole: if arguments.is_empty() {
                quote!(#name)
            } else {
                quote!(#name<#(#arguments),*>)
            },
            extras,
            error,
            source,
        })
    }
}

/// What stands for each of the enum's parameters. `None` if one is left open.
fn arguments(
    generics: &Generics,
    settings: &Settings,
    source: &SourceLifetime,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<TokenStream>> {
    let parameters = generics.type_params().map_vec(|parameter| parameter.ident.to_string());
    for (name, _) in &settings.types {
        diagnostics.take(find(name, "type parameter", &parameters));
    }
    let mut arguments = Vec::new();
    for parameter in &generics.params {
        match parameter {
            GenericParam::Lifetime(parameter) => {
                arguments.push(source.in_code(parameter.lifetime.to_token_stream()))
            }
            GenericParam::Type(parameter) => match settings.concrete(&parameter.ident) {
                // As in logos, all its lifetimes are the input's unless `lifetime` is given.
                Some(concrete) if settings.lifetime.is_none() => {
                    let concrete = grouped_throughout(concrete.to_token_stream());
                    arguments.push(rewrite(concrete, &|_| true, &source.name));
                }
                Some(concrete) => arguments.push(source.in_type(concrete)),
                None => {
                    let problem =
                        LexerProblem::NoConcreteType { parameter: parameter.ident.to_string() };
                    diagnostics.error(parameter.ident.span(), problem);
                }
            },
            GenericParam::Const(parameter) => {
                diagnostics.error(parameter.ident.span(), LexerProblem::ConstParameter)
            }
        }
    }
    (arguments.len() == generics.params.len()).then_some(arguments)
}

/// The input's lifetime is `'s`, unless the user names one of the enum's.
fn source_lifetime(
    generics: &Generics,
    settings: &Settings,
    diagnostics: &mut Diagnostics,
) -> SourceLifetime {
    let names = generics.lifetimes().map_vec(|parameter| parameter.lifetime.ident.to_string());
    let mut declared = generics.lifetimes();
    let (name, alias) = match (&settings.lifetime, declared.next(), declared.next()) {
        (Some(Some(named)), ..) => {
            diagnostics.take(find(&named.ident, "lifetime", &names));
            (named.clone(), None)
        }
        (Some(None), ..) | (None, None, _) => {
            let mut fresh = String::from("s");
            while names.contains(&fresh) {
                fresh.push('_');
            }
            (Lifetime::new(&format!("'{fresh}"), Span::call_site()), None)
        }
        (None, Some(only), None) => {
            let own = &only.lifetime.ident;
            (Lifetime::new("'s", Span::call_site()), (own != "s").then_some(own.clone()))
        }
        (None, Some(first), Some(second)) => {
            diagnostics.error(second.lifetime.span(), LexerProblem::SeveralLifetimes);
            (first.lifetime.clone(), None)
        }
    };
    SourceLifetime { name, alias }
}
