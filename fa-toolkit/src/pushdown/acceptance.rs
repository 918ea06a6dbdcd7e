//! Acceptance by empty stack ↔ by final state, in linear time.
//!
//! Both directions put a new marker under the stack. It shows when the old stack is empty, and
//! keeps the new one from becoming empty by accident.

use super::{Acceptance, Pda, StackId};

impl Pda {
    /// An automaton for the same language that accepts by final state.
    pub fn to_final_state(&self) -> Self {
        match self.acceptance {
            Acceptance::FinalState => self.clone(),
            Acceptance::EmptyStack => {
                Self { acceptance: Acceptance::FinalState, ..self.marking_empty() }
            }
        }
    }

    /// An automaton for the same language that accepts by empty stack.
    pub fn to_empty_stack(&self) -> Self {
        if self.acceptance == Acceptance::EmptyStack {
            return self.clone();
        }
        let (mut pda, _) = self.with_marker();
        pda.acceptance = Acceptance::EmptyStack;
        let drain = pda.add_state("drain");
        for state in self.states().filter(|&state| self.is_accepting(state)).chain([drain]) {
            for symbol in pda.stack_symbols() {
                pda.add_move(state, None, &[symbol], drain, &[]);
            }
        }
        pda
    }

    /// A copy that pops the marker, and enters its only accepting state, wherever this
    /// automaton's stack is empty.
    pub(super) fn marking_empty(&self) -> Self {
        let (mut pda, marker) = self.with_marker();
        let end = pda.add_state("end");
        pda.set_accepting(end, true);
        for state in self.states() {
            pda.add_move(state, None, &[marker], end, &[]);
        }
        pda
    }

    /// A copy with no accepting state, whose new start puts the initial stack on a new marker.
    fn with_marker(&self) -> (Self, StackId) {
        let mut pda = self.clone();
        pda.states.accepting.fill(false);
        let marker = pda.fresh_symbol("$");
        let begin = pda.add_state("begin");
        let stack = [&self.initial_stack[..], &[marker]].concat();
        pda.add_move(begin, None, &[marker], self.start(), &stack);
        pda.set_start(begin);
        pda.initial_stack = vec![marker];
        (pda, marker)
    }
}
