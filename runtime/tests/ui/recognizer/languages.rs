#![deny(deprecated)]

fa::recognizer! {
    Slug = "[a-z0-9]+(-[a-z0-9]+)*";
    Name = "[a-z]+";
    assert subset(Slug, Name);
    assert equal(Name, Slug);
    assert disjoint(Slug, "[^a-z]{3}");
    assert equal("a*", "a+");
    assert subset(r"\d", "[0-9]");

    Unclosed = "(a";
    Again = r"(a)\1";
    Ahead = "a(?=b)";
    Boundary = r"\bword\b";
    Raw = r"(?-u)\xFF";
    #[search] Anchored = "^a" "b";
    #[budget(1)] Swollen = "[ab]*a[ab]{30}";
    #[backend(match)] Huge = "[ab]*a[ab]{11}";
    Nothing = "a" & "b";
}

fn main() {}
