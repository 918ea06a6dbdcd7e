//! Where `Logos` differs from `fa::Lexer`. Unless a test says otherwise, logos 0.16.2 passes it too.

#![deny(warnings)]

use logos::{Lexer, Logos, Span};

fn spans<'s, T: Logos<'s, Extras: Default>>(source: &'s T::Source) -> Vec<Result<Span, Span>> {
    let placed = |(item, span): (Result<T, _>, Span)| item.map(|_| span.clone()).map_err(|_| span);
    T::lexer(source).spanned().map(placed).collect()
}

#[test]
fn a_lazy_quantifier_is_greedy() {
    #[derive(Logos)]
    #[logos(skip r";[^\n]*?", skip "\n")]
    enum Token {
        #[regex("<.*?>")]
        Tag,
    }
    assert_eq!(spans::<Token>("; no <tag>\n<a>x<b>"), [Ok(11..18)]);
}

#[test]
fn a_skip_takes_no_notice_of_ignore() {
    #[derive(Logos)]
    #[logos(skip("x", ignore(case)))]
    enum Token {
        #[token("a", ignore(case))]
        A,
    }
    assert_eq!(spans::<Token>("xAX"), [Ok(1..2), Err(2..3)]);
}

#[test]
fn a_subpattern_is_written_out_inside_a_class_too() {
    #[derive(Logos)]
    #[logos(subpattern digit = "[0-9]")]
    enum Token {
        #[regex("[(?&digit)_]+")]
        Number,
    }
    assert_eq!(spans::<Token>("1_0d"), [Ok(0..3), Err(3..4)]);
}

#[test]
fn useless_rules_and_attributes_get_no_warning() {
    #[derive(Logos)]
    #[extras = "u8"]
    enum Token {
        #[regex("[a-z]+", priority = 9)]
        #[token("if")]
        #[logos(skip " ")]
        #[end]
        Word,
    }
    assert_eq!(spans::<Token>("if "), [Ok(0..2), Err(2..3)]);
}

#[test]
fn the_enum_keeps_its_own_functions() {
    #[derive(Logos)]
    enum Token {
        #[token("a")]
        #[token(" ", logos::skip)]
        A,
    }
    impl Token {
        fn lexer(source: &str) -> Lexer<'_, Self> {
            Logos::lexer(source.trim_start_matches('#'))
        }

        fn scan(source: &str) -> usize {
            Self::lexer(source).count()
        }
    }
    assert_eq!(Token::scan("#a a"), 2);
}

#[test]
fn a_trait_of_the_crate_is_not_hidden() {
    #[derive(Logos, Clone)]
    enum Token {
        #[token("a")]
        A,
    }
    trait Ahead {
        fn peek(&mut self) -> usize;
        fn mode(&self) -> char;
    }
    impl Ahead for Lexer<'_, Token> {
        fn peek(&mut self) -> usize {
            self.clone().count()
        }

        fn mode(&self) -> char {
            'm'
        }
    }
    let lexer = &mut Token::lexer("aa");
    assert_eq!((lexer.peek(), lexer.mode()), (2, 'm'));
}

#[test]
fn an_error_takes_in_a_character_whose_first_byte_could_go_on() {
    #[derive(Logos)]
    enum Token {
        #[token("aé")]
        #[token("b€")]
        #[regex(r"c\p{L}+")]
        Long,
        #[regex("[èж—😀×\u{E000}]")]
        Other,
    }
    assert_eq!(spans::<Token>("aèaж"), [Err(0..3), Err(3..4), Ok(4..6)]);
    assert_eq!(spans::<Token>("b—b😀"), [Err(0..4), Err(4..5), Ok(5..9)]);
    assert_eq!(
        spans::<Token>("c×cé×c\u{E000}"),
        [Err(0..3), Ok(3..6), Ok(6..8), Err(8..9), Ok(9..12)]
    );
    let long = spans::<Token>(&"aéaè".repeat(1000));
    assert!(
        long.into_iter()
            .eq((0..6000).step_by(6).flat_map(|at| [Ok(at..at + 3), Err(at + 3..at + 6)]))
    );
}

/// These are forms of logos 0.15, which 0.16 refuses.
#[test]
fn old_forms_keep_their_meaning() {
    #[derive(Logos)]
    #[logos(source = [u8])]
    enum Bytes {
        #[regex(b"\xFF[a-c]", ignore(ascii_case))]
        High,
    }
    assert_eq!(spans::<Bytes>(b"\xFFB\xFFd"), [Ok(0..2), Err(2..3), Err(3..4)]);

    #[derive(Logos)]
    #[logos(source = str, skip " ")]
    enum Text {
        #[token("ké", ignore(ascii_case))]
        #[regex("[S-Tà]+", ignore(ascii_case))]
        Word,
    }
    assert_eq!(spans::<Text>("Ké sTà"), [Ok(0..3), Ok(4..8)]);
    // The Kelvin sign and the long s are cases of `k` and `s` only in Unicode.
    for text in ["kÉ", "\u{212A}é", "ſ", "À"] {
        assert!(spans::<Text>(text).iter().all(Result::is_err), "{text}");
    }
}

#[test]
#[cfg(not(feature = "debug"))]
fn export_dir_writes_nothing_without_debug() {
    #[derive(Logos)]
    #[logos(export_dir = "unwritten")]
    enum Token {
        #[token("a")]
        A,
    }
    assert_eq!(spans::<Token>("a"), [Ok(0..1)]);
    assert!(!std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("unwritten").exists());
}

/// logos has none of this.
#[test]
fn the_options_streams_and_grammars_of_fa_work() {
    #[derive(Logos, Clone, Debug, PartialEq)]
    #[logos(modes(Code, Text), skip " ")]
    enum Token {
        #[regex("[0-9]+", |lex| lex.slice().parse().ok(), not_followed_by = "[0-9a-z]")]
        Number(u32),
        #[token("<", push = Text)]
        Open,
        #[regex("[^>]*>", mode = Text, pop)]
        Rest,
    }
    fa::grammar! {
        #[tokens(Token)]
        grammar Sum {
            sum: u32 = a:Token::Number Token::Open Token::Rest b:Token::Number => { a + b };
        }
    }
    assert_eq!(Sum::parse("1 <and 5> 2"), Ok(3));

    assert_eq!(Token::lexer("<").peek(), Some(&Ok(Token::Open)));

    let mut stream = fa::Stream::<Token>::new();
    assert_eq!((stream.push("1 <a").count(), stream.push(">2").count()), (2, 1));
    assert_eq!(stream.finish().count(), 1);
}
