//! Checks e-mail addresses and strips their comments: `email 'Ann <ann(at (the) office)@example.com>'`.
//!
//! Comments nest, which no regex can follow, and the grammar is ambiguous, which `auto` answers with
//! `glr`.

use std::process::ExitCode;

fa::grammar! {
    grammar Mailbox = abnf("grammars/mailbox.abnf", "mailbox");
}

fn bare_address(text: &str) -> Result<String, fa::ParseError> {
    let tree = Mailbox::tree(text)?;
    let parts =
        tree.root().descendants().filter(|node| matches!(node.rule(), Some("local" | "domain")));
    Ok(parts.map(|part| part.text()).collect::<Vec<_>>().join("@"))
}

fn main() -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    for text in std::env::args().skip(1) {
        match bare_address(&text) {
            Ok(address) => println!("{address}"),
            Err(error) => {
                eprintln!("{text}: {error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
