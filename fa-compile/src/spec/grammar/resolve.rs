//! From a grammar as written to its [`GrammarSpec`].

use std::path::{Path, PathBuf};

use super::names::Names;
use super::problem::GrammarProblem;
use super::resolver::Resolver;
use super::syntax::{self, Rule};
use super::{GrammarSpec, validate};
use crate::collections::{CollectVec, TextInterner};
use crate::diagnostic::{Diagnostic, Diagnostics};

/// Resolves and validates one grammar. A file of rules is looked for in `root` and added to `files`.
/// Gives nothing after an error.
pub fn resolve(
    item: syntax::Item,
    root: &Path,
    files: &mut Vec<PathBuf>,
    diagnostics: &mut Diagnostics,
) -> Option<GrammarSpec> {
    let known_errors = diagnostics.error_count();
    let syntax::Item { options, visibility, name, body, incomplete, has_conditions, .. } = item;
    let rules = match body {
        syntax::Body::Rules(rules) => rules,
        syntax::Body::File(start) => {
            validate::file_options(&options, name.span(), diagnostics);
            let budget = &mut options.budget();
            let ebnf = crate::spec::rule_file::load(&start, root, files, budget, diagnostics)?;
            let (terminals, rules, entries) = (Vec::new(), Vec::new(), vec![ebnf.start]);
            let spec = GrammarSpec { name, visibility, options, ebnf, terminals, rules, entries };
            return (!incomplete && diagnostics.error_count() == known_errors).then_some(spec);
        }
    };
    if rules.is_empty() && !incomplete {
        diagnostics.error(name.span(), GrammarProblem::NoRules);
    }
    let rules = distinct(rules, diagnostics);
    let names = Names::new(&rules);
    let Resolver { terminals, mut ebnf, specs, named, .. } =
        Resolver::run(&options, &names, diagnostics);
    if incomplete || diagnostics.error_count() > known_errors {
        return None;
    }
    // What is unused here may be used under another configuration.
    let unused = if has_conditions { Vec::new() } else { terminals.unused() };
    for &span in &unused {
        diagnostics.push(Diagnostic::warning(span, GrammarProblem::UnusedDeclaration));
    }
    ebnf.leaves = terminals.leaves;
    let terminals = terminals.terminals;
    let entries = named
        .iter()
        .filter_map_vec(|it| (it.place == 0 || rules[it.place].is_public).then_some(it.id));
    let spec = GrammarSpec { name, visibility, options, ebnf, terminals, rules: specs, entries };
    validate::rules(&spec, &rules, &named, diagnostics);
    (diagnostics.error_count() == known_errors).then_some(spec)
}

/// The first rule of each name. A later one is an error, and is checked as part of the first.
fn distinct(rules: Vec<Rule>, diagnostics: &mut Diagnostics) -> Vec<Rule> {
    let mut places = TextInterner::default();
    let mut kept: Vec<Rule> = Vec::new();
    for mut rule in rules {
        let place = places.intern(&rule.name.to_string());
        let Some(first) = kept.get_mut(place) else {
            kept.push(rule);
            continue;
        };
        let problem = GrammarProblem::RepeatedRule(rule.name.to_string());
        let error = Diagnostic::error(rule.name.span(), problem);
        diagnostics.push(error.with_related(first.name.span(), "the first definition is here"));
        first.alternatives.append(&mut rule.alternatives);
    }
    kept
}
