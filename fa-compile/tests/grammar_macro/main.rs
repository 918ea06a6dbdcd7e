//! `grammar!` from the outside: the code that it gives, and input that is hard on it.

#![cfg(all(feature = "build", feature = "grammar"))]

mod hard;
mod snapshots;

use fa_compile::build::{Generated, SpecFile};
use std::path::Path;

/// What a build script makes of the inside of a `grammar!`.
fn generate(grammars: &str) -> Generated {
    let text = format!("fa::grammar! {{ {grammars} }}");
    SpecFile::parse(Path::new("spec.rs"), text, Path::new(".")).unwrap().generate()
}

/// Its errors and warnings.
fn messages(grammars: &str) -> Vec<String> {
    generate(grammars).messages.into_iter().map(|message| message.text).collect()
}
