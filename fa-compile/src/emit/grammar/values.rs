//! Decides which symbols have a value, and on which stack it lives.
//!
//! Rules of one type share a stack, so handing a value from one to another is no work at all. A
//! list, option, group or token field that no action can see gets none.

use proc_macro2::TokenStream;
use quote::ToTokens;
use std::collections::HashMap;

use crate::collections::CollectVec;
use crate::context_free::ebnf::{Atom, Item, Rule};
use crate::context_free::grammar::{Grammar, NonterminalId, Origin, ProductionId, Symbol};
use crate::graph::components;
use crate::plan::parser::written::{Part, Written};
use crate::spec::grammar::types::is_inferred;
use crate::spec::grammar::{AlternativeSpec, GrammarSpec, Outcome, RuleSpec, TerminalKind};

/// A place in the generated tuple of stacks.
pub(super) type StackNumber = usize;

/// Where the value of one written item comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    Unit,
    Text,
    Span,
    Stack(StackNumber),
}

pub(super) struct Values<'a> {
    pub(super) spec: &'a GrammarSpec,
    pub(super) grammar: &'a Grammar,
    pub(super) written: &'a Written,
    /// By stack: the type of its values, unless the compiler is to infer it.
    pub(super) types: Vec<Option<&'a syn::Type>>,
    /// By nonterminal.
    pub(super) stacks: Vec<Option<StackNumber>>,
    /// By leaf: the stack of a variant's fields.
    pub(super) fields: Vec<Option<StackNumber>>,
    /// The nonterminals, each helper before its users, which is the order that inference needs.
    pub(super) order: Vec<NonterminalId>,
}

impl<'a> Values<'a> {
    pub(super) fn new(spec: &'a GrammarSpec, grammar: &'a Grammar, written: &'a Written) -> Self {
        let (stacks, fields) =
            (vec![None; grammar.nonterminals.len()], vec![None; spec.terminals.len()]);
        let mut values =
            Self { spec, grammar, written, types: Vec::new(), stacks, fields, order: Vec::new() };
        let named = named_rules(spec).into_iter();
        let mut by_type = HashMap::new();
        for id in named.clone() {
            let Some(value_type) = &spec.rules[id.index()].value_type else { continue };
            // Two types that are partly inferred may look alike and differ.
            let owner = is_inferred(value_type.to_token_stream()).then_some(id);
            let stack = by_type.entry((value_type.to_token_stream().to_string(), owner));
            values.stacks[id.index()] =
                Some(*stack.or_insert_with(|| values.new_stack(Some(value_type))));
        }
        let mut is_placed = vec![false; grammar.nonterminals.len()];
        named.clone().for_each(|id| is_placed[id.index()] = true);
        named.for_each(|id| values.place(id, &mut is_placed));
        let is_wanted = values.wanted();
        for id in values.order.clone() {
            if is_wanted[id.index()] && !values.is_named(id) {
                values.stacks[id.index()] =
                    Some(values.borrowed_stack(id).unwrap_or_else(|| values.new_stack(None)));
            }
        }
        values
    }

    fn new_stack(&mut self, value_type: Option<&'a syn::Type>) -> StackNumber {
        self.types.push(value_type);
        self.types.len() - 1
    }

    pub(super) fn is_named(&self, id: NonterminalId) -> bool {
        self.spec.rules.get(id.index()).is_some_and(|rule| rule.name.is_some())
    }

    /// Adds a nonterminal to the order, after its helpers. The reader bounds their nesting.
    fn place(&mut self, id: NonterminalId, is_placed: &mut [bool]) {
        let written = self.written;
        let parts =
            self.grammar.nonterminal(id).productions.iter().flat_map(|&it| written.parts(it));
        for helper in parts.filter_map(|part| part.nonterminal) {
            if !std::mem::replace(&mut is_placed[helper.index()], true) {
                self.place(helper, is_placed);
            }
        }
        self.order.push(id);
    }

    /// By nonterminal: whether its value is used. Gives a stack to each field that is.
    fn wanted(&mut self) -> Vec<bool> {
        let mut is_wanted = self.stacks.iter().map_vec(Option::is_some);
        for id in self.order.clone().into_iter().rev() {
            for &production in &self.grammar.nonterminal(id).productions {
                for at in self.used(production, is_wanted[id.index()]) {
                    let part = &self.written.parts(production)[at];
                    match (part.item, part.nonterminal) {
                        (Item::One(Atom::Leaf(leaf)), _) => {
                            let is_field = matches!(
                                self.spec.terminals[leaf.index()].kind,
                                TerminalKind::Variant(_)
                            );
                            if is_field && self.fields[leaf.index()].is_none() {
                                self.fields[leaf.index()] = Some(self.new_stack(None));
                            }
                        }
                        (_, Some(inner)) if !self.is_named(inner) => {
                            is_wanted[inner.index()] = true
                        }
                        _ => {}
                    }
                }
            }
        }
        is_wanted
    }

    /// The items of a production whose values it uses, given whether its own is wanted.
    pub(super) fn used(&self, production: ProductionId, is_wanted: bool) -> Vec<usize> {
        let count = self.written.parts(production).len();
        match self.alternative(production) {
            Some(AlternativeSpec { outcome: Outcome::Action(_), operands, .. }) => {
                (0..count).filter(|&at| operands[at].binding.is_some()).collect_vec()
            }
            _ if !is_wanted => Vec::new(),
            Some(AlternativeSpec { outcome: Outcome::Operands(kept), .. }) => kept.clone(),
            // An option or a list uses its last item. A list extends its first where it lies.
            _ => count.checked_sub(1).into_iter().collect_vec(),
        }
    }

    /// The stack of the values that a helper only hands on, if they all lie on one.
    fn borrowed_stack(&self, id: NonterminalId) -> Option<StackNumber> {
        let mut sources = Vec::new();
        for &production in &self.grammar.nonterminal(id).productions {
            let parts = self.written.parts(production);
            match self.alternative(production).map(|alternative| &alternative.outcome) {
                Some(Outcome::Operands(kept)) if kept.len() == 1 => {
                    sources.push(self.source(&parts[kept[0]]))
                }
                Some(Outcome::EmptyList) => {}
                None if self.is_star(id) => {
                    sources.extend(parts.iter().map(|part| self.source(part)))
                }
                _ => return None,
            }
        }
        match sources[0] {
            Source::Stack(stack) if sources.iter().all(|&it| it == sources[0]) => Some(stack),
            _ => None,
        }
    }

    /// Whether the parser must keep spans: for a name, for text, for an action's error, or to recover.
    pub(super) fn uses_spans(&self) -> bool {
        let names_span = |alternative: &AlternativeSpec| {
            alternative.span_name.is_some()
                || alternative.operands.iter().any(|operand| operand.span_name.is_some())
                || matches!(&alternative.outcome, Outcome::Action(action) if action.is_fallible)
        };
        let takes_text = |id: ProductionId| {
            let is_wanted = self.stacks[self.grammar.production(id).left.index()].is_some();
            let source = |at: usize| self.source(&self.written.parts(id)[at]);
            self.used(id, is_wanted).into_iter().any(|at| source(at) == Source::Text)
        };
        self.spec.error_leaf().is_some()
            || self.spec.rules.iter().flat_map(|rule| &rule.alternatives).any(names_span)
            || ProductionId::all(self.grammar.productions.len()).any(takes_text)
    }

    /// Whether a nonterminal is `x*`, whose productions are nothing and `x+`.
    pub(super) fn is_star(&self, id: NonterminalId) -> bool {
        matches!(self.written.item(id), Some(Item::Star(..)))
    }

    /// The alternative of a rule or group that a production came from.
    pub(super) fn alternative(&self, id: ProductionId) -> Option<&'a AlternativeSpec> {
        let production = self.grammar.production(id);
        let rule = self
            .spec
            .rules
            .get(production.left.index())
            .filter(|_| production.origin == Origin::Written)?;
        let at = self.grammar.nonterminal(production.left).productions.binary_search(&id).ok()?;
        rule.alternatives.get(at)
    }

    /// The stack of a symbol's values, if it has any.
    pub(super) fn stack_of(&self, symbol: Symbol) -> Option<StackNumber> {
        match symbol {
            Symbol::Terminal(id) => self.fields.get(id.index()).copied().flatten(),
            Symbol::Nonterminal(id) => self.stacks[id.index()],
        }
    }

    pub(super) fn source(&self, part: &Part) -> Source {
        let stack = match part.item {
            Item::One(Atom::Leaf(leaf)) => match self.spec.terminals[leaf.index()].kind {
                TerminalKind::Text(_) | TerminalKind::Alias(..) => return Source::Text,
                TerminalKind::Error => return Source::Span,
                TerminalKind::Variant(_) => self.fields[leaf.index()],
            },
            _ => part.nonterminal.and_then(|id| self.stacks[id.index()]),
        };
        stack.map_or(Source::Unit, Source::Stack)
    }
}

/// The named rules, with each whose type is partly inferred before its users.
fn named_rules(spec: &GrammarSpec) -> Vec<NonterminalId> {
    let is_open =
        |rule: &RuleSpec| rule.name.is_none() || is_inferred(rule.value_type.to_token_stream());
    let is_open = spec.rules.iter().map_vec(is_open);
    let used = |rule: &Rule| {
        let atoms = rule.alternatives.iter().flat_map(|it| &it.items).flat_map(|it| it.atoms());
        let open = atoms.filter_map(|atom| match atom {
            Atom::Rule(id) if is_open[id.index()] => Some(id.index()),
            _ => None,
        });
        open.collect_vec()
    };
    let order = components(&spec.ebnf.rules.iter().map_vec(used)).into_iter().flatten();
    order.filter(|&it| spec.rules[it].name.is_some()).map_vec(NonterminalId::new)
}

/// `__stacks.N`
pub(super) fn stack(number: StackNumber) -> TokenStream {
    let number = syn::Index::from(number);
    quote::quote!(__stacks.#number)
}
