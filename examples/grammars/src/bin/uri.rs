//! Takes URIs apart: `uri 'https://example.com:8080/a?b#c'`.
//!
//! Nothing in the grammar nests, so `check` runs as one DFA, and `recognizer!` can use it too.

use std::process::ExitCode;

fa::grammar! {
    grammar Link = abnf("grammars/link.abnf", "link");
}

fa::recognizer! {
    Secure = abnf("grammars/link.abnf", "link") & "(?i)https://.*";
}

const _: () = assert!(Secure::matches("https://example.com/"));

const PARTS: [&str; 8] = ["scheme", "user", "host", "port", "rooted", "path", "query", "fragment"];

fn main() -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    for text in std::env::args().skip(1) {
        match Link::tree(&text) {
            Ok(tree) => {
                for node in tree.root().descendants() {
                    if let Some(part) = node.rule().filter(|rule| PARTS.contains(rule)) {
                        println!("{part}: {}", node.text());
                    }
                }
                println!("secure: {}", Secure::matches(&text));
            }
            Err(error) => {
                eprintln!("{text}: {error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
