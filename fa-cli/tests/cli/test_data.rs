//! The shared grammars and cases, through the command.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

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

fn cases(file: &str) -> Vec<Value> {
    let text = std::fs::read_to_string(test_data(file)).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

#[test]
#[ignore = "needs FA_TESTDATA"]
fn the_lexer_cases_give_their_tokens() {
    let shell = Shell::empty();
    for case in cases("lexer-cases.jsonl") {
        let (mut skips, mut variants) = (String::new(), String::new());
        for rule in case["rules"].as_array().unwrap() {
            let form = if rule["token"].is_string() { "token" } else { "regex" };
            let (pattern, priority) = (text(&rule[form]), &rule["priority"]);
            if rule["skip"] == true {
                let regex =
                    if form == "token" { regex::escape(pattern) } else { pattern.to_owned() };
                skips += &format!("#[lexer(skip({regex:?}, priority = {priority}))]");
            } else {
                variants += &format!(
                    "#[{form}({pattern:?}, priority = {priority})] {},",
                    text(&rule["name"])
                );
            }
        }
        shell.write("t.rs", format!("#[derive(Lexer)] {skips} enum Token {{ {variants} }}"));
        shell.write("input", text(&case["input"]));
        let report = shell.json("fa lex @t.rs input");
        let tokens =
            report["tokens"].as_array().unwrap_or_else(|| panic!("{}: {report}", case["id"]));
        let found: Value = tokens
            .iter()
            .map(|token| json!([token["name"], token["start"], token["end"]]))
            .collect();
        assert_eq!(found, case["expect"], "{}", case["id"]);
    }
}

#[test]
#[ignore = "needs FA_TESTDATA"]
fn the_grammar_cases_hold_on_every_general_engine() {
    let shell = Shell::empty();
    for case in cases("grammar-cases.jsonl") {
        let mut rules = String::new();
        for (name, alternatives) in case["rules"].as_object().unwrap() {
            for symbols in alternatives.as_array().unwrap() {
                let symbols: Vec<&str> = symbols.as_array().unwrap().iter().map(text).collect();
                rules += &format!("{name} -> {}\n", symbols.join(" "));
            }
        }
        shell.write("g.bnf", rules);
        let [accept, reject] = ["accept", "reject"].map(|key| case[key].as_array().unwrap());
        shell.write(
            "lines",
            accept.iter().chain(reject).map(|line| format!("{}\n", text(line))).collect::<String>(),
        );
        let expected: Vec<bool> =
            accept.iter().map(|_| true).chain(reject.iter().map(|_| false)).collect();
        for engine in ["auto", "glr", "cyk"] {
            let report = shell.json(&format!(
                "fa match @g.bnf:{} lines --lines --engine {engine}",
                text(&case["start"])
            ));
            let lines =
                report["lines"].as_array().unwrap_or_else(|| panic!("{}: {report}", case["id"]));
            let found: Vec<bool> = lines.iter().map(|line| line["matches"] == true).collect();
            assert_eq!(found, expected, "{} on {engine}", case["id"]);
        }
    }
}
