//! Prints the tokens of the settings on standard input. Its lexer comes from spec/settings.rs.

include!(concat!(env!("OUT_DIR"), "/settings.rs"));

fn main() -> std::io::Result<()> {
    let text = std::io::read_to_string(std::io::stdin())?;
    for (token, span) in Token::lexer(&text).spanned() {
        match token {
            Ok(token) => println!("{span:?} {token:?}"),
            Err(()) => println!("{span:?} not a token: {:?}", &text[span.clone()]),
        }
    }
    Ok(())
}
