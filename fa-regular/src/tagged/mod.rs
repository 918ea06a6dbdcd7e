//! Tagged automata, which find where the groups of a match begin and end.
//!
//! A *tag* is one end of a group. It sits on NFA states, and a path that passes one sets the tag to
//! its offset in the input. Of the paths that read a whole input, the one that takes the earliest
//! edges wins, and a tag's value is the last that this path gave it. Those are the regex crate's
//! groups.
//!
//! | File | Step |
//! |---|---|
//! | `builder.rs` | Regexes and their combinations become a [`TaggedNfa`] |
//! | `looks.rs` | Its anchors and word boundaries are replaced by states |
//! | `nfa.rs` | Its closure, and a simulation for automata that are run only once |
//! | `distance.rs` | A tag at a fixed distance from another is left out |
//! | `determinize.rs` | The rest get registers in a [`TaggedDfa`] |
//! | `simplify.rs` | Assignments that nothing reads are dropped, and equal states merged |
//!
//! The method is TDFA(1), from Borsotti and Trofimovich, "A closer look at TDFA", 2022.
//! Only fields need it. It is not in fa-automata, because two crates wait for that one to compile.

mod builder;
mod determinize;
mod dfa;
mod distance;
mod graph;
mod looks;
mod nfa;
mod simplify;

pub use builder::{Builder, Part, Scope};
pub use dfa::{ActionId, Assignment, ExitId, RegisterId, TaggedDfa};
pub use distance::{Base, Place};
pub use nfa::TaggedNfa;

use crate::index::index_type;
use crate::regular::TagId;
use regex_syntax::hir::{Capture, Hir, HirKind};

index_type! {
    /// A group whose place is wanted, by its position in [`Groups::wanted`].
    pub struct GroupId;
}

impl GroupId {
    /// The tag at its start.
    pub fn open(self) -> TagId {
        TagId::new(2 * self.index())
    }

    /// The tag at its end.
    pub fn close(self) -> TagId {
        TagId::new(2 * self.index() + 1)
    }
}

/// The names of the groups that are wanted, and of those that there are.
#[derive(Default)]
pub struct Groups {
    /// The groups that get tags.
    pub wanted: Vec<String>,
    /// The groups that have been met, each once, but for those in `rules`.
    pub met: Vec<String>,
    /// The rules that have been met and are not wanted, spelled as a field would be.
    pub rules: Vec<String>,
    /// Whether a part was restricted by a filter, whose own groups are never met.
    pub is_filtered: bool,
}

impl Groups {
    /// The number of the group of this name, if it is wanted.
    fn find(&self, name: &str) -> Option<GroupId> {
        position(&self.wanted, name).map(GroupId::new)
    }

    /// Notes that there is a group of this name.
    fn meet(&mut self, name: &str) {
        if position(&self.met, name).is_none() {
            self.met.push(name.to_owned());
        }
    }

    /// A rule's name with `_` for each `-` or blank.
    #[inline]
    pub fn field_name(rule: &str) -> String {
        let mut name = String::new();
        for letter in rule.chars() {
            name.push(if letter == '-' || letter == ' ' { '_' } else { letter });
        }
        name
    }

    /// Notes a rule of a grammar, and gives its number if it is wanted. Letter case does not count.
    #[inline]
    pub fn meet_rule(&mut self, name: &str) -> Option<GroupId> {
        let name = Self::field_name(name);
        let wanted = self.wanted.iter().position(|wanted| wanted.eq_ignore_ascii_case(&name));
        let Some(wanted) = wanted else {
            self.rules.push(name.to_ascii_lowercase());
            return None;
        };
        self.meet(&self.wanted[wanted].clone());
        Some(GroupId::new(wanted))
    }
}

/// The names of a regex's groups, from left to right.
pub fn group_names(hir: &Hir) -> Vec<String> {
    /// It recurses on the regex's nesting, which regex-syntax limits.
    fn collect(hir: &Hir, names: &mut Vec<String>) {
        if let HirKind::Capture(Capture { name: Some(name), .. }) = hir.kind() {
            names.push(String::from(&**name));
        }
        for part in hir.kind().subs() {
            collect(part, names);
        }
    }
    let mut names = Vec::new();
    collect(hir, &mut names);
    names
}

fn position(names: &[String], name: &str) -> Option<usize> {
    names.iter().position(|known| known == name)
}
