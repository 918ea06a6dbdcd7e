//! Recognizers beside the regex crate, already compiled: validating short strings, taking them
//! apart, and searching. Also the time that a build script takes over a large lexer.

mod fields;
mod keywords;
mod samples;

use fa_benches::compare::{Row, Run};
use fa_benches::inputs;
use regex::Regex;
use std::ops::Range;

fn count_valid(strings: &[String], matches: impl Fn(&str) -> bool) -> u64 {
    strings.iter().map(|string| u64::from(matches(string))).sum()
}

fn checksum(ranges: impl Iterator<Item = Range<usize>>) -> u64 {
    ranges.fold(0, |sum, range| sum.rotate_left(7) ^ (range.start * 3 + range.end) as u64)
}

/// A row that validates strings like those `$sample` makes, on each back end.
macro_rules! validation {
    ($name:literal, $pattern:literal, $sample:path) => {{
        fa::recognizer! {
            Auto = $pattern;
            #[backend(match)] Match = Auto;
            #[backend(table)] Table = Auto;
        }
        let strings = samples::valid_and_not($sample).leak();
        let regex = Regex::new(concat!("^(?:", $pattern, ")$")).expect("a valid regex");
        let strings = &*strings;
        Row::new($name, strings.iter().map(String::len).sum())
            .side("regex", move || count_valid(strings, |string| regex.is_match(string)))
            .side("auto", || count_valid(strings, Auto::matches))
            .side("match", || count_valid(strings, Match::matches))
            .side("table", || count_valid(strings, Table::matches))
    }};
}

/// A row that finds every match in `$text`, on each back end.
macro_rules! search {
    ($text:ident, $name:literal, $pattern:literal) => {{
        fa::recognizer! {
            #[search] Auto = $pattern;
            #[search] #[backend(match)] Match = Auto;
            #[search] #[backend(table)] Table = Auto;
        }
        let regex = Regex::new($pattern).expect("a valid regex");
        Row::new($name, $text.len())
            .side("regex", move || checksum(regex.find_iter($text).map(|found| found.range())))
            .side("auto", || checksum(Auto::find_iter($text)))
            .side("match", || checksum(Match::find_iter($text)))
            .side("table", || checksum(Table::find_iter($text)))
    }};
}

/// Defines the rows of both kinds of work over the same patterns, and more for searching alone.
macro_rules! patterns {
    (
        everyday { $($name:literal, $pattern:literal, $sample:path;)* }
        searched { $($extra_name:literal, $extra:literal;)* }
    ) => {
        fn validations() -> Vec<Row<'static>> {
            vec![$(validation!($name, $pattern, $sample)),*]
        }

        fn searches(text: &str) -> Vec<Row<'_>> {
            vec![$(search!(text, $name, $pattern),)* $(search!(text, $extra_name, $extra),)*]
        }
    };
}

patterns! {
    everyday {
        "Timestamp",
        r"[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])T([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]{1,9})?(Z|[+-][0-9]{2}:[0-9]{2})",
        samples::timestamp;
        "Date, Unicode digits", r"\d{4}-\d{2}-\d{2}", samples::date;
        "UUID", "[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}", samples::uuid;
        "IPv4",
        r"((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])",
        samples::ipv4;
        "E-mail", r"[A-Za-z0-9._%+-]+@[A-Za-z0-9.-]+\.[A-Za-z]{2,}", samples::email;
        "Semantic version",
        r"(0|[1-9][0-9]*)\.(0|[1-9][0-9]*)\.(0|[1-9][0-9]*)(-[0-9A-Za-z-]+(\.[0-9A-Za-z-]+)*)?(\+[0-9A-Za-z-]+(\.[0-9A-Za-z-]+)*)?",
        samples::version;
        "Unicode name", r"\p{Lu}\p{Ll}+([ -]\p{Lu}\p{Ll}+)+", samples::name;
        "URL", r"https?://[A-Za-z0-9.-]+(:[0-9]{1,5})?(/[A-Za-z0-9._~%/-]*)?(\?[!-~]*)?", samples::url;
        "Colour", "#([0-9a-fA-F]{6}|[0-9a-fA-F]{3})", samples::colour;
        "Number", r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?", samples::number;
        "Slug", "[a-z0-9]+(-[a-z0-9]+)*", samples::slug;
        "Quoted string", r#""([^"\\\n]|\\.)*""#, samples::quoted;
    }
    searched {
        "One word", "transaction";
        "One word, any case", "(?i)warning";
        "Five words", "TODO|FIXME|XXX|deprecated|unsafe";
        "Ending", r"\w+ing(?-u:\b)";
        "Long word", r"\w{16,}";
        "Three words in a row", r"\w+\s+\w+\s+\w+";
        "Line start", r"(?m)^#\s*define .*";
        "Non-ASCII run", r"[\p{Hiragana}\p{Katakana}]+";
    }
}

fn main() {
    let mut run = Run::from_args();
    run.table("matches", validations());
    fields::compare(&mut run);
    run.table("find_iter in sqlite3.c", searches(&inputs::c_sources()[0].text));
    let corpus: String = inputs::json_corpus().into_iter().map(|input| input.text).collect();
    if !corpus.is_empty() {
        run.table("find_iter in the JSON corpus", searches(&corpus));
    }
    if run.wants("keywords") {
        keywords::print_build_times();
    }
}
