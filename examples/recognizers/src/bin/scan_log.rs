//! Sums up the log on standard input: its span of time, its troubles and the addresses in it.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, BufRead};

fa::recognizer! {
    #[bytes] #[search]
    Timestamp = "[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9]{2}:[0-9]{2}:[0-9]{2}";

    #[bytes] #[search]
    Trouble = r"(?i-u)\b(warn(ing)?|error|fatal)\b";

    #[bytes] Octet = "25[0-5]|2[0-4][0-9]|1?[0-9]?[0-9]";
    #[bytes] Local = r"(10|127|192\.168|172\.(1[6-9]|2[0-9]|3[01]))\..*";
    #[bytes] WholeNumbers = r"(?-u)\b[0-9.]+\b";

    /// What no single regex says well: an IPv4 address that is not a local one.
    #[bytes] #[search]
    Outsider = Octet r"\." Octet r"\." Octet r"\." Octet & WholeNumbers - Local;
}

#[derive(Default)]
struct Summary {
    period: Option<(String, String)>,
    troubles: BTreeMap<String, usize>,
    outsiders: BTreeMap<String, usize>,
}

impl Summary {
    /// Takes bytes, since a log is seldom clean UTF-8 from end to end.
    fn add(&mut self, line: &[u8]) {
        let text =
            |range: std::ops::Range<usize>| String::from_utf8_lossy(&line[range]).into_owned();
        if let Some(time) = Timestamp::find(line).map(text) {
            let first = self.period.take().map_or_else(|| time.clone(), |period| period.0);
            self.period = Some((first, time));
        }
        if let Some(level) = Trouble::find(line).map(text) {
            *self.troubles.entry(level.to_lowercase()).or_default() += 1;
        }
        for address in Outsider::find_iter(line).map(text) {
            *self.outsiders.entry(address).or_default() += 1;
        }
    }
}

fn print_counts(title: &str, counts: BTreeMap<String, usize>) {
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|entry| Reverse(entry.1));
    println!("{title}:");
    for (name, count) in counts.iter().take(10) {
        println!("{count:>6} {name}");
    }
}

fn main() -> io::Result<()> {
    let mut summary = Summary::default();
    for line in io::stdin().lock().split(b'\n') {
        summary.add(&line?);
    }
    if let Some((first, last)) = summary.period {
        println!("from {first} to {last}");
    }
    print_counts("troubles", summary.troubles);
    print_counts("outside addresses", summary.outsiders);
    Ok(())
}
