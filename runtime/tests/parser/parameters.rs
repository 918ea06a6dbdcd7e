//! Rules with parameters, generic grammars and `cfg`.

#[derive(fa::Lexer)]
#[lexer(skip " +", type S = &str)]
enum Token<S> {
    #[regex("[a-z]+")]
    Word(S),
    #[regex("[0-9]", |lex| lex.slice().parse().ok())]
    Digit(u8),
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
}

trait Build {
    type Node;
    fn leaf(&mut self, text: &str) -> Self::Node;
}

impl Build for () {
    type Node = usize;
    fn leaf(&mut self, text: &str) -> usize {
        text.len()
    }
}

fa::grammar! {
    #[lexer(skip " +")]
    grammar Nested {
        all: (Vec<Vec<u8>>, Vec<(&str, Option<u8>)>) =
            within<"[", comma<within<"(", comma<digit>, ")">>, "]"> comma<(name ("=" digit)?)>;
        comma<T>: Vec<T> = T %%? ",";
        within<Open, T, Close>: T = Open T Close;
        digit: u8 = text:regex("[0-9]") =>? { text.parse() };
        name: &str = regex("[a-z]+");
    }

    #[tokens(Token<&'s str>)]
    grammar Inferred {
        all: (usize, u32, u32) = words:list<Token::Word> digits:ended<list<Token::Digit>>
            doubled:ended<list<(n:Token::Digit => { u32::from(n) * 2 })>> => {
                (words[1].len(), digits[0].count_ones(), doubled[0].pow(2))
            };
        ended<T>: T = T Token::Semicolon;
        list<T>: Vec<T> = first:T => { vec![first] }
                        | mut all:list<T> Token::Comma next:T => { all.push(next); all };
    }

    #[lexer] #[left("+")] #[left("*")]
    grammar Tiers {
        sum: String = tier<"-", tier<"/", digit>>;
        tier<Operator, Next>: String = a:tier<Operator, Next> o:Operator b:Next => { format!("({a}{o}{b})") }
                                     | Next;
        digit: String = text:regex("[0-9]") => { text.into() } | "[" operators<"+", "*"> "]" => { "e".into() };
        operators<A, B> = operators<A, B> A operators<A, B> | operators<A, B> B operators<A, B> | "n";
    }

    #[state(build: &mut B)]
    grammar Generic<B: Build> { word: B::Node = text:regex("[a-z]+") => { build.leaf(text) }; }

    #[state(names: &'a [T; N])]
    grammar Bounded<'a, T, U: Default, const N: usize> where T: AsRef<str> + 'a {
        pub word: (Option<&'a T>, U) = text:regex("[a-z]+") => {
            (names.iter().find(|it| it.as_ref() == text), U::default())
        };
    }

    #[lexer] #[left("!")]
    grammar Conditional {
        command: u8 = "a" => { 1 }
                    | #[cfg(any())] "b" absent "!" => { nothing_of_this_name }
                    | #[cfg(test)] "c" twin (#[cfg(not(test))] "x" | "y");
        #[cfg(any())] absent = "x";
        #[cfg(test)] twin: u8 = "t" => { 2 };
        #[cfg(not(test))] twin: u8 = "t" => { 3 };
    }
}

#[test]
fn nested_uses_have_the_types_of_their_arguments() {
    let value = (vec![vec![1, 2], vec![]], vec![("a", Some(3)), ("b", None)]);
    assert_eq!(Nested::parse("[(1, 2,), ()] a = 3, b"), Ok(value));
}

#[test]
fn the_types_of_fields_and_of_groups_with_actions_are_inferred() {
    assert_eq!(Inferred::parse("a, bcd 7, 1; 2;"), Ok((3, 3, 16)));
}

#[test]
fn a_rule_may_pass_its_parameters_to_itself() {
    assert_eq!(Tiers::parse("1-2/3/4-[n+n*n]").as_deref(), Ok("((1-((2/3)/4))-e)"));
    assert_eq!(Tiers::tree("1").unwrap().to_string(), r#"(sum (tier (tier (digit "1"))))"#);
}

#[test]
fn a_grammar_s_generics_are_those_of_parse() {
    assert_eq!(Generic::parse("abc", &mut ()), Ok(3));
    assert!(Generic::matches("abc"));
    assert_eq!(Bounded::parse_word::<_, u8, 2>("b", &["a", "b"]), Ok((Some(&"b"), 0)));
}

#[test]
fn cfg_leaves_out_rules_and_alternatives() {
    assert_eq!((Conditional::parse("a"), Conditional::parse("cty")), (Ok(1), Ok(2)));
    assert!(!Conditional::matches("bx!") && !Conditional::matches("ctx"));
}
