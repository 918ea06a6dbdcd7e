//! A lexer as the user wrote it: an enum with `#[lexer]`, `#[token]`, `#[regex]` and `#[eof]`.

mod callback;
mod dialect;
mod fields;
mod generics;
mod indentation;
mod lazy;
mod options;
mod priority;
mod problem;
mod read;
mod rule;
mod settings;

pub use callback::Callback;
pub use dialect::Dialect;
pub use generics::{SourceLifetime, TokenType};
pub use indentation::{Indentation, IndentationProblem};
pub use problem::LexerProblem;
pub use read::{read, read_in};

use super::Backend;
use super::fields::Fields;
use super::pattern::Pattern;
use crate::index::index_type;
use crate::regular::{Preference, Unit, is_lazy};
use crate::tagged::TaggedDfa;
use proc_macro2::{Ident, TokenStream};
use regex_syntax::hir::Hir;
use std::fmt;
use syn::{LitStr, Visibility};

index_type! {
    /// A variant of the enum, by its position.
    pub struct VariantId;
}

index_type! {
    /// A rule: the skips in order, then the rules on variants.
    pub struct RuleId;
}

index_type! {
    /// A mode. The first is the initial one.
    pub struct ModeId;
}

/// A lexer's enum, read and checked. Rules with errors are left out.
pub struct LexerSpec {
    /// The derive that it was written for.
    pub dialect: Dialect,
    /// The enum's name.
    pub name: Ident,
    /// The enum's visibility.
    pub visibility: Visibility,
    /// The type that lexes, with its lifetimes and associated types.
    pub token_type: TokenType,
    /// The path of the runtime library.
    pub library: TokenStream,
    /// What the lexer reads.
    pub unit: Unit,
    /// The back end asked for.
    pub backend: Backend,
    /// Whether `Lexer` has fa's own methods for it. Under `Logos` they could hide the user's, so
    /// it gets them only with an option that is fa's.
    pub is_extended: bool,
    /// The allowance for building the automaton, in millions of steps.
    pub budget: u64,
    /// The callback that makes errors.
    pub error_callback: Option<Callback>,
    /// Where to write pictures of the automaton.
    pub export_dir: Option<LitStr>,
    /// The declared modes. A lexer that declares none has one without a name.
    pub modes: Vec<Ident>,
    /// The variants.
    pub variants: Vec<Variant>,
    /// The rules.
    pub rules: Vec<Rule>,
    /// The variant with `#[eof]`.
    pub eof: Option<VariantId>,
    /// The option `indentation`.
    pub indentation: Option<Indentation>,
    /// The warnings silenced for the whole lexer.
    pub allowed: Vec<Lint>,
}

impl LexerSpec {
    /// How many modes it has.
    pub fn mode_count(&self) -> usize {
        self.modes.len().max(1)
    }

    /// A rule.
    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    /// Which matches of `rule` count: all, or with a lazy quantifier the one that the regex crate
    /// prefers. logos reads such a quantifier as greedy.
    pub fn preference(&self, rule: &Rule) -> Preference {
        match self.dialect {
            Dialect::Fa if is_lazy(&rule.regex) => Preference::First,
            Dialect::Fa | Dialect::Logos => Preference::All,
        }
    }

    /// Whether `lint` is wanted for `rule`.
    pub fn warns(&self, lint: Lint, rule: &Rule) -> bool {
        !self.allowed.contains(&lint) && !rule.allowed.contains(&lint)
    }
}

/// A variant of the enum.
pub struct Variant {
    /// Its name.
    pub name: Ident,
    /// Whether it holds a value.
    pub has_field: bool,
    /// Whether it is a bare name.
    pub is_unit: bool,
}

/// A `#[token]`, a `#[regex]` or a skip.
pub struct Rule {
    /// How its pattern is read.
    pub form: Form,
    /// Its pattern, as written.
    pub pattern: Pattern,
    /// Its pattern, parsed.
    pub regex: Hir,
    /// The variant it gives, by number and name; none for a skip.
    pub variant: Option<(VariantId, Ident)>,
    /// What breaks ties of equal length.
    pub priority: usize,
    /// Its callback. `fa::skip` is not one: such a rule has [`Self::skips`] set.
    pub callback: Option<Callback>,
    /// Its variant's named fields, and the automaton that finds them. They take the callback's place.
    pub fields: Option<(Fields, TaggedDfa)>,
    /// Whether its match is passed over.
    pub skips: bool,
    /// Conditions on the matched text: `and`, `except`.
    pub filters: Vec<Condition>,
    /// Conditions on what follows: `followed_by`, `not_followed_by`.
    pub contexts: Vec<Condition>,
    /// The modes it belongs to.
    pub modes: Vec<ModeId>,
    /// The change of mode that it makes.
    pub change: Option<Change>,
    /// The warnings that it silences.
    pub allowed: Vec<Lint>,
}

impl Rule {
    /// What decides between rules that match the same text: the greater wins.
    pub fn rank(&self) -> (usize, Form) {
        (self.priority, self.form)
    }
}

impl fmt::Display for Rule {
    /// The rule as messages name it.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.variant {
            Some((_, name)) => write!(f, "`{name}` ({})", self.pattern),
            None => write!(f, "the skip {}", self.pattern),
        }
    }
}

/// How a rule's pattern is read. At equal priority the later one here wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    /// As a regex.
    Regex,
    /// As it stands.
    Token,
}

/// A regex that some text must match, or must not.
pub struct Condition {
    /// The regex.
    pub regex: Hir,
    /// Whether it must match.
    pub wanted: bool,
}

/// A change of mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    /// Enter a mode, and keep the current one.
    Push(ModeId),
    /// Go back to the mode last kept.
    Pop,
    /// Enter a mode in place of the current one.
    Switch(ModeId),
}

/// A warning that can be silenced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lint {
    /// Other rules win wherever this one matches.
    NeverWins,
    /// The rule matches no text.
    MatchesNothing,
    /// No rule leads into the mode.
    NeverEntered,
    /// A lazy repetition in the rule never takes more than its least.
    NeverRepeats,
}
