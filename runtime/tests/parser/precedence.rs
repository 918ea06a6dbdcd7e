//! Precedence against precedence climbing, and the textbook's examples.

use fa::{Node, TreeCount};
use std::iter::Peekable;
use std::str::Chars;

macro_rules! operators {
    ($($name:ident on $engine:ident),*) => { fa::grammar! { $(
        #[lexer] #[engine($engine)]
        #[nonassoc("<")] #[left("+", "-")] #[right(negation)] #[left("*")] #[right("^")] #[left("!")]
        grammar $name {
            e: String = a:e "<" b:e => { format!("({a}<{b})") }
                      | a:e sign:("+" | "-") b:e => { format!("({a}{sign}{b})") }
                      | a:e "*" b:e => { format!("({a}*{b})") }
                      | a:e "^" b:e => { format!("({a}^{b})") }
                      | #[prec(negation)] "-" a:e => { format!("(-{a})") }
                      | a:e "!" => { format!("({a}!)") }
                      | "n" => { "n".to_owned() };
        }
    )* } };
}

operators!(Lr on lr, Glr on glr, Cyk on cyk);

macro_rules! layered {
    ($($name:ident on $engine:ident),*) => { fa::grammar! { $(
        #[engine($engine)]
        grammar $name {
            e = e "+" t | e "-" t | t;
            t = t "*" f | t "/" f | f;
            f = "+" x | "-" x | x;
            x = "n" | "v" | "(" e ")";
        }
    )* } };
}

layered!(LayeredLr on lr, LayeredGlr on glr, LayeredCyk on cyk);

fa::grammar! {
    #[lexer(skip " ")] #[right("if", "else")]
    grammar Conditions {
        s: String = "if" a:s b:("else" s)? => { format!("[{a}{}]", b.unwrap_or_default()) }
                  | x:regex("[xyz]") => { x.to_owned() };
    }

    grammar Flat { s = s "+" s | s "-" s | s "*" s | s "/" s | "n" | "v" | "(" s ")"; }

    #[left("+", "-")] #[left("*", "/")]
    grammar Ranked { s = s "+" s | s "-" s | s "*" s | s "/" s | "n" | "v" | "(" s ")"; }
}

/// An expression whose operators are all above `floor`.
fn climb(input: &mut Peekable<Chars<'_>>, floor: u8) -> Option<String> {
    let level = |operator| "<+-_*^!".find(operator).map(|at| [1, 2, 2, 3, 4, 5, 6][at]);
    let mut left = match input.next()? {
        'n' => "n".to_owned(),
        '-' => format!("(-{})", climb(input, 3)?),
        _ => return None,
    };
    while let Some(operator) = input.next_if(|&next| level(next).is_some_and(|it| it > floor)) {
        let right = match operator {
            '!' => String::new(),
            '^' => climb(input, 4)?,
            _ => climb(input, level(operator)?)?,
        };
        if operator == '<' && input.peek() == Some(&'<') {
            return None;
        }
        left = format!("({left}{operator}{right})");
    }
    Some(left)
}

fn grouped(node: Node<'_, '_>) -> String {
    match node.children().count() {
        0 | 1 => node.text().to_owned(),
        _ => format!("({})", node.children().map(grouped).collect::<String>()),
    }
}

#[test]
fn every_function_and_engine_agrees_with_precedence_climbing() {
    let mut random = fastrand::Rng::with_seed(6);
    let mut accepted = 0;
    for _ in 0..1500 {
        let mut pick = |choices: &[&'static str]| random.choice(choices).copied().unwrap();
        let operands = ["n", "n", "n", "-n", "n!", "--n!", "n", "n", "-n", "n", "n", ""];
        let mut text = pick(&operands).to_owned();
        while let operator @ ("<" | "+" | "-" | "*" | "^") = pick(&["<", "+", "-", "*", "^", "."]) {
            text.extend([operator, pick(&operands)]);
        }
        let mut input = text.chars().peekable();
        let expected = climb(&mut input, 0).filter(|_| input.peek().is_none());
        accepted += usize::from(expected.is_some());
        for parse in [Lr::parse, Glr::parse, Cyk::parse] {
            assert_eq!(parse(&text).ok(), expected, "{text}");
        }
        for tree in [Lr::tree, Glr::tree, Cyk::tree] {
            assert_eq!(tree(&text).ok().map(|tree| grouped(tree.root())), expected, "{text}");
        }
        for check in [Lr::check, Glr::check, Cyk::check] {
            assert_eq!(check(&text), Lr::parse(&text).map(drop), "{text}");
        }
        assert_eq!(
            [Lr::matches(&text), Glr::matches(&text), Cyk::matches(&text)],
            [expected.is_some(); 3]
        );
    }
    assert!(accepted > 500);
}

#[test]
fn an_optional_else_goes_to_the_nearest_if() {
    assert_eq!(Conditions::parse("if if x else y").unwrap(), "[[xy]]");
    assert_eq!(Conditions::parse("if if x else y else z").unwrap(), "[[xy]z]");
}

#[test]
fn derivations_are_those_of_the_textbook() {
    let text = "(n+v)*n";
    for tree in [LayeredLr::tree(text), LayeredGlr::tree(text), LayeredCyk::tree(text)] {
        let tree = tree.unwrap();
        assert_eq!(
            tree.leftmost_derivation().numbers(),
            [3, 4, 6, 9, 12, 1, 3, 6, 9, 10, 6, 9, 11, 9, 10]
        );
        assert_eq!(
            tree.rightmost_derivation().numbers(),
            [3, 4, 9, 10, 6, 9, 12, 1, 6, 9, 11, 3, 6, 9, 10]
        );
    }
}

#[test]
fn precedence_leaves_one_of_two_trees() {
    assert_eq!(Flat::forest("n+v*n").unwrap().count(), TreeCount::Exactly(2));
    assert_eq!(Ranked::forest("n+v*n").unwrap().count(), TreeCount::Exactly(1));
    assert_eq!(grouped(Ranked::tree("n+v*n").unwrap().root()), "(n+(v*n))");
}

fa::grammar! {
    #[lexer(skip " +")] #[resolve(yacc)] #[left("*")]
    grammar Yacc {
        s: String = "if" a:s => { format!("if({a})") }
                  | "if" a:s "else" b:s => { format!("if({a}, {b})") }
                  | e
                  | early "!" => { "early".into() }
                  | late "!" => { "late".into() }
                  | "?" late "!" => { "only late".into() }
                  | "?" early "." => { "only early".into() }
                  | error ";" => { "error".into() };
        e: String = a:e "-" b:e => { format!("({a}-{b})") }
                  | a:e "*" b:e => { format!("({a}*{b})") }
                  | "n" => { "n".into() };
        early = "x";
        late = "x";
    }
}

#[test]
fn yacc_s_defaults_shift_or_take_the_earlier_rule() {
    for (text, value) in [
        ("if if n else n", "if(if(n, n))"),
        ("n - n - n", "(n-(n-n))"),
        ("n * n * n", "((n*n)*n)"),
        ("x !", "early"),
        ("? x !", "only late"),
    ] {
        assert_eq!(Yacc::parse(text).as_deref(), Ok(value));
        assert_eq!(Yacc::forest(text).unwrap().count(), fa::TreeCount::Exactly(1));
    }
    assert_eq!(Yacc::parse_recovering("if n n ;").0.as_deref(), Some("if(error)"));
}
