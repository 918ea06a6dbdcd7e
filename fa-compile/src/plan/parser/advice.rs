//! The likely fix for a conflict.

use super::conflicts::{Clash, Explainer, Kind, distinct, listed};
use crate::context_free::ebnf::{self, Atom};
use crate::context_free::grammar::{NonterminalId, Origin, ProductionId, Resolution, Symbol};
use crate::context_free::lr::Item;
use crate::spec::grammar::TerminalKind;

impl Explainer<'_> {
    pub(super) fn advice(&self, alike: &[Clash], is_ambiguous: bool) -> String {
        if self.spec.options.resolution() == Resolution::Yacc {
            return "yacc's choices would let the parser end rules for ever without reading on, so \
                    `#[resolve(yacc)]` settles nothing: change the rule that can begin with itself \
                    after an empty one, or be itself alone"
                .into();
        }
        let clash = &alike[0];
        let fix = match (self.kind(clash), is_ambiguous) {
            (Kind::Operators(_), true) => {
                self.hidden_operators(clash).or_else(|| self.operator_advice(alike))
            }
            (Kind::ReadOn(_), true) => self.read_on_advice(clash),
            _ => None,
        };
        let fix = fix.unwrap_or_else(|| match is_ambiguous {
            true => "change the rules so that only one of them matches this text".into(),
            false => self.delay_advice(clash),
        });
        let tokens = match self.lowered.classes {
            Some(_) => {
                "\nhelp: this grammar reads single characters; with `#[lexer(..)]` its literals \
                        and regexes are tokens, and the longest match wins"
            }
            None => "",
        };
        let general = match (&self.lowered.recovering, is_ambiguous) {
            _ if self.spec.options.is_contextual => {
                "\nhelp: `contextual` asks one parser what it can take, so the grammar can have no conflict"
            }
            (Some(_), _) => "",
            (None, true) => {
                "\nhelp: or keep the ambiguity with `#[engine(glr)]`, which picks one tree"
            }
            (None, false) => "\nhelp: or use `#[engine(glr)]`, which looks as far ahead as it must",
        };
        format!("{fix}{tokens}{general}")
    }

    /// The advice for a choice that more look-ahead could make.
    fn delay_advice(&self, clash: &Clash) -> String {
        let mut rules = Vec::new();
        let mut add = |item: Item| {
            let left = self.grammar.production(item.production).left;
            for &id in &self.grammar.nonterminal(left).productions {
                if self.grammar.production(id).right.contains(&Symbol::Nonterminal(left)) {
                    return;
                }
            }
            if let Some(rule) = self.unmarked_rule(left) {
                rules.push(rule);
            }
        };
        add(clash.ends);
        if let Some(other) = clash.other
            && other.next(self.grammar).is_none()
        {
            add(other);
        }
        match distinct(&rules) {
            rules if rules.is_empty() => {
                "put the choice off: change the rules so that the alternatives begin alike".into()
            }
            rules => format!("put the choice off with `#[inline]` on {}", rules.join(" and ")),
        }
    }

    /// The name of a rule that is not marked `#[inline]`, in backticks.
    fn unmarked_rule(&self, id: NonterminalId) -> Option<String> {
        let rule = self.spec.rules.get(id.index())?;
        if rule.is_inline { None } else { Some(format!("`{}`", rule.name.as_ref()?)) }
    }

    /// The advice for an alternative whose operators are a rule of their own. One level for the whole
    /// alternative would build, and treat them all alike.
    fn hidden_operators(&self, clash: &Clash) -> Option<String> {
        let is_operator = |id: &ProductionId| {
            self.lowered.written.parts(*id).iter().all(|part| leaf(part.item).is_some())
        };
        let production = self.grammar.production(clash.ends.production);
        let mut last = None;
        for symbol in &production.right[..production.right.len() - 1] {
            if let Symbol::Nonterminal(id) = *symbol
                && production.precedence.is_none()
                && self.grammar.nonterminal(id).productions.iter().all(is_operator)
            {
                last = Some(id);
            }
        }
        let (id, mut missing, mut steps) = (last?, Vec::new(), Vec::new());
        for &operator in &self.grammar.nonterminal(id).productions {
            if self.grammar.production(operator).precedence.is_none()
                && let Some(leaf) = self.last_leaf(operator)
            {
                missing.push(self.operator(leaf));
            }
        }
        if !missing.is_empty() {
            steps.push(declare(&missing));
        }
        if let Some(rule) = self.unmarked_rule(id) {
            steps.push(format!("put `#[inline]` on {rule}, so that precedence sees its operators"));
        }
        if steps.is_empty() { None } else { Some(steps.join("; then ")) }
    }

    fn operator_advice(&self, alike: &[Clash]) -> Option<String> {
        let (mut missing, mut has_bare) = (Vec::new(), false);
        let mut note = |leaf: ebnf::LeafId| {
            if self.spec.ebnf.leaves[leaf.index()].precedence.is_none()
                && Some(leaf) != self.spec.error_leaf()
            {
                missing.push(self.operator(leaf));
            }
        };
        for clash in alike {
            match self.last_leaf(clash.ends.production) {
                Some(own) => note(own),
                None => {
                    has_bare |= self.grammar.production(clash.ends.production).precedence.is_none()
                }
            }
        }
        for clash in alike {
            if let Some(other) = clash.other
                && let Some(ahead) = self.next_leaf(other)
            {
                note(ahead);
            }
        }
        let declare = declare(&missing);
        let mark = "give the alternative a level with `#[prec(..)]`";
        match (missing.is_empty(), has_bare) {
            (true, true) => Some(mark.into()),
            (true, false) => None,
            (false, true) => Some(format!("{declare}; then {mark}")),
            (false, false) => Some(declare),
        }
    }

    fn read_on_advice(&self, clash: &Clash) -> Option<String> {
        let next = self.operator(self.next_leaf(clash.other?)?);
        let owners = self.owners(clash.ends.production, &clash.conflict);
        let is_absent = self.grammar.production(owners[0]).origin == Origin::Absent;
        let alternative = *owners.get(usize::from(is_absent))?;
        if self.grammar.production(alternative).origin != Origin::Written {
            return None;
        }
        let (parts, helper) =
            (self.lowered.written.parts(alternative), self.grammar.production(owners[0]).left);
        if is_absent
            && parts.iter().position(|part| part.nonterminal == Some(helper))? + 1 < parts.len()
        {
            return None;
        }
        Some(format!(
            "to read on, as for a dangling `else`, put `#[right({next})]` on the grammar and \
             `#[prec({next})]` on this alternative"
        ))
    }

    /// The leaf that an item is about to begin.
    fn next_leaf(&self, item: Item) -> Option<ebnf::LeafId> {
        let mut parts = self.lowered.written.parts(item.production).iter();
        leaf(parts.find(|part| part.symbols.start == item.dot)?.item)
    }

    fn last_leaf(&self, production: ProductionId) -> Option<ebnf::LeafId> {
        self.lowered.written.parts(production).iter().rev().find_map(|part| leaf(part.item))
    }

    /// A leaf as `#[left(..)]` takes it.
    fn operator(&self, leaf: ebnf::LeafId) -> String {
        match (&self.spec.terminals[leaf.index()].kind, &self.spec.options.tokens) {
            (TerminalKind::Text(text), _) if text.is_regex => {
                format!("regex({})", text.literal.token())
            }
            (TerminalKind::Variant(name), Some(path)) => {
                format!("{}::{name}", crate::spec::grammar::variant_name(path))
            }
            _ => self.spec.ebnf.leaves[leaf.index()].name.clone(),
        }
    }
}

fn declare(operators: &[String]) -> String {
    format!(
        "give each operator a level, one attribute for each and the weakest first, as in \
         `#[left({})]`; there are also `right` and `nonassoc`",
        listed(&distinct(operators))
    )
}

fn leaf(item: ebnf::Item) -> Option<ebnf::LeafId> {
    match item {
        ebnf::Item::One(Atom::Leaf(leaf)) => Some(leaf),
        _ => None,
    }
}
