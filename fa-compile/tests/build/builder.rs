//! The builder against the spec file that says the same.

use fa_compile::{Builder, Language, LexerBuilder, RecognizerBuilder, Rule};

fn assert_same(builder: &Builder, spec: &str) {
    let body = |code: String| code.split_once('\n').unwrap().1.to_owned();
    assert_eq!(body(builder.to_code().unwrap()), body(crate::code(spec).unwrap()));
}

#[test]
fn a_lexer_from_data() {
    let mut token = LexerBuilder::new("Token<'s>");
    token.doc("A token.").attribute("derive(Debug)").visibility("pub(crate)").skip(r"\s+");
    token.token("Quote", "\"").rule(Rule::regex("Word", "[a-z]+").field("&'s str").priority(1));
    token
        .rule(Rule::token("Quote", "q").ignore_case().attribute("doc(hidden)"))
        .rule(Rule::eof("End"));
    token.rule(Rule::regex("Count", "[0-9]+").field("usize").callback("length // of the digits"));
    let callback =
        "fn length<'s>(lex: &mut fa::Lexer<'s, Token<'s>>) -> usize { lex.slice().len() }";
    let spec = r#"
        /// A token.
        #[derive(Lexer, Debug)]
        #[lexer(skip r"\s+")]
        pub(crate) enum Token<'s> {
            #[token("\"")] #[doc(hidden)] #[token("q", ignore(case))] Quote,
            #[regex("[a-z]+", priority = 1)] Word(&'s str),
            #[eof] End,
            #[regex("[0-9]+", length)] Count(usize),
        }
    "#;
    assert_same(Builder::new().code(callback).lexer(&token), &format!("{callback}{spec}"));
}

#[test]
fn fields_from_data() {
    let (regex, fields) = ("(?<key>[a-z]+)=(?<value>[0-9]+)", "key: &'s str, value: u8");
    let mut builder = Builder::new();
    builder.lexer(LexerBuilder::new("Token<'s>").rule(Rule::regex("Pair", regex).fields(fields)));
    builder.recognizer(RecognizerBuilder::new("Pair<'s>", Language::regex(regex)).fields(fields));
    let spec = format!(
        "#[derive(Lexer)] pub enum Token<'s> {{ #[regex({regex:?})] Pair {{ {fields} }} }}
         fa::recognizer! {{ pub Pair<'s> {{ {fields} }} = {regex:?}; }}"
    );
    assert_same(&builder, &spec);
}

#[test]
fn recognizers_from_data() {
    let [a, b, c] = ["a+", "a|b", "c"].map(|regex| move || Language::regex(regex));
    let tricky = ((a() | c()).then(!!Language::named("Words")) - (a() - b())) & !(b().then(c()));
    let mut builder = Builder::new();
    builder.crate_path("::other");
    builder
        .recognizer(RecognizerBuilder::new("Words", Language::any_of(["a", "a.", "(\""])).search());
    builder.recognizer(RecognizerBuilder::new("Tricky", tricky).visibility("").doc("Hard."));
    builder.assert_disjoint(Language::any_of([""; 0]), a()).assert_subset(c(), a() | c());
    let spec = r#"fa::recognizer! {
        #![crate = ::other]
        #[search] pub Words = "\\(\"|a\\.|a";
        /// Hard.
        Tricky = ("a+" | "c") Words - ("a+" - "a|b") & !("a|b" "c");
    }"#;
    assert_same(&builder, spec);
}

#[test]
fn a_long_union_does_not_nest() {
    let words = (0..200).map(|word| Language::regex(&format!("w{word}")));
    let union = words.reduce(|all, word| all | word).unwrap();
    Builder::new()
        .assert_equal(union, Language::regex("w(1?[0-9][0-9]|[0-9])") - Language::regex("w0."))
        .to_code()
        .unwrap();
}

/// The error, with line numbers that do not change when this file does.
fn shown(builder: &Builder) -> String {
    let error = builder.to_code().unwrap_err().to_string();
    regex::Regex::new(r"(?m)^[ \d]+(\||-->)|(builder\.rs):\d+")
        .unwrap()
        .replace_all(&error, "$1$2")
        .into()
}

#[test]
fn data_that_is_no_name_or_no_code_is_refused_at_its_call() {
    let mut token = LexerBuilder::new("Token");
    for name in ["fine", "type", "two words", "A } fn f() {"] {
        token.token(name, name);
    }
    token.rule(Rule::regex("A", "a").callback("|_| )"));
    token.rule(Rule::token("B", "b").field("u8")).rule(Rule::token("B", "c").field("i8"));
    insta::assert_snapshot!(shown(Builder::new().lexer(&token)));
}

#[test]
fn a_mistake_in_a_rule_is_shown_at_its_call_with_the_rule() {
    let mut token = LexerBuilder::new("Token");
    for (name, regex) in [("Good", "a"), ("Bad", "b(")] {
        token.regex(name, regex);
    }
    let mut builder = Builder::new();
    builder.lexer(&token).assert_subset(Language::regex("a*"), Language::regex("a+"));
    insta::assert_snapshot!(shown(&builder));
}
