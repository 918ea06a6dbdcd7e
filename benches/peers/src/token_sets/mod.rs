//! The rules of the lexer benchmarks, written once for both generators, and logos's side of them.

#[macro_use]
mod c;
#[macro_use]
mod json;
#[macro_use]
mod log;
#[macro_use]
mod rust;
#[macro_use]
mod sql;
pub mod template;

use logos::Logos;
use std::ops::Range;

/// The kind that an error token counts as.
pub const ERROR: u16 = 0xFFF1;

/// Folds one token into a checksum. Every side of every row consumes its tokens with this.
#[inline(always)]
pub fn fold(sum: u64, kind: u16, span: Range<usize>) -> u64 {
    sum.rotate_left(7) ^ (u64::from(kind) + 4 * span.start as u64 + 2 * span.end as u64)
}

/// Defines a function from a text to the checksum of its tokens, and one that starts a lexer for each part of a text.
#[macro_export]
macro_rules! checksums {
    ($token:ty) => {
        /// The checksum of all the tokens.
        #[inline(never)]
        pub fn whole(text: &str) -> u64 {
            fold_in(0, text)
        }

        /// The checksum of all the tokens, with a new lexer for each part.
        #[inline(never)]
        pub fn by_part(parts: &[&str]) -> u64 {
            parts.iter().fold(0, |sum, part| fold_in(sum, part))
        }

        #[inline(always)]
        fn fold_in(mut sum: u64, text: &str) -> u64 {
            for (token, span) in <$token>::lexer(text).spanned() {
                sum = $crate::token_sets::fold(
                    sum,
                    token.map_or($crate::token_sets::ERROR, |token| token as u16),
                    span,
                );
            }
            sum
        }
    };
}

macro_rules! with_logos {
    ($($module:ident: $tokens:ident,)*) => {$(
        /// A token set on logos.
        pub mod $module {
            use super::Logos;
            $tokens!(Logos, logos, enum Token);
            checksums!(Token);
        }
    )*};
}

with_logos! {
    logos_c: c_tokens,
    logos_json: json_tokens,
    logos_log: log_tokens,
    logos_rust: rust_tokens,
    logos_sql: sql_tokens,
}
