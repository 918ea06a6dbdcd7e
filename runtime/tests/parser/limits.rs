//! Deep nesting, limits, and what is dropped when a parse ends early.

use fa::ParseErrorKind;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

fa::grammar! {
    grammar Usual { depth: usize = "(" n:depth ")" => { n + 1 } | "x" => { 0 }; }

    #[limits(depth = 5)]
    grammar Shallow { depth: usize = "(" n:depth ")" => { n + 1 } | "x" => { 0 }; }

    #[limits(depth = 2_000_000)]
    grammar Deep { depth: usize = "(" n:depth ")" => { n + 1 } | "x" => { 0 }; }

    #[engine(glr)] #[limits(depth = 5, work = 1)]
    grammar General { count: usize = a:count b:count => { a + b } | "(" count ")" | "x" => { 1 }; }

    #[lexer] #[state(live: &Rc<()>)]
    grammar Counted {
        list: Vec<Rc<()>> = item*;
        item: Rc<()> = "x" => { Rc::clone(live) }
                     | "(" list:list pair:("," item item)? ")" => { drop((list, pair)); Rc::clone(live) }
                     | "!" _held:item => { panic!("an action panics") }
                     | "?" _held:item =>? { Err("an action fails") }
                     | error ";" => { Rc::clone(live) };
    }
}

fn nest(depth: usize) -> String {
    format!("{}x{}", "(".repeat(depth), ")".repeat(depth))
}

#[test]
fn nesting_past_the_limit_is_an_error_that_names_it() {
    assert_eq!(Shallow::parse(&nest(3)), Ok(3));
    let error = Shallow::parse(&nest(9)).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the input nests deeper than the grammar's `#[limits(depth = 5)]` allows at line 1, column 6"
    );
    assert_eq!(Usual::parse(&nest(9_998)), Ok(9_998));
    assert_eq!(Usual::parse(&nest(1_000_000)).unwrap_err().kind(), &ParseErrorKind::TooDeep);
    assert_eq!(General::parse(&nest(9)).unwrap_err().kind(), &ParseErrorKind::TooDeep);
}

#[test]
fn a_million_brackets_need_little_of_the_thread_s_stack() {
    let work = || (Deep::parse(&nest(1_000_000)), Usual::matches(&nest(1_000_000)));
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap();
    assert_eq!(thread.join().unwrap(), (Ok(1_000_000), true));
}

#[test]
fn a_long_list_is_not_nesting() {
    assert_eq!(Counted::parse(&"x".repeat(50_000), &Rc::new(())).unwrap().len(), 50_000);
}

#[test]
fn running_out_of_work_is_not_a_syntax_error() {
    assert_eq!(General::parse("xxx"), Ok(3));
    let text = "x".repeat(500);
    assert_eq!(General::parse(&text).unwrap_err().kind(), &ParseErrorKind::Exhausted);
    assert_eq!(General::forest(&text).err().unwrap().kind(), &ParseErrorKind::Exhausted);
}

#[test]
fn every_value_is_dropped_once_however_the_parse_ends() {
    let live = Rc::new(());
    for text in [
        "xx(x(xx,x",
        "xx(x(xx,x)",
        "x(x,x?x)",
        "x(x,x!x)",
        "x(x,x)x;x",
        "x(x$x",
        &"x(".repeat(6000),
    ] {
        let stopped = catch_unwind(AssertUnwindSafe(|| Counted::parse(text, &live).is_ok()));
        assert!(!stopped.unwrap_or(false), "{text}");
        assert_eq!(Rc::strong_count(&live), 1, "{text}");
        let recovered = catch_unwind(AssertUnwindSafe(|| Counted::parse_recovering(text, &live).0));
        let kept = recovered.as_ref().map_or(0, |list| list.as_ref().map_or(0, Vec::len));
        assert_eq!(Rc::strong_count(&live), 1 + kept, "{text}");
    }
}
