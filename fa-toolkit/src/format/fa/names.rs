//! Which words of a `.fa` text are one state: `q′` is `q'`, `q₀` is `q0`, and `q*` may be `q`
//! with a mark. Words that stay apart and look alike get a warning.

use super::draft::Draft;
use super::tokens::{Form, Token};
use crate::collections::{CollectVec, TextInterner};
use crate::format::Mistakes;
use crate::format::scan::shown;
use crate::numbering::Map;
use crate::words::{is_empty_set, primes_in, subscript_digit};

pub fn settle(draft: &mut Draft, mistakes: &mut Mistakes) {
    // `accept ∅` names no state, unless one goes by that name.
    if !draft.states.iter().any(|it| is_empty_set(&it.text))
        && !draft.edges.iter().any(|edge| is_empty_set(&edge.from.text))
        && let Some(accepting) = &mut draft.accepting
    {
        accepting.retain(|it| !it.is_empty_set());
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
    let mut plain = String::with_capacity(name.len());
    for letter in name.chars() {
        match primes_in(letter) {
            0 => plain.push(subscript_digit(letter).unwrap_or(letter)),
            count => plain.push_str(&"'".repeat(count)),
        }
    }
    plain
}

/// Gives each state the spelling that it has first. A name in quotes is exact.
fn unify_spellings(draft: &mut Draft) {
    let tokens = draft.state_tokens();
    if tokens.iter().all(|token| token.text.is_ascii()) {
        return;
    }
    let mut exact = TextInterner::default();
    for token in tokens.iter().filter(|it| it.form != Form::Bare) {
        exact.insert(&token.text);
    }
    let mut first_spellings = Map::new();
    for token in tokens.into_iter().filter(|token| !exact.contains(&token.text)) {
        let first = first_spellings.entry(plain_spelling(&token.text), || token.text.clone());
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

fn add(texts: &mut TextInterner, tokens: &[Token]) {
    tokens.iter().for_each(|token| _ = texts.insert(&token.text));
}

fn texts(tokens: &[Token]) -> TextInterner {
    let mut texts = TextInterner::default();
    add(&mut texts, tokens);
    texts
}

/// A star on a name marks an accepting state, unless the text has a use for it as part of the name.
fn take_off_marks(draft: &mut Draft, mistakes: &mut Mistakes) {
    let declared = texts(&draft.states);
    let mut entered = TextInterner::default();
    draft.edges.iter().for_each(|edge| add(&mut entered, &edge.targets));
    let accepting = draft.accepting.as_deref().map(texts);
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
        draft.accepting.get_or_insert_default().append(&mut marked);
    }
}

/// A state that is only ever entered, or only left, is a slip if another is spelt much like it, or
/// if a table has no row for it.
fn warn_of_loose_ends<'a>(draft: &'a Draft, mistakes: &mut Mistakes) {
    let (mut left, mut entered) = (texts(&draft.rejecting), texts(&draft.starts));
    add(&mut left, draft.accepting.as_deref().unwrap_or_default());
    for edge in &draft.edges {
        left.insert(&edge.from.text);
        add(&mut entered, &edge.targets);
    }
    if draft.starts.is_empty()
        && let Some(edge) = draft.edges.first()
    {
        entered.insert(&draft.states.first().unwrap_or(&edge.from).text);
    }
    let mut settled = texts(&draft.states);
    let mut if_loose = |token: &'a Token| {
        let is_tied = left.contains(&token.text) && entered.contains(&token.text);
        (token.form == Form::Bare && !is_tied && settled.insert(&token.text)).then_some(token)
    };
    let mut loose = draft.on_edges(|edge| &edge.targets).filter_map_vec(&mut if_loose);
    loose.append(&mut draft.edges.iter().filter_map_vec(|edge| if_loose(&edge.from)));
    if loose.is_empty() {
        return;
    }
    let look = |token: &Token| {
        let mut look = plain_spelling(&token.text.to_lowercase());
        look.retain(|it| it.is_alphanumeric() || it == '\'');
        look
    };
    let mut alike: Map<String, Vec<&str>> = Map::new();
    draft.visit_states(&mut |token| {
        let names = alike.entry(look(token), Vec::new);
        if names.len() < 2 && !names.contains(&token.text.as_str()) {
            names.push(&token.text);
        }
    });
    for token in loose {
        let text = &token.text;
        let name = shown(text);
        let twin = alike
            .entry(look(token), Vec::new)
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
