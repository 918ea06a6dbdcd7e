//! `#[derive(Lexer)]`.

use super::Expansion;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::emit::lexer::{Notation, picture};
use crate::plan::lexer::LexerPlan;
use crate::spec::lexer::{LexerProblem, LexerSpec};
use crate::{emit, plan, spec, text};
use proc_macro2::TokenStream;
use std::path::Path;
use syn::LitStr;

/// The items that follow a lexer's enum. `export_dir` starts at `root`.
pub fn lexer(item: TokenStream, root: &Path) -> Expansion {
    let mut diagnostics = Diagnostics::default();
    let Some(spec) = spec::lexer::read(item, &mut diagnostics) else {
        return Expansion { diagnostics, ..Expansion::default() };
    };
    let plan = plan::lexer::plan(&spec, &mut diagnostics).filter(|_| !diagnostics.has_errors());
    if let (Some(plan), Some(target)) = (&plan, &spec.export_dir) {
        diagnostics.take(export(&spec, plan, target, root));
    }
    Expansion { code: emit::lexer::lexer(&spec, plan.as_ref()), diagnostics, files: Vec::new() }
}

/// Writes the file that `target` names, or both pictures if it names a folder.
fn export(
    spec: &LexerSpec,
    plan: &LexerPlan,
    target: &LitStr,
    root: &Path,
) -> Result<(), Diagnostic> {
    let path = root.join(target.value());
    let notations = [("dot", Notation::Dot), ("mmd", Notation::Mermaid)];
    let files = match notations.iter().find(|(ending, _)| {
        path.extension().is_some_and(|found| found.eq_ignore_ascii_case(ending))
    }) {
        Some(&(_, notation)) => vec![(path, notation)],
        None => notations
            .map(|(ending, notation)| {
                (path.join(format!("{}.{ending}", spec.name).to_lowercase()), notation)
            })
            .into(),
    };
    files.into_iter().try_for_each(|(file, notation)| {
        let written = std::fs::create_dir_all(file.with_file_name(""))
            .and_then(|()| text::write_atomically(&file, picture(spec, plan, notation).as_bytes()));
        written.map_err(|cause| {
            Diagnostic::warning(
                target.span(),
                LexerProblem::ExportFailed { path: file.display().to_string(), cause },
            )
        })
    })
}
