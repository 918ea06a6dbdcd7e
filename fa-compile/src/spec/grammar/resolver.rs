//! Turns rules as written into flat ones: a rule for each group, and an *instance* for each list of
//! arguments that a rule with parameters is given.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use std::collections::HashMap;
use syn::{Ident, Type};

use super::labels::Children;
use super::names::Names;
use super::problem::GrammarProblem;
use super::syntax::{self, List, Operator, Symbol};
use super::terminals::{TerminalKind, Terminals};
use super::types::substituted;
use super::{AlternativeSpec, Operand, Options, Outcome, RuleSpec};
use crate::collections::CollectVec;
use crate::context_free::ebnf::{Alternative, Atom, Ebnf, Item};
use crate::context_free::grammar::{NonterminalId, Precedence};
use crate::diagnostic::{Diagnostic, Diagnostics};

/// The most instances in one grammar.
const MOST_INSTANCES: usize = 10_000;
/// The most symbols in the arguments of one instance, with those that they were given written out.
/// It bounds the size of types, and how deep later passes recurse.
const MOST_ARGUMENT_SYMBOLS: usize = 256;

/// All that tells apart two alternatives without actions.
type AlternativeKey = (Vec<Item>, Option<Precedence>, Option<Vec<usize>>);

/// What a parameter stands for.
#[derive(Clone, Copy)]
struct Argument {
    item: Item,
    /// Whether an alternative with no action takes its value.
    informs: bool,
    /// How many symbols it has, written out.
    size: usize,
}

/// A named rule of the result: a rule as written, or an instance of one.
#[derive(Clone)]
pub(super) struct Named {
    pub(super) id: NonterminalId,
    /// Its place among the rules as written.
    pub(super) place: usize,
    arguments: Vec<Argument>,
    /// Where an instance is first used.
    first_use: Option<Span>,
}

/// It recurses on the nesting of groups and arguments, which the reader bounds.
pub(super) struct Resolver<'a, 'd> {
    names: &'a Names<'a>,
    pub(super) terminals: Terminals<'a>,
    pub(super) ebnf: Ebnf,
    pub(super) specs: Vec<RuleSpec>,
    pub(super) named: Vec<Named>,
    /// The one of `named` that is being resolved.
    current: usize,
    /// By place and arguments.
    ids: HashMap<(usize, Vec<Item>), NonterminalId>,
    /// Equal groups are one nonterminal. Two would conflict wherever both could begin.
    groups: HashMap<Vec<AlternativeKey>, NonterminalId>,
    /// What each written group and use of a rule became, given the arguments that it mentions.
    symbols: HashMap<(*const Symbol, Vec<Item>), Atom>,
    /// Whether further instances are made.
    expands: bool,
    diagnostics: &'d mut Diagnostics,
}

impl<'a, 'd> Resolver<'a, 'd> {
    /// Resolves all rules. After an error the result is of no use.
    pub(super) fn run(
        options: &'a Options,
        names: &'a Names<'a>,
        diagnostics: &'d mut Diagnostics,
    ) -> Self {
        let mut resolver = Self {
            names,
            terminals: Terminals::new(options, diagnostics),
            ebnf: Ebnf::default(),
            specs: Vec::new(),
            named: Vec::new(),
            current: 0,
            ids: HashMap::new(),
            groups: HashMap::new(),
            symbols: HashMap::new(),
            expands: names.check(diagnostics),
            diagnostics,
        };
        for place in (0..names.rules.len()).filter(|&it| names.rules[it].parameters.is_empty()) {
            resolver.declare(place, Vec::new(), None);
        }
        while resolver.current < resolver.named.len() {
            resolver.define();
            resolver.current += 1;
        }
        resolver
    }

    /// Adds a named rule, whose alternatives come later.
    fn declare(
        &mut self,
        place: usize,
        arguments: Vec<Argument>,
        first_use: Option<Span>,
    ) -> NonterminalId {
        let rule = &self.names.rules[place];
        let items = arguments.iter().map_vec(|it| it.item);
        let id = self.ebnf.add_rule(Some(rule.name.to_string()), Vec::new());
        let value_type = rule.value_type.as_ref().map(|written| {
            let mut value = |name: &Ident| Some(self.type_of(items[rule.parameter(name)?]));
            match items.is_empty() {
                true => written.clone(),
                false => Type::Verbatim(substituted(written.to_token_stream(), &mut value)),
            }
        });
        self.specs.push(RuleSpec {
            name: Some(rule.name.clone()),
            arguments: items.clone(),
            docs: rule.docs.clone(),
            is_public: rule.is_public,
            is_inline: rule.is_inline,
            words: self.terminals.words(&rule.name),
            value_type: value_type.filter(|it| it.to_token_stream().to_string() != "()"),
            alternatives: Vec::new(),
            children: Vec::new(),
        });
        self.ids.insert((place, items), id);
        self.named.push(Named { id, place, arguments, first_use });
        id
    }

    /// Resolves the alternatives of the current rule.
    fn define(&mut self) {
        let (Named { id, first_use, .. }, rule) = (self.named[self.current].clone(), self.rule());
        let (alternatives, specs) = self.alternatives(&rule.alternatives);
        if let ([only], None) = (&alternatives[..], first_use)
            && let [Item::One(Atom::Leaf(leaf))] = only.items[..]
        {
            self.terminals.name_after_rule(leaf, &rule.name);
        }
        for spec in specs.iter().filter(|_| self.specs[id.index()].value_type.is_some()) {
            if matches!(&spec.outcome, Outcome::Operands(none) if none.is_empty()) {
                let error = Diagnostic::error(
                    spec.span,
                    GrammarProblem::NeedsAction(rule.name.to_string()),
                );
                let related = first_use.map(|span| (span, "with the arguments given here"));
                self.diagnostics.push(Diagnostic { related, ..error });
            }
        }
        self.ebnf.rules[id.index()].alternatives = alternatives;
        self.specs[id.index()].alternatives = specs;
        // Resolving a symbol again gives the same item, and would give the same error.
        if !self.diagnostics.has_errors() {
            let children = |it| Children::labelled(it, &mut |symbol| self.item(symbol));
            self.specs[id.index()].children = rule.alternatives.iter().map_vec(children);
        }
    }

    /// The current rule as written.
    fn rule(&self) -> &'a syntax::Rule {
        &self.names.rules[self.named[self.current].place]
    }

    /// What a parameter of the current rule stands for.
    fn argument(&self, name: &Ident) -> Option<Argument> {
        Some(self.named[self.current].arguments[self.rule().parameter(name)?])
    }

    fn alternatives(
        &mut self,
        all: &[syntax::Alternative],
    ) -> (Vec<Alternative>, Vec<AlternativeSpec>) {
        all.iter().map(|written| self.alternative(written)).unzip()
    }

    fn alternative(&mut self, written: &syntax::Alternative) -> (Alternative, AlternativeSpec) {
        let items = written.parts.iter().map_vec(|part| self.item(&part.symbol));
        let (precedence, level_items) = match &written.precedence {
            Some(operator) => (self.declared_precedence(operator), items.len()),
            None => match items.iter().rposition(|&item| self.precedence(item).is_some()) {
                Some(at) => (self.precedence(items[at]), at + 1),
                None => (None, 0),
            },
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
        let operand = |part: &syntax::Part| Operand {
            binding: part.binding.clone(),
            span_name: part.span_name.clone(),
        };
        let spec = AlternativeSpec {
            span: written.span,
            span_name: written.span_name.clone(),
            operands: written.parts.iter().map_vec(operand),
            level_items,
            outcome,
        };
        (Alternative { items, precedence }, spec)
    }

    /// The level that `#[prec(..)]` names, perhaps by way of a parameter.
    fn declared_precedence(&mut self, operator: &Operator) -> Option<Precedence> {
        let passed = match operator {
            Operator::Name(name) => self.argument(name).and_then(|it| self.precedence(it.item)),
            _ => None,
        };
        passed.or_else(|| self.diagnostics.take(self.terminals.precedence(operator)))
    }

    /// The precedence of a terminal, or the one shared by a choice of them such as `("+" | "-")`.
    fn precedence(&self, item: Item) -> Option<Precedence> {
        match item {
            Item::One(Atom::Leaf(leaf)) => self.terminals.leaves[leaf.index()].precedence,
            Item::One(Atom::Rule(id)) => {
                let group = self.ebnf.rules.get(id.index()).filter(|it| it.name.is_none())?;
                let shared = group.alternatives.first()?.precedence;
                let agrees =
                    |choice: &Alternative| choice.items.len() == 1 && choice.precedence == shared;
                shared.filter(|_| group.alternatives.iter().all(agrees))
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

    /// Whether a symbol that has been resolved is more than fixed text.
    fn informs(&self, symbol: &Symbol) -> bool {
        match symbol {
            Symbol::Name(name, _) => match (self.argument(name), self.resolved(symbol)) {
                (Some(argument), _) => argument.informs,
                (None, Some(Atom::Rule(id))) => self.specs[id.index()].value_type.is_some(),
                (None, _) => false,
            },
            Symbol::Text(text) => text.is_regex,
            Symbol::Variant(_) => false,
            Symbol::Optional(inner) => self.informs(inner),
            Symbol::List(list) => self.informs(&list.item),
            Symbol::Group(_, alternatives) => alternatives.iter().any(|alternative| {
                let informs =
                    |part: &syntax::Part| part.binding.is_some() || self.informs(&part.symbol);
                alternative.action.is_some() || alternative.parts.iter().any(informs)
            }),
        }
    }

    /// The type of an item's value. Those of a variant's field and of a group's action are `_`.
    fn type_of(&self, item: Item) -> TokenStream {
        let (atom, wrapper) = match item {
            Item::One(atom) => (atom, None),
            Item::Optional(atom) => (atom, Some(quote!(::core::option::Option))),
            Item::Star(atom, _) | Item::Plus(atom, _) | Item::Counted { atom, .. } => {
                (atom, Some(quote!(__fa::List)))
            }
        };
        let inner = match atom {
            Atom::Leaf(leaf) => match self.terminals.terminals[leaf.index()].kind {
                TerminalKind::Text(_) | TerminalKind::Alias(..) => quote!(&'s str),
                TerminalKind::Variant(_) => quote!(_),
                TerminalKind::Error => quote!(::core::ops::Range<usize>),
            },
            Atom::Rule(id) => match &self.specs[id.index()] {
                RuleSpec { value_type: Some(written), .. } => written.to_token_stream(),
                RuleSpec { name: Some(_), .. } => quote!(()),
                group => match group.alternatives.first().map(|it| &it.outcome) {
                    Some(Outcome::Operands(kept)) => {
                        let items = &self.ebnf.rules[id.index()].alternatives[0].items;
                        let types = kept.iter().map(|&at| self.type_of(items[at]));
                        if kept.len() == 1 { quote!(#(#types)*) } else { quote!((#(#types),*)) }
                    }
                    _ => quote!(_),
                },
            },
        };
        wrapper.map_or(inner.clone(), |wrapper| quote!(#wrapper<#inner>))
    }

    fn item(&mut self, symbol: &Symbol) -> Item {
        let atom = match symbol {
            Symbol::Optional(inner) => return Item::Optional(self.atom(inner)),
            Symbol::List(list) => return self.list(list),
            Symbol::Text(text) if !text.is_regex && text.literal.value().is_empty() => Some(
                self.made_group(vec![(Vec::new(), Outcome::Operands(Vec::new()))], symbol.span()),
            ),
            Symbol::Text(text) => self.diagnostics.take(self.terminals.text(text)).map(Atom::Leaf),
            Symbol::Variant(path) => {
                self.diagnostics.take(self.terminals.variant(path)).map(Atom::Leaf)
            }
            Symbol::Group(_, written) => self.resolved(symbol).or_else(|| {
                let (alternatives, specs) = self.alternatives(written);
                let group = self.group(alternatives, specs);
                Some(self.remember(symbol, group))
            }),
            Symbol::Name(name, arguments) => match (self.argument(name), self.names.find(name)) {
                (Some(argument), _) => return argument.item,
                (None, None) => (name == "error").then(|| Atom::Leaf(self.terminals.error())),
                (None, Some(place)) => {
                    let rule = self.rule_for(place, arguments, name.span());
                    rule.map(|it| self.remember(symbol, Atom::Rule(it)))
                }
            },
        };
        // After an error the result is thrown away, so any atom will do.
        Item::One(atom.unwrap_or(Atom::Rule(self.ebnf.start)))
    }

    /// A symbol as written, and what the parameters in it stand for.
    fn key(&self, symbol: &Symbol) -> (*const Symbol, Vec<Item>) {
        let arguments = &self.named[self.current].arguments;
        (symbol, symbol.parameters(self.rule()).into_iter().map_vec(|it| arguments[it].item))
    }

    fn resolved(&self, symbol: &Symbol) -> Option<Atom> {
        self.symbols.get(&self.key(symbol)).copied()
    }

    fn remember(&mut self, symbol: &Symbol, atom: Atom) -> Atom {
        self.symbols.insert(self.key(symbol), atom);
        atom
    }

    /// The rule at `place`, or its instance for these arguments.
    fn rule_for(&mut self, place: usize, written: &[Symbol], span: Span) -> Option<NonterminalId> {
        let rule = &self.names.rules[place];
        let mut arguments = Vec::new();
        for (symbol, parameter) in written.iter().zip(&rule.parameters) {
            let size = |inner: &Symbol| match inner {
                Symbol::Name(name, _) => self.argument(name).map_or(1, |it| it.size),
                _ => 1,
            };
            let size = symbol.all().into_iter().map(size).sum();
            let item = self.item(symbol);
            arguments.push(Argument {
                item,
                informs: self.informs(symbol) || rule.gives(parameter),
                size,
            });
        }
        let known = self.ids.get(&(place, arguments.iter().map_vec(|it| it.item)));
        if known.is_some() || !self.expands || arguments.len() != rule.parameters.len() {
            return known.copied();
        }
        let problem = if arguments.iter().map(|it| it.size).sum::<usize>() > MOST_ARGUMENT_SYMBOLS {
            GrammarProblem::LargeArguments(MOST_ARGUMENT_SYMBOLS)
        } else if self.named.len() >= self.names.rules.len() + MOST_INSTANCES {
            GrammarProblem::ManyInstances(MOST_INSTANCES)
        } else {
            return Some(self.declare(place, arguments, Some(span)));
        };
        self.expands = false;
        self.diagnostics.error(span, problem);
        None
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
            (
                Alternative::from(items),
                AlternativeSpec { span, span_name: None, operands, level_items: 0, outcome },
            )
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
            self.ebnf.add_rule(None, alternatives);
            self.specs.push(RuleSpec { alternatives: specs, ..RuleSpec::default() });
        }
        Atom::Rule(id)
    }
}
