//! Taking short strings apart, beside the regex crate's `captures_read` and re2c's tags. Every side
//! finds the offsets of the same groups, in the same memory.

use crate::samples;
use fa::Span;
use fa_benches::compare::{Row, Run};
use fa_peers::fields::{RE2C, checksum};
use regex::Regex;
use std::ffi::CString;

fn total(texts: &[&str], mut one: impl FnMut(&str) -> u64) -> u64 {
    texts.iter().fold(0, |sum, text| sum.wrapping_add(one(text)))
}

/// A row for strings that `$sample` makes. `$number` is the place of its function in [`RE2C`].
macro_rules! row {
    ($name:literal, $number:literal, $sample:path, $($field:ident: $kind:ident $(<$inner:ident>)?),*; $pattern:literal) => {{
        fa::recognizer! {
            Auto { $($field: $kind $(<$inner>)?),* } = $pattern;
            #[backend(table)] Table { $($field: $kind $(<$inner>)?),* } = Auto;
        }
        let owned = samples::valid($sample).into_iter().map(|text| CString::new(text).expect("no NUL"));
        let owned = &*owned.collect::<Vec<_>>().leak();
        let texts = owned.iter().map(|text| text.to_str().expect("text"));
        let texts = &*texts.collect::<Vec<_>>().leak();
        let regex = Regex::new(concat!("^(?:", $pattern, ")$")).expect("a valid regex");
        let mut places = regex.capture_locations();
        let by_regex = move || total(texts, |text| {
            regex.captures_read(&mut places, text).map_or(0, |_| {
                checksum((1..places.len()).map(|group| places.get(group).map(|(start, end)| start..end)))
            })
        });
        let row = Row::new($name, texts.iter().map(|text| text.len()).sum())
            .side("regex", by_regex)
            .side("auto", || total(texts, |text| Auto::parse(text).map_or(0, |it| checksum([$(it.$field.into()),*]))))
            .side("table", || total(texts, |text| Table::parse(text).map_or(0, |it| checksum([$(it.$field.into()),*]))));
        RE2C.iter().fold(row, |row, (name, totals)| row.side(name, move || totals[$number](owned)))
    }};
}

/// Prints the table.
pub fn compare(run: &mut Run) {
    let rows = vec![
        row!("Date", 0, samples::date, year: Span, month: Span, day: Span;
            "(?<year>[0-9]{4})-(?<month>[0-9]{2})-(?<day>[0-9]{2})"),
        row!("Semantic version", 1, samples::version,
            major: Span, minor: Span, patch: Span, pre: Option<Span>, build: Option<Span>;
            r"(?x) (?<major>0|[1-9][0-9]*) \. (?<minor>0|[1-9][0-9]*) \. (?<patch>0|[1-9][0-9]*)
              (?:- (?<pre>[0-9A-Za-z-]+ (?:\.[0-9A-Za-z-]+)*))?
              (?:\+ (?<build>[0-9A-Za-z-]+ (?:\.[0-9A-Za-z-]+)*))?"),
        row!("Access-log line", 2, samples::access,
            host: Span, user: Span, time: Span, method: Span, path: Span, status: Span, size: Span,
            referrer: Span, agent: Span;
            r#"(?x) (?<host>[^\ ]+) \ [^\ ]+ \ (?<user>[^\ ]+) \ \[ (?<time>[^\]]+) \]
               \ " (?<method>[A-Z]+) \ (?<path>[^\ ]+) \ HTTP/[0-9.]+ "
               \ (?<status>[0-9]{3}) \ (?<size>[0-9]+|-) \ " (?<referrer>[^"]*) " \ " (?<agent>[^"]*) ""#),
        row!("URI", 3, samples::uri,
            scheme: Span, user: Option<Span>, host: Span, port: Option<Span>, path: Span,
            query: Option<Span>, fragment: Option<Span>;
            r"(?x) (?<scheme>[A-Za-z][A-Za-z0-9+.-]*) :// (?: (?<user>[A-Za-z0-9._~%:-]*) @)?
              (?<host>[A-Za-z0-9._~%-]+ | \[[0-9a-f:]+\]) (?: : (?<port>[0-9]*))?
              (?<path>(?:/[A-Za-z0-9._~%/:@-]*)?) (?:\? (?<query>[!$-~]*))? (?:\# (?<fragment>[!$-~]*))?"),
        row!("`key=value` line", 4, samples::setting, key: Span, value: Span;
            "(?<key>[A-Za-z_][A-Za-z0-9_.]*) *= *(?<value>.*)"),
    ];
    if !run.table("fields", rows).is_empty() && RE2C.is_empty() {
        println!(
            "\nLeft out: the columns for re2c, since `re2rust` was not found when the peers were built."
        );
    }
}
