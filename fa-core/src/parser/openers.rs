//! Finds the token that opened the bracket or block which a missing token closes.
//!
//! A grammar does not declare its brackets, and by its shape alone `let … ;` is just like
//! `do … end`. So this goes by spelling, among the children of one node. It affects only words.

use alloc::vec;
use alloc::vec::Vec;
use core::iter::Peekable;

use super::error::Terminal;
use super::report::Vocabulary;
use crate::grammar::{Children, Node, Symbol};

const OPENING: [char; 4] = ['(', '[', '{', '<'];
const CLOSING: [char; 4] = [')', ']', '}', '>'];

/// A closing bracket is matched against so many open ones, since `<` may be an operator.
const BRACKETS_SEARCHED: usize = 4;

/// A token that has no spelling in the grammar is taken for a bracket if its name holds one of these.
const BRACKET_NAMES: [&str; 5] = ["paren", "brac", "curl", "squ", "clos"];

/// A node whose children are being read.
struct Parent<'t, 'a> {
    children: Peekable<Children<'t, 'a>>,
    /// Each open bracket, with its place in [`OPENING`].
    brackets: Vec<(usize, Node<'t, 'a>)>,
    /// The keyword that the node begins with: of several in a row, the last.
    keyword: Option<Node<'t, 'a>>,
    /// That of an ancestor that ends with this node.
    outer_keyword: Option<Node<'t, 'a>>,
    is_after_keyword: bool,
    is_at_start: bool,
}

/// Each missing leaf below `root` in order, and the token that opened what it closes.
#[inline]
pub(super) fn missing_leaves<'t, 'a>(
    root: Node<'t, 'a>,
    vocabulary: Vocabulary<'_>,
) -> Vec<(Node<'t, 'a>, Option<Node<'t, 'a>>)> {
    let (mut found, mut path) = (Vec::new(), vec![Parent::new(root, None)]);
    while let Some(parent) = path.last_mut() {
        let Some(child) = parent.children.next() else {
            path.pop();
            continue;
        };
        let is_last = parent.children.peek().is_none();
        match Symbol::from(child) {
            Symbol::Error => {}
            Symbol::Terminal(number) => {
                let opener =
                    vocabulary.token(number).and_then(|it| parent.read(child, it, is_last));
                let opener = opener.filter(|opener| !opener.is_missing());
                found.extend(child.is_missing().then_some((child, opener)));
            }
            Symbol::Rule(_) => {
                (parent.is_after_keyword, parent.is_at_start) = (false, false);
                let outer = parent.keyword.or(parent.outer_keyword).filter(|_| is_last);
                path.push(Parent::new(child, outer));
            }
        }
    }
    found
}

impl<'t, 'a> Parent<'t, 'a> {
    #[inline]
    fn new(node: Node<'t, 'a>, outer_keyword: Option<Node<'t, 'a>>) -> Self {
        Self {
            children: node.children().peekable(),
            brackets: Vec::new(),
            keyword: None,
            outer_keyword,
            is_after_keyword: false,
            is_at_start: true,
        }
    }

    /// Reads a leaf, and gives the token that it closes.
    #[inline]
    fn read(
        &mut self,
        leaf: Node<'t, 'a>,
        terminal: Terminal,
        is_last: bool,
    ) -> Option<Node<'t, 'a>> {
        let is_after_keyword = core::mem::take(&mut self.is_after_keyword);
        let is_first = core::mem::take(&mut self.is_at_start);
        let keyword = self.keyword.or(self.outer_keyword);
        let (spelling, is_literal) = match terminal {
            Terminal::Literal(text) => (text, true),
            Terminal::Named(name) if leaf.is_missing() => {
                let name = name.to_ascii_lowercase();
                if BRACKET_NAMES.iter().any(|part| name.contains(part)) {
                    return self.brackets.pop().map(|(_, opener)| opener);
                }
                return keyword.filter(|_| name.starts_with("end") || name.ends_with("end"));
            }
            _ => (core::str::from_utf8(leaf.bytes()).unwrap_or_default(), false),
        };
        if spelling.starts_with(char::is_alphabetic) {
            let word = |text: &str| {
                spelling.get(..text.len()).is_some_and(|it| it.eq_ignore_ascii_case(text))
            };
            if word("end") || word("until") || (is_last && !is_after_keyword) {
                return keyword;
            }
            if is_first || (is_literal && (is_after_keyword || self.keyword.is_none())) {
                (self.keyword, self.is_after_keyword) = (Some(leaf), true);
            }
            return None;
        }
        if !spelling.bytes().all(|byte| byte.is_ascii_punctuation() && !b"\"'".contains(&byte)) {
            return None;
        }
        let kind = |brackets: [char; 4]| brackets.iter().position(|&it| spelling.contains(it));
        match (kind(OPENING), kind(CLOSING)) {
            (Some(kind), None) => self.brackets.push((kind, leaf)),
            (None, Some(kind)) => {
                let mut open = self.brackets.iter().enumerate().rev().take(BRACKETS_SEARCHED);
                let (at, &(_, opener)) = open.find(|(_, bracket)| bracket.0 == kind)?;
                self.brackets.truncate(at);
                return Some(opener);
            }
            _ => {}
        }
        None
    }
}
