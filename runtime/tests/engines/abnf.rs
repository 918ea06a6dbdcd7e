//! The ABNF reader.

use crate::subject::{Subject, strings};
use fa_compile::spec::abnf::read;
use fa_compile::text::line_and_column;

fn assert_language(rules: &str, members: &[&str], others: &[&str]) {
    let subject = Subject::auto(rules);
    members.iter().for_each(|text| assert!(subject.matches(text), "{rules} lacks {text:?}"));
    others.iter().for_each(|text| assert!(!subject.matches(text), "{rules} has {text:?}"));
}

#[test]
fn text_and_values() {
    assert_language(r#"s = "aB" %s"cD" %I"e""#, &["abcDe", "ABcDE"], &["abcde"]);
    assert_language(
        "s = %x41.42 / %D48-57 / %b1100001 / %XfF",
        &["AB", "7", "a", "ÿ"],
        &["ab", "A"],
    );
    assert_language("s = \"k;\" ; \"x\"", &["K;"], &["\u{212A};", "k;x"]);
    assert_language("s = %xD000-FFFFFFFF / %xD800", &["\u{D7FF}", "\u{10FFFF}"], &["", "a"]);
}

#[test]
fn counts_and_groups() {
    assert_language(
        "s = 2*3\"a\" *1\"b\" 2(\"c\" / \"d\") 1*\"e\"",
        &["aacde", "aaabccee"],
        &["acde", "aabbcce", "aace"],
    );
    assert_language(
        "s = 2[\"a\"] [2\"b\"] 0<prose> (\"c\" \"d\")",
        &["cd", "acd", "aabbcd"],
        &["aaacd", "bcd"],
    );
}

#[test]
fn names_and_core_rules() {
    assert_language("S = Item ITEM\nitem = digit\nITEM =/ hexdig \"!\"", &["12", "f!A!"], &["ff"]);
    assert_language("s = CHAR LWSP\nchar = \"x\"", &["x", "x \r\n\t"], &["y", "x\r\n"]);
    assert_language("s = 2BIT\nBIT =/ \"2\"", &["02", "11"], &["03"]);
    assert_language("s =/ \"b\"\ns = \"a\"\nunused = <any prose>", &["a", "b"], &[""]);
    assert!(read("s = \"a\"", Some("crlf")).is_ok());
}

#[test]
fn layout_means_nothing() {
    let layouts = [
        "s = \"a\" t\r\n    / \"b\"\r\nt = \"c\"\r\n",
        "\u{FEFF}   s = \"a\" t ; note\n\n ; note\n/ \"b\"\n\tt\n   =\t\"c\" ; no final newline",
    ];
    layouts.iter().for_each(|rules| assert_language(rules, &["ac", "b"], &["a", "bc"]));
}

#[test]
fn an_rfcs_page_breaks_are_passed_over() {
    let pages = "s = t\n\nOne & Other     Standards Track     [Page 7]\n\x0C\n\
                 RFC 0000     Pairs     May 2000\n\n   / \"b\"\nt = \"a\" ; see [Page 3]";
    assert_language(pages, &["a", "b"], &["ab"]);
    assert_language(&pages.replace('\x0C', ""), &["a", "b"], &["ab"]);
}

#[test]
fn lists_have_commas_and_blanks() {
    assert_language("s = 1#ALPHA", &["a", "a, b", "a\t,b,c"], &["", "a b", "a,", " a"]);
    assert_language("s = #(\"x\" / \"y\")", &["", "x,y"], &[","]);
    assert_language("s = 2#3BIT", &["0,1", "0,1,1"], &["0", "0,1,1,1"]);
}

#[test]
fn a_real_rule_takes_the_place_of_prose() {
    assert_language("s = t\nt = <t, see RFC 1>\nt = \"a\"", &["a"], &[""]);
    assert_language("s = t\nt = \"a\"\nt = <t, see RFC 1>", &["a"], &[""]);
    assert_language("s = DIGIT\nDIGIT = <DIGIT, see RFC 5234>", &["7"], &[""]);
    assert_language("s = uri-host\nuri-host = <host, see RFC 1>\nhost = \"h\"", &["h"], &[""]);
    // HTTP has a `Host` of its own, which is not the `host` that it cites.
    assert!(read("Host = uri-host \":\" / \"x\"\nuri-host = <host, see RFC 1>", None).is_err());
}

#[test]
fn mistakes_are_all_placed() {
    let files = [
        "",
        "RFC 1234\ns = \"a\"",
        "s = digits / tail\ntail = \"a\"\nTAIL = \"b\"\nmore =/ \"c\"",
        "s = \"a\nt = 'a'\nu = \"a\" | \"b\"\nv = t # note\nw = <open",
        "s = (\"a\"\nt = \"a\")\nu = [\"a\")\nv = \"a\" /\nw =\nx = 2 3\"a\"\ny = \"a\" z = \"b\"",
        "s = %x\nt = %d1A\nu = %x42-41\nv = %x110000\nw = 3*2s\nx = 99999999999s\ny = %x41.42-43",
        "s = [t]\nt = <see elsewhere>",
        "s = \"a\" s",
    ];
    let mut report = String::new();
    for text in files {
        report += &format!("{text}\n");
        for error in read(text, None).unwrap_err() {
            let (line, column) = line_and_column(text, error.span.unwrap().start);
            report += &format!("  -> {line}:{column}: {}\n", error.problem);
        }
    }
    insta::assert_snapshot!(report);
}

#[test]
fn no_short_text_panics() {
    let read_well = |body: &String| read(&format!("x=CR\ns ={body}"), None).is_ok();
    assert!(strings("s=/([)]\"%x1*-<>\n;é", 3).iter().filter(|body| read_well(body)).count() > 10);
}
