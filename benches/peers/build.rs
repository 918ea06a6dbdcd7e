//! Generates the lalrpop parsers, each as tables and as recursive ascent, and re2c's code if
//! `re2rust` is installed.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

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
    re2c(&out)
}

/// Writes `NAME.rs` and `NAME.nested_ifs.rs` for each `re2c/NAME.re`, and then sets `cfg(re2rust)`.
fn re2c(out: &Path) -> Result<(), Box<dyn Error>> {
    println!("cargo::rustc-check-cfg=cfg(re2rust)");
    println!("cargo::rerun-if-changed=re2c");
    if Command::new("re2rust").arg("--version").output().is_err() {
        return Ok(());
    }
    for file in fs::read_dir("re2c")? {
        let source = file?.path();
        for (ending, options) in [("rs", &[][..]), ("nested_ifs.rs", &["--nested-ifs"])] {
            let target = out.join(source.with_extension(ending).file_name().ok_or("a file")?);
            let mut re2rust = Command::new("re2rust");
            if !re2rust.args(options).arg(&source).arg("-o").arg(target).status()?.success() {
                return Err(format!("re2rust failed on {}", source.display()).into());
            }
        }
    }
    println!("cargo::rustc-cfg=re2rust");
    Ok(())
}
