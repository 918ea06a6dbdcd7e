//! `abnf(..)` and `ebnf(..)` in the macros: the files that they read, their messages and their code.

#![cfg(all(feature = "grammar", feature = "build"))]

use fa_compile::expand::{self, Expansion};
use std::path::{Path, PathBuf};

fn files() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/abnf_files/files")
}

fn expand(text: &str) -> Expansion {
    let expand = if text.contains("grammar") { expand::grammar } else { expand::recognizer };
    expand(text.parse().unwrap(), &files())
}

#[test]
fn mistakes_are_shown_at_their_place_in_the_file() {
    let items = [
        r#"grammar G = abnf("faulty.abnf", "date");"#,
        r#"grammar G = abnf("nested.abnf", "lists");"#,
        r#"grammar G = abnf("latin1.abnf", "word");"#,
        r#"#[engine(dfa)] grammar G = abnf("nested.abnf", "list");"#,
        r#"R = abnf("nested.abnf", "list");"#,
        r#"grammar G = ebnf("lines.ebnf", "lines");"#,
        r#"R = ebnf("lines.ebnf", "line");"#,
        r#"R = ebnf("nested.abnf", "list");"#,
        r#"R = ebnf("lines.ebnf");"#,
        r#"R { itme: u8, separator: char } = abnf("loops.abnf", "list");"#,
        r#"R { rest: u8 } = abnf("loops.abnf", "list");"#,
        r#"R { digit: u8 } = abnf("loops.abnf", "list");"#,
    ];
    let mut report = String::new();
    for item in items {
        report += &format!("\n{item}\n");
        for diagnostic in expand(item).diagnostics {
            report +=
                &format!("at {}: {}\n", diagnostic.span.source_text().unwrap(), diagnostic.problem);
        }
    }
    insta::assert_snapshot!(report);
}

#[test]
fn a_missing_file_is_named() {
    let expansion = expand(r#"grammar G = abnf("absent.abnf", "rule");"#);
    let problem = expansion.diagnostics.iter().next().unwrap().problem.to_string();
    assert!(problem.starts_with("cannot read `absent.abnf`"), "{problem}");
}

#[test]
fn the_build_depends_on_the_file_even_if_it_has_mistakes() {
    assert_eq!(expand(r#"R = abnf("flag.abnf", "FLAG");"#).files, [files().join("flag.abnf")]);
    assert_eq!(
        expand(r#"grammar G = abnf("faulty.abnf", "date");"#).files,
        [files().join("faulty.abnf")]
    );
}

#[test]
fn generated_code() {
    let code = expand(r#"pub grammar Flag = abnf("flag.abnf", "flag");"#).code;
    insta::assert_snapshot!(prettyplease::unparse(&syn::parse2(code).unwrap()));
}
