//! `matches` and `check` of small grammars over characters run as code, and `tree` on tables.

use crate::subject::strings;

fa::grammar! {
    /// Calls that begin with calls, and that end together.
    grammar Calls {
        list = item+;
        pub item = group "!"? | "a" "a"*;
        pub group = "(" list? ")" | "<" item;
    }

    /// Its white space is ambiguous as written.
    grammar Padded {
        text = space value space;
        value = space "[" space (value space)? "]" space | regex(r#""[^"]*""#);
        space = " "*;
    }

    /// Characters beyond ASCII, alike in one state and told apart in another.
    grammar Letters {
        word = regex("[^a]") regex("[aé]*") "€"? | "a" word "😀";
    }
}

fn assert_agreement(letters: &str, longest: usize, verdicts: impl Fn(&str) -> [bool; 3]) {
    let texts = strings(letters, longest);
    let sentences = texts.iter().filter(|text| {
        let [by_tables, matches, checks] = verdicts(text);
        assert_eq!((matches, checks), (by_tables, by_tables), "{text:?}");
        by_tables
    });
    assert!(sentences.count() > 5);
}

#[test]
fn code_and_tables_accept_the_same() {
    assert_agreement("a()<!", 5, |it| {
        [Calls::tree(it).is_ok(), Calls::matches(it), Calls::check(it).is_ok()]
    });
    assert_agreement("a()<!", 4, |it| {
        [Calls::tree_group(it).is_ok(), Calls::matches_group(it), Calls::check_group(it).is_ok()]
    });
    assert_agreement(" []\"é", 5, |it| {
        [Padded::tree(it).is_ok(), Padded::matches(it), Padded::check(it).is_ok()]
    });
    assert_agreement("abé€😀", 4, |it| {
        [Letters::tree(it).is_ok(), Letters::matches(it), Letters::check(it).is_ok()]
    });
}

#[test]
fn long_runs_and_deep_nesting_end_where_they_should() {
    for length in (0..40).chain([100_000]) {
        let [spaces, letters, open, close] = [" ", "é€x", "[", "]"].map(|it| it.repeat(length));
        let text = format!("{open}{spaces}\"{letters}\"{spaces}{close}");
        assert!(Padded::matches(&text) && !Padded::matches(&format!("{text}]")));
        assert!(!Padded::matches(&text.replacen('"', "", 1)));
    }
}
