//! The rules of a variant with named fields.
//!
//! To the rest of the lexer such a rule is one with a callback, whose code is generated.

use super::{Callback, LexerProblem, Rule};
use crate::budget::{Budget, OverBudget};
use crate::diagnostic::Diagnostics;
use crate::regular::regex_in_text;
use crate::regular::{Neighbors, Preference, Unit};
use crate::spec::fields::{FieldProblem, Fields};
use crate::tagged::{Builder, Groups, Scope, TaggedNfa};
use proc_macro2::Ident;

/// Gives each of the rules of `variant` the automaton of its groups, within `millions` of steps.
/// A field needs a group in one of them; in the others it is absent.
pub(super) fn attach(
    variant: &Ident,
    written: &syn::FieldsNamed,
    rules: &mut [Rule],
    (unit, millions): (Unit, u64),
    diagnostics: &mut Diagnostics,
) {
    let (fields, known_errors) = (&Fields::new(written), diagnostics.error_count());
    let too_large =
        |rule: &Rule, cause| LexerProblem::TooLarge { rule: Some(rule.to_string()), cause };
    let (budget, mut groups, mut nfas) =
        (&mut Budget::millions(millions), Groups::default(), Vec::new());
    for rule in &*rules {
        if rule.callback.is_some() || rule.skips {
            let problem = FieldProblem::Callback { variant: variant.to_string() };
            return diagnostics.error(rule.pattern.span(), problem);
        }
        match tagged(rule, fields, unit, budget) {
            Ok(nfa) => {
                groups.met.append(&mut nfa.groups.met.clone());
                nfas.push(nfa);
            }
            Err(cause) => return diagnostics.error(rule.pattern.span(), too_large(rule, cause)),
        }
    }
    fields.check_names(&groups, diagnostics);
    if diagnostics.error_count() > known_errors {
        return;
    }
    for (number, rule) in rules.iter_mut().enumerate() {
        match fields.automaton(&nfas[number], &rule.to_string(), budget, diagnostics) {
            Ok(automaton) => rule.fields = Some((fields.clone(), automaton)),
            Err(cause) => return diagnostics.error(rule.pattern.span(), too_large(rule, cause)),
        }
        rule.callback = Some(Callback::generated(number));
    }
}

/// The paths of the rule's regex whose text passes its `and` and `except`.
fn tagged(
    rule: &Rule,
    fields: &Fields,
    unit: Unit,
    budget: &mut Budget,
) -> Result<TaggedNfa, OverBudget> {
    let mut builder = Builder::new(unit, Scope::InText, fields.groups.clone());
    let mut part = builder.part(budget)?;
    builder.regex(&rule.regex, part, budget)?;
    for condition in &rule.filters {
        let filter = regex_in_text(&condition.regex, unit, Preference::All, budget)?
            .map(|before| Neighbors::those(|next| before.contains(next) == condition.wanted));
        let inner = std::mem::replace(&mut part, builder.part(budget)?);
        builder.restrict(inner, &filter, part, budget)?;
    }
    builder.finish(part, budget)
}
