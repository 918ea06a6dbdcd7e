use fa::Lexer;

#[derive(Lexer)]
#[lexer(skp " ", colour = 1, source = [u8])]
#[lexer(backend = tables)]
#[lexer(backend = 3)]
#[lexer("skip")]
#[lexer(utf8 = true, utf8 = true)]
#[lexer(subpattern a = "a", subpattern a = "b")]
#[lexer(allow(never_win))]
#[lexer(skip " " "\t")]
enum Settings {}

#[derive(Lexer)]
enum Rules {
    #[token("a", priorty = 3)]
    #[token("b", priority = -1)]
    #[token("c", priority = 1, priority = 2)]
    #[token("d", ignore(ascii_case))]
    #[token("e", priority = 1, |_| ())]
    #[token("f", |_| (), callback = |_| ())]
    #[token("g", push = Text)]
    A,
}

#[derive(Lexer)]
#[lexer(modes(Code, Text, Code))]
enum Modes {
    #[token("a", mode = Txt)]
    #[token("b", mode())]
    #[token("c", pop, switch = Text)]
    A,
}

#[derive(Lexer)]
#[lexer(modes())]
#[lexer(modes(Code, match))]
enum BadModes {}

fn main() {}
