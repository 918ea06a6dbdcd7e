fa::grammar! {
    grammar Counts { s = pair<"a"> pair s<"a">; pair<A, B> = A<B> C; }

    grammar Entry { s<T> = T; twice<T, T> = T; spaced = s<"a" "b">; }

    grammar Endless { s = outer<"a">; outer<T> = T | inner<(T T)>; inner<T> = "(" outer<T> ")"; }

    grammar NoValue { s = sum<"a", "b">; sum<A, B>: u8 = A B; }

    grammar Recursive { s = a; #[inline] a = "(" b? ")"; #[inline] b = a; }

    #[lexer]
    grammar Conflict {
        s = ("a" ":")* "a" tail<"b"> => {};
        tail<T> = T tail<T> tail<T>? | "c";
    }
}

fn main() {}
