//! The leaves of a grammar: which written terminals are the same one, and their precedence.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use std::any::Any;
use syn::{Ident, LitStr, Meta, Path};

use super::options::{Declaration, Options};
use super::problem::GrammarProblem;
use super::syntax::{Operator, Text, variant_name};
use super::{GrammarSpec, Input};
use crate::collections::{CollectVec, TextInterner};
use crate::context_free::ebnf::{self, Atom, Item, Leaf, LeafId, LeafKind};
use crate::context_free::grammar::Precedence;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::regular::Unit;
use crate::spec::lexer::LexerProblem;
use crate::spec::pattern::{Case, Pattern, Subpatterns};

/// A leaf, as the user knows it.
pub struct Terminal {
    /// What it matches.
    pub kind: TerminalKind,
    /// What error messages call it.
    pub wording: Wording,
}

/// What a leaf matches, and so what its value is.
pub enum TerminalKind {
    /// Its value is the text that it matched.
    Text(Text),
    /// Its value is the variant's field.
    Variant(Ident),
    /// A variant that this literal stands for. Its value is the text that it matched.
    Alias(Ident, String),
    /// The text that recovery passed over. Its value is its span.
    Error,
}

/// What error messages call a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Wording {
    /// Its one spelling.
    Literal(String),
    /// A name or a description.
    Named(String),
}

/// How a terminal is written, and its text. Written terminals with equal keys are the same terminal.
#[derive(PartialEq)]
struct Key(&'static str, String);

impl Key {
    /// All that tells two leaves apart: the key, and the options after a literal.
    fn with_options(&self, options: &str) -> String {
        format!("{} {:?} {options}", self.0, self.1)
    }
}

/// A precedence or a description, and whether a rule has called on it.
struct Declared<T> {
    key: Key,
    value: T,
    span: Span,
    is_used: bool,
}

/// Gives each terminal its leaf.
pub(super) struct Terminals<'a> {
    options: &'a Options,
    /// Numbers the literals that stand for variants.
    aliases: TextInterner,
    /// By the number of an alias.
    variants: Vec<Ident>,
    precedences: Vec<Declared<Precedence>>,
    descriptions: Vec<Declared<String>>,
    /// Numbers the leaves, by [`Key::with_options`].
    ids: TextInterner,
    pub(super) leaves: Vec<Leaf>,
    pub(super) terminals: Vec<Terminal>,
}

impl<'a> Terminals<'a> {
    pub(super) fn new(options: &'a Options, diagnostics: &mut Diagnostics) -> Self {
        let mut all = Self {
            options,
            aliases: TextInterner::default(),
            variants: Vec::new(),
            precedences: Vec::new(),
            descriptions: Vec::new(),
            ids: TextInterner::default(),
            leaves: Vec::new(),
            terminals: Vec::new(),
        };
        for declaration in &options.terminals {
            let Declaration::Alias(text, variant) = declaration else { continue };
            if options.tokens.is_none() {
                diagnostics.error(text.span(), GrammarProblem::AliasWithoutTokens);
            } else if let Some(known) = all.aliases.find(&text.value()) {
                all.variants[known] = variant.clone();
                diagnostics.error(text.span(), GrammarProblem::RepeatedAlias);
            } else {
                all.aliases.insert(&text.value());
                all.variants.push(variant.clone());
            }
        }
        for declaration in &options.terminals {
            let Declaration::Description(terminal, words) = declaration else { continue };
            let (key, span) = (all.key(terminal), terminal.span());
            all.descriptions.push(Declared { key, value: words.value(), span, is_used: false });
        }
        for (weaker, declared) in options.levels.iter().enumerate() {
            let value =
                Precedence { level: weaker as u32 + 1, associativity: declared.associativity };
            for operator in &declared.operators {
                let (key, span) = (all.key(operator), operator.span());
                if all.precedences.iter().any(|known| known.key == key) {
                    diagnostics.error(span, GrammarProblem::RepeatedPrecedence);
                    continue;
                }
                all.precedences.push(Declared { key, value, span, is_used: false });
            }
        }
        all
    }

    fn key(&self, operator: &Operator) -> Key {
        match operator {
            Operator::Text(text) => self.key_of_text(text),
            Operator::Variant(path) => Key("variant", variant_name(path).to_string()),
            Operator::Name(name) => Key("name", name.to_string()),
        }
    }

    fn key_of_text(&self, text: &Text) -> Key {
        match self.alias(text) {
            Some(variant) => Key("variant", variant.to_string()),
            None => Key(if text.is_regex { "regex" } else { "literal" }, text.literal.value()),
        }
    }

    fn alias(&self, text: &Text) -> Option<&Ident> {
        let number = self.aliases.find(&text.literal.value())?;
        if text.is_regex { None } else { Some(&self.variants[number]) }
    }

    /// The level that `#[prec(operator)]` names.
    pub(super) fn precedence(&mut self, operator: &Operator) -> Result<Precedence, Diagnostic> {
        let key = self.key(operator);
        look_up(&mut self.precedences, &key)
            .ok_or_else(|| Diagnostic::error(operator.span(), GrammarProblem::UndeclaredPrecedence))
    }

    /// The leaf of a literal or a regex.
    pub(super) fn text(&mut self, text: &Text) -> Result<LeafId, Diagnostic> {
        if let Some(variant) = self.alias(text) {
            return Ok(self.token(&variant.clone()));
        }
        let (key, options) = (self.key_of_text(text), text.options.to_string());
        if let Some(leaf) = self.find(&key, &options) {
            return Ok(leaf);
        }
        let (value, span) = (text.literal.value(), text.literal.span());
        let kind = match self.options.input() {
            Input::Characters => characters(text)?,
            Input::OwnLexer => LeafKind::Token,
            Input::Tokens(_) if text.is_regex => {
                return Err(Diagnostic::error(span, GrammarProblem::RegexWithTokens));
            }
            Input::Tokens(path) => {
                let tokens = variant_name(path).to_string();
                let problem = GrammarProblem::TextWithTokens { text: value, tokens };
                return Err(Diagnostic::error(span, problem));
            }
        };
        let (name, wording) = if text.is_regex {
            (format!("/{value}/"), Wording::Named(format!("/{value}/")))
        } else {
            (format!("{value:?}"), Wording::Literal(value))
        };
        let terminal = Terminal { kind: TerminalKind::Text(text.clone()), wording };
        Ok(self.add(&key, &options, name, kind, terminal))
    }

    /// The leaf of `Token::Variant`.
    pub(super) fn variant(&mut self, path: &Path) -> Result<LeafId, Diagnostic> {
        let variant = variant_name(path);
        let error = |problem| Diagnostic::error(variant.span(), problem);
        let Some(tokens) = &self.options.tokens else {
            return Err(error(GrammarProblem::VariantWithoutTokens));
        };
        let (tokens, length) = (variant_name(tokens), path.segments.len());
        if length < 2 || path.segments[length - 2].ident != *tokens {
            return Err(error(GrammarProblem::ForeignVariant { tokens: tokens.to_string() }));
        }
        Ok(self.token(variant))
    }

    fn token(&mut self, variant: &Ident) -> LeafId {
        let key = Key("variant", variant.to_string());
        if let Some(leaf) = self.find(&key, "") {
            return leaf;
        }
        let spelling = self.options.terminals.iter().find_map(|declaration| match declaration {
            Declaration::Alias(text, known) if known == variant => Some(text.value()),
            _ => None,
        });
        let (variant, name) = (variant.clone(), variant.to_string());
        let (name, wording, kind) = match spelling {
            Some(text) => (
                format!("{text:?}"),
                Wording::Literal(text.clone()),
                TerminalKind::Alias(variant, text),
            ),
            None => (name.clone(), Wording::Named(name), TerminalKind::Variant(variant)),
        };
        self.add(&key, "", name, LeafKind::Token, Terminal { kind, wording })
    }

    /// The leaf of `error`.
    pub(super) fn error(&mut self) -> LeafId {
        let key = Key("name", "error".into());
        if let Some(leaf) = self.find(&key, "") {
            return leaf;
        }
        let terminal =
            Terminal { kind: TerminalKind::Error, wording: Wording::Named("error".into()) };
        self.add(&key, "", "error".into(), LeafKind::Token, terminal)
    }

    fn find(&self, key: &Key, options: &str) -> Option<LeafId> {
        Some(LeafId::new(self.ids.find(&key.with_options(options))?))
    }

    fn add(
        &mut self,
        key: &Key,
        options: &str,
        name: String,
        kind: LeafKind,
        mut terminal: Terminal,
    ) -> LeafId {
        if let Some(words) = look_up(&mut self.descriptions, key) {
            terminal.wording = Wording::Named(words);
        }
        self.leaves.push(Leaf { name, kind, precedence: look_up(&mut self.precedences, key) });
        self.terminals.push(terminal);
        LeafId::new(self.ids.intern(&key.with_options(options)))
    }

    /// Lets error messages call a terminal after the rule that it is the whole of: by that rule's
    /// description, or for a regex that has none, by its name.
    pub(super) fn name_after_rule(&mut self, leaf: LeafId, rule: &Ident) {
        let words = self.words(rule);
        let wording = &mut self.terminals[leaf.index()].wording;
        if let Some(words) = words {
            *wording = Wording::Named(words);
        } else if matches!(wording, Wording::Named(name) if name.starts_with('/')) {
            *wording = Wording::Named(rule.to_string());
        }
    }

    /// The description of a rule.
    pub(super) fn words(&mut self, rule: &Ident) -> Option<String> {
        look_up(&mut self.descriptions, &Key("name", rule.to_string()))
    }

    /// The places of precedences and descriptions that no rule has called on.
    pub(super) fn unused(&self) -> Vec<Span> {
        let mut spans = self.precedences.iter().filter_map_vec(Declared::unused);
        spans.append(&mut self.descriptions.iter().filter_map_vec(Declared::unused));
        spans
    }
}

impl<T> Declared<T> {
    fn unused(&self) -> Option<Span> {
        (!self.is_used).then_some(self.span)
    }
}

fn look_up<T: Clone>(declared: &mut [Declared<T>], key: &Key) -> Option<T> {
    let found = declared.iter_mut().find(|known| known.key == *key)?;
    found.is_used = true;
    Some(found.value.clone())
}

/// What a literal or a regex matches in a grammar over characters.
fn characters(text: &Text) -> Result<LeafKind, Diagnostic> {
    let error = |problem| Diagnostic::error(text.literal.span(), problem);
    let case = match text.options.to_string().replace([' ', ','], "").as_str() {
        "" => Case::Sensitive,
        "ignore(case)" => Case::Ignored,
        _ => return Err(error(GrammarProblem::OptionOverCharacters)),
    };
    if !text.is_regex {
        return Ok(spelled(&text.literal, case));
    }
    let literal = &text.literal;
    let pattern: Pattern = syn::parse2(quote!(#literal))?;
    let hir: Hir = pattern.regex_with(Unit::Char, case, &Subpatterns::default())?;
    if !hir.properties().look_set().is_empty() {
        return Err(error(GrammarProblem::AnchorOverCharacters));
    }
    Ok(LeafKind::Pattern(hir))
}

fn spelled(literal: &LitStr, case: Case) -> LeafKind {
    let set = |letter| {
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(letter, letter)]);
        if case == Case::Ignored {
            class.case_fold_simple();
        }
        ranges(&class)
    };
    LeafKind::Text(literal.value().chars().map_vec(set))
}

impl Terminal {
    /// How an example sentence writes it.
    pub fn example(&self) -> String {
        match &self.kind {
            TerminalKind::Text(text) if text.is_regex => {
                let pattern = text.literal.value();
                regex_syntax::parse(&pattern).map_or(pattern, |hir| sample(&hir))
            }
            TerminalKind::Text(text) => text.literal.value(),
            TerminalKind::Variant(name) => name.to_string(),
            TerminalKind::Alias(_, text) => text.clone(),
            TerminalKind::Error => "error".into(),
        }
    }
}

/// A short text that the pattern matches, in plain characters where it has the choice.
fn sample(hir: &Hir) -> String {
    let mut text = String::new();
    match hir.kind() {
        HirKind::Literal(literal) => text += &String::from_utf8_lossy(&literal.0),
        HirKind::Class(Class::Unicode(class)) => {
            let example = crate::regular::SymbolSet::from_ranges(ranges(class)).example();
            if let Some(letter) = example.and_then(char::from_u32) {
                text.push(letter);
            }
        }
        HirKind::Class(Class::Bytes(class)) => {
            if let [first, ..] = class.ranges() {
                text.push(first.start().into());
            }
        }
        HirKind::Repetition(repetition) => {
            const LONGEST: usize = 40;
            let all = sample(&repetition.sub).repeat(LONGEST.min(repetition.min as usize));
            text = format!("{all:.LONGEST$}");
        }
        HirKind::Capture(capture) => text = sample(&capture.sub),
        HirKind::Concat(parts) => parts.iter().for_each(|part| text += &sample(part)),
        HirKind::Alternation(choices) => {
            text = choices.iter().map(sample).min_by_key(String::len).unwrap_or_default();
        }
        HirKind::Empty | HirKind::Look(_) => {}
    }
    text
}

fn ranges(class: &ClassUnicode) -> Vec<(u32, u32)> {
    class.iter().map_vec(|range| (range.start().into(), range.end().into()))
}

impl GrammarSpec {
    /// A problem of the grammar's own lexer, with terminals in place of the variants' names.
    pub fn in_own_words(&self, diagnostic: Diagnostic) -> Diagnostic {
        let mut text = diagnostic.problem.to_string();
        for leaf in self.own_leaves() {
            let is_whole = |rule: &ebnf::Rule| matches!(&rule.alternatives[..], [only] if only.items == [Item::One(Atom::Leaf(leaf))]);
            let rule =
                self.ebnf.rules.iter().find_map(|it| it.name.as_ref().filter(|_| is_whole(it)));
            let name = rule.map_or("the terminal".into(), |name| format!("`{name}`"));
            text = text.replace(format!("`T{}` (", leaf.index()).as_str(), &format!("{name} ("));
        }
        let problem: &dyn Any = &*diagnostic.problem;
        if let Some(LexerProblem::Tie { .. }) = problem.downcast_ref() {
            text += "; or, if the parser never expects both at once, add `#[lexer(contextual)]`";
        }
        Diagnostic { problem: Box::new(text), ..diagnostic }
    }

    /// The leaves of the variants of the grammar's own lexer.
    pub fn own_leaves(&self) -> impl Iterator<Item = LeafId> {
        let is_text =
            |leaf: &LeafId| matches!(self.terminals[leaf.index()].kind, TerminalKind::Text(_));
        LeafId::all(self.terminals.len()).filter(is_text)
    }

    /// The variant of the grammar's own lexer for a leaf, and what it matches. That of leaf `n` is `Tn`.
    pub fn own_token(&self, leaf: usize) -> Option<(Ident, &Text)> {
        let TerminalKind::Text(text) = &self.terminals[leaf].kind else { return None };
        Some((format_ident!("T{leaf}", span = text.literal.span()), text))
    }

    /// The grammar's own lexer, as the enum `__Token` that `#[derive(Lexer)]` would be given.
    pub fn lexer_item(&self) -> TokenStream {
        let variants = (0..self.terminals.len()).filter_map_vec(|leaf| {
            let (variant, Text { literal, is_regex, options }) = self.own_token(leaf)?;
            let form = Ident::new(if *is_regex { "regex" } else { "token" }, literal.span());
            let comma = (!options.is_empty()).then_some(quote!(,));
            Some(quote_spanned!(literal.span()=> #[#form(#literal #comma #options)] #variant))
        });
        let mut options = TokenStream::new();
        for attribute in &self.options.lexer {
            // A bare `#[lexer]` holds no options.
            if !matches!(attribute.meta, Meta::Path(_)) {
                attribute.to_tokens(&mut options);
            }
        }
        if let Some(budget) = self.options.budget {
            let budget = Literal::u64_unsuffixed(budget);
            options.extend(quote!(#[lexer(budget = #budget)]));
        }
        let name = Ident::new("__Token", self.name.span());
        quote! { #options enum #name { #(#variants),* } }
    }
}
