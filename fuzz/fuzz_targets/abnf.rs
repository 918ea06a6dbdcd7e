//! Any text is a grammar that a recognizer can take or turn down, or is refused with a place.

#![no_main]

use fa_compile::regular::Unit;
use fa_compile::spec::abnf;
use fa_compile::toolkit::Budget;

libfuzzer_sys::fuzz_target!(|text: &str| match abnf::read(text, None) {
    Ok(ebnf) => {
        let unit = if text.len().is_multiple_of(2) { Unit::Char } else { Unit::Byte };
        drop(fa_compile::context_free::rule_file::regular(&ebnf, unit, &mut Budget::millions(1)));
    }
    Err(errors) => {
        assert!(!errors.is_empty());
        for error in errors {
            assert!(!error.problem.to_string().is_empty());
            assert!(error.span.is_none_or(|span| text.get(span).is_some()));
        }
    }
});
