//! Checks the uses of names in the rules as written, before those with parameters are expanded.
//!
//! Expansion is endless exactly when a parameter comes back to itself inside a larger argument, as
//! in `r<T> = r<(T T)>`: a cycle with such an edge in the graph of what is passed to what.

use proc_macro2::Span;
use std::collections::HashMap;
use syn::Ident;

use super::problem::GrammarProblem;
use super::syntax::{Rule, Symbol, Text};
use crate::collections::CollectVec;
use crate::diagnostic::{Diagnostic, Diagnostics, nearest};
use crate::graph::components;

/// The rules of a grammar, by name.
pub(super) struct Names<'a> {
    pub(super) rules: &'a [Rule],
    places: HashMap<String, usize>,
}

/// A parameter is passed to another. Each is a number among those of all rules.
struct Passing {
    from: usize,
    to: usize,
    /// The argument, if it is more than the parameter.
    growth: Option<Span>,
}

impl<'a> Names<'a> {
    /// No two of the rules may have one name.
    pub(super) fn new(rules: &'a [Rule]) -> Self {
        Self { rules, places: rules.iter().map(|rule| rule.name.to_string()).zip(0..).collect() }
    }

    /// The place of the rule of this name.
    pub(super) fn find(&self, name: &Ident) -> Option<usize> {
        self.places.get(&name.to_string()).copied()
    }

    /// Reports each wrong use, and says whether expansion ends.
    pub(super) fn check(&self, diagnostics: &mut Diagnostics) -> bool {
        let mut firsts = vec![0];
        self.rules
            .iter()
            .for_each(|it| firsts.push(firsts[firsts.len() - 1] + it.parameters.len()));
        let mut passings = Vec::new();
        for (place, rule) in self.rules.iter().enumerate() {
            if !rule.parameters.is_empty() && (place == 0 || rule.is_public) {
                diagnostics.error(rule.name.span(), GrammarProblem::EntryWithParameters);
            }
            let parts = rule.alternatives.iter().flat_map(|it| &it.parts);
            for symbol in parts.flat_map(|part| part.symbol.all()) {
                if let Symbol::Text(text) = symbol
                    && looks_like_regex(text)
                {
                    let problem = GrammarProblem::RawLiteral(text.literal.token().to_string());
                    diagnostics.push(Diagnostic::warning(text.literal.span(), problem));
                }
                let Symbol::Name(name, arguments) = symbol else { continue };
                let Some(Some(callee)) = diagnostics.take(self.callee(rule, name, arguments.len()))
                else {
                    continue;
                };
                for (argument, to) in arguments.iter().zip(firsts[callee]..) {
                    let growth = (argument.all().len() > 1).then(|| argument.span());
                    let passed = argument.parameters(rule).into_iter();
                    passings.extend(passed.map(|it| Passing {
                        from: firsts[place] + it,
                        to,
                        growth,
                    }));
                }
            }
        }
        let endless = endless(firsts[self.rules.len()], &passings);
        endless.iter().for_each(|&span| diagnostics.error(span, GrammarProblem::EndlessExpansion));
        endless.is_empty()
    }

    /// The place of the rule that a name in `user` stands for, unless it is a parameter or `error`.
    fn callee(&self, user: &Rule, name: &Ident, given: usize) -> Result<Option<usize>, Diagnostic> {
        let (is_parameter, text) = (user.parameters.contains(name), name.to_string());
        let place = self.find(name).filter(|_| !is_parameter);
        let wanted = place.map_or(0, |it| self.rules[it].parameters.len());
        let problem = if place.is_none() && !is_parameter && name != "error" {
            let known = self.rules.iter().map(|rule| &rule.name).chain(&user.parameters);
            let known = known.map_vec(Ident::to_string);
            let nearest = nearest(&text, known.iter().map(String::as_str)).map(str::to_owned);
            GrammarProblem::UndefinedRule { name: text, nearest }
        } else if wanted != given {
            GrammarProblem::ArgumentCount { name: text, wanted, given }
        } else {
            return Ok(place);
        };
        Err(Diagnostic::error(name.span(), problem))
    }
}

/// One growing argument from each cycle that has any.
fn endless(parameters: usize, passings: &[Passing]) -> Vec<Span> {
    let mut successors = vec![Vec::new(); parameters];
    passings.iter().for_each(|it| successors[it.from].push(it.to));
    let growth = |members: Vec<usize>| {
        let inside = |it: &&Passing| members.contains(&it.from) && members.contains(&it.to);
        passings.iter().filter(inside).find_map(|it| it.growth)
    };
    components(&successors).into_iter().filter_map_vec(growth)
}

/// Whether a plain literal is a raw string that would match other text as a regex, as lalrpop reads it.
fn looks_like_regex(text: &Text) -> bool {
    use regex_syntax::hir::HirKind;
    let is_pattern = |pattern: &str| {
        let hir = regex_syntax::parse(pattern);
        pattern.len() > 1
            && hir.is_ok_and(|it| !matches!(it.kind(), HirKind::Literal(_) | HirKind::Empty))
    };
    !text.is_regex
        && text.options.is_empty()
        && text.literal.token().to_string().starts_with('r')
        && is_pattern(&text.literal.value())
}
