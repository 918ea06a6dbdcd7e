//! The option `indentation`.

use fa::{Lexer, Span, Stream};

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(skip r"[ \t\f]+|#[^\r\n]*|\\\r?\n", extras = usize)]
#[lexer(indentation(newline = Newline, indent = Indent, dedent = Dedent, open(Open), close(Close)))]
enum Token {
    #[regex("[a-z]+")]
    Name,
    #[regex("[0-9]+", |lex| lex.extras += 1)]
    Number,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex(r"\r?\n|\r")]
    Newline,
    Indent,
    Dedent,
}

type Item = (Result<Token, ()>, Span);

/// Each token as its text, or as a sign: `$` for a line's end, braces for blocks, `!` for an error.
fn shown(text: &str) -> String {
    let word = |(token, span): Item| match token {
        Ok(Token::Newline) => "$",
        Ok(Token::Indent) => "{",
        Ok(Token::Dedent) => "}",
        Ok(_) => &text[span],
        Err(()) => "!",
    };
    Token::lexer(text).spanned().map(word).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_tokens_are_those_of_python() {
    for (text, expected) in [
        ("", ""),
        ("\n  \n # c", ""),
        ("a\n b\n  c\nd", "a $ { b $ { c $ } } d $"),
        ("a\r\n\tb\r\n\r\n   # c\r\n\tb # c\r\n ", "a $ { b $ b $ }"),
        ("a\r b\rc\r", "a $ { b $ } c $"),
        (" a\nb", "{ a $ } b $"),
        ("a(\n   b\n\n ) c\n d", "a ( b ) c $ { d $ }"),
        ("a \\\n   b\n c", "a b $ { c $ }"),
        ("a\n  \\\n b\n  c", "a $ { b $ c $ }"),
        ("a\n\\\n b", "a $ { b $ }"),
        ("a\n  b\n   \x0C  c\n\x0Cd", "a $ { b $ c $ } d $"),
        ("a\n\t b\n\t c", "a $ { b $ c $ }"),
    ] {
        assert_eq!(shown(text), expected, "{text:?}");
    }
}

#[test]
fn a_bad_margin_is_one_error_and_blocks_stay_balanced() {
    for (text, expected) in [
        ("a\n    b\n  c\n  d\ne", "a $ { b $ ! c $ d $ } e $"),
        ("a\n  b\n    c\n d", "a $ { b $ { c $ ! } d $ }"),
        ("a\n\tb\n        c", "a $ { b $ ! c $ }"),
        ("a\n  b\n\tc", "a $ { b $ ! { c $ } }"),
        ("a\n\tb\n\t c\n        d", "a $ { b $ { c $ ! } d $ }"),
        ("a\n ?\n", "a $ { ! $ }"),
        ("a)\n b(\n", "a ) $ { b ( $ }"),
    ] {
        assert_eq!(shown(text), expected, "{text:?}");
    }
}

/// A text made line by line, and its tokens by the rules of Python's reference.
fn generated(random: &mut fastrand::Rng, lines: usize) -> (String, Vec<Item>) {
    let (mut text, mut items, mut margins) = (String::new(), Vec::new(), vec![String::new()]);
    let mut add = |text: &mut String, token, spelling: &str| {
        items.push((Ok(token), text.len()..text.len() + spelling.len()));
        *text += spelling;
    };
    for line in 0..lines {
        while random.usize(..4) == 0 {
            text += ["\n", "  \r\n", " \t# é\n", "#\n", "\x0C\n"][random.usize(..5)];
        }
        let (depth, step) = (margins.len(), random.usize(..4));
        if step == 0 {
            let more = [" ", "    ", "\t", "                 "][random.usize(..4)];
            margins.push(margins[depth - 1].clone() + more);
        } else if step == 1 {
            margins.truncate(random.usize(1..=depth));
        }
        text += &margins[margins.len() - 1];
        (depth..margins.len()).for_each(|_| add(&mut text, Token::Indent, ""));
        (margins.len()..depth).for_each(|_| add(&mut text, Token::Dedent, ""));
        let mut brackets = 0;
        for _ in 0..random.usize(1..6) {
            let (token, spelling) = match random.usize(..4) {
                0 => (Token::Number, "12"),
                1 => (Token::Open, "("),
                _ => (Token::Name, "ab"),
            };
            add(&mut text, token, spelling);
            brackets += usize::from(token == Token::Open);
            text +=
                [" ", " ", "\\\n ", "\n", " # c\n\n  "][random.usize(..3 + 2 * brackets.min(1))];
        }
        (0..brackets).for_each(|_| add(&mut text, Token::Close, ")"));
        let is_cut_off = line + 1 == lines && random.bool();
        add(&mut text, Token::Newline, if is_cut_off { "" } else { ["\n", "\r\n"][line % 2] });
    }
    (1..margins.len()).for_each(|_| add(&mut text, Token::Dedent, ""));
    (text, items)
}

#[test]
fn peeks_clones_and_streams_give_the_same_tokens() {
    let random = &mut fastrand::Rng::with_seed(17);
    for lines in (0..200).map(|round| if round % 50 == 0 { 300 } else { round % 9 }) {
        let (text, expected) = generated(random, lines);
        let numbers = expected.iter().filter(|item| item.0 == Ok(Token::Number)).count();
        assert_eq!(Token::lexer(&text).spanned().collect::<Vec<_>>(), expected, "{text:?}");

        let mut lexer = Token::lexer(&text).spanned();
        for item in expected.iter().map(Some).chain([None, None]) {
            for _ in 0..random.usize(..3) {
                let span = lexer.span();
                assert_eq!(lexer.peek(), item.map(|item| &item.0), "{text:?}");
                assert_eq!(lexer.span(), span);
            }
            if random.usize(..20) == 0 {
                lexer = lexer.clone();
            }
            assert_eq!(lexer.next().as_ref(), item, "{text:?}");
        }
        assert_eq!(lexer.extras, numbers);

        let (mut stream, mut found, mut rest) =
            (Stream::<Token>::new(), Vec::new(), text.as_bytes());
        while !rest.is_empty() {
            let chunk = rest.split_off(..random.usize(1..9).min(rest.len())).unwrap();
            let wanted = if random.bool() { random.usize(..3) } else { usize::MAX };
            found.extend(stream.push(chunk).take(wanted).map(Result::unwrap));
        }
        found.extend(stream.finish().map(Result::unwrap));
        assert_eq!((found, *stream.extras()), (expected, numbers), "{text:?}");
    }
}

#[test]
fn callbacks_modes_and_eof_take_part() {
    #[derive(Lexer, Clone, Debug, PartialEq)]
    #[lexer(indentation(newline = Newline, indent = Indent, dedent = Dedent))]
    #[lexer(skip " +", modes(Code, Text), error(usize, |lex| lex.span().start), backend = table)]
    enum Rich<'s> {
        #[regex("[a-z]+", |lex| lex.peek() == Some(&Ok(Rich::Quote)))]
        Name(bool),
        #[token("\"", push = Text)]
        Quote,
        #[regex("[^\"]*\"", mode = Text, pop)]
        Rest(&'s str),
        #[regex("/[^/]*/", |_| fa::Skip)]
        #[regex("\n *|;")]
        Newline,
        Indent,
        Dedent,
        #[eof]
        End,
    }
    use Rich::*;
    let text = "a;  b\n     /\n/\n  f\"\n\"\n  /x/ g\n   \"\"\n h";
    let expected = [
        [Ok(Name(false)), Ok(Newline), Ok(Name(false)), Ok(Newline)].as_slice(),
        &[Ok(Indent), Ok(Name(true)), Ok(Quote), Ok(Rest("\n\"")), Ok(Newline)],
        &[Ok(Name(false)), Ok(Newline), Ok(Indent), Ok(Quote), Ok(Rest("\"")), Ok(Newline)],
        &[Err(text.len() - 1), Ok(Dedent), Ok(Name(false)), Ok(Newline), Ok(Dedent), Ok(End)],
    ]
    .concat();
    assert_eq!(Rich::lexer(text).collect::<Vec<_>>(), expected);

    let mut lexer = Rich::lexer(text);
    let peeking =
        std::iter::from_fn(|| lexer.peek().cloned().filter(|it| Some(it) == lexer.next().as_ref()));
    assert_eq!(peeking.collect::<Vec<_>>(), expected);

    // A stream that is asked for one token at a time, also between an `Indent` and what follows.
    let mut stream = Stream::<Rich>::new();
    drop(stream.push(text));
    for item in &expected {
        assert_eq!(&stream.finish().next().unwrap().unwrap().0, item);
    }
    assert!(stream.finish().next().is_none());
}

#[test]
fn a_bracket_that_was_peeked_and_forgotten_counts_once() {
    let mut lexer = Token::lexer("a ()\nb");
    lexer.next();
    assert_eq!(lexer.peek(), Some(&Ok(Token::Open)));
    lexer.bump(1);
    assert!(
        lexer.eq([Token::Open, Token::Close, Token::Newline, Token::Name, Token::Newline].map(Ok))
    );
}

#[test]
fn a_grammar_needs_no_glue() {
    fa::grammar! {
        #[tokens(Token)]
        grammar Outline {
            block: usize = items:item+ => { items.into_iter().max().unwrap_or(0) };
            item: usize = Token::Name Token::Newline => { 1 }
                | Token::Name Token::Newline Token::Indent depth:block Token::Dedent => { depth + 1 };
        }
    }
    let text = "a\n  b\n\n    c # d\n  e";
    assert_eq!(Outline::parse(text), Ok(3));
    assert!(Outline::matches("a") && !Outline::matches(" a"));
    let tree = Outline::tree(text).unwrap();
    let leaves: Vec<_> = tree.root().leaves().map(|leaf| leaf.text()).collect();
    assert_eq!(leaves, ["a", "\n", "", "b", "\n", "", "c", "\n", "", "e", "", ""]);
    let (tree, errors) = Outline::tree_recovering("a\n    b\n  c\nd 1");
    assert_eq!(tree.pieces().map(|piece| piece.text()).collect::<String>(), "a\n    b\n  c\nd 1");
    assert_eq!(errors.iter().map(|error| error.span().start).collect::<Vec<_>>(), [10, 14]);
}
