//! The EBNF reader, in each dialect.

use crate::subject::{Subject, strings};
use fa_compile::budget::Budget;
use fa_compile::context_free::rule_file::{self, Mistake, Notation, Problem, Reading, regular};
use fa_compile::plan::grammar::Engine;
use fa_compile::regular::Unit;
use fa_compile::text::line_and_column;

fn read(text: &str) -> Result<Reading, Vec<Mistake>> {
    rule_file::read(text, Notation::Ebnf, None, &mut Budget::default())
}

/// The rules must also have only one reading.
#[track_caller]
fn assert_language(rules: &str, members: &[&str], others: &[&str]) {
    let Reading { ebnf, remarks } = read(rules).unwrap();
    assert!(remarks.iter().all(|it| !it.0.is_warning()), "{rules}: {remarks:?}");
    let subject = Subject::new(&ebnf, Engine::Glr).unwrap();
    members.iter().for_each(|text| assert!(subject.matches(text), "{rules} lacks {text:?}"));
    others.iter().for_each(|text| assert!(!subject.matches(text), "{rules} has {text:?}"));
}

#[test]
fn w3c() {
    assert_language("gap ::= \"x\" #x20 'y'", &["x y"], &["x#x20y"]);
    assert_language(
        "/* tags */\n[1] tag ::= '<' Name+ '>' [ wfc: No < here ]\n  [VC: Valid]\n[2a] Name\n ::= [^<>#x0-#x20] // any",
        &["<aé>"],
        &["<>", "<a b>"],
    );
    assert_language(
        r#"s ::= '\' [tn\"'] | [-+] [a-c#x41]"#,
        &[r"\n", r"\\", "-A", "+b"],
        &["\n", ",a"],
    );
    assert_language("s ::= 'a'\n  [01]\nt ::= s", &["a0"], &["a"]);
    assert_language("s ::= t $\n<?TOKENS?>\nt ::= 'a' .\nt ::= 'a' .", &["a!"], &["a"]);
}

#[test]
fn differences() {
    assert_language("s ::= [^<]* - ([^<]* ']]>' [^<]*)", &["", "]]", "a]>"], &["a]]>b", "<"]);
    assert_language(
        "s ::= '(' s ')' | name - key - 'b'\nname ::= [a-z]+\nkey ::= 'if' | name - [a-z]+",
        &["(iff)", "i"],
        &["if", "(b)"],
    );
    assert_language("s ::= a-b\na ::= [xy]\nb ::= 'y'", &["x"], &["y"]);
    assert_language("s = { c - 'b' }, 'b' ; c = 'a' | 'b' ;", &["aab"], &["bb"]);
    assert_language("s ::= 'a'\nunused ::= n - 'x'\nn ::= '(' n ')' | 'x'", &["a"], &["x"]);
}

#[test]
fn what_is_skipped_between_terminals() {
    let rules = "list ::= '(' (WORD | list)* ')'\n@terminals\nWORD ::= 'a' 'b'\n";
    assert_language(rules, &["(ab())"], &["( ab)"]);
    assert_language(&format!("{rules}@pass #x20"), &[" ( ab  ( ) ) ", "(ab)"], &["(a b)"]);
    assert_language(
        "s ::= 'a' t\nt ::= 'b' 'c' /* ws: explicit */\nw ::= '_' /* ws: definition */",
        &["_a__bc_"],
        &["ab_c"],
    );
}

#[test]
fn iso() {
    assert_language(
        "(* a (* nested *) comment *)\nsigned number = ['-'], 2 * one digit, {one digit}-; one digit = '0' | '1';",
        &["-010", "1111"],
        &["01", "--010"],
    );
    assert_language("s = 'a' / (/ 'b' /), (: 'c' :) ! 'd', ; ", &["a", "", "bcc", "d"], &["ab"]);
    assert_language(
        "s = 'a' | ; s = \"]\", [\"]\"] ; t = ? a letter ? ;",
        &["a", "", "]]"],
        &["aa"],
    );
    assert_language(
        "s = d { d | `\\` } .\nd = “0” … “9” | 'a' | ... | 'c' .",
        &["1\\b"],
        &["d", ""],
    );
    assert_language("s = [a-c], {[0-9]}, [s] ;", &["a12b"], &["", "1"]);
}

#[test]
fn the_start_is_root_the_outermost_rule_of_iso_or_the_first() {
    assert_language(
        "d = '0' ; pair = d, d ; other = 'x' ; all = {pair - other} ;",
        &["0000"],
        &["0"],
    );
    assert_language("e = 'n' | t ; t = '(', e, ')' ;", &["n"], &[""]);
    assert_language("d ::= '0'\npair ::= d d", &["0"], &["00"]);
    assert!(read("d ::= '0'\npair ::= d d").unwrap().remarks[0].0.to_string().contains("`:pair`"));
}

#[test]
fn gbnf() {
    assert_language(
        "# A list.\nan-item ::= [a-z\\]]{2,3} | \"\\\"\" .{2} | \"\\x41\\u00e9\\n\"\nroot ::= an-item (\",\" an-item){1,} |",
        &["", "ab,c]d", "\"!?,Aé\n"],
        &["ab", "a,bc", "abcd,ab"],
    );
    let read = |text| rule_file::read(text, Notation::Gbnf, None, &mut Budget::default()).unwrap();
    let Reading { ebnf, remarks } = read("e ::= \"\\\\\" #xface\nroot ::= [e] -x\n-x ::= e");
    assert!(remarks.is_empty() && Subject::new(&ebnf, Engine::Auto).unwrap().matches("e\\"));
}

#[test]
fn bnf_with_brackets() {
    assert_language(
        "<name> ::= <a letter> { <a letter> } [ \"!\" ]\n<a  letter> ::= 'x' | 'y'",
        &["x", "xy!"],
        &["x{x}"],
    );
    assert_language(
        "name ::= letter { letter } [tail]\nletter ::= 'x'\ntail ::= '!'",
        &["xx!"],
        &["xt"],
    );
    assert_language("s ::= 'a' [t]\nt ::= 'b'", &["a", "ab"], &["at"]);
    assert_language(
        "; sums\n1. <e> ::= <t> {+ <t>} | <e> = <e> ;\n2. <t> ::= ( <e> ) | 0 | ... | 9 | if [-] <t>... | ε",
        &["1+(2+)", "if-12", "1=2;"],
        &["1=2", "12"],
    );
    assert_language(
        "<s> ::= (\"a\" | [0-9])+ {<t>}? <empty>\n<t> ::= \"\\\"",
        &["a1\\", "a"],
        &["a\\\\", ""],
    );
}

#[test]
fn a_second_reading_is_named_and_can_be_chosen() {
    let cases = [
        (r#"s = "\n" ;"#, "\n", "(* backslash: literal *)", r"\n"),
        (r#"s ::= "\n" | #x20"#, r"\n", "/* backslash: escape */", "\n"),
        ("s ::= #x20 [t]\nt ::= 'x'", " t", "/* brackets: option */", " x"),
    ];
    for (rules, member, choice, other) in cases {
        let Reading { ebnf, remarks } = read(rules).unwrap();
        assert!(Subject::new(&ebnf, Engine::Auto).unwrap().matches(member), "{rules}");
        assert!(remarks[0].0.to_string().contains(&choice[3..choice.len() - 3]), "{rules}");
        assert_language(&format!("{choice}\n{rules}"), &[other], &[member]);
    }
}

#[test]
fn mistakes_and_remarks_are_all_placed() {
    let files = [
        "",
        "Grammar\ns ::= 'a'",
        "s ::= 'a' [ tial ] { tail }\ntail ::= 'b'",
        "s ::= 'a\nt ::= [z-a]\nu ::= #x110000\nv ::= 'a' & 'b'\nw ::= 'a' / 'b'\nx ::= 'a' ** ','",
        "s ::= ('a'\nt ::= * 'a'\nu ::= 'a' -\nv ::= 'a'{3,2}\nv ::= 'b'\n/* open",
        "s = 'a' ; | 'b' ;\nt = /[a-z]+/ ;\nu = { } ;\nv = 'ab' .. 'z' ;",
        "s = t, u ;\nt = ? any letter ? ;\nu = /* a line break */ .",
        "s = 1*t\nt = 'a' *(',' t)",
        "s ::= n - 'x'\nn ::= '(' n ')' | 'x'",
        "s ::= 'a' | 'b' s - 'a'",
        "s ::= ('a' | $) 'b'",
        "s ::= 'a' s",
        "<s> ::= \"a\" + <s> | \" <s> \" | (a | b)",
        "<s> ::= \"a\" | \"\n\"",
        "s ::= T\n@terminals\nT ::= 't'",
    ];
    let mut report = String::new();
    for text in files {
        report += &format!("{text}\n");
        let said: Vec<_> = match read(text) {
            Ok(read) => read.remarks.into_iter().map(|it| (format!("({})", it.0), it.1)).collect(),
            Err(all) => {
                all.into_iter().map(|it| (it.problem.to_string(), it.span.unwrap())).collect()
            }
        };
        for (words, span) in said {
            let (line, column) = line_and_column(text, span.start);
            report += &format!("  -> {line}:{column}: {words}\n");
        }
    }
    insta::assert_snapshot!(report);
}

#[test]
fn size_and_nesting_have_limits() {
    let nested = |depth| format!("s ::= {}'a'{}", "(".repeat(depth), ")".repeat(depth));
    assert!(read(&nested(rule_file::DEEPEST_NESTING)).is_ok());
    let problem = |text: &str| read(text).unwrap_err().remove(0).problem;
    assert_eq!(problem(&nested(rule_file::DEEPEST_NESTING + 1)), Problem::TooDeep);
    assert_eq!(problem(&" ".repeat(1_000_001)), Problem::TooLarge(1_000_000));
}

#[test]
fn no_short_text_panics() {
    for head in ["s ::=", "s =", "<s> ::=", "root ::="] {
        let read_well = |body: &String| read(&format!("{head}{body}")).is_ok();
        assert!(strings("s=([{]'\\#*-.;<?é", 3).iter().filter(|it| read_well(it)).count() > 10);
    }
}

/// An expression over `a` and `b`, with a direct test of membership as the oracle.
enum Term {
    Letter(char),
    Pair(char, Box<Term>, Box<Term>),
    Repeat(char, Box<Term>),
}

impl Term {
    fn random(random: &mut fastrand::Rng, depth: u32) -> Self {
        let sign = random
            .choice("ab  ||-?*+".chars().take(if depth == 0 { 2 } else { 10 }).collect::<Vec<_>>())
            .unwrap();
        let mut inner = || Box::new(Self::random(random, depth - 1));
        match sign {
            'a' | 'b' => Self::Letter(sign),
            ' ' | '|' | '-' => Self::Pair(sign, inner(), inner()),
            _ => Self::Repeat(sign, inner()),
        }
    }

    fn has(&self, text: &str) -> bool {
        match self {
            Self::Letter(letter) => text == letter.to_string(),
            Self::Pair(' ', one, other) => {
                (0..=text.len()).any(|at| one.has(&text[..at]) && other.has(&text[at..]))
            }
            Self::Pair('|', one, other) => one.has(text) || other.has(text),
            Self::Pair(_, one, other) => one.has(text) && !other.has(text),
            Self::Repeat(sign, inner) => {
                let splits = |at: usize| inner.has(&text[..at]) && self.has(&text[at..]);
                inner.has(text)
                    || *sign != '+' && text.is_empty()
                    || *sign != '?' && (1..text.len()).any(splits)
            }
        }
    }

    /// With only the parentheses that an operand of this strength needs.
    fn written(&self, is_iso: bool, strength: usize) -> String {
        let (text, own) = match self {
            Self::Letter(letter) => (format!("'{letter}'"), 4),
            Self::Pair(sign, one, other) => {
                let own = "| -".find(*sign).unwrap();
                let sign = if is_iso && *sign == ' ' { ',' } else { *sign };
                (
                    format!(
                        "{} {sign} {}",
                        one.written(is_iso, own),
                        other.written(is_iso, own + 1)
                    ),
                    own,
                )
            }
            Self::Repeat('?', inner) if is_iso => (format!("[{}]", inner.written(true, 0)), 4),
            Self::Repeat('*', inner) if is_iso => (format!("{{{}}}", inner.written(true, 0)), 4),
            Self::Repeat(sign, inner) if is_iso => {
                (format!("{{{}}}{sign}", inner.written(true, 0)), 3)
            }
            Self::Repeat(sign, inner) => (format!("{}{sign}", inner.written(false, 4)), 3),
        };
        if own < strength { format!("({text})") } else { text }
    }
}

#[test]
fn random_expressions_mean_the_same_in_both_dialects() {
    let (mut random, texts) = (fastrand::Rng::with_seed(1), strings("ab", 4));
    for _ in 0..150 {
        let term = Term::random(&mut random, 3);
        for rules in [
            format!("s ::= 'c' | {}", term.written(false, 0)),
            format!("s = 'c' | {};", term.written(true, 0)),
        ] {
            let ebnf = read(&rules).expect(&rules).ebnf;
            let dfa = regular(&ebnf, Unit::Char, &mut Budget::default()).unwrap();
            for text in &texts {
                assert_eq!(
                    dfa.accepts(text.chars().map(u32::from)),
                    term.has(text),
                    "{rules} on {text:?}"
                );
            }
        }
    }
}
