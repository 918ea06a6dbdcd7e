//! The enum's generic parameters, and the lifetime of the input.

use super::LexerProblem;
use super::callback::mentions;
use super::options::choose;
use super::settings::Settings;
use crate::collections::CollectVec;
use crate::diagnostic::Diagnostics;
use crate::spec::fragments::grouped_throughout;
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics, Lifetime, LifetimeParam, WherePredicate};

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
    pub fn in_code(&self, code: impl ToTokens) -> TokenStream {
        let code = code.into_token_stream();
        match &self.alias {
            Some(alias) if mentions(code.clone(), alias) => {
                grouped_throughout(rewrite(code, &|name| name == Some(alias), &self.name))
            }
            _ => code,
        }
    }

    /// Likewise for a type, where a lifetime that is left out is the input's too.
    fn in_type(&self, written: impl ToTokens) -> TokenStream {
        let written = self.in_code(grouped_throughout(written.into_token_stream()));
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
                rewritten.extend([TokenTree::from(new.ident.clone())])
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
        in_signature |= matches!(tree, TokenTree::Ident(name) if ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|word| name == word));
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
        let is_source = |parameter: &&LifetimeParam| {
            parameter.lifetime.ident == *source.alias.as_ref().unwrap_or(&source.name.ident)
        };
        let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let extras =
            settings.extras.as_ref().map_or_else(|| quote!(()), |extras| source.in_type(extras));
        let error =
            settings.error.as_ref().map_or_else(|| quote!(()), |error| source.in_type(&error.0));
        let bounded = generics.where_clause.is_some() && generics.lifetimes().count() > 1
            || generics.lifetimes().any(|it| !it.bounds.is_empty());
        // An error must outlive the input, so one that borrows from elsewhere is a bound too.
        let borrows_elsewhere = |it: &LifetimeParam| {
            !is_source(&it)
                && SourceLifetime { name: it.lifetime.clone(), alias: None }.is_in(&error)
        };
        Some(Self {
            fits_any_input: !(source.is_in(&extras)
                || bounded
                || generics.lifetimes().any(borrows_elsewhere)),
            other_lifetimes: generics
                .lifetimes()
                .filter(|it| !is_source(it))
                .map_vec(|it| source.in_code(it)),
            source_parameter: generics
                .lifetimes()
                .find(is_source)
                .map_or_else(|| source.name.to_token_stream(), |it| source.in_code(it)),
            predicates: predicates
                .filter(|it| matches!(it, WherePredicate::Lifetime(_)))
                .map_vec(|it| source.in_code(it)),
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
    let parameters = generics.type_params().map_vec(|parameter| (parameter.ident.to_string(), ()));
    for (name, _) in &settings.types {
        diagnostics.take(choose(name, "type parameter", &parameters));
    }
    let mut argument = |parameter: &GenericParam| {
        let (span, problem) = match parameter {
            GenericParam::Lifetime(parameter) => {
                return Some(source.in_code(&parameter.lifetime));
            }
            GenericParam::Type(parameter) => {
                match settings.types.iter().find(|given| given.0 == parameter.ident) {
                    // As in logos, all its lifetimes are the input's unless `lifetime` is given.
                    Some((_, concrete)) if settings.lifetime.is_none() => {
                        let concrete = grouped_throughout(concrete.to_token_stream());
                        return Some(rewrite(concrete, &|_| true, &source.name));
                    }
                    Some((_, concrete)) => return Some(source.in_type(concrete)),
                    None => (
                        parameter.ident.span(),
                        LexerProblem::NoConcreteType { parameter: parameter.ident.to_string() },
                    ),
                }
            }
            GenericParam::Const(parameter) => {
                (parameter.ident.span(), LexerProblem::ConstParameter)
            }
        };
        diagnostics.error(span, problem);
        None
    };
    let arguments = generics.params.iter().map_vec(&mut argument);
    arguments.into_iter().collect()
}

/// The input's lifetime is `'s`, unless the user names one of the enum's.
fn source_lifetime(
    generics: &Generics,
    settings: &Settings,
    diagnostics: &mut Diagnostics,
) -> SourceLifetime {
    let declared = generics.lifetimes().map_vec(|parameter| &parameter.lifetime);
    let mut fresh = String::from("'s");
    while declared.iter().any(|lifetime| lifetime.to_string() == fresh) {
        fresh.push('_');
    }
    let fresh = SourceLifetime { name: Lifetime::new(&fresh, Span::call_site()), alias: None };
    match (&settings.lifetime, &declared[..]) {
        (Some(Some(named)), _) => {
            let choices = declared.iter().map_vec(|lifetime| (lifetime.ident.to_string(), ()));
            diagnostics.take(choose(&named.ident, "lifetime", &choices));
            SourceLifetime { name: named.clone(), alias: None }
        }
        (Some(None), _) | (None, []) => fresh,
        (None, [only]) => SourceLifetime {
            name: Lifetime::new("'s", Span::call_site()),
            alias: Some(only.ident.clone()).filter(|name| name != "s"),
        },
        (None, [first, second, ..]) => {
            diagnostics.error(second.span(), LexerProblem::SeveralLifetimes);
            SourceLifetime { name: (*first).clone(), alias: None }
        }
    }
}
