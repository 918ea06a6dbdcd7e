//! Everything that fa writes, it reads back as the same language. The regex crate is the judge.

use fastrand::Rng;
use regex::Regex;

use crate::support::{Shell, word};

type Membership<'a> = &'a dyn Fn(&str) -> bool;

/// Letters that mean something in one of the formats.
const LETTERS: [char; 12] = ['a', 'b', '#', '"', '|', ' ', '<', '\\', '-', '@', 'ε', '/'];

fn random_regex(rng: &mut Rng, letters: &[char], depth: u32) -> String {
    let mut inner = || random_regex(rng, letters, depth.saturating_sub(1));
    let parts = (depth > 0).then(|| (inner(), inner()));
    match (parts, rng.u8(..6)) {
        (None, _) => format!("\\x{{{:x}}}", u32::from(letters[rng.usize(..letters.len())])),
        (Some((a, b)), 0..=2) => a + &b,
        (Some((a, b)), 3) => format!("({a}|{b})"),
        (Some((a, b)), 4) => format!("({a})*{b}"),
        (Some((a, _)), _) => format!("({a})?"),
    }
}

fn all_strings(letters: &[char], longest: usize) -> Vec<String> {
    let mut strings = vec![String::new()];
    for index in 0.. {
        if strings[index].chars().count() == longest {
            break;
        }
        let longer: Vec<String> =
            letters.iter().map(|letter| format!("{}{letter}", strings[index])).collect();
        strings.extend(longer);
    }
    strings
}

fn verdicts(shell: &Shell, arguments: &str) -> Vec<bool> {
    let report = shell.json(&format!("fa match {arguments} strings.txt --lines"));
    let lines = report["lines"].as_array().unwrap_or_else(|| panic!("{arguments}: {report}"));
    lines.iter().map(|line| line["matches"] == true).collect()
}

#[test]
fn every_form_of_a_regex_has_its_language() {
    let (shell, mut rng) = (Shell::empty(), Rng::with_seed(7));
    for letters in LETTERS.chunks(2) {
        let strings = all_strings(letters, 6);
        shell.write("strings.txt", strings.join("\n") + "\n");
        let regex = random_regex(&mut rng, letters, 3);
        let oracle = Regex::new(&format!("^(?:{regex})$")).unwrap();
        let expected: Vec<bool> = strings.iter().map(|string| oracle.is_match(string)).collect();
        for (form, ending) in [
            ("nfa", "fa"),
            ("dfa", "fa"),
            ("min-dfa", "fa"),
            ("epsilon-free", "fa"),
            ("complete", "fa"),
            ("trimmed", "fa"),
            ("regex", "re"),
            ("right-linear", "bnf"),
            ("left-linear", "bnf"),
            ("reduced", "bnf"),
            ("unit-free", "bnf"),
            ("cnf", "bnf"),
            ("cfg", "bnf"),
            ("pda", "fa"),
            ("empty-stack", "fa"),
            ("jff", "jff"),
            ("nfa", "jff"),
            ("cnf", "jff"),
            ("empty-stack", "jff"),
        ] {
            shell.yes(&format!("fa convert {} --to {form} -o out.{ending}", word(&regex)));
            let written = shell.read(&format!("out.{ending}"));
            assert_eq!(
                verdicts(&shell, &format!("@out.{ending}")),
                expected,
                "{regex} as {form}:\n{written}"
            );
        }
        for engine in ["dfa", "lr", "glr", "cyk"] {
            assert_eq!(
                verdicts(&shell, &format!("{} --engine {engine}", word(&regex))),
                expected,
                "{regex} on {engine}"
            );
        }
    }
}

#[test]
fn the_empty_language_and_the_empty_string_have_every_form() {
    let shell = Shell::empty();
    for regex in ["'[a&&b]'", "''"] {
        for form in [
            "nfa",
            "dfa",
            "min-dfa",
            "right-linear",
            "left-linear",
            "reduced",
            "cnf",
            "pda",
            "cfg",
            "jff",
        ] {
            shell.yes(&format!("fa convert {regex} --to {form} | fa equiv @- {regex}"));
        }
        shell.yes(&format!("fa equiv \"$(fa convert {regex} --to regex)\" {regex}"));
        shell.yes(&format!("fa convert {regex} --to cfg -o g.jff && fa equiv @g.jff {regex}"));
        shell.yes(&format!("fa convert {regex} --to pda -o p.jff && fa equiv @p.jff {regex}"));
    }
}

#[test]
fn a_printed_regex_is_never_taken_for_a_file_or_a_flag() {
    let shell = Shell::empty();
    for regex in [r"'\@a'", r"'\--json'", "'-?1'", r"'\-h'", r"'\-o'"] {
        shell.yes(&format!("fa equiv \"$(fa convert {regex} --to regex)\" {regex} | grep -q yes"));
    }
}

#[test]
fn every_form_of_a_grammar_has_its_language() {
    let shell = Shell::new();
    shell.write("strings.txt", all_strings(&['n', '+', '(', ')'], 5).join("\n") + "\n");
    let expected = verdicts(&shell, "@expr.bnf");
    // n, (n), n+n, ((n)), (n)+n, n+(n), (n+n) and n+n+n.
    assert_eq!(expected.iter().filter(|&&matches| matches).count(), 8);
    for (form, ending) in [
        ("cnf", "bnf"),
        ("unit-free", "bnf"),
        ("pda", "fa"),
        ("final-state", "fa"),
        ("cnf", "jff"),
        ("pda", "jff"),
    ] {
        shell.yes(&format!("fa convert @expr.bnf --to {form} -o out.{ending}"));
        assert_eq!(verdicts(&shell, &format!("@out.{ending}")), expected, "{form}");
    }
}

#[test]
fn each_operation_has_the_members_that_its_definition_gives() {
    let shell = Shell::empty();
    let strings = all_strings(&['a', 'b'], 6);
    shell.write("strings.txt", strings.join("\n") + "\n");
    let is =
        |regex: &str, text: &str| Regex::new(&format!("^(?:{regex})$")).unwrap().is_match(text);
    let (first, second) = (Regex::new("^a*b$").unwrap(), Regex::new("^(?:ab|b)*$").unwrap());
    let (a, b) = (|text: &str| first.is_match(text), |text: &str| second.is_match(text));
    let definitions: [(&str, Membership<'_>); 9] = [
        ("union 'a*b' '(ab|b)*'", &|text| a(text) || b(text)),
        ("intersection 'a*b' '(ab|b)*'", &|text| a(text) && b(text)),
        ("difference 'a*b' '(ab|b)*'", &|text| a(text) && !b(text)),
        ("symmetric-difference 'a*b' '(ab|b)*'", &|text| a(text) != b(text)),
        ("concat 'a*b' '(ab|b)*'", &|text| {
            (0..=text.len()).any(|cut| a(&text[..cut]) && b(&text[cut..]))
        }),
        ("star 'a*b'", &|text| !text.ends_with('a')),
        ("complement 'a*b'", &|text| !a(text)),
        ("reverse 'a*b'", &|text| a(&text.chars().rev().collect::<String>())),
        ("homomorphism 'a*b' --map a=bb --map b=a", &|text| is("(bb)*a", text)),
    ];
    for (operation, definition) in definitions {
        shell.yes(&format!("fa op {operation} -o out.fa"));
        assert_eq!(
            verdicts(&shell, "@out.fa"),
            strings.iter().map(|text| definition(text)).collect::<Vec<_>>(),
            "{operation}"
        );
    }
}

#[test]
fn an_alphabet_cuts_every_kind_of_language_down() {
    let shell = Shell::new();
    shell.yes("fa convert @list.abnf --to pda -o list.fa");
    for lang in ["@list.abnf", "@list.fa", r"'\(\)|\([0-9]+\)|\(\(\)\)'"] {
        assert_eq!(
            shell.yes(&format!("fa sample {lang} --alphabet '()7' -n 4")),
            "()\n(7)\n(())\n(77)\n"
        );
        shell.no(&format!("fa match {lang} --alphabet '()7' --text '(1)'"));
    }
}
