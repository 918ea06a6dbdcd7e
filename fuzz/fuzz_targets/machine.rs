//! Any text is a machine that reads back from its own `.fa`, or is refused with a place.

#![no_main]

use fa_toolkit::{AnyMachine, Budget, Error};

fn written(machine: &AnyMachine) -> String {
    match machine {
        AnyMachine::Classic(it) => it.to_string(),
        AnyMachine::Nondeterministic(it) => it.to_string(),
        AnyMachine::Turing(it) => it.to_string(),
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| match AnyMachine::read(text) {
    Ok((machine, warnings)) => {
        assert!(warnings.iter().all(|it| text.get(it.span()).is_some()));
        let first = written(&machine);
        assert_eq!(written(&AnyMachine::read(&first).unwrap().0), first);
        if let AnyMachine::Turing(machine) = machine {
            drop(machine.run("ab", &mut Budget::millions(1)));
        }
    }
    Err(Error::Syntax(errors)) => assert!(errors.iter().all(|it| text.get(it.span()).is_some())),
    Err(error) => panic!("no place for: {error}"),
});
