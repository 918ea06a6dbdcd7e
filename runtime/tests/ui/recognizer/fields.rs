fa::recognizer! {
    Misspelt { yaer: u16 } = "(?<year>[0-9]{4})";
    Unnamed { day: u8 } = "([0-9]{2})";
    OtherSide { sign: char } = "[+-][0-9]" & "(?<sign>.).";
    Absent { year: u16, day: u8 } = "(?<year>[0-9]{4})(-(?<day>[0-9]{2}))?";
    Outranked { last: char } = "[a-z]*|(?<last>[a-z0-9])";
    Tuple(u8) = "([0-9])";
    Lifetimes<'a, 'b> { left: &'a str, right: &'b str } = "(?<left>.)(?<right>.)";
    #[budget(1)]
    Swollen { head: fa::Span, middle: fa::Span } = "(?<head>.*)(?<middle>.{200})";
}

fa::recognizer! {
    NoParse { items: Vec<u8> } = "(?<items>.*)";
}

#[derive(fa::Lexer)]
enum Token {
    #[regex("(?<value>[0-9]+)")]
    Number { valeu: u32 },
    #[regex("#(?<name>[a-z]+)")]
    #[token("##")]
    Tag { name: String },
    #[regex("@(?<name>[a-z]+)", |_| true)]
    Called { name: String },
    #[eof]
    End { at: fa::Span },
}

fn main() {
    let _ = (Misspelt::parse("2031"), Absent::matches("2031"));
}
