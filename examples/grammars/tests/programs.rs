//! Runs each program.

use std::process::Command;

/// What it prints: on standard output if it succeeds, else on standard error.
fn run(program: &str, argument: &str) -> Result<String, String> {
    let output = Command::new(program).arg(argument).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
}

#[test]
fn uri() {
    let uri = |text| run(env!("CARGO_BIN_EXE_uri"), text);
    assert_eq!(
        uri("HTTPS://me@[::1]:8080/a%20b?c#d").unwrap(),
        "scheme: HTTPS\nuser: me\nhost: [::1]\nport: 8080\nrooted: /a%20b\nquery: c\nfragment: d\nsecure: true\n"
    );
    assert_eq!(uri("urn:a:b").unwrap(), "scheme: urn\npath: a:b\nsecure: false\n");
    assert!(uri("http://example.com/%2x").unwrap_err().contains("column 22"));
}

#[test]
fn email() {
    let email = |text| run(env!("CARGO_BIN_EXE_email"), text);
    assert_eq!(email("Ann B <ann(at (the\\)) office)@ example.com>").unwrap(), "ann@example.com\n");
    assert_eq!(email("\"a (b)\"@example.com (c)").unwrap(), "\"a (b)\"@example.com\n");
    assert!(email("ann@example.com (a (b)").unwrap_err().contains("column 23"));
    assert!(email("ann@-example.com").unwrap_err().contains("column 5"));
}

#[test]
fn hairpins() {
    let hairpins = |text| run(env!("CARGO_BIN_EXE_hairpins"), text);
    assert_eq!(hairpins("gcaaagc").unwrap(), "gcaaagc folds: 2\n((...))\n(.....)\n");
    assert!(hairpins("gcaaxgc").unwrap_err().contains("column 5"));
}
