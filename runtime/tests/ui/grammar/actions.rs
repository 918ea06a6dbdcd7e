#[derive(fa::Lexer)]
enum Token {
    #[token("a")]
    Bare,
}

struct Own;

fa::grammar! {
    grammar WrongValue { s: u8 = "a" => { 1 } | n:regex("[0-9]") => { n }; }
    grammar WrongDefault { s: u8 = "(" t ")"; t: bool = "t" => { true }; }
    grammar NotAResult { s: u8 = "a" =>? { 1 }; }

    #[error(Own)]
    grammar WrongError { s: u8 = n:regex("[0-9]") =>? { n.parse() }; }

    #[tokens(Token)]
    grammar NoField { s: u8 = n:Token::Bare => { n }; }
}

fn main() {}
