fa::grammar! {
    grammar Undefined { list = iten+ semicolon; item = "x"; }
    grammar Repeated { s = "a"; s = "b"; }
    grammar Empty {}
    grammar Endless { s = "(" s ")"; }
    grammar Clashing { s = from; pub from = "a"; }
    grammar Valueless { s: u8 = "a" "b" | "c"@at | "d" => { 1 }; }
    grammar Patterns { s = regex("[a-") regex("^a") token("a", priority = 3) Token::A; }

    #[left("a", "a")] #[terminals("a" = Token::A)]
    grammar Levels { s = #[prec(minus)] "a"; }

    #[tokens(Token)] #[terminals("b" = B, "b" = C)]
    grammar Tokens { s = "a" regex("b") Other::A; }

    #[engine(dfa)]
    grammar Nested { s = "(" s ")" | ; }

    #[left("a")]
    grammar File = abnf("missing.abnf", "start");
}

#[derive(fa::Lexer)]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
