fa::grammar! {
    #[lexer(skip " ")]
    grammar Operators {
        expr: () = expr "+" expr => {} | expr "*" expr | "-" expr | regex("[0-9]+");
    }

    #[lexer(skip " ")] #[left("+")]
    grammar Application { expr = expr "+" expr => {} | expr expr | "x"; }

    #[lexer(skip " ")]
    grammar DanglingElse {
        block = "{" statement* "}" => {};
        statement = "if" "c" statement ("else" statement)? | "go" ";";
    }

    #[lexer(skip " ")]
    grammar TwoNames { value = variable "!" => {} | constant "!"; variable = "x"; constant = "x"; }

    #[lexer(skip " ")]
    grammar FarAhead { s = "do" a "," "x" => {} | "do" b "," "y"; a = "n"; b = "n"; }

    #[lexer(skip " ")]
    grammar Lists { s = "a"* "a"* => {}; }

    grammar Characters { words: Vec<&str> = regex("[a-z]+")+; }

    grammar Cycle { s = s => {} | "a"; }

    #[engine(lr)]
    grammar Forced { p = "a" p "a" | ; }

    #[engine(glr)]
    grammar Recovering { s = s s | "a" | error ";"; }
}

fn main() {}
