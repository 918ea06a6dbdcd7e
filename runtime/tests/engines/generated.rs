//! The engines through `grammar!`, over each kind of input.

use fa::{Lexer, ParseErrorKind, Terminal, TreeCount};

#[derive(Lexer)]
#[lexer(skip " +")]
enum Token {
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[a-z]+")]
    Word,
    #[token("!")]
    Unused,
}

macro_rules! assert_answers {
    ($grammar:ident) => {
        assert_eq!($grammar::tree("(ab)").unwrap().to_string(), r#"(list "(" "ab" ")")"#);
        assert_eq!(["()", "(a b)"].map($grammar::matches), [true; 2]);
        assert_eq!(["", "(a", "(a!)", "()?"].map($grammar::matches), [false; 4]);
        let offset = |text| $grammar::check(text).unwrap_err().offset();
        assert_eq!(["(a(?", "(a?(", "(a!)", "(a"].map(offset), [2; 4]);
        assert_eq!($grammar::check("())").unwrap_err().expected(), [Terminal::End]);
    };
}

macro_rules! on_engine {
    ($engine:ident) => {
        mod $engine {
            use super::*;

            fa::grammar! {
                #[engine($engine)]
                grammar Characters { list = "(" (regex("[a-z]+") % " ")? ")"; }

                #[engine($engine)]
                #[lexer(skip " +")]
                grammar Literals { list = "(" regex("[a-z]+")* ")"; }

                #[engine($engine)]
                #[tokens(Token)]
                grammar Tokens { list = Token::Open Token::Word* Token::Close; }
            }

            #[test]
            fn each_input_gives_the_same_answers() {
                assert_answers!(Characters);
                assert_answers!(Literals);
                assert_answers!(Tokens);
                assert_eq!(
                    Characters::check("(a ").unwrap_err().expected(),
                    [Terminal::Characters('a'..='z')]
                );
            }
        }
    };
}

on_engine!(dfa);
on_engine!(lr);
on_engine!(glr);
on_engine!(cyk);

fa::grammar! {
    #[limits(work = 1)]
    grammar Costly { s = s s s | s s | "a"; }

    #[engine(cyk)]
    #[limits(memory = 1)]
    grammar Roomy { s = s s | "a"; }
}

#[test]
fn limits_are_set_on_the_grammar() {
    assert_eq!(Costly::forest("aaaa").unwrap().count(), TreeCount::Exactly(10));
    let text = "a".repeat(5000);
    for (result, key) in [(Costly::check(&text), "work"), (Roomy::check(&text), "memory")] {
        let error = result.unwrap_err();
        assert_eq!(*error.kind(), ParseErrorKind::Exhausted);
        assert!(error.to_string().contains(&format!("#[limits({key} = N)]")), "{error}");
    }
}
