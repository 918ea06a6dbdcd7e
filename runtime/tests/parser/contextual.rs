//! `#[lexer(contextual)]`, in every function.

use fa::Terminal;

fa::grammar! {
    #[lexer(skip " +", contextual)]
    grammar Settings {
        all: Vec<String> = line*;
        line: String = k:key "=" v:value ";" => { format!("{k}:{v}") }
                     | "[[" k:key "]]" => { format!("<{k}>") }
                     | error ";" => { "?".into() };
        value: String = "true" => { "yes".into() }
                      | n:regex("[0-9]+") => { n.into() }
                      | "[" all:value %% "," "]" => { format!("({})", all.join(" ")) };
        key: &str = regex("[a-z0-9]+");
    }

    #[lexer(skip " +", contextual)]
    grammar Merged {
        s: (&str, &str) = "(" mark var "," mark ty ")";
        mark = "!";
        var: &str = regex("[a-z]+");
        ty: &str = regex("[a-zA-Z]+");
    }

    #[lexer(contextual)]
    grammar Overrun {
        s: usize = all:"a"* (regex("a*b") | "!" regex("a+"))? => { all.len() };
    }
}

#[test]
fn a_keyword_may_be_a_name_and_a_long_token_two_short_ones() {
    let text = "true = true; [[1]] 2 = [[1],[2, true]];";
    assert_eq!(Settings::parse(text).unwrap(), ["true:yes", "<1>", "2:((1) (2 yes))"]);
    assert!(Settings::matches(text) && Settings::check(text).is_ok());
    let tree = Settings::tree(text).unwrap();
    assert_eq!(tree.root().leaves().filter(|it| it.text() == "]").count(), 3);
    assert_eq!(Settings::forest(text).unwrap().trees().next(), Some(tree));
}

#[test]
fn an_error_lists_exactly_what_could_have_come() {
    let text = "true = [[1] true]";
    let error = Settings::parse(text).unwrap_err();
    assert_eq!(
        (error.found(), error.expected()),
        (Some("true"), &[",", "]"].map(Terminal::Literal)[..])
    );
    assert_eq!(Settings::check(text), Err(error));
}

#[test]
fn recovery_and_repair_read_on_in_context() {
    let text = "a = = 1; true = [[1]];";
    assert_eq!(Settings::parse_recovering(text).0.unwrap(), ["?", "true:((1))"]);
    let (tree, errors) = Settings::tree_recovering(text);
    assert_eq!(errors.iter().map(fa::ParseError::offset).collect::<Vec<_>>(), [4]);
    assert_eq!(tree.root().descendants().filter(|it| it.rule() == Some("value")).count(), 4);
}

#[test]
fn regexes_may_tie_if_no_place_has_both() {
    assert_eq!(Merged::parse("(! a, ! b)"), Ok(("a", "b")));
}

/// At each letter, one rule that cannot come and one that can read on to the end.
#[test]
fn time_is_linear_though_each_scan_could_run_to_the_end() {
    assert_eq!(Overrun::parse(&"a".repeat(50_000)), Ok(50_000));
    assert_eq!(Overrun::parse(&("a".repeat(100) + "b")), Ok(0));
}

macro_rules! merged_contexts {
    ($($name:ident { $($padding:tt)* })*) => {$(
        fa::grammar! {
            #[lexer(skip " +", contextual)] #[engine(glr)]
            grammar $name {
                s: String = "(" item ")" | "[" item "end" | $($padding)* => { String::new() };
                item: String = a:word => { format!("one {a}") } | a:word b:word => { format!("two {a} {b}") };
                #[inline] many<T> = T T T T T T T;
                word: &str = regex("[a-z]+");
            }
        }
    )*};
}

// Under `glr`, `many` is written out, and so the second has too many states to become code.
merged_contexts! {
    AsCode { many<"!"> }
    AsTables { many<many<many<"!">>> }
}

/// One state serves both brackets, and would end `item` before `end` in either.
#[test]
fn no_action_runs_for_a_token_that_is_then_read_again() {
    for parse in [AsCode::parse, AsTables::parse] {
        assert_eq!(
            (parse("(a end)").unwrap(), parse("[a end").unwrap()),
            ("two a end".into(), "one a".into())
        );
    }
}
