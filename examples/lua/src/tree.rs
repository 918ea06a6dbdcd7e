//! The syntax tree. Names and plain strings borrow from the source.

#![allow(missing_docs, reason = "the names are those of Lua's manual")]

use fa::Span;
use std::borrow::Cow;

#[derive(Debug, Default, PartialEq)]
pub struct Block<'s> {
    pub statements: Vec<Statement<'s>>,
}

#[derive(Debug, PartialEq)]
pub struct Statement<'s> {
    pub kind: StatementKind<'s>,
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub enum StatementKind<'s> {
    Empty,
    /// Each target is a name or an index.
    Assign {
        targets: Vec<Expr<'s>>,
        values: Vec<Expr<'s>>,
    },
    Call(Expr<'s>),
    Label(Name<'s>),
    Break,
    Goto(Name<'s>),
    Do(Block<'s>),
    While {
        condition: Expr<'s>,
        body: Block<'s>,
    },
    Repeat {
        body: Block<'s>,
        until: Expr<'s>,
    },
    If {
        branches: Vec<(Expr<'s>, Block<'s>)>,
        otherwise: Option<Block<'s>>,
    },
    NumericFor {
        name: Name<'s>,
        range: Box<Range<'s>>,
        body: Block<'s>,
    },
    GenericFor {
        names: Vec<Name<'s>>,
        values: Vec<Expr<'s>>,
        body: Block<'s>,
    },
    Function {
        path: Vec<Name<'s>>,
        method: Option<Name<'s>>,
        function: Box<Function<'s>>,
    },
    LocalFunction {
        name: Name<'s>,
        function: Box<Function<'s>>,
    },
    Local {
        names: Vec<(Name<'s>, Option<Attribute>)>,
        values: Vec<Expr<'s>>,
    },
    Return(Vec<Expr<'s>>),
    /// Text that could not be parsed.
    Error,
}

#[derive(Debug, PartialEq)]
pub struct Range<'s> {
    pub first: Expr<'s>,
    pub last: Expr<'s>,
    pub step: Option<Expr<'s>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attribute {
    Const,
    Close,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Name<'s> {
    pub text: &'s str,
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub struct Function<'s> {
    pub parameters: Vec<Name<'s>>,
    pub is_variadic: bool,
    pub body: Block<'s>,
}

#[derive(Debug, PartialEq)]
pub struct Expr<'s> {
    pub kind: ExprKind<'s>,
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub enum ExprKind<'s> {
    Nil,
    Bool(bool),
    Number(Number),
    /// A Lua string is bytes, and need not be UTF-8.
    String(Cow<'s, [u8]>),
    Varargs,
    Function(Box<Function<'s>>),
    Table(Vec<Field<'s>>),
    Name(&'s str),
    /// `object[key]`; in `object.name` the key is a string.
    Index {
        object: Box<Expr<'s>>,
        key: Box<Expr<'s>>,
    },
    Call {
        callee: Box<Expr<'s>>,
        method: Option<Name<'s>>,
        arguments: Vec<Expr<'s>>,
    },
    /// The parentheses cut a call or `...` down to one value.
    Parenthesized(Box<Expr<'s>>),
    Unary(UnaryOperator, Box<Expr<'s>>),
    Binary(Box<Expr<'s>>, BinaryOperator, Box<Expr<'s>>),
    /// Text that could not be parsed.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Integer(i64),
    Float(f64),
}

/// In `name = value` the key is a string.
#[derive(Debug, PartialEq)]
pub struct Field<'s> {
    pub key: Option<Expr<'s>>,
    pub value: Expr<'s>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOperator {
    Not,
    Length,
    Negate,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOperator {
    Or,
    And,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    NotEqual,
    Equal,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concat,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

/// `1 + 1 + ..` and `a.b.c..` grow to the left without nesting in the text, so the parser's depth
/// limit does not bound them. Such a chain is dropped in a loop.
impl Drop for Expr<'_> {
    fn drop(&mut self) {
        let mut kind = std::mem::replace(&mut self.kind, ExprKind::Nil);
        while let ExprKind::Binary(left, ..)
        | ExprKind::Index { object: left, .. }
        | ExprKind::Call { callee: left, .. } = &mut kind
        {
            kind = std::mem::replace(&mut left.kind, ExprKind::Nil);
        }
    }
}
