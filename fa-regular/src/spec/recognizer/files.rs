//! What a recognizer asks of `abnf("file", "rule")` and `ebnf("file", "rule")`.

use super::groups::NoGroups;
use crate::budget::Budget;
use crate::diagnostic::Diagnostics;
use crate::regular::tagged::{Builder, Part};
use crate::regular::{Dfa, Unit};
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

/// Reads files of rules. They hold grammars, so fa-compile implements this.
pub trait RuleFiles {
    /// The minimal DFA of the rule, over all of `unit`'s alphabet. `None` after an error.
    fn language(
        &mut self,
        rule: &FileRule,
        unit: Unit,
        budget: &mut Budget,
        diagnostics: &mut Diagnostics,
    ) -> Option<Dfa<bool>>;

    /// Writes out a rule that has a language as `part`, with a group for each rule that it names.
    fn groups(
        &mut self,
        rule: &FileRule,
        builder: &mut Builder,
        part: Part,
        budget: &mut Budget,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), NoGroups>;
}
