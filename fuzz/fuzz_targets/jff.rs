//! Any text is a JFLAP file, or is refused with reports that can be shown.
//!
//! The command has no library, so this includes the reader's sources under their own module names.

#![no_main]
#![expect(dead_code, reason = "the rest of the command is absent")]

#[path = "../../fa-cli/src/failure.rs"]
mod failure;

#[path = "../../fa-cli/src/io"]
mod io {
    pub mod escape;
    pub mod file;
}

#[path = "../../fa-cli/src/jflap"]
mod jflap {
    mod definition;
    mod graph;
    pub mod read;
    mod turing;
    mod xml;

    const STACK_BOTTOM: &str = "Z";
}

mod lang {
    use fa_toolkit::{Automaton, Grammar, Moore, Pda, Transducer, TuringMachine};

    pub enum Origin {
        Regex(String),
    }

    pub enum Language {
        Regex(Automaton, Origin),
        Finite(Automaton),
        Transducer(Transducer),
        Moore(Moore),
        Pushdown(Pda),
        Turing(TuringMachine),
        Grammar(Grammar),
    }
}

use fa_toolkit::{AnyMachine, Budget};
use failure::Failure;
use lang::Language;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let source = io::file::Source { name: "input.jff".into(), text: text.into() };
    let mut reports = Vec::new();
    match jflap::read::read(&source, &mut Budget::millions(1), &mut reports) {
        Ok(Language::Regex(it, _) | Language::Finite(it)) => reads_back(&it.to_string()),
        Ok(Language::Transducer(it)) => reads_back(&it.to_string()),
        Ok(Language::Moore(it)) => reads_back(&it.to_string()),
        Ok(Language::Pushdown(it)) => reads_back(&it.to_string()),
        Ok(Language::Turing(it)) => reads_back(&it.to_string()),
        Ok(Language::Grammar(it)) => {
            it.to_string().parse::<fa_toolkit::Grammar>().unwrap();
        }
        Err(Failure::Reports(errors)) if !errors.is_empty() => reports.extend(errors),
        Err(failure) => panic!("no reason given: {failure:?}"),
    }
    assert!(reports.iter().all(|report| !report.render().is_empty()));
});

fn reads_back(written: &str) {
    AnyMachine::read(written).unwrap();
}
