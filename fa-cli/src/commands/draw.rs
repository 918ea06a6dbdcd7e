//! `fa draw`.

use std::path::PathBuf;

use clap::ValueEnum;

use super::parse;
use crate::answer::{Answer, Status};
use crate::context::Context;
use crate::convert::form::{Conversion, Converted, Form};
use crate::convert::save::deliver;
use crate::failure::Failure;
use crate::io::choice::one_of;
use crate::io::file::ending;
use crate::io::input::InputArgs;
use crate::lang::spec::Wanted;
use crate::load::Lang;
use crate::picture::Format;

#[derive(clap::Args)]
#[command(mut_arg("file", |file| file.help("Draw the syntax tree of this input; `-` is standard input")))]
pub struct Args {
    /// A regex, or @FILE[:NAME]
    #[arg(allow_hyphen_values = true)]
    lang: Lang,

    #[command(flatten)]
    input: InputArgs,

    /// The picture: a `.svg`, `.dot` or `.mmd` file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The format, whatever the file's ending [default: svg]
    #[arg(long, value_parser = one_of::<Format>())]
    format: Option<Format>,

    /// Draw this form [default: a machine as it is, else the minimal DFA without its dead state,
    /// else a pushdown automaton]
    #[arg(
        long,
        value_name = "FORM",
        conflicts_with = "file",
        conflicts_with = "text",
        hide_possible_values = true
    )]
    #[arg(value_parser = one_of::<Form>())]
    to: Option<Form>,
}

pub fn run(args: &Args, cx: &mut Context) -> Result<Answer, Failure> {
    let format = match (args.format, args.output.as_deref().filter(|path| path.as_os_str() != "-"))
    {
        (Some(format), _) => format,
        (None, None) => Format::Svg,
        (None, Some(path)) => Format::from_str(&ending(path), true).map_err(|_| {
            Failure::new(format!(
                "the ending of `{}` is not that of a picture that fa draws",
                path.display()
            ))
            .help("use `.svg`, `.dot` or `.mmd`, or give `--format`")
        })?,
    };
    let picture = if args.input.is_given() {
        let rules = args.lang.load_preferring(Wanted::Grammar, cx)?.into_rules(cx)?;
        let engines = parse::prepare(&rules, None, cx)?;
        let input = args.input.read(cx)?;
        match parse::parse(&engines, &input, 1, None, cx)? {
            Ok(found) => format.tree(&found.trees[0])?,
            Err(rejection) => return Ok(rejection),
        }
    } else {
        let language = args.lang.load_preferring(Wanted::Lexer, cx)?;
        let drawn = match args.to {
            Some(form) => Conversion::new(form, cx).run(&language)?,
            None => language.into(),
        };
        match drawn {
            Converted::Language(language) if args.to.is_none() || !language.is_grammar() => {
                format.diagram(&language.diagram(cx)?)?
            }
            _ => {
                return Err(Failure::new("this form is not a machine")
                    .help("draw `nfa`, `dfa`, `min-dfa` or `pda`"));
            }
        }
    };
    let mut answer = Answer::new(Status::Yes);
    let name = format.to_possible_value().expect("no format is skipped");
    deliver(args.output.as_deref(), name.get_name(), picture, &mut answer)?;
    Ok(answer)
}
