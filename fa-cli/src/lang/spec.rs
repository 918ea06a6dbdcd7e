//! A Rust file with lexers, recognizers and grammars, and picking one of them.

use std::path::{Path, PathBuf};

use fa_automata::collections::CollectVec;
use fa_compile::build::{Item, ItemKind, SpecFile, crate_root};
use fa_compile::diagnostic::{Diagnostics, nearest};

use crate::failure::{Failure, Report};
use crate::io::file::Source;

/// The kind of item that a command has most use for.
#[derive(Clone, Copy)]
pub enum Wanted {
    Any,
    Lexer,
    Grammar,
    /// A recognizer or a grammar.
    Language,
}

impl Wanted {
    fn fits(self, kind: ItemKind) -> bool {
        match self {
            Self::Any => true,
            Self::Lexer => kind == ItemKind::Lexer,
            Self::Grammar => kind == ItemKind::Grammar,
            Self::Language => kind != ItemKind::Lexer,
        }
    }
}

pub struct Spec {
    path: PathBuf,
    pub text: String,
    pub file: SpecFile,
}

impl Spec {
    pub fn parse(source: Source) -> Result<Self, Failure> {
        let file = SpecFile::parse(&source.name, source.text.clone(), &crate_root(&source.name))?;
        Ok(Self { path: source.name, text: source.text, file })
    }

    /// The code unless there are errors, and every error and warning.
    pub fn generate(&self) -> (Option<String>, Vec<Report>) {
        let generated = self.file.generate();
        (generated.code, generated.messages.into_iter().map_vec(Report::from))
    }

    /// The item of this name, or else the only one of the wanted kind.
    pub fn pick(&self, name: Option<&str>, wanted: Wanted) -> Result<&Item, Failure> {
        name.map_or_else(|| self.only_item(wanted), |name| self.item(name))
    }

    pub fn item(&self, name: &str) -> Result<&Item, Failure> {
        let items = self.file.items();
        let names: Vec<&str> = items.iter().map_vec(|item| item.name.as_str());
        items
            .iter()
            .find(|item| item.name == name)
            .ok_or_else(|| no_such_name(&self.path, name, &names))
    }

    fn only_item(&self, wanted: Wanted) -> Result<&Item, Failure> {
        let mut candidates: Vec<&Item> =
            self.file.items().iter().filter(|item| wanted.fits(item.kind)).collect_vec();
        if candidates.is_empty() {
            candidates.extend(self.file.items());
        }
        let path = self.path.display();
        match candidates[..] {
            [item] => Ok(item),
            [] => Err(Failure::new(format!(
                "`{path}` has no `#[derive(Lexer)]`, `recognizer!` or `grammar!`"
            ))),
            [first, ..] => {
                let names: Vec<&str> = candidates.iter().map_vec(|item| item.name.as_str());
                Err(Failure::new(format!("`{path}` has several items: {}", names.join(", ")))
                    .help(format!("name one, as in `@{path}:{}`", first.name)))
            }
        }
    }

    /// The value that a reader gave, unless it found errors. Warnings are left to `fa check`.
    pub fn unless_errors<T>(
        &self,
        value: Option<T>,
        diagnostics: Diagnostics,
    ) -> Result<T, Failure> {
        match value {
            Some(value) if !diagnostics.has_errors() => Ok(value),
            _ => Err(Failure::Reports(
                self.file.messages(diagnostics).into_iter().map_vec(Report::from),
            )),
        }
    }
}

pub fn no_such_name(file: &Path, name: &str, known: &[&str]) -> Failure {
    let failure = Failure::new(format!("`{}` has no `{name}`", file.display()));
    match nearest(name, known.iter().copied()) {
        Some(near) => failure.help(format!("did you mean `{near}`?")),
        None => failure.help(format!("it has {}", known.join(", "))),
    }
}
