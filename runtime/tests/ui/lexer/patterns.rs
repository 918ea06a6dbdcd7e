use fa::Lexer;

#[derive(Lexer)]
#[lexer(subpattern digit = "[0-9]", subpattern broken = "a{2,1}", skip "[ ")]
enum Token {
    #[regex("[a-z]+(")]
    Unclosed,
    #[regex(r"é(?&digit)\p{Nonesuch}")]
    UnknownClass,
    #[regex(r"(a)\1")]
    Backreference,
    #[regex("a(?=b)")]
    LookAhead,
    #[regex(r"if\b")]
    UnicodeBoundary,
    #[regex("(?&digits)+")]
    MisspeltSubpattern,
    #[regex("(?&hexadecimal)(?&broken)")]
    UnknownSubpattern,
    #[regex(r"(?-u:\xFF)")]
    #[token(b"\xFF")]
    NotText,
    #[regex("x", followed_by = "[z-a]", except = "*")]
    BadConditions,
    #[token('c')]
    NotAString,
    #[regex()]
    #[token]
    NoPattern,
}

fn main() {
    // The stub keeps uses of the lexer from adding errors.
    let _: Option<Result<Token, ()>> = Token::lexer("").next();
}
