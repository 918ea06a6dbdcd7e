//! The constants of fa-core's `grammar/layout.rs`, which describes the tables.

/// The words of the header.
pub const ENGINE: usize = 0;
pub const TERMINALS: usize = 1;
pub const ROWS: usize = 2;
pub const REDUCTIONS: usize = 3;
pub const CELLS: usize = 4;
pub const ENTRIES: usize = 5;
pub const DEFAULT_GOTOS: usize = 6;
pub const SECTION: usize = 7;
pub const HEADER_CELLS: usize = 4;

/// The columns of the end of the input and of terminal 0.
pub const END: u32 = 1;
pub const FIRST_TERMINAL: u32 = 3;

/// The bits of a move.
pub const PUSH: u32 = 1 << 31;
pub const REDUCE: u32 = 1 << 30;
pub const ACCEPT: u32 = 1 << 29;
pub const FORK: u32 = 1 << 28;

/// The bit that keeps the cells which describe a state from being taken for a column's.
pub const MARK: u32 = 1 << 31;
/// The flags of a state.
pub const ACCEPTS: u32 = 1 << 30;
pub const IMPLIES: u32 = 1 << 29;
pub const IN_PATTERN: u32 = 1 << 28;

/// A state, and its number, fit in so many bits.
pub const ROW_BITS: u32 = 24;
