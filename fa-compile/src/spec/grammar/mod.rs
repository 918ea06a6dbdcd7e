//! `grammar!`: from its tokens to an [`Ebnf`], with the types and actions that hang on its rules.

pub mod conditions;
mod foreign;
mod fragments;
mod keys;
pub mod labels;
mod names;
mod options;
mod problem;
mod read;
mod resolve;
mod resolver;
mod syntax;
mod terminals;
mod tokens;
pub mod types;
mod validate;

use proc_macro2::{Span, TokenStream};
use syn::{Attribute, Ident, Path, Type, Visibility};

use crate::budget::Budget;
use crate::context_free::ebnf::{self, Atom, Ebnf, LeafId};
use crate::context_free::grammar::NonterminalId;
pub use options::{Options, Parameter};
pub use read::{Items, read};
pub use resolve::resolve;
pub use syntax::{Action, Body, Item, Text, variant_name};
pub use terminals::{Terminal, TerminalKind, Wording};

/// One grammar, with every name looked up.
pub struct GrammarSpec {
    /// The name of the generated struct.
    pub name: Ident,
    /// Its visibility.
    pub visibility: Visibility,
    /// Its attributes.
    pub options: Options,
    /// The language.
    pub ebnf: Ebnf,
    /// By [`LeafId`]. A grammar from a file has none.
    pub terminals: Vec<Terminal>,
    /// By [`NonterminalId`]: the rules without parameters, then the instances of the others and
    /// the groups, each group after those inside it. A grammar from a file has none.
    pub rules: Vec<RuleSpec>,
    /// The start rule, then the other rules marked `pub`.
    pub entries: Vec<NonterminalId>,
}

/// What a grammar reads.
#[derive(Clone, Copy)]
pub enum Input<'a> {
    /// Characters.
    Characters,
    /// The tokens of a lexer made from its own literals and regexes.
    OwnLexer,
    /// The tokens of this derived lexer.
    Tokens(&'a Path),
}

/// What a rule or a group means beyond its language.
#[derive(Default)]
pub struct RuleSpec {
    /// A group has none.
    pub name: Option<Ident>,
    /// For an instance of a rule with parameters, what they stand for.
    pub arguments: Vec<ebnf::Item>,
    /// Whether it is marked `#[inline]`.
    pub is_inline: bool,
    /// Its doc comments.
    pub docs: Vec<Attribute>,
    /// Whether it is marked `pub`.
    pub is_public: bool,
    /// What `#[terminals(rule as "words")]` calls it.
    pub words: Option<String>,
    /// The type of its value. Without one a rule's value is `()`, and a group's is inferred.
    pub value_type: Option<Type>,
    /// One for each alternative in the [`Ebnf`].
    pub alternatives: Vec<AlternativeSpec>,
    /// For each alternative of a named rule: the children of its node, if it labels any.
    pub children: Vec<Option<labels::Children>>,
}

/// How an alternative makes its value.
pub struct AlternativeSpec {
    /// Where it begins.
    pub span: Span,
    /// The name given to its span.
    pub span_name: Option<Ident>,
    /// One for each item in the [`Ebnf`].
    pub operands: Vec<Operand>,
    /// How many items come up to the one that gives it its level: all under `#[prec(..)]`, and
    /// none if it has no level. A later one can change the level by being written out.
    pub level_items: usize,
    /// Its value.
    pub outcome: Outcome,
}

/// One item of an alternative, as its action sees it.
#[derive(Default)]
pub struct Operand {
    /// The pattern that takes its value.
    pub binding: Option<TokenStream>,
    /// The name given to its span.
    pub span_name: Option<Ident>,
}

/// The value of an alternative.
pub enum Outcome {
    /// What this code gives.
    Action(Action),
    /// The values of these operands: `()` for none, a tuple for several.
    Operands(Vec<usize>),
    /// An empty `Vec`.
    EmptyList,
}

impl Options {
    /// The allowance for building the grammar.
    pub fn budget(&self) -> Budget {
        self.budget.map_or_else(Budget::default, Budget::millions)
    }

    /// What the grammar reads.
    pub fn input(&self) -> Input<'_> {
        match &self.tokens {
            Some(path) => Input::Tokens(path),
            None if self.lexer.is_empty() => Input::Characters,
            None => Input::OwnLexer,
        }
    }
}

impl GrammarSpec {
    /// The leaf that `error` stands for, if the grammar uses it.
    pub fn error_leaf(&self) -> Option<LeafId> {
        let is_error = |terminal: &Terminal| matches!(terminal.kind, TerminalKind::Error);
        self.terminals.iter().position(is_error).map(LeafId::new)
    }

    /// The rules and groups that stand in the alternatives of one, in order.
    pub(crate) fn named_by(&self, rule: usize) -> Vec<usize> {
        let mut named = Vec::new();
        for alternative in &self.ebnf.rules[rule].alternatives {
            for item in &alternative.items {
                for atom in item.atoms() {
                    if let Atom::Rule(id) = atom {
                        named.push(id.index());
                    }
                }
            }
        }
        named
    }

    /// Whether it gets `parse`: it has a type other than `()`, an action or `error`.
    pub fn has_parser(&self) -> bool {
        let acts =
            |alternative: &AlternativeSpec| matches!(alternative.outcome, Outcome::Action(_));
        let is_typed =
            |rule: &RuleSpec| rule.value_type.is_some() || rule.alternatives.iter().any(acts);
        self.rules.iter().any(is_typed) || self.error_leaf().is_some()
    }
}
