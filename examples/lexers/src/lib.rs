//! What the programs in `src/bin` share.

pub mod c;
pub mod json;
pub mod rust;

use fa::{ColumnUnit, LineIndex};
use std::error::Error;
use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

/// Reports why a program stops.
pub fn fail(error: impl Display) -> ExitCode {
    eprintln!("error: {error}");
    ExitCode::FAILURE
}

/// Prints what `convert` makes of standard input. Its error is an offset and a cause.
pub fn filter(convert: impl FnOnce(&str) -> Result<String, (usize, String)>) -> ExitCode {
    let run = || -> Result<(), Box<dyn Error>> {
        let input = io::read_to_string(io::stdin())?;
        let output = convert(&input).map_err(|(offset, cause)| {
            let at = LineIndex::new(&input).position(offset, ColumnUnit::Chars).unwrap_or_default();
            format!("line {}, column {}: {cause}", at.line, at.column)
        })?;
        Ok(io::stdout().write_all(output.as_bytes())?)
    };
    run().map_or_else(fail, |()| ExitCode::SUCCESS)
}
