//! What a course asks of the command: its notation, its steps, Turing machines, and JFLAP 8.

use crate::support::Shell;

const BALANCED: &str =
    "turing\naccept yes\ns a -> b X R\ns Y -> e Y R\nb [aY] -> b ε R\nb b -> l Y L
                        l [aY] -> l ε L\nl X -> s X R\ne Y -> e Y R\ne _ -> yes _ S";

#[test]
fn every_command_says_when_a_file_has_two_readings() {
    let shell = Shell::empty();
    shell.write("r.re", "(x+y)*\n");
    shell.write("g.bnf", "<name> ::= <letter> { <letter> }\n<letter> ::= \"x\"\n");
    for (file, flag) in [("r.re", "--syntax textbook"), ("g.bnf", "--syntax ebnf")] {
        for command in ["check", "info", "sample", "match --text x", "convert --to dfa", "equiv x"]
        {
            let said = shell.run(&format!("fa {command} @{file}")).err;
            assert!(said.contains(flag), "{command} {file}: {said}");
        }
        let chosen = shell.run(&format!("fa match @{file} --text xx {flag}"));
        assert_eq!((chosen.status, &*chosen.err), (0, ""), "{file}");
    }
    assert_eq!(shell.run("fa match @r.re --text xy --syntax rust").err, "");
}

#[test]
fn answers_and_steps() {
    let shell = Shell::new();
    shell.write("m.fa", BALANCED);
    shell.write("noisy.fa", "transducer\naccept p\np x / 0 -> p\np x / 1 -> p\np ε / 2 -> p");
    shell.write("away.fa", "turing\naccept q\np [a_] -> p a R\np b -> q b S");
    shell.write("copy.fa", "turing\np a _ -> p b a R R");
    insta::assert_snapshot!(shell.transcript(
        "fa convert '(a ∪ b)* a + ε' --syntax textbook --to regex
         fa convert 'Σa' --syntax textbook --alphabet ab --to regex --steps
         fa info '(a+b)*' --syntax textbook --is universal
         fa op complement a --to regex --syntax textbook
         fa op homomorphism 'ab' --map a=Λ --to regex
         fa op prefix abc --to regex
         fa op suffix abc --to regex
         fa op left-quotient 'a*bc' 'a*b' --to regex
         fa op right-quotient 'a*bc' 'b?c' --to regex
         fa info '0|10|101' --is prefix-free
         fa info '0|10|11' --is prefix-free --json
         fa equiv 'a*' '(aa)*' --alphabet a --steps
         fa op union a 'aa*' --alphabet a --steps
         fa convert @expr.bnf --to unit-free --steps
         fa info @nested.jff --is linear
         fa sample @sensitive.bnf -n 2
         fa op image @noisy.fa x --to regex
         fa op inverse-image @noisy.fa '0*2' --to regex
         fa translate @noisy.fa --text x --limit 3
         fa translate @noisy.fa --text y
         fa match @m.fa --text ab --trace
         fa match @m.fa --text aab
         fa info @m.fa
         fa sample @m.fa -n 3
         fa equiv @m.fa 'ab|aabb'
         fa translate @copy.fa --text aa --json
         fa match @away.fa --text a --budget 1
         fa convert @m.fa --to dfa
         fa draw @copy.fa --format mmd"
    ));
}

#[test]
fn a_turing_machine_goes_through_jflap_and_back() {
    let shell = Shell::empty();
    for (machine, input) in [
        (BALANCED, "aabb"),
        ("turing\naccept q\np a _ -> p b a R R\np _ _ -> q _ \" \" L S", "aa"),
        ("turing\naccept q\np a -> p b R\np [^a_] -> p ε R\np _ -> q λ S", "a?a"),
        ("lba\nalphabet a\nends < >\naccept q\np [^>] -> p b R\np > -> q > R", "aa"),
    ] {
        shell.write("m.fa", machine);
        shell.yes("fa convert @m.fa --to jff -o m.jff");
        let [before, after] = ["fa", "jff"]
            .map(|it| shell.yes(&format!("fa translate @m.{it} --text '{input}' --json")));
        assert_eq!(before, after, "{machine}");
    }
}

/// A file of JFLAP 8, with a part for each name and its contents.
fn eight(kind: &str, parts: &[(&str, String)]) -> String {
    let parts: String = parts
        .iter()
        .map(|(name, inside)| format!("<structure type=\"{name}\">{inside}</structure>"))
        .collect();
    format!(
        "<structure type=\"editor_panel\"><structure type=\"transition_graph\"><structure mode=\"Default mode\" type=\"{kind}\">{parts}</structure></structure></structure>"
    )
}

#[test]
fn files_of_jflap_8() {
    let state = |tag: &str, id: u8| format!("<{tag}><name>q{id}</name><id>{id}</id></{tag}>");
    let machine = |kind: &str, tag: &str, label: &str, more: (&str, String)| {
        let transition = format!("<{tag}>{label}{}{}</{tag}>", state("from", 0), state("to", 1));
        let (start, end) = (state("state", 0), state("state", 1));
        eight(
            kind,
            &[
                ("state_set", format!("{end}{start}")),
                ("start_state", start),
                ("final_states", end),
                ("transition_set", transition),
                more,
            ],
        )
    };
    let output = |inside: &str, id| {
        format!("<output_func>{inside}{}<output>7</output></output_func>", state("state", id))
    };
    let grammar = [
        ("variable_alph", "<symbol>(q)</symbol><symbol>s</symbol>".to_owned()),
        ("start_var", "<value>s</value>".to_owned()),
        ("production_set", "<production><rhs>X</rhs><lhs>(q)</lhs></production><production><lhs>s</lhs><rhs>a(q)</rhs></production>".to_owned()),
    ];
    let shell = Shell::empty();
    for (file, command, expected) in [
        (
            machine("fsa", "fsa_trans", "<input>ab</input>", ("input_alph", String::new())),
            "sample",
            "ab\n",
        ),
        (
            machine(
                "pda",
                "transition",
                "<input>a</input><pop>$</pop><push/>",
                ("BOS_symbol", "<value>$</value>".into()),
            ),
            "sample",
            "a\n",
        ),
        (
            machine(
                "turing",
                "transition",
                "<read0>B</read0><write0>x</write0><move0>R</move0>",
                ("blank_symbol", "<value>B</value>".into()),
            ),
            "translate --text ''",
            "x",
        ),
        (
            machine(
                "mealy_machine",
                "fsa_trans",
                "<input>a</input>",
                ("output_set", output("<input>a</input>", 0)),
            ),
            "translate --text a",
            "7",
        ),
        (
            machine(
                "moore_machine",
                "fsa_trans",
                "<input>a</input>",
                ("output_set", output("", 1)),
            ),
            "translate --text a",
            "7",
        ),
        (eight("grammar", &grammar), "sample", "aX\n"),
        (eight("regex", &[("exp", "<exp>a+!</exp>".into())]), "sample", "\na\n"),
    ] {
        shell.write("m.jflap", &file);
        assert_eq!(shell.yes(&format!("fa {command} @m.jflap")), expected, "{file}");
    }
}

#[test]
fn building_blocks_run_until_they_have_no_move() {
    let file = |inner_tag: &str| {
        format!(
            r#"<structure><type>turingbb</type><automaton>
            <block id="0" name="skip"><tag>Right</tag><initial/></block><block id="1"><tag>None</tag><final/></block>
            <transition><from>0</from><to>1</to><read>~</read><write>!</write><move>S</move></transition>
            <Right><block id="0"><tag>{inner_tag}</tag><initial/></block>
            <transition><from>0</from><to>0</to><read>!□</read><write>~</write><move>R</move></transition></Right>
            <None/></automaton></structure>"#
        )
    };
    let shell = Shell::empty();
    shell.write("m.jff", file("None"));
    assert_eq!(shell.yes("fa translate @m.jff --text hey"), "hey!");
    shell.write("m.jff", file("Right"));
    assert!(shell.fails("fa info @m.jff").contains("building blocks nest more than 32 deep"));
}

#[test]
fn a_jflap_label_that_reads_like_something_else_gets_a_warning() {
    let shell = Shell::empty();
    for (label, said) in [
        ("x ", "ends in a blank"),
        (" ", "is a blank"),
        ("0..9", "letter by letter"),
        ("a+b", "letter by letter"),
        ("Λ", ""),
        ("&#32;", ""),
    ] {
        shell.write(
            "m.jff",
            format!(r#"<structure><type>fa</type><state id="0"><initial/><final/></state><transition><from>0</from><to>0</to><read>{label}</read></transition></structure>"#),
        );
        let err = shell.run("fa match @m.jff --text ''").err;
        assert!(err.contains(said) && err.is_empty() == said.is_empty(), "{label}: {err}");
    }
}
