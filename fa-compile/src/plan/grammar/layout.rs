//! The constants of fa-core's `grammar/layout.rs`, which describes the tables.

#![allow(dead_code, reason = "the two files are kept the same")]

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
/// Whether the default tree gives the symbol that leads to the state as little text as it can, or
/// as much. With neither flag, that depends on what follows.
pub const ENDS_EARLY: u32 = 1 << 27;
pub const ENDS_LATE: u32 = 1 << 26;
/// All its items lie inside regexes, so it steps, and each of its reductions ends a regex.
pub const STEPS: u32 = 1 << 25;

/// A state, and its number, fit in so many bits.
pub const ROW_BITS: u32 = 24;

/// A run has so many ranges, and repeats each bound so many times.
pub const RUN_RANGES: usize = 4;
pub const RUN_WIDTH: usize = 16;

/// The words of the shapes' header, and of each record.
pub const SHAPE_WORDS: usize = 4;
/// How a production is shown, in the low bits of its record's first word.
pub const SHOWN_AS_RULE: u32 = 0;
pub const SHOWN_AS_CHILDREN: u32 = 1;
pub const SHOWN_AS_LIST_TAIL: u32 = 2;
pub const SHOWN_AS_PATTERN: u32 = 3;
pub const SHOWN_AS_BITS: u32 = 2;
/// The kinds of a production's inner nodes. A leaf's number is added to its kind, and what is less
/// than both is the number of a record.
pub const INNER_LEAF: u32 = 1 << 31;
pub const INNER_END: u32 = INNER_LEAF - 1;
