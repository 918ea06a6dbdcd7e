//! Runs each program.

use std::io::Write;
use std::process::{Command, Stdio};

/// What it prints: on standard output if it succeeds, else on standard error.
fn run(program: &str, arguments: &[&str], input: impl AsRef<[u8]>) -> Result<String, String> {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_ref()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
}

#[test]
fn lex() {
    let lex = |arguments: &[&str]| run(env!("CARGO_BIN_EXE_lex"), arguments, "");
    let file = |name: &str, text: &[u8]| {
        let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
        std::fs::write(&path, text).unwrap();
        lex(&[&path])
    };
    let own = lex(&[]).unwrap();
    assert!(own.contains("errors: 0\n") && own.contains(" MB/s"), "{own}");

    let c = file("lex.c", b"/* a */ int\n x = 0x1p-3; /**/").unwrap();
    assert!(c.contains("   1:9   Keyword      \"int\"\n   2:2   Name         \"x\"\n"), "{c}");
    assert!(c.contains("files: 1, bytes: 29, tokens: 7, errors: 0"), "{c}");
    assert!(file("lex.json", br#"{"a": [1e3, nul]}"#).unwrap().contains("tokens: 9, errors: 1"));

    assert!(file("latin1.rs", b"\xE9").unwrap_err().contains("latin1.rs: stream did not contain"));
    assert!(file("lex.txt", b"").unwrap_err().contains("there is no .rs, .c, .h or .json file"));
    assert!(lex(&["missing.rs"]).unwrap_err().contains("missing.rs"));
}

#[test]
fn highlight() {
    let marked = |source| {
        let coloured = run(env!("CARGO_BIN_EXE_highlight"), &[], source).unwrap();
        coloured.replace("\x1B[0m", "»").replace("\x1B[", "«")
    };
    assert_eq!(marked("fn /* a /* \" */ fn */ x\n"), "«35mfn» «90m/* a /* \" */ fn */» x\n");
    assert_eq!(marked(r###"r##"a"# /*"## r#in"###), r###"«32mr##"a"# /*"##» r#in"###);
    assert_eq!(marked("1..2. 3.max 'a '\\''"), "«36m1»..«36m2.» «36m3».max «33m'a» «32m'\\''»");
    assert_eq!(marked("a r#\"b\" /* c"), "a «41mr#\"b\" /* c»");
    assert_eq!(marked("/* /* */ a"), "«90m/* /* */ a»");
}

#[test]
fn template() {
    let fill = |text| run(env!("CARGO_BIN_EXE_template"), &["a=é", "b=x"], text);
    assert_eq!(
        fill(r#"$5 "${a "}${ b "-${a}" | upper }\"" b}" \${a}"#).unwrap(),
        r#"$5 "é}X-É"x" ${a}"#
    );
    assert_eq!(fill("é\né ${c}").unwrap_err(), "error: line 2, column 5: no value for `c`\n");
    assert_eq!(fill("${\"${a}").unwrap_err(), "error: line 1, column 3: this is never closed\n");
    assert_eq!(fill("${a + b}").unwrap_err(), "error: line 1, column 5: unexpected `+`\n");
}

#[test]
fn indentation() {
    let braces = |text| run(env!("CARGO_BIN_EXE_indentation"), &[], text);
    let nested = "# top\nif a:\r\n  f(1,\n2)\n\n      # aside\n  if b:\n\t  \n   c\nd\n";
    assert_eq!(braces(nested).unwrap(), "if a : { f ( 1 , 2 ) ; if b : { c ; } } d ;\n");
    assert_eq!(braces("a:\n b:\n  '#'").unwrap(), "a : { b : { '#' ; } }\n");
    let misaligned = "error: line 3, column 2: no open block has this margin\n";
    assert_eq!(braces("a:\n  b\n c").unwrap_err(), misaligned);
    assert_eq!(braces("a:\n  b\n\tc").unwrap_err(), misaligned);
    assert_eq!(braces("a)").unwrap_err(), "error: line 1, column 2: unexpected `)`\n");
}

#[test]
fn count() {
    let count = |input: &[u8]| run(env!("CARGO_BIN_EXE_count"), &[], input);
    assert_eq!(
        count("It's 1,024.5 größer, or 2.\n".repeat(20_000).as_bytes()).unwrap(),
        "lines: 20000, words: 60000, numbers: 40000, longest word: \"größer\"\n"
    );
    assert_eq!(count(b"caf\xE9 noir").unwrap_err(), "error: invalid UTF-8 at byte 3\n");
}
