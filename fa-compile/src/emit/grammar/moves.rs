//! A small LR automaton as code, which takes far fewer instructions than reading its tables.
//!
//! Each arm does all that is known to follow from its state and look-ahead. Where a goto depends
//! on the stack, the arm gives the nonterminal to a second `match`, on the state below.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::numbers;
use super::values::Values;
use crate::collections::Sort;
use crate::context_free::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::context_free::lr::StateId;
use crate::context_free::terminal_set::TerminalSet;
use crate::plan::grammar::moves::Move;
use crate::plan::parser::tables::{Cell, Tables, column};

/// The most statements that are written. A larger automaton would take too long to compile.
const MOST_STATEMENTS: usize = 400;

/// The type `__Moves`: code if the automaton is small, else the runtime's table look-up. With contextual
/// tokens, `doubtful` has each state's look-aheads that must be confirmed before a reduction.
pub(super) fn moves(
    values: &Values<'_>,
    grammar: &Grammar,
    tables: &Tables,
    runs_code: &[bool],
    doubtful: &[TerminalSet],
) -> TokenStream {
    let first_goto = column(grammar, Symbol::Nonterminal(Default::default()));
    let writer = Writer {
        values,
        grammar,
        tables,
        runs_code,
        doubtful,
        first_goto,
        uses_spans: values.uses_spans(),
    };
    let body = if tables.rows.is_empty() { None } else { writer.step() };
    if body.is_none() {
        return lookup(grammar, tables, doubtful);
    }
    quote! {
        struct __Moves;

        impl __fa::Moves for __Moves {
            #[inline(always)]
            #[allow(unreachable_code, unused_mut, clippy::all, clippy::pedantic)]
            fn step<T, E, A: __fa::Actions<T, E>>(
                mut __turn: __fa::Turn<'_, T, A>,
                __column: u32,
            ) -> ::core::result::Result<(), __fa::Halt<E>> {
                #body
            }
        }
    }
}

fn lookup(grammar: &Grammar, tables: &Tables, doubtful: &[TerminalSet]) -> TokenStream {
    let set = |bits: &mut Vec<u8>, at: usize| {
        bits.resize(bits.len().max(at / 8 + 1), 0);
        bits[at / 8] |= 1 << (at % 8);
    };
    let (mut rows, mut columns) = (Vec::new(), Vec::new());
    for (state, lookaheads) in doubtful.iter().enumerate() {
        for terminal in lookaheads.iter() {
            set(&mut rows, tables.offset(StateId::new(state)));
            set(&mut columns, column(grammar, Symbol::Terminal(terminal)).into());
        }
    }
    if rows.is_empty() {
        return quote! { use __fa::Lookup as __Moves; };
    }
    let (rows, columns) = (Literal::byte_string(&rows), Literal::byte_string(&columns));
    quote! {
        struct __Moves;

        impl __fa::Doubtful for __Moves {
            const ROWS: &'static [u8] = #rows;
            const COLUMNS: &'static [u8] = #columns;
        }
    }
}

/// Statements, and the nonterminal whose goto is still to be found, unless they end in a state.
struct Chain {
    statements: Vec<TokenStream>,
    open: Option<u16>,
}

/// The arms of a `match`, with equal bodies joined.
#[derive(Default)]
struct Arms(Vec<(Vec<usize>, String, TokenStream)>);

impl Arms {
    /// Adds an arm, and says whether its body is new.
    fn add(&mut self, pattern: usize, body: TokenStream) -> bool {
        let text = body.to_string();
        for (patterns, known, _) in &mut self.0 {
            if *known == text {
                patterns.push(pattern);
                return false;
            }
        }
        self.0.push((vec![pattern], text, body));
        true
    }

    /// With no `otherwise`, the arms cover all that can occur, and the last takes the rest.
    fn code(mut self, mut otherwise: Option<TokenStream>) -> TokenStream {
        self.0.order_by_key(|arm| arm.0.len());
        if otherwise.is_none()
            && let Some((_, _, body)) = self.0.pop()
        {
            otherwise = Some(body);
        }
        let mut arms = TokenStream::new();
        for (patterns, _, body) in &self.0 {
            let patterns = numbers(patterns, '|');
            arms.extend(quote!(#patterns => { #body }));
        }
        quote!(#arms _ => { #otherwise })
    }
}

struct Writer<'a> {
    values: &'a Values<'a>,
    /// The parser's, which may be written out.
    grammar: &'a Grammar,
    tables: &'a Tables,
    runs_code: &'a [bool],
    doubtful: &'a [TerminalSet],
    /// The first column of a nonterminal.
    first_goto: u16,
    uses_spans: bool,
}

impl Writer<'_> {
    fn step(&self) -> Option<TokenStream> {
        let done = quote!(return ::core::result::Result::Ok(()));
        let stuck = quote!(return ::core::result::Result::Err(__fa::Halt::Stuck));
        let (mut size, mut open, mut states) = (0, Vec::new(), Arms::default());
        for (state, row) in &self.tables.rows {
            let mut columns = Arms::default();
            for cell in row {
                if cell.column >= self.first_goto {
                    continue;
                }
                let reads = !matches!(cell.action, Move::Reduce(_));
                let Chain { statements, open: left } = self.on_terminal(*state, *cell)?;
                let end = match left {
                    Some(left) => {
                        open.push(left);
                        quote!((#left, #reads))
                    }
                    None if reads => done.clone(),
                    None => quote!(continue),
                };
                let is_new = columns.add(cell.column.into(), quote!(#(#statements)* #end));
                size = grown(size, if is_new { statements.len() } else { 0 })?;
            }
            let columns = columns.code(Some(stuck.clone()));
            states.add(state.index(), quote!(match __column { #columns }));
        }
        let states = states.code(None);
        if open.is_empty() {
            return Some(quote!(loop { match __turn.state() { #states } }));
        }
        let gotos = self.gotos(open, size)?;
        Some(quote! {
            loop {
                let (mut __left, __has_read) = match __turn.state() { #states };
                loop {
                    __left = match __left { #gotos };
                }
                if __has_read {
                    #done;
                }
            }
        })
    }

    /// The arms for each nonterminal whose goto depends on the stack.
    fn gotos(&self, mut open: Vec<u16>, mut size: usize) -> Option<TokenStream> {
        // The nonterminals that are done, in order, and the arms of each.
        let (mut done, mut written) = (Vec::new(), Vec::new());
        while let Some(left) = open.pop() {
            let Err(place) = done.binary_search(&usize::from(left)) else { continue };
            let mut states = Arms::default();
            for (state, row) in &self.tables.rows {
                let Some(cell) = cell_in(row, left) else { continue };
                let Chain { statements, open: next } =
                    self.chain(Vec::new(), Some(*state), cell, false)?;
                let end = match next {
                    Some(next) => {
                        open.push(next);
                        quote!(#next)
                    }
                    None => quote!(break),
                };
                let is_new = states.add(state.index(), quote!(#(#statements)* #end));
                size = grown(size, if is_new { statements.len() } else { 0 })?;
            }
            done.insert(place, left.into());
            written.insert(place, states.code(None));
        }
        let mut lefts = Arms::default();
        for (at, states) in written.iter().enumerate() {
            lefts.add(done[at], quote!(match __turn.below() { #states }));
        }
        Some(lefts.code(None))
    }

    fn on_terminal(&self, state: StateId, cell: Cell) -> Option<Chain> {
        let is_read = |id| column(self.grammar, Symbol::Terminal(id)) == cell.column;
        let mut statements = Vec::new();
        if let Move::Reduce(production) = cell.action {
            if let Some(doubtful) = self.doubtful.get(state.index())
                && doubtful.iter().any(is_read)
            {
                statements.push(quote!(__turn.confirm(__column)?;));
            }
            let is_empty = self.grammar.productions[production].right.is_empty();
            return self.chain(statements, is_empty.then_some(state), cell, false);
        }
        // Without spans, a frame that a reduction takes off at once is never written.
        if self.uses_spans {
            statements.push(quote!(__turn.push()?;));
        }
        let fields = &self.values.fields;
        if (0..fields.len()).any(|at| fields[at].is_some() && is_read(TerminalId::new(at))) {
            statements.push(quote!(__turn.keep_field();));
        }
        self.chain(statements, Some(state), cell, !self.uses_spans)
    }

    /// Follows a cell's reductions as far as they are known. `below` is the state under the top
    /// symbol, if that is known, and `is_unwritten` says that the symbol's frame is yet to be pushed.
    fn chain(
        &self,
        mut statements: Vec<TokenStream>,
        mut below: Option<StateId>,
        mut cell: Cell,
        mut is_unwritten: bool,
    ) -> Option<Chain> {
        for _ in 0..MOST_STATEMENTS {
            let id = match cell.action {
                Move::Shift(target) => {
                    let state = Literal::u32_unsuffixed(self.tables.numbered(StateId::new(target)));
                    if is_unwritten {
                        statements.push(quote!(__turn.push()?;));
                    }
                    statements.push(quote!(__turn.go(#state);));
                    return Some(Chain { statements, open: None });
                }
                Move::Reduce(id) | Move::ShiftReduce(id) => ProductionId::new(id),
                Move::Step(_) | Move::Accept => return None,
            };
            let (production, number) =
                (self.grammar.production(id), Literal::usize_unsuffixed(id.index()));
            if self.runs_code[id.index()] {
                statements.push(quote!(__turn.reduce(#number)?;));
            }
            match production.right.len() {
                0 => statements.push(quote!(__turn.push_empty()?;)),
                1 => {}
                length => {
                    let count = length - 1 - usize::from(std::mem::take(&mut is_unwritten));
                    if count > 0 {
                        let count = Literal::usize_unsuffixed(count);
                        statements.push(quote!(__turn.pop(#count);));
                    }
                    below = None;
                }
            }
            let left = column(self.grammar, Symbol::Nonterminal(production.left));
            let mut found = None;
            for (state, row) in &self.tables.rows {
                if (below.is_none() || below == Some(*state))
                    && let Some(goto) = cell_in(row, left)
                    && *found.get_or_insert(goto) != goto
                {
                    return Some(Chain { statements, open: Some(left) });
                }
            }
            cell = found?;
        }
        None
    }
}

fn cell_in(row: &[Cell], column: u16) -> Option<Cell> {
    Some(row[row.binary_search_by_key(&column, |cell| cell.column).ok()?])
}

fn grown(size: usize, statements: usize) -> Option<usize> {
    (size + statements <= MOST_STATEMENTS).then_some(size + statements)
}
