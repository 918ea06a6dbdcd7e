//! From the text of a spec file to code or messages.

use crate::code;
use fa_compile::build::{ItemKind, SpecFile};
use fa_compile::expand;
use proc_macro2::{TokenStream, TokenTree};
use std::path::Path;

/// Leaves out the rows of long tables, which nobody can review.
fn outline(spec: &str) -> String {
    let code = code(spec).unwrap();
    let is_row = |line: &&str| line.trim_start().starts_with("\\x") && line.ends_with('\\');
    code.lines().filter(|line| !is_row(line)).flat_map(|line| [line, "\n"]).collect()
}

#[test]
fn everything_else_carries_over() {
    let code = code(include_str!("specs/mixed.rs")).unwrap();
    // What a lexer's own code looks like is the subject of other snapshots.
    let mut file = syn::parse_file(&code).unwrap();
    file.items.retain(|item| !matches!(item, syn::Item::Const(_) | syn::Item::Impl(_)));
    if let Some(syn::Item::Mod(syn::ItemMod { content: Some((_, items)), .. })) =
        file.items.last_mut()
    {
        items.truncate(1);
    }
    let header: Vec<_> = code.lines().take_while(|line| line.starts_with("//")).collect();
    insta::assert_snapshot!(format!("{}\n\n{}", header.join("\n"), prettyplease::unparse(&file)));
    assert!(code.contains("number(lex.slice()).ok()") && !code.contains("recognizer!"));
}

#[test]
fn a_recognizer_as_tables() {
    insta::assert_snapshot!(outline(
        r#"fa::recognizer! { #[backend(table)] pub Slug = "[a-z]+(-[a-z]+)*"; }"#
    ));
}

#[test]
fn a_recognizer_as_code_with_a_search() {
    let spec =
        r#"fa::recognizer! { #[search] #[backend(match)] pub Id = r"(?-u:\b)id-[0-9]{2}[a-z]*"; }"#;
    insta::assert_snapshot!(outline(spec));
}

#[test]
fn a_recognizer_with_fields() {
    let spec = r#"fa::recognizer! {
        pub Size<'s> { pub value: u32, pub unit: Option<&'s str> } = "(?<value>[0-9]+)(?<unit>px)?";
    }"#;
    insta::assert_snapshot!(outline(spec));
}

/// The tokens, without what a formatter may change: commas, semicolons, brackets and escapes.
fn essence(tokens: TokenStream) -> Vec<String> {
    let words = |token| match token {
        TokenTree::Group(group) => essence(group.stream()),
        TokenTree::Punct(punct) if ",;<>".contains(punct.as_char()) => Vec::new(),
        TokenTree::Literal(literal) => vec![match syn::Lit::new(literal.clone()) {
            syn::Lit::ByteStr(bytes) => format!("{:?}", bytes.value()),
            syn::Lit::Str(text) => text.value(),
            _ => literal.to_string(),
        }],
        token => vec![token.to_string()],
    };
    tokens.into_iter().flat_map(words).collect()
}

#[test]
fn a_build_script_gives_the_code_that_the_macro_gives() {
    let recognizer =
        r#"#[search] pub Name = r"\p{Greek}+" - "α"; #[backend(match)] Hex = "[0-9a-f]{8}";"#;
    let grammar = r#"pub grammar Sum { sum: u8 = a:sum "+" "1" => { a + 1 } | "1" => { 1 }; }"#;
    let lexer = r#"#[lexer(skip " ")] enum Token { #[regex("[a-z]+")] Word }"#;
    let (tokens, root) = (|text: &str| text.parse::<TokenStream>().unwrap(), Path::new("."));
    let cases = [
        (
            format!("fa::recognizer! {{ {recognizer} }}"),
            "",
            expand::recognizer(tokens(recognizer), root),
        ),
        (format!("fa::grammar! {{ {grammar} }}"), "", expand::grammar(tokens(grammar), root)),
        (
            format!("#[derive(Lexer)] {lexer}"),
            "enum Token { Word }",
            expand::lexer(tokens(lexer), root),
        ),
    ];
    for (spec, kept, expansion) in cases {
        let from_macro = [essence(tokens(kept)), essence(expansion.into_macro_output())].concat();
        let generated = code(&spec).unwrap();
        let from_script = essence(tokens(&generated));
        let differing = from_script.windows(9).zip(from_macro.windows(9)).find(|(a, b)| a != b);
        assert_eq!((differing, from_script.len()), (None, from_macro.len()), "{spec}");
        assert_eq!(code(&spec).unwrap(), generated, "a second run gives other bytes");
    }
}

#[test]
fn every_mistake_is_shown_in_its_line() {
    let spec = "fa::recognizer! {\n\tÉté = \"é(\";\n\tA = \"a\"; A = \"b\";\n}\n\
                #[derive(Lexer)] enum Token { #[regex(\"[\")] Open }\n";
    insta::assert_snapshot!(code(spec).unwrap_err());
}

#[test]
fn text_that_is_not_rust_is_refused_with_the_cause() {
    let deep = format!("const X: u8 = {}1{};", "(".repeat(5000), ")".repeat(5000));
    let specs = [
        "fa::recognizer! {\n    A = \"a\";\n",
        "fa::recognizer! { A = \"\\d+\"; }",
        "fa::recognizer! { A = “a”; }",
        "const X: u8 = 2 × 3;",
        "Slug = \"[a-z]+\";",
        "pub enum",
        &deep,
    ];
    insta::assert_snapshot!(specs.map(|spec| code(spec).unwrap_err()).join("\n\n"));
}

#[test]
fn items_are_found_by_name_wherever_they_stand() {
    let spec = r#"
        #[derive(fa::Lexer)] enum Token { #[token("a")] A }
        mod inner { fa::grammar! { pub grammar G { grammar = "a"; } } }
        fn main() { recognizer! { Even = "(aa)*"; Odd = "a" Even; } }
    "#;
    let file = SpecFile::parse(Path::new("spec.rs"), spec.into(), Path::new(".")).unwrap();
    let items: Vec<_> = file.items().iter().map(|item| (item.name.as_str(), item.kind)).collect();
    let recognizers = [("Even", ItemKind::Recognizer), ("Odd", ItemKind::Recognizer)];
    assert_eq!(
        items,
        [[("Token", ItemKind::Lexer), ("G", ItemKind::Grammar)], recognizers].concat()
    );
    assert!(!file.generate().code.unwrap().contains("recognizer!"));

    let (odd, _) = file.recognizer("Odd").unwrap();
    assert!(odd.len() == 3 && odd.accepts([97; 3]) && !odd.accepts([97; 2]));
    let error = file.recognizer("Od").unwrap_err().to_string();
    assert_eq!(error, "error: spec.rs has no recognizer `Od`; did you mean `Odd`?");
}

#[test]
fn long_chains_of_names_and_operands_need_no_deep_stack() {
    let chain: String = (0..3000).map(|link| format!("N{link} = N{};", link + 1)).collect();
    let words: Vec<_> = (0..500).map(|word| format!("\"{word}\"")).collect();
    let spec = format!("fa::recognizer! {{ {chain} N3000 = \"a\"; Any = {}; }}", words.join(" | "));
    let file = SpecFile::parse(Path::new("spec.rs"), spec, Path::new(".")).unwrap();
    assert!(file.recognizer("Any").unwrap().0.accepts("499".chars().map(u32::from)));
}
