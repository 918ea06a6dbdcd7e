//! A finite automaton as a table: a line of letters, then a row for each state.

use std::ops::Range;

use super::draft::{Draft, EdgeLine};
use super::tokens::{Form, Token, Until, cell, leads_to_arrow, letters, word};
use crate::collections::TextInterner;
use crate::format::scan::{Cursor, shown};
use crate::format::{Mistakes, Parsed, mistake};
use crate::words::resembles_empty_set;

pub const EXPECTED_EDGE: &str =
    "expected an edge such as `q0 a -> q1`, or a setting such as `start q0` or `accept q1`";

pub struct Table {
    /// The first may turn out to be the label of the corner.
    columns: Vec<Token>,
    /// Where in its line the second of them stands.
    second_column_at: Option<usize>,
    rows: Vec<Row>,
    has_broken_rows: bool,
}

struct Row {
    state: Token,
    marks: Marks,
    cells: Vec<Vec<Token>>,
    first_cell_at: usize,
    span: Range<usize>,
}

#[derive(Default)]
struct Marks {
    is_start: bool,
    accepts: bool,
}

impl Marks {
    /// Reads the marks and bars before a row's state.
    fn read(line: &mut Cursor) -> Self {
        let mut marks = Self::default();
        loop {
            line.skip_blanks();
            if line.eat("<->") || line.eat("↔") {
                marks = Self { is_start: true, accepts: true };
            } else if line.eat_arrow() || [">", "=>", "⇒"].iter().any(|mark| line.eat(mark)) {
                marks.is_start = true;
            } else if ["*", "∗", "<-", "←"].iter().any(|mark| line.eat(mark)) {
                marks.accepts = true;
            } else if !line.eat("|") {
                return marks;
            }
        }
    }
}

fn is_letter(token: &Token) -> bool {
    token.form != Form::Bare || token.is_epsilon() || token.bare_letter().is_some()
}

fn skip_bars(line: &mut Cursor) {
    line.skip_blanks();
    while line.eat("|") {
        line.skip_blanks();
    }
}

impl Table {
    pub fn is_marked_row(line: &Cursor) -> bool {
        let mut line = line.clone();
        let marks = Marks::read(&mut line);
        (marks.is_start || marks.accepts) && !leads_to_arrow(line)
    }

    /// Reads the line of letters. `next` is the line after it.
    pub fn new(line: &mut Cursor, next: Option<&Cursor>) -> Parsed<Self> {
        let span = line.rest_span();
        skip_bars(line);
        // A label of several letters, such as `State` or `Q/Σ`, is known at once.
        let label =
            line.rest().split(|it: char| it.is_whitespace() || it == '|').next().unwrap_or("");
        let is_long_label = label.chars().count() > 1
            && !crate::is_epsilon(label)
            && !label.contains(',')
            && !label.starts_with(['[', '\\'])
            && !line.at_quote()
            && next.is_some_and(|next| Self::is_marked_row(next) || !leads_to_arrow(next.clone()));
        let mut after_label = line.clone();
        after_label.at += label.len();
        skip_bars(&mut after_label);
        // In `name = a b`, a rule of some grammar, the name is no label.
        let may_be_label = !after_label.rest().starts_with(['=', ':']);
        let is_long_label = is_long_label && may_be_label;
        let second_column_at = (may_be_label && !is_long_label).then(|| after_label.column());
        let mut columns =
            letters(if is_long_label { &mut after_label } else { line }, Until::Arrow)?;
        columns.retain(|column| !["|", "δ", "state"].iter().any(|text| column.is(text)));
        if columns.is_empty() || !columns.iter().all(is_letter) {
            return mistake(span, EXPECTED_EDGE);
        }
        let second_column_at = second_column_at.filter(|_| label != "δ");
        Ok(Self { columns, second_column_at, rows: Vec::new(), has_broken_rows: false })
    }

    /// `-> * state cell cell …`, where both marks are optional.
    pub fn row(&mut self, line: &mut Cursor) -> Parsed<()> {
        let row = read_row(line).inspect_err(|_| self.has_broken_rows = true)?;
        self.rows.push(row);
        Ok(())
    }

    /// Whether the first letter of the heading labels the column of states: every row is one cell
    /// short, and the letter stands to the left of the cells or is unlike the other letters.
    fn has_corner_letter(&self) -> bool {
        let (Some(second_at), [first, others @ ..]) = (self.second_column_at, &self.columns[..])
        else {
            return false;
        };
        let sort = |token: &Token| {
            token
                .bare_letter()
                .map(|it| (it.is_ascii_lowercase(), it.is_ascii_uppercase(), it.is_ascii_digit()))
        };
        let is_unlike = others.iter().all(|other| sort(other) != sort(first));
        let is_label =
            first.bare_letter().is_some_and(|it| is_unlike && !it.is_ascii_digit() || it == 'q');
        let code = |token: &Token| token.bare_letter().map(u32::from);
        let begins_run = code(first).map(|it| it + 1) == others.first().and_then(code);
        !others.is_empty()
            && !self.rows.is_empty()
            && self.rows.iter().all(|row| row.cells.len() == others.len())
            && (is_label
                || !begins_run && self.rows.iter().all(|row| row.first_cell_at == second_at))
    }

    pub fn finish(mut self, draft: &mut Draft, mistakes: &mut Mistakes) {
        if self.rows.is_empty() && !self.has_broken_rows {
            mistakes.add(self.columns[0].span.clone(), "this line has no arrow, and no rows of a table follow it: an edge is `FROM LETTER -> TO`");
        }
        if self.has_corner_letter() {
            self.columns.remove(0);
        }
        let mut with_rows = TextInterner::default();
        self.rows.iter().for_each(|row| _ = with_rows.insert(&row.state.text));
        let is_nothing = |token: &Token| {
            let is_dash =
                token.form == Form::Bare && token.text.chars().all(|it| "-–—−_".contains(it));
            (is_dash || token.bare_letter().is_some_and(resembles_empty_set))
                && !with_rows.contains(&token.text)
        };
        let mut seen = TextInterner::default();
        for Row { state, marks, mut cells, span, .. } in self.rows {
            // The star may also stand apart, after the state or after the cells.
            let is_star = |cell: &Vec<Token>| matches!(&cell[..], [only] if only.is("*"));
            let star =
                cells.iter().position(is_star).filter(|_| cells.len() == self.columns.len() + 1);
            let accepts = star.map(|at| cells.remove(at)).is_some() || marks.accepts;
            if cells.len() != self.columns.len() {
                let (found, wanted) = (cells.len(), self.columns.len());
                mistakes.add(span, format!("expected a cell for each column after the state: {wanted}, not {found}; an empty cell is `-`"));
                continue;
            }
            if !seen.insert(&state.text) {
                mistakes.warn(
                    state.span.clone(),
                    format!(
                        "`{}` has a row already; it gets the edges of both",
                        shown(&state.text)
                    ),
                );
            }
            draft.starts.extend(marks.is_start.then(|| state.clone()));
            if accepts {
                draft.accepting.get_or_insert_default().push(state.clone());
            }
            for (column, mut targets) in self.columns.iter().zip(cells) {
                targets.retain(|target| !is_nothing(target));
                draft.edges.push(EdgeLine::new(state.clone(), vec![column.clone()], targets));
            }
            draft.states.push(state);
        }
        draft.columns = self.columns;
    }
}

fn read_row(line: &mut Cursor) -> Parsed<Row> {
    let span = line.rest_span();
    let marks = Marks::read(line);
    let mut state = word(line, "a state")?;
    if state.form == Form::Bare && state.text.len() > 1 && state.text.ends_with(':') {
        state.text.pop();
    }
    skip_bars(line);
    let (first_cell_at, mut cells) = (line.column(), Vec::new());
    while !line.at_end() {
        if !line.eat("|") {
            cells.push(cell(line)?);
        }
    }
    Ok(Row { state, marks, cells, first_cell_at, span })
}
