//! Lexers as programs use them: with fields and callbacks, on files of ordinary size.

use fa_benches::compare::{Ratios, Row, Run};
use fa_benches::inputs;
use fa_peers::programs::on_logos;

pub mod auto {
    use fa::{Lexer, Skip};
    fa_peers::programs!(fa::Lexer, lexer);
}

pub mod direct {
    use fa::{Lexer, Skip};
    fa_peers::programs!(fa::Lexer, lexer, #[lexer(backend = match)]);
}

const ORDINARY: &str = if cfg!(debug_assertions) { "Debug build" } else { "Ordinary use" };

const CONSUMERS: [&str; 5] =
    ["Count names", "Collect", "Peek after names", "Clone after names", "Recursive descent"];

fn over<T>(inputs: &[T], work: impl Fn(&T) -> u64) -> u64 {
    inputs.iter().map(work).fold(0, u64::wrapping_add)
}

/// A row for each consumer, with a new lexer for each file.
macro_rules! ordinary {
    ($run:expr, $title:expr, $language:ident, $files:expr) => {{
        let files = &$files;
        let arrays: &Vec<_> = &files.iter().map(|it| auto::$language::tokens(it)).collect();
        let row = |(index, name): (usize, &str)| {
            let lexed = |all: [fn(&str) -> u64; 5]| move || over(files, |it| all[index](it));
            Row::new(name, files.iter().map(String::len).sum())
                .side("logos", lexed(on_logos::$language::lexed::ALL))
                .side("fa", lexed(auto::$language::lexed::ALL))
                .side("fa, match", lexed(direct::$language::lexed::ALL))
                .side("Ceiling", move || over(arrays, |it| auto::$language::ready::ALL[index](it)))
        };
        let title = format!("{ORDINARY}: {}", $title);
        $run.table(&title, CONSUMERS.into_iter().enumerate().map(row).collect())
    }};
}

/// The ratios for Rust, and for C.
pub fn ordinary_use(run: &mut Run) -> [Vec<Ratios>; 2] {
    [
        ordinary!(run, "Rust", rust, inputs::tokio_files()),
        ordinary!(run, "C", c, inputs::lua_files()),
    ]
}

/// The two lexers in the shape of published ones.
pub fn shaped(run: &mut Run) -> Vec<Ratios> {
    let small = |mut files: Vec<String>| {
        files.retain(|file| (1_000..=15_000).contains(&file.len()));
        files
    };
    let (rust, c) = (small(inputs::tokio_files()), small(inputs::lua_files()));
    macro_rules! row {
        ($name:expr, $module:ident, $files:expr) => {
            Row::new($name, $files.iter().map(String::len).sum())
                .side("logos", || over(&$files, |it| on_logos::$module::checksum(it)))
                .side("fa", || over(&$files, |it| auto::$module::checksum(it)))
                .side("fa, match", || over(&$files, |it| direct::$module::checksum(it)))
        };
    }
    let rows = vec![
        row!("Morphs, a dozen callbacks, owned strings", morphing, rust),
        row!("Sub-lexers and bump", sub_lexers, c),
    ];
    run.table("Shaped like published lexers", rows)
}
