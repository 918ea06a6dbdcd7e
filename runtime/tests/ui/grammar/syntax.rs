fa::grammar! {
    #[engin(lr)] #[engine(earley)] #[limits(depth = 0)] #[state(Env)] #[terminals("a")]
    #[budget(1)] #[budget(2)]
    grammar Options { s = "a"; }

    #[lexer(skip " ", error = u8)] #[tokens(Token)]
    grammar Sources { s = ; }

    grammar Rules {
        s = a b c d e f g
        a = "a";
        b: u8 = "b" => 1;
        c = ["c"];
        d = "d" { 1 };
        e ::= "e";
        f = #[inline] "f";
        g = "g" 7;
        #[cold] h = "h";
        i = "i" => { } "j";
        j = "j"
    }

    grammar File = abnf("only.abnf");
}

fa::grammar! { s = "a"; }

fa::grammar! { #![krate = fa] }

fn main() {
    // A grammar with mistakes still has its functions, so its uses add no errors.
    let _: Result<(), fa::ParseError> = Rules::check("");
}
