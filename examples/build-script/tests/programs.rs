//! Runs both programs.

use std::fs::File;
use std::process::Command;

fn output(program: &str, input: &str) -> String {
    let output = Command::new(program).stdin(File::open(input).unwrap()).output().unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn settings_are_lexed_with_their_callbacks() {
    let printed = output(env!("CARGO_BIN_EXE_settings"), "tests/settings.txt");
    let expected = [
        "0..7 Name(\"timeout\")",
        "8..9 Equals",
        "10..12 Duration(120s)",
        "23..28 Name(\"tries\")",
        "29..30 not a token: \":\"",
        "31..32 Number(3)",
    ];
    assert_eq!(printed.lines().collect::<Vec<_>>(), expected);
}

#[test]
fn each_keyword_is_its_own_token() {
    let (heading, keywords) = include_str!("../spec/keywords.txt").split_once('\n').unwrap();
    let others = heading.split(' ').map(|_| "other");
    let printed = output(env!("CARGO_BIN_EXE_keywords"), "spec/keywords.txt").to_lowercase();
    assert_eq!(keywords.lines().count(), 5000);
    assert!(printed.lines().eq(others.chain(keywords.lines())));
}
