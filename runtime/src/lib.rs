//! Lexers, recognizers and parsers, generated at build time.
//!
//! The package is `fa-runtime` and its library is `fa`. Three macros turn regexes and grammars into
//! safe Rust, and explain a mistake in them with an example string.
//!
//! | To | Write | Then see |
//! |---|---|---|
//! | Split text into tokens | [`#[derive(Lexer)]`](macro@Lexer) | [`struct@Lexer`], [`Stream`], [`Scan`], [`LineIndex`] |
//! | Validate or find strings of a regular language | [`recognizer!`] | [`Mismatch`], [`Matcher`] |
//! | Check or parse a context-free language | [`grammar!`] | [`ParseError`], [`Tree`], [`Forest`] |
//!
//! ```
//! use fa::Lexer;
//!
//! #[derive(Lexer, Debug, PartialEq)]
//! #[lexer(skip " +")]
//! enum Token {
//!     #[token("+")]
//!     Plus,
//!     #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
//!     Number(u64),
//! }
//!
//! fa::grammar! {
//!     #[tokens(Token)]
//!     grammar Sum {
//!         sum: u64 = a:sum Token::Plus b:Token::Number => { a + b }
//!                  | n:Token::Number => { n };
//!     }
//! }
//!
//! fa::recognizer! { Year = "[0-9]{4}"; }
//!
//! assert_eq!(Token::lexer("1 + 2").spanned().last(), Some((Ok(Token::Number(2)), 4..5)));
//! assert_eq!(Sum::parse("1 + 2 + 3"), Ok(6));
//! assert!(Year::matches("1969"));
//! ```
//!
//! Patterns have the regex crate's syntax. Offsets and spans are bytes, counted from 0; lines and
//! columns count from 1. The crate `fa-compile` makes the same code from a build script.
//!
//! # Features
//!
//! Without `std` the crate is `no_std`. Lexers and recognizers need no allocator.
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `std` | Yes | `alloc`, streams from `io::Read`, and AVX2 where the processor turns out to have it |
//! | `alloc` | Yes | [`Stream`], [`Scan`], [`LineIndex`], the lexer's faster scanner for long texts, mode stacks of any depth, and all that `grammar!` runs on |
//! | `derive` | Yes | The three macros |
//! | `derive_regular` | Yes | `#[derive(Lexer)]` and `recognizer!` alone, which build faster |
//! | `rayon` | No | `std`, and `par_scan` on lexers without callbacks |
//! | `forbid_unsafe` | No | Safe code in place of every use of `unsafe`, with the same results |

#![no_std]
#![forbid(unsafe_code)]

#[doc(inline)]
pub use fa_core::*;

/// Turns an enum of tokens into a lexer.
///
/// ```
/// use fa::Lexer;
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip r"\s+")]
/// enum Token<'s> {
///     #[token("let")]
///     Let,
///     #[regex(r"\p{XID_Start}\p{XID_Continue}*")]
///     Name(&'s str),
///     #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
///     Number(u64),
/// }
///
/// let tokens: Vec<_> = Token::lexer("let x 7").collect();
/// assert_eq!(tokens, [Ok(Token::Let), Ok(Token::Name("x")), Ok(Token::Number(7))]);
/// ```
///
/// A variant may also have named fields, which take the regex's groups as in [`recognizer!`].
///
/// The longest match wins, and priority breaks ties. The enum gets the functions `lexer` and
/// `lexer_with_extras` (see [`struct@Lexer`]), and without callbacks `scan` and `par_scan`.
///
/// | Attribute | Options |
/// |---|---|
/// | `#[lexer(..)]` on the enum | `skip "re"`, `skip("re", ..)`, `extras = T`, `error = T`, `error(T, callback)`, `utf8 = false`, `subpattern name = "re"`, `type T = U`, `lifetime = 'a`, `crate = path`, `export_dir = "dir"`, `modes(A, B)`, `indentation(newline = N, indent = I, dedent = D, open(..), close(..))`, `backend = auto \| match \| table`, `budget = N`, `allow(..)` |
/// | `#[token("text", ..)]`, `#[regex("re", ..)]` | A callback, `priority = N`, `ignore(case)`, `and = "re"`, `except = "re"`, `followed_by = "re"`, `not_followed_by = "re"`, `mode = A`, `mode(A, B)`, `push = A`, `pop`, `switch = A`, `allow(..)` |
/// | `#[eof]` | None: the variant is given once, at the end |
#[cfg(feature = "derive_regular")]
pub use fa_macros::Lexer;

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
/// A name with fields becomes a struct of them. Each takes the group of its name: as `&str`, as a
/// [`Span`], or parsed by `FromStr`, and in an `Option` if the group can be absent. `parse` makes it
/// from a whole input (see [`MatchError`]), and with `#[search]` `parse_iter` from every match.
///
/// ```
/// fa::recognizer! {
///     #[derive(Debug, PartialEq)]
///     pub Host<'s> { name: &'s str, port: Option<u16> } = "(?<name>[a-z.]+)(:(?<port>[0-9]+))?";
/// }
///
/// assert_eq!(Host::parse("example.org:80"), Ok(Host { name: "example.org", port: Some(80) }));
/// ```
///
/// Any other name becomes a unit struct. Both have the functions `matches` and `matches_bytes`, which are
/// `const`, `prefix`, `check` (see [`Mismatch`]) and `matcher` (see [`Matcher`]). None allocates,
/// and each takes linear time.
///
/// | Notation, loosest first | Language |
/// |---|---|
/// | `A \| B` | Union |
/// | `A & B`, `A - B` | Intersection, difference |
/// | `A B` | Concatenation |
/// | `!A` | Complement |
/// | `"regex"`, `Name`, `abnf("file", "rule")`, `ebnf(..)`, `(A)` | A regex, another recognizer of the block, a rule of a file |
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

#[doc = include_str!("grammar.md")]
#[cfg(feature = "derive")]
pub use fa_macros::grammar;
