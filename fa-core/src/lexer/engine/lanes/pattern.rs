//! Telling whether a text would go faster through direct code.
//!
//! The lanes pay for each byte. Direct code pays little for a byte, more for a token, and most for
//! each branch that the processor guesses wrong. A small predictor, run over a block's first
//! tokens, estimates how many those would be.

use super::queue::Queue;

/// How many tokens are looked at. The first half only train the predictor.
const SAMPLE: usize = 256;

/// What direct code costs beyond the lanes for a token and for a wrong guess, and what it saves on
/// a byte, in half cycles. They were fitted to the benchmarks' inputs.
const TOKEN_COST: usize = 3;
const MISS_COST: usize = 40;
const BYTE_SAVING: usize = 4;

/// Judges by the first tokens of a queue.
pub(super) fn favours_direct_code(Queue { ends, outcomes, count, .. }: &Queue) -> bool {
    let count = SAMPLE.min(*count);
    let (mut guesses, mut history, mut misses) = ([u16::MAX; 256], 0_u32, 0);
    for (index, &outcome) in outcomes[..count].iter().enumerate() {
        let guess = &mut guesses[(history.wrapping_mul(0x9E37_79B1) >> 24) as usize];
        misses += usize::from(index >= count / 2 && *guess != outcome);
        *guess = outcome;
        // The last four outcomes choose the guess.
        history = history << 8 ^ u32::from(outcome);
    }
    let bytes = usize::from(ends[count.saturating_sub(1)].saturating_sub(ends[count / 2]));
    TOKEN_COST * count.div_ceil(2) + MISS_COST * misses <= BYTE_SAVING * bytes
}
