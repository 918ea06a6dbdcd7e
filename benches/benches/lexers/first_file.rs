//! The first file of a process: nothing is in any cache, and nothing has been set up.

use crate::programs::auto;
use fa_benches::compare::{Run, median, seconds};
use fa_peers::programs::on_logos;
use std::io::Write;
use std::process::{Command, Stdio};

const TITLE: &str = "First file";

/// The first argument of a new process. The name of a side follows.
const CHILD: &str = "--first-file";

const SIZES: [usize; 7] = [1_000, 3_000, 10_000, 30_000, 100_000, 300_000, 1_000_000];

/// How many processes run for each figure.
const ROUNDS: usize = 21;

/// Counts the names in the standard input and prints the time, if this is such a process.
pub fn run_as_child() -> bool {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [count, ..] = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [CHILD, "logos"] => on_logos::rust::lexed::ALL,
        [CHILD, _] => auto::rust::lexed::ALL,
        _ => return false,
    };
    let text = std::io::read_to_string(std::io::stdin()).expect("the parent sends text");
    // The clock's own first use is not the lexer's cost.
    seconds(|| ());
    let mut names = 0;
    let time = seconds(|| names = count(&text));
    println!("{names} {time}");
    true
}

/// The count and the seconds of one new process.
fn once(side: &str, text: &str) -> (String, f64) {
    let mut command = Command::new(std::env::current_exe().expect("a path"));
    command.args([CHILD, side]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().expect("a new process");
    child.stdin.take().expect("a pipe").write_all(text.as_bytes()).expect("it reads");
    let output = String::from_utf8(child.wait_with_output().expect("it ends").stdout);
    let output = output.expect("it prints text");
    let (names, time) = output.trim().split_once(' ').expect("two numbers");
    (names.into(), time.parse().expect("a time"))
}

/// A row for each named source, with a column for each size.
pub fn table(run: &Run, sources: &[(&str, &str)]) {
    if !run.wants(TITLE) {
        return;
    }
    let sizes = SIZES.map(|size| format!("{} KB", size / 1000));
    println!(
        "\n| {TITLE}, times logos | {} |\n|---|{}",
        sizes.join(" | "),
        "--:|".repeat(SIZES.len())
    );
    for (name, source) in sources {
        let ratios = SIZES.map(|size| {
            let end = source.as_bytes()[..size].iter().rposition(|&byte| byte == b'\n');
            let text = &source[..end.unwrap_or(0)];
            let rounds = [(); ROUNDS].map(|()| ["logos", "fa"].map(|side| once(side, text)));
            assert_eq!(rounds[0][0].0, rounds[0][1].0, "the counts differ");
            let time = |side: usize| median(rounds.iter().map(|round| round[side].1).collect());
            format!("{:.2}x", time(0) / time(1))
        });
        println!("| {name} | {} |", ratios.join(" | "));
    }
}
