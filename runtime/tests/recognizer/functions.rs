//! What each function answers.

use fa::Status;

fa::recognizer! {
    Slug = "[a-z0-9]+(-[a-z0-9]+)*";
    Date = "[0-9]{4}-[0-9]{2}-[0-9]{2}";
    Name = r"\p{Lu}\p{Ll}+";
    Word = r"\w+";
    Quoted = r#""[^"\\]*""#;
    Lazy = "a+?b??";
    #[bytes] Png = b"\\x89PNG\\r\\n(?s:.)*";
    #[backend(match)] SlugAsCode = Slug;
    #[backend(match)] NameAsCode = Name;
}

const _: () = assert!(Slug::matches("a-b") && !Slug::matches("a--b") && SlugAsCode::matches("a-b"));
const _: () = assert!(Date::matches("2031-05-09") && !Date::matches_bytes(b"2031-05-0"));
const _: () = assert!(Name::matches("Élodie") && NameAsCode::matches("Ⴀა") && !Name::matches("é"));
const _: () =
    assert!(Png::matches_bytes(b"\x89PNG\r\n\xFF") && !Quoted::matches_bytes(b"\"\xFF\""));

#[test]
fn prefix_is_the_longest_whatever_a_search_would_prefer() {
    assert_eq!(Slug::prefix("ab-c-"), Some(4));
    assert_eq!(Slug::prefix("-"), None);
    assert_eq!(Lazy::prefix("aaabb"), Some(4));
    assert_eq!(Png::prefix(b"\x89PNG\r\n\0"), Some(7));
}

#[test]
fn check_words_the_mistake_for_an_end_user() {
    let cases = [
        (Slug::check("Ab"), "expected a lowercase letter or a digit at byte 0"),
        (
            Slug::check("a b"),
            "expected a lowercase letter, a digit, `-` or the end of the input at byte 1",
        ),
        (Date::check("2031-05"), "expected `-` at byte 7"),
        (Date::check("2031-05-099"), "expected the end of the input at byte 10"),
        (Name::check("Éé1"), "expected a lowercase letter or the end of the input at byte 4"),
        (Word::check(""), "expected a letter, a digit or `_` at byte 0"),
        (Quoted::check("\"a\\"), "expected any character except `\\` at byte 2"),
        (Png::check("GIF89a"), "expected 0x89 at byte 0"),
    ];
    for (outcome, words) in cases {
        let error: Box<dyn std::error::Error + Send + Sync> = outcome.unwrap_err().into();
        assert_eq!(error.to_string(), words);
    }
    assert_eq!(Slug::check(&"long-".repeat(99)).unwrap_err().offset(), 495);
    assert_eq!(Slug::check(&"long".repeat(99)), Ok(()));
}

#[test]
fn a_matcher_stays_dead_until_it_is_reset() {
    let mut matcher = Date::matcher();
    matcher.feed("2031-");
    let checkpoint = matcher.clone();
    matcher.feed("x");
    matcher.feed("05-09");
    assert_eq!((matcher.status(), checkpoint.status()), (Status::Dead, Status::Possible));
    assert_eq!(matcher.check(), Date::check("2031-x05-09"));
    matcher.reset();
    matcher.feed(String::from("2031-05-09"));
    assert!(matcher.is_accepted());
}

#[test]
fn half_a_character_is_dead_if_no_whole_one_fits() {
    fa::recognizer! { Private = r"[\u{E000}\u{10000}]"; }
    let cases = [(&b"\xEE"[..], false), (b"\xED", true), (b"\xF0\x90", false), (b"\xF0\x91", true)];
    for (bytes, is_dead) in cases {
        let mut matcher = Private::matcher();
        matcher.feed(bytes);
        assert_eq!(matcher.is_dead(), is_dead, "{bytes:?}");
    }
}

#[test]
fn text_recognizers_reject_all_bytes_that_are_not_utf8() {
    fa::recognizer! {
        Any = "(?s).*";
        Ascii = "a*";
        Mixed = r"[\w\s]*";
        #[backend(match)] MixedAsCode = Mixed;
    }
    for first in 0x80..=0xFF {
        for rest in [&b""[..], b"a", b"\xFF", b"\x80\x80\x80\x80"] {
            let input = [b"aaaaaaa", &[first][..], rest].concat();
            let tests = [
                Any::matches_bytes,
                Ascii::matches_bytes,
                Mixed::matches_bytes,
                MixedAsCode::matches_bytes,
            ];
            assert!(!tests.iter().any(|matches| matches(&input)), "{input:?}");
        }
    }
}
