//! Every way to write a callback, and every result that it can have.

use super::{items, spanned};
use fa::{Filter, FilterResult, Lexer, Skip};
use std::num::ParseIntError;

#[derive(Clone, Debug, Default, PartialEq)]
enum Fault {
    #[default]
    Unknown,
    Number,
    Said(&'static str),
}

impl From<ParseIntError> for Fault {
    fn from(_: ParseIntError) -> Self {
        Self::Number
    }
}

impl From<&'static str> for Fault {
    fn from(text: &'static str) -> Self {
        Self::Said(text)
    }
}

#[test]
fn results_for_a_field() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error = Fault, skip " ")]
    enum Token {
        #[token("plain", |_| 1)]
        #[regex("o[0-9]+", |lex| lex.slice()[1..].parse().ok())]
        #[regex("r[0-9]+", |lex| lex.slice()[1..].parse())]
        #[token("emit", |_| Filter::Emit(4))]
        #[token("drop", |_| Filter::<u8>::Skip)]
        #[regex("f+", by_length)]
        Byte(u8),
        #[token("none", |_| None::<u8>)]
        Maybe(Option<u8>),
    }
    fn by_length(lex: &mut Lexer<Token>) -> FilterResult<u8, &'static str> {
        match lex.slice().len() {
            1 => FilterResult::Emit(5),
            2 => FilterResult::Skip,
            _ => FilterResult::Error("long"),
        }
    }
    let good = items::<Token>("plain o2 r3 emit drop f ff");
    assert_eq!(good, [1, 2, 3, 4, 5].map(Token::Byte).map(Ok));
    let bad = [Fault::Unknown, Fault::Number, Fault::Said("long"), Fault::Unknown];
    assert_eq!(items::<Token>("o256 r256 fff ?"), bad.map(Err));
    assert_eq!(items::<Token>("none"), [Ok(Token::Maybe(None))]);
}

#[test]
fn results_for_a_unit_variant() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error = Fault)]
    enum Token {
        #[token("a", |_| ())]
        #[token("b", |_| true)]
        #[token("c", |_| Some(()))]
        #[token("d", |_| { Ok::<(), Fault>(()) })]
        #[token("e", |_| Filter::Emit(()))]
        #[token("f", |_| { FilterResult::<(), Fault>::Emit(()) })]
        #[token("g", |_| Skip)]
        #[token("h", fa::skip)]
        #[token("i", |_| { Ok::<Skip, Fault>(Skip) })]
        #[token("j", |_| Filter::<()>::Skip)]
        #[token("k", |_| { FilterResult::<(), Fault>::Skip })]
        #[token("l", |_| false)]
        #[token("m", |_| None)]
        #[token("n", |_| { Err::<(), _>("n") })]
        #[token("o", |_| { Err::<Skip, _>("o") })]
        #[token("p", |_| { FilterResult::<(), _>::Error("p") })]
        Unit,
    }
    assert_eq!(items::<Token>("abcdef"), [(); 6].map(|()| Ok(Token::Unit)));
    assert_eq!(spanned::<Token>("ghijka"), [(Ok(Token::Unit), 5..6)]);
    let faults = [Fault::Unknown, Fault::Unknown, "n".into(), "o".into(), "p".into()];
    assert_eq!(items::<Token>("lmnop"), faults.map(Err));
}

#[test]
fn a_unit_variant_can_give_another_token() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error = Fault)]
    enum Token {
        #[token("a", |_| Token::Other(1))]
        #[token("b", |_| { Ok::<_, Fault>(Token::Other(2)) })]
        #[token("c", |_| Filter::Emit(Token::Other(3)))]
        #[token("d", |_| { FilterResult::<_, Fault>::Emit(Token::Other(4)) })]
        #[token("e", |_| Filter::<Token>::Skip)]
        #[token("f", |_| { Err::<Token, _>("f") })]
        Unit,
        Other(u8),
    }
    assert_eq!(items::<Token>("abcde"), [1, 2, 3, 4].map(Token::Other).map(Ok));
    assert_eq!(items::<Token>("f"), [Err("f".into())]);
}

#[test]
fn skips_have_callbacks() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(extras = usize, error = Fault)]
    #[lexer(skip("\n", |lex| lex.extras += 1))]
    #[lexer(skip(" ", callback = |_| Skip, priority = 3))]
    #[lexer(skip("\t+", one_tab))]
    #[lexer(skip(",", |_| { Ok::<Skip, Fault>(Skip) }))]
    enum Token {
        #[token("x", |lex| lex.extras)]
        OnLine(usize),
    }
    fn one_tab(lex: &mut Lexer<Token>) -> Result<(), &'static str> {
        if lex.slice().len() == 1 { Ok(()) } else { Err("tabs") }
    }
    let expected = [(Ok(Token::OnLine(2)), 5..6), (Err("tabs".into()), 6..8)];
    assert_eq!(spanned::<Token>("\n \t,\nx\t\t"), expected);
}

#[test]
fn ways_to_write_one() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[token("a", start)]
        #[token("b", callback = start)]
        #[token("c", priority = 3, callback = |lex| lex.span().start)]
        #[token("d", |lexer| { let span = lexer.span(); span.start }, priority = 3)]
        #[token("e", Token::method)]
        #[token("f", constant::<5>)]
        #[token("g", |lex| usize::max(lex.span().start, 0),)]
        #[token("h", |lex| if lex.span().start > 0 { 7 } else { 0 })]
        #[token("i", shared)]
        At(usize),
    }
    impl Token {
        fn method(lex: &mut Lexer<Self>) -> usize {
            start(lex)
        }
    }
    fn start(lex: &mut Lexer<Token>) -> usize {
        shared(lex)
    }
    fn shared(lex: &Lexer<Token>) -> usize {
        lex.span().start
    }
    fn constant<const N: usize>(_: &mut Lexer<Token>) -> usize {
        N
    }
    assert!(Token::lexer("abcdefghi").eq((0..9).map(Token::At).map(Ok)));
}

#[test]
fn errors_can_come_from_a_callback() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error(String, |lex| format!("{} at {}", lex.slice(), lex.span().start)))]
    enum Positional {
        #[token("a", |_| false)]
        #[token("b", |_| { Err::<(), _>("own") })]
        Never,
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(extras = usize, error(usize, callback = count))]
    enum Named {}
    fn count(lex: &mut Lexer<Named>) -> usize {
        lex.extras += 1;
        lex.extras
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error(u8))]
    enum Bare {}
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error(Fault, |_| "converted"))]
    enum Converted {}

    let errors = ["é at 0", "a at 2", "own"].map(|text| Err(text.to_owned()));
    assert_eq!(items::<Positional>("éab"), errors);
    assert_eq!(items::<Named>("??"), [Err(1), Err(2)]);
    assert_eq!(items::<Bare>("?"), [Err(0)]);
    assert_eq!(items::<Converted>("?"), [Err(Fault::Said("converted"))]);
}

#[test]
fn a_callback_can_take_more_text_or_more_tokens() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token<'s> {
        #[regex("[0-9]:", counted)]
        Counted(&'s str),
        #[token("!", |lex| lex.next().is_some())]
        Swallowing,
    }
    fn counted<'s>(lex: &mut Lexer<'s, Token<'s>>) -> Option<&'s str> {
        let text = lex.remainder().get(..lex.slice()[..1].parse().ok()?)?;
        lex.bump(text.len());
        Some(text)
    }
    let expected = [(Ok(Token::Counted("1:x")), 0..5), (Ok(Token::Swallowing), 6..9)];
    assert_eq!(spanned::<Token>("3:1:x!1:y"), expected);
}
