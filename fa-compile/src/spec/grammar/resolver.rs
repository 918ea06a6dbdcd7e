//! Turns rules as written into flat ones: a rule for each group, and an *instance* for each list of
//! arguments that a rule with parameters is given.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Ident, Type};

use super::keys::{add_to_key, group_key};
use super::labels::Children;
use super::names::Names;
use super::problem::GrammarProblem;
use super::syntax::{self, List, Operator, Symbol};
use super::terminals::{TerminalKind, Terminals};
use super::types::substituted;
use super::{AlternativeSpec, Operand, Options, Outcome, RuleSpec};
use crate::collections::{CollectVec, Interner};
use crate::context_free::ebnf::{Alternative, Atom, Ebnf, Item};
use crate::context_free::grammar::{NonterminalId, Precedence};
use crate::diagnostic::{Diagnostic, Diagnostics};

/// The most instances in one grammar.
const MOST_INSTANCES: usize = 10_000;
/// The most symbols in the arguments of one instance, with those that they were given written out.
/// It bounds the size of types, and how deep later passes recurse.
const MOST_ARGUMENT_SYMBOLS: usize = 256;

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
    /// Numbers `named`, by place and arguments.
    instances: Interner,
    /// Equal groups are one nonterminal. Two would conflict wherever both could begin.
    groups: Interner,
    /// By the number in `groups`.
    group_ids: Vec<NonterminalId>,
    /// Numbers each written group and use of a rule, with the arguments that it mentions.
    symbols: Interner,
    /// By the number in `symbols`: the rule or group that it became.
    symbol_ids: Vec<NonterminalId>,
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
            instances: Interner::default(),
            groups: Interner::default(),
            group_ids: Vec::new(),
            symbols: Interner::default(),
            symbol_ids: Vec::new(),
            expands: names.check(diagnostics),
            diagnostics,
        };
        for (place, rule) in names.rules.iter().enumerate() {
            if rule.parameters.is_empty() {
                resolver.declare(place, Vec::new(), None);
            }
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
            arguments: items,
            docs: rule.docs.clone(),
            is_public: rule.is_public,
            is_inline: rule.is_inline,
            words: self.terminals.words(&rule.name),
            value_type: value_type.filter(|it| it.to_token_stream().to_string() != "()"),
            alternatives: Vec::new(),
            children: Vec::new(),
        });
        self.instances.insert(&instance_key(place, &arguments));
        self.named.push(Named { id, place, arguments, first_use });
        id
    }

    /// Resolves the alternatives of the current rule.
    fn define(&mut self) {
        let (&Named { id, first_use, .. }, rule) = (&self.named[self.current], self.rule());
        let (alternatives, specs) = self.alternatives(&rule.alternatives);
        if let ([only], None) = (&alternatives[..], first_use)
            && let [Item::One(Atom::Leaf(leaf))] = only.items[..]
        {
            self.terminals.name_after_rule(leaf, &rule.name);
        }
        for spec in &specs {
            if self.specs[id.index()].value_type.is_some()
                && matches!(&spec.outcome, Outcome::Operands(none) if none.is_empty())
            {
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
        let (mut alternatives, mut specs) = (Vec::new(), Vec::new());
        for written in all {
            let (alternative, spec) = self.alternative(written);
            alternatives.push(alternative);
            specs.push(spec);
        }
        (alternatives, specs)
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
        let named = (0..parts.len()).filter_map_vec(|at| parts[at].binding.is_some().then_some(at));
        if !named.is_empty() {
            return named;
        }
        (0..parts.len()).filter_map_vec(|at| {
            (parts.len() == 1 || self.informs(&parts[at].symbol)).then_some(at)
        })
    }

    /// Whether a symbol that has been resolved is more than fixed text.
    fn informs(&self, symbol: &Symbol) -> bool {
        match symbol {
            Symbol::Name(name, _) => match (self.argument(name), self.resolved(symbol)) {
                (Some(argument), _) => argument.informs,
                (None, Some(id)) => self.specs[id.index()].value_type.is_some(),
                (None, None) => false,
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
                group => match group.alternatives.first() {
                    Some(AlternativeSpec { outcome: Outcome::Operands(kept), .. }) => {
                        let items = &self.ebnf.rules[id.index()].alternatives[0].items;
                        let types = kept.iter().map_vec(|&at| self.type_of(items[at]));
                        if let [only] = &types[..] { only.clone() } else { quote!((#(#types),*)) }
                    }
                    _ => quote!(_),
                },
            },
        };
        if wrapper.is_some() { quote!(#wrapper<#inner>) } else { inner }
    }

    fn item(&mut self, symbol: &Symbol) -> Item {
        // After an error the result is thrown away, so any atom will do.
        self.item_or_error(symbol).unwrap_or(Item::One(Atom::Rule(self.ebnf.start)))
    }

    fn item_or_error(&mut self, symbol: &Symbol) -> Option<Item> {
        Some(Item::One(match symbol {
            Symbol::Optional(inner) => return Some(Item::Optional(self.atom(inner))),
            Symbol::List(list) => return Some(self.list(list)),
            Symbol::Text(text) if !text.is_regex && text.literal.value().is_empty() => {
                self.made_group(&[&[]], false, symbol.span())
            }
            Symbol::Text(text) => Atom::Leaf(self.diagnostics.take(self.terminals.text(text))?),
            Symbol::Variant(path) => {
                Atom::Leaf(self.diagnostics.take(self.terminals.variant(path))?)
            }
            Symbol::Group(_, written) => match self.resolved(symbol) {
                Some(id) => Atom::Rule(id),
                None => {
                    let (alternatives, specs) = self.alternatives(written);
                    let id = self.group(alternatives, specs);
                    self.remember(symbol, id)
                }
            },
            Symbol::Name(name, arguments) => match (self.argument(name), self.names.find(name)) {
                (Some(argument), _) => return Some(argument.item),
                (None, None) if name == "error" => Atom::Leaf(self.terminals.error()),
                (None, place) => {
                    let id = self.rule_for(place?, arguments, name.span())?;
                    self.remember(symbol, id)
                }
            },
        }))
    }

    /// A symbol as written, and what the parameters in it stand for.
    fn key(&self, symbol: &Symbol) -> Vec<usize> {
        let mut key = vec![std::ptr::from_ref(symbol).addr()];
        for place in symbol.parameters(self.rule()) {
            add_to_key(&mut key, self.named[self.current].arguments[place].item);
        }
        key
    }

    fn resolved(&self, symbol: &Symbol) -> Option<NonterminalId> {
        Some(self.symbol_ids[self.symbols.find(&self.key(symbol))?])
    }

    fn remember(&mut self, symbol: &Symbol, id: NonterminalId) -> Atom {
        if self.symbols.insert(&self.key(symbol)) {
            self.symbol_ids.push(id);
        }
        Atom::Rule(id)
    }

    /// The rule at `place`, or its instance for these arguments.
    fn rule_for(&mut self, place: usize, written: &[Symbol], span: Span) -> Option<NonterminalId> {
        let rule = &self.names.rules[place];
        let (mut arguments, mut total) = (Vec::new(), 0);
        for (at, symbol) in written.iter().enumerate() {
            let Some(parameter) = rule.parameters.get(at) else { break };
            let mut size = 0;
            for inner in &symbol.all() {
                size += match inner {
                    Symbol::Name(name, _) => self.argument(name).map_or(1, |it| it.size),
                    _ => 1,
                };
            }
            let (item, informs) =
                (self.item(symbol), self.informs(symbol) || rule.gives(parameter));
            arguments.push(Argument { item, informs, size });
            total += size;
        }
        if let Some(known) = self.instances.find(&instance_key(place, &arguments)) {
            return Some(self.named[known].id);
        } else if !self.expands || arguments.len() != rule.parameters.len() {
            return None;
        }
        let problem = if total > MOST_ARGUMENT_SYMBOLS {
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
            item => self.made_group(&[&[item]], false, symbol.span()),
        }
    }

    fn list(&mut self, list: &List) -> Item {
        let item = self.atom(&list.item);
        let separator = list.separator.as_ref().map(|separator| self.atom(separator));
        let items = Item::Plus(item, separator);
        match separator {
            Some(last) if list.may_trail => {
                let ways: &[&[Item]] = &[&[items], &[items, Item::One(last)]];
                Item::One(self.made_group(ways, list.may_be_empty, list.item.span()))
            }
            _ if list.may_be_empty => Item::Star(item, separator),
            _ => items,
        }
    }

    /// A group that the user did not write out. The value of each way is that of its first item, if any.
    fn made_group(&mut self, ways: &[&[Item]], or_empty_list: bool, span: Span) -> Atom {
        let (mut alternatives, mut specs) = (Vec::new(), Vec::new());
        let mut add = |items: &[Item], outcome| {
            let operands = items.iter().map_vec(|_| Operand::default());
            alternatives.push(Alternative::from(items.to_vec()));
            specs.push(AlternativeSpec {
                span,
                span_name: None,
                operands,
                level_items: 0,
                outcome,
            });
        };
        for items in ways {
            add(items, Outcome::Operands(if items.is_empty() { Vec::new() } else { vec![0] }));
        }
        if or_empty_list {
            add(&[], Outcome::EmptyList);
        }
        Atom::Rule(self.group(alternatives, specs))
    }

    fn group(
        &mut self,
        alternatives: Vec<Alternative>,
        specs: Vec<AlternativeSpec>,
    ) -> NonterminalId {
        let id = NonterminalId::new(self.specs.len());
        if let Some(key) = group_key(&alternatives, &specs) {
            if let Some(&known) = self.group_ids.get(self.groups.intern(&key)) {
                return known;
            }
            self.group_ids.push(id);
        }
        self.ebnf.add_rule(None, alternatives);
        self.specs.push(RuleSpec { alternatives: specs, ..RuleSpec::default() });
        id
    }
}

fn instance_key(place: usize, arguments: &[Argument]) -> Vec<usize> {
    let mut key = vec![place];
    for argument in arguments {
        add_to_key(&mut key, argument.item);
    }
    key
}
