//! Any text is a yacc file that can be written as a `grammar!`, or is refused with a place.

#![no_main]

#[allow(dead_code)]
#[path = "../../fa-cli/src/rust/mod.rs"]
mod rust;

use fa_compile::budget::Budget;
use fa_grammar::yacc::{arrange, read};

libfuzzer_sys::fuzz_target!(|text: &str| match read(text, None) {
    Ok(mut yacc) => {
        if let Ok(arrangement) = arrange(&mut yacc, &mut Budget::millions(1)) {
            fa_fuzz::check_written(&rust::yacc::write(&yacc, &arrangement).0);
        }
        fa_fuzz::check_places(text, yacc.remarks);
    }
    Err(errors) => {
        assert!(!errors.is_empty());
        fa_fuzz::check_places(text, errors.into_iter().map(|it| (it.problem, it.span)));
    }
});
