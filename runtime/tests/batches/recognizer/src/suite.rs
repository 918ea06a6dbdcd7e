//! The regex crate's own test cases.

use crate::{FindAll, LEFT_OUT, SUITE};
use std::collections::BTreeMap;

#[allow(dead_code, reason = "there is no case without FA_TESTDATA")]
pub struct Case {
    pub name: &'static str,
    pub haystack: &'static [u8],
    /// How many matches to look at.
    pub limit: Option<usize>,
    pub matches: &'static [(usize, usize)],
    pub find_all: FindAll,
}

#[test]
#[ignore = "needs FA_TESTDATA"]
fn every_supported_case_gives_the_stated_matches() {
    assert_ne!(SUITE.len(), 0, "FA_TESTDATA was not set when this was built");
    for case in SUITE {
        let found =
            (case.find_all)(case.haystack).into_iter().take(case.limit.unwrap_or(usize::MAX));
        let found: Vec<_> = found.map(|range| (range.start, range.end)).collect();
        assert_eq!(found, case.matches, "{}", case.name);
    }
    println!("{} cases ran", SUITE.len());
    let mut by_reason = BTreeMap::<_, Vec<_>>::new();
    for (reason, name) in LEFT_OUT {
        by_reason.entry(reason).or_default().push(*name);
    }
    for (reason, names) in by_reason {
        println!("{} left out for {reason}: {}", names.len(), names.join(", "));
    }
}
