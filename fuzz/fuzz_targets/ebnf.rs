//! Any text is EBNF that can be written as a `grammar!`, or is refused with a place.

#![no_main]

#[allow(dead_code)]
#[path = "../../fa-cli/src/rust/mod.rs"]
mod rust;

use fa_compile::budget::Budget;
use fa_grammar::rule_file::{Notation, read};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let notation = if text.len().is_multiple_of(4) { Notation::Gbnf } else { Notation::Ebnf };
    Notation::of(text);
    match read(text, notation, None, &mut Budget::millions(1)) {
        Ok(reading) => {
            fa_fuzz::check_places(text, reading.remarks.into_iter().map(|it| (it.0, Some(it.1))));
            fa_fuzz::check_written(&rust::characters::write(&reading.ebnf));
        }
        Err(mistakes) => {
            assert!(!mistakes.is_empty());
            fa_fuzz::check_places(text, mistakes.into_iter().map(|it| (it.problem, it.span)));
        }
    }
});
