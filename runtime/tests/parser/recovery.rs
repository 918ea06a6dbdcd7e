//! `error` and `parse_recovering`.

use fa::{ParseError, ParseErrorKind, Terminal};

fa::grammar! {
    #[lexer(skip " +")] #[left("+")] #[state(text: &str)]
    grammar Script {
        all: Vec<String> = statement*;
        statement: String = e:expr ";" => { e }
                          | "{" inner:all "}" => { format!("{{{}}}", inner.join(" ")) }
                          | span:error ";" => { format!("<{}>", &text[span]) };
        expr: String = a:expr "+" b:expr => { format!("{a}+{b}") }
                     | "(" e:expr ")" => { format!("({e})") }
                     | "(" error@span ")" => { format!("(<{}>)", &text[span]) }
                     | n:regex("[0-9]+") =>? { n.parse::<u8>().map(|n| n.to_string()) };
    }

    #[lexer(skip " +")]
    grammar Loose { all: Vec<bool> = ("let" "x" "=" "1" => { true } | error => { false })*; }

    #[lexer]
    grammar Ended { all: Vec<u8> = items:("a" => { 1 } | error ";" => { 0 })* "." "."; }

    #[lexer]
    grammar Stubborn { all: Vec<u8> = ("a" => { 1 } | error =>? { Err("no") })*; }
}

/// The statements, and the offset of each error.
fn script(text: &str) -> (Option<String>, Vec<usize>) {
    let (statements, errors) = Script::parse_recovering(text, text);
    assert_eq!(errors.first(), Script::parse(text, text).err().as_ref());
    (statements.map(|all| all.join(" ")), errors.iter().map(ParseError::offset).collect())
}

#[test]
fn good_input_has_no_errors() {
    assert_eq!(script("1+2; {3;}"), (Some("1+2 {3}".into()), vec![]));
}

#[test]
fn error_stands_for_what_was_popped_and_skipped() {
    assert_eq!(script("1; 2 + + 3 4; 5;"), (Some("1 <2 + + 3 4> 5".into()), vec![7]));
    assert_eq!(script("1 + (2 3) + 4;"), (Some("1+(<2 3>)+4".into()), vec![7]));
}

#[test]
fn an_outer_error_takes_over_when_its_token_comes_first() {
    assert_eq!(script("{ (1 + ; 2; } (3);"), (Some("{<(1 +> 2} (3)".into()), vec![7]));
}

#[test]
fn errors_close_together_are_each_reported() {
    assert_eq!(script(";;+;"), (Some("<> <> <+>".into()), vec![0, 1, 2]));
}

#[test]
fn a_token_that_is_right_elsewhere_costs_no_earlier_statement() {
    assert_eq!(script("1; 2; } 3; 4;"), (Some("1 2 <} 3> 4".into()), vec![6]));
}

#[test]
fn an_error_after_a_finished_list_keeps_its_items() {
    assert_eq!(Ended::parse_recovering("aa.;a..").0, Some(vec![1, 1, 0, 1]));
}

#[test]
fn lexer_and_action_errors_are_recovered_from() {
    let text = "1 ? 2 $; 300 + 1; 4;";
    assert_eq!(script(text), (Some("<1 ? 2 $> <300 + 1> 4".into()), vec![2, 6, 9]));
    let kinds: Vec<_> =
        Script::parse_recovering(text, text).1.into_iter().map(ParseError::into_kind).collect();
    assert!(matches!(
        kinds[..],
        [ParseErrorKind::Lexer(()), ParseErrorKind::Lexer(()), ParseErrorKind::Action(_)]
    ));
}

#[test]
fn there_is_no_value_if_the_input_ends_during_recovery() {
    assert_eq!(script("1; +; 2 +"), (None, vec![3, 9]));
}

#[test]
fn error_is_never_expected_and_matches_nothing() {
    let expected = ["(", "{"].map(Terminal::Literal);
    assert_eq!(Script::check(";").unwrap_err().expected()[..2], expected);
    assert_eq!(Script::check(";").unwrap_err(), Script::parse(";", "").unwrap_err());
    assert!(!Script::matches("error;"));
}

#[test]
fn after_a_guess_an_error_within_three_tokens_is_the_same_one() {
    let offsets =
        |text| Loose::parse_recovering(text).1.iter().map(ParseError::offset).collect::<Vec<_>>();
    assert_eq!(offsets("let let let x = 1"), [4]);
    assert_eq!(offsets("let let x = 1 1"), [4, 14]);
    assert_eq!(Loose::parse_recovering("let x = 1 let x").0, Some(vec![true, false]));
}

#[test]
fn recovery_ends_even_if_its_own_action_fails() {
    let (value, errors) = Stubborn::parse_recovering("a?aaa");
    assert!(value.is_none() && errors.len() <= 6);
}

#[test]
fn many_errors_get_their_lines_in_one_pass() {
    let text = "+;\n".repeat(20_000);
    let errors = Script::parse_recovering(&text, &text).1;
    assert_eq!((errors.len(), errors[errors.len() - 1].line()), (20_001, 20_000));
}

fa::grammar! {
    #[lexer(skip " +")]
    grammar Lists {
        pub plus: Vec<u8> = "[" item % "," "]" ".";
        pub star: Vec<u8> = "[" item %% "," "]" ".";
        pub trailing: Vec<u8> = "[" item %%? "," "]" ".";
        pub tail: Vec<u8> = "[" first:item rest:("," item)* "]" "." => { [vec![first], rest].concat() };
        pub by_hand: Vec<u8> = "[" items "]" ".";
        items: Vec<u8> = it:item => { vec![it] } | mut all:items "," it:item => { all.push(it); all };
        pub pairs: Vec<u8> = "[" pair % "," "]" ".";
        pair: u8 = "k" item;
        item: u8 = digit:regex("[0-9]") =>? { digit.parse() } | error => { 0 };
    }
}

#[test]
fn an_error_after_an_item_costs_only_that_item_in_every_form_of_list() {
    let text = "[1, 2, 3, 4 5, 6].";
    for (items, errors) in [
        Lists::parse_plus_recovering(text),
        Lists::parse_star_recovering(text),
        Lists::parse_trailing_recovering(text),
        Lists::parse_tail_recovering(text),
        Lists::parse_by_hand_recovering(text),
        Lists::parse_pairs_recovering("[k 1, k 2, k 3, k 4 5, k 6]."),
    ] {
        assert_eq!((items, errors.len()), (Some(vec![1, 2, 3, 0, 6]), 1));
    }
}

#[test]
fn a_separated_list_that_ended_too_soon_keeps_its_items() {
    let text = "[1, 2] 3, 4].";
    for (items, _) in [
        Lists::parse_plus_recovering(text),
        Lists::parse_star_recovering(text),
        Lists::parse_trailing_recovering(text),
    ] {
        assert_eq!(items, Some(vec![1, 2, 0, 4]));
    }
}
