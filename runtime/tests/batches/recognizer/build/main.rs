//! Writes a spec file of many recognizers, with lists of them for the tests, and generates it.

mod draw;
mod groups;
mod random;
mod suite;

use std::collections::HashMap;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

/// The recognizers wanted so far, each defined once.
#[derive(Default)]
struct Batch {
    definitions: String,
    numbers: HashMap<String, usize>,
}

impl Batch {
    /// The arguments of the tests' macros for this language on this back end: the recognizer's
    /// name, and the function that makes its input.
    fn define(&mut self, language: &str, backend: &str, bytes: bool) -> String {
        let (attribute, view) = if bytes { ("#[bytes]", "as_is") } else { ("", "as_text") };
        let attributes = format!("{attribute} #[allow_empty] #[search] #[backend({backend})]");
        let fresh = self.numbers.len();
        let number = *self.numbers.entry(format!("{attributes} {language}")).or_insert(fresh);
        if number == fresh {
            let _ = writeln!(
                self.definitions,
                "fa::recognizer! {{ {attributes} R{number} = {language}; }}"
            );
        }
        format!("R{number}, {view}")
    }

    /// An expression for the `[Compiled; 2]` that holds this language on both back ends.
    fn both(&mut self, language: &str, bytes: bool) -> String {
        let [code, table] = ["match", "table"].map(|backend| self.define(language, backend, bytes));
        format!("[compiled!({code}), compiled!({table})]")
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut batch = Batch::default();
    let mut with_groups = groups::drawn();
    let mut lists = random::lists(&mut batch) + &suite::lists(&mut batch, &mut with_groups);
    lists += &groups::lists(&with_groups);
    let spec = PathBuf::from(env::var("OUT_DIR")?).join("spec/batch.rs");
    fs::create_dir_all(spec.with_file_name(""))?;
    fa_compile::text::write_atomically(&spec, (batch.definitions + &lists).as_bytes())?;
    fa_compile::generate(&spec)?;
    Ok(())
}
