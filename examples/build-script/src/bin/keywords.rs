//! Prints which of 5,000 keywords each word on standard input is. Its lexer is built from
//! spec/keywords.txt.

include!(concat!(env!("OUT_DIR"), "/keywords.rs"));

fn main() -> std::io::Result<()> {
    let text = std::io::read_to_string(std::io::stdin())?;
    for word in Word::lexer(&text).flatten() {
        println!("{word:?}");
    }
    Ok(())
}
