//! The layout of a grammar's tables, which every engine and the typed parser read.
//!
//! fa-compile writes them, and cannot depend on this crate without slowing every user's build. So
//! its `plan/grammar/layout.rs` repeats the constants, and a test keeps the two files the same.
//!
//! A table is a sequence of little-endian 32-bit *words*, and a *cell* is two of them.
//!
//! | Part | Holds |
//! |---|---|
//! | Header | The engine; how many terminals, rows, reductions and cells there are; where the later parts begin, in words |
//! | Reductions | A cell for each: how many states it pops, and the column of its left side. In an LR automaton its number is its production's |
//! | Rows | Cells, packed by row displacement |
//! | The rest | Each entry's first state, forks, default gotos, sets, templates, runs, and a section: the normal form or the shapes of trees |
//!
//! # Rows
//!
//! A *state* is the offset of its row, and a symbol is a *column*: the end of the input, anything
//! unknown, the terminals, then the nonterminals. The cell at `state + column` holds that column
//! and a move. If it holds another column, it belongs to another row.
//!
//! The cell at `state` holds its flags and its number, then a *note*: in the typed parser's table a
//! word for recovery, and in any other the offset of the state's run, or 0.
//!
//! A *run* is a set of bytes on which a state steps to itself, in a grammar over characters. It is
//! `RUN_RANGES` ranges, each its first byte and then its length less one, repeated to fill a vector.
//! It holds all bytes beyond ASCII, in its last range, or none.
//!
//! | Move | Is |
//! |---|---|
//! | 0 | None |
//! | A state | A *step*, which replaces the top of the stack |
//! | `PUSH` and a state | A shift |
//! | `REDUCE` and a number | That reduction |
//! | `PUSH`, `REDUCE` and a number | A shift to a state that only ever makes that reduction, and so has no row |
//! | `ACCEPT` | The input is a sentence. Unless it is part of a fork, the flag `ACCEPTS` stands for it |
//! | `FORK` and an offset | Two words there: a move, and the other moves |
//!
//! # Implied moves
//!
//! In a large table most moves have no cell. A *set* has a bit for each column, and a *template* a
//! move for each; rows share both. A state with the flag `IMPLIES` has two cells before its row.
//! Unlike yacc's default reductions, the sets keep every look-ahead exact.
//!
//! ```text
//! action(state, column):
//!     if the cell at state + column has this column:     its move
//!     (set, reduction) = the cell at state - 1;  if set has column:  reduction
//!     (set, template)  = the cell at state - 2;  if set has column:  template[column]
//!     otherwise none
//! goto(state, column):
//!     if the cell at state + column has this column:     its move
//!     otherwise the column's default
//! ```

/// The column of text that is no terminal. No row has it.
pub const UNKNOWN: u32 = FIRST_TERMINAL - 1;

// fa-compile repeats all that follows.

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
