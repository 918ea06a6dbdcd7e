//! Which words of a `.fa` text are one state: `q′` is `q'`, `q₀` is `q0`, and `q*` may be `q`
//! with a mark. Words that stay apart and look alike get a warning.

use std::collections::{HashMap, HashSet};

use super::draft::Draft;
use super::tokens::{Form, Token};
use crate::format::Mistakes;
use crate::format::scan::shown;
use crate::words::{is_empty_set, primes_in, subscript_digit};

pub fn settle(draft: &mut Draft, mistakes: &mut Mistakes) {
    // `accept ∅` names no state, unless one goes by that name.
    if !draft
        .states
        .iter()
        .chain(draft.edges.iter().map(|edge| &edge.from))
        .any(|it| is_empty_set(&it.text))
    {
        draft.accepting.iter_mut().for_each(|states| states.retain(|it| !it.is_empty_set()));
    }
    if draft.kind.is_finite() {
        take_off_marks(draft, mistakes);
    }
    unify_spellings(draft);
    if mistakes.errors.is_empty() {
        warn_of_loose_ends(draft, mistakes);
    }
}

/// A name with its primes and subscripts in ASCII.
pub fn plain_spelling(name: &str) -> String {
    let plain = |letter: char| match primes_in(letter) {
        0 => std::iter::repeat_n(subscript_digit(letter).unwrap_or(letter), 1),
        count => std::iter::repeat_n('\'', count),
    };
    name.chars().flat_map(plain).collect()
}

/// Gives each state the spelling that it has first. A name in quotes is exact.
fn unify_spellings(draft: &mut Draft) {
    let exact: HashSet<String> =
        draft.state_tokens().filter(|it| it.form != Form::Bare).map(|it| it.text.clone()).collect();
    let mut first_spellings = HashMap::new();
    for token in draft.state_tokens().filter(|token| !exact.contains(&token.text)) {
        let first = first_spellings
            .entry(plain_spelling(&token.text))
            .or_insert_with(|| token.text.clone());
        token.text.clone_from(first);
    }
}

/// The name within `q*`, `*q` or the ring `(q)`.
fn without_mark(token: &Token) -> Option<&str> {
    let text = token.text.as_str();
    let name = text
        .strip_suffix(['*', '∗'])
        .or(text.strip_prefix('*'))
        .or_else(|| text.strip_prefix('(')?.strip_suffix(')'));
    name.filter(|name| token.form == Form::Bare && name.contains(char::is_alphanumeric))
}

fn texts<'a>(tokens: impl IntoIterator<Item = &'a Token>) -> HashSet<String> {
    tokens.into_iter().map(|token| token.text.clone()).collect()
}

/// A star on a name marks an accepting state, unless the text has a use for it as part of the name.
fn take_off_marks(draft: &mut Draft, mistakes: &mut Mistakes) {
    let declared = texts(&draft.states);
    let entered = texts(draft.edges.iter().flat_map(|edge| &edge.targets));
    let accepting = draft.accepting.as_ref().map(texts);
    let is_table = !draft.columns.is_empty();
    let mut marked = Vec::new();
    for token in draft.state_tokens() {
        let Some(name) = without_mark(token) else { continue };
        let text = &token.text;
        let is_mark = match &accepting {
            _ if declared.contains(text) && declared.contains(name) => false,
            // Only a table has rings: in a list of edges, `(p)` is an ordinary name.
            None => is_table || !text.ends_with(')'),
            Some(accepting) if !is_table => {
                accepting.contains(name) && !accepting.contains(text) && !entered.contains(name)
            }
            Some(_) if declared.contains(name) || entered.contains(name) => true,
            Some(accepting) if accepting.contains(text) => false,
            Some(_) if entered.contains(text) => {
                if !text.ends_with(')') && mistakes.warnings.is_empty() {
                    let message = "this star is read as part of the name; the mark of an accepting state goes before it";
                    mistakes.warn(token.span.clone(), message);
                }
                false
            }
            Some(_) => true,
        };
        if is_mark {
            token.text = name.to_owned();
            marked.push(token.clone());
        }
    }
    if !marked.is_empty() {
        draft.accepting.get_or_insert_default().extend(marked);
    }
}

/// A state that is only ever entered, or only left, is a slip if another is spelt much like it, or
/// if a table has no row for it.
fn warn_of_loose_ends(draft: &Draft, mistakes: &mut Mistakes) {
    let sources = || draft.edges.iter().map(|edge| &edge.from);
    let targets = || draft.edges.iter().flat_map(|edge| &edge.targets);
    let start = draft.states.iter().chain(sources()).next().filter(|_| draft.starts.is_empty());
    let left = texts(sources().chain(draft.accepting.iter().flatten()).chain(&draft.rejecting));
    let entered = texts(targets().chain(&draft.starts).chain(start));
    let declared = texts(&draft.states);
    let look = |token: &Token| -> String {
        plain_spelling(&token.text.to_lowercase())
            .chars()
            .filter(|&it| it.is_alphanumeric() || it == '\'')
            .collect()
    };
    let mut alike: HashMap<String, Vec<&str>> = HashMap::new();
    for token in draft.states.iter().chain(sources()).chain(targets()) {
        let names = alike.entry(look(token)).or_default();
        if names.len() < 2 && !names.contains(&token.text.as_str()) {
            names.push(&token.text);
        }
    }
    let mut warned = HashSet::new();
    for token in targets().chain(sources()).filter(|token| token.form == Form::Bare) {
        let text = &token.text;
        if declared.contains(text)
            || left.contains(text) && entered.contains(text)
            || !warned.insert(text)
        {
            continue;
        }
        let name = shown(text);
        let twin = alike[&look(token)]
            .iter()
            .find(|other| *other != text && text.contains(char::is_alphanumeric));
        let lack = if left.contains(text) { "no edge enters" } else { "no edge leaves" };
        let message = match twin {
            Some(twin) => format!(
                "{lack} `{name}`, which is another state than `{}`; if that is meant, list it in a `states` line",
                shown(twin)
            ),
            None if !draft.columns.is_empty() && !left.contains(text) => {
                format!("`{name}` has no row, so no edge leaves it; an empty cell is `-`")
            }
            None => continue,
        };
        mistakes.warn(token.span.clone(), message);
    }
}
