//! `fa generate`.

use std::path::PathBuf;

use crate::answer::{Answer, Status};
use crate::context::Context;
use crate::convert::save::deliver;
use crate::failure::Failure;
use crate::io::console::add_reports;
use crate::io::file::{self, Source, ending};
use crate::lang::spec::Spec;
use crate::load::ENDINGS;

#[derive(clap::Args)]
pub struct Args {
    /// A Rust file with lexers, recognizers or grammars
    #[arg(value_parser = file::path)]
    file: PathBuf,

    /// Write the code to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: &Args, cx: &mut Context) -> Result<Answer, Failure> {
    let ending = ending(&args.file);
    if ending != "rs" && ENDINGS.contains(&ending.as_str()) {
        return Err(Failure::new(format!(
            "code is generated from Rust items, not from a `.{ending}` file"
        ))
        .help(
            "put a `recognizer!` or `grammar!` in a `.rs` file; both take \
                 a regex, `abnf(\"FILE\", \"RULE\")` or `ebnf(..)`, and `fa convert --to rust` \
                 writes a `grammar!`",
        ));
    }
    if let Some(Ok(output)) = args.output.as_ref().map(|path| path.canonicalize())
        && args.file.canonicalize().is_ok_and(|input| input == output)
    {
        return Err(Failure::new("the output would replace the file that it is generated from"));
    }
    let (code, reports) = Spec::parse(Source::read(&args.file)?)?.generate();
    let Some(code) = code else { return Err(Failure::Reports(reports)) };
    cx.console.report_all(&reports);
    let mut answer = Answer::new(Status::Yes);
    deliver(args.output.as_deref(), "rs", code, &mut answer)?;
    add_reports(&mut answer, &reports);
    Ok(answer)
}
