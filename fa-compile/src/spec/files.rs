//! The files of rules that a `recognizer!` names.

use super::recognizer::{FileRule, NoGroups, RuleFiles};
use crate::budget::Budget;
use crate::diagnostic::Diagnostics;
use crate::regular::tagged::{Builder, Part};
use crate::regular::{Dfa, Unit};
use std::path::{Path, PathBuf};

/// Where the paths of files start, and which have been read.
pub struct Files<'a> {
    /// The folder of the crate's Cargo.toml.
    pub root: &'a Path,
    /// The absolute path of each file that was read, even if it has mistakes.
    pub read: Vec<PathBuf>,
}

impl<'a> Files<'a> {
    /// Nothing is read yet.
    pub fn new(root: &'a Path) -> Self {
        Self { root, read: Vec::new() }
    }
}

#[cfg(feature = "grammar")]
impl RuleFiles for Files<'_> {
    fn language(
        &mut self,
        rule: &FileRule,
        unit: Unit,
        budget: &mut Budget,
        diagnostics: &mut Diagnostics,
    ) -> Option<Dfa<bool>> {
        let ebnf = super::rule_file::load(rule, self.root, &mut self.read, budget, diagnostics)?;
        let dfa = crate::context_free::rule_file::regular(&ebnf, unit, budget);
        dfa.map_err(|problem| diagnostics.error(rule.rule.span(), problem)).ok()
    }

    fn groups(
        &mut self,
        rule: &FileRule,
        builder: &mut Builder,
        part: Part,
        budget: &mut Budget,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), NoGroups> {
        use super::fields::FieldProblem;
        use crate::context_free::tagged::{NotTagged, add};
        let ebnf = super::rule_file::load(rule, self.root, &mut Vec::new(), budget, diagnostics);
        let ebnf = ebnf.ok_or(NoGroups::Reported)?;
        budget.spend(256 * ebnf.rules.len())?;
        add(&ebnf, builder, part, budget).map_err(|problem| match problem {
            NotTagged::OverBudget(over) => over.into(),
            NotTagged::Recursive(name) => {
                diagnostics.error(rule.rule.span(), FieldProblem::Recursive(name));
                NoGroups::Reported
            }
        })
    }
}

#[cfg(not(feature = "grammar"))]
impl RuleFiles for Files<'_> {
    fn language(
        &mut self,
        rule: &FileRule,
        _: Unit,
        _: &mut Budget,
        diagnostics: &mut Diagnostics,
    ) -> Option<Dfa<bool>> {
        diagnostics.error(
            rule.path.span(),
            "a file of rules needs the feature `derive` of fa-runtime, or `grammar` of fa-compile in a build script",
        );
        None
    }

    fn groups(
        &mut self,
        _: &FileRule,
        _: &mut Builder,
        _: Part,
        _: &mut Budget,
        _: &mut Diagnostics,
    ) -> Result<(), NoGroups> {
        Err(NoGroups::Reported)
    }
}
