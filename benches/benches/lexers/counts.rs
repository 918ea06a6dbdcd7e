//! Instructions and mispredicted branches per byte, from valgrind's callgrind.

use crate::cases::{Case, Text};
use fa_benches::compare::Run;
use std::path::Path;
use std::process::Command;

const TITLE: &str = "Counts";

/// The first argument of a run under valgrind. A row, a side and a file follow.
const CHILD: &str = "--count";

/// The most text that is simulated.
const SAMPLE: usize = 2 << 20;

#[inline(never)]
fn counted_work(work: &dyn Fn() -> u64) -> u64 {
    std::hint::black_box(work())
}

/// Does the work that the arguments name, if this is a run under valgrind.
pub fn run_as_child() -> bool {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [flag, set, side, file] = &arguments[..] else { return false };
    if flag != CHILD {
        return false;
    }
    let text = std::fs::read_to_string(file).expect("the parent wrote it");
    let (text, set) = (
        Text::new(&text),
        crate::cases::SETS.iter().find(|known| known.name == set).expect("a known set"),
    );
    let work = || set.sides[side.parse::<usize>().expect("a side's number")].1(&text);
    // The first time finds out which instructions there are.
    std::hint::black_box(work());
    counted_work(&work);
    true
}

/// Instructions and mispredicted branches.
fn count(case: &Case, side: usize, file: &Path) -> Option<[f64; 2]> {
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--tool=callgrind", "--branch-sim=yes", "--toggle-collect=*counted_work*"]);
    valgrind.arg(format!("--callgrind-out-file={}", file.with_extension("out").display()));
    valgrind
        .arg(std::env::current_exe().ok()?)
        .args([CHILD, case.set.name, &side.to_string()])
        .arg(file);
    let report = String::from_utf8(valgrind.output().ok()?.stderr).ok()?;
    // The events are instructions, then conditional and indirect branches, each with its misses.
    let events: Vec<f64> = report
        .split_once("Collected :")?
        .1
        .split_whitespace()
        .map_while(|word| word.parse().ok())
        .collect();
    Some([*events.first()?, events.get(2)? + events.get(4).unwrap_or(&0.0)])
}

pub fn table(run: &Run, cases: &[&Case]) {
    if !run.wants(TITLE) {
        return;
    }
    println!("\n| {TITLE} per byte | logos, instructions | fa | logos, misses | fa |");
    println!("|---|--:|--:|--:|--:|");
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("counted.txt");
    for case in cases {
        let sample: String = case
            .text
            .split_inclusive('\n')
            .scan(0, |len, line| {
                (std::mem::replace(len, *len + line.len()) < SAMPLE).then_some(line)
            })
            .collect();
        std::fs::write(&file, &sample).expect("a writable folder");
        let (Some(logos), Some(fa)) = (count(case, 0, &file), count(case, 1, &file)) else {
            return println!("valgrind gave no counts, so this table is left out");
        };
        let len = sample.len() as f64;
        println!(
            "| {} | {:.1} | {:.1} | {:.3} | {:.3} |",
            case.name,
            logos[0] / len,
            fa[0] / len,
            logos[1] / len,
            fa[1] / len
        );
    }
}
