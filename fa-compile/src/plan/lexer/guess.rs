//! The state that a lane assumes after a symbol that begins no token.
//!
//! A lane that began inside a string takes its text for tokens, and the text between strings for
//! strings. Such a symbol shows that, so the lane goes on as if inside the likeliest string or comment.

use super::automaton::Automaton;
use crate::regular::{StateId, Symbol};

/// A string or comment loops on more ASCII characters than this.
pub(super) const WIDE: usize = 80;

/// The state of `mode` with the widest loop, if that is wide. One that a line break ends is
/// preferred, since there a wrong guess ends soon.
pub(super) fn guess(automaton: &Automaton, mode: usize) -> Option<StateId> {
    let dfa = &automaton.dfa;
    let mut widths = vec![0; dfa.classes().len()];
    for class in (0..0x80).filter_map(|symbol| dfa.classes().class_of(symbol)) {
        widths[class.index()] += 1;
    }
    let line_break = dfa.classes().class_of(Symbol::from(b'\n'))?;
    let (mut best, mut guess) = ((false, WIDE), None);
    let (mut seen, mut todo) = (vec![false; dfa.len()], vec![dfa.entries()[mode][0]]);
    while let Some(state) = todo.pop() {
        let mut width = 0;
        for (class, &to) in dfa.row(state).iter().enumerate() {
            width += if to == state { widths[class] } else { 0 };
            if Some(to) != automaton.dead && !std::mem::replace(&mut seen[to.index()], true) {
                todo.push(to);
            }
        }
        let ends_with_line = Some(dfa.next(state, line_break)) == automaton.dead;
        if width > WIDE && (ends_with_line, width) > best {
            (best, guess) = ((ends_with_line, width), Some(state));
        }
    }
    guess
}
