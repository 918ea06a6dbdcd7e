//! Generates the lalrpop parsers, each as tables and as recursive ascent.

use std::error::Error;
use std::fs;
use std::path::PathBuf;

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").ok_or("Cargo sets OUT_DIR")?);
    for name in ["json", "arithmetic"] {
        let path = format!("src/lalrpop/{name}.lalrpop");
        println!("cargo::rerun-if-changed={path}");
        let grammar = fs::read_to_string(path)?;
        for mode in ["table_driven", "recursive_ascent"] {
            let copy = out.join(format!("{name}_{mode}.lalrpop"));
            fs::write(&copy, grammar.replace("\ngrammar", &format!("\n#[{mode}]\ngrammar")))?;
            lalrpop::Configuration::new().set_out_dir(&out).force_build(true).process_file(copy)?;
        }
    }
    Ok(())
}
