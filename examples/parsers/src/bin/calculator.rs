//! Evaluates each line of standard input: `echo '2 * (3 + 4)' | cargo run --bin calculator`.

use fa_example_parsers::calculator::{Calculator, Variables};
use fa_example_parsers::report::render;
use std::io::{self, Write};
use std::process::ExitCode;

fn main() -> io::Result<ExitCode> {
    let (mut variables, mut status) = (Variables::new(), ExitCode::SUCCESS);
    for line in io::stdin().lines() {
        let line = line?;
        if line.trim().is_empty() {
            continue;
        }
        match Calculator::parse(&line, &mut variables) {
            Ok(value) => writeln!(io::stdout(), "{value}")?,
            Err(error) => {
                eprintln!("{}", render("input", &line, &error));
                status = ExitCode::FAILURE;
            }
        }
    }
    Ok(status)
}
