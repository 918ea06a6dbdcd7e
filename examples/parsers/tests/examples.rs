//! The calculator and the readers of JSON and TOML.

use fa::ParseErrorKind;
use fa_example_parsers::calculator::{Calculator, Mistake, Variables};
use fa_example_parsers::json::{Json, Value};
use fa_example_parsers::toml;
use std::borrow::Cow;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

/// Whether the program succeeded, its output and its errors.
fn run(program: &str, input: &str) -> (bool, String, String) {
    let mut command = Command::new(program);
    let command = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.success(), text(output.stdout), text(output.stderr))
}

#[test]
fn the_calculator_groups_as_arithmetic_does() {
    let cases = [
        ("1 + 2 * 3", 7.0),
        ("10 - 3 - 2", 5.0),
        ("2 ^ 3 ^ 2", 512.0),
        ("-2 ^ 2", -4.0),
        ("2 ^ -1", 0.5),
        ("-3 % 2 * 4", -4.0),
        ("max(1, sqrt(16), 2.5e0)", 4.0),
    ];
    for (line, value) in cases {
        assert_eq!(Calculator::parse(line, &mut Variables::new()), Ok(value), "{line}");
    }
}

#[test]
fn the_calculator_s_own_errors_come_through() {
    let error = Calculator::parse("1 + 6 / (2 - 2)", &mut Variables::new()).unwrap_err();
    assert_eq!(error.span(), 4..15);
    assert_eq!(error.into_kind(), ParseErrorKind::Action(Mistake::DivisionByZero));
}

#[test]
fn the_calculator_keeps_variables_and_shows_mistakes() {
    let (succeeded, output, errors) =
        run(env!("CARGO_BIN_EXE_calculator"), "é = 4\n\né * é\né + * 2\n");
    assert_eq!((succeeded, output.as_str()), (false, "4\n16\n"));
    assert_eq!(
        errors,
        "error: expected `(`, `-`, a name or a number, found `*`\n --> input:1:5\n  |\n1 | é + * 2\n  |     ^\n"
    );
}

#[test]
fn json_strings_borrow_unless_they_hold_an_escape() {
    let Ok(Value::Array(items)) = Json::parse(r#"["plain", "a\n\ud83e\udd80\u00e9z"]"#) else {
        panic!()
    };
    assert!(matches!(items[0], Value::String(Cow::Borrowed("plain"))));
    assert_eq!(items[1], Value::String("a\n🦀éz".into()));
}

#[test]
fn the_json_program_compacts_or_explains() {
    let program = env!("CARGO_BIN_EXE_json");
    let (succeeded, output, _) = run(program, "{ \"a\\\"\" : [1.5, true, null, {}] }");
    assert_eq!((succeeded, output.as_str()), (true, "{\"a\\\"\":[1.5,true,null,{}]}\n"));
    for (input, words) in [
        ("{\"a\": 1,\n}", "expected a string, found `}`"),
        ("[1e999]", "this number is too large"),
        ("[\"\\ud800\"]", "half a surrogate pair"),
        (&"[".repeat(5000), "nests deeper"),
        ("", "found the end of the input"),
    ] {
        let (succeeded, _, errors) = run(program, input);
        assert!(!succeeded && errors.contains(words), "{errors}");
    }
}

fn testdata(folder: &str) -> Vec<PathBuf> {
    let root = PathBuf::from(std::env::var_os("FA_TESTDATA").expect("FA_TESTDATA is set"));
    let entries = root.join(folder).read_dir().unwrap();
    entries.map(|entry| entry.unwrap().path()).collect()
}

/// serde_json may round a long number differently in its last places.
fn agree(ours: &Value<'_>, theirs: &serde_json::Value) -> bool {
    use serde_json::Value as Theirs;
    match (ours, theirs) {
        (Value::Null, Theirs::Null) => true,
        (Value::Bool(a), Theirs::Bool(b)) => a == b,
        (Value::Number(a), Theirs::Number(b)) => (a - b.as_f64().unwrap()).abs() <= a.abs() * 1e-15,
        (Value::String(a), Theirs::String(b)) => a == b,
        (Value::Array(a), Theirs::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| agree(a, b))
        }
        (Value::Object(a), Theirs::Object(b)) => {
            let last = |name: &str| a.iter().rfind(|member| member.0 == name);
            a.iter().all(|member| b.contains_key(&*member.0))
                && b.iter().all(|(name, b)| last(name).is_some_and(|a| agree(&a.1, b)))
        }
        _ => false,
    }
}

#[test]
#[ignore = "needs FA_TESTDATA"]
fn json_agrees_with_serde_json_on_the_corpus_and_the_suite() {
    let paths = [testdata("corpus"), testdata("json-suite")].concat();
    assert!(paths.len() > 200);
    for path in paths {
        let Ok(text) = std::fs::read_to_string(&path) else { continue };
        match (Json::parse(&text), serde_json::from_str(&text)) {
            (Ok(ours), Ok(theirs)) => assert!(agree(&ours, &theirs), "{}", path.display()),
            (ours, theirs) => assert_eq!(ours.is_ok(), theirs.is_ok(), "{}", path.display()),
        }
    }
}

#[test]
fn toml_tells_keys_from_values_by_their_place() {
    use toml::Value::{Array, Boolean, Float, Integer, String, Table, Tables};
    let text = "true = true # a key\n3.14 = 3.14\n\n[[1]]\nall = [[1],[0x2,\n]]\nat = {\"a\\u0062\" = '''\nc''''}";
    let root = toml::parse(text).unwrap().entries;
    assert_eq!(root["true"], Boolean(true));
    assert!(matches!(&root["3"], Table(inner) if inner.entries["14"] == Float(314.0 / 100.0)));
    let Tables(tables) = &root["1"] else { panic!("{root:?}") };
    assert_eq!(
        tables[0].entries["all"],
        Array(vec![Array(vec![Integer(1)]), Array(vec![Integer(2)])])
    );
    assert!(
        matches!(&tables[0].entries["at"], Table(inner) if inner.entries["ab"] == String("c'".into()))
    );
}

#[test]
fn toml_refuses_what_is_malformed_or_defined_twice() {
    for (text, message) in [
        ("a = yes", "expected a value, found `yes`"),
        ("a = 1\na = 2", "this key is already defined"),
        ("[a]\n[a]", "this key is already defined"),
        ("a = {}\n[a.b]", "this key is already defined"),
        ("a.b = 1\n[a]", "this key is already defined"),
        ("a = []\n[[a]]", "this key is already defined"),
    ] {
        assert_eq!(toml::parse(text).unwrap_err().message().to_string(), message, "{text}");
    }
}
