//! Code generation without macros, for build scripts and the `fa` command.
//!
//! A *spec file* is a Rust file that holds fa's items. Each is expanded as its macro would expand
//! it, and the rest is kept. The builder writes a spec file in memory, so there is one notation and
//! one path to code.

mod builder;
mod cargo;
mod cfg;
mod expand;
mod format;
mod items;
mod message;
mod spec_file;

pub use crate::diagnostic::Severity;
pub use builder::{Builder, Language, LexerBuilder, RecognizerBuilder, Rule};
pub use cargo::generate;
pub use items::{Item, ItemKind};
pub use message::{Error, Message, Place};
pub use spec_file::{Generated, SpecFile, crate_root};
