//! The grammar engines: JSON and trees beside their peers, CYK beside the textbook's, growth and memory.

mod ambiguous;
mod building;
mod heap;
mod json;
mod trees;

use fa_benches::compare::{Run, median, seconds};

fn main() {
    let mut run = Run::from_args();
    json::beside_peers(&mut run);
    trees::beside_pest(&mut run);
    ambiguous::cyk(&mut run);
    if run.wants("Growth") {
        println!("\n| Growth | Size | Time | Size | Time | Exponent |\n|---|--:|--:|--:|--:|--:|");
        json::growth();
        trees::growth();
        ambiguous::growth();
    }
    if run.wants("Building") {
        building::rfcs();
    }
    if run.wants("Memory") {
        json::memory();
        trees::memory();
    }
}

/// Prints how the time to accept grows from one input to a larger one.
fn print_growth(name: &str, inputs: [&str; 2], accepts: impl Fn(&str) -> bool) {
    let time = |text| median((0..5).map(|_| seconds(|| assert!(accepts(text)))).collect());
    let ([small, large], [short, long]) = (inputs.map(str::len), inputs.map(time));
    let exponent = (long / short).ln() / (large as f64 / small as f64).ln();
    let [short, long] = [short, long].map(|seconds| seconds * 1e3);
    println!("| {name} | {small} | {short:.2} ms | {large} | {long:.2} ms | {exponent:.2} |");
}
