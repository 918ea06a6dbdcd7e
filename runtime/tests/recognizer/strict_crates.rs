//! Generated code under the strictest lints, and without the prelude.

#![no_implicit_prelude]
#![forbid(unsafe_code)]
#![deny(warnings, missing_debug_implementations, unused_qualifications, clippy::pedantic)]

::fa::recognizer! {
    #[search] #[backend(match)] Code = r"(?m)^\p{Greek}+ [0-9]{4}-[a-f]*$";
    #[search] #[backend(table)] #[bytes] Table = b"\\xFF[a-z]+";
    #[allow_empty] #[search] #[backend(match)] Nothing = "a" & "b";
    #[search] Pair<'s> { key: &'s str, value: ::core::option::Option<u8> } = "(?<key>[a-z]+)(=(?<value>[0-9]+))?";
    #[search] #[backend(table)] #[bytes] Bytes { head: ::fa::Span } = b"(?<head>\\xFF+)[a-z]+";
}

#[::core::prelude::v1::test]
fn it_compiles_and_runs() {
    ::core::assert!(Code::matches("αβ 1234-") && Table::matches_bytes(b"\xFFa"));
    ::core::assert!(!Nothing::matches("") && Nothing::find("ab").is_none());
    ::core::assert!(Pair::parse("a=1").is_ok_and(|it| (it.key, it.value.is_some()) == ("a", true)));
    ::core::assert!(Bytes::parse(b"\xFFa").is_ok_and(|it| it.head == (0..1)));
}
