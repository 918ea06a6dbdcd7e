//! The start rule of a file whose first rule is only a part of another.

use crate::ebnf::Atom;
use crate::grammar::NonterminalId;
use crate::rule_file::problem::Remark;
use crate::rule_file::rules::{Draft, place_of};
use crate::rule_file::token::Definition;

/// Looks for the first rule that leads to the start rule and that no other uses. If there is one,
/// it remarks on the choice, and with `takes_it` makes that the start.
pub fn consider_outermost(draft: &mut Draft, definitions: &[Definition<'_>], takes_it: bool) {
    let (rules, first) = (&draft.ebnf.rules, draft.ebnf.start.index());
    let mut users = vec![Vec::new(); rules.len()];
    let mut add = |user: usize, atom| {
        if let Atom::Rule(used) = atom {
            users[used.index()].push(user);
        }
    };
    for (user, rule) in rules.iter().enumerate() {
        for &atom in &rule.atoms() {
            add(user, atom);
        }
    }
    for difference in &draft.differences {
        for &side in &difference.sides {
            add(difference.result.index(), side);
        }
    }
    let (mut leads_there, mut pending) = (vec![false; rules.len()], vec![first]);
    while let Some(rule) = pending.pop() {
        if !std::mem::replace(&mut leads_there[rule], true) {
            pending.extend_from_slice(&users[rule]);
        }
    }
    // A rule's own groups have its origin, so a use by one of those is a use by itself.
    let is_unused =
        |rule: usize| users[rule].iter().all(|&it| draft.origins[it] == draft.origins[rule]);
    let is_outermost = |&rule: &usize| {
        leads_there[rule]
            && is_unused(rule)
            && matches!(&rules[rule].name, Some(name) if name != "@pass")
    };
    let outermost = match (0..rules.len()).find(is_outermost) {
        Some(rule) if rule != first => rule,
        _ => return,
    };
    let order = if takes_it { [outermost, first] } else { [first, outermost] };
    let name = |rule: usize| rules[rule].name.clone().unwrap_or_default();
    let names = [name(order[0]), name(order[1])];
    let span = place_of(&names[0], definitions);
    draft.remarks.push((Remark::Start(names), span.clone().unwrap_or_default()));
    (draft.ebnf.start, draft.start) = (NonterminalId::new(order[0]), Some(span));
}
