//! A grammar as the pipeline has it, from a file of rules, from `grammar!` or from textbook rules.

use std::cell::Cell;
use std::rc::Rc;

use fa_automata::collections::CollectVec;
use fa_compile::build::{Item, ItemKind};
use fa_compile::context_free::characters::{LoweringProblem, lower_characters};
use fa_compile::context_free::ebnf::Ebnf;
use fa_compile::context_free::grammar::Grammar;
use fa_compile::context_free::lower::lower_tokens;
use fa_compile::diagnostic::Diagnostics;
use fa_compile::expand;
use fa_compile::plan::grammar::Engine;
use fa_compile::plan::parser::rivals::Rivals;
use fa_compile::plan::parser::{GrammarPlan, Lowered, contextual, settled};
use fa_compile::regular::SymbolSet;
use fa_compile::spec::grammar::{GrammarSpec, Input, TerminalKind, Wording};
use fa_grammar::rule_file::{self, Notation, Reading};
use fa_toolkit::{self as toolkit, Budget};

use super::lexer::Lexer;
use super::spec::Spec;
use super::spelling::Spelling;
use crate::context::Context;
use crate::failure::{Failure, Report, Severity};
use crate::io::file::Source;

pub struct Rules {
    pub grammar: Grammar,
    /// What a `grammar!` runs in its place: written out, and with its way of settling conflicts.
    lowered: Option<Grammar>,
    pub reads: Reads,
    /// The engine that the grammar names.
    pub engine: Engine,
    /// The budget that the grammar names, or 0.
    pub budget_millions: u64,
    pub written: Written,
    /// By nonterminal: what messages call it. Those at the end may be left out.
    pub words: Vec<Option<String>>,
    pub(super) has_actions: bool,
    /// Whether the user has yet to be told that constructions ignore its precedence.
    precedence_unmentioned: Cell<bool>,
}

/// The form that the user gave the rules, which `--to rust` keeps.
pub enum Written {
    /// Productions, with no groups or repetitions.
    Plain,
    /// ABNF or EBNF.
    File(Ebnf),
    /// The text of a Rust file.
    Rust(String),
}

#[derive(Clone)]
pub enum Reads {
    /// The characters of each terminal.
    Characters(Vec<SymbolSet>),
    Tokens(Box<Tokens>),
}

#[derive(Clone)]
pub struct Tokens {
    pub lexer: Lexer,
    /// The tables of `#[lexer(contextual)]`.
    pub rivals: Option<Rc<Rivals>>,
    /// For each of the lexer's tokens, its terminal if the grammar uses it.
    pub terminal_of: Vec<Option<u32>>,
    /// What a message calls each terminal. `error` is nothing that input could hold.
    pub wordings: Vec<Option<Wording>>,
}

impl Rules {
    fn new(grammar: Grammar, reads: Reads) -> Self {
        let has_precedence =
            grammar.productions.iter().any(|production| production.precedence.is_some());
        let precedence_unmentioned = Cell::new(has_precedence);
        Self {
            grammar,
            lowered: None,
            reads,
            engine: Engine::Auto,
            budget_millions: 0,
            written: Written::Plain,
            words: Vec::new(),
            has_actions: false,
            precedence_unmentioned,
        }
    }

    pub fn from_textbook(grammar: &toolkit::Grammar, cx: &Context) -> Result<Self, Failure> {
        let (grammar, classes) = grammar.to_pipeline(&mut cx.budget())?;
        Ok(Self::new(grammar, Reads::Characters(classes)))
    }

    /// Reads ABNF or EBNF, and says where it could be read in two ways.
    pub fn from_rule_file(
        source: &Source,
        notation: Notation,
        start: Option<&str>,
        cx: &Context,
        warnings: &mut Vec<Report>,
    ) -> Result<Self, Failure> {
        let Reading { ebnf, remarks } =
            rule_file::read(&source.text, notation, start, &mut cx.budget()).map_err(
                |mistakes| source.errors(mistakes.into_iter().map(|it| (it.problem, it.span))),
            )?;
        for (remark, span) in remarks {
            let report = if remark.is_warning() { Report::warning } else { Report::note };
            warnings.push(report(remark.to_string()).at(source.place(span)));
        }
        let rules = Self::over_characters(&ebnf, &mut cx.budget())?;
        Ok(Self { written: Written::File(ebnf), ..rules })
    }

    fn over_characters(ebnf: &Ebnf, budget: &mut Budget) -> Result<Self, Failure> {
        match lower_characters(ebnf, budget) {
            Ok((grammar, classes)) => Ok(Self::new(grammar, Reads::Characters(classes))),
            Err(LoweringProblem::OverBudget(_, over)) => Err(over.into()),
            Err(other) => Err(Failure::new(other.to_string())),
        }
    }

    pub fn from_item(file: &Spec, item: &Item, cx: &Context) -> Result<Self, Failure> {
        let (specs, expansion) = expand::grammar_specs(item.tokens.clone(), file.file.root());
        let spec = file.unless_errors(
            specs.into_iter().find(|spec| spec.name == item.name),
            expansion.diagnostics,
        )?;
        let budget_millions = spec.options.budget.unwrap_or(0);
        let mut budget = Budget::millions(budget_millions.max(cx.budget_millions()));
        let rules = match spec.options.input() {
            Input::Characters => Self::over_characters(&spec.ebnf, &mut budget.clone())?,
            _ => Self::new(
                lower_tokens(&spec.ebnf),
                Reads::Tokens(Box::new(tokens(file, &spec, cx)?)),
            ),
        };
        let mut diagnostics = Diagnostics::default();
        let lowered = diagnostics.take(Lowered::new(&spec, &mut budget));
        let lowered = Some(file.unless_errors(lowered, diagnostics)?.grammar);
        let named = |engine: &Engine| {
            spec.options.engine.as_ref().is_some_and(|name| name == engine.name())
        };
        let engine = Engine::ALL.into_iter().find(named).unwrap_or_default();
        let has_actions = spec.has_parser();
        let words = spec.rules.iter().map_vec(|rule| rule.words.clone());
        let written = match spec.rules.is_empty() {
            true => Written::File(spec.ebnf),
            false => Written::Rust(file.text.clone()),
        };
        Ok(Self { lowered, engine, budget_millions, written, words, has_actions, ..rules })
    }

    /// The grammar that the engines run.
    pub fn for_engines(&self) -> &Grammar {
        self.lowered.as_ref().unwrap_or(&self.grammar)
    }

    pub fn lexer(&self) -> Option<&Lexer> {
        match &self.reads {
            Reads::Characters(_) => None,
            Reads::Tokens(tokens) => Some(&tokens.lexer),
        }
    }

    /// Whether it has Rust code, which the command cannot run.
    pub fn has_code(&self) -> bool {
        self.has_actions || self.lexer().is_some_and(Lexer::has_callbacks)
    }

    /// The toolkit's form of a grammar over characters.
    pub fn textbook(&self, cx: &Context) -> Result<toolkit::Grammar, Failure> {
        if self.lexer().is_some() {
            return Err(Failure::new(
                "this needs a grammar over characters, and this one is over tokens",
            )
            .help("`fa lex`, `match`, `parse`, `info` and `sample` take a grammar over tokens"));
        }
        Ok(self.symbolic(cx).0)
    }

    /// The toolkit's form of any grammar, in which a letter stands in for each token.
    pub fn symbolic(&self, cx: &Context) -> (toolkit::Grammar, Spelling) {
        if self.precedence_unmentioned.replace(false) {
            cx.console.report(&Report::note(
                "precedence is for parsing; constructions and tables use the rules without it",
            ));
        }
        match &self.reads {
            Reads::Characters(classes) => {
                (toolkit::Grammar::from_pipeline(&self.grammar, classes), Spelling::default())
            }
            Reads::Tokens(_) => {
                let spelling = Spelling::new(
                    self.grammar.terminals.iter().map_vec(|terminal| terminal.name.clone()),
                );
                (toolkit::Grammar::from_pipeline(&self.grammar, &spelling.letters()), spelling)
            }
        }
    }
}

/// The errors of grammars that name a token which their lexer in the same file lacks. In a build
/// it is the Rust compiler that finds these.
pub fn unknown_tokens(file: &Spec, cx: &Context) -> Vec<Report> {
    let mut reports = Vec::new();
    for item in file.file.items().iter().filter(|item| item.kind == ItemKind::Grammar) {
        let (specs, _) = expand::grammar_specs(item.tokens.clone(), file.file.root());
        if let Some(spec) = specs.iter().find(|spec| spec.name == item.name)
            && derived_lexer(file, spec).is_some()
            && let Err(Failure::Reports(errors)) = tokens(file, spec, cx)
        {
            reports.extend(errors);
        }
    }
    reports
}

/// A note on each conflict that `#[resolve(yacc)]` settles in the grammars of a file.
pub fn settled_conflicts(file: &Spec) -> Vec<Report> {
    let mut reports = Vec::new();
    for item in file.file.items().iter().filter(|item| item.kind == ItemKind::Grammar) {
        let (specs, _) = expand::grammar_specs(item.tokens.clone(), file.file.root());
        for spec in specs.iter().filter(|spec| spec.name == item.name) {
            let notes = file.file.messages(settled(spec));
            for note in notes {
                reports.push(Report { severity: Severity::Note, ..note.into() });
            }
        }
    }
    reports
}

/// The enum that a grammar's `#[tokens(..)]` names, if it is in the file.
fn derived_lexer<'a>(file: &'a Spec, spec: &GrammarSpec) -> Option<&'a Item> {
    let name = &spec.options.tokens.as_ref()?.segments.last()?.ident;
    file.file.items().iter().find(|item| item.kind == ItemKind::Lexer && *name == item.name)
}

/// The lexer of a grammar's literals and regexes, and if it is contextual its further tables.
fn own_lexer(
    file: &Spec,
    spec: &GrammarSpec,
    cx: &Context,
) -> Result<(Lexer, Option<Rc<Rivals>>), Failure> {
    let (mut diagnostics, mut rivals) = (Diagnostics::default(), None);
    let lexer =
        fa_compile::spec::lexer::read(spec.lexer_item(), &mut diagnostics).and_then(|mut lexer| {
            if spec.options.is_contextual {
                let mut budget =
                    Budget::millions(cx.budget_millions().max(spec.options.budget.unwrap_or(0)));
                let plan = GrammarPlan::new(spec, &mut budget, &mut diagnostics)?;
                rivals =
                    Some(Rc::new(contextual(spec, &plan.lowered, &mut lexer, &mut diagnostics)?));
            }
            Some(lexer)
        });
    Ok((Lexer::from_spec(file, lexer, diagnostics, &|it| spec.in_own_words(it), cx)?, rivals))
}

/// Finds a grammar's lexer, and pairs its tokens with the grammar's terminals.
fn tokens(file: &Spec, spec: &GrammarSpec, cx: &Context) -> Result<Tokens, Failure> {
    let (mut lexer, rivals) = match (spec.options.input(), derived_lexer(file, spec)) {
        (_, Some(item)) => (Lexer::from_item(file, item.tokens.clone(), cx)?, None),
        (Input::Tokens(_), None) => {
            let message = format!("the lexer that `{}` reads is not in the same file", spec.name);
            return Err(Failure::new(message));
        }
        _ => own_lexer(file, spec, cx)?,
    };
    let mut diagnostics = Diagnostics::default();
    let mut terminal_of = vec![None; lexer.token_names().len()];
    let mut wordings = Vec::new();
    for (number, terminal) in (0..).zip(&spec.terminals) {
        let (variant, span) = match &terminal.kind {
            TerminalKind::Text(text) => (format!("T{number}"), text.literal.span()),
            TerminalKind::Variant(name) | TerminalKind::Alias(name, _) => {
                (name.to_string(), name.span())
            }
            TerminalKind::Error => {
                wordings.push(None);
                continue;
            }
        };
        match lexer.token_names().iter().position(|name| *name == variant) {
            Some(token) => terminal_of[token] = Some(number),
            None => {
                diagnostics.error(span, format!("`{}` has no variant `{variant}`", lexer.name()))
            }
        }
        wordings.push(Some(terminal.wording.clone()));
    }
    if matches!(spec.options.input(), Input::OwnLexer) {
        let name = |terminal: &Option<u32>| {
            terminal
                .map(|terminal| spec.ebnf.leaves[terminal as usize].name.clone())
                .unwrap_or_default()
        };
        lexer.rename_tokens(terminal_of.iter().map_vec(name));
    }
    file.unless_errors(Some(Tokens { lexer, rivals, terminal_of, wordings }), diagnostics)
}
