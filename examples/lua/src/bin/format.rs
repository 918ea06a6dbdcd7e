//! Formats a Lua file, even a broken one: `cargo run --bin lua-format FILE`.
//!
//! The text goes to standard output, and each syntax error to standard error.

use fa_example_lua::{Lua, format::format};
use fa_example_parsers::report::render;
use std::io::Write;
use std::process::ExitCode;

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    let [path] = &paths[..] else {
        eprintln!("usage: lua-format FILE");
        return ExitCode::from(2);
    };
    let name = path.to_string_lossy();
    let text = match std::fs::read_to_string(path) {
        Ok(text) => text,
        Err(error) => {
            eprintln!("error: cannot read {name}: {error}");
            return ExitCode::from(2);
        }
    };
    let (tree, errors) = Lua::tree_recovering(&text);
    for error in &errors {
        eprintln!("{}\n", render(&name, &text, error));
    }
    if let Err(error) = std::io::stdout().write_all(format(&tree).as_bytes()) {
        eprintln!("error: cannot write the output: {error}");
        return ExitCode::from(2);
    }
    ExitCode::from(u8::from(!errors.is_empty()))
}
