//! Lexes Rust, C or JSON, and prints the first tokens and the throughput.
//!
//! `lex [PATH]` takes a file or a folder, and fa's own sources by default.

use fa::{ColumnUnit, Lex, LineIndex};
use fa_example_lexers::{c, json, rust};
use std::error::Error;
use std::fmt::Debug;
use std::hint::black_box;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};
use walkdir::WalkDir;

const SHOWN_TOKENS: usize = 12;

/// Short inputs are lexed again and again for this long, to get a steady figure.
const LEAST_TIME: Duration = Duration::from_millis(300);

#[derive(Clone, Copy)]
struct Language {
    show: fn(&str) -> io::Result<()>,
    /// How many tokens there are, and how many of them are errors.
    count: fn(&str) -> (usize, usize),
}

impl Language {
    fn of_file(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()? {
            "rs" => Some(Self::new::<rust::Token>()),
            "c" | "h" => Some(Self::new::<c::Token>()),
            "json" => Some(Self::new::<json::Token>()),
            _ => None,
        }
    }

    fn new<T: for<'s> Lex<'s, Source = str, Extras = ()> + Debug>() -> Self {
        let show = |text: &str| {
            let lines = LineIndex::new(text);
            T::lexer(text).spanned().take(SHOWN_TOKENS).try_for_each(|(token, span)| {
                let at = lines.position(span.start, ColumnUnit::Chars).unwrap_or_default();
                let name = token.map_or("Error".into(), |token| format!("{token:?}"));
                let (line, column, text) = (at.line, at.column, &text[span]);
                writeln!(io::stdout(), "{line:4}:{column:<3} {name:12} {:.60}", format!("{text:?}"))
            })
        };
        let count = |text: &str| {
            T::lexer(text).fold((0, 0), |(tokens, errors), token| {
                (tokens + 1, errors + usize::from(black_box(token.is_err())))
            })
        };
        Self { show, count }
    }
}

struct File {
    path: PathBuf,
    language: Language,
    text: String,
}

/// The files at `root` that have a language, outside hidden folders and Cargo's output.
fn read_files(root: &Path) -> Result<Vec<File>, Box<dyn Error>> {
    let wanted = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !(name.starts_with('.') || name == "target")
    };
    let mut files = Vec::new();
    for entry in WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(wanted) {
        let path = entry?.into_path();
        if let Some(language) = Language::of_file(&path).filter(|_| path.is_file()) {
            let text = std::fs::read_to_string(&path)
                .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
            files.push(File { path, language, text });
        }
    }
    Ok(files)
}

fn run(root: &Path) -> Result<(), Box<dyn Error>> {
    let files = read_files(root)?;
    let File { path, language, text } = files
        .first()
        .ok_or_else(|| format!("there is no .rs, .c, .h or .json file at {}", root.display()))?;
    writeln!(io::stdout(), "{}", path.display())?;
    (language.show)(text)?;

    let (began, mut rounds) = (Instant::now(), 0.0);
    let (tokens, errors) = loop {
        let counts = files.iter().map(|file| (file.language.count)(black_box(&file.text)));
        let total = counts.fold((0, 0), |sum, count| (sum.0 + count.0, sum.1 + count.1));
        rounds += 1.0;
        if began.elapsed() >= LEAST_TIME {
            break total;
        }
    };
    let bytes: usize = files.iter().map(|file| file.text.len()).sum();
    let speed = bytes as f64 * rounds / began.elapsed().as_secs_f64() / 1e6;
    let note = if cfg!(debug_assertions) { " in a debug build; try --release" } else { "" };
    let totals = format!("files: {}, bytes: {bytes}, tokens: {tokens}", files.len());
    Ok(writeln!(io::stdout(), "{totals}, errors: {errors}\n{speed:.0} MB/s{note}")?)
}

fn main() -> ExitCode {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let own_sources = here.ancestors().nth(2).unwrap_or(here);
    let root = std::env::args_os().nth(1).map_or_else(|| own_sources.into(), PathBuf::from);
    run(&root).map_or_else(fa_example_lexers::fail, |()| ExitCode::SUCCESS)
}
