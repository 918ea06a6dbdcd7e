//! Rules as a tagged NFA, in which each named rule is a group.
//!
//! Every use of a rule is written out, so that alternatives keep their order and repetition is
//! greedy, as in a regex. A rule that ends with itself, or begins with itself, becomes a loop.
//! Cost: the size of the rules when written out, which can be exponential, so it spends a budget.

use crate::budget::{Budget, OverBudget};
use crate::collections::Interner;
use crate::context_free::ebnf::{Atom, Ebnf, Item, LeafKind, Rule};
use crate::context_free::grammar::NonterminalId;
use crate::graph::components;
use crate::regular::{NfaStateId, SymbolSet};
use crate::tagged::{Builder, GroupId, Groups, Part};

/// Why rules have no tagged NFA.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NotTagged {
    /// This rule occurs inside itself in a way that is no plain loop.
    Recursive(String),
    /// The automaton is too large.
    OverBudget(OverBudget),
}

impl From<OverBudget> for NotTagged {
    fn from(over: OverBudget) -> Self {
        Self::OverBudget(over)
    }
}

/// Makes `part` read what the start rule derives. The leaves must be text or patterns.
pub fn add(
    ebnf: &Ebnf,
    builder: &mut Builder,
    part: Part,
    budget: &mut Budget,
) -> Result<(), NotTagged> {
    let (mut groups, mut sets) = (vec![None; ebnf.rules.len()], vec![None; ebnf.rules.len()]);
    let order = dependency_order(ebnf);
    // Where letter case tells rules apart, a field takes the one that is spelled as it is.
    let mut exact = vec![None; builder.groups.wanted.len()];
    for &index in &order {
        let Some(name) = &ebnf.rules[index].name else { continue };
        groups[index] = builder.groups.meet_rule(name);
        if let Some(group) = groups[index]
            && builder.groups.wanted[group.index()] == Groups::field_name(name)
        {
            exact[group.index()] = Some(index);
        }
    }
    for &index in &order {
        if let Some(group) = groups[index]
            && exact[group.index()].unwrap_or(index) != index
        {
            groups[index] = None;
        }
        if groups[index].is_none() {
            sets[index] = one_symbol(ebnf, &ebnf.rules[index], &sets);
        }
    }
    let place = Place { inside: None, is_first: true, is_last: true };
    let todo = vec![(Atom::Rule(ebnf.start), part, place)];
    let loops = vec![None; ebnf.rules.len()];
    let (uses, tails, tail_starts) = (Vec::new(), Interner::default(), Vec::new());
    let mut writer =
        Writer { ebnf, builder, budget, groups, sets, loops, uses, tails, tail_starts, todo };
    while let Some((atom, part, place)) = writer.todo.pop() {
        writer.atom(atom, part, place)?;
    }
    // Leaving a rule ranks below going round a loop at its end.
    for &Use { whole, after, .. } in &writer.uses {
        writer.builder.link(whole.to, after);
    }
    Ok(())
}

/// The rules that the start rule reaches, each after those it uses as far as that can be.
fn dependency_order(ebnf: &Ebnf) -> Vec<usize> {
    // The search begins at node 0, which stands for the user of the start rule.
    let mut uses = vec![vec![ebnf.start.index() + 1]];
    for rule in &ebnf.rules {
        let mut used = Vec::new();
        for atom in &rule.atoms() {
            if let Atom::Rule(rule) = atom {
                used.push(rule.index() + 1);
            }
        }
        uses.push(used);
    }
    let mut order = Vec::new();
    for component in components(&uses) {
        for &node in &component {
            if node == 0 {
                return order;
            }
            order.push(node - 1);
        }
    }
    order
}

/// The symbols of a rule whose every alternative is one symbol. It then takes a single edge.
fn one_symbol(ebnf: &Ebnf, rule: &Rule, sets: &[Option<SymbolSet>]) -> Option<SymbolSet> {
    let mut all = SymbolSet::default();
    for alternative in &rule.alternatives {
        all = all.union(&match alternative.items[..] {
            [Item::One(Atom::Rule(rule))] => sets[rule.index()].clone()?,
            [Item::One(Atom::Leaf(leaf))] => match &ebnf.leaves[leaf.index()].kind {
                LeafKind::Text(text) if text.len() == 1 => SymbolSet::from_ranges(text[0].clone()),
                _ => return None,
            },
            _ => return None,
        });
    }
    Some(all)
}

/// Where an atom stands.
#[derive(Clone, Copy)]
struct Place {
    /// The [`Use`] of the rule that it is written in.
    inside: Option<usize>,
    /// Whether nothing can come before it in that rule.
    is_first: bool,
    /// Whether nothing can come after it.
    is_last: bool,
}

impl Place {
    fn narrowed(self, is_first: bool, is_last: bool) -> Self {
        Self { is_first: self.is_first && is_first, is_last: self.is_last && is_last, ..self }
    }
}

/// One use of a rule, written out.
struct Use {
    rule: NonterminalId,
    place: Place,
    /// The rule with its tags.
    whole: Part,
    /// What follows it.
    after: NfaStateId,
    /// The use whose end is also this one's: itself, unless it is one of [`Writer::tails`].
    ends_with: usize,
}

/// The end at which a rule holds itself.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Left,
    Right,
}

struct Writer<'a> {
    ebnf: &'a Ebnf,
    builder: &'a mut Builder,
    budget: &'a mut Budget,
    groups: Vec<Option<GroupId>>,
    /// For each rule, the result of [`one_symbol`].
    sets: Vec<Option<SymbolSet>>,
    /// For each rule that lies on a loop, the side of that loop.
    loops: Vec<Option<Side>>,
    uses: Vec<Use>,
    /// The unnamed rules that end an alternative, each with its [`Use::ends_with`]. Equal ones are
    /// written once: a difference of rules is a DFA made of them, and has too many paths to write out.
    tails: Interner,
    tail_starts: Vec<NfaStateId>,
    todo: Vec<(Atom, Part, Place)>,
}

impl Writer<'_> {
    fn atom(&mut self, atom: Atom, mut part: Part, place: Place) -> Result<(), NotTagged> {
        match atom {
            Atom::Leaf(leaf) => match &self.ebnf.leaves[leaf.index()].kind {
                LeafKind::Token => {}
                LeafKind::Pattern(hir) => self.builder.regex(hir, part, self.budget)?,
                LeafKind::Text(text) => {
                    for ranges in text {
                        let first = self.builder.split(&mut part, self.budget)?;
                        self.builder.read(&SymbolSet::from_ranges(ranges.clone()), first);
                    }
                    self.builder.link(part.from, part.to);
                }
            },
            Atom::Rule(rule) => {
                if let Some(set) = &self.sets[rule.index()] {
                    self.builder.read(set, part);
                } else if !self.closes_loop(rule, part, place)? {
                    self.rule(rule, part, place)?;
                }
            }
        }
        Ok(())
    }

    /// If this use of `rule` lies inside another, joins the two. The rules between them must not be
    /// wanted groups, since the loop would leave by one of their tags only.
    fn closes_loop(
        &mut self,
        rule: NonterminalId,
        part: Part,
        mut place: Place,
    ) -> Result<bool, NotTagged> {
        let mut between = Vec::new();
        let whole = loop {
            let Some(index) = place.inside else { return Ok(false) };
            let outer = &self.uses[index];
            self.budget.spend(1)?;
            between.push(outer.rule.index());
            if outer.rule == rule {
                break outer.whole;
            }
            place = outer.place.narrowed(place.is_first, place.is_last);
        };
        let side = if place.is_last { Side::Right } else { Side::Left };
        let mut fits = place.is_first || place.is_last;
        for &inner in &between {
            fits &= *self.loops[inner].get_or_insert(side) == side;
            fits &= inner == rule.index() || self.groups[inner].is_none();
        }
        match side {
            _ if !fits => {
                let name = self.ebnf.rules[rule.index()].name.clone();
                return Err(NotTagged::Recursive(name.unwrap_or_default()));
            }
            Side::Right => self.builder.link(part.from, whole.from),
            Side::Left => self.builder.link(whole.to, part.to),
        }
        Ok(true)
    }

    fn rule(&mut self, rule: NonterminalId, part: Part, place: Place) -> Result<(), OverBudget> {
        let mut ends_with = self.uses.len();
        if let Place { inside: Some(outer), is_first: false, is_last: true } = place
            && self.ebnf.rules[rule.index()].name.is_none()
        {
            ends_with = self.uses[outer].ends_with;
            if let Some(&start) =
                self.tail_starts.get(self.tails.intern(&[rule.index(), ends_with]))
            {
                self.builder.link(part.from, start);
                return Ok(());
            }
            self.tail_starts.push(part.from);
        }
        let whole = Part { from: part.from, to: self.builder.state(self.budget)? };
        let inside = Some(self.uses.len());
        self.uses.push(Use { rule, place, whole, after: part.to, ends_with });
        let body = match self.groups[rule.index()] {
            Some(group) => self.builder.group(group, whole, self.budget)?,
            None => whole,
        };
        for alternative in &self.ebnf.rules[rule.index()].alternatives {
            let mut rest = self.builder.alternative(body, self.budget)?;
            for (index, &item) in alternative.items.iter().enumerate() {
                let is_last = index + 1 == alternative.items.len();
                let part = self.builder.split(&mut rest, self.budget)?;
                self.item(item, part, Place { inside, is_first: index == 0, is_last })?;
            }
            self.builder.link(rest.from, rest.to);
        }
        Ok(())
    }

    fn item(&mut self, item: Item, mut part: Part, place: Place) -> Result<(), OverBudget> {
        let (atom, separator, min, max) = match item {
            Item::One(atom) => (atom, None, 1, Some(1)),
            Item::Optional(atom) => (atom, None, 0, Some(1)),
            Item::Star(atom, separator) => (atom, separator, 0, None),
            Item::Plus(atom, separator) => (atom, separator, 1, None),
            Item::Counted { atom, min, max } => (atom, None, min, max),
        };
        let place = place.narrowed(max == Some(1), max == Some(1));
        let written_out = max.unwrap_or(min.max(u32::from(separator.is_some())));
        for turn in 0..written_out {
            let mut first = self.builder.split(&mut part, self.budget)?;
            if turn >= min {
                let fork = first.from;
                first = self.builder.alternative(first, self.budget)?;
                self.builder.link(fork, part.to);
            }
            self.todo.push((atom, first, place));
        }
        if max.is_some() {
            self.builder.link(part.from, part.to);
            return Ok(());
        }
        let mut turn = self.builder.star(part, self.budget)?;
        if let Some(separator) = separator {
            self.todo.push((separator, self.builder.split(&mut turn, self.budget)?, place));
        }
        self.todo.push((atom, turn, place));
        Ok(())
    }
}
