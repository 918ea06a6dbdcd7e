//! Lexers beside logos, through the public iterator; then scans, streams, worst cases, counts and builds.
//!
//! A run that measures all of the first three tables also draws them, in `docs/ratios.svg`.

mod building;
mod bulk;
mod cases;
mod counts;
mod lexers;
mod texts;

use cases::Case;
use fa_benches::compare::Run;
use fa_benches::{chart, inputs, scratch};

fn main() {
    if counts::run_as_child() {
        return;
    }
    let mut run = Run::from_args();
    let (c, rust) = (inputs::c_sources(), inputs::rust_sources());
    let tables = cases::all(&c, &rust);
    let cases: Vec<_> = tables.iter().flat_map(|table| &table.1).collect();

    let measure = |(title, cases): &(&str, Vec<Case>)| {
        run.table(&format!("Iterator: {title}"), cases.iter().map(Case::row).collect())
    };
    let ratios: Vec<_> = tables.iter().flat_map(measure).collect();
    if ratios.len() == cases.len() && tables.iter().all(|table| !table.1.is_empty()) {
        let chart = chart::bars("fa's speed as a multiple of logos 0.16", "logos", &ratios);
        if let Err(error) = std::fs::write(scratch::workspace().join("docs/ratios.svg"), chart) {
            println!("docs/ratios.svg was not written: {error}");
        }
    }

    bulk::scans(&mut run, &c, &rust);
    bulk::threads(&mut run, &c[0].text);
    bulk::streams(&mut run, &c[0].text);
    bulk::worst_cases(&run);
    counts::table(&run, &cases);
    building::table(&run);
}
