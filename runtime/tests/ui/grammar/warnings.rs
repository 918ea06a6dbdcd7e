#![deny(deprecated)]

fa::grammar! {
    #[left("+")]
    grammar Warned {
        s = "a" | endless;
        endless = "b" endless;
        unused = "c";
        #[allow(unused)] excused = "d";
        pub entry = "e";
    }
}

fn main() {}
