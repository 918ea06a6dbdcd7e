//! The open blocks and brackets, and what they make of each token. Nothing here knows the token type.

use super::margin::{Margin, Ruler};
use super::{Marker, Role};
use crate::lexer::Span;
use alloc::vec::Vec;

/// The text at hand, which in a stream begins at offset `base` of the input.
#[derive(Clone, Copy)]
pub struct Excerpt<'a> {
    /// The bytes.
    pub bytes: &'a [u8],
    /// The offset of the first.
    pub base: usize,
}

/// The state of a lexer with `indentation`.
///
/// Each token that the rules find goes to [`Self::keeps`]. If it is kept, the markers that are
/// [owed](Self::owed) are given out, and then the token itself, by [`Self::give`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Blocks {
    phase: Phase,
    /// How many brackets are open.
    brackets: usize,
    /// The margin of the innermost block, and those of the blocks around it.
    margin: Margin,
    outer: Vec<Margin>,
    /// Before a line's first token: its margin, as of offset `measured_to` of the input.
    ruler: Ruler,
    measured_to: usize,
    /// What is owed, in this order.
    error: bool,
    newline: bool,
    indent: bool,
    dedents: usize,
    /// The phase once nothing is owed.
    then: Phase,
    /// Whether `peek` has put the next marker among the items that were read ahead.
    pub(super) marker_is_peeked: bool,
}

/// Where the lexer stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::lexer) enum Phase {
    /// The line has no token yet.
    LineStart,
    /// Markers come next.
    Owing,
    /// The line has a token.
    InLine,
    /// A callback is running. It sees the tokens as the rules find them.
    InCallback,
}

impl Default for Blocks {
    fn default() -> Self {
        Self {
            phase: Phase::LineStart,
            brackets: 0,
            margin: Margin::default(),
            outer: Vec::new(),
            ruler: Ruler::LINE_START,
            measured_to: 0,
            error: false,
            newline: false,
            indent: false,
            dedents: 0,
            then: Phase::LineStart,
            marker_is_peeked: false,
        }
    }
}

impl Blocks {
    /// The state of a lexer that begins after another's token.
    pub(in crate::lexer) fn inside_a_line() -> Self {
        Self { phase: Phase::InLine, ..Self::default() }
    }

    #[inline(always)]
    pub(in crate::lexer) fn phase(&self) -> Phase {
        self.phase
    }

    #[inline(always)]
    pub(super) fn replace_phase(&mut self, phase: Phase) -> Phase {
        core::mem::replace(&mut self.phase, phase)
    }

    /// Whether a token is given out. It may make markers owed. Asking again changes nothing.
    #[inline(always)]
    pub fn keeps(&mut self, role: Role, span: Span, text: Excerpt) -> bool {
        match (role, self.phase) {
            (Role::Newline, Phase::LineStart) => {
                self.pass_newline(span.end, text);
                return false;
            }
            (Role::Newline, _) => return self.brackets == 0,
            (Role::End, _) => self.end(),
            (_, Phase::LineStart) => {
                self.measure(span.start, text);
                self.phase = Phase::InLine;
                if let Some(margin) = self.ruler.margin().filter(|&it| it != self.margin) {
                    self.change_margin(margin);
                }
            }
            _ => {}
        }
        true
    }

    /// Notes that a token which was kept is given out.
    #[inline(always)]
    pub fn give(&mut self, role: Role, span: Span, text: Excerpt) {
        if !self.gives_at_once(role) && role == Role::Newline {
            self.phase = Phase::LineStart;
            (self.ruler, self.measured_to) = (Ruler::UNBROKEN, span.start);
            self.pass_newline(span.end, text);
        }
    }

    /// Inside a line, this does for most tokens what `keeps` and `give` do, with no branch on
    /// whether they are brackets. For the others it changes nothing, and says no.
    #[inline(always)]
    pub(super) fn gives_at_once(&mut self, role: Role) -> bool {
        let opened = self.brackets + usize::from(role == Role::Open);
        self.brackets = opened.saturating_sub(usize::from(role == Role::Close));
        !matches!(role, Role::Newline | Role::End)
    }

    /// The marker that comes next, if any does.
    #[inline]
    pub fn owed(&self) -> Option<Marker> {
        match *self {
            Self { error: true, .. } => Some(Marker::Error),
            Self { newline: true, .. } => Some(Marker::Newline),
            Self { indent: true, .. } => Some(Marker::Indent),
            Self { dedents: 1.., .. } => Some(Marker::Dedent),
            _ => None,
        }
    }

    /// The same, which is then no longer owed.
    #[inline]
    pub fn take_owed(&mut self) -> Option<Marker> {
        let marker = self.owed()?;
        match marker {
            Marker::Error => self.error = false,
            Marker::Newline => self.newline = false,
            Marker::Indent => self.indent = false,
            Marker::Dedent => self.dedents -= 1,
        }
        self.go_on_in(self.then);
        Some(marker)
    }

    /// Reads the skipped text up to offset `end`, if a line's first token is still to come.
    #[inline(always)]
    pub(super) fn measure(&mut self, end: usize, text: Excerpt) {
        if self.phase == Phase::LineStart && end > self.measured_to {
            let from = self.measured_to.max(text.base);
            self.ruler.pass(&text.bytes[from - text.base..], end - from);
            self.measured_to = end;
        }
    }

    #[inline(always)]
    fn pass_newline(&mut self, end: usize, text: Excerpt) {
        match text.bytes[..end - text.base] {
            [.., b'\n'] => (self.ruler, self.measured_to) = (Ruler::LINE_START, end),
            _ => self.measure(end, text),
        }
    }

    /// Opens or closes blocks for a line whose margin is not that of the innermost.
    ///
    /// After a dedent to no earlier margin, the last block that the line falls short of takes its
    /// margin. So every `Indent` still gets its `Dedent`, and the lines below get no more errors.
    fn change_margin(&mut self, margin: Margin) {
        if margin.wide > self.margin.wide {
            (self.indent, self.error) = (true, margin.narrow <= self.margin.narrow);
            self.outer.push(core::mem::replace(&mut self.margin, margin));
        } else {
            while let Some(outer) = self.outer.pop_if(|outer| outer.wide >= margin.wide) {
                self.margin = outer;
                self.dedents += 1;
            }
            self.error = margin != self.margin;
            if margin.wide != self.margin.wide {
                self.margin = margin;
            }
        }
        self.go_on_in(Phase::InLine);
    }

    /// Closes the last line and every block.
    fn end(&mut self) {
        self.newline |= self.phase == Phase::InLine;
        self.dedents += core::mem::take(&mut self.outer).len();
        self.margin = Margin::default();
        self.go_on_in(Phase::LineStart);
    }

    /// Enters `phase` as soon as nothing is owed.
    #[inline]
    fn go_on_in(&mut self, phase: Phase) {
        self.then = phase;
        self.phase = if self.owed().is_some() { Phase::Owing } else { phase };
    }
}
