//! The text that is run through a language, taken byte for byte.

use std::io::{IsTerminal, stdin};
use std::path::{Path, PathBuf};

use clap::Args;
use fa_compile::build::Place;

use super::file::read_bytes;
use crate::context::Context;
use crate::failure::{Failure, Report};

/// Where a command's input comes from.
#[derive(Args)]
pub struct InputArgs {
    /// The input, taken as it is, a final newline included [default: standard input]
    file: Option<PathBuf>,

    /// Take this text as the input
    #[arg(short, long, value_name = "TEXT", conflicts_with = "file", allow_hyphen_values = true)]
    text: Option<String>,
}

impl InputArgs {
    /// Whether the user named a file or gave text.
    pub fn is_given(&self) -> bool {
        self.file.is_some() || self.text.is_some()
    }

    pub fn read(&self, cx: &mut Context) -> Result<Input, Failure> {
        if let Some(text) = &self.text {
            return Ok(Input { name: "<text>".into(), bytes: text.clone().into_bytes() });
        }
        let path = self.file.as_deref().unwrap_or(Path::new("-"));
        if path.as_os_str() == "-" && stdin().is_terminal() {
            cx.console.stop_progress();
            cx.console.report(&Report::note(
                "reading standard input; end it with Ctrl-D, or use `--text`",
            ));
        }
        let (name, bytes) =
            read_bytes(path).map_err(|failure| match path.as_os_str() == "-" || path.exists() {
                true => failure,
                false => failure.help("to give the input itself, use `--text`"),
            })?;
        Ok(Input { name, bytes })
    }
}

/// What a lexer, recognizer, parser or transducer is run on.
pub struct Input {
    name: PathBuf,
    pub bytes: Vec<u8>,
}

impl Input {
    pub fn text(&self) -> Result<&str, Failure> {
        std::str::from_utf8(&self.bytes).map_err(|error| {
            let offset = error.valid_up_to();
            let message =
                format!("the input is not UTF-8: byte {offset} is {:#04x}", self.bytes[offset]);
            Report::error(message).at(self.place(offset)).help("save it as UTF-8").into()
        })
    }

    /// Advice for the commonest surprise: input that is `accepted` but for what an editor or `echo`
    /// added unseen.
    pub fn unseen_cause(&self, accepted: impl FnOnce(&[u8]) -> bool) -> Option<String> {
        let unmarked = self.bytes.strip_prefix("\u{feff}".as_bytes());
        let unended = self.bytes.strip_suffix(b"\r\n").or(self.bytes.strip_suffix(b"\n"));
        let cause = if unmarked.is_some() {
            "it begins with a byte-order mark"
        } else if unended.is_some_and(accepted) {
            "only its final newline is in the way; `printf` and `--text` add none"
        } else {
            return None;
        };
        Some(format!("input is taken as it is, and {cause}"))
    }

    /// The place of the character at a byte offset.
    pub fn place(&self, offset: usize) -> Place {
        let start = String::from_utf8_lossy(&self.bytes[..offset.min(self.bytes.len())]).len();
        Place::new(&self.name, &String::from_utf8_lossy(&self.bytes), start..start + 1)
    }
}
