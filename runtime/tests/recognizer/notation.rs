//! Precedence, names and attributes. Most of it is checked by assertions, while this compiles.

fa::recognizer! {
    assert equal("a" | "b" "c", "a|bc");
    assert equal("a" | "[ab]" & "b", "[ab]");
    assert equal("a" | "[ab]" - "a", "[ab]");
    assert equal("[abc]" - "a" - "b", "c");
    assert equal("[abc]" - ("[ab]" - "b"), "[bc]");
    assert equal(!"a" "b" & ".?.?", "[^a\n]?b");
    assert equal(!!"a", "a");
    assert equal(!"", "(?s).+");
    assert equal("^a$" "^b$", "ab");
    assert subset(Later, "[a-z]+");
    assert disjoint(Later, Digit);

    Later = Letter Letter;
    Letter = "[a-z]";
    Digit = "[0-9]";
    #[bytes] NotA = !"a";
    #[budget(1)] assert subset(b"\xFF", NotA);
}

mod renamed {
    use fa as other;

    other::recognizer! {
        #![crate = other]
        /// Attributes carry over.
        #[derive(Debug, PartialOrd)]
        pub(super) Yes = "yes";
        #[cfg(any())]
        pub Gone = "no"
    }

    /// It would clash with a recognizer that was not gone.
    #[allow(dead_code)]
    pub struct Gone;
}

mod shadowing {
    fa::recognizer! {
        #[search] pub Some = "^s";
        #[search] pub None = r"\pL";
        pub Ok = Some | None;
        pub Option = "o";
        pub Result = "r";
        #[allow(clippy::upper_case_acronyms)] #[search] pub TABLE = "t";
    }
}

macro_rules! defined_by_macro {
    ($visibility:vis $name:ident = $pattern:literal) => {
        fa::recognizer! { $visibility $name = $pattern; }
    };
}

defined_by_macro!(pub Hex = "[0-9a-f]+");

#[test]
fn recognizers_work_under_any_name() {
    use shadowing as s;
    assert!(renamed::Yes::matches("yes") && renamed::Yes <= renamed::Yes && Hex::matches("c0"));
    assert!(s::Ok::matches("é") && s::Option::matches("o") && s::Result::matches("r"));
    assert_eq!(
        [s::Some::find("s"), s::None::find("s"), s::TABLE::find("t")],
        [const { Some(0..1) }; 3]
    );
}

#[cfg(feature = "derive")]
#[test]
fn an_abnf_rule_combines_like_any_language() {
    fa::recognizer! {
        #[search] Version = abnf("tests/recognizer/version.abnf", "version") - "0\\..*";
    }
    assert!(Version::matches("1.20") && !Version::matches("0.1"));
    assert_eq!(Version::find("from 0.9 to 2.10."), Some(12..16));
}

#[test]
fn cfg_chooses_between_recognizers_of_one_name() {
    fa::recognizer! {
        #[cfg(any())] Digit = "(";
        #[cfg(not(test))] Digit = r"\d";
        #[cfg(test)] Digit = "[0-9]";
        #[cfg(target_endian = "little")] Sign = "-";
        #[cfg(target_endian = "big")] Sign = "-|~";
        Number = Sign Digit;
        assert subset(Digit, "[0-9]");
    }
    assert!(Digit::matches("1") && !Digit::matches("٣"));
    assert!(Number::matches("-1") && !Number::matches("-٣"));
}
