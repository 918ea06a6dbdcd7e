use fa::Lexer;

#[derive(Lexer)]
#[lexer(skip " *")]
enum Ties {
    #[regex("[a-f]+[0-9]")]
    Hex,
    #[regex("[e-z][0-9]+")]
    Register,
    #[token("<", followed_by = "[0-9]+>")]
    Tag,
    #[token("<", followed_by = "1{2}")]
    Less,
}

#[derive(Lexer)]
enum Swelling {
    #[regex("[a-z]+", priority = 1)]
    Word,
    #[regex("[ab]*a[ab]{30}")]
    Window,
}

#[derive(Lexer)]
#[lexer(budget = 1)]
enum Long {
    #[token("a")]
    Short,
    #[regex("((x{1000}){1000}){1000}")]
    Long,
}

fn main() {}
