//! The start rule of a file whose first rule is only a part of another.

use crate::ebnf::Atom;
use crate::grammar::NonterminalId;
use crate::rule_file::problem::Remark;
use crate::rule_file::rules::Draft;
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
        for item in rule.alternatives.iter().flat_map(|alternative| &alternative.items) {
            item.atoms().for_each(|atom| add(user, atom));
        }
    }
    draft
        .differences
        .iter()
        .for_each(|it| it.sides.into_iter().for_each(|side| add(it.result.index(), side)));
    let (mut leads_there, mut pending) = (vec![false; rules.len()], vec![first]);
    while let Some(rule) = pending.pop() {
        if !std::mem::replace(&mut leads_there[rule], true) {
            pending.extend(&users[rule]);
        }
    }
    // A rule's own groups have its origin, so a use by one of those is a use by itself.
    let is_unused =
        |rule: usize| users[rule].iter().all(|&it| draft.origins[it] == draft.origins[rule]);
    let Some(outermost) = (0..rules.len())
        .find(|&rule| {
            leads_there[rule]
                && is_unused(rule)
                && rules[rule].name.as_ref().is_some_and(|it| it != "@pass")
        })
        .filter(|&rule| rule != first)
    else {
        return;
    };
    let order = if takes_it { [outermost, first] } else { [first, outermost] };
    let names = order.map(|rule| rules[rule].name.clone().unwrap_or_default());
    let span =
        definitions.iter().find(|it| it.name.text == names[0]).map(|it| it.name.span.clone());
    draft.remarks.push((Remark::Start(names), span.clone().unwrap_or_default()));
    (draft.ebnf.start, draft.start) = (NonterminalId::new(order[0]), Some(span));
}
