//! The pushdown automaton that the lines of a `.fa` text describe.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::build::{Builder, Read};
use super::tokens::{Form, Token, without_epsilons};
use crate::collections::CollectVec;
use crate::format::mistake;
use crate::format::scan::shown;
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

        let popped = || draft.edges.iter().flat_map(|edge| &edge.pops);
        let mut known: HashSet<&str> = popped().map(|token| token.text.as_str()).collect();
        match &draft.stack {
            Some(tokens) => known.extend(tokens.iter().map(|token| token.text.as_str())),
            None => known.extend([BOTTOM]),
        }
        let pushes: Vec<Vec<&str>> = draft.edges.iter().map_vec(|edge| {
            edge.writes.iter().flat_map(|token| pushed(token, &known)).collect_vec()
        });
        let initial: Vec<&str> = match &draft.stack {
            Some(tokens) => tokens.iter().map_vec(|token| token.text.as_str()),
            None => vec![self.first_symbol(&pushes, pda.acceptance())],
        };
        let ever_there: HashSet<&str> = pushes.iter().flatten().chain(&initial).copied().collect();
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
        let popped: BTreeSet<&str> =
            edges.iter().flat_map(|edge| &edge.pops).map(|it| it.text.as_str()).collect();
        if popped.contains(BOTTOM) {
            return BOTTOM;
        }
        // What the moves push, by the symbol that they need on top.
        let mut yields: HashMap<Option<&str>, Vec<&str>> = HashMap::new();
        for (edge, push) in edges.iter().zip(pushes) {
            yields.entry(edge.pops.first().map(|it| it.text.as_str())).or_default().extend(push);
        }
        let missing = |first: Option<&'a str>| {
            let (mut missing, mut pending) = (popped.clone(), vec![None, first]);
            first.into_iter().for_each(|first| _ = missing.remove(first));
            while let Some(top) = pending.pop() {
                pending.extend(
                    yields
                        .get(&top)
                        .into_iter()
                        .flatten()
                        .filter(|it| missing.remove(**it))
                        .map(|it| Some(*it)),
                );
            }
            missing
        };
        let unexplained = missing(None);
        let candidates: Vec<&str> = unexplained
            .iter()
            .copied()
            .take(MOST_CANDIDATES)
            .filter(|&it| missing(Some(it)).is_empty())
            .collect_vec();
        if let [only] = candidates[..] {
            return only;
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
fn pushed<'t>(token: &'t Token, known: &HashSet<&str>) -> Vec<&'t str> {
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
