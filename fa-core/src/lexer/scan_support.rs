//! What `Token::scan` and `Token::par_scan` stand on.
//!
//! Generated code cannot see fa's features. It always has both methods, bounded by these traits,
//! which are implemented only when the feature is on.

use super::TokenType;

/// A token type that can be scanned.
#[diagnostic::on_unimplemented(message = "`scan` needs the `alloc` feature of fa-runtime")]
pub trait NeedsAlloc<'s>: TokenType<'s> {
    /// `Result<Scan, InputTooLarge>`.
    type Scanned;

    /// Scans on this thread.
    fn scan_all(source: &'s Self::Source) -> Self::Scanned;
}

/// A token type that can be scanned in parallel.
#[diagnostic::on_unimplemented(message = "`par_scan` needs the `rayon` feature of fa-runtime")]
pub trait NeedsRayon<'s>: NeedsAlloc<'s> {
    /// Scans on rayon's threads.
    fn par_scan_all(source: &'s Self::Source) -> Self::Scanned;
}
