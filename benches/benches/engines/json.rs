//! JSON over characters: a conflict-free grammar, and RFC 8259's as it is printed.

use crate::{heap, print_growth};
use fa::__private::grammar::{Alphabet, Deriver, Limits, Recognizer};
use fa_benches::compare::{Row, Run};
use fa_benches::inputs::{json_corpus, testdata};
use fa_compile::budget::Budget;
use fa_compile::context_free::characters::lower_characters;
use fa_compile::plan::grammar::{Engine, Plan};
use fa_compile::spec::abnf;
use serde::de::IgnoredAny;

fa::grammar! {
    #[engine(lr)]
    pub grammar Json {
        text = space value;
        value = (string | number | object | array | "true" | "false" | "null") space;
        object = "{" space (member ("," space member)*)? "}";
        member = string space ":" space value;
        array = "[" space (value ("," space value)*)? "]";
        string = regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#);
        number = regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?");
        space = regex(r"[ \t\r\n]*");
    }

    /// RFC 8259's rules, with white space on both sides of each bracket and separator.
    grammar Standard {
        text = ws value ws;
        begin_array = ws "[" ws;
        begin_object = ws "{" ws;
        end_array = ws "]" ws;
        end_object = ws "}" ws;
        name_separator = ws ":" ws;
        value_separator = ws "," ws;
        ws = (" " | "\t" | "\n" | "\r")*;
        value = "false" | "null" | "true" | object | array | number | string;
        object = begin_object (member (value_separator member)*)? end_object;
        member = string name_separator value;
        array = begin_array (value (value_separator value)*)? end_array;
        number = "-"? ("0" | regex("[1-9]") digit*) ("." digit+)? (("e" | "E") ("-" | "+")? digit+)?;
        digit = regex("[0-9]");
        string = "\"" character* "\"";
        character = regex(r#"[^"\\\x00-\x1F]"#) | "\\" regex(r#"["\\/bfnrt]|u[0-9a-fA-F]{4}"#);
    }
}

/// An RFC's grammar. The file is not part of the project, so its tables are planned here and not by
/// the macro. They are the same bytes, but the macro would add code for a small grammar.
struct Rfc(Plan);

impl Rfc {
    fn matches(&self, text: &str) -> bool {
        let alphabet = Alphabet::new(&self.0.alphabet);
        Recognizer::new(&self.0.recognizer, 0).matches_text(alphabet, text, Limits::DEFAULT)
    }

    fn has_tree(&self, text: &str) -> bool {
        let alphabet = Alphabet::new(&self.0.alphabet);
        Deriver::new(&self.0.deriver, 0).tree_of_text(alphabet, text, Limits::DEFAULT).is_ok()
    }
}

fn rfc(number: u32, rule: &str) -> Option<Rfc> {
    let file = testdata("the RFCs' grammars")?.join(format!("abnf/rfc{number}.abnf"));
    let text = fa_compile::text::read(&file).expect("the grammar's file");
    let ebnf = abnf::read(&text, Some(rule)).expect("well-formed ABNF");
    let budget = &mut Budget::default();
    let (grammar, classes) = lower_characters(&ebnf, budget).expect("a small grammar");
    let plan = Plan::new(&grammar, &[grammar.start], Some(&classes), Engine::Auto, budget);
    Some(Rfc(plan.expect("a small grammar")))
}

pub fn beside_peers(run: &mut Run) {
    let Some(rfc) = rfc(8259, "JSON-text") else { return };
    let corpus = json_corpus();
    let rows = corpus.iter().map(|input| {
        let text = &input.text[..];
        assert!(Json::matches(text));
        Row::new(input.name, text.len())
            .side("pest", || fa_peers::pest::matches(text).into())
            .side("conflict-free `matches`", || Json::matches(text).into())
            .side("conflict-free `check`", || Json::check(text).is_ok().into())
            .side("RFC 8259 `matches`", || Standard::matches(text).into())
    });
    run.table("JSON over characters", rows.collect());

    let rows = corpus.iter().map(|input| {
        let text = &input.text[..];
        Row::new(input.name, text.len())
            .side("serde_json, `IgnoredAny`", || {
                serde_json::from_str::<IgnoredAny>(text).is_ok().into()
            })
            .side("RFC 8259 `matches`", || Standard::matches(text).into())
            .side("its tables alone", || rfc.matches(text).into())
    });
    run.table("JSON, recognised", rows.collect());
}

pub fn growth() {
    let (Some(json), Some(mail)) = (rfc(8259, "JSON-text"), rfc(5322, "message")) else { return };
    for input in json_corpus() {
        let tenfold = format!("[{}]", [&input.text[..]; 10].join(","));
        print_growth(&format!("RFC 8259, {}", input.name), [&input.text, &tenfold], |text| {
            json.matches(text)
        });
    }
    let spaced = [100_000, 1_000_000].map(|run| " [ [ ] , { } ] ".replace(' ', &" ".repeat(run)));
    print_growth("RFC 8259, long runs of space", [&spaced[0], &spaced[1]], |text| {
        json.matches(text)
    });
    let spaced = [10_000, 100_000].map(|run| " [ [ ] , { } ] ".replace(' ', &" ".repeat(run)));
    print_growth("The same, `tree`", [&spaced[0], &spaced[1]], |text| json.has_tree(text));
    let messages = [100, 1000].map(|lines| {
        let head = "To: A (b) <c@example.com>, d@example.com\r\n".repeat(lines);
        format!("{head}\r\n{}", "Note: a line of the body.\r\n".repeat(lines))
    });
    print_growth("RFC 5322, a message on `glr`", [&messages[0], &messages[1]], |text| {
        mail.matches(text)
    });
}

pub fn memory() {
    println!("\n| Memory on `lr` | Input, bytes | Peak heap, bytes |\n|---|--:|--:|");
    let list = |items| format!("[{}0]", r#"{"a": [1.5, "b"]}, "#.repeat(items));
    let nest = |depth| "[".repeat(depth) + &"]".repeat(depth);
    let inputs = [
        ("A list, 3 deep", list(1000)),
        ("A list, 3 deep", list(1_000_000)),
        ("1,000 deep", nest(1000)),
        ("1,000,000 deep", nest(1_000_000)),
    ];
    for (name, text) in inputs {
        println!("| {name} | {} | {} |", text.len(), heap::peak(|| assert!(Json::matches(&text))));
    }
}
