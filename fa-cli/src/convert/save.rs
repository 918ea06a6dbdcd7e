//! Writes a result to standard output, or to a file in the format that its ending names.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::form::Converted;
use crate::answer::Answer;
use crate::context::Context;
use crate::failure::Failure;
use crate::io::file;
use crate::lang::Language;
use crate::{jflap, picture};

#[derive(clap::Args)]
pub struct OutputArgs {
    /// Write the result to this file. The ending `.jff` makes it a JFLAP file, and `.svg`, `.dot`
    /// or `.mmd` a picture
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl OutputArgs {
    pub fn deliver(
        &self,
        result: &Converted,
        answer: &mut Answer,
        cx: &Context,
    ) -> Result<(), Failure> {
        let path = self.output.as_deref().filter(|path| path.as_os_str() != "-");
        let (format, text) = match path {
            Some(path) => for_file(result, path, cx)?,
            None => own_format(result, cx)?,
        };
        if path.is_none() && !answer.text().is_empty() {
            answer.gap();
            answer.line("Result:");
        }
        deliver(path, &format, text, answer)
    }
}

/// Writes `text` to the file, or else adds it to the answer.
pub fn deliver(
    path: Option<&Path>,
    format: &str,
    text: String,
    answer: &mut Answer,
) -> Result<(), Failure> {
    answer.field("format", format);
    match path.filter(|path| path.as_os_str() != "-") {
        Some(path) => {
            file::write(path, &text)?;
            answer.field("file", path.to_string_lossy());
        }
        None => {
            answer.block(&text);
            answer.field("text", text);
        }
    }
    Ok(())
}

/// The file ending that a result goes by, and its text.
fn own_format(result: &Converted, cx: &Context) -> Result<(String, String), Failure> {
    let (ending, text) = match result {
        // As an argument, it would be taken for a file or a flag.
        Converted::Regex(regex) if regex.starts_with(['@', '-']) => ("re", format!("\\{regex}\n")),
        Converted::Regex(regex) => ("re", format!("{regex}\n")),
        Converted::Rust(text) => ("rs", text.clone()),
        Converted::Jflap(text) => ("jff", text.clone()),
        Converted::Language(language) => match &**language {
            Language::Transducer(machine) => ("fa", machine.to_string()),
            Language::Moore(machine) => ("fa", machine.to_string()),
            Language::Nondeterministic(machine) => ("fa", machine.to_string()),
            Language::Turing(machine) => ("fa", machine.to_string()),
            Language::Pushdown(machine) => ("fa", machine.to_string()),
            Language::Grammar(_) | Language::Rules(_) => ("bnf", language.grammar(cx)?.to_string()),
            _ => ("fa", language.automaton(cx)?.to_string()),
        },
    };
    Ok((ending.to_owned(), text))
}

fn for_file(result: &Converted, path: &Path, cx: &Context) -> Result<(String, String), Failure> {
    let ending = file::ending(path);
    let picture = picture::Format::from_str(&ending, true).ok();
    if let Converted::Language(language) = result {
        if ending == "jff" || ending == "jflap" {
            return Ok(("jff".to_owned(), jflap::write(language, cx)?));
        }
        if let Some(format) = picture {
            return Ok((ending, format.diagram(&language.diagram(cx)?)?));
        }
    }
    let (own, text) = own_format(result, cx)?;
    // fa goes by the ending when it reads, so it would not read such a file back.
    if ending != own && (picture.is_some() || crate::load::ENDINGS.contains(&ending.as_str())) {
        let failure = Failure::new(format!("this result does not belong in a `.{ending}` file"));
        return Err(failure.help(format!("name it `{}`", path.with_extension(own).display())));
    }
    Ok((own, text))
}
