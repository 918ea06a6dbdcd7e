//! Lexers, recognizers and parsers, generated at build time.

#![no_std]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod class_map;
#[cfg(feature = "alloc")]
mod grammar;
mod packed;
#[cfg(feature = "alloc")]
mod parser;
mod recognizer;
mod vector;
mod wording;

#[cfg(feature = "alloc")]
pub use grammar::{Children, Derivation, Exhausted, Forest, Node, Tree, TreeCount, Trees};
#[cfg(feature = "alloc")]
pub use parser::{ActionError, ParseError, ParseErrorKind, Terminal};
pub use recognizer::{Matcher, Mismatch, Status};

/// Turns regular languages into functions.
///
/// ```
/// fa::recognizer! {
///     /// Lower-case words joined by hyphens.
///     pub Slug = "[a-z0-9]+(-[a-z0-9]+)*";
///     pub UserName = Slug & ".{3,32}" & !"admin|root";
///     #[search] pub Date = "[0-9]{4}-[0-9]{2}-[0-9]{2}";
///     assert subset(UserName, Slug);
/// }
///
/// const _: () = assert!(Slug::matches("a-b"));
/// assert!(!UserName::matches("root"));
/// assert_eq!(Date::find("due 2031-05-09"), Some(4..14));
/// assert_eq!(Date::check("2031/05").unwrap_err().to_string(), "expected `-` at byte 4");
/// ```
///
/// Each name becomes a unit struct with the functions `matches` and `matches_bytes`, which are
/// `const`, `prefix`, `check` (see [`Mismatch`]) and `matcher` (see [`Matcher`]). None allocates,
/// and each takes linear time.
///
/// | Notation, loosest first | Language |
/// |---|---|
/// | `A \| B` | Union |
/// | `A & B`, `A - B` | Intersection, difference |
/// | `A B` | Concatenation |
/// | `!A` | Complement |
/// | `"regex"`, `Name`, `abnf("file", "rule")`, `(A)` | A regex, another recognizer of the block, an ABNF rule |
///
/// | Attribute | Effect |
/// |---|---|
/// | `#[search]` | Adds `find` and `find_iter`, with the regex crate's ranges; for a combined language, leftmost and then longest |
/// | `#[bytes]` | Reads bytes that need not be UTF-8 |
/// | `#[backend(match)]`, `#[backend(table)]` | Overrides the choice between branches and tables |
/// | `#[budget(N)]` | Allows N million steps for building it |
/// | `#[allow_empty]` | Silences the warning about a language without strings |
///
/// `assert equal(A, B);`, `assert subset(A, B);` and `assert disjoint(A, B);` fail the build with
/// the shortest string that breaks them. A first line `#![crate = path]` names a renamed `fa`.
#[cfg(feature = "derive_regular")]
pub use fa_macros::recognizer;

#[doc = include_str!("parser/macro.md")]
#[cfg(feature = "derive")]
pub use fa_macros::grammar;

/// What generated code and the `fa` command call. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use crate::class_map::{ClassMap, decode};
    pub use crate::packed::Packed;
    pub use crate::vector::*;

    /// The engines of `grammar!`.
    #[cfg(feature = "alloc")]
    pub mod grammar {
        pub use crate::grammar::{
            Alphabet, Chart, Deriver, Exhausted, Failure, Lexeme, Limits, Recognizer, Step,
        };
    }

    /// The typed parser of `grammar!`, and its errors.
    #[cfg(feature = "alloc")]
    pub mod parser {
        pub use crate::parser::*;
    }

    /// Tables and searches of recognizers.
    pub mod recognizer {
        pub use crate::recognizer::*;
    }

    /// Sets of characters in words.
    pub mod wording {
        pub use crate::wording::{Alphabet, Expected, List, Symbol, merged};
    }
}
