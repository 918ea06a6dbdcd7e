//! re2c's side of the benchmark of fields.

use std::ffi::CString;
use std::ops::Range;

/// The checksum of the groups of one text, which every side computes.
#[inline(always)]
pub fn checksum(groups: impl IntoIterator<Item = Option<Range<usize>>>) -> u64 {
    let place = |group: Option<Range<usize>>| group.map_or(1, |span| span.start * 3 + span.end);
    groups.into_iter().fold(0, |sum, group| sum.rotate_left(7) ^ place(group) as u64)
}

/// Adds up the checksums of some texts.
pub type Total = fn(&[CString]) -> u64;

/// Each setting of `re2rust` with its functions for a date, a version, an access-log line, a URI and
/// a `key=value` line. Neither setting is the faster on all five. It is empty without the program.
pub const RE2C: &[(&str, [Total; 5])] = &[
    #[cfg(re2rust)]
    ("re2c", switches::ALL),
    #[cfg(re2rust)]
    ("re2c -s", nested_ifs::ALL),
];

#[cfg(re2rust)]
macro_rules! generated {
    ($module:ident, $file:literal) => {
        #[allow(
            unused,
            clippy::all,
            clippy::undocumented_unsafe_blocks,
            reason = "re2rust writes it"
        )]
        mod $module {
            use super::{Total, checksum};
            use std::ffi::{CStr, CString};

            include!(concat!(env!("OUT_DIR"), $file));

            fn total(texts: &[CString], one: impl Fn(&CStr) -> u64) -> u64 {
                texts.iter().fold(0, |sum, text| sum.wrapping_add(one(text)))
            }

            pub const ALL: [Total; 5] = [
                |texts| total(texts, date),
                |texts| total(texts, version),
                |texts| total(texts, access),
                |texts| total(texts, uri),
                |texts| total(texts, setting),
            ];
        }
    };
}

#[cfg(re2rust)]
generated!(switches, "/fields.rs");
#[cfg(re2rust)]
generated!(nested_ifs, "/fields.nested_ifs.rs");
