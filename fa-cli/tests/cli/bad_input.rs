//! Files as people save them, malformed files, and constructions that blow up.

use crate::support::Shell;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_of_saving_a_file_gives_the_same_answer() {
    let shell = Shell::new();
    shell.write("word.re", "ab*\n");
    for (file, command, comment) in [
        ("subsets.fa", "sample", "# é"),
        ("rounds.fa", "sample", "# é"),
        ("useless.bnf", "sample", "# é"),
        ("list.abnf", "sample", "; é"),
        ("words.jff", "sample", "<!-- é -->"),
        ("word.re", "sample", ""),
        ("tokens.rs", "lex --text 'let é = 1'", "// é"),
    ] {
        let (clean, expected) = (shell.read(file), shell.yes(&format!("fa {command} @{file}")));
        let saved: [(&str, Vec<u8>); 8] = [
            ("mark", format!("\u{feff}{clean}").into()),
            ("UTF-16LE", utf16(&clean.replace('\n', "\r\n"), u16::to_le_bytes)),
            ("UTF-16BE", utf16(&clean, u16::to_be_bytes)),
            ("CRLF", clean.replace('\n', "\r\n").into()),
            ("tabs", clean.replace(' ', "\t").into()),
            ("blank lines", clean.replace('\n', "\n\n").into()),
            ("comments", clean.replace('\n', &format!("\n{comment}\n")).into()),
            ("no final newline", clean.trim_end().into()),
        ];
        let name = file.to_uppercase();
        for (how, bytes) in saved {
            shell.write(&name, bytes);
            assert_eq!(shell.yes(&format!("fa {command} @{name}")), expected, "{file} with {how}");
        }
    }
}

#[test]
fn every_arrow_and_empty_string_means_the_same() {
    let shell = Shell::empty();
    for (arrow, empty) in [("->", "ε"), ("→", "λ"), ("::=", "")] {
        shell.write("g.bnf", format!("S {arrow} aSb | {empty}\n"));
        assert_eq!(shell.yes("fa sample @g.bnf -n 3"), "\nab\naabb\n");
    }
}

#[test]
fn a_malformed_file_gets_its_line_and_column() {
    let shell = Shell::empty();
    for (file, contents, line, column) in [
        ("m.fa", &b"start p\np a -> q\np b q\n"[..], 3, 1),
        ("g.bnf", b"S -> a\nT -> \"b\n", 2, 6),
        ("g.abnf", b"a = \"x\"\r\nb = a | a\r\n", 2, 7),
        ("m.jff", b"<structure>\n  <type>fa</kind>", 2, 11),
        ("t.rs", b"enum T {\n  A B }", 2, 5),
        ("r.re", b"ab(", 1, 3),
        ("latin.bnf", b"S -> a\nS -> caf\xe9\n", 2, 9),
    ] {
        shell.write(file, contents);
        for command in [format!("fa check {file}"), format!("fa info @{file}")] {
            let message = shell.fails(&command);
            assert!(message.contains(&format!("{file}:{line}:{column}")), "{message}");
        }
        let error = &shell.json(&format!("fa check {file}"))["errors"][0];
        assert_eq!((&error["line"], &error["column"]), (&line.into(), &column.into()), "{file}");
    }
}

#[test]
fn an_empty_file_is_no_language() {
    let shell = Shell::empty();
    for ending in ["fa", "bnf", "abnf", "jff", "rs", "txt"] {
        shell.write(&format!("empty.{ending}"), "");
        assert!(
            shell.fails(&format!("fa info @empty.{ending}")).contains(&format!("empty.{ending}"))
        );
    }
}

#[test]
fn a_construction_past_its_budget_names_the_flag() {
    let shell = Shell::new();
    shell.write("long.txt", "n+".repeat(1500) + "n");
    shell.write("letters.txt", "a".repeat(20_000));
    shell.write("grow.bnf", "S -> aSB | SS | c\nBB -> B\naB -> Ba\n");
    for command in [
        "fa convert '[ab]*a[ab]{30}' --to dfa",
        "fa info '((y{200}){200}){200}'",
        "fa equiv '[ab]*a[ab]{30}' '[ab]*a[ab]{29}(a|b)'",
        "fa sample '.*' -n 1000000000",
        "fa info '.*' --counts 1000000000",
        "fa sample 'a*' --random --length 1000000000",
        "fa parse @ambiguous.bnf long.txt",
        "fa parse @ambiguous.bnf long.txt --cyk",
        "fa match 'a*' letters.txt --trace",
        "fa translate @code.fa letters.txt --trace",
        "fa match @grow.bnf --text cb",
    ] {
        let outcome = shell.run(&format!("{command} --budget 1"));
        assert!(
            outcome.status == 2 && outcome.err.contains("--budget 4"),
            "{command}: {outcome:?}"
        );
    }
}

#[test]
fn a_regex_too_large_for_a_dfa_still_matches() {
    let report = Shell::empty()
        .json(&format!("fa match '[ab]*a[ab]{{30}}' --budget 1 --text a{}", "b".repeat(30)));
    assert_eq!((&report["matches"], &report["engine"]), (&true.into(), &"nfa".into()));
}

#[test]
fn a_failed_command_leaves_the_output_file_whole() {
    let shell = Shell::new();
    shell.write("bad.rs", "fa::recognizer! { A = \"(\"; }");
    for (command, file) in [
        ("fa convert '[ab]*a[ab]{30}' --to dfa --budget 1", "out.fa"),
        ("fa convert '[^a]' --to nfa", "out.jff"),
        ("fa convert @expr.bnf --to cnf", "out.fa"),
        ("fa op union a 'b('", "out.fa"),
        ("fa draw @missing.fa", "out.svg"),
        ("fa generate bad.rs", "out.rs"),
    ] {
        shell.write(file, "precious");
        shell.fails(&format!("{command} -o {file}"));
        assert_eq!(shell.read(file), "precious");
    }
    let spec = shell.read("names.rs");
    shell.fails("fa generate names.rs -o ./names.rs");
    assert_eq!(shell.read("names.rs"), spec);
}

#[test]
fn deep_input_needs_no_deep_stack() {
    let shell = Shell::new();
    let depth = 20_000;
    shell.write("deep.txt", "a".repeat(depth) + &"b".repeat(depth));
    assert!(shell.fails("fa draw @nested.jff deep.txt").contains("too large"));
    assert_eq!(shell.yes("fa parse @nested.jff deep.txt").lines().count(), 3 * depth + 2);
    assert_eq!(
        shell.yes("fa parse @nested.jff deep.txt --json").matches("\"rule\"").count(),
        depth + 1
    );
}

#[test]
fn standard_input_is_not_read_twice() {
    assert!(Shell::new().fails("fa match @- < subsets.fa").contains("twice"));
}
