//! Generation from build scripts: spec files, the builder, and what Cargo is told.

#![cfg(all(feature = "build", feature = "grammar"))]

mod builder;
mod cargo;
mod hard_patterns;
mod spec_files;

use fa_compile::build::{Generated, SpecFile};
use std::path::Path;

/// What the text of a spec file turns into, or its errors as they are shown.
fn code(spec: &str) -> Result<String, String> {
    let file = SpecFile::parse(Path::new("spec.rs"), spec.into(), Path::new("."));
    let Generated { code, messages, .. } = file.map_err(|error| error.to_string())?.generate();
    code.ok_or_else(|| messages.iter().map(|message| format!("{message}\n\n")).collect())
}
