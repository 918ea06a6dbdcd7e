//! A crate of its own, for timing the compiler.

use crate::compare::seconds;
use std::path::{Path, PathBuf};
use std::process::Command;

/// How to build.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Profile {
    /// Cargo's `dev`.
    Debug,
    /// Cargo's `release`.
    Release,
}

/// A binary crate. Nothing in it is built incrementally.
pub struct Scratch {
    folder: PathBuf,
}

/// The workspace's folder.
pub fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The manifest's lines for fa-runtime with these further keys, such as features.
pub fn on_fa(keys: &str) -> String {
    format!("[dependencies]\nfa-runtime = {{ path = {:?}{keys} }}\n", workspace().join("runtime"))
}

impl Scratch {
    /// Makes a crate that depends on fa in `folder`, such as one below `CARGO_TARGET_TMPDIR`, and builds fa.
    pub fn new(folder: PathBuf) -> Self {
        let scratch = Self::with_dependencies(folder, &on_fa(""));
        scratch.debug_build("fn main() {}");
        scratch
    }

    /// Makes a crate whose manifest ends with `dependencies`. It builds nothing.
    pub fn with_dependencies(folder: PathBuf, dependencies: &str) -> Self {
        let scratch = Self { folder };
        std::fs::create_dir_all(scratch.folder.join("src")).expect("a writable folder");
        scratch.write(
            "Cargo.toml",
            &format!(
                "[package]\nname = \"scratch\"\nedition = \"2024\"\n\n[workspace]\n\n{dependencies}"
            ),
        );
        std::fs::copy(workspace().join("Cargo.lock"), scratch.folder.join("Cargo.lock"))
            .expect("a lock file");
        scratch
    }

    /// Writes one of its files.
    pub fn write(&self, file: &str, text: &str) {
        std::fs::write(self.folder.join(file), text).expect("a writable folder");
    }

    /// The seconds that a debug build of this `main.rs` takes.
    pub fn debug_build(&self, source: &str) -> f64 {
        self.build(Profile::Debug, source)
    }

    /// The seconds that a debug build of this `main.rs` takes from nothing, dependencies included.
    pub fn clean_build(&self, source: &str) -> f64 {
        let _ = std::fs::remove_dir_all(self.folder.join("target"));
        self.debug_build(source)
    }

    /// The seconds that a build of this `main.rs` takes.
    pub fn build(&self, profile: Profile, source: &str) -> f64 {
        self.write("src/main.rs", source);
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--quiet", "--offline", "--target-dir", "target"]);
        cargo.args((profile == Profile::Release).then_some("--release"));
        cargo
            .current_dir(&self.folder)
            .env("CARGO_INCREMENTAL", "0")
            .env("CARGO_PROFILE_RELEASE_STRIP", "symbols");
        seconds(|| assert!(cargo.status().expect("cargo runs").success()))
    }

    /// The bytes in the last release build, which has no symbols.
    pub fn release_size(&self) -> u64 {
        let binary = format!("target/release/scratch{}", std::env::consts::EXE_SUFFIX);
        std::fs::metadata(self.folder.join(binary)).expect("a release build").len()
    }
}
