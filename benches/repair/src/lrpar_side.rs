//! lrpar with CPCT+, on the tokens of fa's lexer, so that only the parsers differ.

use cfgrammar::Span;
use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lrpar::{
    LexError, LexParseError, Lexeme, Lexer, LexerTypes, NonStreamingLexer, RTParserBuilder,
};
use lrtable::{Minimiser, StateTable};
use std::fmt;
use std::ops::Range;

/// One grammar's tables.
pub struct Parser {
    grammar: YaccGrammar<u16>,
    table: StateTable<u16>,
}

/// A tree like the one that lrpar's own `GenericParseTree` builds.
#[expect(dead_code, reason = "it is only built")]
enum Node {
    Leaf(Token),
    Rule(Vec<Node>),
}

impl Parser {
    pub fn new(yacc: &str) -> Self {
        let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
        let grammar = YaccGrammar::new_with_storaget(kind, yacc).expect("a valid grammar");
        let (_, table) = lrtable::from_yacc(&grammar, Minimiser::Pager).expect("an LR(1) grammar");
        Self { grammar, table }
    }

    /// A token, given its terminal's name in the grammar.
    pub fn token(&self, name: &str, span: Range<usize>) -> Token {
        let terminal = self.grammar.token_idx(name).unwrap_or_else(|| panic!("no token {name}"));
        Token::new(terminal.as_storaget(), span.start, span.len())
    }

    /// How many errors there are, or nothing if it gave up and there is no tree.
    pub fn errors(&self, tokens: &[Token]) -> Option<usize> {
        let (tree, errors): (_, Vec<LexParseError<u16, Types>>) = RTParserBuilder::new(
            &self.grammar,
            &self.table,
        )
        .parse_map(&Tokens(tokens), &Node::Leaf, &|_, children| Node::Rule(children));
        tree.map(|_| errors.len())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Token {
    terminal: u16,
    start: usize,
    length: usize,
    is_inserted: bool,
}

impl Lexeme<u16> for Token {
    fn new(terminal: u16, start: usize, length: usize) -> Self {
        Self { terminal, start, length, is_inserted: false }
    }

    fn new_faulty(terminal: u16, start: usize, length: usize) -> Self {
        Self { terminal, start, length, is_inserted: true }
    }

    fn tok_id(&self) -> u16 {
        self.terminal
    }

    fn span(&self) -> Span {
        Span::new(self.start, self.start + self.length)
    }

    fn faulty(&self) -> bool {
        self.is_inserted
    }
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

#[derive(Clone, Debug)]
struct Types;

impl LexerTypes for Types {
    type LexemeT = Token;
    type StorageT = u16;
    type LexErrorT = NoError;
}

/// The tokens are read beforehand, so there is none.
#[derive(Debug)]
enum NoError {}

impl fmt::Display for NoError {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {}
    }
}

impl std::error::Error for NoError {}

impl LexError for NoError {
    fn span(&self) -> Span {
        match *self {}
    }
}

struct Tokens<'a>(&'a [Token]);

impl Lexer<Types> for Tokens<'_> {
    fn iter(&self) -> Box<dyn Iterator<Item = Result<Token, NoError>> + '_> {
        Box::new(self.0.iter().copied().map(Ok))
    }
}

/// Only actions and messages ask for text and places, and here there are neither.
impl NonStreamingLexer<'static, Types> for Tokens<'_> {
    fn span_str(&self, _: Span) -> &'static str {
        ""
    }

    fn span_lines_str(&self, _: Span) -> &'static str {
        ""
    }

    fn line_col(&self, _: Span) -> ((usize, usize), (usize, usize)) {
        ((1, 1), (1, 1))
    }
}
