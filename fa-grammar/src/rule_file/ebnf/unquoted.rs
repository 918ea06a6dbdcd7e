//! BNF with `<names>`, in which text needs no quotes.
//!
//! There `|`, `{ }` and `[ ]` are always operators. `*`, `+` and `?` are operators right after an
//! element. Parentheses group, unless the file has text without quotes: then they do so only
//! around alternatives or before such a sign.

use super::scan::{Scanned, Scanner, is_in_word};
use crate::collections::TextInterner;
use crate::cursor::{Cursor, begins, begins_with_one_of};
use crate::rule_file::problem::{Problem, Remark};
use crate::rule_file::token::{Kind, Loose, Times, Token, find};

/// Whether a word stands for the empty string, unless it is a rule's name.
pub fn means_empty(word: &str) -> bool {
    is_empty_sign(word) || matches!(word, "empty" | "epsilon" | "EMPTY" | "EPSILON")
}

fn is_empty_sign(word: &str) -> bool {
    matches!(word, "ε" | "ϵ" | "λ" | "Λ")
}

impl Scanner<'_> {
    /// Any token that is not the same in every dialect.
    pub fn unquoted(&mut self, first: char) -> Kind {
        self.cursor.next();
        let is_attached = self.follows_element()
            && !self.follows_blank
            && !begins(self.cursor.rest, |it| is_in_word(it) || "<(*+\"'".contains(it));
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
pub fn settle(scanned: &mut Scanned<'_>, names: &TextInterner) {
    let Scanned { tokens, remarks, mistakes, .. } = scanned;
    let is_quoted =
        |it: &Token<'_>| matches!(it.kind, Kind::Text(_)) && !begins_with_one_of(&it.text, "[#");
    let is_bare = |it: &Token<'_>| it.kind == Kind::Loose(Loose::Bare);
    let has_quotes = find(tokens, &is_quoted).is_some();
    if let Some(token) = find(tokens, &|it| is_quoted(it) && holds_name(&it.text, names)) {
        remarks.push((Remark::NameIsText, token.span.clone()));
    }
    let has_bare_text = find(tokens, &|it| is_bare(it) && !is_empty_sign(&it.text)).is_some();
    if (!has_quotes || has_bare_text)
        && let Some(at) = ungroup(tokens)
    {
        remarks.push((Remark::ParenthesesGroup, tokens[at].span.clone()));
    }
    let is_doubtful = |it: &Token<'_>| is_bare(it) && "()*+?,-;./".contains(&*it.text);
    if has_quotes && let Some(token) = find(tokens, &is_doubtful) {
        remarks.push((Remark::SignIsText(token.text.to_string()), token.span.clone()));
    }
    for token in tokens {
        if !is_bare(token) {
            continue;
        }
        // Where quotes are in use, a lone one has lost its partner.
        match &*token.text {
            "\"" if has_quotes => mistakes.push(token.mistake(Problem::Unclosed("\""))),
            "'" if has_quotes => mistakes.push(token.mistake(Problem::Unclosed("'"))),
            _ => {}
        }
        token.kind = Kind::literal(if is_empty_sign(&token.text) { "" } else { &token.text });
        token.text = format!("{:?}", token.text).into();
    }
}

/// Whether a text has one of these names in angle brackets.
fn holds_name(text: &str, names: &TextInterner) -> bool {
    let mut cursor = Cursor { rest: text };
    while cursor.take_through("<").is_some() {
        let name = cursor.take_while(|it| !matches!(it, '<' | '>'));
        if cursor.eat(">") && names.contains(name) {
            return true;
        }
    }
    false
}

/// Makes bare text of the parentheses that are no group, and gives the first that is one.
fn ungroup(tokens: &mut [Token<'_>]) -> Option<usize> {
    let mut is_group = vec![false; tokens.len()];
    // By opening bracket: whether alternatives have been seen directly in it.
    let mut has_choice = vec![false; tokens.len()];
    let mut open: Vec<usize> = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        match (&token.kind, open.last()) {
            (Kind::Defines, _) => open.clear(),
            (Kind::Open(_), _) => open.push(at),
            (Kind::Or, Some(&opener)) => has_choice[opener] |= opener + 1 < at,
            (Kind::Close(')'), Some(&opener)) if tokens[opener].kind == Kind::Open(')') => {
                let is_repeated =
                    matches!(tokens.get(at + 1), Some(Token { kind: Kind::Repeat(_), .. }));
                if has_choice[opener] && tokens[at - 1].kind != Kind::Or || is_repeated {
                    (is_group[opener], is_group[at]) = (true, true);
                }
                open.pop();
            }
            (Kind::Close(']' | '}'), _) => {
                while let Some(opener) = open.pop()
                    && tokens[opener].kind == Kind::Open(')')
                {}
            }
            _ => {}
        }
    }
    for (at, token) in tokens.iter_mut().enumerate() {
        if matches!(token.kind, Kind::Open(')') | Kind::Close(')')) && !is_group[at] {
            token.kind = Kind::Loose(Loose::Bare);
        }
    }
    is_group.iter().position(|&is_group| is_group)
}
