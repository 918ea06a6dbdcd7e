//! `peek` from within a callback.

use fa::{Lexer, Stream};
use std::rc::Rc;

/// The same lexer with a last variant that decides whether a stream can keep its tokens.
macro_rules! lexer {
    ($name:ident $(<$life:lifetime>)?, $field:ty) => {
        #[derive(Lexer, Debug, PartialEq)]
        #[lexer(modes(Code, Text), skip " ", extras = usize)]
        enum $name $(<$life>)? {
            #[regex("[a-z]+", |lex| { lex.extras += 1; matches!(lex.peek(), Some(Ok($name::Open))) })]
            Name(bool),
            #[token("<", push = Text)]
            Open,
            #[token("!", |lex| { lex.peek(); lex.pop_mode().is_ok() }, mode = Text)]
            #[token(">", mode = Text, pop)]
            Close,
            #[regex("[^>!]+", |lex| <$field>::from(lex.slice()), mode = Text)]
            Body($field),
        }
    };
}
lexer!(Owning, String);
lexer!(Borrowing<'s>, &'s str);
lexer!(Shared, Rc<str>);

const TEXT: &str = "a b f<x>g<!y z>";
const TOKENS: &str = r#"Ok(Name(false)) Ok(Name(false)) Ok(Name(true)) Ok(Open) Ok(Body("x")) Ok(Close) Ok(Name(true)) Ok(Open) Ok(Close) Ok(Body("y z")) Err(()) "#;

#[test]
fn no_token_is_lost_and_no_callback_runs_twice() {
    for outer_peek in [false, true] {
        let (mut lexer, mut shown) = (Owning::lexer(TEXT), String::new());
        while let Some(item) = {
            if outer_peek {
                lexer.peek();
            }
            lexer.next()
        } {
            shown += &format!("{item:?} ");
        }
        assert_eq!((&*shown, lexer.extras), (TOKENS, 4));
    }
    let text = "a ".repeat(200);
    let mut lexer = Owning::lexer(&text);
    assert_eq!((lexer.by_ref().count(), lexer.extras), (200, 200));
}

#[test]
fn a_batch_that_is_left_early_loses_nothing() {
    macro_rules! calls {
        ($name:ty) => {{
            let (mut stream, mut shown) = (Stream::<$name>::new(), String::new());
            let _: &dyn Send = &stream;
            drop(stream.push(TEXT));
            // One token from each batch, first with more text to come.
            for _ in 0..5 {
                shown += &format!("{:?} ", stream.push("").next().unwrap().unwrap().0);
            }
            while let Some(item) = stream.finish().next() {
                shown += &format!("{:?} ", item.unwrap().0);
            }
            assert_eq!(shown, TOKENS);
            *stream.extras()
        }};
    }
    assert_eq!(calls!(Owning), 4);
    assert!(calls!(Borrowing) >= 4 && calls!(Shared) >= 4);
}

#[test]
#[should_panic = "too many tokens in a row have a callback that peeks"]
fn a_chain_of_peeks_that_would_overflow_the_stack_gets_a_message() {
    Owning::lexer(&"a ".repeat(50_000)).next();
}

#[test]
fn a_callback_may_put_a_clone_in_the_place_of_its_lexer() {
    #[derive(Lexer, Clone, Debug, PartialEq)]
    #[lexer(backend = table, skip " ")]
    enum Token {
        #[regex("[a-z]+")]
        Name,
        #[token("#", |lex| { go_back(lex); fa::Skip })]
        #[token("@", go_back)]
        Sign,
    }
    fn go_back(lexer: &mut Lexer<Token>) {
        let saved = lexer.clone();
        lexer.next();
        *lexer = saved;
    }

    let words = "a ".repeat(60);
    let text = format!("{words}# {words}@ ").repeat(10) + &words;
    let expected: Vec<_> = text.match_indices(['a', '@']).map(|found| found.0).collect();
    for peeks in [false, true] {
        let (mut lexer, mut starts) = (Token::lexer(&text), Vec::new());
        while (!peeks || lexer.peek().is_some()) && lexer.next().is_some() {
            starts.push(lexer.span().start);
        }
        assert_eq!(starts, expected);
    }
}
