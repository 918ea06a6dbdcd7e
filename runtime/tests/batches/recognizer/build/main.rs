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
    /// An array of what the macro `wrapper` makes of this language on each back end.
    fn both(&mut self, wrapper: &str, language: &str, bytes: bool) -> String {
        let fresh = self.numbers.len();
        let number = *self.numbers.entry((language.to_owned(), bytes)).or_insert(fresh);
        let (attribute, view) = if bytes { ("#[bytes]", "as_is") } else { ("", "as_text") };
        if number == fresh {
            let attributes = format!("{attribute} #[allow_empty] #[search]");
            let _ = writeln!(
                self.definitions,
                "fa::recognizer! {{
                    {attributes} #[backend(match)] Match{number} = {language};
                    {attributes} #[backend(table)] Table{number} = Match{number};
                }}"
            );
        }
        format!("[{wrapper}!(Match{number}, {view}), {wrapper}!(Table{number}, {view})]")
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
