//! Writes the JSON on standard input in compact form: `cargo run --bin json < FILE`.

use fa_example_parsers::json::Json;
use fa_example_parsers::report::render;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

fn main() -> io::Result<ExitCode> {
    let text = io::read_to_string(io::stdin())?;
    match Json::parse(&text) {
        Ok(value) => {
            let mut output = BufWriter::new(io::stdout().lock());
            writeln!(output, "{value}")?;
            output.flush()?;
            Ok(ExitCode::SUCCESS)
        }
        Err(error) => {
            eprintln!("{}", render("input", &text, &error));
            Ok(ExitCode::FAILURE)
        }
    }
}
