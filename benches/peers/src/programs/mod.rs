//! Lexers as programs use them, written once for both generators, and logos's side of them.

mod consumers;
mod habits;
mod morphing;
mod sub_lexers;

pub use consumers::Ready;
pub use habits::MARK;

/// Defines the modules `rust`, `c`, `habits`, `morphing` and `sub_lexers` for a generator: its
/// derive, its attribute, and more attributes for each enum. Its `Lexer` and `Skip` must be in scope.
#[macro_export]
macro_rules! programs {
    ($derive:path, $options:ident $(, #[$more:meta])?) => {
        /// Ordinary use of the Rust tokens.
        pub mod rust {
            use super::*;
            $crate::rust_tokens!(
                @ $derive, $options, [(&'s str)] [, |lex| $crate::programs::integer(lex.slice())] [(u64)]
                $(#[$more])? #[allow(missing_docs)] pub enum Token<'s>
            );
            $crate::consumers!();
        }

        /// Ordinary use of the C tokens.
        pub mod c {
            use super::*;
            $crate::c_tokens!(
                @ $derive, $options, [(&'s str)] [, |lex| $crate::programs::integer(lex.slice())] [(u64)]
                $(#[$more])? #[allow(missing_docs)] pub enum Token<'s>
            );
            $crate::consumers!();
        }

        /// Ways of using a lexer that throw away what it has read ahead.
        pub mod habits {
            use super::{rust::Token, *};
            $crate::habits!($derive, $options $(, #[$more])?);
        }

        /// A lexer that morphs for strings and their interpolations.
        pub mod morphing {
            use super::*;
            $crate::morphing!($derive, $options $(, #[$more])?);
        }

        /// A lexer whose callbacks run other lexers.
        pub mod sub_lexers {
            use super::*;
            $crate::sub_lexers!($derive, $options $(, #[$more])?);
        }
    };
}

/// The value of an integer's decimal or hexadecimal digits.
#[inline]
pub fn integer(text: &str) -> u64 {
    let (digits, radix) = text.strip_prefix("0x").map_or((text, 10), |digits| (digits, 16));
    let digits = digits.chars().filter(|&it| it != '_').map_while(|it| it.to_digit(radix));
    digits.fold(0, |value: u64, digit| value.wrapping_mul(radix.into()).wrapping_add(digit.into()))
}

/// The programs on logos.
pub mod on_logos {
    use logos::{Lexer, Logos, Skip};
    programs!(Logos, logos);
}
