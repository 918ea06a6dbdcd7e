//! `fa parse --recover`, and rules that have words.

use serde_json::json;

use crate::support::Shell;

const GRAMMARS: &str = r#"
fa::grammar! {
    #[lexer(skip " +")]
    #[terminals(value as "a value")]
    grammar List { value = "[" value %% "," "]" | "0" | "1"; }

    #[lexer(skip " +", contextual)]
    grammar Pair { pair = regex("[a-z]+") "=" ("true" | "false") ";"; }

    #[terminals(item as "an item")]
    grammar Letters { list = "[" item* "]"; item = "a" | list; }

    #[lexer(skip " +")]
    grammar Sum { sum = sum "+" sum | "1"; }
}"#;

fn shell() -> Shell {
    let shell = Shell::empty();
    shell.write("g.rs", GRAMMARS);
    shell
}

#[test]
fn a_broken_input_gets_its_errors_and_a_tree() {
    let shell = shell();
    assert_eq!(
        shell.no("printf '[0 ?' | fa parse @g.rs:List --recover"),
        "value 0..4\n├ \"[\"\n├ value 1..2\n│ └ \"0\"\n├ deleted \"?\"\n└ missing \"]\"\n"
    );
    let answer = shell.json("printf 'true true;' | fa parse @g.rs:Pair --recover");
    assert_eq!(
        answer["mismatches"],
        json!([{ "offset": 5, "line": 1, "column": 6, "message": "expected `=`" }])
    );
    assert_eq!(
        answer["trees"][0]["children"][1],
        json!({ "missing": "\"=\"", "start": 4, "end": 4 })
    );
    for (grammar, text) in [("List", "[0]"), ("Pair", "true = true;")] {
        let command = format!("printf '{text}' | fa parse @g.rs:{grammar}");
        assert_eq!(shell.yes(&format!("{command} --recover")), shell.yes(&command));
    }
}

#[test]
fn a_grammar_that_cannot_recover_says_why() {
    assert!(shell().fails("fa parse @g.rs:Letters --recover").contains("a grammar over tokens"));
    assert!(shell().fails("fa parse @g.rs:Sum --recover").contains("an LR(1) grammar"));
}

#[test]
fn messages_name_the_rules_that_have_words() {
    for (grammar, message) in [
        ("List", "expected `]` or a value, found \",\""),
        ("Letters", "expected an item or `]`, found `,`"),
    ] {
        let answer = shell().json(&format!("printf '[,' | fa parse @g.rs:{grammar}"));
        assert_eq!(answer["mismatch"]["message"], message);
    }
}
