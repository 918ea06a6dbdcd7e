#[derive(LIBRARY::Lexer, Debug, PartialEq)]
#[lexer(crate = LIBRARY)]
pub enum Bit {
    #[token("0")]
    Zero,
    #[token("1")]
    One,
}
