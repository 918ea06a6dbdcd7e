//! Evaluates integer expressions, each ended by `;`, and folds their values into one.

use fastrand::Rng;
use std::fmt::Write;

#[derive(fa::Lexer)]
#[lexer(skip r"[ \t\r\n]+")]
#[rustfmt::skip]
pub enum Token {
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token(";")] Semicolon,
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())] Number(i64),
}

fa::grammar! {
    /// The grammar and the tokens that lalrpop and logos get.
    #[tokens(Token)]
    pub grammar Tiered {
        all: i64 = => { 0 } | a:all b:sum Token::Semicolon => { a.rotate_left(1) ^ b };
        sum: i64 = a:sum Token::Plus b:product => { a.wrapping_add(b) }
                 | a:sum Token::Minus b:product => { a.wrapping_sub(b) }
                 | product;
        product: i64 = a:product Token::Star b:factor => { a.wrapping_mul(b) }
                     | a:product Token::Slash b:factor => { a.checked_div(b).unwrap_or(0) }
                     | factor;
        factor: i64 = Token::Number
                    | Token::Minus a:factor => { a.wrapping_neg() }
                    | Token::Open sum Token::Close;
    }

    /// The same language, as fa's tutorial would write it.
    #[lexer(skip r"[ \t\r\n]+")]
    #[left("+", "-")] #[left("*", "/")] #[right(sign)]
    pub grammar Ranked {
        all: i64 = => { 0 } | a:all b:expr ";" => { a.rotate_left(1) ^ b };
        expr: i64 = a:expr "+" b:expr => { a.wrapping_add(b) }
                  | a:expr "-" b:expr => { a.wrapping_sub(b) }
                  | a:expr "*" b:expr => { a.wrapping_mul(b) }
                  | a:expr "/" b:expr => { a.checked_div(b).unwrap_or(0) }
                  | #[prec(sign)] "-" a:expr => { a.wrapping_neg() }
                  | "(" expr ")"
                  | n:regex("[0-9]+") =>? { n.parse() };
    }
}

/// Random expressions, a line each, with `gap` around their operators.
pub fn expressions(bytes: usize, gap: &str) -> String {
    let (mut random, mut text) = (Rng::with_seed(6), String::new());
    while text.len() < bytes {
        expression(&mut random, 4, gap, &mut text);
        text.push_str(";\n");
    }
    text
}

fn expression(random: &mut Rng, depth: u32, gap: &str, text: &mut String) {
    for at in 0..random.usize(2..6) {
        if at > 0 {
            text.extend([gap, ["+", "-", "*", "/"][random.usize(..4)], gap]);
        }
        text.extend((random.u8(..10) == 0).then_some('-'));
        if depth > 0 && random.u8(..4) == 0 {
            text.push('(');
            expression(random, depth - 1, gap, text);
            text.push(')');
        } else {
            let limit = 10_u32.pow(random.u32(1..6));
            write!(text, "{}", random.u32(..limit)).expect("a string takes any text");
        }
    }
}
