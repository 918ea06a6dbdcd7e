//! Generates each rule set on each back end, with lists of them in the order that `sets` gives.

#[expect(dead_code, unused_imports, reason = "only the tests read some parts")]
#[path = "src/sets/mod.rs"]
mod sets;

use sets::RuleSet;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

/// The lexers of `sets`, and a list `name` of them, each wrapped by the tests' macro `ways`.
fn list(name: &str, ways: &str, sets: impl IntoIterator<Item = RuleSet>) -> String {
    let (mut items, mut rows) = (String::new(), String::new());
    for (number, set) in sets.into_iter().enumerate() {
        rows += "[";
        for backend in ["match", "table", "auto"] {
            let module = format!("{}_{number}_{backend}", name.to_lowercase());
            let _ = writeln!(items, "mod {module} {{ {} }}", set.source(backend));
            let _ = write!(rows, "{ways}!({backend:?}, {module}::Token),");
        }
        rows += "],";
    }
    format!("{items} pub const {name}: &[[Compiled; 3]] = &[{rows}];")
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let lists = [
        list("CASES", "iterator_only", sets::cases().into_iter().map(|case| case.set)),
        list("RANDOM", "single_threaded", sets::random_batch()),
        list("KEYWORDS", "iterator_only", sets::keyword_sets()),
        list("CHOSEN", "every_way", sets::chosen()),
    ];
    let spec = PathBuf::from(env::var("OUT_DIR")?).join("spec/batch.rs");
    fs::create_dir_all(spec.with_file_name(""))?;
    fa_compile::text::write_atomically(&spec, lists.concat().as_bytes())?;
    fa_compile::generate(&spec)?;
    Ok(())
}
