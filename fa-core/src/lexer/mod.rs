//! Lexers: what users hold, and in `engine` what finds their tokens.

mod callback;
pub(crate) mod engine;
mod indentation;
mod iter;
mod kept;
mod lex;
#[cfg(feature = "alloc")]
mod line_index;
mod modes;
mod next;
#[cfg(feature = "alloc")]
mod pages;
#[cfg(feature = "rayon")]
mod par_scan;
mod peek;
#[cfg(feature = "alloc")]
mod scan;
mod scan_support;
pub mod source;
mod spanned;
#[cfg(feature = "alloc")]
pub(crate) mod stream;
#[cfg(feature = "rayon")]
mod turns;

pub use callback::{Filter, FilterResult, Skip, skip};
pub use iter::{Lexer, Span};
pub use lex::{Extended, Lex, TokenType};
#[cfg(feature = "alloc")]
pub use line_index::{ColumnUnit, LineIndex, Position};
pub use modes::ModeError;
#[cfg(feature = "alloc")]
pub use scan::{InputTooLarge, Scan};
pub use spanned::SpannedIter;
#[cfg(feature = "std")]
pub use stream::ReadTokens;
#[cfg(feature = "alloc")]
pub use stream::{Batch, Stream, StreamError, StreamErrorKind};

/// What generated lexers and the `fa` command call.
pub mod private {
    pub use super::callback::{
        Action, AsReturned, Called, Returned, SkipResult, call, field_action, unit_action,
    };
    #[cfg(feature = "std")]
    pub use super::engine::Interpreter;
    pub use super::engine::outcome::{self, Found};
    pub use super::engine::{Kernel, Machine, Tables, direct};
    #[cfg(feature = "alloc")]
    pub use super::indentation::{Blocks, Excerpt};
    pub use super::indentation::{Indented, Marker, Role};
    pub use super::kept::{KeepNothing, Keeper, Kept};
    pub use super::lex::{Extended, TokenType};
    pub use super::modes::{Change, Modal, ModeStack, OneMode};
    pub use super::scan_support::{NeedsAlloc, NeedsRayon};
    pub use super::source::sealed::Streamable;
}
