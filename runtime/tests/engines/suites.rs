//! Public test suites, through the unedited grammars of their RFCs.

use crate::subject::Subject;
use fa_compile::plan::grammar::Engine;
use fa_compile::spec::abnf::read;
use serde_json::Value;
use std::path::{Path, PathBuf};

fn testdata(path: &str) -> PathBuf {
    let folder = std::env::var_os("FA_TESTDATA").expect("FA_TESTDATA names the test data");
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder).join(path)
}

fn rfc(number: u32, rule: &str, engine: Engine) -> Subject {
    let text = fa_compile::text::read(&testdata(&format!("abnf/rfc{number}.abnf"))).unwrap();
    Subject::new(&read(&text, Some(rule)).unwrap(), engine).unwrap()
}

#[test]
#[ignore = "needs FA_TESTDATA"]
fn json_test_suite() {
    let [glr, cyk] = [Engine::Auto, Engine::Cyk].map(|engine| rfc(8259, "JSON-text", engine));
    let mut decided = 0;
    for file in testdata("json-suite").read_dir().unwrap().map(Result::unwrap) {
        let name = file.file_name().into_string().unwrap();
        let (is_valid, bytes) = (name.starts_with("y_"), std::fs::read(file.path()).unwrap());
        if is_valid || name.starts_with("n_") {
            let text = str::from_utf8(&bytes);
            assert_eq!(text.is_ok_and(|text| glr.matches(text)), is_valid, "{name}");
            if let Some(text) = text.ok().filter(|text| text.len() < 500) {
                assert_eq!(cyk.try_check(text), glr.try_check(text), "{name}");
                assert_eq!(glr.tree(text).map(drop), glr.try_check(text), "{name}");
            }
            decided += 1;
        }
    }
    assert!(decided > 250, "{decided}");
}

#[test]
#[ignore = "needs FA_TESTDATA"]
fn uri_formats() {
    for (file, rule) in [("uri", "URI"), ("ipv6", "IPv6address"), ("ipv4", "IPv4address")] {
        let json = std::fs::read(testdata(&format!("formats/{file}.json"))).unwrap();
        let groups: Vec<Value> = serde_json::from_slice(&json).unwrap();
        let subjects =
            [Engine::Auto, Engine::Glr, Engine::Cyk].map(|engine| rfc(3986, rule, engine));
        assert_eq!(subjects[0].plan.engine, Engine::Dfa);
        for case in groups.iter().flat_map(|group| group["tests"].as_array().unwrap()) {
            let Some(text) = case["data"].as_str() else { continue };
            assert_eq!(case["valid"], subjects[0].matches(text), "{text:?}");
            let expected = subjects[0].tree(text).map(drop);
            assert!(subjects.iter().all(|subject| subject.try_check(text) == expected), "{text:?}");
        }
    }
}

#[test]
#[ignore = "needs FA_TESTDATA"]
fn dates_and_mail() {
    let dates = rfc(3339, "date-time", Engine::Dfa);
    assert!(dates.matches("2001-02-03t04:05:06.7+08:09") && !dates.matches("2001-02-03 04:05:06Z"));
    let mail = rfc(5322, "message", Engine::Auto);
    let head = "From: A (b) <c@example.com>\r\nDate: 3 Feb 2001 04:05 +0000\r\nX-Any: thing\r\n";
    let message = format!("{}\r\n{}", head.repeat(20), "A line of the body.\r\n".repeat(500));
    assert!(mail.matches(&message));
    assert_eq!(mail.check(&format!("{head}no colon\r\n")).unwrap_err().0, head.len() + 3);
    assert_eq!(mail.tree(head).unwrap().root().rule(), Some("message"));
}
