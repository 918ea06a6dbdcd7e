//! All that the search knows of a parser's tables.

use crate::grammar::table::{self, Move, Table};

/// A state of the automaton.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct State(pub u32);

/// A terminal's number, or for the end of the input the number of terminals.
#[derive(Clone, Copy)]
pub struct Column(pub u32);

/// A state may reduce on a look-ahead that is rejected afterwards.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Shift(State),
    Reduce { length: u32, left: u32 },
    Accept,
    Reject,
}

/// A deterministic LR automaton.
pub trait Automaton: Copy {
    fn start(self) -> State;
    fn terminals(self) -> u32;
    fn action(self, state: State, column: Column) -> Action;
    /// The length and the left side of the reduction that a state makes whatever comes next, if that
    /// is known without reading its row.
    fn only_reduction(self, state: State) -> Option<(u32, u32)>;
    /// It is asked only for a goto that exists.
    fn goto(self, state: State, left: u32) -> State;

    #[inline]
    fn end(self) -> Column {
        Column(self.terminals())
    }

    /// None for what is no terminal of the grammar.
    #[inline]
    fn column(self, terminal: u32) -> Option<Column> {
        (terminal < self.terminals()).then_some(Column(terminal))
    }
}

/// The table that trees come from, and the number of an entry rule.
impl Automaton for (Table<'_>, usize) {
    #[inline]
    fn start(self) -> State {
        State(self.0.start(self.1).0)
    }

    #[inline]
    fn terminals(self) -> u32 {
        self.0.terminals()
    }

    #[inline]
    fn action(self, state: State, Column(number): Column) -> Action {
        let is_end = number == self.terminals();
        let column = if is_end { table::Column::END } else { table::Column::of(number) };
        match self.0.action(table::State(state.0), column).decode() {
            Move::Shift(to) => Action::Shift(State(to.0)),
            Move::Reduce(it) => Action::Reduce { length: self.0.length(it), left: self.0.left(it) },
            Move::Accept => Action::Accept,
            Move::None | Move::Step(_) | Move::Fork => Action::Reject,
        }
    }

    #[inline]
    fn only_reduction(self, state: State) -> Option<(u32, u32)> {
        table::State(state.0).only_reduction().map(|it| (self.0.length(it), self.0.left(it)))
    }

    #[inline]
    fn goto(self, state: State, left: u32) -> State {
        match self.0.goto(table::State(state.0), left).decode() {
            Move::Shift(to) => State(to.0),
            _ => unreachable!("every goto of an LR(1) table pushes one state"),
        }
    }
}
