use fa::Lexer;

#[derive(Lexer)]
struct NotAnEnum;

#[derive(Lexer)]
#[token("a")]
enum Token {
    #[token("a")]
    Empty(),
    #[token("b")]
    Two(u8, u8),
    #[token("c")]
    Named { value: u8 },
    #[lexer(skip " ")]
    Misplaced,
    #[eof("")]
    WithArguments,
    #[eof]
    End,
    #[eof]
    SecondEnd,
}

#[derive(Lexer)]
#[lexer(type Txt = u8, type N = u8, type N = u16)]
enum Generic<Text, N, const SIZE: usize> {
    A(Text, N),
}

#[derive(Lexer)]
enum Lifetimes<'a, 'b> {
    A(&'a str, &'b str),
}

#[derive(Lexer)]
#[lexer(lifetime = 'a)]
enum NoLifetime {}

fn main() {}
