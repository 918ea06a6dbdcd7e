//! Runs the `console` blocks of docs/guide.md in order, in one empty folder.
//!
//! `$ cat FILE` of a file that is not there yet makes it from the lines shown. With
//! `INSTA_UPDATE=always`, the guide is rewritten with what the commands print.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::Shell;

/// The folder has links to the two files, so that a package of this crate holds them.
fn docs(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/docs").join(file)
}

fn replay(block: &str, shell: &Shell) -> String {
    let mut replayed = String::new();
    for entry in format!("\n{block}").split("\n$ ").skip(1) {
        let (command, shown) = entry.split_once('\n').unwrap_or((entry, ""));
        if let Some(file) = command.strip_prefix("cat ").filter(|file| !shell.path(file).exists()) {
            shell.write(file, format!("{}\n", shown.trim_end()));
        }
        let printed = shell.run(&format!("({command}) 2>&1")).out;
        replayed += format!("$ {command}\n{printed}").trim_end();
        replayed.push('\n');
    }
    replayed
}

fn compare(file: &str, actual: &str) {
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        fs::write(docs(file), actual).unwrap();
    }
    let expected = fs::read_to_string(docs(file)).unwrap();
    for (number, (expected, actual)) in (1..).zip(expected.lines().zip(actual.lines())) {
        assert_eq!(expected, actual, "docs/{file}, line {number}");
    }
    assert_eq!(expected.lines().count(), actual.lines().count(), "docs/{file}");
}

#[test]
fn the_guide_shows_what_its_commands_print() {
    let (guide, shell) = (fs::read_to_string(docs("guide.md")).unwrap(), Shell::empty());
    let mut parts = guide.split("```console\n");
    let mut replayed = parts.next().unwrap().to_owned();
    for part in parts {
        let (block, prose) = part.split_once("```").unwrap();
        replayed += &format!("```console\n{}```{prose}", replay(block, &shell));
    }
    compare("guide.md", &replayed);
    compare("automaton.svg", &shell.read("automaton.svg"));
}
