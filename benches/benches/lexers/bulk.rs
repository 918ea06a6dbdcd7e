//! What logos has no twin of: scans, threads, streams, and inputs that make longest match quadratic.

use crate::lexers::{c, rust};
use fa::{Lex, Lexer, Scan, Stream};
use fa_benches::compare::{Row, Run, median, seconds};
use fa_benches::inputs::Input;
use fa_peers::token_sets::{ERROR, fold, logos_c, logos_rust};
use std::io::Read;

fn checksum<'s, T: Lex<'s>>(scan: &Scan<'s, T>) -> u64 {
    let spans = scan.starts().iter().zip(scan.ends());
    scan.kinds()
        .iter()
        .zip(spans)
        .fold(0, |sum, (&kind, (&start, &end))| fold(sum, kind, start as usize..end as usize))
}

/// Making the columns and then reading them all, beside logos's iterator.
pub fn scans(run: &mut Run, c: &[Input], rust: &[Input]) {
    let row = |input: &Input| Row::new(input.name, input.text.len());
    let c_rows = c.iter().map(|it| {
        row(it)
            .side("logos", || logos_c::whole(&it.text))
            .side("scan", || checksum(&c::auto::Token::scan(&it.text).unwrap()))
    });
    let rust_rows = rust.iter().map(|it| {
        row(it)
            .side("logos", || logos_rust::whole(&it.text))
            .side("scan", || checksum(&rust::auto::Token::scan(&it.text).unwrap()))
    });
    run.table("Columns", c_rows.chain(rust_rows).collect());
}

pub fn threads(run: &mut Run, source: &str) {
    const TITLE: &str = "Threads";
    if run.wants(TITLE) {
        let text = source.repeat(100_000_000_usize.div_ceil(source.len()));
        let (scan, par_scan) =
            (|| c::auto::Token::scan(&text).unwrap(), || c::auto::Token::par_scan(&text).unwrap());
        assert_eq!(checksum(&scan()), checksum(&par_scan()));
        let row = Row::new("sqlite3.c repeated to 100 MB", text.len());
        run.table(
            TITLE,
            vec![
                row.side("scan", || scan().len() as u64)
                    .side("par_scan", || par_scan().len() as u64),
            ],
        );
    }
}

/// The stream reads the same gigabyte that the iterator walks, a chunk at a time.
pub fn streams(run: &mut Run, source: &str) {
    const TITLE: &str = "Streams";
    fn streamed(mut reader: impl Read) -> u64 {
        let (mut stream, mut sum) = (Stream::<c::auto::Token>::new(), 0);
        while let Some(batch) = stream.read(&mut reader) {
            for item in batch {
                let (token, span) = item.unwrap();
                sum = fold(sum, token.map_or(ERROR, |token| token as u16), span);
            }
        }
        sum
    }
    if run.wants(TITLE) {
        let text = source.repeat(1_000_000_000_usize.div_ceil(source.len()));
        let row = Row::new("sqlite3.c repeated to 1 GB", text.len());
        run.table(
            TITLE,
            vec![
                row.side("iterator", || c::auto::whole(&text))
                    .side("Stream", || streamed(text.as_bytes())),
            ],
        );
    }
}

pub fn worst_cases(run: &Run) {
    const TITLE: &str = "Worst cases";
    #[derive(Lexer)]
    enum Pairs {
        #[regex("[ab]")]
        Letter,
        #[regex("(ab)+c")]
        Long,
    }
    if !run.wants(TITLE) {
        return;
    }
    println!("\n| {TITLE} | 20 KB, ms | 200 KB, ms | 2 MB, ms |\n|---|--:|--:|--:|");
    let row = |name: &str, unit: &str, lex: &dyn Fn(&str) -> u64| {
        let texts = [20_000, 200_000, 2_000_000].map(|size| unit.repeat(size / unit.len()));
        let times = texts.map(|text| {
            format!("{:.2}", 1e3 * median((0..9).map(|_| seconds(|| lex(&text))).collect()))
        });
        println!("| {name} | {} |", times.join(" | "));
    };
    row("`/* ` repeated, Rust tokens", "/* ", &rust::auto::whole);
    row("`ab` repeated, rules `[ab]` and `(ab)+c`", "ab", &|text| {
        Pairs::lexer(text).count() as u64
    });
}
