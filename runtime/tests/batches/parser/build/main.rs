//! Writes random grammars that have no conflict, with sentences and the values they must have.

mod model;

use fa_compile::build::SpecFile;
use model::{Grammar, Style};
use std::fmt::Write;
use std::path::{Path, PathBuf};

const GRAMMARS: usize = 24;
const SENTENCES: usize = 40;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (mut random, mut spec, mut cases) =
        (fastrand::Rng::with_seed(6), String::new(), String::new());
    let (mut count, mut refused) = (0, 0);
    while count < GRAMMARS {
        let style = [Style::Bare, Style::Plain, Style::Plain, Style::Inlined][count / 2 % 4];
        let grammar = Grammar::random(&mut random, count % 2 == 0, style);
        let source = grammar.source(&format!("Grammar{count}"));
        let file = SpecFile::parse(Path::new("candidate.rs"), source.clone(), Path::new("."))?;
        let generated = file.generate();
        if generated.code.is_none() {
            refused += 1;
            assert!(refused < GRAMMARS, "too many are refused: {}", generated.messages[0]);
            continue;
        }
        let sentences: Vec<_> = (0..SENTENCES)
            .map(|_| grammar.sentence(&mut random))
            .map(|(text, value)| (text, if style == Style::Bare { String::new() } else { value }))
            .collect();
        spec.push_str(&source);
        writeln!(cases, "(Grammar{count}::parse, Grammar{count}::check, &{sentences:?}),")?;
        count += 1;
    }
    writeln!(spec, "const CASES: &[Case] = &[{cases}];")?;
    let out = PathBuf::from(std::env::var_os("OUT_DIR").ok_or("Cargo sets OUT_DIR")?);
    let generated = SpecFile::parse(Path::new("grammars.rs"), spec, Path::new("."))?.generate();
    std::fs::write(
        out.join("grammars.rs"),
        generated.code.ok_or("each grammar was accepted alone")?,
    )?;
    println!("cargo::rerun-if-changed=build");
    Ok(())
}
