//! The `fa` command: try, compare, convert and draw lexers, automata and grammars.
//!
//! It has no algorithm of its own. Begin at a file in `commands`: it has `load` turn an argument
//! into a language, asks the toolkit or the runtime about that, and gives an `Answer` to `io`.
//!
//! Imports go one way: `commands`; `load`, `run` and `convert`; `jflap` and `steps`; `lang`;
//! `picture`; then what all share.

mod answer;
mod cli;
mod commands;
mod context;
mod convert;
mod failure;
mod io;
mod jflap;
mod lang;
mod load;
mod picture;
mod run;
mod rust;
mod steps;
mod tree;

use std::process::ExitCode;

use clap::Parser;

use answer::Status;
use cli::Cli;
use context::Context;

/// The Rust reader recurses on nesting. Only the part of a stack in use takes memory.
const STACK_BYTES: usize = 256 << 20;

fn main() -> ExitCode {
    let cli = Cli::parse();
    let status = std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || run(&cli))
        {
            Ok(worker) => worker.join().unwrap_or(Status::NoAnswer),
            Err(_) => run(&cli),
        }
    });
    ExitCode::from(status as u8)
}

fn run(cli: &Cli) -> Status {
    let mut cx = Context::new(&cli.options, cli.command.activity());
    let outcome = cli.command.run(&mut cx);
    cx.console.conclude(outcome)
}
