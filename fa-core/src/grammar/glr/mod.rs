//! Generalised LR: every choice at once, on a graph of stacks. O(n³) time and O(n²) memory at worst.

mod derivations;
mod graph;
mod level;

use super::source::Source;
use super::stack::{Pause, Stack};
use super::table::{Column, Engine, Table};
use super::tree::packed::{Keep, Packed, Part};
use super::{Exhausted, Failure, Lexeme, Limits};
use alloc::boxed::Box;
use alloc::vec::Vec;
use derivations::NoForest;
use level::Parser;

/// How recognition ended.
pub enum Verdict<'t> {
    Accepted,
    /// Holds what is needed to say why, which takes further work.
    Rejected(Stuck<'t>),
}

pub struct Stuck<'t> {
    table: Table<'t>,
    limits: Limits,
    found: Option<Lexeme>,
    /// The stacks from before `found`: a plain one, on top of whatever the parser holds.
    stack: Option<Stack>,
    parser: Option<Box<Parser<'t, NoForest>>>,
}

impl<'t> Verdict<'t> {
    /// The verdict on an input whose only stack cannot take `found`.
    pub fn stuck(table: Table<'t>, stack: Stack, found: Option<Lexeme>, limits: Limits) -> Self {
        Self::Rejected(Stuck { table, limits, found, stack: Some(stack), parser: None })
    }

    pub fn explain(self) -> Result<(), Failure> {
        let Self::Rejected(Stuck { table, limits, found, stack, parser }) = self else {
            return Ok(());
        };
        let mut parser = parser.unwrap_or_else(|| Box::new(Parser::new(table, NoForest, limits)));
        if let Some(mut stack) = stack {
            parser.absorb(&mut stack);
        }
        let mut expected = Vec::new();
        for terminal in 0..table.terminals() {
            expected.extend(parser.allows(Column::of(terminal))?.then_some(terminal));
        }
        Err(Failure::Stuck { found, expected, or_end: parser.allows(Column::END)? })
    }
}

/// Runs a plain stack while it can, and the graph for each terminal where it cannot.
#[inline]
pub fn recognize<'t>(
    table: Table<'t>,
    entry: usize,
    mut input: impl Source,
    limits: Limits,
) -> Result<Verdict<'t>, Exhausted> {
    let is_linear = matches!(table.engine(), Engine::Dfa | Engine::Lr);
    let limits = if is_linear { Limits::NONE } else { limits };
    let rejected =
        |found, stack, parser| Verdict::Rejected(Stuck { table, limits, found, stack, parser });
    let mut stack = Stack::new(table.start(entry));
    let mut graph: Option<Box<Parser<'t, NoForest>>> = None;
    'plain: loop {
        let (mut pause, mut next) = stack.run(table, &mut input, &mut ());
        while pause == Pause::Underflow && graph.as_mut().is_some_and(|it| it.deepen(&mut stack)) {
            let column = table.column(next);
            match stack.take(table, table.action(stack.top, column), column, &mut ()) {
                Ok(()) => continue 'plain,
                Err(again) => pause = again,
            }
        }
        match pause {
            Pause::Accepted => return Ok(Verdict::Accepted),
            Pause::Rejected => return Ok(rejected(next, Some(stack), graph)),
            Pause::Forked | Pause::Underflow | Pause::Lost => {}
        }
        let parser = graph.get_or_insert_with(|| Box::new(Parser::new(table, NoForest, limits)));
        parser.absorb(&mut stack);
        loop {
            if !parser.advance(table.column(next))? {
                return Ok(rejected(next, None, graph));
            } else if next.is_none() {
                return Ok(Verdict::Accepted);
            } else if parser.release(&mut stack) {
                break;
            }
            next = input.next();
        }
    }
}

/// The derivations of a sentence, and the part that stands for the whole. `None` for any other input.
pub fn derive(
    table: Table<'_>,
    entry: usize,
    input: &[Lexeme],
    keep: Keep,
    limits: Limits,
) -> Result<Option<(Packed, Part)>, Exhausted> {
    let mut parser = Parser::new(table, Packed::new(keep), limits);
    parser.absorb(&mut Stack::new(table.start(entry)));
    for next in input.iter().copied().map(Some).chain([None]) {
        if !parser.advance(table.column(next))? {
            return Ok(None);
        }
    }
    Ok(Some(parser.into_forest()))
}
