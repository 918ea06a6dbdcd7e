//! What each command prints. The guide covers the commonest uses; these cover the rest.

use crate::support::Shell;

#[test]
fn lex_follows_indentation() {
    let shell = Shell::empty();
    shell.write("input.txt", "a(\n)\n\n  b\n c");
    shell.write(
        "blocks.rs",
        r#"#[derive(Lexer)]
        #[lexer(skip " ", indentation(newline = N, indent = In, dedent = Out, open(L), close(R)))]
        enum T { #[regex("[a-z]")] A, #[token("(")] L, #[token(")")] R, #[token("\n")] N, In, Out }"#,
    );
    let printed = shell.no("fa lex @blocks.rs input.txt");
    let kinds = ["A", "L", "R", "N", "In", "Out"];
    let found: Vec<_> = printed.split_whitespace().filter(|word| kinds.contains(word)).collect();
    assert_eq!(found, ["A", "L", "R", "N", "In", "A", "N", "A", "N", "Out"]);
}

#[test]
fn lex() {
    let shell = Shell::new();
    shell.write("input.txt", "let é = \"a\tb\\\n\" ?\n");
    shell.write(
        "modes.rs",
        r#"#[derive(Lexer)] #[lexer(modes(Code, Text))]
        enum T {
            #[regex("[a-z]+")] Name,
            #[token("'", push = Text)] Open,
            #[regex("[^']+", mode = Text)] Inside,
            #[token("'", mode = Text, pop)] Close,
            #[eof] End,
        }"#,
    );
    shell.write(
        "bytes.rs",
        r#"#[derive(Lexer)] #[lexer(utf8 = false)] enum B { #[regex(b"[\x80-\xff]+")] High }"#,
    );
    insta::assert_snapshot!(shell.transcript(
        r#"fa lex @tokens.rs input.txt
           fa lex @tokens.rs --text 'x ?' --json
           fa lex @calc.rs --text '1 + 23'
           fa lex @modes.rs --text "a'b c'd"
           printf '\377\200a' | fa lex @bytes.rs
           printf 'a\377' | fa lex @tokens.rs
           fa lex '[0-9]+' --text 12a3
           fa lex @names.rs:UserName --text 'abcdefghij'
           fa lex 'a*' --text aab
           fa info @tokens.rs:Token
           fa draw @modes.rs --format mmd"#
    ));
}

#[test]
fn matching() {
    insta::assert_snapshot!(Shell::new().transcript(
        r#"echo abb | fa match '(a|b)*abb'
           printf 'a-b\r\nroot\n\nb-\n' | fa match @names.rs:Slug --lines
           printf 'ab\nc' | fa match ab --lines --json
           fa match -?[0-9]+ --text -12
           printf '\211PNG' | fa match @names.rs:Magic
           printf 'a\377' | fa match '.*'
           fa match @list.abnf --text '(1,)' --json
           fa match @list.abnf:number --text 12 --json
           fa match @subsets.fa --text abba --trace
           fa match @zeros.fa --text 0011 --trace
           fa match @zeros.fa --text 001
           fa match @nested.jff --text aabb --trace
           fa match @sensitive.bnf --text aabbcc --trace
           fa match @tokens.rs --text 'let x = let'
           fa match @ambiguous.bnf --text n --engine lr
           fa match @nested.jff --text ab --engine dfa"#
    ));
}

#[test]
fn groups() {
    let shell = Shell::new();
    shell.write(
        "fields.rs",
        r#"fa::recognizer! {
            Pair = "(?<key>[a-z]+)=" "(?<value>.*)";
            Key<'s> { key: &'s str } = Pair;
            #[bytes] Raw = b"(?<head>\xFF+)(?<rest>.)";
        }"#,
    );
    insta::assert_snapshot!(shell.transcript(
        r#"fa match '(?<year>[0-9]{4})-(?<month>é+)(-(?<day>[0-9]{2}))?' --text 2031-éé
           fa match '(?<year>[0-9]{4})(-(?<day>[0-9]{2}))?' --text 2031 --json
           fa match '(?<year>[0-9]{4})' --text 20 --json
           printf 'a=b\tc\n=\nd=\n' | fa match @fields.rs:Pair --lines
           printf 'a=b\n=\n' | fa match @fields.rs:Key --lines --json
           printf '\377\377a' | fa match @fields.rs:Raw
           fa match '(?<head>[ab]*)a[ab]{30}' --text baabbbbbbbbbbbbbbbbbbbbbbbbbbbbbb"#
    ));
}

#[test]
fn parse() {
    let shell = Shell::new();
    shell.write("cycle.bnf", "S -> S | a\n");
    insta::assert_snapshot!(shell.transcript(
        r#"fa parse @tokens.rs --text 'let x = 1'
           fa parse @calc.rs --text '1 + * 2'
           fa parse @calc.rs --text '1 + ?' --json
           fa parse @nested.jff --text ab
           fa parse @nested.jff --text ab --json
           echo '(1)' | fa parse @list.abnf
           fa parse @ambiguous.bnf --text n+v+n --derivation right
           fa parse @cycle.bnf --text a --all --limit 2
           fa parse @nested.jff --text aab --cyk
           fa parse @sensitive.bnf --text abc"#
    ));
}

#[test]
fn check_and_generate() {
    let shell = Shell::new();
    shell.write(
        "mistakes.rs",
        r#"#[derive(Lexer)]
enum Token {
    #[regex("[a-z]+")] Word,
    #[regex("[a-f0-9]+")] Hex,
}
fa::recognizer! { Short = "a{1,3}"; Any = "a+"; assert subset(Any, Short); }
"#,
    );
    shell.write("unknown.rs", shell.read("tokens.rs").replace("Token::Text", "Token::Txt"));
    shell.write("undefined.bnf", "S -> aB | a\nC -> c\n");
    insta::assert_snapshot!(shell.transcript(
        "fa check tokens.rs
         fa check @list.abnf --json
         fa check mistakes.rs
         fa check unknown.rs
         fa check undefined.bnf
         fa generate list.abnf"
    ));
    assert_eq!(shell.json("fa check mistakes.rs")["errors"].as_array().unwrap().len(), 2);
    assert!(shell.fails("fa generate mistakes.rs").contains("mistakes.rs:6:"));

    let code = shell.yes("fa generate names.rs");
    assert!(code.lines().take(5).any(|line| line.contains(env!("CARGO_PKG_VERSION"))), "{code}");
    assert!(code.contains("pub struct UserName"));
    shell.yes("fa generate names.rs -o out.rs");
    assert_eq!(shell.read("out.rs"), code);
}

#[test]
fn compare() {
    insta::assert_snapshot!(Shell::new().transcript(
        r#"fa equiv 'a*' 'a+' --json
           fa equiv '\s' ' '
           fa subset @names.rs:UserName @names.rs:Slug --json
           fa equiv @expr.bnf @ambiguous.bnf
           fa subset 'n|\(v\)' @expr.bnf
           fa equiv @expr.bnf @expr.bnf
           fa subset @expr.bnf @ambiguous.bnf --tries 20
           fa equiv @code.fa a"#
    ));
}

#[test]
fn convert() {
    insta::assert_snapshot!(Shell::new().transcript(
        "fa convert @subsets.fa --to min-dfa --steps
         fa convert 'ab*' --alphabet ab --to dfa --steps
         fa convert @subsets.fa --to epsilon-free --steps
         fa convert @pairs.fa --to trimmed --steps -o trimmed.fa
         fa convert @three.fa --to regex --method recurrence --steps
         fa convert @useless.bnf --to reduced --steps --json
         fa convert @useless.bnf --to cnf --steps
         fa convert @edges.jff --to moore
         fa convert @code.fa --to jff
         fa convert @expr.bnf --to dfa
         fa convert a --to dfa --method arden
         fa convert a --to cnf -o a.fa"
    ));
}

#[test]
fn info() {
    insta::assert_snapshot!(Shell::new().transcript(
        "fa info '[a-z]{2}' --counts 3 --json
         fa info @subsets.fa --closures
         fa info @zeros.fa
         fa info @code.fa
         fa info @sensitive.bnf
         fa info @list.abnf:number
         fa info @ambiguous.bnf --lr1 | tail -n 5
         fa info @tokens.rs:Program --first-follow --ll1
         fa info @calc.rs --ambiguity 5
         fa info 'a*' --is finite
         fa info '(a*b)*a*' --alphabet ab --is universal
         fa info @expr.bnf --is ll1
         fa info @expr.bnf --is lr1
         fa info @counting.jff --is deterministic"
    ));
}

#[test]
fn sample_and_translate() {
    insta::assert_snapshot!(Shell::new().transcript(
        r"fa sample '\n?\\' --json
          fa sample '[a&&b]'
          fa sample '[a-c]+' --random --length 4 -n 3 --seed 1
          fa sample @tokens.rs:Program -n 3
          fa sample 'a(bc)*d' --pump abcbcd --json
          fa sample 'a(bc)*d' --pump ad
          fa sample abc --pump
          fa translate @parity.jff --text 011 --trace
          echo ab | fa translate @code.fa
          fa translate @code.fa --text ba --json
          fa translate ab --text ab"
    ));
}

#[test]
fn wrong_arguments() {
    insta::assert_snapshot!(Shell::new().transcript(
        r"fa match 'a(b' --text x
          fa match '(a)\1' --text x
          fa match 'a(?=b)' --text x
          fa match 'a\b' --text x
          fa match '(?-u:\xFF)' --text x
          fa match --line a
          fa match 'a+' aaa
          fa match @example --text x
          fa sample expr.bnf -n 1
          fa sample @names.rs
          fa sample @names.rs:Slog
          fa sample @expr.bnf:Expression
          fa sample @zeros.fa:push
          fa sample @list.abnf:numbr
          fa op union a
          fa op star a b
          fa op homomorphism a
          fa op homomorphism a --map a=b --map a=c
          fa op image a b
          fa info '(' --json"
    ));
}

#[test]
fn the_notation_of_grammars() {
    let shell = Shell::new();
    shell.write(
        "g.rs",
        r#"fa::grammar! {
            #[lexer(skip " +")] #[resolve(yacc)]
            grammar Yacc { s = "if" s | "if" s "else" s | a | b; a = "x"; b = "x"; }

            #[lexer(skip " +")] #[left("+")] #[left("*")]
            grammar Inline { e = e op e | some<"n"> | #[cfg(any())] "!"; #[inline] op = "+" | "*"; some<T> = T+; }

            #[lexer(skip " +", contextual)]
            grammar Setting { s = key "=" "true"; key = regex("[a-z]+"); }
        }"#,
    );
    insta::assert_snapshot!(shell.transcript(
        "fa check g.rs
         fa parse @g.rs:Yacc --text 'if if x else x'
         fa parse @g.rs:Inline --text 'n + n * n'
         fa match @g.rs:Inline --text '!'
         fa parse @g.rs:Setting --text 'true = true'"
    ));
}
