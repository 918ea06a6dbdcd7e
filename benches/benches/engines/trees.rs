//! `tree` beside pest's pairs. Both have a node for each value; fa's tree also has every leaf, and
//! over characters the white space.

use crate::json::Json;
use crate::{heap, print_growth};
use fa::Tree;
use fa_benches::compare::{Row, Run};
use fa_benches::inputs::{Input, json_corpus, toml_files};
use fa_peers::pest;

fa::grammar! {
    #[lexer(skip r"[ \t\r\n]+")]
    grammar JsonTokens {
        value = string | number | object | array | "true" | "false" | "null";
        object = "{" member %% "," "}";
        member = string ":" value;
        array = "[" value %% "," "]";
        string = regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#);
        number = regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?");
    }

    /// As one would write it for pest. It is not LR(1), and some of its white space is ambiguous.
    grammar Toml {
        document = line (regex("\r?\n") line)*;
        line = space (pair | array_table | table)? space comment?;
        table = "[" space key space "]";
        array_table = "[[" space key space "]]";
        pair = key space "=" space value;
        key = (name | string) (space "." space (name | string))*;
        value = long_string | string | array | inline | boolean | date | float | integer;
        array = "[" gap (value (gap "," gap value)* (gap ",")?)? gap "]";
        inline = "{" space (pair (space "," space pair)*)? space "}";
        boolean = "true" | "false";
        date = regex("[0-9]{4}-[0-9]{2}-[0-9]{2}(T[0-9:.+Z-]+)?");
        integer = regex("[+-]?[0-9][0-9_]*");
        float = regex(r"[+-]?[0-9][0-9_]*(\.[0-9][0-9_]*([eE][+-]?[0-9][0-9_]*)?|[eE][+-]?[0-9][0-9_]*)");
        name = regex("[A-Za-z0-9_-]+");
        string = regex(r#""([^"\\\n]|\\(?s:.))*"|'[^'\n]*'"#);
        long_string = regex(r#""""("{0,2}([^"\\]|\\(?s:.)))*"""|'''('{0,2}[^'])*'''"#);
        comment = regex("#[^\r\n]*");
        space = regex("[ \t]*");
        gap = regex("([ \t]|(#[^\r\n]*)?\r?\n)*");
    }

    /// It is not ambiguous, but a `-` may or may not begin the end.
    grammar Comment {
        comment = "<!--" regex("([^-]|-[^-])*") "-->";
    }
}

type Parser = fn(&str) -> Result<Tree<'_>, fa::ParseError>;

/// Each grammar's name and `tree`.
const JSON: [(&str, Parser); 2] =
    [("over tokens", |text| JsonTokens::tree(text)), ("over characters", |text| Json::tree(text))];

fn values(tree: &Tree<'_>) -> usize {
    tree.root().descendants().filter(|node| node.rule() == Some("value")).count()
}

fn json_row(Input { name, text }: &Input) -> Row<'_> {
    let pairs = pest::json_tree(text).expect("the corpus is JSON").flatten();
    let count = pairs.filter(|pair| format!("{:?}", pair.as_rule()) == "value").count();
    let row = Row::new(*name, text.len()).side("pest", || pest::json_tree(text).is_some().into());
    JSON.into_iter().fold(row, |row, (side, tree)| {
        assert_eq!(tree(text).as_ref().map(values), Ok(count));
        row.side(side, move || tree(text).is_ok().into())
    })
}

fn toml_row(Input { name, text }: &Input) -> Row<'_> {
    let pairs = pest::toml_tree(text).expect("the file is TOML").flatten();
    let count = pairs.filter(|pair| format!("{:?}", pair.as_rule()) == "value").count();
    assert_eq!(Toml::tree(text).as_ref().map(values), Ok(count));
    Row::new(*name, text.len())
        .side("pest", || pest::toml_tree(text).is_some().into())
        .side("over characters", || Toml::tree(text).is_ok().into())
}

pub fn beside_pest(run: &mut Run) {
    run.table("Trees of JSON", json_corpus().iter().map(json_row).collect());
    run.table("Trees of TOML", toml_files().iter().map(toml_row).collect());
}

pub fn growth() {
    let [short, long] = [100_000, 1_000_000].map(|count| format!("<!--{}-->", "a-b".repeat(count)));
    print_growth("One long regex, `tree`", [&short, &long], |text| Comment::tree(text).is_ok());
}

pub fn memory() {
    println!("\n| Peak heap for a tree | pest, bytes | over tokens | over characters |");
    println!("|---|--:|--:|--:|");
    let share = |tree: Parser, text: &str, of: usize| {
        format!("{:.2}x", heap::peak(|| assert!(tree(text).is_ok())) as f64 / of as f64)
    };
    for Input { name, text } in json_corpus() {
        let pest = heap::peak(|| assert!(pest::json_tree(&text).is_some()));
        let [tokens, characters] = JSON.map(|(_, tree)| share(tree, &text, pest));
        println!("| {name} | {pest} | {tokens} | {characters} |");
    }
    for Input { name, text } in toml_files() {
        let pest = heap::peak(|| assert!(pest::toml_tree(&text).is_some()));
        println!("| {name} | {pest} | | {} |", share(Toml::tree, &text, pest));
    }
}
