//! `#[derive(Lexer)]`, as users see it. `batches/lexer` checks its tokens against an oracle.

mod characters;
mod first_steps;
mod hostile;
mod hygiene;
mod line_index;
mod logos;
mod logos_faults;
mod meaning;
mod memory;
mod mid_block;
mod modes;
mod seams;
mod streams;
