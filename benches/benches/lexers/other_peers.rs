//! Beside re2c's Rust output and rustc_lexer, with unit variants.

use crate::lexers::{c, rust};
use fa_benches::compare::{Row, Run};
use fa_benches::inputs::{self, Input};
use fa_peers::other_lexers::{RE2C, semicolons_by_rustc_lexer};
use std::ffi::CString;

#[inline(never)]
fn semicolons(text: &str) -> u64 {
    let tokens = rust::auto::Token::lexer(text).spanned();
    let semicolons = tokens.filter(|(token, _)| matches!(token, Ok(rust::auto::Token::Semi)));
    semicolons.map(|(_, span)| span.end as u64).sum()
}

pub fn tables(run: &mut Run, sources: &[Input]) {
    if RE2C.is_empty() {
        println!("re2rust is not installed, so the rows beside re2c are left out");
    }
    let rows = sources.iter().flat_map(|input| {
        RE2C.iter().map(move |&(setting, whole)| {
            let text = CString::new(input.text.as_str()).expect("no NUL");
            Row::new(format!("{}, {setting}", input.name), input.text.len())
                .side("re2c", move || whole(&text))
                .side("fa", || c::auto::whole(&input.text))
        })
    });
    run.table("Other peers: C", rows.collect());

    let files = &inputs::tokio_files();
    let over_files = |sum: fn(&str) -> u64| move || files.iter().map(|file| sum(file)).sum();
    let row = Row::new("tokio, a lexer for each file", files.iter().map(String::len).sum())
        .side("rustc_lexer", over_files(semicolons_by_rustc_lexer))
        .side("fa", over_files(semicolons));
    run.table("Other peers: Rust", vec![row]);
}
