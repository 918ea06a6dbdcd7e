//! A lexer in the shape of a scripting language's. Its tokens own strings, a dozen rules have
//! callbacks, and it morphs for strings and their interpolations, so it lives in an enum. The
//! language is near enough to Rust to read real files, whose format strings are the interpolations.

/// Defines that lexer and `checksum`.
#[macro_export]
macro_rules! morphing {
    ($derive:path, $options:ident $(, #[$more:meta])?) => {
        #[derive(Clone, Debug, Default, PartialEq)]
        enum Mistake {
            #[default]
            Unknown,
            Number(String),
        }

        #[derive($derive)]
        #[$options(extras = u64, error = Mistake, skip r"[ \t\r]+")]
        $(#[$more])?
        #[allow(dead_code, reason = "the fields go to `black_box`")]
        enum Code<'s> {
            #[token("\n", |lex| { lex.extras += 1; Skip })]
            #[regex(r"//[^\n]*", |_| Skip, allow_greedy = true)]
            Ignored,
            #[regex(r"//[/!][^\n]*", |lex| lex.slice()[3..].trim(), allow_greedy = true)]
            Doc(&'s str),
            #[regex("[a-z_][A-Za-z0-9_]*")]
            Name(&'s str),
            #[regex("[A-Z][A-Za-z0-9_]*")]
            Type(&'s str),
            #[regex("'[a-z_]+", |lex| lex.slice()[1..].to_owned())]
            Label(String),
            #[regex(r"\$[a-z_]+", |lex| lex.slice()[1..].to_owned())]
            Variable(String),
            #[regex("[0-9][0-9_]*", |lex| number(lex.slice(), 10))]
            #[regex("0x[0-9A-Fa-f_]+", |lex| number(&lex.slice()[2..], 16))]
            #[regex("0b[01_]+", |lex| number(&lex.slice()[2..], 2))]
            Integer(i128),
            #[regex(r"[0-9]+\.[0-9]+", |lex| lex.slice().parse().ok())]
            Float(f64),
            #[regex(r"'([^'\\\n]|\\[^\n])'", |lex| lex.slice().chars().nth_back(1))]
            Char(char),
            #[token("true", |_| true)]
            #[token("false", |_| false)]
            Bool(bool),
            #[token("\"")]
            Quote,
            #[token("{")]
            Open,
            #[token("}")]
            Close,
            #[regex("else|enum|fn|for|if|impl|let|loop|match|mod|mut|pub|return|self|use", priority = 9)]
            Keyword,
            #[regex(r"[-+*/%^&|!<>=]=?|&&|\|\||->|=>|::|\.\.")]
            Operator,
            #[regex(r"[()\[\],;:.#?@]")]
            Punctuation,
        }

        #[derive($derive)]
        #[$options(extras = u64)]
        $(#[$more])?
        #[allow(dead_code, reason = "the fields go to `black_box`")]
        enum Text<'s> {
            #[regex(r#"[^"\\{]+"#)]
            #[token("{{")]
            Plain(&'s str),
            #[regex(r"\\(?s:.)", |lex| lex.slice().chars().nth(1))]
            Escape(char),
            #[token("{")]
            Interpolation,
            #[token("\"")]
            Quote,
        }

        fn number(digits: &str, radix: u32) -> Result<i128, Mistake> {
            let digits = digits.replace('_', "");
            i128::from_str_radix(&digits, radix).map_err(|_| Mistake::Number(digits))
        }

        enum Token<'s> {
            Code(Code<'s>),
            Text(Text<'s>),
        }

        enum Active<'s> {
            Code(Lexer<'s, Code<'s>>),
            Text(Lexer<'s, Text<'s>>),
            Between,
        }

        struct Tokens<'s> {
            active: Active<'s>,
            is_interpolating: bool,
        }

        impl Tokens<'_> {
            fn morph(&mut self) {
                self.active = match std::mem::replace(&mut self.active, Active::Between) {
                    Active::Code(lexer) => Active::Text(lexer.morph()),
                    Active::Text(lexer) => Active::Code(lexer.morph()),
                    Active::Between => Active::Between,
                };
            }
        }

        impl<'s> Iterator for Tokens<'s> {
            type Item = (Result<Token<'s>, Mistake>, std::ops::Range<usize>);

            fn next(&mut self) -> Option<Self::Item> {
                let (token, span) = match &mut self.active {
                    Active::Code(lexer) => (lexer.next()?.map(Token::Code), lexer.span()),
                    Active::Text(lexer) => {
                        (lexer.next()?.map(Token::Text).map_err(|()| Mistake::Unknown), lexer.span())
                    }
                    Active::Between => return None,
                };
                self.is_interpolating = match token {
                    Ok(Token::Code(Code::Close)) if self.is_interpolating => false,
                    Ok(Token::Code(Code::Quote) | Token::Text(Text::Quote)) => false,
                    Ok(Token::Text(Text::Interpolation)) => true,
                    _ => return Some((token, span)),
                };
                self.morph();
                Some((token, span))
            }
        }

        /// The checksum of the tokens, each of which is handed whole to the caller.
        #[inline(never)]
        pub fn checksum(text: &str) -> u64 {
            let tokens = Tokens { active: Active::Code(Code::lexer(text)), is_interpolating: false };
            tokens.fold(0, |sum, (token, span)| {
                $crate::token_sets::fold(sum, std::hint::black_box(&token).is_ok().into(), span)
            })
        }
    };
}
