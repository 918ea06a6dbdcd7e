//! Patterns that are known to swell: each builds, or is refused in plain words.

use super::code;

/// What becomes of `pattern` in a lexer, a recognizer and a search.
fn outcomes(pattern: &str, budget: u64) -> [Result<String, String>; 3] {
    [
        format!(
            r#"#[derive(Lexer)] #[lexer(budget = {budget})] enum T {{ #[regex(r"{pattern}")] A }}"#
        ),
        format!(r#"fa::recognizer! {{ #[budget({budget})] A = r"{pattern}"; }}"#),
        format!(r#"fa::recognizer! {{ #[budget({budget})] #[search] A = r"{pattern}"; }}"#),
    ]
    .map(|spec| code(&spec))
}

#[test]
fn large_classes_and_counts_build() {
    for pattern in ["[01]{0,12}1[01]{0,12}", r"[\p{L}\p{N}]{2,6}(-[\p{L}\p{N}]+)+", r"\w{1,40}"] {
        for outcome in outcomes(pattern, fa_compile::budget::Budget::DEFAULT_MILLIONS) {
            assert_eq!(outcome.err(), None);
        }
    }
}

#[test]
fn the_rest_name_their_limit() {
    let deep = format!("{}a{}", "(".repeat(5000), ")".repeat(5000));
    let cases = [
        ("[ab]*a[ab]{30}", "more than the budget"),
        ("((y{200}){200}){200}", "more than the budget"),
        (&deep, "more than 250 levels deep"),
    ];
    for (pattern, expected) in cases {
        for message in outcomes(pattern, 1).map(Result::unwrap_err) {
            assert!(message.contains(expected), "{message}");
        }
    }
}
