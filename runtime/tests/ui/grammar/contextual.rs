fa::grammar! {
    #[lexer(skip " +", contextual)]
    grammar Meeting { s = "let" (var "=" | ty ":"); var = regex("[a-z]+"); ty = regex("[a-zA-Z]+"); }

    #[lexer(contextual)]
    grammar Ambiguous { s = s s | "a"; }

    #[lexer(contextual, modes(Code, Text))]
    grammar Modes { s = "a"; }
}

fn main() {}
