//! All of `fa-runtime` but the macros. Use it through that crate.
//!
//! A crate that re-exports a macro cannot start to compile until the macro is built. This one
//! depends on none, so it compiles meanwhile. Large functions that few programs call are `#[inline]`,
//! so that only those programs compile them.

#![no_std]
#![cfg_attr(feature = "forbid_unsafe", deny(unsafe_code))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod class_map;
#[cfg(feature = "grammar")]
mod grammar;
mod hint;
mod lexer;
mod packed;
#[cfg(feature = "grammar")]
mod parser;
mod recognizer;
#[cfg(feature = "grammar")]
mod repair;
mod vector;
mod wording;

#[cfg(feature = "grammar")]
pub use grammar::{Children, Derivation, Forest, Node, Piece, Tree, TreeCount, Trees};
#[cfg(feature = "std")]
pub use lexer::ReadTokens;
pub use lexer::source::{self, Source};
#[cfg(feature = "alloc")]
pub use lexer::{
    Batch, ColumnUnit, InputTooLarge, LineIndex, Position, Scan, Stream, StreamError,
    StreamErrorKind,
};
pub use lexer::{Filter, FilterResult, Lex, Lexer, ModeError, Skip, Span, SpannedIter, skip};
#[cfg(feature = "grammar")]
pub use parser::{ActionError, ParseError, ParseErrorKind, Repair, Terminal};
pub use recognizer::{FieldError, MatchError, Matcher, Mismatch, Status};

/// What generated code and the `fa` command call. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use crate::class_map::{ClassMap, decode};
    pub use crate::packed::{Packed, sparse};
    pub use crate::vector::*;

    /// The engines of `grammar!`.
    #[cfg(feature = "grammar")]
    pub mod grammar {
        pub use crate::grammar::table::{Column, Move, Table};
        pub use crate::grammar::{
            Alphabet, Chart, Deriver, Exhausted, Failure, Lexeme, Limits, Recognizer, Step,
        };
    }

    /// The typed parser of `grammar!`, and its errors.
    #[cfg(feature = "grammar")]
    pub mod parser {
        pub use crate::parser::*;
    }

    /// The parts of generated lexers.
    pub mod lexer {
        pub use crate::lexer::private::*;
    }

    /// Tables and searches of recognizers.
    pub mod recognizer {
        pub use crate::recognizer::*;
    }

    /// Sets of characters in words.
    pub mod wording {
        pub use crate::wording::{Alphabet, Expected, List, Prefixed, Symbol, merged};
    }
}
