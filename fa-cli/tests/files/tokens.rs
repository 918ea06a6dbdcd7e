use fa::Lexer;

#[derive(Lexer)]
#[lexer(skip r"\s+")]
enum Token<'s> {
    #[token("let")]
    Let,
    #[token("=")]
    Equals,
    #[regex(r"\p{XID_Start}\p{XID_Continue}*")]
    Name(&'s str),
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
    Number(u64),
    #[regex(r#""[^"]*""#)]
    Text,
}

fa::grammar! {
    #[tokens(Token)]
    pub grammar Program {
        program = item*;
        item = Token::Let Token::Name Token::Equals value;
        value = Token::Number | Token::Text;
    }
}
