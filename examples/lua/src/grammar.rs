//! Lua's grammar.

use fa::Span;
use std::borrow::Cow;

use crate::token::Token;
use crate::tree::{
    Attribute, BinaryOperator as Binary, Block, Expr, ExprKind, Field, Function, Name, Range,
    Statement, StatementKind, UnaryOperator as Unary,
};

fa::grammar! {
    /// A chunk of Lua 5.4.
    #[tokens(Token)]
    #[kinds(Kind)]
    #[terminals(
        "and" = And, "break" = Break, "do" = Do, "else" = Else, "elseif" = Elseif, "end" = End,
        "false" = False, "for" = For, "function" = Function, "goto" = Goto, "if" = If,
        "in" = In, "local" = Local, "nil" = Nil, "not" = Not, "or" = Or, "repeat" = Repeat,
        "return" = Return, "then" = Then, "true" = True, "until" = Until, "while" = While,
        "+" = Plus, "-" = Minus, "*" = Star, "/" = Slash, "//" = DoubleSlash, "%" = Percent,
        "^" = Caret, "#" = Hash, "&" = Ampersand, "~" = Tilde, "|" = Bar, "<<" = ShiftLeft,
        ">>" = ShiftRight, "==" = Equal, "~=" = NotEqual, "<=" = LessOrEqual,
        ">=" = GreaterOrEqual, "<" = Less, ">" = Greater, "=" = Assign, "(" = OpenParen,
        ")" = CloseParen, "{" = OpenBrace, "}" = CloseBrace, "[" = OpenBracket,
        "]" = CloseBracket, "::" = DoubleColon, ";" = Semicolon, ":" = Colon, "," = Comma,
        "." = Dot, ".." = Concat, "..." = Ellipsis,
        Token::Name as "a name", Token::Number as "a number", Token::String as "a string",
        expr as "an expression", statement as "a statement",
    )]
    #[left("or")]
    #[left("and")]
    #[left("<", ">", "<=", ">=", "~=", "==")]
    #[left("|")]
    #[left("~")]
    #[left("&")]
    #[left("<<", ">>")]
    #[right("..")]
    #[left("+", "-")]
    #[left("*", "/", "//", "%")]
    #[right(unary)]
    #[right("^")]
    // A `(` after something that can be called is a call, and never begins a new statement.
    #[right("(")]
    // The tree is dropped by recursion.
    #[limits(depth = 1000)]
    pub grammar Lua {
        block: Block<'s> = mut statements:statement* last:last_statement? => {
            statements.extend(last);
            Block { statements }
        };

        statement: Statement<'s> = @span kind:statement_kind => { Statement { kind, span } };

        last_statement: Statement<'s> = @span "return" values:expr %% "," ";"? => {
            Statement { kind: StatementKind::Return(values), span }
        };

        statement_kind: StatementKind<'s>
            = ";" => { StatementKind::Empty }
            | targets:variable % "," "=" values:expr % "," => { StatementKind::Assign { targets, values } }
            | #[prec("(")] call:call => { StatementKind::Call(call) }
            | "::" name:name "::" => { StatementKind::Label(name) }
            | "break" => { StatementKind::Break }
            | "goto" name:name => { StatementKind::Goto(name) }
            | body:body => { StatementKind::Do(body) }
            | "while" condition:expr body:body => { StatementKind::While { condition, body } }
            | "repeat" body:block "until" until:expr => { StatementKind::Repeat { body, until } }
            | "if" branches:(expr "then" block) % "elseif" otherwise:("else" block)? "end" => {
                  StatementKind::If { branches, otherwise }
              }
            | "for" name:name "=" first:expr "," last:expr step:("," expr)? body:body => {
                  StatementKind::NumericFor { name, range: Box::new(Range { first, last, step }), body }
              }
            | "for" names:name % "," "in" values:expr % "," body:body => {
                  StatementKind::GenericFor { names, values, body }
              }
            | "function" path:name % "." method:(":" name)? function:function => {
                  StatementKind::Function { path, method, function }
              }
            | "local" "function" name:name function:function => {
                  StatementKind::LocalFunction { name, function }
              }
            | "local" names:(name attribute?) % "," values:("=" expr % ",")? => {
                  StatementKind::Local { names, values: values.unwrap_or_default() }
              }
            | error => { StatementKind::Error }
            // With a bad head, a loop still owns its `end`.
            | "for" error body => { StatementKind::Error }
            | "function" error function => { StatementKind::Error };

        body: Block<'s> = "do" block "end";

        attribute: Attribute = "<" word:Token::Name ">" =>? {
            match word {
                "const" => Ok(Attribute::Const),
                "close" => Ok(Attribute::Close),
                _ => Err(format!("there is no attribute `{word}`, only `const` and `close`")),
            }
        };

        function: Box<Function<'s>> = "(" (parameters, is_variadic):parameters ")" body:block "end" => {
            Box::new(Function { parameters, is_variadic, body })
        };

        parameters: (Vec<Name<'s>>, bool)
            = names:name % "," more:("," "...")? => { (names, more.is_some()) }
            | more:"..."? => { (Vec::new(), more.is_some()) }
            | error => { (Vec::new(), false) };

        /// One expression.
        pub expr: Expr<'s> = @span kind:expr_kind => { Expr { kind, span } }
                           | #[prec("(")] head
                           | #[prec("(")] call
                           | table
                           | string;

        expr_kind: ExprKind<'s>
            = "nil" => { ExprKind::Nil }
            | "false" => { ExprKind::Bool(false) }
            | "true" => { ExprKind::Bool(true) }
            | "..." => { ExprKind::Varargs }
            | number:Token::Number => { ExprKind::Number(number) }
            | "function" function:function => { ExprKind::Function(function) }
            | #[prec(unary)] operator:unary a:expr => { ExprKind::Unary(operator, Box::new(a)) }
            | a:expr "or" b:expr => { binary(a, Binary::Or, b) }
            | a:expr "and" b:expr => { binary(a, Binary::And, b) }
            | a:expr "<" b:expr => { binary(a, Binary::Less, b) }
            | a:expr ">" b:expr => { binary(a, Binary::Greater, b) }
            | a:expr "<=" b:expr => { binary(a, Binary::LessOrEqual, b) }
            | a:expr ">=" b:expr => { binary(a, Binary::GreaterOrEqual, b) }
            | a:expr "~=" b:expr => { binary(a, Binary::NotEqual, b) }
            | a:expr "==" b:expr => { binary(a, Binary::Equal, b) }
            | a:expr "|" b:expr => { binary(a, Binary::BitOr, b) }
            | a:expr "~" b:expr => { binary(a, Binary::BitXor, b) }
            | a:expr "&" b:expr => { binary(a, Binary::BitAnd, b) }
            | a:expr "<<" b:expr => { binary(a, Binary::ShiftLeft, b) }
            | a:expr ">>" b:expr => { binary(a, Binary::ShiftRight, b) }
            | a:expr ".." b:expr => { binary(a, Binary::Concat, b) }
            | a:expr "+" b:expr => { binary(a, Binary::Add, b) }
            | a:expr "-" b:expr => { binary(a, Binary::Subtract, b) }
            | a:expr "*" b:expr => { binary(a, Binary::Multiply, b) }
            | a:expr "/" b:expr => { binary(a, Binary::Divide, b) }
            | a:expr "//" b:expr => { binary(a, Binary::FloorDivide, b) }
            | a:expr "%" b:expr => { binary(a, Binary::Modulo, b) }
            | a:expr "^" b:expr => { binary(a, Binary::Power, b) }
            | error => { ExprKind::Error };

        unary: Unary = "not" => { Unary::Not }
                     | "#" => { Unary::Length }
                     | "-" => { Unary::Negate }
                     | "~" => { Unary::Complement };

        // The manual's `prefixexp` is `head | call`. Written apart, a call is still a call when the
        // parser sees whether it is a statement.
        head: Expr<'s> = variable
                       | @span "(" inner:expr ")" => { Expr { kind: ExprKind::Parenthesized(Box::new(inner)), span } };

        variable: Expr<'s> = text:Token::Name@span => { Expr { kind: ExprKind::Name(text), span } }
                           | @span object:head key:key => { index(object, key, span) }
                           | @span object:call key:key => { index(object, key, span) };

        key: Expr<'s> = "[" expr "]" | "." name:name => { name_as_string(name) };

        call: Expr<'s> = @span callee:head how:invocation => { call(callee, how, span) }
                       | @span callee:call how:invocation => { call(callee, how, span) };

        invocation: Invocation<'s> = arguments:arguments => { (None, arguments) }
                                   | ":" method:name arguments:arguments => { (Some(method), arguments) };

        arguments: Vec<Expr<'s>> = "(" expr %% "," ")" | only:(table | string) => { vec![only] };

        table: Expr<'s> = @span "{" fields:field %%? ("," | ";") "}" => {
            Expr { kind: ExprKind::Table(fields), span }
        };

        field: Field<'s> = "[" key:expr "]" "=" value:expr => { Field { key: Some(key), value } }
                         | key:name "=" value:expr => { Field { key: Some(name_as_string(key)), value } }
                         | value:expr => { Field { key: None, value } };

        string: Expr<'s> = bytes:Token::String@span => { Expr { kind: ExprKind::String(bytes), span } };

        name: Name<'s> = text:Token::Name@span => { Name { text, span } };
    }
}

/// The method, if any, and the arguments of a call.
type Invocation<'s> = (Option<Name<'s>>, Vec<Expr<'s>>);

fn binary<'s>(left: Expr<'s>, operator: Binary, right: Expr<'s>) -> ExprKind<'s> {
    ExprKind::Binary(Box::new(left), operator, Box::new(right))
}

fn index<'s>(object: Expr<'s>, key: Expr<'s>, span: Span) -> Expr<'s> {
    Expr { kind: ExprKind::Index { object: Box::new(object), key: Box::new(key) }, span }
}

fn call<'s>(callee: Expr<'s>, (method, arguments): Invocation<'s>, span: Span) -> Expr<'s> {
    Expr { kind: ExprKind::Call { callee: Box::new(callee), method, arguments }, span }
}

fn name_as_string(name: Name<'_>) -> Expr<'_> {
    Expr { kind: ExprKind::String(Cow::Borrowed(name.text.as_bytes())), span: name.span }
}
