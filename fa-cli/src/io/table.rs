//! Rows of text in aligned columns.

use std::fmt;

use fa_automata::collections::CollectVec;
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::escape::visible;

/// A longer cell pushes the rest of its own row aside instead of widening every row.
const WIDEST_COLUMN: usize = 60;

/// A table with an optional header row. Rows may differ in length.
#[derive(Default)]
pub struct Table {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(header: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { header: header.into_iter().map_vec(Into::into), rows: Vec::new() }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = impl Into<String>>) {
        self.rows.push(cells.into_iter().map_vec(Into::into));
    }

    pub fn map_cells(mut self, change: impl Fn(&str) -> String) -> Self {
        self.header
            .iter_mut()
            .chain(self.rows.iter_mut().flatten())
            .for_each(|cell| *cell = change(cell));
        self
    }

    pub fn json(&self) -> Value {
        json!({ "header": self.header, "rows": self.rows })
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = || Some(&self.header).filter(|h| !h.is_empty()).into_iter().chain(&self.rows);
        let mut widths = Vec::new();
        for cells in lines() {
            widths.resize(widths.len().max(cells.len()), 0);
            for (width, cell) in widths.iter_mut().zip(cells) {
                *width = visible(cell).width().min(WIDEST_COLUMN).max(*width);
            }
        }
        for cells in lines() {
            let mut line = String::new();
            for (cell, width) in cells.iter().zip(&widths) {
                let cell = visible(cell);
                line.push_str(&cell);
                line.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width()) + 2));
            }
            writeln!(f, "{}", line.trim_end())?;
        }
        Ok(())
    }
}
