//! What the code of `recognizer!` runs on.

mod dead_ends;
mod fields;
mod language;
mod matcher;
mod mismatch;
mod ranges;
mod search;
mod stride;
mod table;
mod tagged;
mod whole;

pub use crate::class_map::ClassMap;
pub use crate::packed::Packed;
pub use crate::vector::{ByteSet, Probe, Probes};
pub use crate::wording::Alphabet;
pub use fields::{FieldError, FromGroup, Input, MatchError, Parsed, Taken, field};
pub use language::Language;
pub use matcher::{Matcher, Status};
pub use mismatch::Mismatch;
pub use ranges::{by_byte, nibbles};
pub use search::{Matches, Pivots, Search, Starts};
pub use stride::{PADDING, SHIFT_BITS, Steps, Stride};
pub use table::{Contexts, DEAD, NEIGHBORS, NO_END, NonAscii, Scan, Table, neighbor_at};
pub use tagged::{Tagged, UNSET};
pub use whole::{fits, is_utf8};
