//! Looks up a grammar's names and flattens its groups.

use proc_macro2::Span;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use syn::{Ident, Type};

use super::problem::GrammarProblem;
use super::syntax::{self, List, Rule, Symbol};
use super::terminals::Terminals;
use super::{AlternativeSpec, GrammarSpec, Operand, Options, Outcome, RuleSpec, validate};
use crate::collections::CollectVec;
use crate::context_free::ebnf::{self, Alternative, Atom, Ebnf, Item};
use crate::context_free::grammar::{NonterminalId, Precedence};
use crate::diagnostic::{Diagnostic, Diagnostics, nearest};

/// Resolves and validates one grammar. An ABNF file is looked for in `root` and added to `files`.
/// Gives nothing after an error.
pub fn resolve(
    item: syntax::Item,
    root: &Path,
    files: &mut Vec<PathBuf>,
    diagnostics: &mut Diagnostics,
) -> Option<GrammarSpec> {
    let known_errors = diagnostics.error_count();
    let syntax::Item { options, visibility, name, body, incomplete } = item;
    let rules = match body {
        syntax::Body::Rules(rules) => rules,
        syntax::Body::Abnf { notation, path, start } => {
            validate::abnf_options(&options, name.span(), diagnostics);
            let budget = &mut options.budget();
            let ebnf = crate::spec::rule_file::load(
                &notation,
                &path,
                &start,
                root,
                files,
                budget,
                diagnostics,
            )?;
            let (terminals, rules, entries) = (Vec::new(), Vec::new(), vec![ebnf.start]);
            let spec = GrammarSpec { name, visibility, options, ebnf, terminals, rules, entries };
            return (!incomplete && diagnostics.error_count() == known_errors).then_some(spec);
        }
    };
    if rules.is_empty() && !incomplete {
        diagnostics.error(name.span(), GrammarProblem::NoRules);
    }
    let rules = distinct(rules, diagnostics);
    let mut resolver = Resolver::new(&options, &rules, diagnostics);
    resolver.rules();
    let Resolver { terminals, mut ebnf, specs, .. } = resolver;
    if incomplete || diagnostics.error_count() > known_errors {
        return None;
    }
    for span in terminals.unused() {
        diagnostics.push(Diagnostic::warning(span, GrammarProblem::UnusedDeclaration));
    }
    ebnf.leaves = terminals.leaves;
    let terminals = terminals.terminals;
    let is_entry = |id: &NonterminalId| id.index() == 0 || rules[id.index()].is_public;
    let entries = NonterminalId::all(rules.len()).filter(is_entry).collect_vec();
    let spec = GrammarSpec { name, visibility, options, ebnf, terminals, rules: specs, entries };
    validate::rules(&spec, &rules, diagnostics);
    (diagnostics.error_count() == known_errors).then_some(spec)
}

/// The first rule of each name. A later one is an error, and is checked as part of the first.
fn distinct(rules: Vec<Rule>, diagnostics: &mut Diagnostics) -> Vec<Rule> {
    let mut places = HashMap::new();
    let mut kept: Vec<Rule> = Vec::new();
    for rule in rules {
        let place = *places.entry(rule.name.to_string()).or_insert(kept.len());
        let Some(first) = kept.get_mut(place) else {
            kept.push(rule);
            continue;
        };
        let problem = GrammarProblem::RepeatedRule(rule.name.to_string());
        let error = Diagnostic::error(rule.name.span(), problem);
        diagnostics.push(error.with_related(first.name.span(), "the first definition is here"));
        first.alternatives.extend(rule.alternatives);
    }
    kept
}

/// All that tells apart two alternatives without actions.
type AlternativeKey = (Vec<Item>, Option<Precedence>, Option<Vec<usize>>);

/// It recurses on the nesting of groups, which the reader bounds.
struct Resolver<'a, 'd> {
    written: &'a [Rule],
    ids: HashMap<String, NonterminalId>,
    terminals: Terminals<'a>,
    ebnf: Ebnf,
    specs: Vec<RuleSpec>,
    /// Equal groups are one nonterminal. Two would conflict wherever both could begin.
    groups: HashMap<Vec<AlternativeKey>, NonterminalId>,
    diagnostics: &'d mut Diagnostics,
}

impl<'a, 'd> Resolver<'a, 'd> {
    fn new(options: &'a Options, written: &'a [Rule], diagnostics: &'d mut Diagnostics) -> Self {
        let mut ebnf = Ebnf::default();
        let names = written.iter().map(|rule| rule.name.to_string());
        let ids = names.map(|name| (name.clone(), ebnf.add_rule(Some(name), Vec::new()))).collect();
        let spec = |rule: &Rule| RuleSpec {
            name: Some(rule.name.clone()),
            docs: rule.docs.clone(),
            is_public: rule.is_public,
            words: None,
            value_type: rule.value_type.clone().filter(|_| has_value(rule)),
            alternatives: Vec::new(),
        };
        let (terminals, specs) = (Terminals::new(options, diagnostics), written.iter().map(spec));
        Self {
            written,
            ids,
            terminals,
            ebnf,
            specs: specs.collect_vec(),
            groups: HashMap::new(),
            diagnostics,
        }
    }

    fn rules(&mut self) {
        for (index, rule) in self.written.iter().enumerate() {
            let (alternatives, specs) = self.alternatives(&rule.alternatives);
            if let [only] = &alternatives[..]
                && let [Item::One(Atom::Leaf(leaf))] = only.items[..]
            {
                self.terminals.name_after_rule(leaf, &rule.name);
            }
            for spec in &specs {
                let is_empty = matches!(&spec.outcome, Outcome::Operands(none) if none.is_empty());
                if is_empty && has_value(rule) {
                    let problem = GrammarProblem::NeedsAction(rule.name.to_string());
                    self.diagnostics.error(spec.span, problem);
                }
            }
            self.ebnf.rules[index].alternatives = alternatives;
            self.specs[index].alternatives = specs;
            self.specs[index].words = self.terminals.words(&rule.name);
        }
    }

    fn alternatives(
        &mut self,
        all: &[syntax::Alternative],
    ) -> (Vec<Alternative>, Vec<AlternativeSpec>) {
        all.iter().map(|written| self.alternative(written)).unzip()
    }

    fn alternative(&mut self, written: &syntax::Alternative) -> (Alternative, AlternativeSpec) {
        let items = written.parts.iter().map(|part| self.item(&part.symbol)).collect_vec();
        let precedence = match &written.precedence {
            Some(operator) => self.diagnostics.take(self.terminals.precedence(operator)),
            None => items.iter().rev().find_map(|&item| self.precedence(item)),
        };
        let outcome = match &written.action {
            Some(action) => Outcome::Action(action.clone()),
            None => {
                let spans = written.parts.iter().filter_map(|part| part.span_name.as_ref());
                for name in written.span_name.iter().chain(spans) {
                    self.diagnostics.error(name.span(), GrammarProblem::UnusedSpan);
                }
                Outcome::Operands(self.kept(written))
            }
        };
        let operands = written.parts.iter().map(|part| Operand {
            binding: part.binding.clone(),
            span_name: part.span_name.clone(),
        });
        let (span, span_name) = (written.span, written.span_name.clone());
        let spec = AlternativeSpec { span, span_name, operands: operands.collect_vec(), outcome };
        (Alternative { items, precedence }, spec)
    }

    /// The precedence of a terminal, or the one shared by a choice of them such as `("+" | "-")`.
    fn precedence(&self, item: Item) -> Option<Precedence> {
        match item {
            Item::One(Atom::Leaf(leaf)) => self.terminals.leaves[leaf.index()].precedence,
            Item::One(Atom::Rule(group)) if group.index() >= self.written.len() => {
                let choices = &self.ebnf.rules[group.index()].alternatives;
                let shared = choices.first()?.precedence;
                let agrees =
                    |choice: &Alternative| choice.items.len() == 1 && choice.precedence == shared;
                shared.filter(|_| choices.iter().all(agrees))
            }
            _ => None,
        }
    }

    /// The parts whose values make up that of an alternative with no action: the named ones, else
    /// the only one, else those that are more than fixed text.
    fn kept(&self, alternative: &syntax::Alternative) -> Vec<usize> {
        let parts = &alternative.parts;
        let named = (0..parts.len()).filter(|&at| parts[at].binding.is_some()).collect_vec();
        if !named.is_empty() {
            return named;
        }
        (0..parts.len())
            .filter(|&at| parts.len() == 1 || self.informs(&parts[at].symbol))
            .collect_vec()
    }

    fn informs(&self, symbol: &Symbol) -> bool {
        match symbol {
            Symbol::Name(name) => self
                .ids
                .get(&name.to_string())
                .is_some_and(|id| has_value(&self.written[id.index()])),
            Symbol::Text(text) => text.is_regex,
            Symbol::Variant(_) => false,
            Symbol::Optional(inner) => self.informs(inner),
            Symbol::List(list) => self.informs(&list.item),
            Symbol::Group(alternatives) => alternatives.iter().any(|alternative| {
                let informs =
                    |part: &syntax::Part| part.binding.is_some() || self.informs(&part.symbol);
                alternative.action.is_some() || alternative.parts.iter().any(informs)
            }),
        }
    }

    fn item(&mut self, symbol: &Symbol) -> Item {
        let leaf = match symbol {
            Symbol::Optional(inner) => return Item::Optional(self.atom(inner)),
            Symbol::List(list) => return self.list(list),
            Symbol::Group(written) => {
                let (alternatives, specs) = self.alternatives(written);
                return Item::One(self.group(alternatives, specs));
            }
            Symbol::Text(text) if !text.is_regex && text.literal.value().is_empty() => {
                let nothing = (Vec::new(), Outcome::Operands(Vec::new()));
                return Item::One(self.made_group(vec![nothing], symbol.span()));
            }
            Symbol::Name(name) => match self.ids.get(&name.to_string()) {
                Some(&rule) => return Item::One(Atom::Rule(rule)),
                None if name == "error" => Ok(self.terminals.error()),
                None => Err(self.undefined(name)),
            },
            Symbol::Text(text) => self.terminals.text(text),
            Symbol::Variant(path) => self.terminals.variant(path),
        };
        // After an error the result is thrown away, so any atom will do.
        Item::One(self.diagnostics.take(leaf).map_or(Atom::Rule(self.ebnf.start), Atom::Leaf))
    }

    fn undefined(&self, name: &Ident) -> Diagnostic {
        let known = self.written.iter().map(|rule| rule.name.to_string()).collect_vec();
        let text = name.to_string();
        let nearest = nearest(&text, known.iter().map(String::as_str)).map(str::to_owned);
        Diagnostic::error(name.span(), GrammarProblem::UndefinedRule { name: text, nearest })
    }

    fn atom(&mut self, symbol: &Symbol) -> Atom {
        match self.item(symbol) {
            Item::One(atom) => atom,
            item => self.made_group(vec![(vec![item], Outcome::Operands(vec![0]))], symbol.span()),
        }
    }

    fn list(&mut self, list: &List) -> Item {
        let item = self.atom(&list.item);
        let separator = list.separator.as_ref().map(|separator| self.atom(separator));
        let items = Item::Plus(item, separator);
        let Some(last) = separator.filter(|_| list.may_trail) else {
            return if list.may_be_empty { Item::Star(item, separator) } else { items };
        };
        let mut ways = vec![
            (vec![items], Outcome::Operands(vec![0])),
            (vec![items, Item::One(last)], Outcome::Operands(vec![0])),
        ];
        ways.extend(list.may_be_empty.then(|| (Vec::new(), Outcome::EmptyList)));
        Item::One(self.made_group(ways, list.item.span()))
    }

    /// A group that the user did not write out.
    fn made_group(&mut self, ways: Vec<(Vec<Item>, Outcome)>, span: Span) -> Atom {
        let split = |(items, outcome): (Vec<Item>, Outcome)| {
            let operands = vec![Operand::default(); items.len()];
            (Alternative::from(items), AlternativeSpec { span, span_name: None, operands, outcome })
        };
        let (alternatives, specs) = ways.into_iter().map(split).unzip();
        self.group(alternatives, specs)
    }

    fn group(&mut self, alternatives: Vec<Alternative>, specs: Vec<AlternativeSpec>) -> Atom {
        let key = |(alternative, spec): (&Alternative, &AlternativeSpec)| {
            let kept = match &spec.outcome {
                Outcome::Action(_) => return None,
                Outcome::Operands(kept) => Some(kept.clone()),
                Outcome::EmptyList => None,
            };
            Some((alternative.items.clone(), alternative.precedence, kept))
        };
        let key: Option<Vec<_>> = alternatives.iter().zip(&specs).map(key).collect();
        let new = NonterminalId::new(self.specs.len());
        let id = key.map_or(new, |key| *self.groups.entry(key).or_insert(new));
        if id == new {
            self.ebnf.rules.push(ebnf::Rule { name: None, alternatives });
            let (name, docs, value_type) = (None, Vec::new(), None);
            self.specs.push(RuleSpec {
                name,
                docs,
                is_public: false,
                words: None,
                value_type,
                alternatives: specs,
            });
        }
        Atom::Rule(id)
    }
}

fn has_value(rule: &Rule) -> bool {
    let is_unit = |written: &Type| matches!(written, Type::Tuple(tuple) if tuple.elems.is_empty());
    rule.value_type.as_ref().is_some_and(|written| !is_unit(written))
}
