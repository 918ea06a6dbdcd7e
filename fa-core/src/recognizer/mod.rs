//! What the code of `recognizer!` runs on.

mod dead_ends;
mod language;
mod matcher;
mod mismatch;
mod search;
mod stride;
mod table;
mod whole;

pub use crate::class_map::ClassMap;
pub use crate::packed::Packed;
pub use crate::vector::{ByteSet, Probe, Probes};
pub use crate::wording::Alphabet;
pub use language::Language;
pub use matcher::{Matcher, Status};
pub use mismatch::Mismatch;
pub use search::{Matches, Pivots, Search, Starts};
pub use stride::{Steps, Stride};
pub use table::{Contexts, NO_END, NonAscii, Scan, Table};
pub use whole::{fits, is_utf8};
