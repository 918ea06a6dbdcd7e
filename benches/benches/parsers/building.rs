//! How long parsers take to compile.

use fa_benches::scratch::{Scratch, on_fa, workspace};
use std::path::Path;

pub const TITLE: &str = "Debug build of a parser";

/// lalrpop needs none of its default features with a lexer of one's own.
const LALRPOP: &str = r#"[dependencies]
logos = "0.16"
lalrpop-util = { version = "0.23", default-features = false, features = ["std"] }

[build-dependencies]
lalrpop = { version = "0.23", default-features = false }"#;

const LALRPOP_MAIN: &str = r#"
lalrpop_util::lalrpop_mod!(json);

fn main() {
    let tokens = Token::lexer("[]").spanned().map(|(token, span)| Ok((span.start, token?, span.end)));
    assert!(json::ValueParser::new().parse(tokens).is_ok());
}"#;

pub fn table() {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("parser-builds");
    let lalrpop = clean_lalrpop(&root.join("lalrpop"));
    let scratch = Scratch::with_dependencies(root.join("fa"), &on_fa(""));
    let json = scratch.clean_build(concat!(
        include_str!("json.rs"),
        "fn main() { assert!(Json::parse(\"[]\").is_ok()); }"
    ));
    let lua = scratch.debug_build(&lua_program());
    println!("\n| {TITLE} | Seconds |\n|---|--:|");
    println!("| JSON on lalrpop and logos, clean, with dependencies | {lalrpop:.1} |");
    println!("| JSON on fa, clean, with dependencies | {json:.1} |");
    println!("| The Lua example alone, not incremental | {lua:.1} |");
}

fn clean_lalrpop(folder: &Path) -> f64 {
    let scratch = Scratch::with_dependencies(folder.to_owned(), LALRPOP);
    let grammar = include_str!("../../peers/src/lalrpop/json.lalrpop");
    scratch.write("src/json.lalrpop", grammar);
    scratch.write("build.rs", "fn main() { lalrpop::process_src().unwrap(); }");
    let lexer = include_str!("../../peers/src/lalrpop/json_token.rs");
    scratch.clean_build(&format!("{lexer}{LALRPOP_MAIN}"))
}

/// The example's modules, with both of its parsers in use.
fn lua_program() -> String {
    let sources = workspace().join("examples/lua/src");
    let module = |name| format!("#[path = {:?}] mod {name};", sources.join(format!("{name}.rs")));
    let main = r#"fn main() { assert_eq!(grammar::Lua::parse("").ok(), grammar::Lua::parse_recovering("").0); }"#;
    format!(
        "#![allow(dead_code)] {} {main}",
        ["grammar", "literal", "token", "tree"].map(module).concat()
    )
}
