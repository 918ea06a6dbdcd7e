//! The combinators against the definitions of the set operations, on all short strings.

use crate::{COMBINATIONS, Compiled};
use regex::Regex;
use std::collections::HashSet;
use std::ops::Range;

#[derive(Debug)]
pub enum Set {
    Pattern(&'static str),
    Union(&'static Set, &'static Set),
    Both(&'static Set, &'static Set),
    Minus(&'static Set, &'static Set),
    Then(&'static Set, &'static Set),
    Not(&'static Set),
}

type Strings<'a> = HashSet<&'a str>;

fn boundaries(text: &str) -> impl DoubleEndedIterator<Item = usize> {
    (0..=text.len()).filter(|&at| text.is_char_boundary(at))
}

impl Set {
    /// Its members among `all`, which holds every part of each of its own strings.
    fn members<'a>(&self, all: &Strings<'a>) -> Strings<'a> {
        let those = |test: &dyn Fn(&str) -> bool| all.iter().copied().filter(|s| test(s)).collect();
        match self {
            Self::Pattern(pattern) => {
                let regex = Regex::new(&format!("^(?:{pattern})$")).unwrap();
                those(&|string| regex.is_match(string))
            }
            Self::Union(a, b) => &a.members(all) | &b.members(all),
            Self::Both(a, b) => &a.members(all) & &b.members(all),
            Self::Minus(a, b) => &a.members(all) - &b.members(all),
            Self::Not(a) => all - &a.members(all),
            Self::Then(a, b) => {
                let (a, b) = (a.members(all), b.members(all));
                those(&|s| boundaries(s).any(|at| a.contains(&s[..at]) && b.contains(&s[at..])))
            }
        }
    }
}

fn short_strings() -> Vec<String> {
    let mut strings = vec![String::new()];
    let mut next = 0;
    while strings[next].chars().count() < 4 {
        let longer =
            ['a', 'b', 'c', 'é', '語', '\n'].map(|last| format!("{}{last}", strings[next]));
        strings.extend(longer);
        next += 1;
    }
    strings
}

/// Leftmost and then longest; an empty match may not touch the match before it.
fn leftmost_longest(text: &str, members: &Strings<'_>) -> Vec<Range<usize>> {
    let mut found: Vec<Range<usize>> = Vec::new();
    for start in boundaries(text) {
        let end =
            boundaries(text).rfind(|&end| end >= start && members.contains(&text[start..end]));
        let fits =
            |&end: &usize| found.last().is_none_or(|last| last.end <= start && last.end < end);
        found.extend(end.filter(fits).map(|end| start..end));
    }
    found
}

fn compare(set: &Set, compiled: Compiled, text: &str, members: &Strings<'_>) {
    let prefix = boundaries(text).rfind(|&end| members.contains(&text[..end]));
    let expected = (members.contains(text), prefix, leftmost_longest(text, members));
    let bytes = text.as_bytes();
    let actual = ((compiled.matches)(bytes), (compiled.prefix)(bytes), (compiled.find_all)(bytes));
    assert_eq!(actual, expected, "{} = {set:?} on {text:?}", compiled.name);
}

#[test]
fn combined_languages_are_the_set_operations() {
    let strings = short_strings();
    let all = strings.iter().map(String::as_str).collect();
    for (set, both) in COMBINATIONS {
        let members = set.members(&all);
        for text in &strings {
            both.iter().for_each(|&compiled| compare(set, compiled, text, &members));
        }
    }
}
