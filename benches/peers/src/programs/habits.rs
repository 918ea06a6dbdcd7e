//! Ways of using a lexer that throw away what it has read ahead.

/// A character that begins no token of Rust. It marks where a habit cuts in.
pub const MARK: char = '\u{1}';

/// Defines the habits for `Token`. Each takes a text with marks and their offsets, and returns a checksum.
#[macro_export]
macro_rules! habits {
    ($derive:path, $options:ident $(, #[$more:meta])?) => {
        #[derive($derive)]
        $(#[$more])?
        enum Line {
            #[regex(r"[^\n]*\n", allow_greedy = true)]
            Rest,
        }

        #[derive($derive)]
        #[$options(skip(r"[^\x01]+", allow_greedy = true))]
        $(#[$more])?
        enum Document {
            #[token("\u{1}", embedded)]
            Code(u64),
        }

        fn weight(token: Result<Token, ()>) -> u64 {
            if let Ok(Token::Ident(name)) = token { name.len() as u64 } else { 1 }
        }

        /// The weight of the tokens up to the first error, which is mostly the next mark.
        fn up_to_mark<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> u64 {
            lexer.take_while(Result::is_ok).map(weight).sum()
        }

        fn embedded(outer: &mut Lexer<Document>) -> u64 {
            let mut lexer = Token::lexer(outer.remainder());
            let sum = up_to_mark(&mut lexer);
            outer.bump(lexer.span().start);
            sum
        }

        /// At each mark, another lexer reads the rest of the line.
        pub fn morph(text: &str, _: &[usize]) -> u64 {
            let (mut lexer, mut sum) = (Token::lexer(text), 0);
            loop {
                sum += up_to_mark(&mut lexer);
                let mut line = lexer.morph::<Line>();
                if line.next().is_none() {
                    return sum;
                }
                sum += line.span().end as u64;
                lexer = line.morph();
            }
        }

        /// A new lexer is bumped to each mark, and reads one token.
        pub fn bump(text: &str, marks: &[usize]) -> u64 {
            let token_after = |&mark: &usize| {
                let mut lexer = Token::lexer(text);
                lexer.bump(mark + 1);
                lexer.next().map_or(0, weight) + lexer.span().end as u64
            };
            marks.iter().map(token_after).sum()
        }

        /// After each `=`, a clone reads three tokens.
        pub fn clone(text: &str, _: &[usize]) -> u64 {
            let (mut lexer, mut sum) = (Token::lexer(text), 0);
            while let Some(token) = lexer.next() {
                if let Ok(Token::Eq) = token {
                    sum += lexer.clone().take(3).map(weight).sum::<u64>();
                }
            }
            sum
        }

        /// At each mark, a callback runs a new lexer up to the next.
        pub fn sub_lexer(text: &str, _: &[usize]) -> u64 {
            Document::lexer(text).flatten().map(|Document::Code(sum)| sum).sum()
        }

        /// A new lexer gets all the text after each mark, and is dropped at the next.
        pub fn first_tokens(text: &str, marks: &[usize]) -> u64 {
            marks.iter().map(|&mark| up_to_mark(&mut Token::lexer(&text[mark + 1..]))).sum()
        }
    };
}
