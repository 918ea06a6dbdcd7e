//! Running a lexer's tables with no generated code, for the `fa` command and for tests.

use super::outcome::Found;
use super::{Cursor, Ending, Kernel, Machine, Tables};
use crate::lexer::modes::ModeStack;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering};

/// A lexer made of its tables alone. It runs as the `table` back end does.
pub struct Interpreter<'t> {
    tables: Tables<'t>,
    kernel: Kernel,
    steps: AtomicUsize,
}

impl<'t> Interpreter<'t> {
    /// The lexer whose tables are `bytes`.
    pub fn new(bytes: &'t [u8]) -> Self {
        Self { tables: Tables::new(bytes), kernel: Kernel::fastest(), steps: AtomicUsize::new(0) }
    }

    /// The same with this kernel for windows, so that tests can reach each.
    pub fn with_kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// The tokens of `text`, which must be UTF-8 unless this is a lexer of bytes. Each outcome is
    /// a variant, a rule with a callback, or `ERROR`.
    pub fn tokens<'a>(&'a self, text: &'a [u8]) -> impl Iterator<Item = Found> + 'a {
        self.tokens_from(text, 0)
    }

    /// The tokens of a lexer that begins at offset `at`, as one does in a parallel scan.
    pub fn tokens_from<'a>(
        &'a self,
        text: &'a [u8],
        at: usize,
    ) -> impl Iterator<Item = Found> + 'a {
        self.run(text, at, Ending::Whole)
    }

    /// The tokens of `text` that nothing after it can change.
    pub fn partial_tokens<'a>(&'a self, text: &'a [u8]) -> impl Iterator<Item = Found> + 'a {
        self.run(text, 0, Ending::Partial)
    }

    /// How many bytes its scanners have read so far, outside trailing contexts.
    pub fn steps(&self) -> usize {
        self.steps.load(Ordering::Relaxed)
    }

    fn run<'a>(
        &'a self,
        text: &'a [u8],
        at: usize,
        ending: Ending,
    ) -> impl Iterator<Item = Found> + 'a {
        let mut cursor = Cursor::<&'a Interpreter<'a>>::new(self, at, ending);
        core::iter::from_fn(move || {
            let outcome = cursor.next_outcome(text)?;
            Some(Found { outcome, start: cursor.start, end: cursor.end })
        })
    }
}

impl Machine for &Interpreter<'_> {
    type Modes = ModeStack;
    type DeadEndSets = Vec<u64>;
    const WINDOWS: bool = true;
    const DIRECT: bool = false;

    fn tables(&self) -> &Tables<'_> {
        &self.tables
    }

    fn eof(&self) -> Option<u16> {
        Some(self.tables.eof).filter(|&eof| eof != super::outcome::END)
    }

    fn kernel(&self, _: usize) -> Option<Kernel> {
        Some(self.kernel)
    }

    fn dead_end_sets(&self) -> Vec<u64> {
        alloc::vec![0; self.tables.dead_end_words()]
    }

    fn count_steps(&self, bytes: usize) {
        self.steps.store(self.steps().wrapping_add(bytes), Ordering::Relaxed);
    }
}
