//! Files for yacc and Bison.

use crate::support::Shell;

#[test]
fn a_file_with_every_form() {
    insta::assert_snapshot!(Shell::new().transcript(
        "fa convert @statements.y --to rust
        fa check statements.y
        fa match @statements.y:expr --text 'NUM <= NUM LE NUM'
        printf 'if NUM if NUM {} else NAME = -NUM + NUM\\n' | fa parse @statements.y 2>/dev/null"
    ));
}

/// The rules in the tree of `input`, in the order in which they begin.
fn rules(shell: &Shell, input: &str) -> String {
    let tree = shell.yes(&format!("fa parse @g.y --text '{input}'"));
    let words = tree.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    words.filter(|word| word.starts_with(char::is_lowercase)).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_earlier_production_wins_wherever_its_rule_is() {
    let shell = Shell::empty();
    shell.write("g.y", "%token X Y\n%%\ns: a | b;\na: Y;\nb: X;\na: X;");
    assert_eq!(rules(&shell, "X"), "s b");
    shell.write("g.y", "%token X\n%start s\n%%\na: X;\ns: X | a;");
    assert_eq!(rules(&shell, "X"), "s a");
    shell.write("g.y", "%token X Y\n%%\ns: a Y;\na: X | X { act(); } Y;");
    assert_eq!(rules(&shell, "X Y"), "s a");
    shell.no("fa match @g.y --text 'X Y Y'");
}

#[test]
fn the_last_token_gives_the_precedence_even_if_it_has_none() {
    let shell = Shell::empty();
    shell.write("g.y", "%token N\n%left '?'\n%%\ne: N | e '?' ':' e;");
    // With the level of `?` the tree would lean left.
    assert_eq!(rules(&shell, "N ?: N ?: N"), "e e e e e");
    let tree = shell.yes("fa parse @g.y --text 'N ?: N ?: N'");
    shell.write("g.y", "%token N\n%right ':' '?'\n%%\ne: N | e '?' ':' e;");
    assert_eq!(tree, shell.yes("fa parse @g.y --text 'N ?: N ?: N'"));
}

#[test]
fn names_and_texts_that_clash_are_kept_apart() {
    let shell = Shell::empty();
    shell.write(
        "g.yy",
        b"// caf\xE9\n%token a PLUS Self a.b a_b Error\n%glr-parser\n%%\n\
          pub: a 'a' '+' \"+\" PLUS ' ' Self a.b a_b Error x-y | x_y | x_y error %dprec 1 | x-y;\n\
          x-y: 'x'; x_y -> Result<a::B, ()>: 'x' { f::<'a>(b'{') };",
    );
    shell.yes(r#"fa match @g.yy --text "a 'a' + \"+\" PLUS ' ' Self a.b a_b Error x""#);
    shell.yes("fa convert @g.yy --to rust -o g.rs");
    assert_eq!(shell.yes("fa check g.rs"), "g.rs: 0 errors, 0 warnings\n");
}

#[test]
fn mistakes_have_a_place_and_a_cause() {
    let files = [
        "%token A\na: A;",
        "%tokn A\n%left\n%start\n%%\na: A;",
        "%token NUM\n%left '+' '+'\n%%\ne: e '+' NUMB | e %prec e;\nNUM: 'n';",
        "%%\na: 'x' %empty;\nb 'x';\nc: 'x' %prec;",
        "%%\na: 'x' { if (y) { z(); };",
        "%%\na: 'x'*;",
        "%%\na: '\\q';",
        "%%\na: a 'x';",
        "%token A\n%start A\n%%\na: A;",
        "list ::= list ITEM.",
    ];
    let (shell, mut report) = (Shell::empty(), String::new());
    for text in files {
        shell.write("g.y", text);
        report += &format!("{text}\n");
        for error in shell.json("fa check g.y")["errors"].as_array().unwrap() {
            let message = error["message"].as_str().unwrap();
            report += &format!("  -> {}:{}: {message}\n", error["line"], error["column"]);
        }
    }
    shell.write("g.y", " ".repeat(8_000_001));
    assert!(shell.fails("fa info @g.y").contains("at most 8 MB"));
    insta::assert_snapshot!(report);
}
