//! Fields from named groups. The comparisons with the regex crate are in batches/recognizer.

use fa::{MatchError, Span};
use std::net::Ipv4Addr;
use std::str::FromStr;

fa::recognizer! {
    #[derive(Debug, PartialEq)]
    #[search]
    pub Date<'s> { pub year: u16, pub month: &'s str, pub day: Option<u8> }
        = "(?<year>[0-9]{4})-(?<month>[0-9]{2})(-(?<day>[0-9]{2}))?";
}

#[test]
fn a_recognizer_with_fields_keeps_its_other_functions() {
    const _: () = assert!(Date::matches("2031-05"));
    assert_eq!(Date::parse("2031-05"), Ok(Date { year: 2031, month: "05", day: None }));
    assert_eq!(Date::parse("2031-5").unwrap_err(), Date::check("2031-5").unwrap_err().into());
    let found: Vec<_> = Date::parse_iter("from 2031-05-09 on").collect();
    assert_eq!(found, [(5..15, Ok(Date { year: 2031, month: "05", day: Some(9) }))]);
    assert_eq!((Date::find("x2031-05"), Date::prefix("2031-05-")), (Some(1..8), Some(7)));
}

#[test]
fn each_kind_of_type_takes_its_group() {
    type Text<'s> = &'s str;
    fa::recognizer! {
        #[derive(Debug, PartialEq)]
        Peer<'s> {
            /// A keyword is a name like any other.
            r#type: Text<'s>,
            address: Ipv4Addr,
            port: std::ops::Range<usize>,
            note: std::option::Option<String>,
            #[cfg(false)]
            note: Option<u8>,
        } = "(?<type>é+) (?<address>[0-9.]+):(?<port>[0-9]*)(?<unused> (?<note>.*))?";
        Pair<T> where T: FromStr { left: T, right: Option<T> } = "(?<left>[^,]+)(,(?<right>.+))?";
        Plain {} = "a+";
    }
    let peer = Peer { r#type: "éé", address: Ipv4Addr::LOCALHOST, port: 15..17, note: None };
    assert_eq!(Peer::parse("éé 127.0.0.1:80"), Ok(peer));
    assert_eq!(Peer::parse("é 0.0.0.0: ").unwrap().note.as_deref(), Some(""));
    assert!(matches!(Pair::<f32>::parse("1.5,2"), Ok(Pair { left: 1.5, right: Some(2.0) })));
    assert!(Plain::parse("aa").is_ok() && Plain::parse("").is_err());
}

#[test]
fn a_text_that_its_type_refuses_is_an_error_with_the_field_and_its_place() {
    fa::recognizer! {
        #[derive(Debug, PartialEq)] #[search]
        Size { width: u8, height: Option<u8> } = "(?<width>[0-9]+)(x(?<height>[0-9]+))?";
    }
    let Err(MatchError::Field(error)) = Size::parse("1x256") else { panic!("256 is no u8") };
    assert_eq!((error.name(), error.span()), ("height", 2..5));
    assert_eq!(Size::parse("300x300").unwrap_err().to_string(), "invalid `width` at bytes 0..3");
    let found =
        Size::parse_iter("1x999 2").map(|(span, size)| (span, size.map_err(|it| it.span())));
    assert!(found.eq([(0..5, Err(2..5)), (6..7, Ok(Size { width: 2, height: None }))]));
}

#[test]
fn bytes_are_parsed_only_if_they_are_text() {
    fa::recognizer! {
        #[derive(Debug, PartialEq)] #[bytes] #[search]
        Frame<'s> { length: u8, name: &'s str, body: &'s [u8] }
            = b"(?<length>[^:]+):(?<name>[^=]*)=(?<body>(?s:.*))";
    }
    assert_eq!(Frame::parse(b"2:a=\xFF\0"), Ok(Frame { length: 2, name: "a", body: b"\xFF\0" }));
    assert_eq!(Frame::parse(b"\xFF:a=").unwrap_err().to_string(), "invalid `length` at bytes 0..1");
    assert_eq!(Frame::parse(b"1:\xFF=").unwrap_err().to_string(), "invalid `name` at bytes 2..3");
    assert_eq!(Frame::parse_iter(&Vec::from("7:é=")).next().unwrap().1.unwrap().name, "é");
}

#[test]
fn combinations_take_the_groups_of_their_parts() {
    fa::recognizer! {
        Word = "(?<word>[a-z]+)";
        #[derive(Debug, PartialEq)]
        Either<'s> { word: Option<&'s str>, hex: Option<u32> } = Word | "(?<hex>[0-9a-f]+)";
        Last<'s> { word: &'s str } = Word "," Word;
        // The other side decides how far the first may go, and has no say in the groups.
        Short<'s> { word: &'s str, rest: &'s str } = (Word & "(?<rest>.{2,3})" - "abc") "(?<rest>.*)";
        Other<'s> { tail: &'s str } = !".*x.*" "(?<tail>.+)";
        Anchored<'s> { word: &'s str, rest: &'s str } = "^(?<word>a+)$" "^(?<rest>a*b)";
        Lazy<'s> { word: &'s str } = "^(?<word>a+?)$" "a*";
        #[search]
        Alone<'s> { word: Option<&'s str> } = Word & r"(?-u:\b).*(?-u:\b)" | "[a-z0-9]+";
    }
    assert_eq!(Either::parse("abc"), Ok(Either { word: Some("abc"), hex: None }));
    assert_eq!(Either::parse("12"), Ok(Either { word: None, hex: Some(12) }));
    assert_eq!(Last::parse("a,b").unwrap().word, "b");
    let short = |text| Short::parse(text).map(|it| (it.word, it.rest)).ok();
    assert_eq!(["abde", "abcd", "a1"].map(short), [Some(("abd", "e")), Some(("ab", "cd")), None]);
    assert_eq!(["abxcx", "abc"].map(|text| Other::parse(text).unwrap().tail), ["xcx", "c"]);
    assert!(matches!(Anchored::parse("aab"), Ok(Anchored { word: "aa", rest: "b" })));
    assert_eq!(Lazy::parse("aaa").unwrap().word, "a");
    let words = Alone::parse_iter("ab cd_ _ef").map(|found| found.1.unwrap().word);
    assert!(words.eq([Some("ab"), None, None]));
}

#[test]
fn a_group_is_absent_only_if_the_path_that_wins_lacks_it() {
    fa::recognizer! {
        Shadowed<'s> { all: &'s str } = "(?<all>a+)|aa";
        Filtered<'s> { sign: &'s str } = "(?<sign>[+-])?[0-9]+" - "[0-9]+";
    }
    assert_eq!(Shadowed::parse("aa").unwrap().all, "aa");
    assert_eq!(Filtered::parse("-1").unwrap().sign, "-");
}

#[cfg(feature = "derive")]
#[test]
fn each_rule_of_abnf_is_a_group() {
    fa::recognizer! {
        #[derive(Debug, PartialEq)]
        Request<'s> { method_name: &'s str, address: Option<&'s str>, digit: Option<u8>, query: Option<Span> }
            = abnf("tests/recognizer/fields.abnf", "request");
        Right<'s> { item: &'s str, to_right: &'s str } = abnf("tests/recognizer/fields.abnf", "to-right");
        Left<'s> { item: &'s str, to_left: &'s str } = abnf("tests/recognizer/fields.abnf", "to-left");
    }
    let request = |address, digit, query| Ok(Request { method_name: "get", address, digit, query });
    assert_eq!(
        Request::parse("get 1.2.3.45?a=b"),
        request(Some("1.2.3.45"), Some(5), Some(13..16))
    );
    assert_eq!(Request::parse("get 1.2.3.4x?"), request(None, Some(4), Some(13..13)));
    assert_eq!(Request::parse("get x"), request(None, None, None));
    assert!(matches!(Right::parse("a,b,cd"), Ok(Right { item: "cd", to_right: "cd" })));
    assert!(matches!(Left::parse("a,b,cd"), Ok(Left { item: "cd", to_left: "a,b,cd" })));
    assert!(Right::parse("a,").is_err() && Left::parse(",a").is_err());
}

#[cfg(feature = "derive")]
#[test]
fn in_ebnf_a_field_prefers_the_rule_that_is_spelled_as_it_is() {
    fa::recognizer! { Tag<'s> { name: &'s str, body: &'s str } = ebnf("tests/recognizer/fields.ebnf", "Name"); }
    assert!(matches!(Tag::parse("<ab>cdabc"), Ok(Tag { name: "ab", body: "cdabc" })));
    assert!(Tag::parse("<ab>cabcd").is_err());
}

#[test]
fn time_is_linear_where_backtracking_would_not_be() {
    fa::recognizer! {
        Code { run: Option<Span>, rest: Span } = "(?:(?<run>a+)+b|a)*(?<rest>a*c)";
        #[backend(table)] Table { run: Option<Span>, rest: Span } = Code;
    }
    let text = format!("ab{}c", "a".repeat(100_000));
    let (code, table) = (Code::parse(&text).unwrap(), Table::parse(&text).unwrap());
    assert_eq!(
        [(code.run, code.rest), (table.run, table.rest)],
        [(); 2].map(|()| (Some(0..1), 100_002..100_003))
    );
}

#[test]
fn constants_with_the_names_of_generated_variables_do_no_harm() {
    #![allow(non_upper_case_globals, dead_code)]
    const start: u8 = 0;
    const found: u8 = 0;
    const registers: u8 = 0;
    macro_rules! define {
        ($kind:ty) => {
            fa::recognizer! { #[search] Sum { start: u8, end: $kind } = r"(?<start>[0-9]+)(\+(?<end>[0-9]+))?"; }
        };
    }
    define!(Option<u8>);
    assert!(matches!(Sum::parse("1+22"), Ok(Sum { start: 1, end: Some(22) })));
}
