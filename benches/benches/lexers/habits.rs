//! Ways of using a lexer that throw away what it has read ahead, each at several strides.

use crate::programs::{auto, direct};
use fa::Stream;
use fa_benches::compare::{Row, Run};
use fa_peers::programs::{MARK, on_logos};

const TITLE: &str = "Habits";

/// The bytes from one time that a habit cuts in to the next.
const STRIDES: [usize; 7] = [100, 300, 1_000, 3_000, 10_000, 30_000, 100_000];

/// `source` with `insertion` after about every `stride` bytes, between two lines of code.
fn interrupted(source: &str, stride: usize, insertion: &str) -> String {
    let (mut text, mut copied) = (String::new(), 0);
    for (token, span) in auto::rust::tokens(source) {
        if token.is_ok() && span.end - copied >= stride && source[span.end..].starts_with('\n') {
            text += &source[copied..span.end];
            text += insertion;
            copied = span.end;
        }
    }
    text
}

/// A table with a column for each stride, and one for the worst.
fn table(title: &str, rows: &[(&str, &dyn Fn(usize) -> f64)]) {
    let strides =
        STRIDES.map(|it| if it < 1000 { format!("{it} B") } else { format!("{} KB", it / 1000) });
    println!("\n| {title} | {} | Worst |", strides.join(" | "));
    println!("|---|{}", "--:|".repeat(STRIDES.len() + 1));
    for (name, ratio) in rows {
        let ratios = STRIDES.map(ratio);
        let worst = ratios.into_iter().fold(f64::INFINITY, f64::min);
        println!("| {name} | {} | {worst:.2}x |", ratios.map(|it| format!("{it:.2}x")).join(" | "));
    }
}

pub fn tables(run: &Run, source: &str) {
    if !run.wants(TITLE) {
        return;
    }
    let marked = |stride| interrupted(source, stride, &MARK.to_string());
    // Here the stride is the length of a comment and of a string that a clone passes.
    let long_tokens = |stride: usize| {
        let filler = "some words ".repeat(stride / 11);
        interrupted(source, stride, &format!(" x = /* {filler} */ \"{filler}\";"))
    };
    macro_rules! habit {
        ($name:ident, $text:expr) => {
            &|stride| {
                let text = $text(stride);
                let marks: Vec<_> = text.match_indices(MARK).map(|found| found.0).collect();
                Row::new(stringify!($name), text.len())
                    .side("logos", || on_logos::habits::$name(&text, &marks))
                    .side("fa", || auto::habits::$name(&text, &marks))
                    .ratio()
            }
        };
    }
    table(
        &format!("{TITLE}, times logos"),
        &[
            ("`morph` and back", habit!(morph, marked)),
            ("A new lexer, `bump`, one token", habit!(bump, marked)),
            ("A clone that passes long tokens", habit!(clone, long_tokens)),
            ("A sub-lexer in a callback", habit!(sub_lexer, marked)),
            ("Only the first tokens", habit!(first_tokens, marked)),
        ],
    );

    macro_rules! pushes {
        ($side:ident, $stride:expr) => {
            || {
                let mut stream = Stream::<$side::rust::Token>::new();
                let chunks = source.as_bytes().chunks($stride);
                let ends = chunks.filter_map(|chunk| Some(stream.push(chunk).next()?.ok()?.1.end));
                ends.sum::<usize>() as u64
            }
        };
    }
    let one_token = |stride| {
        let row = Row::new("push", source.len());
        row.side("match", pushes!(direct, stride)).side("auto", pushes!(auto, stride)).ratio()
    };
    table("A `Stream`, times `backend = match`", &[("One token for each `push`", &one_token)]);
}
