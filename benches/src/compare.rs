//! Times several implementations of the same work, taking turns, and prints their ratios.
//!
//! `cargo bench --bench NAME` runs criterion on every side and then prints the tables.
//! `cargo bench --bench NAME -- ratios [WORD]` prints only the tables, or only the rows whose
//! title or name holds `WORD`.

use criterion::{Criterion, Throughput};
use std::hint::black_box;
use std::time::{Duration, Instant};

/// One implementation of a row's work. It returns a checksum of what it found.
struct Side<'a> {
    name: &'static str,
    run: Box<dyn FnMut() -> u64 + 'a>,
}

/// One piece of work, done by each side. The first side is the one the others are measured against.
pub struct Row<'a> {
    name: String,
    bytes: usize,
    sides: Vec<Side<'a>>,
}

impl<'a> Row<'a> {
    /// A row whose work covers `bytes` of input.
    pub fn new(name: impl Into<String>, bytes: usize) -> Self {
        Self { name: name.into(), bytes, sides: Vec::new() }
    }

    /// Adds a side. All sides must return the same checksum.
    pub fn side(mut self, name: &'static str, run: impl FnMut() -> u64 + 'a) -> Self {
        self.sides.push(Side { name, run: Box::new(run) });
        self
    }

    /// How many times as fast as the first side the second is.
    pub fn ratio(mut self) -> f64 {
        self.assert_agreement();
        let seconds = self.measure();
        seconds[0] / seconds[1]
    }

    fn assert_agreement(&mut self) {
        let sums: Vec<_> = self.sides.iter_mut().map(|side| (side.name, (side.run)())).collect();
        assert!(
            sums.iter().all(|sum| sum.1 == sums[0].1),
            "{}: checksums differ: {sums:?}",
            self.name
        );
    }

    /// The median seconds of each side, over rounds in which every side runs once.
    fn measure(&mut self) -> Vec<f64> {
        const LEAST_ROUNDS: usize = 5;
        const TIME_PER_SIDE: Duration = Duration::from_millis(150);
        let mut times = vec![Vec::new(); self.sides.len()];
        let deadline = Instant::now() + TIME_PER_SIDE * self.sides.len() as u32;
        while times[0].len() < LEAST_ROUNDS || Instant::now() < deadline {
            // A side runs slower just after a long and slow one, so every other round goes backwards.
            let (count, backwards) = (self.sides.len(), times[0].len() % 2 == 1);
            for turn in 0..count {
                let side = if backwards { (count - turn) % count } else { turn };
                times[side].push(seconds(&mut self.sides[side].run));
            }
        }
        times.into_iter().map(median).collect()
    }
}

/// How long one call takes.
pub fn seconds<T>(run: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    black_box(run());
    start.elapsed().as_secs_f64()
}

/// The middle value.
pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The measured ratios of one row to its first side.
pub struct Ratios {
    /// The row's name.
    pub name: String,
    /// How many times as fast as the first side each later side ran.
    pub times: Vec<f64>,
}

/// A benchmark program's run, set up from its command line.
pub struct Run {
    criterion: Option<Criterion>,
    filter: String,
}

impl Run {
    /// Reads the command line.
    pub fn from_args() -> Self {
        let mut words = std::env::args().skip(1).filter(|word| !word.starts_with('-'));
        if words.next().as_deref() == Some("ratios") {
            return Self { criterion: None, filter: words.next().unwrap_or_default() };
        }
        let criterion = Criterion::default()
            .sample_size(10)
            .warm_up_time(Duration::from_millis(200))
            .measurement_time(Duration::from_millis(600))
            .configure_from_args();
        Self { criterion: Some(criterion), filter: String::new() }
    }

    /// Whether the command line asks for the work with this title.
    pub fn wants(&self, title: &str) -> bool {
        title.contains(&self.filter)
    }

    /// Measures rows that have the same sides, and prints them as a Markdown table.
    pub fn table(&mut self, title: &str, mut rows: Vec<Row<'_>>) -> Vec<Ratios> {
        rows.retain(|row| self.wants(title) || self.wants(&row.name));
        let Some(first) = rows.first() else { return Vec::new() };
        let names: Vec<_> = first.sides.iter().map(|side| side.name).collect();
        for row in &mut rows {
            row.assert_agreement();
            self.run_criterion(title, row);
        }
        println!("\n| {title} | {}, MB/s | {} |", names[0], names[1..].join(" | "));
        println!("|---|{}", "--:|".repeat(names.len()));
        let mut all = Vec::new();
        for mut row in rows {
            let seconds = row.measure();
            let times: Vec<_> = seconds[1..].iter().map(|time| seconds[0] / time).collect();
            let speed = row.bytes as f64 / seconds[0] / 1e6;
            let digits = if speed < 10.0 { 3 } else { 0 };
            println!("| {} | {speed:.digits$} | {} |", row.name, cells(&times));
            all.push(Ratios { name: row.name, times });
        }
        if all.len() > 1 {
            let mean = |side: usize| {
                all.iter().map(|row| row.times[side].ln()).sum::<f64>() / all.len() as f64
            };
            let means: Vec<_> = (0..names.len() - 1).map(|side| mean(side).exp()).collect();
            println!("| Geometric mean | | {} |", cells(&means));
        }
        all
    }

    fn run_criterion(&mut self, title: &str, row: &mut Row<'_>) {
        let Some(criterion) = &mut self.criterion else { return };
        let mut group = criterion.benchmark_group(format!("{title}/{}", row.name));
        group.throughput(Throughput::Bytes(row.bytes as u64));
        for side in &mut row.sides {
            group.bench_function(side.name, |bencher| bencher.iter(&mut side.run));
        }
        group.finish();
    }
}

fn cells(ratios: &[f64]) -> String {
    ratios.iter().map(|ratio| format!("{ratio:.2}x")).collect::<Vec<_>>().join(" | ")
}
