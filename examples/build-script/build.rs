//! Generates one lexer from a spec file, and another from a list of keywords.

use fa_compile::{Builder, LexerBuilder};
use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    fa_compile::generate("spec/settings.rs")?;

    println!("cargo::rerun-if-changed=spec/keywords.txt");
    let mut word = LexerBuilder::new("Word");
    word.visibility("").attribute("derive(Debug)").skip(r"\s+").regex("Other", r"\S+");
    let list = std::fs::read_to_string("spec/keywords.txt")?;
    for keyword in list.lines().filter(|line| !line.starts_with('#')) {
        word.token(&capitalized(keyword), keyword);
    }
    Ok(Builder::new().lexer(&word).write("keywords.rs")?)
}

fn capitalized(word: &str) -> String {
    word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect()
}
