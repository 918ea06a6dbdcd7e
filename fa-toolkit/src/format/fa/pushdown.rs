//! The pushdown automaton that the lines of a `.fa` text describe.

use super::build::{Builder, Read};
use super::tokens::{Form, Token, without_epsilons};
use crate::collections::{CollectVec, Sort};
use crate::format::mistake;
use crate::format::scan::shown;
use crate::numbering::Numbering;
use crate::{Acceptance, Pda, StackId};

/// What the stack begins with, unless the text says or shows otherwise.
const BOTTOM: &str = "Z";
/// The most bytes in a name that is recognised inside a word.
const LONGEST_NAME: usize = 16;
/// The most symbols that are each tried as the first on the stack.
const MOST_CANDIDATES: usize = 64;

/// What a move pops and pushes, from the words before and after its arrow. With none after it, the
/// move may be labelled as on a diagram: `a, Z / AZ` or `a, Z; AZ`.
pub fn pops_and_pushes(before: Vec<Token>, after: Vec<Token>) -> (Vec<Token>, Vec<Token>) {
    let has_sign = |token: &Token| token.form == Form::Bare && token.text.contains(['/', ';']);
    if let Some(at) = before.iter().position(has_sign).filter(|_| after.is_empty()) {
        let (mut pops, mut pushes) = (before[..at].to_vec(), before[at + 1..].to_vec());
        let part = |text: &str| {
            (!text.is_empty()).then(|| Token { text: text.to_owned(), ..before[at].clone() })
        };
        let (left, right) = before[at].text.split_once(['/', ';']).unwrap_or_default();
        pops.extend(part(left));
        pushes.splice(..0, part(right));
        if !pops.is_empty() && !pushes.is_empty() {
            return (without_epsilons(pops), without_epsilons(pushes));
        }
    }
    (without_epsilons(before), without_epsilons(after))
}

impl<'a> Builder<'a> {
    pub fn pushdown(&mut self) -> Pda {
        let draft = self.draft;
        let mut pda = Pda::without_states();
        self.names().for_each(|name| _ = pda.add_state(name));
        self.accepting().for_each(|state| pda.set_accepting(state, true));
        pda.set_start(self.start());
        let unstated =
            if draft.accepting.is_some() { Acceptance::FinalState } else { Acceptance::EmptyStack };
        pda.set_acceptance(draft.acceptance.unwrap_or(unstated));

        let popped = || draft.on_edges(|edge| &edge.pops);
        let mut known = Numbering::new();
        popped().for_each(|token| _ = known.insert(token.text.as_str()));
        match &draft.stack {
            Some(tokens) => tokens.iter().for_each(|token| _ = known.insert(&token.text)),
            None => _ = known.insert(BOTTOM),
        }
        let pushes: Vec<Vec<&str>> = draft.edges.iter().map_vec(|edge| {
            let mut push = Vec::new();
            edge.writes.iter().for_each(|token| push.append(&mut pushed(token, &known)));
            push
        });
        let initial: Vec<&str> = match &draft.stack {
            Some(tokens) => tokens.iter().map_vec(|token| token.text.as_str()),
            None => vec![self.first_symbol(&pushes, pda.acceptance())],
        };
        let mut ever_there = Numbering::new();
        let mut put =
            |names: &[&'a str]| names.iter().for_each(|&name| _ = ever_there.insert(name));
        put(&initial);
        pushes.iter().for_each(|push| put(push));
        let is_stray = |it: &&Token| {
            it.form == Form::Bare
                && it.text.chars().count() > 1
                && !ever_there.contains(it.text.as_str())
        };
        if let Some(token) = popped().find(is_stray) {
            let message = format!(
                "`{}` is read as one stack symbol, and nothing puts it on the stack",
                shown(&token.text)
            );
            self.mistakes.warn(token.span.clone(), message);
        }

        let initial: Vec<StackId> = initial.iter().map_vec(|name| pda.stack_symbol(name));
        pda.set_initial_stack(&initial);
        popped().for_each(|token| _ = pda.stack_symbol(&token.text));
        for (edge, push) in draft.edges.iter().zip(pushes) {
            let read = self.read(&edge.reads[0]).and_then(|read| match read {
                Read::Nothing => Ok(None),
                Read::Letter(letters) => Ok(Some(letters)),
                Read::Word(_) => {
                    mistake(edge.reads[0].span.clone(), "a move reads one letter, or ε")
                }
            });
            let pop: Vec<StackId> = edge.pops.iter().map_vec(|it| pda.stack_symbol(&it.text));
            let push: Vec<StackId> = push.iter().map_vec(|name| pda.stack_symbol(name));
            if let Some(read) = self.mistakes.note(read) {
                pda.add_move(
                    self.state(&edge.from),
                    read,
                    &pop,
                    self.state(&edge.targets[0]),
                    &push,
                );
            }
        }
        pda
    }

    /// What begins the stack when there is no `stack` line: `Z` if a move pops that, or else the
    /// only symbol from which every popped one can come.
    fn first_symbol(&mut self, pushes: &[Vec<&'a str>], acceptance: Acceptance) -> &'a str {
        let edges = &self.draft.edges;
        let mut popped = Numbering::new();
        for token in self.draft.on_edges(|edge| &edge.pops) {
            popped.insert(token.text.as_str());
        }
        if popped.contains(BOTTOM) {
            return BOTTOM;
        }
        // The popped symbols that the moves push, by the one that they need on top.
        let (names, no_top) = (popped.keys(), popped.keys().len());
        let mut yields = vec![Vec::new(); no_top + 1];
        for (edge, push) in edges.iter().zip(pushes) {
            let top = edge.pops.first().and_then(|it| popped.find(&it.text.as_str()));
            yields[top.unwrap_or(no_top)]
                .append(&mut push.iter().filter_map_vec(|name| popped.find(name)));
        }
        let missing = |first: usize| {
            let (mut met, mut pending) = (vec![false; no_top + 1], vec![no_top, first]);
            while let Some(top) = pending.pop() {
                if !std::mem::replace(&mut met[top], true) {
                    pending.extend_from_slice(&yields[top]);
                }
            }
            (0..no_top).filter_map_vec(|symbol| (!met[symbol]).then_some(symbol))
        };
        let mut unexplained = missing(no_top);
        unexplained.order_by_key(|&symbol| names[symbol]);
        let mut candidates = unexplained[..unexplained.len().min(MOST_CANDIDATES)].to_vec();
        candidates.retain(|&symbol| missing(symbol).is_empty());
        if let [only] = candidates[..] {
            return names[only];
        }
        if let Some(edge) = edges
            .first()
            .filter(|_| !unexplained.is_empty() || acceptance == Acceptance::EmptyStack)
        {
            let message = "the stack begins with `Z`, which no move pops: name its first symbol in a `stack` line, or write `stack ε`";
            self.mistakes.warn(edge.from.span.clone(), message);
        }
        BOTTOM
    }
}

/// The symbols that a word pushes: `AZ` is two if it ends in names from `known`, which are those
/// that are popped or are there at first, and has only capitals before them.
fn pushed<'t>(token: &'t Token, known: &Numbering<&str>) -> Vec<&'t str> {
    let (mut rest, mut parts, mut has_known) = (token.text.as_str(), Vec::new(), false);
    while token.form == Form::Bare && !known.contains(token.text.as_str()) && !rest.is_empty() {
        let mut prefixes =
            (1..=rest.len().min(LONGEST_NAME)).rev().filter_map(|len| rest.get(..len));
        let name = prefixes.find(|name| known.contains(name));
        let capital = rest.get(..1).filter(|it| !has_known && it.starts_with(char::is_uppercase));
        has_known |= name.is_some();
        let Some(name) = name.or(capital) else { break };
        parts.push(name);
        rest = &rest[name.len()..];
    }
    if rest.is_empty() && has_known { parts } else { vec![&token.text] }
}
