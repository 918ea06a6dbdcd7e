//! Checks the uses of names in the rules as written, before those with parameters are expanded.
//!
//! Expansion is endless exactly when a parameter comes back to itself inside a larger argument, as
//! in `r<T> = r<(T T)>`: a cycle with such an edge in the graph of what is passed to what.

use proc_macro2::Span;
use syn::Ident;

use super::problem::GrammarProblem;
use super::syntax::{Rule, Symbol, Text};
use crate::collections::{CollectVec, TextInterner};
use crate::diagnostic::{Diagnostic, Diagnostics, suggestion};
use crate::graph::components;

/// The rules of a grammar, by name.
pub(super) struct Names<'a> {
    pub(super) rules: &'a [Rule],
    places: TextInterner,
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
        let mut places = TextInterner::default();
        for rule in rules {
            places.insert(&rule.name.to_string());
        }
        Self { rules, places }
    }

    /// The place of the rule of this name.
    pub(super) fn find(&self, name: &Ident) -> Option<usize> {
        self.places.find(&name.to_string())
    }

    /// Reports each wrong use, and says whether expansion ends.
    pub(super) fn check(&self, diagnostics: &mut Diagnostics) -> bool {
        let mut firsts = vec![0];
        for rule in self.rules {
            firsts.push(firsts[firsts.len() - 1] + rule.parameters.len());
        }
        let mut passings = Vec::new();
        for (place, rule) in self.rules.iter().enumerate() {
            if !rule.parameters.is_empty() && (place == 0 || rule.is_public) {
                diagnostics.error(rule.name.span(), GrammarProblem::EntryWithParameters);
            }
            let mut symbols = Vec::new();
            for alternative in &rule.alternatives {
                alternative.add_to(&mut symbols);
            }
            for symbol in &symbols {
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
                for (at, argument) in arguments.iter().enumerate() {
                    let growth = (argument.all().len() > 1).then_some(argument.span());
                    for passed in argument.parameters(rule) {
                        let (from, to) = (firsts[place] + passed, firsts[callee] + at);
                        passings.push(Passing { from, to, growth });
                    }
                }
            }
        }
        let endless = endless(firsts[self.rules.len()], &passings);
        endless.iter().for_each(|&span| diagnostics.error(span, GrammarProblem::EndlessExpansion));
        endless.is_empty()
    }

    /// The place of the rule that a name in `user` stands for, unless it is a parameter or `error`.
    fn callee(&self, user: &Rule, name: &Ident, given: usize) -> Result<Option<usize>, Diagnostic> {
        let (is_parameter, text) = (user.parameter(name).is_some(), name.to_string());
        let place = if is_parameter { None } else { self.find(name) };
        let wanted = if let Some(place) = place { self.rules[place].parameters.len() } else { 0 };
        let problem = if place.is_none() && !is_parameter && name != "error" {
            let mut known = self.rules.iter().map_vec(|rule| rule.name.to_string());
            for parameter in &user.parameters {
                known.push(parameter.to_string());
            }
            let nearest = suggestion(&text, &known);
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
            && matches!(hir, Ok(hir) if !matches!(hir.kind(), HirKind::Literal(_) | HirKind::Empty))
    };
    !text.is_regex
        && text.options.is_empty()
        && text.literal.token().to_string().starts_with('r')
        && is_pattern(&text.literal.value())
}
