//! The leaves of a grammar: which written terminals are the same one, and their precedence.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use regex_syntax::hir::{Class, Hir, HirKind};
use std::any::Any;
use std::collections::HashMap;
use syn::{Ident, LitStr, Path};

use super::options::{Declaration, Options};
use super::problem::GrammarProblem;
use super::syntax::{Operator, Text, variant_name};
use super::{GrammarSpec, Input};
use crate::collections::CollectVec;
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

/// Written terminals with equal keys are the same terminal.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Text { text: String, is_regex: bool },
    Variant(String),
    Name(String),
}

/// A precedence or a description, and whether a rule has called on it.
struct Declared<T> {
    value: T,
    span: Span,
    is_used: bool,
}

/// Gives each terminal its leaf.
pub(super) struct Terminals<'a> {
    options: &'a Options,
    aliases: HashMap<String, &'a Ident>,
    precedences: Vec<(Key, Declared<Precedence>)>,
    descriptions: Vec<(Key, Declared<String>)>,
    ids: HashMap<(Key, String), LeafId>,
    pub(super) leaves: Vec<Leaf>,
    pub(super) terminals: Vec<Terminal>,
}

impl<'a> Terminals<'a> {
    pub(super) fn new(options: &'a Options, diagnostics: &mut Diagnostics) -> Self {
        let mut all = Self {
            options,
            aliases: HashMap::new(),
            precedences: Vec::new(),
            descriptions: Vec::new(),
            ids: HashMap::new(),
            leaves: Vec::new(),
            terminals: Vec::new(),
        };
        for declaration in &options.terminals {
            let Declaration::Alias(text, variant) = declaration else { continue };
            if options.tokens.is_none() {
                diagnostics.error(text.span(), GrammarProblem::AliasWithoutTokens);
            } else if all.aliases.insert(text.value(), variant).is_some() {
                diagnostics.error(text.span(), GrammarProblem::RepeatedAlias);
            }
        }
        for declaration in &options.terminals {
            let Declaration::Description(terminal, words) = declaration else { continue };
            let declared = Declared { value: words.value(), span: terminal.span(), is_used: false };
            all.descriptions.push((all.key(terminal), declared));
        }
        for (level, declared) in (1..).zip(&options.levels) {
            for operator in &declared.operators {
                let (key, span) = (all.key(operator), operator.span());
                if all.precedences.iter().any(|known| known.0 == key) {
                    diagnostics.error(span, GrammarProblem::RepeatedPrecedence);
                    continue;
                }
                let value = Precedence { level, associativity: declared.associativity };
                all.precedences.push((key, Declared { value, span, is_used: false }));
            }
        }
        all
    }

    fn key(&self, operator: &Operator) -> Key {
        match operator {
            Operator::Text(text) => match self.alias(text) {
                Some(variant) => Key::Variant(variant.to_string()),
                None => Key::Text { text: text.literal.value(), is_regex: text.is_regex },
            },
            Operator::Variant(path) => Key::Variant(variant_name(path).to_string()),
            Operator::Name(name) => Key::Name(name.to_string()),
        }
    }

    fn alias(&self, text: &Text) -> Option<&'a Ident> {
        self.aliases.get(&text.literal.value()).copied().filter(|_| !text.is_regex)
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
            return Ok(self.token(variant));
        }
        let key = self.key(&Operator::Text(text.clone()));
        let id = (key, text.options.to_string());
        if let Some(&leaf) = self.ids.get(&id) {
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
        Ok(self.add(id, name, kind, Terminal { kind: TerminalKind::Text(text.clone()), wording }))
    }

    /// The leaf of `Token::Variant`.
    pub(super) fn variant(&mut self, path: &Path) -> Result<LeafId, Diagnostic> {
        let variant = variant_name(path);
        let error = |problem| Diagnostic::error(variant.span(), problem);
        let tokens = self.options.tokens.as_ref();
        let tokens =
            variant_name(tokens.ok_or_else(|| error(GrammarProblem::VariantWithoutTokens))?);
        if path.segments.iter().rev().nth(1).is_none_or(|owner| owner.ident != *tokens) {
            return Err(error(GrammarProblem::ForeignVariant { tokens: tokens.to_string() }));
        }
        Ok(self.token(variant))
    }

    fn token(&mut self, variant: &Ident) -> LeafId {
        let id = (Key::Variant(variant.to_string()), String::new());
        if let Some(&leaf) = self.ids.get(&id) {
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
        self.add(id, name, LeafKind::Token, Terminal { kind, wording })
    }

    /// The leaf of `error`.
    pub(super) fn error(&mut self) -> LeafId {
        let id = (Key::Name("error".into()), String::new());
        let terminal =
            Terminal { kind: TerminalKind::Error, wording: Wording::Named("error".into()) };
        let known = self.ids.get(&id).copied();
        known.unwrap_or_else(|| self.add(id, "error".into(), LeafKind::Token, terminal))
    }

    fn add(
        &mut self,
        id: (Key, String),
        name: String,
        kind: LeafKind,
        terminal: Terminal,
    ) -> LeafId {
        let leaf = LeafId::new(self.leaves.len());
        let described = look_up(&mut self.descriptions, &id.0).map(Wording::Named);
        self.leaves.push(Leaf { name, kind, precedence: look_up(&mut self.precedences, &id.0) });
        self.terminals
            .push(Terminal { wording: described.unwrap_or(terminal.wording), ..terminal });
        self.ids.insert(id, leaf);
        leaf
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
        look_up(&mut self.descriptions, &Key::Name(rule.to_string()))
    }

    /// The places of precedences and descriptions that no rule has called on.
    pub(super) fn unused(&self) -> impl Iterator<Item = Span> {
        let precedences = self.precedences.iter().map(|(_, it)| (it.span, it.is_used));
        let descriptions = self.descriptions.iter().map(|(_, it)| (it.span, it.is_used));
        precedences.chain(descriptions).filter(|(_, is_used)| !is_used).map(|(span, _)| span)
    }
}

fn look_up<T: Clone>(declared: &mut [(Key, Declared<T>)], key: &Key) -> Option<T> {
    let (_, found) = declared.iter_mut().find(|known| known.0 == *key)?;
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
    use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
    let set = |letter| {
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(letter, letter)]);
        if case == Case::Ignored {
            class.case_fold_simple();
        }
        class.iter().map_vec(|range| (range.start().into(), range.end().into()))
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
    match hir.kind() {
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).into_owned(),
        HirKind::Class(Class::Unicode(class)) => {
            let ranges = class.iter().map(|range| (range.start().into(), range.end().into()));
            let example = crate::regular::SymbolSet::from_ranges(ranges).example();
            example.and_then(char::from_u32).into_iter().collect()
        }
        HirKind::Class(Class::Bytes(class)) => {
            class.iter().take(1).map(|range| char::from(range.start())).collect()
        }
        HirKind::Repetition(repetition) => {
            const LONGEST: usize = 40;
            let once = sample(&repetition.sub);
            let letters = once.chars().count().saturating_mul(repetition.min as usize);
            once.chars().cycle().take(letters.min(LONGEST)).collect()
        }
        HirKind::Capture(capture) => sample(&capture.sub),
        HirKind::Concat(parts) => parts.iter().map(sample).collect(),
        HirKind::Alternation(choices) => {
            choices.iter().map(sample).min_by_key(String::len).unwrap_or_default()
        }
        HirKind::Empty | HirKind::Look(_) => String::new(),
    }
}

impl GrammarSpec {
    /// A problem of the grammar's own lexer, with terminals in place of the variants' names.
    pub fn in_own_words(&self, diagnostic: Diagnostic) -> Diagnostic {
        let mut text = diagnostic.problem.to_string();
        for (variant, leaf) in self.own_tokens().map(|it| it.0).zip(self.own_leaves()) {
            let is_whole = |rule: &&ebnf::Rule| matches!(&rule.alternatives[..], [only] if only.items == [Item::One(Atom::Leaf(leaf))]);
            let rule = self.ebnf.rules.iter().filter(is_whole).find_map(|it| it.name.as_ref());
            let name = rule.map_or("the terminal".into(), |name| format!("`{name}`"));
            text = text.replace(&format!("`{variant}` ("), &format!("{name} ("));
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

    /// The variants of the grammar's own lexer, and what each matches. That of terminal `n` is `Tn`.
    pub fn own_tokens(&self) -> impl Iterator<Item = (Ident, &Text)> {
        self.terminals.iter().enumerate().filter_map(|(number, terminal)| match &terminal.kind {
            TerminalKind::Text(text) => {
                Some((format_ident!("T{number}", span = text.literal.span()), text))
            }
            _ => None,
        })
    }

    /// The grammar's own lexer, as the enum `__Token` that `#[derive(Lexer)]` would be given.
    pub fn lexer_item(&self) -> TokenStream {
        let variants = self.own_tokens().map(|(variant, Text { literal, is_regex, options })| {
            let form = Ident::new(if *is_regex { "regex" } else { "token" }, literal.span());
            let comma = (!options.is_empty()).then(|| quote!(,));
            quote_spanned!(literal.span()=> #[#form(#literal #comma #options)] #variant)
        });
        let options = self.options.lexer_options();
        let budget = self.options.budget.map(Literal::u64_unsuffixed).into_iter();
        let name = Ident::new("__Token", self.name.span());
        quote! { #(#options)* #(#[lexer(budget = #budget)])* enum #name { #(#variants),* } }
    }
}
