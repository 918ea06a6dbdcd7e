//! The shared grammars and cases, through the command.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::{Shell, word};

fn test_data(path: &str) -> PathBuf {
    let folder = std::env::var_os("FA_TESTDATA").expect("FA_TESTDATA names the test data");
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder).join(path)
}

fn argument(path: &str) -> String {
    word(test_data(path).to_str().unwrap())
}

#[test]
#[ignore = "needs FA_TESTDATA"]
fn the_json_grammar_of_the_rfc_decides_the_json_suite() {
    let (shell, grammar) = (Shell::empty(), argument("abnf/rfc8259.abnf"));
    let mut names: Vec<String> = test_data("json-suite")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    // The engines' own tests run every file; here each costs a process.
    for name in names.iter().step_by(8) {
        let outcome = shell.run(&format!(
            "fa match @{grammar}:JSON-text {}",
            argument(&format!("json-suite/{name}"))
        ));
        assert_eq!(outcome.status, i32::from(name.starts_with("n_")), "{name}: {outcome:?}");
    }
}

#[test]
#[ignore = "needs FA_TESTDATA"]
fn the_uri_grammar_of_the_rfc_is_regular() {
    let (shell, grammar) = (Shell::empty(), argument("abnf/rfc3986.abnf"));
    let octet = "(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
    shell.yes(&format!(r"fa equiv @{grammar}:IPv4address '{octet}(\.{octet}){{3}}'"));
    let info: Value = shell.json(&format!("fa info @{grammar}:URI"));
    assert_eq!(info["engine"], "dfa");
    assert!(info["states"].is_u64());
}
