//! A crate of its own that depends on fa, for timing the compiler.

use crate::compare::seconds;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A binary crate whose dependencies have been built.
pub struct Scratch {
    folder: PathBuf,
}

impl Scratch {
    /// Makes the crate in `folder`, such as one below `CARGO_TARGET_TMPDIR`.
    pub fn new(folder: PathBuf) -> Self {
        let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let manifest = format!(
            "[package]\nname = \"scratch\"\nedition = \"2024\"\n\n[workspace]\n\n\
             [dependencies]\nfa-runtime = {{ path = {:?} }}\n",
            workspace.join("runtime")
        );
        std::fs::create_dir_all(folder.join("src")).expect("a writable folder");
        std::fs::write(folder.join("Cargo.toml"), manifest).expect("a writable folder");
        std::fs::copy(workspace.join("Cargo.lock"), folder.join("Cargo.lock"))
            .expect("a lock file");
        let scratch = Self { folder };
        scratch.debug_build("fn main() {}");
        scratch
    }

    /// The seconds that a debug build of this `main.rs` takes, not incremental.
    pub fn debug_build(&self, source: &str) -> f64 {
        std::fs::write(self.folder.join("src/main.rs"), source).expect("a writable folder");
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--quiet", "--offline", "--target-dir", "target"]);
        cargo.current_dir(&self.folder).env("CARGO_INCREMENTAL", "0");
        seconds(|| assert!(cargo.status().expect("cargo runs").success()))
    }
}
