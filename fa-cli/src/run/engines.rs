//! Runs a grammar without compiling it: fa-compile's tables on the runtime's own engines.

use clap::ValueEnum;
use fa::__private::Packed;
use fa::__private::grammar::{
    self as runtime, Alphabet, Deriver, Exhausted, Lexeme, Limits, Recognizer,
};
use fa::__private::parser::{self, Guided, Input, Language, Scanner, Summaries, Vocabulary};
use fa::__private::wording::{self, Expected, Prefixed};
use fa::{ParseError, TreeCount};
use fa_automata::collections::CollectVec;
use fa_compile::budget::Budget;
use fa_compile::plan::grammar::{self as plan, Plan, PlanProblem};
use fa_compile::plan::parser::rivals::Rivals;
use fa_compile::spec::grammar::Wording;

use super::words;
use crate::context::Context;
use crate::failure::Failure;
use crate::io::escape::quoted;
use crate::lang::rules::{Reads, Rules};
use crate::steps::grammars::Derived;
use crate::tree::{Kind, Node, Tree};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Engine {
    /// The fastest that fits
    Auto,
    /// A finite automaton, for a regular language
    Dfa,
    /// One stack, for an LR(1) grammar
    Lr,
    /// A graph of stacks, for any context-free grammar
    Glr,
    /// Dynamic programming over the normal form, for any context-free grammar
    Cyk,
}

impl From<Engine> for plan::Engine {
    fn from(engine: Engine) -> Self {
        match engine {
            Engine::Auto => Self::Auto,
            Engine::Dfa => Self::Dfa,
            Engine::Lr => Self::Lr,
            Engine::Glr => Self::Glr,
            Engine::Cyk => Self::Cyk,
        }
    }
}

/// Why input is not in a language.
pub struct Rejection {
    /// The first byte that no member continues with, where the engine can tell.
    pub offset: Option<usize>,
    pub reason: String,
}

impl Rejection {
    pub fn at(offset: usize, expected: impl std::fmt::Display, found: Option<String>) -> Self {
        let found = found.unwrap_or_else(|| "the end of the input".to_owned());
        Self { offset: Some(offset), reason: format!("expected {expected}, found {found}") }
    }

    pub fn unplaced(reason: &str) -> Self {
        Self { offset: None, reason: reason.to_owned() }
    }

    pub fn not_utf8(error: std::str::Utf8Error) -> Self {
        Self { offset: Some(error.valid_up_to()), reason: "this byte is not UTF-8".to_owned() }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Order {
    /// Always rewrite the first variable
    #[value(alias = "leftmost")]
    Left,
    /// Always rewrite the last variable
    #[value(alias = "rightmost")]
    Right,
}

impl Order {
    pub fn title(self) -> &'static str {
        match self {
            Self::Left => "Leftmost derivation",
            Self::Right => "Rightmost derivation",
        }
    }
}

/// Some of the trees of one input.
pub struct Parses {
    pub count: TreeCount,
    /// At least one.
    pub trees: Vec<Tree>,
    /// One for each tree, if they were asked for.
    pub derivations: Vec<Derived>,
}

pub struct Engines {
    plan: Plan,
    reads: Reads,
    summaries: Summaries<'static>,
    limits: Limits,
    millions: u64,
}

impl Engines {
    /// Without an `engine`, the grammar gets the one that it names.
    pub fn new(rules: &Rules, engine: Option<Engine>, cx: &Context) -> Result<Self, Failure> {
        let classes = match &rules.reads {
            Reads::Characters(classes) => Some(&classes[..]),
            Reads::Tokens(_) => None,
        };
        let millions = cx.budget_millions().max(rules.budget_millions);
        let (engine, start) = (engine.map_or(rules.engine, Into::into), [rules.grammar.start]);
        let plan = Plan::new(
            rules.for_engines(),
            &start,
            classes,
            engine,
            &mut Budget::millions(millions),
        )
        .map_err(|problem| match problem {
            PlanProblem::OverBudget(over) => over.into(),
            other => Failure::new(other.to_string()),
        })?;
        // `--budget` scales the runtime's limits too, so there is one flag to raise.
        let scaled = |limit: u64| (limit / Budget::DEFAULT_MILLIONS).saturating_mul(millions);
        let memory = usize::try_from(scaled(Limits::DEFAULT.memory as u64)).unwrap_or(usize::MAX);
        Ok(Self {
            summaries: words::summaries(rules, &plan),
            plan,
            reads: rules.reads.clone(),
            limits: Limits { memory, work: scaled(Limits::DEFAULT.work) },
            millions,
        })
    }

    pub fn engine(&self) -> plan::Engine {
        self.plan.engine
    }

    pub fn check(&self, text: &str) -> Result<Result<(), Rejection>, Failure> {
        let recognizer = Recognizer::new(&self.plan.recognizer, 0);
        match recognizer.check(self.lexemes(text), self.limits) {
            Ok(()) => Ok(Ok(())),
            Err(failure) => self.worded(text, failure).map(Err),
        }
    }

    /// Up to `limit` trees, the default one first.
    pub fn parse(
        &self,
        text: &str,
        limit: usize,
        order: Option<Order>,
        cx: &Context,
    ) -> Result<Result<Parses, Rejection>, Failure> {
        let forest =
            Deriver::new(&self.plan.deriver, 0).forest(text, self.lexemes(text), self.limits);
        let forest = match forest {
            Ok(forest) => forest,
            Err(failure) => return self.worded(text, failure).map(Err),
        };
        let (mut parses, mut budget) = (
            Parses { count: forest.count(), trees: Vec::new(), derivations: Vec::new() },
            cx.budget(),
        );
        for tree in forest.trees().take(limit) {
            let shown = flattened(&tree, text);
            if !parses.trees.is_empty() {
                budget.spend(8 * shown.nodes().len())?;
            }
            if let Some(order) = order {
                // Each step prints a whole sentential form.
                budget.spend(shown.nodes().len().saturating_mul(text.len()))?;
                let derivation = if order == Order::Left {
                    tree.leftmost_derivation()
                } else {
                    tree.rightmost_derivation()
                };
                let rules = derivation.numbers().into_iter().map_vec(|number| number - 1);
                parses.derivations.push(Derived {
                    rules,
                    forms: derivation
                        .to_string()
                        .lines()
                        .map_vec(|line| line.trim_start_matches("⇒ ").to_owned()),
                });
            }
            parses.trees.push(shown);
        }
        Ok(Ok(parses))
    }

    /// A tree for any text, and the errors in it.
    pub fn recover(&self, text: &str) -> Result<(Tree, Vec<ParseError>), Failure> {
        let Reads::Tokens(tokens) = &self.reads else {
            return Err(Failure::new("`--recover` needs a grammar over tokens")
                .help("in a `grammar!`, `#[lexer(..)]` makes the literals and regexes tokens"));
        };
        if !self.plan.automaton.as_ref().is_ok_and(|it| it.is_deterministic()) {
            return Err(Failure::new("`--recover` needs an LR(1) grammar")
                .help("with `#[engine(lr)]`, `fa check` explains its conflicts"));
        }
        let names = tokens.wordings.iter().map_vec(|it| it.as_ref().map(words::terminal));
        let (summaries, limits) = (self.summaries, self.limits);
        let language = Language { vocabulary: Vocabulary::Tokens(&names), summaries, limits };
        let (deriver, rivals) =
            (Deriver::new(&self.plan.deriver, 0), tokens.rivals.as_deref().map(runnable));
        let (tree, errors) = match &rivals {
            Some(rivals) => language.tree_repaired(deriver, text, rivals),
            None => {
                let read =
                    tokens.lexer.tokens(text.as_bytes()).map(|(it, span)| (it.ok_or(()), span));
                let terminal =
                    |&token: &usize| tokens.terminal_of[token].unwrap_or(Lexeme::INVALID);
                language
                    .tree_recovering_from(deriver, parser::tokens(text, read, terminal, |()| None))
            }
        };
        Ok((flattened(&tree, text), errors))
    }

    fn lexemes<'a>(&'a self, text: &'a str) -> Box<dyn Iterator<Item = Lexeme> + 'a> {
        match &self.reads {
            Reads::Characters(_) => Box::new(Alphabet::new(&self.plan.alphabet).read(text)),
            Reads::Tokens(tokens) => match &tokens.rivals {
                Some(rivals) => Box::new(self.contextual_lexemes(rivals, text).into_iter()),
                None => Box::new(tokens.lexer.tokens(text.as_bytes()).map(|(token, span)| {
                    lexeme(token.and_then(|token| tokens.terminal_of[token]), span)
                })),
            },
        }
    }

    fn contextual_lexemes(&self, rivals: &Rivals, text: &str) -> Vec<Lexeme> {
        let rivals = runnable(rivals);
        let mut input =
            Guided::new(Scanner::new(text, &rivals), Deriver::new(&self.plan.deriver, 0));
        std::iter::from_fn(|| input.next()).map_vec(|(terminal, span)| lexeme(terminal.ok(), span))
    }

    fn worded(&self, text: &str, failure: runtime::Failure) -> Result<Rejection, Failure> {
        let (found, expected, or_end) = match failure {
            runtime::Failure::Exhausted(exhausted) => return Err(self.exhausted(exhausted)),
            runtime::Failure::Stuck { found, expected, or_end } => (found, expected, or_end),
        };
        let offset = found.map_or(text.len(), |found| found.start);
        let (rules, expected) = self.summaries.sum_up(&expected);
        Ok(match &self.reads {
            Reads::Characters(_) => {
                let (ranges, alphabet) =
                    (Alphabet::new(&self.plan.alphabet).ranges(&expected), wording::Alphabet::Text);
                let found = text[offset..]
                    .chars()
                    .next()
                    .map(|letter| wording::Symbol(letter.into(), alphabet).to_string());
                if ranges.is_empty() && !or_end {
                    return Ok(Rejection::at(offset, wording::List(rules.iter()), found));
                }
                let characters =
                    Expected { ranges: ranges.into_iter(), alphabet, or_end }.to_string();
                Rejection::at(offset, Prefixed(rules.iter(), &characters), found)
            }
            Reads::Tokens(tokens) => {
                let name = |&terminal: &u32| match tokens.wordings[terminal as usize].as_ref()? {
                    Wording::Literal(text) => Some(format!("`{text}`")),
                    Wording::Named(name) => Some(name.clone()),
                };
                let names = expected.iter().filter_map_vec(name);
                let mut expected = names.iter().map_vec(String::as_str);
                expected.extend_from_slice(&rules);
                if or_end {
                    expected.push("the end of the input");
                }
                let expected = wording::List(expected.iter());
                let found = found.filter(|found| found.start < found.end);
                Rejection::at(
                    offset,
                    expected,
                    found.map(|found| quoted(&text.as_bytes()[found.start..found.end])),
                )
            }
        })
    }

    fn exhausted(&self, exhausted: Exhausted) -> Failure {
        let limit = match exhausted {
            Exhausted::Memory { limit } => format!("{} MB of memory", limit / 1_000_000),
            _ => format!("{} million steps", self.limits.work / 1_000_000),
        };
        Failure::new(format!(
            "on the `{}` engine this input needs more than {limit}",
            self.plan.engine
        ))
        .help(format!("raise the limit with `--budget {}`", self.millions.max(1).saturating_mul(4)))
    }
}

fn runnable(rivals: &Rivals) -> parser::Rivals<'_> {
    let moves = Packed { bits: rivals.moves.bits, bytes: &rivals.moves.bytes };
    let facts = Packed { bits: rivals.facts.bits, bytes: &rivals.facts.bytes };
    parser::Rivals { alphabet: Alphabet::new(&rivals.alphabet), moves, facts }
}

fn lexeme(terminal: Option<u32>, span: fa::Span) -> Lexeme {
    Lexeme { terminal: terminal.unwrap_or(Lexeme::INVALID), start: span.start, end: span.end }
}

fn flattened(tree: &fa::Tree<'_>, text: &str) -> Tree {
    // The index just past each open ancestor's last descendant.
    let mut open: Vec<usize> = Vec::new();
    Tree::new(tree.root().descendants().enumerate().map(|(index, node)| {
        while open.last().is_some_and(|&end| end <= index) {
            open.pop();
        }
        let depth = open.len();
        open.push(index + node.descendants().len());
        let kind = match node.rule() {
            Some(rule) => Kind::Rule(rule.to_owned()),
            None if node.is_missing() => Kind::Missing(node.token().unwrap_or_default().to_owned()),
            None => {
                let text = String::from_utf8_lossy(&text.as_bytes()[node.span()]).into_owned();
                // A literal's name only repeats its text.
                let token = node.token().filter(|name| !name.starts_with(['"', '`']));
                match node.is_error() {
                    true => Kind::Deleted(text),
                    false => Kind::Terminal { token: token.map(str::to_owned), text },
                }
            }
        };
        Node { depth, span: node.span(), kind }
    }))
}
