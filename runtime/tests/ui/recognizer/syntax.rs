fa::recognizer! {
    Missing = ;
    Starred = Missing*;
    Wrapped = regex("a");
    Half = abnf("file.abnf");
    Unfinished = "a"
    Comma = "a", "b";
    Inner = ("a" = "b");
    Character = 'a';
    "a";
    assert same(Missing, Starred);
    assert equal(Missing);
    Deep = ((((((((((((((((((((((((((((((((("a")))))))))))))))))))))))))))))))));
}

fa::recognizer! {
    #[serach] Slip = "a";
    #[verbose] Unknown = "a";
    #[search] #[search] Twice = "a";
    #[bytes(true)] Argument = "a";
    #[backend(fast)] Backend = "a";
    #[budget(large)] Budget = "a";
    #[search] assert equal("a", "a");
}

// Each faulty recognizer still has its functions, so that these are no further errors.
fn main() {
    let _ = (Missing::matches(""), Unfinished::check(""), Twice::find(""));
}
