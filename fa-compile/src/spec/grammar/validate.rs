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
    named.iter().for_each(|it| instances[it.place].push(it.id.index()));
    for (place, (rule, instances)) in written.iter().zip(instances).enumerate() {
        let (name, span) = (rule.name.to_string(), rule.name.span());
        let is_productive = instances.iter().all(|&it| productive[it]);
        if rule.is_public {
            clashes(rule, written, diagnostics);
        }
        if instances.iter().any(|&it| recursive[it]) {
            diagnostics.error(span, GrammarProblem::RecursiveInline(name));
        } else if (place == 0 || rule.is_public) && !is_productive {
            diagnostics.error(span, GrammarProblem::EmptyEntry(name));
        } else if !rule.may_be_unused && !is_productive {
            diagnostics.push(Diagnostic::warning(span, GrammarProblem::Unproductive(name)));
        } else if !rule.may_be_unused && !instances.iter().any(|&it| used[it]) {
            diagnostics.push(Diagnostic::warning(span, GrammarProblem::Unreachable(name)));
        }
    }
}

/// By rule: whether writing it out would never end. A list is never written out beyond its being
/// empty or not.
fn inline_cycles(spec: &GrammarSpec) -> Vec<bool> {
    let inner = |item: &Item| match *item {
        Item::One(Atom::Rule(id)) | Item::Optional(Atom::Rule(id)) => {
            let rule = &spec.rules[id.index()];
            (rule.is_inline || rule.name.is_none()).then_some(id.index())
        }
        _ => None,
    };
    let successors = (spec.ebnf.rules.iter()).map_vec(|rule| {
        rule.alternatives.iter().flat_map(|it| &it.items).filter_map(inner).collect_vec()
    });
    let mut recursive = vec![false; successors.len()];
    for members in components(&successors) {
        let is_cycle = members.len() > 1 || successors[members[0]].contains(&members[0]);
        members.into_iter().for_each(|member| recursive[member] = is_cycle);
    }
    recursive
}

/// The rules that an entry rule names, directly or not. One that only an unproductive rule names
/// counts as used, so that one mistake gets one warning.
fn used(spec: &GrammarSpec) -> Vec<bool> {
    let mut used = vec![false; spec.ebnf.rules.len()];
    let mut pending = spec.entries.clone();
    while let Some(rule) = pending.pop() {
        if std::mem::replace(&mut used[rule.index()], true) {
            continue;
        }
        let items = spec.ebnf.rules[rule.index()].alternatives.iter().flat_map(|it| &it.items);
        pending.extend(items.flat_map(|item| item.atoms()).filter_map(|atom| match atom {
            Atom::Rule(rule) => Some(rule),
            Atom::Leaf(_) => None,
        }));
    }
    used
}

/// `pub from` would be a second `parse_from`, and `pub x_from` beside `pub x` a second `parse_x_from`.
fn clashes(rule: &Rule, all: &[Rule], diagnostics: &mut Diagnostics) {
    let name = rule.name.to_string();
    let is_taken = |suffix: &str| {
        let stem = name.strip_suffix(suffix);
        let entry = stem.and_then(|stem| stem.strip_suffix('_'));
        stem == Some("")
            || all.iter().any(|other| other.is_public && entry.is_some_and(|it| other.name == it))
    };
    if ["recovering", "from", "recovering_from"].into_iter().any(is_taken) {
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
