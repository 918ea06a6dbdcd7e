fa::grammar! {
    #[lexer(skip r"\s+")]
    #[left("+", "-")]
    #[left("*")]
    pub grammar Calc {
        expr: f64 = a:expr "+" b:expr => { a + b }
                  | a:expr "-" b:expr => { a - b }
                  | a:expr "*" b:expr => { a * b }
                  | "(" e:expr ")" => { e }
                  | n:regex("[0-9]+") =>? { n.parse() };
    }
}
