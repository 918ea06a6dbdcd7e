//! What a build script owes Cargo: the files it read, its warnings, and its output in `OUT_DIR`.

use super::message::{Error, printable};
use super::spec_file::{Generated, SpecFile, crate_root};
use crate::text::write_atomically;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, fs, panic, thread};

/// Turns a Rust file that holds fa's items into code that needs no macro.
///
/// Call it from a build script. `spec` is relative to the crate's Cargo.toml, and the code goes to
/// the file of the same name in `OUT_DIR`. Everything else in the file carries over, but for plain
/// comments.
///
/// It tells Cargo of every file that it reads, and of its warnings. The same input gives the same
/// bytes, and an output that is up to date is not touched.
///
/// ```no_run
/// // build.rs
/// fn main() -> Result<(), fa_compile::Error> {
///     fa_compile::generate("spec/tokens.rs")
/// }
/// ```
///
/// The crate then has `include!(concat!(env!("OUT_DIR"), "/tokens.rs"));`.
///
/// # Errors
///
/// With every mistake in the file, or when a file cannot be read or written. The earlier output is
/// then left as it was.
pub fn generate(spec: impl AsRef<Path>) -> Result<(), Error> {
    let spec = spec.as_ref();
    rerun_if_changed(spec);
    let root = manifest_folder().unwrap_or_else(|| crate_root(spec));
    let generated = on_large_stack(|| Ok(SpecFile::read(spec, &root)?.generate()))?;
    let code = report(generated)?;
    let output = output_path(Path::new(spec.file_name().unwrap_or_default()))?;
    claim(&output, spec)?;
    write(&output, &code)
}

pub(super) fn manifest_folder() -> Option<PathBuf> {
    env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from)
}

/// Parsing and printing Rust recurse, unoptimised, and a main thread may have only 1 MB.
pub(super) fn on_large_stack<T: Send>(
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(64 << 20).spawn_scoped(scope, work);
        let worker = worker
            .map_err(|error| Error::single(format!("cannot start a thread: {error}"), None))?;
        worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}

fn rerun_if_changed(path: &Path) {
    println!("cargo::rerun-if-changed={}", printable(&path.to_string_lossy()));
}

/// Tells Cargo of the files read and the warnings, and gives the code if there is any.
pub(super) fn report(generated: Generated) -> Result<String, Error> {
    let Generated { code, messages, mut files } = generated;
    files.sort();
    files.dedup();
    files.iter().for_each(|file| rerun_if_changed(file));
    let Some(code) = code else { return Err(Error::new(messages)) };
    for line in messages.iter().flat_map(|message| message.warning_lines()) {
        println!("cargo::warning={line}");
    }
    Ok(code)
}

/// `name` in `OUT_DIR`. An absolute path stays as it is.
pub(super) fn output_path(name: &Path) -> Result<PathBuf, Error> {
    match env::var_os("OUT_DIR") {
        _ if name.is_absolute() => Ok(name.to_owned()),
        Some(folder) => Ok(Path::new(&folder).join(name)),
        None => Err(Error::single(
            "OUT_DIR is not set: call this from a build script, or run `fa generate`",
            None,
        )),
    }
}

/// Refuses an output that would replace its own spec, or the output of another one.
fn claim(output: &Path, spec: &Path) -> Result<(), Error> {
    static SPECS: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());
    let real = |path: &Path| fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let mut specs = SPECS.lock().unwrap_or_else(PoisonError::into_inner);
    let first = specs.entry(output.to_owned()).or_insert_with(|| spec.to_owned());
    let (shown, output_shown) = (spec.display(), output.display());
    let clash = if real(spec) == real(output) {
        format!("the code for {shown} would replace that file: move it to a folder of its own")
    } else if real(first) != real(spec) {
        format!(
            "{} and {shown} would both be written to {output_shown}: rename one",
            first.display()
        )
    } else {
        return Ok(());
    };
    Err(Error::single(clash, None))
}

pub(super) fn write(output: &Path, code: &str) -> Result<(), Error> {
    let folder = output.parent().map_or(Ok(()), fs::create_dir_all);
    folder.and_then(|()| write_atomically(output, code.as_bytes())).map_err(|error| {
        Error::single(format_args!("cannot write {}: {error}", output.display()), None)
    })
}
