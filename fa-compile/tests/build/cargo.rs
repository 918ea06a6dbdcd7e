//! `generate` as Cargo runs it: in a process of its own, with its own environment.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, SystemTime};
use std::{env, fs};

const SLUG: &str = "fa::recognizer! {\n    pub Slug = \"[a-zé]+\";\n}\n";

/// A package's folder, and the test that plays its build script.
struct Package {
    folder: PathBuf,
    test: &'static str,
}

impl Package {
    /// An empty package. In the process that [`Self::build`] starts, this is the build script.
    fn new(test: &'static str) -> Self {
        if let Ok(specs) = env::var("SPECS") {
            specs.split(' ').for_each(|spec| fa_compile::generate(spec).unwrap());
            std::process::exit(0);
        }
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(test);
        let _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(folder.join("out")).unwrap();
        Self { folder, test }
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.folder.join(name);
        fs::create_dir_all(path.with_file_name("")).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// The lines for Cargo, or else what the script printed as it failed.
    fn build(&self, specs: &str) -> Result<Vec<String>, String> {
        let output = Command::new(env::current_exe().unwrap())
            .args(["--exact", &format!("cargo::{}", self.test), "--nocapture", "--quiet"])
            .current_dir(&self.folder)
            .envs([("SPECS", specs), ("OUT_DIR", "out"), ("RUST_BACKTRACE", "0")])
            .envs([("CARGO_CFG_TARGET_OS", "linux"), ("CARGO_CFG_FEATURE", "on,other")])
            .env("CARGO_MANIFEST_DIR", &self.folder)
            .output()
            .unwrap();
        if !output.status.success() {
            return Err(String::from_utf8(output.stderr).unwrap());
        }
        let printed = String::from_utf8(output.stdout).unwrap();
        let lines = printed.lines().filter_map(|line| line.strip_prefix("cargo::"));
        Ok(lines.map(|line| line.replace(self.folder.to_str().unwrap(), "ROOT")).collect())
    }

    fn output(&self) -> String {
        fs::read_to_string(self.folder.join("out/a.rs")).unwrap()
    }
}

#[test]
fn cargo_hears_of_every_file_and_warning() {
    let package = Package::new("cargo_hears_of_every_file_and_warning");
    package.write("n.abnf", "n = 1*DIGIT\n");
    package.write(
        "spec/a.rs",
        "fa::recognizer! {\n  N = abnf(\"n.abnf\", \"n\");\n  X = N & \"x\";\n}",
    );
    let warning = "warning=spec/a.rs:3:3: `X` matches no string at all; if that is meant, put `#[allow_empty]` on it";
    let expected = ["rerun-if-changed=spec/a.rs", "rerun-if-changed=ROOT/n.abnf", warning];
    assert_eq!(package.build("spec/a.rs").unwrap(), expected);
}

#[test]
fn the_output_is_touched_only_by_a_change_that_works() {
    let package = Package::new("the_output_is_touched_only_by_a_change_that_works");
    package.write("a.rs", SLUG);
    package.build("a.rs").unwrap();
    let (first, path) = (package.output(), package.folder.join("out/a.rs"));
    let long_ago = SystemTime::UNIX_EPOCH + Duration::from_secs(1 << 30);
    fs::File::options().write(true).open(&path).unwrap().set_modified(long_ago).unwrap();

    let utf16 = format!("\u{FEFF}// The same.\n{SLUG}").replace('\n', "\r\n");
    package.write("a.rs", utf16.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    package.build("a.rs").unwrap();
    package.write("a.rs", SLUG.replace("\"[a-zé]+\"", "Slag"));
    let error = package.build("a.rs").unwrap_err();
    assert!(
        error
            .contains("\n --> a.rs:2:16\n  |\n2 |     pub Slug = Slag;\n  |                ^^^^\n"),
        "{error}"
    );
    assert_eq!(
        (package.output(), path.metadata().unwrap().modified().unwrap()),
        (first.clone(), long_ago)
    );

    package.write("a.rs", SLUG.replace('+', "*"));
    package.build("a.rs").unwrap();
    assert_ne!(package.output(), first);
    assert_eq!(fs::read_dir(package.folder.join("out")).unwrap().count(), 1);
}

#[test]
fn trouble_with_files_names_the_file_and_the_cause() {
    let package = Package::new("trouble_with_files_names_the_file_and_the_cause");
    for name in ["a.rs", "other/a.rs", "out/inside.rs", "blocked.rs", "out/blocked.rs/file"] {
        package.write(name, SLUG);
    }
    package.write("latin1.rs", b"\n// caf\xE9");
    let cases = [
        ("missing.rs", "error: cannot read missing.rs: "),
        ("latin1.rs", "legacy code page: save it as UTF-8\n --> latin1.rs:2:7"),
        ("a.rs other/a.rs", "a.rs and other/a.rs would both be written to out/a.rs: rename one"),
        ("out/inside.rs", "would replace that file"),
        ("blocked.rs", "error: cannot write out/blocked.rs: "),
    ];
    for (specs, words) in cases {
        let error = package.build(specs).unwrap_err();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn conditions_in_a_lexer_follow_the_package() {
    let package = Package::new("conditions_in_a_lexer_follow_the_package");
    let spec = r#"
        #[derive(Lexer)]
        enum Token {
            #[cfg(all(feature = "on", not(windows)))] #[token("a")] Kept,
            #[cfg(any(feature = "off", target_os = "none"))] #[token("(a")] Dropped,
            #[cfg_attr(feature = "off", regex("("))] #[token("b")] Plain,
        }
    "#;
    package.write("a.rs", spec);
    assert_eq!(package.build("a.rs").unwrap(), ["rerun-if-changed=a.rs"]);
    assert!(package.output().contains("enum Token {\n    Kept,\n    Plain,\n}"));
}

#[test]
fn conditions_that_cargo_does_not_tell_are_left_to_the_compiler() {
    let package = Package::new("conditions_that_cargo_does_not_tell_are_left_to_the_compiler");
    let spec = r#"
        #[derive(Lexer)]
        enum Token {
            #[cfg(debug_assertions)] #[token("a")] Checked,
            #[cfg_attr(feature = "on", cfg_attr(own, token("a")))] Own,
            #[cfg(all(windows, test))] #[token("(")] Dropped,
        }
    "#;
    package.write("a.rs", spec);
    let lines = package.build("a.rs").unwrap();
    let warning =
        "warning=a.rs:5:60: under some of the enum's conditions, `Checked` (\"a\") and `Own`";
    assert!(lines[1].starts_with(warning), "{lines:?}");
    let output = package.output().split_whitespace().collect::<String>();
    for expected in [
        "#[cfg(all(debug_assertions,not(own)))]enumToken{Checked,Own,}",
        "#[cfg(all(not(debug_assertions),own))]enumToken{Own,}",
        "#[cfg(all(not(debug_assertions),not(own)))]enumToken{Own,}",
        "#[cfg(all(debug_assertions,own))]const_:()={::core::compile_error!",
    ] {
        assert!(output.contains(expected), "{expected}");
    }
    assert_eq!(output.matches("impl<'s>::fa::Lex<'s>forToken").count(), 4);

    let variants: String = (0..6).map(|n| format!("#[cfg(own{n})] V{n},")).collect();
    package.write("a.rs", format!("#[derive(Lexer)] enum Token {{ {variants} }}"));
    let error = package.build("a.rs").unwrap_err();
    assert!(error.contains("more than 32 ways: make some of them Cargo features"), "{error}");
}

#[test]
fn export_dir_writes_nothing_into_a_package() {
    let package = Package::new("export_dir_writes_nothing_into_a_package");
    package.write("a.rs", r#"#[derive(Lexer)] #[lexer(export_dir = "a.dot")] enum Token {}"#);
    package.write("Cargo.toml.orig", "");
    package.build("a.rs").unwrap();
    assert!(!package.folder.join("a.dot").exists());
    fs::remove_file(package.folder.join("Cargo.toml.orig")).unwrap();
    package.build("a.rs").unwrap();
    assert!(package.folder.join("a.dot").exists());
}
