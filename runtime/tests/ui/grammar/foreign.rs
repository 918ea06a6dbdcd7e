enum HandWritten {
    Number(u32),
    Plus,
}

fa::grammar! {
    #[lexer(skip " +")] #[left("+")] #[left("*")]
    grammar HiddenOperators { e: u8 = e op e => { 0 } | "n" => { 1 }; op = "+" | "*"; }

    #[lexer(skip " +")]
    grammar RawString { e = r"[0-9]+" "+" r"\"; }

    #[lexer(skip " +")]
    grammar Tie { s = "let" var ":" ty; var = regex("[a-z]+"); ty = regex("[a-zA-Z]+"); }

    #[tokens(HandWritten)]
    grammar NoLexer { e: u32 = a:HandWritten::Number HandWritten::Plus b:HandWritten::Number => { a + b }; }

    grammar Lalrpop {
        e = <a:e> "+" "n";
        f = e <b:e>;
        g = e <e>;
        h: u8 = { "a" => 1, "b" => 2 };
        i = start:@L e;
    }

    grammar Yacc { e : "n" ; f = %empty; g = e %prec f; }

    grammar Pest { e = "n" ~ "+"; f = !"a" "b"; g = ASCII_DIGIT EOI; h = { "n" ~ "+" } }
}

fn main() {}
