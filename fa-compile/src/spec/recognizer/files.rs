//! The files of rules that a `recognizer!` names.

use super::groups::NoGroups;
use crate::budget::Budget;
use crate::diagnostic::Diagnostics;
use crate::regular::{Dfa, Unit};
use crate::tagged::{Builder, Part};
use std::path::{Path, PathBuf};
use syn::{Ident, LitStr};

/// A rule of a file, as written.
pub struct FileRule {
    /// `abnf` or `ebnf`.
    pub notation: Ident,
    /// The file, from the crate's root.
    pub path: LitStr,
    /// The rule.
    pub rule: LitStr,
}

/// Where the paths of files start, and which have been read.
pub struct Files {
    /// The folder of the crate's Cargo.toml.
    pub root: PathBuf,
    /// The absolute path of each file that was read, even if it has mistakes.
    pub read: Vec<PathBuf>,
}

impl Files {
    /// Nothing is read yet.
    pub fn new(root: &Path) -> Self {
        Self { root: root.to_owned(), read: Vec::new() }
    }
}

#[cfg(feature = "grammar")]
impl Files {
    /// The minimal DFA of the rule, over all of `unit`'s alphabet. `None` after an error.
    pub(super) fn language(
        &mut self,
        rule: &FileRule,
        unit: Unit,
        budget: &mut Budget,
        diagnostics: &mut Diagnostics,
    ) -> Option<Dfa<bool>> {
        let ebnf =
            crate::spec::rule_file::load(rule, &self.root, &mut self.read, budget, diagnostics)?;
        let dfa = crate::context_free::rule_file::regular(&ebnf, unit, budget);
        dfa.map_err(|problem| diagnostics.error(rule.rule.span(), problem)).ok()
    }

    /// Writes out a rule that has a language as `part`, with a group for each rule that it names.
    pub(super) fn groups(
        &mut self,
        rule: &FileRule,
        builder: &mut Builder,
        part: Part,
        budget: &mut Budget,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), NoGroups> {
        use super::rule_groups::{NotTagged, add};
        use crate::spec::fields::FieldProblem;
        let ebnf =
            crate::spec::rule_file::load(rule, &self.root, &mut Vec::new(), budget, diagnostics);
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
impl Files {
    pub(super) fn language(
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

    pub(super) fn groups(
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
