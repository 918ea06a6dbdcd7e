fa::grammar! {
    #[engine(dfa)]
    grammar Nested { text = "x" pair; pair = "(" pair ")" | ; }

    #[engine(dfa)]
    #[left("+")]
    grammar Ranked { text = sign "+" "x" | "+" "+" "y"; sign = "+"; }

    #[engine(lr)]
    grammar Palindromes { text = "0" text "0" | "1" text "1" | ; }

    #[left("*")]
    #[right("**")]
    grammar Powers { e = e "*" e | e "**" e | "n"; }

    #[budget(1)]
    grammar Huge { text = regex("[ab]*a[ab]{30}"); }
}

fn main() {}
