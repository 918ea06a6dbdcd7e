//! Rule sets as data. The build script compiles them, and the tests give the same ones to the oracle.

mod cases;
mod chosen;
mod random;

pub use cases::cases;
pub use chosen::{chosen, keyword_sets, random_dialect, random_language};
pub use random::{random_batch, random_set};

use fa_compile::diagnostic::Diagnostics;
use fa_compile::{plan, spec};
use regex_syntax::hir::Hir;
use std::fmt::Write;

/// A token's variant by position, or [`ERROR`], and then its start and end.
pub type Token = (u16, usize, usize);

pub const ERROR: u16 = u16::MAX;

#[derive(Clone, Copy, Debug)]
pub enum Change {
    Push(usize),
    Pop,
    Switch(usize),
}

#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub pattern: String,
    /// Whether it is a `#[token]`.
    pub literal: bool,
    pub skip: bool,
    pub priority: Option<usize>,
    pub ignore_case: bool,
    /// `and` if true, else `except`.
    pub filters: Vec<(String, bool)>,
    /// `followed_by` if true, else `not_followed_by`.
    pub contexts: Vec<(String, bool)>,
    /// Empty for the first mode alone.
    pub modes: Vec<usize>,
    pub change: Option<Change>,
}

impl Rule {
    pub fn regex(pattern: &str) -> Self {
        Self { pattern: pattern.into(), ..Self::default() }
    }

    pub fn token(text: &str) -> Self {
        Self { literal: true, ..Self::regex(text) }
    }

    pub fn skip(pattern: &str) -> Self {
        Self { skip: true, ..Self::regex(pattern) }
    }

    /// Its own pattern, parsed.
    pub fn hir(&self) -> Hir {
        if self.literal {
            self.parse(&regex_syntax::escape(&self.pattern))
        } else {
            self.parse(&self.pattern)
        }
    }

    /// Parses one of its regexes.
    pub fn parse(&self, regex: &str) -> Hir {
        let mut parser = regex_syntax::ParserBuilder::new();
        parser.utf8(false).case_insensitive(self.ignore_case).build().parse(regex).unwrap()
    }

    fn arguments(&self) -> String {
        let mut parts = vec![format!("{:?}", self.pattern)];
        parts.extend(self.priority.map(|priority| format!("priority = {priority}")));
        parts.extend(self.ignore_case.then(|| "ignore(case)".into()));
        for (conditions, [unwanted, wanted]) in [
            (&self.filters, ["except", "and"]),
            (&self.contexts, ["not_followed_by", "followed_by"]),
        ] {
            parts.extend(conditions.iter().map(|(regex, is_wanted)| {
                format!("{} = {regex:?}", if *is_wanted { wanted } else { unwanted })
            }));
        }
        if !self.modes.is_empty() {
            parts.push(format!("mode({})", mode_names(self.modes.iter().copied())));
        }
        parts.extend(self.change.map(|change| match change {
            Change::Push(mode) => format!("push = M{mode}"),
            Change::Pop => "pop".into(),
            Change::Switch(mode) => format!("switch = M{mode}"),
        }));
        parts.join(", ")
    }
}

fn mode_names(modes: impl Iterator<Item = usize>) -> String {
    modes.map(|mode| format!("M{mode}")).collect::<Vec<_>>().join(", ")
}

/// A lexer with a variant for each rule, and a last one for the end.
#[derive(Clone, Debug, Default)]
pub struct RuleSet {
    pub rules: Vec<Rule>,
    pub bytes: bool,
    /// How many modes it declares.
    pub modes: usize,
    pub eof: bool,
}

impl RuleSet {
    pub fn of(rules: impl IntoIterator<Item = Rule>) -> Self {
        Self { rules: rules.into_iter().collect(), ..Self::default() }
    }

    /// The enum `Token`, as a user would write it.
    pub fn source(&self, backend: &str) -> String {
        let mut head = format!(
            "#[derive(fa::Lexer)] #[allow(dead_code)]\n#[lexer(backend = {backend}, utf8 = {})]\n\
             #[lexer(allow(never_wins, matches_nothing, never_entered, never_repeats))]\n",
            !self.bytes
        );
        if self.modes > 0 {
            let _ = writeln!(head, "#[lexer(modes({}))]", mode_names(0..self.modes));
        }
        let mut variants = String::new();
        for (number, rule) in self.rules.iter().enumerate() {
            let _ = match (rule.skip, rule.literal) {
                (true, _) => writeln!(head, "#[lexer(skip({}))]", rule.arguments()),
                (_, true) => write!(variants, "#[token({})] ", rule.arguments()),
                (_, false) => write!(variants, "#[regex({})] ", rule.arguments()),
            };
            let _ = writeln!(variants, "R{number},");
        }
        format!(
            "{head}pub enum Token {{\n{variants}{} End }}",
            if self.eof { "#[eof]" } else { "" }
        )
    }

    /// The tables for an interpreter, or the errors.
    pub fn tables(&self) -> Result<Vec<u8>, Vec<String>> {
        let mut diagnostics = Diagnostics::default();
        let spec = spec::lexer::read(self.source("table").parse().unwrap(), &mut diagnostics);
        match spec.and_then(|spec| plan::lexer::plan(&spec, &mut diagnostics)) {
            Some(plan) if !diagnostics.has_errors() => Ok(plan.tables),
            _ => Err(diagnostics.iter().map(|found| found.problem.to_string()).collect()),
        }
    }
}
