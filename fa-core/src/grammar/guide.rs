//! A parser that only follows along, to tell a contextual lexer what can come next.

use super::stack::Stack;
use super::table::{Column, Table};

/// A plain stack on a table that has no conflict.
pub struct Guide<'t> {
    table: Table<'t>,
    stack: Stack,
}

impl<'t> Guide<'t> {
    #[inline]
    pub(super) fn new(table: Table<'t>, entry: usize) -> Self {
        Self { table, stack: Stack::new(table.start(entry)) }
    }

    /// Reads a terminal, unless it cannot come next.
    #[inline]
    pub fn take(&mut self, terminal: u32) -> bool {
        let (table, column) = (self.table, Column::of(terminal));
        self.stack.take(table, table.action(self.stack.top, column), column, &mut ()).is_ok()
    }
}
