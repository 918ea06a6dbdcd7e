//! The regex crate's test cases, from the folder that `FA_TESTDATA` names.

use crate::Batch;
use crate::groups::{self, Subject};
use std::path::Path;
use std::{env, fs};
use toml::{Table, Value};

/// The constants `SUITE` and `LEFT_OUT`, which are empty without the folder. The cases that have groups
/// are also added to `with_groups`.
pub fn lists(batch: &mut Batch, with_groups: &mut Vec<Subject>) -> String {
    println!("cargo::rerun-if-env-changed=FA_TESTDATA");
    let (mut suite, mut left_out) = (String::new(), String::new());
    for (name, case) in cases() {
        match entry(&name, &case, batch, with_groups) {
            Ok(entry) => suite += &entry,
            Err(reason) => left_out += &format!("({reason:?}, {name:?}),"),
        }
    }
    format!("const SUITE: &[Case] = &[{suite}]; const LEFT_OUT: &[(&str, &str)] = &[{left_out}];")
}

fn cases() -> Vec<(String, Value)> {
    let Some(folder) = env::var_os("FA_TESTDATA") else { return Vec::new() };
    // A relative path was written in the workspace's root.
    let folder = Path::new("../../../..").join(folder).join("regex");
    println!("cargo::rerun-if-changed={}", folder.display());
    let files = folder.read_dir().expect("FA_TESTDATA has a folder `regex`");
    let mut files: Vec<_> = files.map(|file| file.expect("a readable folder").path()).collect();
    files.sort();
    let mut cases = Vec::new();
    for file in files {
        let table: Table = fs::read_to_string(&file).expect("a text file").parse().expect("TOML");
        let group = file.file_stem().expect("a file name").display();
        for case in table["test"].as_array().expect("a list of cases") {
            cases.push((
                format!("{group}/{}", case["name"].as_str().expect("a name")),
                case.clone(),
            ));
        }
    }
    cases
}

/// An expression of type `Case`, or the reason why there is none.
fn entry(
    name: &str,
    case: &Value,
    batch: &mut Batch,
    with_groups: &mut Vec<Subject>,
) -> Result<String, &'static str> {
    let flag = |key, default| case.get(key).and_then(Value::as_bool).unwrap_or(default);
    let limit = case.get("match-limit").and_then(Value::as_integer);
    let mut pattern = case["regex"].as_str().ok_or("a set of patterns")?.to_owned();
    if flag("anchored", false) {
        limit.filter(|&limit| limit == 1).ok_or("anchored at the end of the match before")?;
        pattern = format!(r"\A(?:{pattern})");
    }
    if flag("case-insensitive", false) {
        pattern.insert_str(0, "(?i)");
    }
    if !flag("unicode", true) {
        pattern.insert_str(0, "(?-u)");
    }
    let utf8 = flag("utf8", true);
    let hir = regex_syntax::ParserBuilder::new().utf8(utf8).build().parse(&pattern);
    if hir.expect("a valid regex").properties().look_set().contains_word_unicode() {
        return Err("a Unicode word boundary");
    }
    let haystack = case["haystack"].as_str().expect("a haystack");
    let haystack = if flag("unescape", false) { unescape(haystack) } else { haystack.into() };
    let matches = case["matches"].as_array().expect("a list of matches");
    let matches: Vec<_> = matches.iter().map(whole_match).collect();
    groups::add_case(with_groups, &pattern, !utf8, &haystack);
    let recognizer = batch.define(&format!("{pattern:?}"), "auto", !utf8);
    Ok(format!(
        "Case {{ name: {name:?}, haystack: &{haystack:?}, limit: {limit:?}, \
            matches: &{matches:?}, find_all: find_all!({recognizer}) }},"
    ))
}

/// A match is a span, or a list of the groups' spans that starts with its own.
fn whole_match(spans: &Value) -> (i64, i64) {
    match (&spans[0], spans.get(1)) {
        (Value::Integer(start), Some(Value::Integer(end))) => (*start, *end),
        (first, _) => whole_match(first),
    }
}

/// Reads `\xFF`, `\n`, `\r`, `\t` and `\\`.
fn unescape(text: &str) -> Vec<u8> {
    let (mut bytes, mut rest) = (Vec::new(), text.as_bytes());
    loop {
        let (byte, length) = match *rest {
            [] => return bytes,
            [b'\\', b'x', high, low, ..] => {
                let digit = |digit| char::from(digit).to_digit(16).expect("a hexadecimal digit");
                ((digit(high) * 16 + digit(low)) as u8, 4)
            }
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', b'\\', ..] => (b'\\', 2),
            [byte, ..] => (byte, 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
}
