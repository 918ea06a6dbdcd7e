//! Five ways in which programs take tokens.

use std::ops::Range;

/// Tokens from an array, behind a lexer's methods. A consumer that is fed by it shows the most
/// that any lexer could reach.
#[derive(Clone)]
pub struct Ready<'a, T> {
    tokens: std::slice::Iter<'a, (Result<T, ()>, Range<usize>)>,
    span: Range<usize>,
}

impl<'a, T: Copy> Ready<'a, T> {
    /// Before the first of `tokens`.
    pub fn new(tokens: &'a [(Result<T, ()>, Range<usize>)]) -> Self {
        Self { tokens: tokens.iter(), span: 0..0 }
    }

    /// The span of the current token.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The tokens with their spans.
    pub fn spanned(self) -> impl Iterator<Item = (Result<T, ()>, Range<usize>)> {
        self.tokens.cloned()
    }
}

impl<T: Copy> Iterator for Ready<'_, T> {
    type Item = Result<T, ()>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (token, span) = self.tokens.next()?;
        self.span = span.clone();
        Some(*token)
    }
}

/// Defines the consumers of `Token`: in `lexed` on its lexer, and in `ready` on an array.
#[macro_export]
macro_rules! consumers {
    () => {
        /// A token and its span.
        pub type Spanned<'s> = (Result<Token<'s>, ()>, std::ops::Range<usize>);

        /// All the tokens of a text.
        pub fn tokens(text: &str) -> Vec<Spanned<'_>> {
            Token::lexer(text).spanned().collect()
        }

        /// The consumers on a new lexer.
        pub mod lexed {
            use super::*;
            $crate::consumers!(<'s> &'s str, Lexer<'s, Token<'s>>, Token::lexer);
        }

        /// The consumers on an array.
        pub mod ready {
            use super::*;
            use $crate::programs::Ready;
            $crate::consumers!(<'s> &'s [Spanned<'s>], Ready<'s, Token<'s>>, Ready::new);
        }
    };
    (<$s:lifetime> $input:ty, $lexer:ty, $new:path) => {
        /// Each returns a checksum.
        pub const ALL: [for<$s> fn($input) -> u64; 5] = [count, collect, peek, clone, descend];

        #[inline(never)]
        fn count<$s>(input: $input) -> u64 {
            $new(input).filter(|token| matches!(token, Ok(Token::Ident(_)))).count() as u64
        }

        #[inline(never)]
        fn collect<$s>(input: $input) -> u64 {
            let tokens = $new(input).spanned().filter_map(|(token, span)| Some((token.ok()?, span)));
            let tokens = std::hint::black_box(tokens.collect::<Vec<_>>());
            (tokens.len() + tokens.last().map_or(0, |last| last.1.end)) as u64
        }

        #[inline(never)]
        fn peek<$s>(input: $input) -> u64 {
            let (mut tokens, mut sum) = ($new(input).spanned().peekable(), 0);
            while let Some((token, span)) = tokens.next() {
                if let Ok(Token::Ident(name)) = token
                    && let Some((Ok(Token::LParen), _)) = tokens.peek()
                {
                    sum += (name.len() + span.start) as u64;
                }
            }
            sum
        }

        #[inline(never)]
        fn clone<$s>(input: $input) -> u64 {
            let (mut lexer, mut sum) = ($new(input), 0);
            while let Some(token) = lexer.next() {
                if let Ok(Token::Ident(name)) = token
                    && let Some(Ok(Token::LParen)) = lexer.clone().next()
                {
                    sum += (name.len() + lexer.span().start) as u64;
                }
            }
            sum
        }

        #[inline(never)]
        fn descend<$s>(input: $input) -> u64 {
            let mut parser = Parser { lexer: $new(input), current: None, start: 0, sum: 0 };
            parser.bump();
            while parser.current.is_some() {
                parser.statements();
                parser.bump();
            }
            parser.sum
        }

        /// Reads statements as operands with signs between them, which fits both languages.
        struct Parser<$s> {
            lexer: $lexer,
            current: Option<Result<Token<$s>, ()>>,
            start: usize,
            sum: u64,
        }

        impl Parser<'_> {
            fn bump(&mut self) {
                self.current = self.lexer.next();
                self.start = self.lexer.span().start;
            }

            fn at_close(&self) -> bool {
                use Token::{RBrace, RBracket, RParen};
                matches!(self.current, None | Some(Ok(RBrace | RBracket | RParen)))
            }

            fn statements(&mut self) {
                while !self.at_close() {
                    self.sum += self.start as u64;
                    self.expression();
                    if let Some(Ok(Token::Semi | Token::Comma)) = self.current {
                        self.bump();
                    }
                }
            }

            fn expression(&mut self) {
                while !self.at_close() {
                    match self.current {
                        Some(Ok(Token::Semi | Token::Comma)) => return,
                        Some(Ok(Token::Ident(name))) => self.name(name),
                        Some(Ok(Token::Int(value))) => self.literal(value),
                        Some(Ok(Token::String(text))) => self.literal(text.len() as u64),
                        Some(Ok(Token::LParen | Token::LBracket)) => self.group(),
                        Some(Ok(Token::LBrace)) => return self.group(),
                        _ => self.bump(),
                    }
                }
            }

            fn name(&mut self, name: &str) {
                self.sum += name.len() as u64;
                self.bump();
                if let Some(Ok(Token::LParen)) = self.current {
                    self.sum += 1;
                    self.group();
                }
            }

            fn literal(&mut self, value: u64) {
                self.sum ^= value & 0xFFFF;
                self.bump();
            }

            fn group(&mut self) {
                self.bump();
                self.statements();
                self.bump();
            }
        }
    };
}
