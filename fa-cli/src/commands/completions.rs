//! `fa completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::answer::{Answer, Status};
use crate::cli::Cli;
use crate::io::choice::one_of;

#[derive(clap::Args)]
pub struct Args {
    /// The shell to complete in
    #[arg(value_parser = one_of::<Shell>())]
    shell: Shell,
}

pub fn run(args: &Args) -> Answer {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "fa", &mut script);
    let script = String::from_utf8_lossy(&script);
    let mut answer = Answer::new(Status::Yes);
    answer.block(&script);
    answer.field("text", script);
    answer
}
