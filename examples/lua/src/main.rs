//! Shows every syntax error in some Lua files: `cargo run --bin lua-check FILE..`.

use fa_example_lua::Lua;
use fa_example_parsers::report::render;
use std::process::ExitCode;

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    if paths.is_empty() {
        eprintln!("usage: lua-check FILE..");
        return ExitCode::from(2);
    }
    let mut status = 0;
    for path in paths {
        let name = path.to_string_lossy();
        let text = match std::fs::read_to_string(&path) {
            Ok(text) => text,
            Err(error) => {
                eprintln!("error: cannot read {name}: {error}");
                status = 2;
                continue;
            }
        };
        let (block, errors) = Lua::parse_recovering(&text);
        for error in &errors {
            eprintln!("{}\n", render(&name, &text, error));
            status = status.max(1);
        }
        let statements = block.map_or(0, |block| block.statements.len());
        println!("{name}: top-level statements: {statements}, errors: {}", errors.len());
    }
    ExitCode::from(status)
}
