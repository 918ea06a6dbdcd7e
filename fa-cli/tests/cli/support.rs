//! Runs shell commands that use `fa`, in a scratch copy of `tests/files`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub struct Shell {
    folder: TempDir,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Outcome {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Shell {
    pub fn empty() -> Self {
        Self { folder: TempDir::new().unwrap() }
    }

    pub fn new() -> Self {
        let shell = Self::empty();
        for entry in
            fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files")).unwrap()
        {
            let entry = entry.unwrap();
            fs::copy(entry.path(), shell.folder.path().join(entry.file_name())).unwrap();
        }
        shell
    }

    pub fn path(&self, file: &str) -> PathBuf {
        self.folder.path().join(file)
    }

    pub fn write(&self, file: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(file), contents).unwrap();
    }

    pub fn read(&self, file: &str) -> String {
        fs::read_to_string(self.path(file)).unwrap()
    }

    pub fn run(&self, command: &str) -> Outcome {
        let binaries = Path::new(env!("CARGO_BIN_EXE_fa")).parent().unwrap();
        let output = Command::new("sh")
            .args(["-c", command])
            .current_dir(self.folder.path())
            .env("PATH", format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()))
            .env_remove("CLICOLOR_FORCE")
            .env_remove("NO_COLOR")
            .stdin(Stdio::null())
            .output()
            .unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!err.contains("panicked") && !out.contains("panicked"), "{command}\n{out}{err}");
        Outcome { status: output.status.code().expect("an exit status, not a signal"), out, err }
    }

    #[track_caller]
    fn expect(&self, status: i32, command: &str) -> Outcome {
        let outcome = self.run(command);
        assert_eq!(outcome.status, status, "{command}\n{}{}", outcome.out, outcome.err);
        outcome
    }

    /// The output of a command that must exit with 0.
    #[track_caller]
    pub fn yes(&self, command: &str) -> String {
        self.expect(0, command).out
    }

    /// The output of a command that must exit with 1.
    #[track_caller]
    pub fn no(&self, command: &str) -> String {
        self.expect(1, command).out
    }

    /// The message of a command that must exit with 2 and print nothing else.
    #[track_caller]
    pub fn fails(&self, command: &str) -> String {
        let outcome = self.expect(2, command);
        assert_eq!(outcome.out, "", "{command}");
        outcome.err
    }

    #[track_caller]
    pub fn json(&self, command: &str) -> Value {
        let Outcome { out, err, .. } = self.run(&format!("{command} --json"));
        serde_json::from_str(&out).unwrap_or_else(|error| panic!("{command}: {error}\n{out}{err}"))
    }

    /// Each line of `commands` with what it prints and, unless 0, its exit status.
    pub fn transcript(&self, commands: &str) -> String {
        let entry = |command: &str| {
            let Outcome { status, out, .. } = self.run(&format!("({command}) 2>&1"));
            let status = if status == 0 { String::new() } else { format!("[exit {status}]\n") };
            format!(
                "$ {command}\n{out}{}{status}",
                if out.ends_with('\n') || out.is_empty() { "" } else { "\n" }
            )
        };
        commands
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty())
            .map(entry)
            .collect::<Vec<_>>()
            .join("\n")
    }
}

/// Text as one shell word.
pub fn word(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}

/// The rows of a table in JSON.
pub fn rows(table: &Value) -> Vec<Vec<String>> {
    serde_json::from_value(table["rows"].clone()).unwrap()
}
