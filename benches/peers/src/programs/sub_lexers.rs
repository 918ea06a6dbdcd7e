//! A lexer in the shape of a schema language's. The callbacks for strings and block comments run
//! other lexers on `remainder`, and then `bump`. The language is near enough to C to read real files.

/// Defines that lexer and `checksum`.
#[macro_export]
macro_rules! sub_lexers {
    ($derive:path, $options:ident $(, #[$more:meta])?) => {
        #[derive($derive)]
        #[$options(extras = Vec<std::ops::Range<usize>>, skip r"[ \t\r\n\x0C\\]+")]
        $(#[$more])?
        #[allow(dead_code, reason = "the fields go to `black_box`")]
        enum Token<'s> {
            #[regex("[A-Za-z_][A-Za-z0-9_]*")]
            Name(&'s str),
            #[regex("[0-9][0-9A-Za-z.]*", |lex| $crate::programs::integer(lex.slice()))]
            Number(u64),
            #[regex("[\"']", string)]
            String(std::borrow::Cow<'s, str>),
            #[token("/*", block_comment)]
            #[token("#include", |lex| lex.bump(lex.remainder().find('\n').unwrap_or(0)))]
            Trivia,
            #[regex("const|else|for|if|int|return|static|struct|void|while", priority = 9)]
            Keyword,
            #[token("(")]
            Open,
            #[token(")")]
            Close,
            #[token(";")]
            Semicolon,
            #[regex(r"[-+*/%^&|!<>=]=?|&&|\|\||->|\+\+|--|<<|>>")]
            Operator,
            #[regex(r"[{}\[\],:.#?~]")]
            Punctuation,
        }

        #[derive($derive)]
        $(#[$more])?
        enum InString<'s> {
            #[regex(r#"[^"'\\\n]+"#)]
            Plain(&'s str),
            #[regex(r"\\(?s:.)", |lex| lex.slice().chars().nth(1))]
            Escape(char),
            #[regex("[\"']")]
            Quote(&'s str),
        }

        #[derive($derive)]
        $(#[$more])?
        enum InComment {
            #[token("*/")]
            End,
            #[token("\n")]
            Newline,
            #[regex(r"[^*\n]+|\*")]
            Text,
        }

        fn string<'s>(outer: &mut Lexer<'s, Token<'s>>) -> Option<std::borrow::Cow<'s, str>> {
            let mut lexer = InString::lexer(outer.remainder());
            let mut value = std::borrow::Cow::Borrowed("");
            loop {
                match lexer.next()?.ok()? {
                    InString::Quote(quote) if quote == outer.slice() => break,
                    InString::Plain(text) | InString::Quote(text) => value += text,
                    InString::Escape(char) => value.to_mut().push(char),
                }
            }
            outer.bump(lexer.span().end);
            Some(value)
        }

        fn block_comment<'s>(outer: &mut Lexer<'s, Token<'s>>) -> Skip {
            let mut lexer = InComment::lexer(outer.remainder());
            lexer.find(|token| matches!(token, Ok(InComment::End)));
            outer.bump(lexer.span().end);
            let span = outer.span();
            outer.extras.push(span);
            Skip
        }

        /// The checksum of the tokens, each of which is handed whole to the caller, and of the comments.
        #[inline(never)]
        pub fn checksum(text: &str) -> u64 {
            let (mut lexer, mut sum) = (Token::lexer(text), 0);
            while let Some(token) = lexer.next() {
                let kind = std::hint::black_box(&token).is_ok().into();
                sum = $crate::token_sets::fold(sum, kind, lexer.span());
            }
            sum ^ lexer.extras.len() as u64
        }
    };
}
