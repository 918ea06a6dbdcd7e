//! Whatever is done to a lexer while it holds listed tokens, it goes on as a new one would.

use fa::{Filter, Lexer, Span};
use fastrand::Rng;

macro_rules! tests {
    ($module:ident, $backend:tt) => {
        mod $module {
            use super::*;

            #[derive(Lexer, Clone, Copy, Debug, PartialEq)]
            #[lexer(backend = $backend, modes(Code, Raw), extras = Vec<usize>)]
            #[lexer(skip " +", skip r"/\*[^*]*\*/")]
            enum Token {
                #[regex("[a-zé]+")]
                Word,
                #[regex("[0-9]+", |lex| lex.extras.push(lex.span().start))]
                Number,
                #[token("@", take_line)]
                Line,
                #[regex("\"[^\"\n]*\"")]
                Text,
                #[regex("[/*;\n]")]
                Sign,
                #[regex("[^;]+|;", mode = Raw, allow(never_entered))]
                Raw,
                #[eof]
                End,
            }

            fn take_line(lex: &mut Lexer<Token>) {
                lex.bump(lex.remainder().find('\n').unwrap_or(0));
            }

            /// The item at `at`, from a lexer too new to have listed any.
            fn fresh(text: &str, at: usize, mode: TokenMode) -> (Result<Token, ()>, Span) {
                let mut lexer = Token::lexer(&text[at..]);
                lexer.switch_mode(mode);
                (lexer.next().unwrap(), at + lexer.span().start..at + lexer.span().end)
            }

            #[test]
            fn bump_clone_morph_peek_and_modes_in_any_order() {
                for seed in 0..12 {
                    let rng = &mut Rng::with_seed(seed);
                    let text = &text(rng);
                    let (mut lexer, rarity) =
                        (Token::lexer(text), [30, 300, 3000][seed as usize % 3]);
                    loop {
                        // Across a long skip, a peek may list new tokens.
                        let before_skip = lexer.remainder().starts_with("    ");
                        if rng.u32(..rarity) < 4 || before_skip && rng.bool() {
                            let (span, mode) = (lexer.span(), lexer.mode());
                            let next = fresh(text, span.end, mode).0;
                            assert_eq!((lexer.peek().copied(), lexer.span()), (Some(next), span));
                            match rng.u32(..rarity / 3) {
                                0 => lexer = lexer.clone(),
                                1 => lexer = lexer.morph(),
                                _ if before_skip => lexer.bump(rng.usize(..4)),
                                _ => {}
                            }
                        } else {
                            match rng.u32(..rarity) {
                                0..4 => lexer.bump(some_bytes(rng, lexer.remainder())),
                                4 if rng.u8(..8) == 0 => lexer = lexer.clone(),
                                5 if rng.u8(..8) == 0 => lexer = lexer.morph(),
                                6 => lexer.switch_mode(TokenMode::Raw),
                                _ => {}
                            }
                        }
                        let expected = fresh(text, lexer.span().end, lexer.mode());
                        assert_eq!((lexer.next().unwrap(), lexer.span()), expected, "seed {seed}");
                        match expected.0 {
                            Ok(Token::End) => break assert_eq!(lexer.next(), None),
                            Ok(Token::Raw) => lexer.switch_mode(TokenMode::Code),
                            _ => {}
                        }
                    }
                }
            }

            #[test]
            fn a_callback_runs_once_as_its_token_is_given() {
                let text = text(&mut Rng::with_seed(0));
                let (mut lexer, mut starts) = (Token::lexer(&text), Vec::new());
                while let Some(token) = lexer.next() {
                    starts.extend((token == Ok(Token::Number)).then(|| lexer.span().start));
                    assert_eq!(lexer.extras.len(), starts.len());
                }
                assert!(starts.len() > 100 && lexer.extras == starts);
            }
        }
    };
}

tests!(direct, match);
tests!(table, table);
tests!(auto, auto);

#[test]
fn a_bump_to_where_a_peek_began_a_listing_loses_no_token() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(backend = table, skip " +", extras = bool)]
    enum Token {
        #[regex("[a-z]+")]
        Word,
        #[token("#", skip_first_line)]
        Hash,
    }
    fn skip_first_line(lex: &mut Lexer<Token>) -> Filter<()> {
        if std::mem::replace(&mut lex.extras, true) {
            return Filter::Emit(());
        }
        lex.bump(lex.remainder().find('.').unwrap() + 1);
        Filter::Skip
    }

    // With one of these counts, the peek begins a listing.
    for words in 1..100 {
        let text = format!("{}   # b c.{}", " a".repeat(words), "d ".repeat(4000));
        let mut lexer = Token::lexer(&text);
        assert_eq!(lexer.nth(words - 1), Some(Ok(Token::Word)));
        assert_eq!(lexer.peek(), Some(&Ok(Token::Word)));
        lexer.bump(3);
        assert_eq!((lexer.next(), lexer.span().start), (Some(Ok(Token::Hash)), 2 * words + 3));
    }
}

fn text(rng: &mut Rng) -> String {
    let common = ["word", "é", "12", "\"a 1\"", "/* \" */", ";", " ", " ", "\n"];
    let piece = |_| match rng.u32(..600) {
        0 => " ".repeat(rng.usize(4..3000)),
        1..4 => "@ \"".into(),
        4 => "?".into(),
        _ => rng.choice(common).unwrap().into(),
    };
    (0..6000).map(piece).collect::<String>() + "     "
}

/// The length of a few whole characters of `rest`, and now and then of very many.
fn some_bytes(rng: &mut Rng, rest: &str) -> usize {
    let most = if rng.u8(..100) == 0 { 9000 } else { 12 };
    rest.chars().take(rng.usize(..most)).map(char::len_utf8).sum()
}
