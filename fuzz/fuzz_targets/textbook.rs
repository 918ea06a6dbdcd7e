//! Any text is a textbook regex that can be built, or is refused with a place.

#![no_main]

use fa_toolkit::{Automaton, Budget, Error, textbook};

libfuzzer_sys::fuzz_target!(|text: &str| {
    assert!(textbook::sign_of_textbook(text).is_none_or(|it| text.get(it.span()).is_some()));
    match textbook::read(text, None) {
        Ok(read) => {
            let built = Automaton::thompson(&read.regex, &mut Budget::millions(1));
            assert!(matches!(built, Ok(_) | Err(Error::OverBudget(_))));
        }
        Err(Error::Syntax(errors)) => assert!(errors.iter().all(|it| text.get(it.span()).is_some())),
        Err(error) => panic!("no place for: {error}"),
    }
});
