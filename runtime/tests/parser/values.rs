//! What actions are given: options, lists, groups, spans, state and borrowed text.

use fa::Span;
use std::cell::RefCell;

type Entry<'s> = (&'s str, Option<Vec<u8>>);

fa::grammar! {
    #[lexer(skip " +")]
    grammar Lists {
        pub optional: Option<u8> = digit?;
        pub any: Vec<u8> = digit*;
        pub some: Vec<u8> = digit+;
        pub separated: Vec<u8> = digit % ",";
        pub maybe_separated: Vec<u8> = digit %% ("," | ";");
        pub trailing: Vec<u8> = digit %? ",";
        pub maybe_trailing: Vec<u8> = digit %%? ",";
        pub nested: Vec<Entry<'_>> = (regex("[a-z]+") ("=" digit+)?)*;
        pub chosen: (u8, u8) = a:digit digit b:digit;
        pub computed: u32 = all:(a:digit "*" b:digit => { u32::from(a * b) } | "-" => { 100 })+ => {
            all.iter().sum()
        };
        pub swapped: Vec<u8> = (a, b):chosen mut rest:any => { rest.extend([b, a]); rest };
        /// A rule may have a keyword for a name.
        pub type = "" token("type", ignore(case));
        digit: u8 = d:regex("[0-9]") =>? { d.parse() };
    }

    #[lexer(skip " +")]
    grammar Spans {
        all: [Span; 5] = @whole "-"?@sign "a"+@letters "."*@dots inner@inner => {
            [whole, sign, letters, dots, inner]
        };
        inner = "!"? "b" "?"?;
    }

    #[lexer(skip " +")]
    #[state(log: &mut Vec<String>, input: &'a RefCell<u32>)]
    grammar Logged {
        all: Vec<(&'a str, &'a RefCell<u32>)> = word*;
        word: (&'a str, &'a RefCell<u32>) = text:regex("[a-z]+") => {
            *input.borrow_mut() += 1;
            if text == "quiet" {
                return (text, input);
            }
            log.push(text.to_uppercase());
            (text, input)
        };
    }

    #[lexer(skip " +")] #[engine(glr)] #[state(runs: &mut usize)]
    grammar Ambiguous {
        expr: String = @at a:expr "-" b:expr => { *runs += 1; format!("({a}-{b})@{at:?}") }
                     | "+"? n:regex("[0-9]") => { *runs += 1; n.to_owned() };
    }
}

#[test]
fn options_and_lists_give_options_and_vectors() {
    assert_eq!((Lists::parse_optional(""), Lists::parse("7")), (Ok(None), Ok(Some(7))));
    assert_eq!((Lists::parse_any(""), Lists::parse_any("1 2")), (Ok(vec![]), Ok(vec![1, 2])));
    assert_eq!((Lists::parse_some("").ok(), Lists::parse_some("3")), (None, Ok(vec![3])));
}

#[test]
fn each_kind_of_separated_list_has_its_own_language() {
    let kinds = [
        Lists::parse_separated,
        Lists::parse_maybe_separated,
        Lists::parse_trailing,
        Lists::parse_maybe_trailing,
    ];
    let lengths = |text| kinds.map(|parse| parse(text).ok().map(|list| list.len()));
    assert_eq!(lengths("1,2,3"), [Some(3); 4]);
    assert_eq!(lengths(""), [None, Some(0), None, Some(0)]);
    assert_eq!(lengths("1,2,"), [None, None, Some(2), Some(2)]);
    assert_eq!(lengths(","), [None; 4]);
}

#[test]
fn an_alternative_without_an_action_hands_on_what_matters() {
    assert_eq!(Lists::parse_nested("a = 1 2 bc"), Ok(vec![("a", Some(vec![1, 2])), ("bc", None)]));
    assert_eq!(Lists::parse_chosen("1 2 3"), Ok((1, 3)));
}

#[test]
fn groups_have_actions_and_bindings_are_patterns() {
    assert_eq!(Lists::parse_computed("2*3 - 4*5"), Ok(126));
    assert_eq!(Lists::parse_swapped("1 2 3 4 5"), Ok(vec![4, 5, 3, 1]));
}

#[test]
fn each_entry_rule_has_every_function() {
    assert!(Lists::matches_type("TYPE") && !Lists::matches("TYPE"));
    assert_eq!(Lists::parse_type("Type"), Ok(()));
    assert_eq!(Lists::check_chosen("1 2").unwrap_err().offset(), 3);
    assert_eq!(Lists::tree_some("1 2").unwrap().root().rule(), Some("some"));
}

#[test]
fn spans_leave_out_skipped_text() {
    assert_eq!(Spans::parse(" - a a . ! b ? "), Ok([1..14, 1..2, 3..6, 7..8, 9..14]));
    assert_eq!(Spans::parse("  a  b  "), Ok([2..6, 0..0, 2..3, 3..3, 5..6]));
}

#[test]
fn actions_see_the_caller_s_state_and_may_return_early() {
    let (mut log, count) = (Vec::new(), RefCell::new(0));
    let words = Logged::parse("a quiet day", &mut log, &count).unwrap();
    assert_eq!((words[1].0, *words[1].1.borrow()), ("quiet", 3));
    assert_eq!(log, ["A", "DAY"]);
}

#[test]
fn under_glr_actions_run_once_on_the_default_tree() {
    let mut runs = 0;
    assert_eq!(Ambiguous::parse(" 1 - 2 - +3", &mut runs).unwrap(), "((1-2)@1..6-3)@1..11");
    assert_eq!(runs, 5);
    let tree = Ambiguous::tree(" 1 - 2 - +3").unwrap();
    assert_eq!(tree.root().children().next().unwrap().span(), 1..6);
    assert_eq!(
        Ambiguous::parse("1 - 2 -", &mut runs),
        Err(Ambiguous::check("1 - 2 -").unwrap_err())
    );
    assert_eq!(runs, 5);
}
