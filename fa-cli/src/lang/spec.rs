//! A Rust file with lexers, recognizers and grammars, and picking one of them.

use std::path::PathBuf;

use fa_compile::build::{Item, ItemKind, SpecFile, crate_root};
use fa_compile::diagnostic::Diagnostics;
use fa_compile::regular::Unit;
use fa_compile::toolkit::Dfa;

use super::Language;
use super::lexer::Lexer;
use super::load::no_such_name;
use super::rules::Rules;
use crate::context::Context;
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
    pub file: SpecFile,
}

impl Spec {
    pub fn parse(source: Source) -> Result<Self, Failure> {
        let file = SpecFile::parse(&source.name, source.text, &crate_root(&source.name))?;
        Ok(Self { path: source.name, file })
    }

    /// The code unless there are errors, and every error and warning.
    pub fn generate(&self) -> (Option<String>, Vec<Report>) {
        let generated = self.file.generate();
        (generated.code, generated.messages.into_iter().map(Report::from).collect())
    }

    pub fn language(
        &self,
        name: Option<&str>,
        wanted: Wanted,
        cx: &Context,
    ) -> Result<Language, Failure> {
        let item = match name {
            Some(name) => self.item(name)?,
            None => self.only_item(wanted)?,
        };
        Ok(match item.kind {
            ItemKind::Lexer => {
                Language::Lexer(Box::new(Lexer::from_item(self, item.tokens.clone(), cx)?))
            }
            ItemKind::Grammar => Language::Rules(Box::new(Rules::from_item(self, item, cx)?)),
            ItemKind::Recognizer => {
                let (dfa, unit) = self.file.recognizer(&item.name)?;
                let machine = Dfa::from_pipeline(dfa).to_automaton().trim();
                if unit == Unit::Char { Language::Regex(machine) } else { Language::Bytes(machine) }
            }
        })
    }

    pub fn item(&self, name: &str) -> Result<&Item, Failure> {
        let items = self.file.items();
        let names: Vec<&str> = items.iter().map(|item| item.name.as_str()).collect();
        items
            .iter()
            .find(|item| item.name == name)
            .ok_or_else(|| no_such_name(&self.path, name, &names))
    }

    fn only_item(&self, wanted: Wanted) -> Result<&Item, Failure> {
        let mut candidates: Vec<&Item> =
            self.file.items().iter().filter(|item| wanted.fits(item.kind)).collect();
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
                let names: Vec<&str> = candidates.iter().map(|item| item.name.as_str()).collect();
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
                self.file.messages(diagnostics).into_iter().map(Report::from).collect(),
            )),
        }
    }
}
