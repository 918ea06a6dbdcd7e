//! Searches: combined languages, and inputs that make other searches quadratic.

#[test]
fn one_regex_keeps_its_preference_and_a_combination_takes_the_longest() {
    fa::recognizer! {
        #[search] Regex = "a|ab";
        #[search] Alias = (Regex);
        #[search] Union = "a" | "ab";
    }
    assert_eq!(
        [Regex::find("ab"), Alias::find("ab"), Union::find("ab")],
        [0..1, 0..1, 0..2].map(Some)
    );
}

#[test]
fn anchors_in_a_combination_see_the_text_around_the_match() {
    fa::recognizer! {
        Word = r"(?-u:\b)[a-z]+(?-u:\b)";
        #[search] Content = Word - "the|a";
        #[search] Heading = ("#" "[a-z]+") & "(?m)^.*";
        #[search] Edge = "^x" | "y$";
    }
    assert!(Content::find_iter("the cat, a then").eq([4..7, 11..15]));
    assert!(Heading::find_iter("#a #b\n#c").eq([0..2, 6..8]));
    assert!(Edge::find_iter("xyxy").eq([0..1, 3..4]));
}

#[test]
fn the_iterator_can_be_cloned_and_stays_finished() {
    fa::recognizer! { #[search] #[bytes] Zeros = r"\x00*"; }
    let mut matches = Zeros::find_iter(b"\xFF\0\0");
    assert_eq!(matches.next(), Some(0..0));
    assert_eq!(matches.clone().next(), Some(1..3));
    assert_eq!([matches.next(), matches.next(), matches.next()], [Some(1..3), None, None]);
}

/// Each of these takes a second or less in linear time, and hours in quadratic time.
macro_rules! linear {
    ($($name:ident: $pattern:literal in $piece:literal gives $each:literal;)*) => {$(
        #[test]
        fn $name() {
            fa::recognizer! {
                #[search] #[backend(match)] AsCode = $pattern;
                #[search] #[backend(table)] AsTable = $pattern;
            }
            let count = 300_000 / $piece.len();
            let text = $piece.repeat(count);
            let found = [AsCode::find_iter(&text).count(), AsTable::find_iter(&text).count()];
            assert_eq!(found, [count * $each; 2]);
        }
    )*};
}

linear! {
    long_failures_after_each_match: "(ab)+c|[ab]" in "ab" gives 2;
    long_failures_in_three_phases: "(ééé)+b|é" in "é" gives 1;
    long_failures_without_a_match: "(abc?)+$x?[ab]?^|(ab)+c" in "ab" gives 0;
    failures_that_meet_only_later: "((aa)+b|a(aa)*b)+c|a" in "aaaaaaab" gives 7;
    a_long_way_back_from_each_pivot: "x([a-y]z?)*zz|z" in "xaz" gives 1;
}
