//! What a lexer without direct code runs in its place: a walk over the tables for the common cases.
//!
//! Like direct code, it keeps no record of the last match. It walks until the automaton dies, and
//! only then asks whether a rule ends there. If none does, the exact scanner reads the token again.

use super::outcome::{self, Found};
use super::tables::{DEAD, Tables};

/// As [`Machine::direct`](super::Machine::direct).
#[inline(always)]
pub(super) fn first_token(tables: &Tables, bytes: &[u8], mut at: usize, mode: u8) -> Found {
    let mut start = at;
    while at < bytes.len() {
        start = at;
        let mut state = tables.start(mode.into(), bytes, at);
        while at < bytes.len() {
            let (class, len) = tables.symbol(bytes, at);
            let next = tables.next(state, class);
            if next == DEAD {
                break;
            }
            at += len;
            if next == state {
                at = tables.end_of_run(state, bytes, at);
            }
            state = next;
        }
        match tables.verdict_before(state, bytes.get(at).copied()) {
            outcome::SKIP if at > start => {}
            outcome @ ..outcome::SKIP if at > start => return Found { outcome, start, end: at },
            _ => return Found { outcome: outcome::UNSETTLED, start, end: at },
        }
    }
    Found { outcome: outcome::END, start, end: at }
}
