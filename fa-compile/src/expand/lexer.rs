//! `#[derive(Lexer)]` and `#[derive(Logos)]`.

use super::Expansion;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::emit::lexer::{Notation, picture};
use crate::plan::lexer::LexerPlan;
use crate::spec::lexer::{Dialect, LexerProblem, LexerSpec};
use crate::{emit, plan, spec, text};
use proc_macro2::TokenStream;
use std::path::Path;
use syn::LitStr;

/// The items that follow an enum that derives `Lexer`. `export_dir` starts at `root`.
pub fn lexer(item: TokenStream, root: &Path) -> Expansion {
    lexer_in(Dialect::Fa, item, Some(root))
}

/// The same for either derive. Without `export_root`, `export_dir` writes nothing.
pub fn lexer_in(dialect: Dialect, item: TokenStream, export_root: Option<&Path>) -> Expansion {
    let mut diagnostics = Diagnostics::default();
    let code = match &spec::lexer::read_in(dialect, item, &mut diagnostics) {
        Some(spec) => code(spec, export_root, &mut diagnostics),
        None => TokenStream::new(),
    };
    if dialect == Dialect::Logos {
        diagnostics = in_logos_words(diagnostics);
    }
    Expansion { code, diagnostics, files: Vec::new() }
}

/// Plans and emits a lexer that has been read. After an error it gives a stub.
pub(super) fn code(
    spec: &LexerSpec,
    export_root: Option<&Path>,
    diagnostics: &mut Diagnostics,
) -> TokenStream {
    let plan = plan::lexer::plan(spec, diagnostics).filter(|_| !diagnostics.has_errors());
    if let (Some(plan), Some(target), Some(root)) = (&plan, &spec.export_dir, export_root)
        && !is_a_copy(root)
    {
        diagnostics.take(export(spec, plan, target, root));
    }
    emit::lexer::lexer(spec, plan.as_ref())
}

/// The same diagnostics, with advice that names `#[logos(..)]`.
fn in_logos_words(diagnostics: Diagnostics) -> Diagnostics {
    let mut reworded = Diagnostics::default();
    for diagnostic in diagnostics {
        let text = diagnostic.problem.to_string();
        let text = text.replace("`#[lexer(", "`#[logos(").replace("`Lexer` can", "`Logos` can");
        reworded.push(Diagnostic { problem: Box::new(text), ..diagnostic });
    }
    reworded
}

/// Whether the crate at `root` is a copy that Cargo has made, and expects to stay as it is: a package
/// that is being verified, or one from a registry, a vendor folder or a git repository.
fn is_a_copy(root: &Path) -> bool {
    root.join("Cargo.toml.orig").exists()
        || root.join(".cargo-checksum.json").exists()
        || root.ancestors().any(|folder| folder.join(".cargo-ok").exists())
}

/// Writes the file that `target` names, or both pictures if it names a folder.
fn export(
    spec: &LexerSpec,
    plan: &LexerPlan,
    target: &LitStr,
    root: &Path,
) -> Result<(), Diagnostic> {
    let path = root.join(target.value());
    let write = |file: &Path, notation| {
        let written = std::fs::create_dir_all(file.with_file_name(""))
            .and_then(|()| text::write_atomically(file, picture(spec, plan, notation).as_bytes()));
        let Err(cause) = written else { return Ok(()) };
        let problem = LexerProblem::ExportFailed { path: file.display().to_string(), cause };
        Err(Diagnostic::warning(target.span(), problem))
    };
    let inside = |ending: &str| path.join(format!("{}.{ending}", spec.name).to_lowercase());
    match path.extension() {
        Some(ending) if ending.eq_ignore_ascii_case("dot") => write(&path, Notation::Dot),
        Some(ending) if ending.eq_ignore_ascii_case("mmd") => write(&path, Notation::Mermaid),
        _ => {
            write(&inside("dot"), Notation::Dot)?;
            write(&inside("mmd"), Notation::Mermaid)
        }
    }
}
