//! The time to build a program with the Rust token set, and what the lexer adds to its size.

use fa_benches::compare::{Run, median};
use fa_benches::scratch::{Profile, Scratch, on_fa};
use std::path::Path;

const TITLE: &str = "Building";
const TOKENS: &str = include_str!("../../peers/src/token_sets/rust.rs");

/// A program that folds the items of `iterator`, over its standard input.
fn program(items: &str, iterator: &str) -> String {
    format!(
        "{items}\nfn main() {{\n let text = std::io::read_to_string(std::io::stdin()).unwrap();\n \
         let mut sum = 0;\n for number in {iterator} {{ sum ^= number; }}\n println!(\"{{sum}}\");\n}}"
    )
}

/// Twenty modules, each with a loop over the tokens that differs from the others, and `CALLERS`.
fn callers() -> String {
    let module = |number| {
        format!(
            "mod m{number} {{ use super::*; pub fn run(text: &str) -> usize {{ \
             Token::lexer(text).spanned().filter(|it| it.0.is_ok_and(|token| token as u8 == {number})) \
             .map(|it| it.1.end).sum() }} }}\n"
        )
    };
    let names: String = (0..20).map(|number| format!("m{number}::run,")).collect();
    let modules: String = (0..20).map(module).collect();
    format!("{modules}const CALLERS: [fn(&str) -> usize; 20] = [{names}];")
}

/// A crate on one generator, and its program.
struct Side {
    scratch: Scratch,
    source: String,
    /// The same with twenty callers of `next`.
    with_callers: String,
}

impl Side {
    fn new(name: &str, dependencies: &str, derive: &str, attribute: &str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        let tokens = format!(
            "#![allow(unused_imports)]\n{TOKENS}\nuse {derive};\nrust_tokens!({derive}, {attribute}, enum Token);"
        );
        let source = program(
            &tokens,
            "Token::lexer(&text).spanned().map(|(token, span)| token.map_or(0, |it| it as usize) + span.end)",
        );
        let with_callers = program(&(tokens + &callers()), "CALLERS.map(|caller| caller(&text))");
        Self { scratch: Scratch::with_dependencies(folder, dependencies), source, with_callers }
    }

    /// Debug seconds, release seconds, and the kilobytes of both programs.
    fn rebuilds(&self) -> [f64; 4] {
        let Self { scratch, source, with_callers } = self;
        scratch.build(Profile::Release, &program("", "text.bytes().map(usize::from)"));
        let bare = scratch.release_size();
        let [debug, release] = [Profile::Debug, Profile::Release]
            .map(|profile| median((0..3).map(|_| scratch.build(profile, source)).collect()));
        let added = || (scratch.release_size() - bare) as f64 / 1e3;
        let size = added();
        scratch.build(Profile::Release, with_callers);
        [debug, release, size, added()]
    }
}

pub fn table(run: &Run) {
    if !run.wants(TITLE) {
        return;
    }
    let lexers_only = on_fa(r#", default-features = false, features = ["std", "derive_regular"]"#);
    let sides = [
        Side::new("logos", "[dependencies]\nlogos = \"0.16\"\n", "logos::Logos", "logos"),
        Side::new("fa", &on_fa(""), "fa::Lexer", "lexer"),
        Side::new("fa-regular", &lexers_only, "fa::Lexer", "lexer"),
    ];
    // The sides take turns, since the machine's speed drifts.
    let rounds =
        [(); 5].map(|()| sides.each_ref().map(|side| side.scratch.clean_build(&side.source)));
    let sides = [0, 1, 2].map(|side| {
        let [debug, release, size, with_callers] = sides[side].rebuilds();
        [median(rounds.map(|round| round[side]).into()), debug, release, size, with_callers]
    });
    println!("\n| {TITLE} | logos | fa | fa with `derive_regular` |\n|---|--:|--:|--:|");
    let measures = [
        "Clean debug build with dependencies, s",
        "Rebuild, debug, s",
        "Rebuild, release, s",
        "Code and tables, KB",
        "The same with twenty callers of `next`, KB",
    ];
    for (index, name) in measures.iter().enumerate() {
        println!("| {name} | {} |", sides.map(|side| format!("{:.2}", side[index])).join(" | "));
    }
}
