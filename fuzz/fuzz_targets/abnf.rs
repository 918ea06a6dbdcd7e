//! Any text is a grammar that a recognizer can take or turn down, or is refused with a place.

#![no_main]

use fa_compile::regular::Unit;
use fa_compile::toolkit::Budget;
use fa_grammar::rule_file::{abnf, regular};

libfuzzer_sys::fuzz_target!(|text: &str| match abnf::read(text, None) {
    Ok(ebnf) => {
        let unit = if text.len().is_multiple_of(2) { Unit::Char } else { Unit::Byte };
        drop(regular(&ebnf, unit, &mut Budget::millions(1)));
    }
    Err(errors) => {
        assert!(!errors.is_empty());
        fa_fuzz::check_places(text, errors.into_iter().map(|it| (it.problem, it.span)));
    }
});
