//! ABNF and EBNF files in the command, and `--to rust` for grammars over characters.

use crate::support::Shell;

#[test]
fn each_notation_is_known_by_its_ending_a_flag_or_its_content() {
    let shell = Shell::empty();
    let files = [
        ("a.gbnf", "item ::= [a-z]+\nroot ::= item (\",\" item)*", "", "[a-z]+(,[a-z]+)*"),
        ("a.ebnf", "digit = \"0\" | \"1\" ;\nnumber = digit, { digit } ;", "", "[01]+"),
        ("a.bnf", "<n> ::= <l> { <l> } [ \"!\" ]\n<l> ::= x | y", " --syntax ebnf", "[xy]+!?"),
        ("b.gbnf", "list ::= item+\nitem ::= \"x\"", "", "x+"),
        ("abnf.txt", "word = 1*ALPHA", "", "[a-zA-Z]+"),
        ("w3c.txt", "gap ::= \"x\" #x20 \"y\"", "", "x y"),
        ("iso.txt", "word = \"a\" ;", "", "a"),
    ];
    for (file, text, more, regex) in files {
        shell.write(file, text);
        shell.yes(&format!("fa equiv '{regex}' @{file}{more}"));
    }
    shell.yes("fa equiv '[a-zA-Z]+' @- < abnf.txt");
}

#[test]
fn every_command_warns_of_a_second_reading() {
    let shell = Shell::empty();
    shell.write("a.ebnf", r#"line = "a", "\n" ;"#);
    for command in ["check a.ebnf", "sample @a.ebnf", "convert @a.ebnf --to regex"] {
        assert!(
            shell.run(&format!("fa {command}")).err.contains("backslash: literal"),
            "{command}"
        );
    }
}

#[test]
fn the_rust_has_the_same_language_and_no_warning() {
    let shell = Shell::empty();
    let deep = format!("s = {}\"y\"{}", "(\"x\" / \"z\" ".repeat(80), ")".repeat(80));
    let files = [
        ("counts.abnf", "s = 2*4(\"a\" / \"b\" 2\"c\") 3*\"d\" 9*70(\"e\" / \"f\") 0<x> [\"\"]"),
        (
            "cases.abnf",
            "pub = \"Ok!\" / \"ab-\" / a-b / %x22.5C / %x5B-5E\na-b = %x80-10FFFF\nidle = <prose>",
        ),
        ("deep.abnf", &deep),
        (
            "names.ebnf",
            "s ::= a-b a_b 1st\na-b ::= [^a] - 'b'\na_b ::= [ab]* - ([ab]* 'aa')\n1st ::= 'é'",
        ),
        ("skips.ebnf", "s ::= 'a' T+\n@terminals\nT ::= 'b' 'c'\n@pass #x20"),
        ("primes.bnf", "S -> ab S' | ε\nS' -> c S\nU -> U"),
    ];
    for (file, text) in files {
        shell.write(file, text);
        shell.yes(&format!("fa convert @{file} --to rust -o g.rs"));
        assert_eq!(shell.yes("fa check g.rs"), "g.rs: 0 errors, 0 warnings\n", "{file}");
        shell.yes(&format!("fa equiv @{file} @g.rs"));
    }
}

#[test]
fn to_rust() {
    let shell = Shell::new();
    shell.write("file.rs", r#"fa::grammar! { grammar List = abnf("list.abnf", "list"); }"#);
    shell.write("empty.bnf", "S -> aS");
    assert_eq!(
        shell.yes("fa convert @file.rs --to rust"),
        shell.yes("fa convert @list.abnf --to rust")
    );
    assert_eq!(shell.yes("fa convert @calc.rs --to rust"), shell.read("calc.rs"));
    insta::assert_snapshot!(shell.transcript(
        "fa convert @list.abnf --to rust
        fa convert @expr.bnf --to rust
        fa convert '[0-9]+x' --to rust
        fa convert @sensitive.bnf --to rust
        fa convert @empty.bnf --to rust"
    ));
}
