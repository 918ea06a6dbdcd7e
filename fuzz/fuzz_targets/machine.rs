//! Any text is a machine that reads back from its own `.fa`, or is refused with a place.

#![no_main]

use fa_compile::toolkit::{Error, Machine};

libfuzzer_sys::fuzz_target!(|text: &str| match text.parse::<Machine>() {
    Ok(machine) => {
        let written = machine.to_string();
        assert_eq!(written.parse::<Machine>().unwrap().to_string(), written);
    }
    Err(Error::Syntax(errors)) => assert!(errors.iter().all(|it| text.get(it.span()).is_some())),
    Err(error) => panic!("no place for: {error}"),
});
