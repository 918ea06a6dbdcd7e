//! JFLAP files as JFLAP saves them, in and out.

use crate::support::Shell;

fn file(kind: &str, body: &str) -> String {
    format!("<structure><type>{kind}</type>{body}</structure>")
}

const TWO_STATES: &str = r#"<state id="0"><initial/></state><state id="1"><final/></state>"#;

fn reading(read: &str) -> String {
    file("fa", &format!("{TWO_STATES}<transition><from>0</from><to>1</to>{read}</transition>"))
}

#[test]
fn a_read_may_be_empty_a_word_or_a_range() {
    Shell::new().yes("fa equiv @words.jff '(ab)+<[0-3]*'");
}

#[test]
fn every_spelling_of_a_read_means_what_was_typed() {
    let shell = Shell::empty();
    for (read, regex) in [
        ("", "(?:)"),
        ("<read></read>", "(?:)"),
        ("<read>λ</read>", "(?:)"),
        ("<read>&#955;</read>", "λ"),
        ("<read> </read>", " "),
        ("<read>&#10;</read>", r"\n"),
        ("<read>&#13;\n\ta&#13;\n</read>", "a"),
        ("<read><![CDATA[<]]>a<!-- note -->b</read>", "<ab"),
        ("<read>a,b</read>", "a,b"),
    ] {
        shell.write("m.jff", reading(read));
        shell.yes(&format!("fa equiv @m.jff '{regex}'"));
    }
    assert!(shell.run("fa check m.jff").err.contains("commas included"));
}

#[test]
fn a_declaration_may_come_late_and_name_a_code_page() {
    let shell = Shell::empty();
    let text =
        format!("\n<?xml version='1.0' encoding='ISO-8859-1'?>{}", reading("<read>é</read>"));
    shell.write("m.jff", text.chars().map(|c| u8::try_from(c).unwrap()).collect::<Vec<u8>>());
    shell.yes("fa equiv @m.jff é");
}

#[test]
fn the_stack_starts_with_z() {
    assert_eq!(Shell::new().yes("fa sample @counting.jff -n 3"), "\nabb\naabbbb\n");
}

#[test]
fn without_final_states_a_pushdown_automaton_accepts_on_an_empty_stack() {
    let shell = Shell::empty();
    let step =
        "<transition><from>0</from><to>0</to><read>ab</read><pop>Z</pop><push/></transition>";
    shell.write("m.jff", file("pda", &format!(r#"<state id="0"><initial/></state>{step}"#)));
    shell.yes("fa equiv @m.jff ab");
}

#[test]
fn mealy_and_moore_machines_keep_their_output_through_every_form() {
    let shell = Shell::new();
    for (file, form, output) in [
        ("edges.jff", "jff", "-U-D"),
        ("edges.jff", "moore", "-U-D"),
        ("parity.jff", "jff", "eeoee"),
    ] {
        assert_eq!(shell.yes(&format!("fa translate @{file} --text 0110")), output);
        shell.yes(&format!("fa convert @{file} --to {form} -o out.jff"));
        assert_eq!(shell.yes("fa translate @out.jff --text 0110"), output);
    }
    shell.yes("fa convert @parity.jff --to mealy -o out.fa");
    assert_eq!(shell.yes("fa translate @out.fa --text 0110"), "eeoee");
    assert!(shell.fails("fa convert @out.fa --to jff").contains("--to moore"));
}

#[test]
fn grammars_of_every_type_go_out_and_come_back() {
    let shell = Shell::new();
    assert_eq!(shell.yes("fa sample @nested.jff -n 3"), "\nab\naabb\n");
    shell.yes("fa convert @sensitive.bnf --to jff -o s.jff && fa match @s.jff --text aabbcc");
    shell.yes("fa convert @list.abnf --to jff -o list.jff");
    assert_eq!(shell.yes("fa sample @list.jff -n 30"), shell.yes("fa sample @list.abnf -n 30"));
    shell.yes("fa convert @expr.bnf:T --to jff -o term.jff");
    shell.no("fa match @term.jff --text n+n");
}

#[test]
fn an_expression_is_read_in_jflaps_own_syntax() {
    let shell = Shell::empty();
    shell.write("e.jff", file("re", "<expression>(a+!)b*.</expression>"));
    shell.yes(r"fa equiv @e.jff 'a?b*\.'");
}

#[test]
fn awkward_letters_survive() {
    let shell = Shell::empty();
    let regex = r#"'[<&>"] \n\r\t(ε|λ)𝄞\[a-b\]'"#;
    shell.yes(&format!("fa convert {regex} --to jff -o m.jff && fa equiv @m.jff {regex}"));
}

#[test]
fn what_jflap_cannot_hold_is_refused_with_a_way_out() {
    let shell = Shell::empty();
    assert!(shell.fails("fa convert '[^a]' --to jff").contains("--alphabet"));
    shell.yes("fa convert '[^a]' --to jff --alphabet abc | fa equiv @- 'b|c'");
    assert!(shell.fails(r"fa convert '\x01' --to jff").contains("XML"));
    shell.write("g.bnf", "s -> \"A\" s \"B\" | ε\n");
    assert!(shell.fails("fa convert @g.bnf --to jff").contains("--to pda"));
    assert_eq!(
        shell.yes("fa convert @g.bnf --to pda -o g.jff && fa sample @g.jff -n 3"),
        "\nAB\nAABB\n"
    );
}

#[test]
fn mistakes() {
    let shell = Shell::empty();
    let lost = "\n<state id=\"0\"/>\n<state id=\"0\"/>\n<transition><from>0</from><to>7</to></transition>\n<transition><to>0</to></transition>\n";
    shell.write("lost.jff", file("fa", lost));
    shell.write("cut.jff", "<structure>\n<type>fa</type>\n<automaton>\n");
    shell.write("crossed.jff", "<structure>\n<type>fa</kind>\n</structure>\n");
    shell.write("turing.jff", file("turing", ""));
    shell.write("page.jff", "<html/>");
    shell.write("entity.jff", "<!DOCTYPE s [<!ENTITY a \"b\">]>\n<structure/>");
    shell.write("start.jff", file("grammar", "<production><left>aS</left><right/></production>"));
    let twice = "<transition><from>0</from><to>1</to><read>a</read></transition>";
    shell.write("choice.jff", file("mealy", &format!("{TWO_STATES}\n{twice}\n{twice}\n")));
    let commands = ["lost", "cut", "crossed", "turing", "page", "entity", "start", "choice"]
        .map(|name| format!("fa check {name}.jff"));
    insta::assert_snapshot!(shell.transcript(&commands.join("\n")));
}

#[test]
fn nesting_has_no_limit() {
    let shell = Shell::empty();
    let state = r#"<state id="0"><initial/><final/></state>"#;
    let deep = "<a>".repeat(100_000) + &"</a>".repeat(100_000);
    for unknown in [deep, "<!-- <a> -->".repeat(2000)] {
        shell.write("m.jff", file("fa", &(unknown + state)));
        shell.yes("fa check m.jff");
    }
}

#[test]
fn a_line_with_thousands_of_mistakes_gets_a_hundred_errors() {
    let shell = Shell::empty();
    shell.write("m.jff", file("fa", &"<state/>".repeat(5000)));
    assert_eq!(shell.json("fa check m.jff")["errors"].as_array().unwrap().len(), 100);
}

/// `Shell::run` fails on a panic or a signal.
#[test]
fn a_damaged_file_is_read_or_refused_with_its_place() {
    let (shell, mut rng) = (Shell::new(), fastrand::Rng::with_seed(3));
    for name in ["words.jff", "counting.jff", "edges.jff", "parity.jff", "nested.jff"] {
        let clean = shell.read(name);
        // Whole elements and their texts, so that most of the results are still XML.
        let pieces: Vec<&str> = clean.split_inclusive(['<', '>']).collect();
        let texts: Vec<usize> =
            (0..pieces.len()).filter(|&index| pieces[index].ends_with('<')).collect();
        for _ in 0..12 {
            let mut damaged = pieces.clone();
            damaged[texts[rng.usize(..texts.len())]] = [
                "<",
                "é<",
                "0<",
                "ZZ<",
                "&#0;<",
                "<initial/><",
                "<state/><",
                "<transition/><",
                "<<",
            ][rng.usize(..9)];
            shell.write("m.jff", damaged.concat());
            let outcome = shell.run("fa check m.jff");
            assert!(outcome.status == 0 || outcome.err.contains("--> m.jff:"), "{outcome:?}");
        }
    }
}
