//! Options, groups, lists and `#[inline]` rules, written out to remove conflicts.

use fa::{ParseErrorKind, Span};

fa::grammar! {
    #[lexer(skip " +")]
    grammar Item { item: u8 = "pub"? "fn" => { 1 } | "unsafe"? "fn" "!" => { 2 }; }

    #[lexer(skip " +")]
    grammar Path {
        path: (Vec<&str>, &str, Option<&str>) = (id "::")* id (":" id)? | "." (id "::")* id (":" id)? ":";
        id: &str = regex("[a-z]+");
    }

    #[lexer(skip " +")] #[left("+", "-")] #[left("*")]
    grammar Operators {
        expr: String = a:expr op:operator b:expr => { format!("({a}{op}{b})") }
                     | n:regex("[0-9]") => { n.into() };
        #[inline] operator: &str = additive | "*";
        #[inline] additive: &str = "+" | "-";
    }

    #[lexer] #[left("+")] #[left("*")]
    grammar Choice {
        expr: String = a:expr op:("+" | "*") b:expr => { format!("({a}{op}{b})") } | "n" => { "n".into() };
    }

    #[lexer(skip " +")]
    grammar Spans {
        all: Vec<Span> = key:(@whole id@name "=" => { [whole, name] })?@option id@last => {
            key.into_iter().flatten().chain([option, last]).collect()
        };
        id = regex("[a-z]+");
    }

    #[lexer(skip " +")]
    grammar Fallible {
        all: Vec<u8> = statement*;
        statement: u8 = a:byte b:small c:byte ";" => { a + b + c }
                      | byte byte byte "." => { 0 }
                      | error "!" => { 99 };
        #[inline] small: u8 = n:byte =>? { if n < 5 { Ok(n) } else { Err("too large") } };
        byte: u8 = text:regex("[0-9]") =>? { text.parse() };
    }

    grammar Letters { word: (Option<&str>, &str) = a:"ab"? b:"abc"; }
}

#[test]
fn options_and_lists_are_written_out_where_they_conflict() {
    assert_eq!(
        (Item::parse("fn"), Item::parse("fn !"), Item::parse("pub fn")),
        (Ok(1), Ok(2), Ok(1))
    );
    assert_eq!(Path::parse("a::b::c : d"), Ok((vec!["a", "b"], "c", Some("d"))));
    assert_eq!(Path::parse(". a :"), Ok((vec![], "a", None)));
    assert_eq!(
        (Letters::parse("ababc"), Letters::parse("abc")),
        (Ok((Some("ab"), "abc")), Ok((None, "abc")))
    );
}

#[test]
fn precedence_sees_the_terminals_of_what_is_written_out() {
    assert_eq!(Operators::parse("1 + 2 * 3 - 4").unwrap(), "((1+(2*3))-4)");
    assert_eq!(Choice::parse("n+n*n+n").unwrap(), "((n+(n*n))+n)");
}

#[test]
fn spans_are_those_of_the_rules_as_written() {
    assert_eq!(Spans::parse(" ab = c "), Ok(vec![1..5, 1..3, 1..5, 6..7]));
    assert_eq!(Spans::parse(" c "), Ok(vec![0..0, 1..2]));
}

#[test]
fn trees_are_in_the_rules_as_written() {
    let tree = Operators::tree("1 - 2").unwrap();
    assert_eq!(tree.to_string(), r#"(expr (expr "1") (operator (additive "-")) (expr "2"))"#);
    assert_eq!(tree.leftmost_derivation().numbers(), [1, 2, 3, 6, 2]);
    assert_eq!(Item::tree("fn !").unwrap().root().alternative(), Some(1));
}

#[test]
fn an_inner_action_fails_with_its_own_span_and_leaves_no_values() {
    let error = Fallible::parse("1 7 3;").unwrap_err();
    assert!(matches!(error.kind(), ParseErrorKind::Action(_)) && error.span() == (2..3));
    let (values, errors) = Fallible::parse_recovering("1 1 1; 1 7 3; ! 1 2 3; 7 7 7.");
    assert_eq!((values, errors.len()), (Some(vec![3, 99, 6, 0]), 1));
}
