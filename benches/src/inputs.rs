//! Real text to measure on: the sources of registry crates, and the JSON corpus.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// A named text.
pub struct Input {
    /// What the tables call it.
    pub name: &'static str,
    /// The text.
    pub text: String,
}

/// sqlite3.c and the Lua 5.4 sources.
pub fn c_sources() -> Vec<Input> {
    let sqlite = read(&package("libsqlite3-sys").join("sqlite3/sqlite3.c"));
    vec![
        Input { name: "sqlite3.c", text: sqlite },
        Input { name: "Lua 5.4 sources", text: lua_files().concat() },
    ]
}

/// The C sources of Lua 5.4, file by file.
pub fn lua_files() -> Vec<String> {
    let is_wanted = |path: &PathBuf| {
        path.file_name().is_some_and(|name| name.to_string_lossy().starts_with("lua-5.4"))
    };
    let folder = entries(&package("lua-src")).into_iter().find(is_wanted);
    files(&folder.expect("lua-src holds Lua 5.4"), &["c", "h"])
}

/// The sources of tokio, file by file.
pub fn tokio_files() -> Vec<String> {
    files(&package("tokio").join("src"), &["rs"])
}

/// The sources of syn and of regex-automata.
pub fn rust_sources() -> Vec<Input> {
    [("syn sources", "syn"), ("regex-automata sources", "regex-automata")]
        .map(|(name, source)| Input { name, text: joined(&package(source).join("src"), &["rs"]) })
        .into()
}

/// The same sources, file by file.
pub fn rust_files() -> Vec<String> {
    ["syn", "regex-automata"]
        .into_iter()
        .flat_map(|name| files(&package(name).join("src"), &["rs"]))
        .collect()
}

/// The manifests of syn, regex-automata and pest as their authors wrote them, and the workspace's
/// lock file.
pub fn toml_files() -> Vec<Input> {
    let manifest = |name| read(&package(name).join("Cargo.toml.orig"));
    let lock = read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../Cargo.lock"));
    vec![
        Input {
            name: "Three manifests",
            text: ["syn", "regex-automata", "pest"].map(manifest).concat(),
        },
        Input { name: "Cargo.lock", text: lock },
    ]
}

/// The folder that `FA_TESTDATA` names. Without it, says that `rows` are left out.
pub fn testdata(rows: &str) -> Option<PathBuf> {
    let folder = std::env::var_os("FA_TESTDATA").map(PathBuf::from);
    if folder.is_none() {
        println!("FA_TESTDATA is not set, so these rows are left out: {rows}");
    }
    // Cargo runs benchmarks in their package; the user wrote the path in the workspace.
    folder.map(|folder| Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder))
}

/// The three files of the JSON corpus, or none without `FA_TESTDATA`.
pub fn json_corpus() -> Vec<Input> {
    let names = ["twitter.json", "citm_catalog.json", "canada.json"];
    let Some(folder) = testdata(&names.join(", ")) else { return Vec::new() };
    names.map(|name| Input { name, text: read(&folder.join("corpus").join(name)) }).into()
}

/// The source folder of the newest release of a registry crate that the workspace uses.
fn package(name: &str) -> PathBuf {
    static METADATA: LazyLock<serde_json::Value> = LazyLock::new(|| {
        let output = Command::new(env!("CARGO"))
            .args(["metadata", "--format-version=1"])
            .current_dir(env!("CARGO_MANIFEST_DIR"))
            .output()
            .expect("cargo runs");
        assert!(
            output.status.success(),
            "cargo metadata: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        serde_json::from_slice(&output.stdout).expect("cargo metadata prints JSON")
    });
    let packages = METADATA["packages"].as_array().expect("a list of packages");
    let found = packages.iter().rfind(|package| package["name"] == name);
    let manifest = found.and_then(|package| package["manifest_path"].as_str());
    Path::new(manifest.unwrap_or_else(|| panic!("{name} is not a dependency"))).with_file_name("")
}

/// All files below `folder` with one of these endings, as one text, in a fixed order.
fn joined(folder: &Path, endings: &[&str]) -> String {
    files(folder, endings).concat()
}

fn files(folder: &Path, endings: &[&str]) -> Vec<String> {
    let texts = |path: PathBuf| match path.extension() {
        _ if path.is_dir() => files(&path, endings),
        Some(ending) if endings.iter().any(|wanted| ending == *wanted) => vec![read(&path)],
        _ => Vec::new(),
    };
    entries(folder).into_iter().flat_map(texts).collect()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<_> = entries.map(|entry| entry.expect("a readable folder").path()).collect();
    paths.sort();
    paths
}

fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}
