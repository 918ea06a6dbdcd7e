use fa::{Lexer, Stream};

#[derive(Lexer)]
#[lexer(skip(" ", |_| 1_u8))]
enum Token {
    #[token("a", |_| "text")]
    Field(u8),
    #[token("b", |_| 'c')]
    Unit,
    #[token("c")]
    NoCallback(u8),
}

#[derive(Lexer)]
#[lexer(extras = &'s str)]
enum Borrowing {}

fn read(_: Stream<Borrowing>) {}

fn main() {
    Token::lexer("").pop_mode();
}
