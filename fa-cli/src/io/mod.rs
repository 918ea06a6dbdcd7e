//! The command's edge: files in, files out, the terminal, and how text is shown on it.

pub mod choice;
pub mod console;
pub mod escape;
pub mod file;
pub mod input;
pub mod progress;
pub mod table;
