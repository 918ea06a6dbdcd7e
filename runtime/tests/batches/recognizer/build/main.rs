//! Writes a spec file of many recognizers, with lists of them for the tests, and generates it.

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
    numbers: HashMap<(String, bool), usize>,
}

impl Batch {
    /// An expression for the `[Compiled; 2]` that holds this language on both back ends.
    fn compiled(&mut self, language: &str, bytes: bool) -> String {
        let fresh = self.numbers.len();
        let number = *self.numbers.entry((language.to_owned(), bytes)).or_insert(fresh);
        let (attribute, wrap) = if bytes { ("#[bytes]", "as_is") } else { ("", "as_text") };
        if number == fresh {
            let _ = writeln!(
                self.definitions,
                "fa::recognizer! {{
                    {attribute} #[allow_empty] #[search] #[backend(match)] Match{number} = {language};
                    {attribute} #[allow_empty] #[search] #[backend(table)] Table{number} = Match{number};
                }}
                const BOTH_{number}: [Compiled; 2] =
                    [compiled!(Match{number}, {wrap}), compiled!(Table{number}, {wrap})];"
            );
        }
        format!("BOTH_{number}")
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut batch = Batch::default();
    let lists = random::lists(&mut batch) + &suite::lists(&mut batch);
    let spec = PathBuf::from(env::var("OUT_DIR")?).join("spec/batch.rs");
    fs::create_dir_all(spec.with_file_name(""))?;
    fa_compile::text::write_atomically(&spec, (batch.definitions + &lists).as_bytes())?;
    fa_compile::generate(&spec)?;
    Ok(())
}
