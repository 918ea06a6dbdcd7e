//! How long `fa lex` takes on sqlite3.c with the C token set, from start to exit, output discarded.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use fa_benches::inputs;
use serde_json::Value;

const RUNS: usize = 7;

fn main() {
    let Some(testdata) = inputs::testdata("fa lex") else { return };
    let (fa, scratch) = (build_command(), Path::new(env!("CARGO_TARGET_TMPDIR")));
    let rules = std::fs::read_to_string(testdata.join("token-sets/c.tokens.json"))
        .expect("the C token set");
    let (spec, source, empty) =
        (scratch.join("c.rs"), scratch.join("sqlite3.c"), scratch.join("empty.c"));
    let text = &inputs::c_sources()[0].text;
    for (file, contents) in [(&spec, &as_enum(&rules)), (&source, text), (&empty, &String::new())] {
        std::fs::write(file, contents).expect("a writable target folder");
    }

    let lex = |input: &Path| {
        let mut command = Command::new(&fa);
        command.arg("lex").arg(format!("@{}", spec.display())).arg(input).stderr(Stdio::piped());
        command
    };
    let printed = lex(&source).output().expect("fa runs").stdout;
    let tokens = printed.iter().filter(|&&byte| byte == b'\n').count();
    assert!(tokens > 0, "fa lex printed nothing");
    println!("sqlite3.c: {:.1} MB, {tokens} tokens", text.len() as f64 / 1e6);
    for (row, input, flags) in [
        ("fa lex", &source, &[][..]),
        ("fa lex --json", &source, &["--json"]),
        ("building the lexer alone", &empty, &[]),
    ] {
        println!("{row:<26}{:.3} s", median_time(lex(input).args(flags)).as_secs_f64());
    }
}

fn median_time(command: &mut Command) -> Duration {
    let mut times = [(); RUNS].map(|()| {
        let start = Instant::now();
        let status = command.stdout(Stdio::null()).status().expect("fa runs");
        // 1 says that some text is no token, as in the file's preprocessor lines.
        assert!(matches!(status.code(), Some(0 | 1)), "fa lex failed");
        start.elapsed()
    });
    times.sort();
    times[RUNS / 2]
}

/// Builds `fa` as `cargo install` would, and gives its path.
fn build_command() -> PathBuf {
    let output = Command::new(env!("CARGO"))
        .args(["build", "--release", "--package=fa-cli", "--message-format=json"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .expect("cargo runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let messages =
        serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>().flatten();
    messages
        .filter_map(|message| message["executable"].as_str().map(PathBuf::from))
        .last()
        .expect("an executable")
}

/// A token set as the enum that the derive reads.
fn as_enum(rules: &str) -> String {
    let (mut skips, mut variants) = (String::new(), String::new());
    for rule in serde_json::from_str::<Vec<Value>>(rules).expect("a list of rules") {
        let form = if rule["token"].is_string() { "token" } else { "regex" };
        let [pattern, name] =
            [form, "name"].map(|key| rule[key].as_str().expect("a name and a pattern"));
        match rule["skip"] == true {
            true => skips += &format!("#[lexer(skip {pattern:?})]\n"),
            false => variants += &format!("    #[{form}({pattern:?})] {name},\n"),
        }
    }
    format!("#[derive(Lexer)]\n{skips}enum Token {{\n{variants}}}\n")
}
