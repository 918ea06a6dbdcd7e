//! Finds the ways that a strand of RNA can fold with every base paired or in a loop: `hairpins gcaaagc`.
//!
//! The grammar is very ambiguous, which is where `cyk` beats `glr`.

use std::process::ExitCode;

fa::grammar! {
    #[engine(cyk)]
    grammar Strand {
        folds = stem+;
        stem = "a" inside "u" | "u" inside "a" | "c" inside "g" | "g" inside "c";
        inside = folds | bend;
        bend = regex("[acgu]{3,5}");
    }
}

const MOST_SHOWN: usize = 5;

/// Brackets under the bases that pair, and dots under those that do not.
fn picture(tree: &fa::Tree<'_>) -> String {
    let mut marks = vec!['.'; tree.root().text().len()];
    for stem in tree.root().descendants().filter(|node| node.rule() == Some("stem")) {
        marks[stem.span().start] = '(';
        marks[stem.span().end - 1] = ')';
    }
    marks.into_iter().collect()
}

fn show(strand: &str) -> Result<(), fa::ParseError> {
    Strand::check(strand)?;
    let forest = Strand::forest(strand)?;
    println!("{strand} folds: {}", forest.count());
    forest.trees().take(MOST_SHOWN).for_each(|tree| println!("{}", picture(&tree)));
    Ok(())
}

fn main() -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    for strand in std::env::args().skip(1) {
        if let Err(error) = show(&strand) {
            eprintln!("{strand}: {error}");
            status = ExitCode::FAILURE;
        }
    }
    status
}
