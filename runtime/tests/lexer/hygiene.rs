//! Generated code does not mind the names around it, or being written by a macro.

#[test]
fn the_users_names_may_hide_the_usual_ones() {
    #[allow(dead_code, non_camel_case_types, clippy::enum_variant_names)]
    mod odd {
        pub struct Option;
        pub struct Result;
        pub struct Lexer;
        pub struct Default;
        pub struct u8;
        pub struct u16;
        pub struct usize;
        pub struct str;
        pub struct bool;
        #[allow(unused_imports)]
        use Token::*;

        #[derive(fa::Lexer, Debug, PartialEq)]
        #[lexer(skip " +", modes(Some, Error))]
        pub enum Token {
            #[token("a", |_| true)]
            Error,
            #[token("bbb")]
            Some,
            #[regex("c[0-9]+")]
            None,
            #[token("d", switch = Error)]
            Ok,
            #[token("e", mode = Error)]
            Source,
            #[eof]
            Extras,
        }
    }
    use odd::Token;
    let expected =
        [Token::Error, Token::Some, Token::None, Token::Ok, Token::Source, Token::Extras];
    assert!(Token::lexer("a bbb c12 de").eq(expected.map(Ok)));
}

#[test]
fn a_macro_can_supply_every_part() {
    macro_rules! lexer {
        ($name:ident, $skip:literal, $pattern:expr, $callback:expr, $function:path, $field:ty, $rank:literal) => {
            #[derive(fa::Lexer, Debug, PartialEq)]
            #[lexer(skip $skip, extras = $field, error($field, $callback))]
            enum $name {
                #[regex($pattern, $callback, priority = $rank)]
                #[token("?", $function)]
                #[token("!", callback = $callback)]
                #[token(".", |lex| lex.extras)]
                Length($field),
            }
        };
    }
    lexer!(Token, " ", "[a-z]+", |lex| lex.slice().len(), nine, usize, 3);
    fn nine(_: &mut fa::Lexer<Token>) -> usize {
        9
    }
    let lengths = [3, 9, 1, 0].map(Token::Length).map(Ok);
    assert!(Token::lexer("abc ?!.é").eq(lengths.into_iter().chain([Err(2)])));
}

#[test]
fn a_fragment_stays_in_one_piece() {
    fn twice<const N: usize>() -> usize {
        2 * N
    }
    fn always<'s>(value: usize) -> impl Fn(&mut fa::Lexer<'s, Token<'s>>) -> usize {
        move |_| value
    }
    macro_rules! lexer {
        ($sum:expr, $negative:literal, $call:expr, $list:ty, $size:path, $either:pat, $bind:stmt, $life:lifetime) => {
            #[derive(fa::Lexer, Debug, PartialEq)]
            #[lexer(extras = [u8; $sum * 2])]
            enum Token<$life> {
                #[token("a", |_| $sum * 2)]
                #[token("b", |_| { $sum * 2 })]
                #[token("c", |lex| lex.extras.len())]
                #[token("d", |_| twice::<$sum>())]
                #[token("e", |_| $negative.unsigned_abs())]
                #[token("f", $call)]
                #[token("g", |_| $list::from([0; 6]).len())]
                #[token("h", |_| $size())]
                #[token("i", |lex| if let _all @ $either = lex.slice() { 6 } else { 0 })]
                #[token("j", |lex| { $bind; let _: &$life str = lex.slice(); $sum * 2 })]
                Six(usize),
                #[token("-")]
                Text(&$life str),
            }
        };
    }
    lexer!(1 + 2, -6isize, always(6), Vec<u8>, size_of<[u8; 6]>, "x" | "i", let _one = 1, 'a);
    assert_eq!(Token::lexer("abcdefghij").collect::<Vec<_>>(), [6; 10].map(Token::Six).map(Ok));
}

#[test]
fn a_callback_is_any_expression() {
    #[derive(fa::Lexer, Debug, PartialEq)]
    enum Token {
        #[token("a", if true { always(1) } else { always(0) })]
        #[token("b", { let step = 1; move |lex| lex.span().start + step })]
        #[token("c", callback = always(3))]
        #[token("d", |lex: &mut fa::Lexer<Self>| -> usize { lex.span().end })]
        #[token("e", |lex| { if lex.span().end > 0 { return usize::max(5, 0); } 0 })]
        #[token("f", |_| Ok::<_, ()>(6))]
        End(usize),
    }
    fn always(value: usize) -> impl Fn(&mut fa::Lexer<Token>) -> usize {
        move |_| value
    }
    assert!(Token::lexer("abcdef").eq([1, 2, 3, 4, 5, 6].map(Token::End).map(Ok)));
}

#[test]
fn lexers_and_streams_move_between_threads() {
    #[derive(fa::Lexer)]
    enum Token {}
    fn is_shareable<T: Send + Sync + Unpin>() {}
    is_shareable::<(fa::Lexer<Token>, fa::Stream<Token>, fa::Scan<Token>, fa::StreamError)>();
}

#[test]
fn the_users_constants_may_have_the_names_of_variables() {
    macro_rules! constants {
        ($($name:ident)*) => { $(#[allow(non_upper_case_globals, dead_code)] const $name: usize = 1;)* };
    }
    constants!(at start end bytes from mode first kind found outcome letters source extras input state);
    constants!(entry_0 entry_1 entry_2 entry_3 class length byte span base token text slice);

    #[derive(fa::Lexer, Debug, PartialEq)]
    #[lexer(skip r"\s+", modes(Code, Text))]
    enum Token {
        #[regex(r"\p{L}+|([01]|2(34)*5|(43)+6)+;")]
        Name,
        #[token("if", push = Text)]
        If,
        #[token("!", |_| at + start + source, mode = Text)]
        Sum(usize),
        #[regex("#(?<digit>[0-9])")]
        Fields { digit: u8 },
    }
    fa::recognizer! {
        #[search] #[backend(match)] Code = r"(\p{L}|2(34)*5|(43)+6)+";
        #[search] #[backend(table)] Table = "[a-z]+[0-9]*";
    }
    let expected = [Token::Name, Token::Fields { digit: 7 }, Token::If, Token::Sum(3)];
    assert!(Token::lexer("é #7 if!").eq(expected.map(Ok)));
    assert!(Code::find("-é25") == Some(1..5) && Table::find("-a1") == Some(1..3));
}
