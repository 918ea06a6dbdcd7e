//! Lexers beside logos. First as programs use them, then the engine with unit variants; then other
//! peers, scans, streams, worst cases, counts and builds.
//!
//! A run that measures all of the first three tables also draws them, in `docs/ratios.svg`.

mod building;
mod bulk;
mod cases;
mod counts;
mod first_file;
mod habits;
mod lexers;
mod other_peers;
mod programs;
mod texts;

use cases::Case;
use fa_benches::compare::{Ratios, Run};
use fa_benches::{chart, inputs, scratch};
use std::process::Command;

fn main() {
    if counts::run_as_child() || first_file::run_as_child() {
        return;
    }
    let mut run = Run::from_args();
    let [in_rust, in_c] = programs::ordinary_use(&mut run);
    if cfg!(debug_assertions) {
        return;
    }
    draw([("Rust: ", in_rust), ("C: ", in_c), ("", programs::shaped(&mut run))]);
    in_a_debug_build(&run);

    let (c, rust) = (inputs::c_sources(), inputs::rust_sources());
    habits::tables(&run, &rust[0].text);
    first_file::table(&run, &[("syn", &rust[0].text), ("tokio", &inputs::tokio_files().concat())]);

    let tables = cases::all(&c, &rust);
    for (title, cases) in &tables {
        run.table(&format!("Unit variants: {title}"), cases.iter().map(Case::row).collect());
    }
    other_peers::tables(&mut run, &c);
    bulk::scans(&mut run, &c, &rust);
    bulk::threads(&mut run, &c[0].text);
    bulk::streams(&mut run, &c[0].text);
    bulk::worst_cases(&run);
    counts::table(&run, &tables.iter().flat_map(|table| &table.1).collect::<Vec<_>>());
    building::table(&run);
}

/// Draws the tables, each with the start of its rows' names, if all were measured whole.
fn draw(tables: [(&str, Vec<Ratios>); 3]) {
    if tables.iter().any(|table| table.1.len() < 2) {
        return;
    }
    let named = tables.into_iter().flat_map(|(start, rows)| {
        rows.into_iter().map(move |row| Ratios { name: format!("{start}{}", row.name), ..row })
    });
    let title = "fa's speed in programs, as a multiple of logos 0.16";
    let chart = chart::bars(title, "logos", &named.collect::<Vec<_>>());
    if let Err(error) = std::fs::write(scratch::workspace().join("docs/ratios.svg"), chart) {
        println!("docs/ratios.svg was not written: {error}");
    }
}

/// Has Cargo build this benchmark without optimisation, and run its tables of ordinary use.
fn in_a_debug_build(run: &Run) {
    if run.wants("Debug") {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args("bench --quiet --profile dev --bench lexers -- ratios".split(' '));
        let status = cargo.current_dir(env!("CARGO_MANIFEST_DIR")).status();
        assert!(status.expect("cargo runs").success(), "the debug build failed");
    }
}
