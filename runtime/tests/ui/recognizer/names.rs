fa::recognizer! {
    Digits = "[0-9]+";
    Slip = Digit "x";
    Unknown = Zzzzzzzz;
    Digits = "[0-7]+";
    Itself = "a" Itself | "";
    First = "<" Second ">";
    Second = Third | "x";
    Third = First;
    // It depends on a faulty one, and is no further error.
    Fourth = Third;
    assert equal(Fourth, "y");
    input = "a";
    #[bytes] Raw = Digits;
    Text = Raw;
}

fn main() {}
