//! Rows of text in aligned columns.

use std::fmt;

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
    pub fn new(header: &[&str]) -> Self {
        Self::with_columns(header, Vec::new())
    }

    /// A table whose header begins with fixed titles.
    pub fn with_columns(first: &[&str], rest: Vec<String>) -> Self {
        Self { header: cells(first, rest), rows: Vec::new() }
    }

    pub fn row(&mut self, cells: &[&str]) {
        self.long_row(cells, Vec::new());
    }

    pub fn long_row(&mut self, first: &[&str], rest: Vec<String>) {
        self.rows.push(cells(first, rest));
    }

    pub fn map_cells(mut self, change: impl Fn(&str) -> String) -> Self {
        let change_all = |cells: &mut Vec<String>| cells.iter_mut().for_each(|it| *it = change(it));
        change_all(&mut self.header);
        self.rows.iter_mut().for_each(change_all);
        self
    }

    pub fn json(&self) -> Value {
        json!({ "header": self.header, "rows": self.rows })
    }
}

fn cells(first: &[&str], mut rest: Vec<String>) -> Vec<String> {
    let mut cells = Vec::with_capacity(first.len() + rest.len());
    first.iter().for_each(|&cell| cells.push(cell.to_owned()));
    cells.append(&mut rest);
    cells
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
                for _ in 0..width.saturating_sub(cell.width()) + 2 {
                    line.push(' ');
                }
            }
            writeln!(f, "{}", line.trim_end())?;
        }
        Ok(())
    }
}
