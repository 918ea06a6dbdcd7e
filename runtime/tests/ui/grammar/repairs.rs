fa::grammar! {
    grammar Letters { word = "a"+; }

    #[lexer(skip " +")]
    grammar Sum { sum = sum "+" sum | "1"; }
}

fn main() {
    let _ = Letters::tree_recovering("a");
    let _ = Sum::tree_recovering("1");
}
