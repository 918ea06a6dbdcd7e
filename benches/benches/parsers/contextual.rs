//! What `contextual` costs, on a language in which most tokens could be read in another way.

use fa_benches::compare::{Row, Run};

macro_rules! queries {
    ($name:ident, $($option:ident)?) => {
        fa::grammar! {
            #[lexer(skip r"\s+", $($option)?)]
            #[left("or")] #[left("and")] #[left("=", "<", "<=")] #[left("+")]
            grammar $name {
                all: u64 = query | a:all b:query => { a + b };
                query: u64 = "select" "distinct"? n:columns "from" name ("as" name)?
                    test:("where" expr)? ("order" "by" name ("asc" | "desc")?)? ";" => { n + test.unwrap_or(0) };
                columns: u64 = expr | a:columns "," b:expr => { a + b };
                expr: u64 = a:expr "or" b:expr => { a + b }
                          | a:expr "and" b:expr => { a + b }
                          | a:expr ("=" | "<" | "<=") b:expr => { a + b }
                          | a:expr "+" b:expr => { a + b }
                          | "(" expr ")"
                          | name => { 1 }
                          | regex("[0-9]+") => { 1 };
                name = regex("[a-z_]+");
            }
        }
    };
}

queries!(Plain,);
queries!(Contextual, contextual);

/// Random queries, each on a table of this name.
fn text(table: &str) -> String {
    let (mut random, mut text) = (fastrand::Rng::with_seed(1), String::new());
    let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
    while text.len() < 2_000_000 {
        let operands = ["id", "price", "created_at", "100", "(total + 7)"];
        let [a, b, c, d, e] = [(); 5].map(|()| pick(&operands));
        let (select, compare) = (pick(&["select", "select distinct"]), pick(&["=", "<", "<="]));
        let (join, order) =
            (pick(&["and", "or"]), pick(&["", " order by id", " order by price desc"]));
        text +=
            &format!("{select} {a}, {b} from {table} where {c} {compare} {d} {join} {e}{order};\n");
    }
    text
}

pub fn table(run: &mut Run) {
    let (plain, keywords) = (text("sales"), text("order"));
    let mut rows = Vec::new();
    for (name, text) in
        [("no token read again", &plain), ("a keyword as a name in each query", &keywords)]
    {
        let row = |function| Row::new(format!("`{function}`, {name}"), text.len());
        let size = |tree: fa::Tree<'_>| tree.root().descendants().len() as u64;
        let plain = &plain;
        rows.extend([
            row("parse")
                .side("plain", move || Plain::parse(plain).expect("queries"))
                .side("contextual", move || Contextual::parse(text).expect("queries")),
            row("check")
                .side("plain", move || Plain::check(plain).is_ok().into())
                .side("contextual", move || Contextual::check(text).is_ok().into()),
            row("tree")
                .side("plain", move || Plain::tree(plain).map_or(0, size))
                .side("contextual", move || Contextual::tree(text).map_or(0, size)),
        ]);
    }
    run.table("Contextual tokens", rows);
}
