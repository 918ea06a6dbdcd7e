//! BNF with `<names>`, in which text needs no quotes.
//!
//! There `|`, `{ }` and `[ ]` are always operators. `*`, `+` and `?` are operators right after an
//! element. Parentheses group, unless the file has text without quotes: then they do so only
//! around alternatives or before such a sign.

use super::scan::{Scanned, Scanner, is_in_word};
use crate::rule_file::problem::{Problem, Remark};
use crate::rule_file::token::{Kind, Loose, Times, Token};
use std::collections::HashSet;

/// What stands for the empty string, unless it is a rule's name.
const EMPTY: [&str; 8] = ["ε", "ϵ", "λ", "Λ", "empty", "epsilon", "EMPTY", "EPSILON"];

pub fn means_empty(word: &str) -> bool {
    EMPTY.contains(&word)
}

impl Scanner<'_> {
    /// Any token that is not the same in every dialect.
    pub fn unquoted(&mut self, first: char) -> Kind {
        self.cursor.next();
        let is_attached = self.follows_element()
            && !self.follows_blank
            && !self.cursor.rest.starts_with(|it| is_in_word(it) || "<(*+\"'".contains(it));
        match first {
            '(' => Kind::Open(')'),
            ')' => Kind::Close(')'),
            '*' if is_attached => Kind::Repeat(Times::ANY),
            '+' if is_attached => Kind::Repeat(Times::SOME),
            '?' if is_attached => Kind::Repeat(Times::OPTIONAL),
            _ => {
                if is_in_word(first) {
                    self.cursor.take_while(is_in_word);
                }
                Kind::Loose(Loose::Bare)
            }
        }
    }
}

/// Turns what has no quotes into text, and with it the parentheses that do not group.
pub fn settle(scanned: &mut Scanned<'_>, names: &HashSet<String>) {
    let Scanned { tokens, remarks, mistakes, .. } = scanned;
    let is_quoted =
        |it: &Token<'_>| matches!(it.kind, Kind::Text(_)) && !it.text.starts_with(['[', '#']);
    let is_bare = |it: &Token<'_>| it.kind == Kind::Loose(Loose::Bare);
    let is_empty = |it: &Token<'_>| !it.text.is_ascii() && means_empty(&it.text);
    let has_quotes = tokens.iter().any(is_quoted);
    let holds_name = |token: &&Token<'_>| {
        let mut inside = token.text.split('<').skip(1).filter_map(|rest| rest.split_once('>'));
        is_quoted(token) && inside.any(|(name, _)| names.contains(name))
    };
    remarks.extend(tokens.iter().find(holds_name).map(|it| (Remark::NameIsText, it.span.clone())));
    if !has_quotes || tokens.iter().any(|it| is_bare(it) && !is_empty(it)) {
        let group = ungroup(tokens);
        remarks.extend(group.map(|at| (Remark::ParenthesesGroup, tokens[at].span.clone())));
    }
    let is_doubtful =
        |it: &&Token<'_>| has_quotes && is_bare(it) && "()*+?,-;./".contains(&*it.text);
    let doubtful = tokens.iter().find(is_doubtful);
    remarks.extend(doubtful.map(|it| (Remark::SignIsText(it.text.to_string()), it.span.clone())));
    for token in tokens.iter_mut().filter(|token| is_bare(token)) {
        // Where quotes are in use, a lone one has lost its partner.
        if let Some(quote) = ["\"", "'"].into_iter().find(|&it| has_quotes && it == token.text) {
            mistakes.push(token.mistake(Problem::Unclosed(quote)));
        }
        token.kind = Kind::literal(if is_empty(token) { "" } else { &token.text });
        token.text = format!("{:?}", token.text).into();
    }
}

/// Makes bare text of the parentheses that are no group, and gives the first that is one.
fn ungroup(tokens: &mut [Token<'_>]) -> Option<usize> {
    let mut groups = HashSet::new();
    // Each open bracket, and whether alternatives have been seen directly in it.
    let mut open: Vec<(usize, bool)> = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        match (&token.kind, open.last_mut()) {
            (Kind::Defines, _) => open.clear(),
            (Kind::Open(_), _) => open.push((at, false)),
            (Kind::Or, Some((opener, has_choice))) => *has_choice |= *opener + 1 < at,
            (Kind::Close(')'), Some(&mut (opener, has_choice)))
                if tokens[opener].kind == Kind::Open(')') =>
            {
                let is_repeated =
                    tokens.get(at + 1).is_some_and(|it| matches!(it.kind, Kind::Repeat(_)));
                if has_choice && tokens[at - 1].kind != Kind::Or || is_repeated {
                    groups.extend([opener, at]);
                }
                open.pop();
            }
            (Kind::Close(']' | '}'), _) => {
                while open.pop().is_some_and(|(opener, _)| tokens[opener].kind == Kind::Open(')')) {
                }
            }
            _ => {}
        }
    }
    for (at, token) in tokens.iter_mut().enumerate() {
        if matches!(token.kind, Kind::Open(')') | Kind::Close(')')) && !groups.contains(&at) {
            token.kind = Kind::Loose(Loose::Bare);
        }
    }
    groups.into_iter().min()
}
