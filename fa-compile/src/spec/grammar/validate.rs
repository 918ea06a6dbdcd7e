//! The checks that need the whole grammar: rules that derive nothing, or that nothing uses.

use proc_macro2::Span;

use super::problem::GrammarProblem;
use super::resolver::Named;
use super::syntax::Rule;
use super::{GrammarSpec, Input, Options};
use crate::collections::CollectVec;
use crate::context_free::analysis::productive;
use crate::context_free::ebnf::{Atom, Item};
use crate::context_free::lower::lower_tokens;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::graph::components;

pub(super) fn rules(
    spec: &GrammarSpec,
    written: &[Rule],
    named: &[Named],
    diagnostics: &mut Diagnostics,
) {
    let (productive, used, recursive) =
        (productive(&lower_tokens(&spec.ebnf)), used(spec), inline_cycles(spec));
    let mut instances = vec![Vec::new(); written.len()];
    for rule in named {
        instances[rule.place].push(rule.id.index());
    }
    for (place, rule) in written.iter().enumerate() {
        let (name, span) = (rule.name.to_string(), rule.name.span());
        let (mut is_productive, mut is_used, mut is_recursive) = (true, false, false);
        for &instance in &instances[place] {
            is_productive &= productive[instance];
            is_used |= used[instance];
            is_recursive |= recursive[instance];
        }
        if rule.is_public {
            clashes(rule, written, diagnostics);
        }
        if is_recursive {
            diagnostics.error(span, GrammarProblem::RecursiveInline(name));
        } else if (place == 0 || rule.is_public) && !is_productive {
            diagnostics.error(span, GrammarProblem::EmptyEntry(name));
        } else if !rule.may_be_unused && !is_productive {
            diagnostics.push(Diagnostic::warning(span, GrammarProblem::Unproductive(name)));
        } else if !rule.may_be_unused && !is_used {
            diagnostics.push(Diagnostic::warning(span, GrammarProblem::Unreachable(name)));
        }
    }
}

/// By rule: whether writing it out would never end. A list is never written out beyond its being
/// empty or not.
fn inline_cycles(spec: &GrammarSpec) -> Vec<bool> {
    let mut successors = Vec::new();
    for rule in &spec.ebnf.rules {
        let mut inner = Vec::new();
        for alternative in &rule.alternatives {
            for item in &alternative.items {
                if let Item::One(Atom::Rule(id)) | Item::Optional(Atom::Rule(id)) = item
                    && (spec.rules[id.index()].is_inline || spec.rules[id.index()].name.is_none())
                {
                    inner.push(id.index());
                }
            }
        }
        successors.push(inner);
    }
    let mut recursive = vec![false; successors.len()];
    for members in &components(&successors) {
        let is_cycle = members.len() > 1 || successors[members[0]].contains(&members[0]);
        for &member in members {
            recursive[member] = is_cycle;
        }
    }
    recursive
}

/// The rules that an entry rule names, directly or not. One that only an unproductive rule names
/// counts as used, so that one mistake gets one warning.
fn used(spec: &GrammarSpec) -> Vec<bool> {
    let mut used = vec![false; spec.ebnf.rules.len()];
    let mut pending = spec.entries.iter().map_vec(|id| id.index());
    while let Some(rule) = pending.pop() {
        if !std::mem::replace(&mut used[rule], true) {
            pending.append(&mut spec.named_by(rule));
        }
    }
    used
}

/// `pub from` would be a second `parse_from`, and `pub x_from` beside `pub x` a second `parse_x_from`.
fn clashes(rule: &Rule, all: &[Rule], diagnostics: &mut Diagnostics) {
    let name = rule.name.to_string();
    let is_taken = |suffix: &str| {
        let Some(stem) = name.strip_suffix(suffix) else { return false };
        let Some(entry) = stem.strip_suffix("_") else { return stem.is_empty() };
        all.iter().any(|other| other.is_public && other.name == entry)
    };
    if is_taken("recovering") || is_taken("from") || is_taken("recovering_from") {
        let function = format!("parse_{name}");
        diagnostics.error(rule.name.span(), GrammarProblem::ClashingEntry { name, function });
    }
}

pub(super) fn file_options(options: &Options, span: Span, diagnostics: &mut Diagnostics) {
    let is_plain = matches!(options.input(), Input::Characters)
        && options.terminals.is_empty()
        && options.levels.is_empty()
        && options.state.is_empty()
        && options.error.is_none();
    if !is_plain {
        diagnostics.error(span, GrammarProblem::FileWithOptions);
    }
}
