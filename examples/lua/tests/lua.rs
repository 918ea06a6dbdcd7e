//! The Lua parser: its trees, its literals and its errors.

use fa::ParseErrorKind;
use fa_example_lua::Lua;
use fa_example_lua::token::TokenError;
use fa_example_lua::tree::{Expr, ExprKind, Number, StatementKind};
use std::process::Command;

const EVERY_FORM: &str = include_str!("every_form.lua");

/// An expression with its grouping shown.
fn grouped(expr: &Expr<'_>, text: &str) -> String {
    match &expr.kind {
        ExprKind::Binary(left, operator, right) => {
            format!("({} {operator:?} {})", grouped(left, text), grouped(right, text))
        }
        ExprKind::Unary(operator, inner) => format!("({operator:?} {})", grouped(inner, text)),
        _ => text[expr.span.clone()].to_owned(),
    }
}

fn literal(text: &str) -> ExprKind<'_> {
    std::mem::replace(&mut Lua::parse_expr(text).unwrap().kind, ExprKind::Nil)
}

#[test]
fn every_form_parses_on_every_entry() {
    let block = Lua::parse(EVERY_FORM).unwrap();
    assert_eq!(block.statements.len(), 8);
    assert_eq!(&EVERY_FORM[block.statements[1].span.clone()], "local spare");
    assert_eq!(Lua::parse_recovering(EVERY_FORM), (Some(block), vec![]));
    assert!(Lua::matches(EVERY_FORM) && Lua::matches(&EVERY_FORM.replace('\n', "\r\n")));
    assert_eq!(Lua::tree(EVERY_FORM).unwrap().root().rule(), Some("block"));
}

#[test]
fn operators_group_as_the_manual_says() {
    for (text, expected) in [
        ("a or b and c < d", "(a Or (b And (c Less d)))"),
        ("a | b ~ c & d << e .. f", "(a BitOr (b BitXor (c BitAnd (d ShiftLeft (e Concat f)))))"),
        ("a .. b .. c + d", "(a Concat (b Concat (c Add d)))"),
        ("a - b - c // d % e", "((a Subtract b) Subtract ((c FloorDivide d) Modulo e))"),
        ("-a ^ -b ^ c * d", "((Negate (a Power (Negate (b Power c)))) Multiply d)"),
        ("not a.b(c) == #d", "((Not a.b(c)) Equal (Length d))"),
    ] {
        assert_eq!(grouped(&Lua::parse_expr(text).unwrap(), text), expected);
    }
}

#[test]
fn a_parenthesis_on_a_new_line_goes_on_with_the_call() {
    assert_eq!(Lua::parse("a = b + c\n(print or io.write)('done')").unwrap().statements.len(), 1);
    assert_eq!(Lua::parse("f()\n(g)()").unwrap().statements.len(), 1);
    assert_eq!(Lua::parse("f();(g)()").unwrap().statements.len(), 3);
}

#[test]
fn numerals_have_their_values() {
    for (text, value) in [
        ("345", Number::Integer(345)),
        ("0xBEBADA", Number::Integer(0x00BE_BADA)),
        ("0xffffffffffffffff", Number::Integer(-1)),
        ("9223372036854775808", Number::Float(2f64.powi(63))),
        ("314.16e-2", Number::Float(314.16e-2)),
        ("0x.1p4", Number::Float(1.0)),
        ("0xA.8", Number::Float(10.5)),
        ("0x10p-1078", Number::Float(f64::from_bits(1))),
    ] {
        assert_eq!(literal(text), ExprKind::Number(value), "{text}");
    }
    assert_eq!(grouped(&Lua::parse_expr("0xe+1").unwrap(), "0xe+1"), "(0xe Add 1)");
}

#[test]
fn strings_have_their_bytes() {
    for (text, bytes) in [
        (r#"'a\tb\\\'"'"#, &b"a\tb\\'\""[..]),
        (r#""\97\0491\xfF""#, b"a11\xFF"),
        (r#""\u{e9}\u{20AC}\u{7FFFFFFF}""#, b"\xC3\xA9\xE2\x82\xAC\xFD\xBF\xBF\xBF\xBF\xBF"),
        ("'a\\z  \n  b\\\r\nc'", b"ab\nc"),
        ("[==[\r\n]]\\n\r\n]=]]==]", b"]]\\n\n]=]"),
    ] {
        assert_eq!(literal(text), ExprKind::String(bytes.into()), "{text}");
    }
}

#[test]
fn the_lexer_s_errors_come_through() {
    for (text, expected) in [
        ("x = 3x", TokenError::MalformedNumber),
        ("x = 1..2", TokenError::MalformedNumber),
        ("x = 0x", TokenError::MalformedNumber),
        (r"x = '\256'", TokenError::InvalidEscape),
        ("x = 'open\ny = 1", TokenError::UnfinishedString),
        ("x = [=[ ]]", TokenError::UnfinishedLongBracket),
        ("x = --[[ ]", TokenError::UnfinishedLongBracket),
        ("x = $", TokenError::Stray),
    ] {
        let error = Lua::parse(text).unwrap_err();
        assert_eq!((error.offset(), error.kind()), (4, &ParseErrorKind::Lexer(expected)), "{text}");
        assert_eq!(error.message().to_string(), expected.to_string());
    }
}

#[test]
fn what_is_not_lua_is_refused() {
    for text in [
        "x",
        "f() = 1",
        "(a) = 1",
        "return 1 x = 2",
        "a.b:c = 1",
        "function f(..., a) end",
        "t = {,}",
    ] {
        assert_eq!(Lua::parse(text).unwrap_err(), Lua::check(text).unwrap_err(), "{text}");
    }
}

const FAULTY: &str = "\
local a = 1
local b = * 2
if a == then
  print(a,, b)
end
local c <static> = 3
a = 2 for i 1, 2 do a = 'open
end
a = 3 end a = 4
function f(a b) return 3x end
return a
";

#[test]
fn each_mistake_in_a_file_is_one_error() {
    let (block, errors) = Lua::parse_recovering(FAULTY);
    let places: Vec<_> =
        errors.iter().map(|error| (error.line(), error.found().unwrap())).collect();
    assert_eq!(
        places,
        [
            (2, "*"),
            (3, "then"),
            (4, ","),
            (6, "<static>"),
            (7, "1"),
            (7, "'open"),
            (9, "end"),
            (10, "b"),
            (10, "3x")
        ]
    );
    let statements = block.unwrap().statements;
    assert!(matches!(statements[0].kind, StatementKind::Local { .. }));
    assert!(matches!(statements[2].kind, StatementKind::If { .. }));
    assert!(matches!(statements.last().unwrap().kind, StatementKind::Return(_)));
}

#[test]
fn any_damage_is_survived_and_found_where_check_finds_it() {
    for (at, _) in EVERY_FORM.match_indices(' ') {
        for damaged in
            [EVERY_FORM[..at].to_owned(), format!("{} ) {}", &EVERY_FORM[..at], &EVERY_FORM[at..])]
        {
            let (block, errors) = Lua::parse_recovering(&damaged);
            assert!(block.is_some(), "{damaged}");
            assert_eq!(errors.first(), Lua::check(&damaged).err().as_ref(), "{damaged}");
        }
    }
}

#[test]
fn long_chains_and_deep_nests_overflow_nothing() {
    assert!(Lua::parse(&format!("x = 1{}", " + a.b".repeat(100_000))).is_ok());
    assert!(Lua::parse(&format!("x = {}{}", "{".repeat(900), "}".repeat(900))).is_ok());
    let error = Lua::parse(&format!("x = {}", "(".repeat(1_000_000))).unwrap_err();
    assert_eq!(error.kind(), &ParseErrorKind::TooDeep);
}

#[test]
fn the_program_shows_every_error() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("faulty.lua");
    std::fs::write(&path, FAULTY).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_lua-check")).arg(&path).output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    assert_eq!((output.status.code(), errors.matches("error: ").count()), (Some(1), 9));
    assert!(errors.contains("6 | local c <static> = 3\n  |         ^^^^^^^^"), "{errors}");
}
