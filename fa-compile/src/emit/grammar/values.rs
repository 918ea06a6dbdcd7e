//! Decides which symbols have a value, and on which stack it lives.
//!
//! Rules of one type share a stack, so handing a value from one to another is no work at all. A
//! list, option, group or token field that no action can see gets none.

use proc_macro2::TokenStream;
use quote::ToTokens;

use crate::collections::{CollectVec, TextInterner};
use crate::context_free::ebnf::{Atom, Item};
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
        let named = named_rules(spec);
        let mut is_placed = vec![false; grammar.nonterminals.len()];
        let mut by_type = TextInterner::default();
        for &rule in &named {
            is_placed[rule] = true;
            let Some(value_type) = &spec.rules[rule].value_type else { continue };
            let tokens = value_type.to_token_stream();
            // Two types that are partly inferred may look alike and differ.
            let key = if is_inferred(tokens.clone()) {
                format!("rule {rule}")
            } else {
                tokens.to_string()
            };
            let stack = by_type.intern(&key);
            if stack == values.types.len() {
                values.new_stack(Some(value_type));
            }
            values.stacks[rule] = Some(stack);
        }
        for &rule in &named {
            values.place(NonterminalId::new(rule), &mut is_placed);
        }
        let is_wanted = values.wanted();
        for &id in &values.order.clone() {
            if is_wanted[id.index()] && !values.is_named(id) {
                values.stacks[id.index()] = match values.borrowed_stack(id) {
                    None => Some(values.new_stack(None)),
                    borrowed => borrowed,
                };
            }
        }
        values
    }

    fn new_stack(&mut self, value_type: Option<&'a syn::Type>) -> StackNumber {
        self.types.push(value_type);
        self.types.len() - 1
    }

    pub(super) fn is_named(&self, id: NonterminalId) -> bool {
        matches!(self.spec.rules.get(id.index()), Some(RuleSpec { name: Some(_), .. }))
    }

    /// Adds a nonterminal to the order, after its helpers. The reader bounds their nesting.
    fn place(&mut self, id: NonterminalId, is_placed: &mut [bool]) {
        for &production in &self.grammar.nonterminal(id).productions {
            for part in self.written.parts(production) {
                if let Some(helper) = part.nonterminal
                    && !std::mem::replace(&mut is_placed[helper.index()], true)
                {
                    self.place(helper, is_placed);
                }
            }
        }
        self.order.push(id);
    }

    /// By nonterminal: whether its value is used. Gives a stack to each field that is.
    fn wanted(&mut self) -> Vec<bool> {
        let mut is_wanted = self.stacks.iter().map_vec(Option::is_some);
        for place in (0..self.order.len()).rev() {
            let id = self.order[place];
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
                (0..count).filter_map_vec(|at| operands[at].binding.is_some().then_some(at))
            }
            _ if !is_wanted => Vec::new(),
            Some(AlternativeSpec { outcome: Outcome::Operands(kept), .. }) => kept.clone(),
            // An option or a list uses its last item. A list extends its first where it lies.
            _ if count > 0 => vec![count - 1],
            _ => Vec::new(),
        }
    }

    /// The stack of the values that a helper only hands on, if they all lie on one.
    fn borrowed_stack(&self, id: NonterminalId) -> Option<StackNumber> {
        let mut shared = None;
        for &production in &self.grammar.nonterminal(id).productions {
            let parts = self.written.parts(production);
            let handed_on = match self.outcome(production) {
                Some(Outcome::Operands(kept)) if kept.len() == 1 => &parts[kept[0]..kept[0] + 1],
                Some(Outcome::EmptyList) => continue,
                None if self.is_star(id) => parts,
                _ => return None,
            };
            for part in handed_on {
                match self.source(part) {
                    Source::Stack(stack) if shared.is_none() || shared == Some(stack) => {
                        shared = Some(stack)
                    }
                    _ => return None,
                }
            }
        }
        shared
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
            self.used(id, is_wanted).iter().any(|&at| source(at) == Source::Text)
        };
        self.spec.error_leaf().is_some()
            || self.spec.rules.iter().any(|rule| rule.alternatives.iter().any(names_span))
            || (0..self.grammar.productions.len()).any(|at| takes_text(ProductionId::new(at)))
    }

    /// Whether a nonterminal is `x*`, whose productions are nothing and `x+`.
    pub(super) fn is_star(&self, id: NonterminalId) -> bool {
        matches!(self.written.item(id), Some(Item::Star(..)))
    }

    /// The alternative of a rule or group that a production came from.
    pub(super) fn alternative(&self, id: ProductionId) -> Option<&'a AlternativeSpec> {
        let production = self.grammar.production(id);
        if production.origin != Origin::Written {
            return None;
        }
        let rule = self.spec.rules.get(production.left.index())?;
        let at = self.grammar.nonterminal(production.left).productions.binary_search(&id).ok()?;
        rule.alternatives.get(at)
    }

    /// The value of that alternative.
    pub(super) fn outcome(&self, id: ProductionId) -> Option<&'a Outcome> {
        Some(&self.alternative(id)?.outcome)
    }

    /// The stack of a symbol's values, if it has any.
    pub(super) fn stack_of(&self, symbol: Symbol) -> Option<StackNumber> {
        match symbol {
            Symbol::Terminal(id) => *self.fields.get(id.index())?,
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
fn named_rules(spec: &GrammarSpec) -> Vec<usize> {
    let is_open =
        |rule: &RuleSpec| rule.name.is_none() || is_inferred(rule.value_type.to_token_stream());
    let is_open = spec.rules.iter().map_vec(is_open);
    let open_inside =
        |rule| spec.named_by(rule).iter().filter_map_vec(|&inner| is_open[inner].then_some(inner));
    let mut order = Vec::new();
    for members in &components(&(0..spec.ebnf.rules.len()).map_vec(open_inside)) {
        for &rule in members {
            if spec.rules[rule].name.is_some() {
                order.push(rule);
            }
        }
    }
    order
}

/// `__stacks.N`
pub(super) fn stack(number: StackNumber) -> TokenStream {
    let number = syn::Index::from(number);
    quote::quote!(__stacks.#number)
}
